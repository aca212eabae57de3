//! The small parts that many messages are made of.

use super::nearest::nearest;

/// `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b or c`, where the `conjunction` is `or`.
pub fn series(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    let items = Vec::from_iter(items);
    let items = Vec::from_iter(items.iter().map(AsRef::as_ref));
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

/// The first `max_chars` characters, and `…` if there are more.
pub fn shortened(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// With a capital first letter, as a sentence starts. An id, a path or an address stays as it is.
pub fn capitalised(text: &str) -> String {
    if text
        .split(' ')
        .next()
        .is_some_and(|word| word.contains('/'))
    {
        return text.to_owned();
    }
    let mut characters = text.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).collect()
}

/// The help for a mistyped word, if one of the candidates is close to it.
pub fn did_you_mean<'c, C>(
    word: &str,
    candidates: impl IntoIterator<Item = &'c C>,
) -> Option<String>
where
    C: AsRef<str> + ?Sized + 'c,
{
    nearest(word, candidates).map(|meant| format!("did you mean `{meant}`?"))
}
