//! Left-over template text: words that tell an encoder what to write, in place of the value.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::ValueError;

const LIST: &str = include_str!("../../profiles/data/template-text.txt");

/// No instruction is longer, in bytes.
const MAX_LENGTH: usize = 240;

static PHRASES: LazyLock<Phrases> = LazyLock::new(Phrases::read);

/// The lines of the list. Every value of a header is tried, so they are sorted by their start.
struct Phrases {
    /// By the first byte, in small letters.
    by_start: Vec<Vec<Phrase>>,
    exceptions: Vec<Phrase>,
}

/// One line of the list.
struct Phrase {
    /// What stands before, between and after its stars.
    parts: Vec<&'static [u8]>,
    minds_case: bool,
    /// The fewest and most bytes that match.
    lengths: RangeInclusive<usize>,
    /// In small letters; `None` after a star.
    last_byte: Option<u8>,
}

/// The text must have its white space collapsed.
pub fn is_template_text(text: &str) -> bool {
    let text = text.trim_end_matches('.').as_bytes();
    let Some(first) = text.first().filter(|_| text.len() <= MAX_LENGTH) else {
        return false;
    };
    let last = text[text.len() - 1].to_ascii_lowercase();
    let may_match =
        |it: &Phrase| it.last_byte.is_none_or(|it| it == last) && it.lengths.contains(&text.len());
    let has_match = |phrases: &[Phrase]| phrases.iter().any(|it| may_match(it) && it.matches(text));
    let starting_with = |byte: u8| &PHRASES.by_start[usize::from(byte.to_ascii_lowercase())];
    (has_match(starting_with(*first)) || has_match(starting_with(b'*')))
        && !has_match(&PHRASES.exceptions)
}

pub(super) fn check(text: &str) -> Result<(), ValueError> {
    match is_template_text(text) {
        true => Err(ValueError::new("it is left over from a template")),
        false => Ok(()),
    }
}

impl Phrases {
    fn read() -> Self {
        let mut phrases = Self {
            by_start: (0..=u8::MAX).map(|_| Vec::new()).collect(),
            exceptions: Vec::new(),
        };
        for line in LIST.lines() {
            match line.as_bytes().first() {
                None | Some(b'#') => {}
                Some(b'!') => phrases.exceptions.push(Phrase::new(&line[1..])),
                Some(first) => {
                    let index = usize::from(first.to_ascii_lowercase());
                    phrases.by_start[index].push(Phrase::new(line));
                }
            }
        }
        phrases
    }
}

impl Phrase {
    fn new(line: &'static str) -> Self {
        let letters = line.bytes().filter(|it| *it != b'*').count();
        Self {
            lengths: letters..=if letters < line.len() {
                MAX_LENGTH
            } else {
                letters
            },
            last_byte: (line.bytes().last().filter(|it| *it != b'*'))
                .map(|it| it.to_ascii_lowercase()),
            parts: line.split('*').map(str::as_bytes).collect(),
            minds_case: line.contains(|c: char| c.is_ascii_uppercase()),
        }
    }

    fn matches(&self, text: &[u8]) -> bool {
        let is_same = |a: &[u8], b: &[u8]| match self.minds_case {
            true => a == b,
            false => a.eq_ignore_ascii_case(b),
        };
        let [first, middle @ .., last] = &self.parts[..] else {
            return self.parts.iter().all(|whole| is_same(whole, text));
        };
        let Some(inner_length) = text.len().checked_sub(first.len() + last.len()) else {
            return false;
        };
        let (start, rest) = text.split_at(first.len());
        let (inner, end) = rest.split_at(inner_length);
        let find_next = |rest: &'_ [u8], part: &[u8]| {
            let found = rest.windows(part.len()).position(|it| is_same(it, part));
            found.map(|at| at + part.len())
        };
        let after_part = |done: usize, part: &&[u8]| Some(done + find_next(&inner[done..], part)?);
        is_same(end, last)
            && is_same(start, first)
            && middle.iter().try_fold(0, after_part).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instructions_are_told_from_what_a_cataloguer_supplies() {
        for text in [
            "[Date when first made available]",
            "Publication Information",
            "Information about the source.",
            "Main Title of Work Goes Here",
            "[Name of the publisher]",
            "TODO: ask the archive",
            "${title}",
        ] {
            assert!(is_template_text(text), "{text}");
        }
        for text in [
            "",
            "...",
            "[Wien]",
            "[1850?]",
            "[Title page]",
            "[Name of author illegible]",
            "[Place of publication not identified]",
            "Todo",
            "Nobody Goes Here",
            "Information about the source is in the preface.",
            "XXX",
        ] {
            assert!(!is_template_text(text), "{text}");
        }
    }

    #[test]
    fn every_line_can_match() {
        let lines = LIST
            .lines()
            .filter(|it| !it.is_empty() && !it.starts_with(['#', '!']));
        for line in lines {
            assert!(is_template_text(&line.replace('*', "x")), "{line}");
        }
        assert!(!LIST.contains("**"));
    }
}
