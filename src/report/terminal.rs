//! Colours, and users' text made safe for a terminal or a CI log.

use std::borrow::Cow;
use std::fmt::Display;

use anstyle::{AnsiColor, Style};

use crate::diagnostic::Severity;
use crate::source::Excerpt;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn style_of(severity: Severity) -> Style {
    match severity {
        Severity::Error => BAD,
        Severity::Warning => AnsiColor::Yellow.on_default().bold(),
        Severity::Note => AnsiColor::Cyan.on_default().bold(),
    }
}

pub fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// What stands for a character that would move the cursor, end the line or turn the text around.
pub fn visible(character: char) -> char {
    match character {
        '\t' => ' ',
        '\0'..='\u{1f}' => {
            char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\u{7f}'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'
        | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Some CI services obey these anywhere in a line of their log.
pub(super) const LOG_MARKERS: [&str; 3] = ["##[", "##vso[", "##teamcity["];

/// One line that is only text, to a terminal and to a CI log. Each character is replaced by one,
/// so that positions hold.
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text.contains("##") && text.chars().all(|c| visible(c) == c) {
        return text.into();
    }
    let text: String = text.chars().map(visible).collect();
    let break_marker =
        |text: String, marker: &&str| text.replace(marker, &marker.replace("##", "#＃"));
    LOG_MARKERS.iter().fold(text, break_marker).into()
}

/// The plain text before, in and after the underlined part, without the line's indentation.
pub(super) fn excerpt(excerpt: &Excerpt) -> [String; 3] {
    let text = plain(&excerpt.text).into();
    let excerpt = Excerpt { text, ..*excerpt };
    let [before, marked, after] = excerpt.parts();
    [before.trim_start(), marked, after.trim_end()].map(str::to_owned)
}

/// A path that may start a line, where GitHub would take a leading `::` for a command.
pub fn path(path: &str) -> Cow<'_, str> {
    if path.trim_start().starts_with("::") {
        format!("./{}", plain(path)).into()
    } else {
        plain(path)
    }
}

pub fn without_colour(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}
