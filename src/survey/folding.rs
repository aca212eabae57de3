//! A value without what only its spelling adds: case, accents, spacing and punctuation.

use std::fmt;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The words of a value, in small letters and without accents. Signs that change a number's
/// meaning are words too: `1850?`, `-0330` and `1.5` stay apart from `1850`, `0330` and `1-5`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Folded {
    /// With a space between two words.
    text: String,
}

/// How a variant differs from the preferred spelling. Each includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Difference {
    /// They look the same.
    Encoding,
    LetterCase,
    Accents,
    Scheme,
    Punctuation,
    WordOrder,
    Typo,
}

impl Folded {
    pub fn new(value: &str) -> Self {
        let plain = without_accents(value);
        let has_number = plain.contains(char::is_numeric);
        let mut folded = Self {
            text: String::with_capacity(plain.len()),
        };
        let mut rest = plain.as_str();
        while !rest.is_empty() {
            let (gap, after) = rest.split_at(rest.find(is_word_character).unwrap_or(rest.len()));
            let (word, after) =
                after.split_at(after.find(|c| !is_word_character(c)).unwrap_or(after.len()));
            folded.push_gap(gap, word, has_number);
            match word {
                "" | "www" => {}
                "https" => folded.push("http"),
                _ => folded.push(word),
            }
            rest = after;
        }
        if folded.text.is_empty() {
            value.clone_into(&mut folded.text);
        }
        folded
    }

    fn push(&mut self, word: &str) {
        if !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    /// What stands between the words so far and the `next`.
    fn push_gap(&mut self, gap: &str, next: &str, has_number: bool) {
        let after_number = self.text.ends_with(char::is_numeric);
        let before_number = next.starts_with(char::is_numeric);
        let is_open_end = after_number && next.is_empty() || before_number && self.text.is_empty();
        for sign in gap.chars().filter(|it| !it.is_whitespace()) {
            match sign {
                '&' => self.push("and"),
                '-' | '\u{2010}'..='\u{2015}' | '−'
                    if is_open_end || after_number && before_number =>
                {
                    self.push("-");
                }
                '+' | '%' | '=' | '*' => self.push(sign.encode_utf8(&mut [0; 4])),
                _ if after_number && before_number || has_number && "?<>£$€".contains(sign) => {
                    self.push(sign.encode_utf8(&mut [0; 4]));
                }
                _ => {}
            }
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &str> + Clone {
        self.text.split(' ')
    }

    /// The words run together, but for numbers, which would make another number.
    pub fn joined(&self) -> String {
        join(self.words())
    }

    /// The same for any order of the words. Numbers keep theirs.
    pub fn joined_in_any_order(&self) -> String {
        let is_plain = |word: &&str| word.chars().all(char::is_alphabetic);
        let (mut plain, numbers): (Vec<_>, Vec<_>) = self.words().partition(is_plain);
        plain.sort_unstable();
        [plain, numbers].concat().join(" ")
    }
}

fn join<'w>(words: impl Iterator<Item = &'w str>) -> String {
    let (mut joined, mut previous) = (String::new(), "");
    for word in words {
        let meets_number =
            previous.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        if meets_number || is_roman_numeral(previous) && is_roman_numeral(word) {
            joined.push(' ');
        }
        joined.push_str(word);
        previous = word;
    }
    joined
}

pub(super) fn is_roman_numeral(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|letter| b"ivxlcdm".contains(&letter))
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || !character.is_ascii() && is_combining_mark(character)
}

/// In small letters. The marks of Indian and East Asian scripts make other letters, and stay.
fn without_accents(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut plain = String::with_capacity(text.len());
    for character in text.nfkd().flat_map(char::to_lowercase) {
        match character {
            // Modifier letters such as ʿ, accents, and the vowel points of Hebrew and Arabic.
            '\u{2b0}'..='\u{36f}' | '\u{5b0}'..='\u{5bd}' | '\u{64b}'..='\u{655}' => {}
            // The soft hyphen, and characters without a width.
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' => plain.push('d'),
            'ı' => plain.push('i'),
            'ς' => plain.push('σ'),
            other => plain.push(other),
        }
    }
    plain
}

impl Difference {
    pub(super) fn between(one: &str, other: &str) -> Self {
        let agree = |form: fn(&str) -> String| form(one) == form(other);
        if agree(|it| it.nfkc().collect()) {
            Self::Encoding
        } else if agree(str::to_lowercase) {
            Self::LetterCase
        } else if agree(without_accents) {
            Self::Accents
        } else if agree(|it| {
            without_accents(it)
                .replace("https:", "http:")
                .replace("www.", "")
        }) {
            Self::Scheme
        } else if agree(|it| Folded::new(it).joined()) {
            Self::Punctuation
        } else if agree(|it| Folded::new(it).joined_in_any_order()) {
            Self::WordOrder
        } else {
            Self::Typo
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Encoding => "characters that look alike",
            Self::LetterCase => "letter case",
            Self::Accents => "accents",
            Self::Scheme => "start of the address",
            Self::Punctuation => "spacing or punctuation",
            Self::WordOrder => "word order",
            Self::Typo => "spelling",
        })
    }
}
