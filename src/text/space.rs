//! White space as XML defines it. A no-break space is not white space.

use std::borrow::Cow;

pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Whether it is empty, or all white space.
pub fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space_byte)
}

fn is_space_byte(byte: u8) -> bool {
    is_space(byte.into())
}

/// The items of a list that is divided by white space.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(is_space).filter(|token| !token.is_empty())
}

/// Trims the text, and turns each run of white space into one space.
pub fn collapse(text: &str) -> Cow<'_, str> {
    let start = text.bytes().take_while(|it| is_space_byte(*it)).count();
    let after = text[start..]
        .bytes()
        .rev()
        .take_while(|it| is_space_byte(*it));
    let text = &text[start..text.len() - after.count()];
    // With no early exit, the compiler tests many bytes at once.
    let bytes = text.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let is_odd = |(a, b): (&u8, &u8)| (*a < b' ') | (*a == b' ') & (*b == b' ');
    if !pairs.fold(false, |found, pair| found | is_odd(pair)) {
        return Cow::Borrowed(text);
    }
    let (mut collapsed, mut start) = (String::with_capacity(text.len()), 0);
    for (at, byte) in text.bytes().enumerate() {
        if is_space_byte(byte) {
            if at > start {
                collapsed.extend([&text[start..at], " "]);
            }
            start = at + 1;
        }
    }
    Cow::Owned(collapsed + &text[start..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collapses_xml_white_space_only() {
        assert_eq!(collapse("\r\n a \t b  c\n"), "a b c");
        assert_eq!(collapse("\u{a0}a\u{a0} "), "\u{a0}a\u{a0}");
        assert_eq!(collapse(" \n"), "");
        assert!(matches!(collapse(" a b "), Cow::Borrowed("a b")));
    }
}
