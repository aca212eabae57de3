//! Which paths may give rules for their values, and of what kind.

use crate::survey::Tally;
use crate::survey::names::{self, ValueKind, is_listed};
use crate::survey::observation::StepKind;
use crate::survey::tally::PathTally;

/// The parts of the publication statement that say the same in a house's headers.
const IMPRINT: &str = "publisher distributor authority pubPlace availability";
pub(super) const IMPRINT_PARTS: &str = "orgName name licence p ab ref @target @status";
/// Elements elsewhere that take their text from a short list.
const LISTED_ELEMENTS: &str = "sponsor funder repository institution collection term classCode";
/// Attributes that hold a measure, a place or a look, and no category.
const OPEN_ATTRIBUTES: &str = "@target @resp @rend @rendition @style @quantity @extent @name \
    @version @xml:base @xml:space @TEIform";

/// What a path is to a draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Imprint,
    Identifier,
    PublicationDate,
    /// It needs more evidence, and gives only warnings.
    Further,
}

pub(super) fn role(path: &PathTally, tally: &Tally) -> Option<Role> {
    if tally.ancestry(path).any(|it| it.step.foreign.is_some()) {
        return None;
    }
    let steps: Vec<_> = path.path.split('/').collect();
    let is_identifier = |step: &str| {
        path.step.kind == StepKind::TypedIdentifier
            || step == "idno" && !tally.has_typed_identifier_beside(path)
    };
    match steps[..] {
        ["fileDesc", "publicationStmt", part, ref below @ ..]
            if is_listed(IMPRINT, part) && below.iter().all(|it| is_listed(IMPRINT_PARTS, it)) =>
        {
            Some(Role::Imprint)
        }
        ["fileDesc", "publicationStmt", "date"] => Some(Role::PublicationDate),
        ["fileDesc", "publicationStmt", last]
        | ["fileDesc", "sourceDesc", "msDesc", "msIdentifier", last]
            if is_identifier(last) =>
        {
            Some(Role::Identifier)
        }
        [.., last] if is_listed(LISTED_ELEMENTS, last) => Some(Role::Further),
        _ => None,
    }
}

/// `element/@name`, for an attribute that may name a category or a record of an authority file.
pub(super) fn further_attribute(path: &PathTally, tally: &Tally) -> Option<String> {
    let name = &*path.step.name;
    let is_category = names::value_kind(name) == ValueKind::Text
        && !is_listed(OPEN_ATTRIBUTES, name)
        && !names::holds_dates(name);
    let is_wanted = path.step.kind == StepKind::Attribute
        && (is_category || is_key(name))
        && tally.ancestry(path).all(|it| it.step.foreign.is_none())
        && role(path, tally).is_none();
    let element = tally.parent(path).filter(|_| is_wanted)?;
    Some(format!("{}/{name}", element.step.name))
}

pub(super) fn is_key(name: &str) -> bool {
    matches!(name, "@key" | "@ref")
}
