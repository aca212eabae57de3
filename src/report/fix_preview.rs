//! A finding's fix as a small diff, for the formats that people read.

use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::terminal::plain;
use crate::diagnostic::{FixPreview, Safety};

/// What the reader of a report makes repairs with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    Command,
    CheckerPage,
}

/// What the fix does, and the command that makes it.
pub(super) fn caption(fix: &FixPreview) -> String {
    let title = plain(&fix.title);
    match fix.safety {
        Safety::Safe => format!("{title} (`teiproof fix` does this)"),
        Safety::Unsafe => format!("{title} (`teiproof fix --unsafe` does this; check it first)"),
    }
}

/// The same for either tool.
pub(super) fn caption_for(tool: Tool, fix: &FixPreview) -> String {
    match (tool, fix.safety) {
        (Tool::Command, _) => caption(fix),
        (Tool::CheckerPage, Safety::Safe) => plain(&fix.title).into_owned(),
        (Tool::CheckerPage, Safety::Unsafe) => format!("{} (check it first)", plain(&fix.title)),
    }
}

/// Each line as plain text, after `-`, `+` or a space.
pub(super) fn lines(fix: &FixPreview) -> Vec<(ChangeTag, String)> {
    let (before, after) = (&fix.before, &fix.after);
    let operations = capture_diff_slices(Algorithm::Myers, before, after);
    let changes = operations
        .iter()
        .flat_map(|it| it.iter_changes(before, after));
    changes
        .map(|it| (it.tag(), format!("{} {}", it.tag(), plain(&it.value()))))
        .collect()
}
