//! Between a file's text and that of a browser's text box, which turns every line end into LF.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::diagnostic::Edit;

/// The text as a text box holds it.
pub(super) fn as_shown(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The edits that make `text` look like `typed`. Lines that stay keep their own ends, and a new
/// line ends as its neighbour does.
pub(super) fn edits(text: &str, typed: &str) -> Vec<Edit> {
    let (old, new) = (lines(text), lines(typed));
    let [old_contents, new_contents] =
        [&old, &new].map(|it| Vec::from_iter(it.iter().map(Line::as_shown)));
    let start_of = |line: usize| old.get(line).map_or(text.len(), |it| it.start);
    let end_near = |line: usize| {
        let ends = old[..=line.min(old.len() - 1)]
            .iter()
            .rev()
            .map(|it| it.end);
        ends.take(2).find(|it| !it.is_empty()).unwrap_or("\n")
    };
    let hunks = capture_diff_slices(Algorithm::Myers, &old_contents, &new_contents).into_iter();
    let hunks = hunks
        .map(|it| it.as_tag_tuple())
        .filter(|it| it.0 != DiffTag::Equal);
    let edit = |(_, from, to): (_, Range<usize>, Range<usize>)| {
        let written = new[to].iter().zip(from.start..).flat_map(|(line, number)| {
            let neighbour = number.min(from.end.saturating_sub(1)).max(from.start);
            [
                line.content,
                if line.end.is_empty() {
                    ""
                } else {
                    end_near(neighbour)
                },
            ]
        });
        narrowed(
            text,
            start_of(from.start)..start_of(from.end),
            &String::from_iter(written),
        )
    };
    hunks.map(edit).collect()
}

/// One line of a text. The last has no end, and may be empty.
struct Line<'t> {
    start: usize,
    content: &'t str,
    end: &'t str,
}

impl<'t> Line<'t> {
    fn as_shown(&self) -> (&'t str, bool) {
        (self.content, self.end.is_empty())
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    loop {
        let (content, rest) = text[start..].split_at(
            text[start..]
                .find(['\r', '\n'])
                .unwrap_or(text.len() - start),
        );
        let end = &rest[..if rest.starts_with("\r\n") {
            2
        } else {
            rest.len().min(1)
        }];
        lines.push(Line {
            start,
            content,
            end,
        });
        if end.is_empty() {
            return lines;
        }
        start += content.len() + end.len();
    }
}

/// Leaves alone what stays at either end, since some encodings have two spellings of a character.
fn narrowed(text: &str, range: Range<usize>, new: &str) -> Edit {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b)
            .take_while(|(a, b)| a == b)
            .map(|it| it.0.len_utf8())
            .sum()
    }
    let old = &text[range.clone()];
    let before = shared(old.chars(), new.chars());
    let after = shared(old[before..].chars().rev(), new[before..].chars().rev());
    Edit::replace(
        range.start + before..range.end - after,
        &new[before..new.len() - after],
    )
}
