//! JSON: the report as it is, and the writer that the other JSON formats share.

use std::fmt::Write;
use std::io;

use serde::Serialize;

use super::terminal::{LOG_MARKERS, visible};
use crate::gate::Report;
use crate::workspace::Outcome;

pub fn render(value: &impl Serialize) -> String {
    // Our values have no maps with other keys than strings, which is all that can fail.
    escape_for_logs(serde_json::to_string_pretty(value).unwrap_or_default()) + "\n"
}

/// The word that stands for a unit variant in JSON.
pub(super) fn name(variant: impl Serialize) -> String {
    let value = serde_json::to_value(variant).unwrap_or_default();
    value.as_str().unwrap_or_default().to_owned()
}

/// With the outcome, which the counts alone do not give.
fn with_outcome(report: &Report) -> impl Serialize {
    #[derive(Serialize)]
    struct WithOutcome<'r> {
        outcome: &'static str,
        #[serde(flatten)]
        report: &'r Report,
    }
    let outcome = match report.outcome() {
        Outcome::Passed => "passed",
        Outcome::Failed => "failed",
        Outcome::Incomplete => "incomplete",
    };
    WithOutcome { outcome, report }
}

pub(super) fn report(report: &Report) -> String {
    render(&with_outcome(report))
}

/// The same as [`report`], without holding it all: it is several times the size of the findings.
pub(super) fn write_report(report: &Report, out: &mut dyn io::Write) -> io::Result<()> {
    let mut lines = EscapedLines {
        held: Vec::new(),
        out,
    };
    serde_json::to_writer_pretty(&mut lines, &with_outcome(report))?;
    lines.held.push(b'\n');
    io::Write::flush(&mut lines)
}

/// Passes JSON through [`escape_for_logs`], some lines at a time. No string spans lines.
struct EscapedLines<'o> {
    held: Vec<u8>,
    out: &'o mut dyn io::Write,
}

impl io::Write for EscapedLines<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const ENOUGH: usize = 1 << 16;
        self.held.extend_from_slice(bytes);
        if self.held.len() > ENOUGH && bytes.ends_with(b"\n") {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let text = String::from_utf8(std::mem::take(&mut self.held)).map_err(io::Error::other)?;
        self.out.write_all(escape_for_logs(text).as_bytes())
    }
}

/// The same value, with escapes for what a terminal or a CI log would obey. All of that stands
/// inside strings, and serde has escaped the C0 controls.
pub(super) fn escape_for_logs(mut json: String) -> String {
    let is_unsafe = |character: char| character > '~' && visible(character) != character;
    if json.contains(is_unsafe) {
        let mut escaped = String::with_capacity(json.len());
        for character in json.chars() {
            if is_unsafe(character) {
                let _ = write!(escaped, "\\u{:04x}", u32::from(character));
            } else {
                escaped.push(character);
            }
        }
        json = escaped;
    }
    if json.contains("##") {
        for marker in LOG_MARKERS {
            json = json.replace(marker, &marker.replace("##", "#\\u0023"));
        }
    }
    json
}
