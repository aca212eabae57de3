//! Lines, columns and excerpts: a place as a person needs it.

use std::ops::Range;

use arcstr::ArcStr;
use serde::{Deserialize, Serialize};

/// Bytes around a place that are enough to locate it and cut its excerpt.
pub(super) const WINDOW_BEFORE: usize = 400;
pub(super) const WINDOW_AFTER: usize = 2000;
/// Characters of a long line that an excerpt keeps, before and after the start of the place.
const EXCERPT_BEFORE: usize = 60;
const EXCERPT_AFTER: usize = 100;

/// Lines and columns count from 1, in characters. The end is just past the last character.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Location {
    pub file: ArcStr,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<Excerpt>,
}

/// The line on which a place starts, cut short with `…` if it is long.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Excerpt {
    pub text: ArcStr,
    /// The part to underline, in characters from 0.
    pub start: u32,
    pub end: u32,
}

impl Excerpt {
    /// The text before, in and after the underlined part.
    pub fn parts(&self) -> [&str; 3] {
        let byte = |index| {
            self.text
                .char_indices()
                .nth(index as usize)
                .map_or(self.text.len(), |(byte, _)| byte)
        };
        let (start, end) = (byte(self.start), byte(self.end.max(self.start)));
        [
            &self.text[..start],
            &self.text[start..end],
            &self.text[end..],
        ]
    }

    fn cut(text: &str, range: Range<usize>) -> Option<Self> {
        let is_break = |character: &char| matches!(character, '\r' | '\n');
        let mut before: Vec<char> = text[..range.start]
            .chars()
            .rev()
            .take_while(|c| !is_break(c))
            .take(EXCERPT_BEFORE + 1)
            .collect();
        let mut after: Vec<char> = text[range.start..]
            .chars()
            .take_while(|c| !is_break(c))
            .take(EXCERPT_AFTER + 1)
            .collect();
        for (side, room) in [(&mut before, EXCERPT_BEFORE), (&mut after, EXCERPT_AFTER)] {
            if let Some(overflow) = side.get_mut(room) {
                *overflow = '…';
            }
        }
        let start = before.len();
        let end = start + text[range].chars().take(after.len()).count();
        let text: String = before.into_iter().rev().chain(after).collect();
        (!text.is_empty()).then(|| Self {
            text: text.into(),
            start: start as u32,
            end: end as u32,
        })
    }
}

/// A running line and column. CR, LF and CRLF each end a line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor {
    pub(super) line: usize,
    column: usize,
    after_return: bool,
}

impl Cursor {
    pub(super) const START: Self = Self {
        line: 1,
        column: 1,
        after_return: false,
    };

    pub(super) fn advance(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let mut line_start = 0;
        for index in memchr::memchr2_iter(b'\r', b'\n', bytes) {
            let after_return = if index == 0 {
                self.after_return
            } else {
                bytes[index - 1] == b'\r'
            };
            self.line += usize::from(bytes[index] == b'\r' || !after_return);
            self.column = 1;
            line_start = index + 1;
        }
        self.column += text[line_start..].chars().count();
        if let Some(last) = bytes.last() {
            self.after_return = *last == b'\r';
        }
    }
}

/// `range` made safe to slice `text` with.
pub(super) fn clamp(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text.floor_char_boundary(range.start);
    start..text.floor_char_boundary(range.end).max(start)
}

impl Location {
    /// The start of a file of which nothing can be shown.
    pub fn file(file: impl Into<ArcStr>) -> Self {
        Self {
            file: file.into(),
            line: 1,
            column: 1,
            end_line: 1,
            end_column: 1,
            excerpt: None,
        }
    }

    pub fn in_text(file: &str, text: &str, range: Range<usize>) -> Self {
        let range = clamp(text, range);
        let mut cursor = Cursor::START;
        cursor.advance(&text[..range.start]);
        Self::in_window(file, text, range, cursor)
    }

    /// `cursor` stands at the start of `range`. White space at either end is not part of the
    /// place, so that stray text is shown at its first word.
    pub(super) fn in_window(
        file: &str,
        text: &str,
        range: Range<usize>,
        mut cursor: Cursor,
    ) -> Self {
        let range = clamp(
            text,
            range.start..range.end.min(range.start + WINDOW_AFTER - 4),
        );
        let whole = &text[range.clone()];
        let words = whole.trim_ascii();
        let (lead, words) = if words.is_empty() {
            (0, whole)
        } else {
            (whole.len() - whole.trim_ascii_start().len(), words)
        };
        cursor.advance(&whole[..lead]);
        let mut end = cursor;
        end.advance(words);
        let start = range.start + lead;
        Self {
            file: file.into(),
            line: cursor.line,
            column: cursor.column,
            end_line: end.line,
            end_column: end.column,
            excerpt: Excerpt::cut(text, start..start + words.len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_columns_count_characters() {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("a{end}{end}é𝔘 <b>{end}");
            let start = text.find('<').unwrap();
            let location = Location::in_text("f", &text, start..start + 3);
            assert_eq!(
                (location.line, location.column, location.end_column),
                (3, 4, 7)
            );
            assert_eq!(location.excerpt.unwrap().parts(), ["é𝔘 ", "<b>", ""]);
        }
    }

    #[test]
    fn white_space_around_a_place_is_left_out() {
        let location = Location::in_text("f", "<a>\n  loose\n</a>", 3..12);
        assert_eq!(
            (location.line, location.column, location.end_line),
            (2, 3, 2)
        );
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let text = format!("{0}<b>{0}", "x".repeat(5000));
        let excerpt = Location::in_text("f", &text, 5000..5003).excerpt.unwrap();
        let [before, span, after] = excerpt.parts();
        assert!(before.starts_with('…') && after.ends_with('…') && excerpt.text.len() < 200);
        assert_eq!(span, "<b>");
    }
}
