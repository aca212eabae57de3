//! The paths and values as the script reads them; survey.js gives the same shapes in JSDoc.

use std::borrow::Cow;

use serde::Serialize;

use crate::report::survey::listing::{Listing, cut_notice, remark};
use crate::report::terminal::plain;
use crate::survey::{Place, Scope, Subject, Value};

/// The headers of a path or a value for which the line is given too.
const MAX_LINES: usize = 10;

/// All that the script gets.
#[derive(Serialize)]
struct PageData<'s> {
    files: &'s [String],
    /// For each header, its file and its folder.
    headers: Vec<(u32, usize)>,
    subjects: Vec<SubjectData<'s>>,
}

/// One path or name.
#[derive(Serialize)]
struct SubjectData<'s> {
    scope: &'static str,
    path: &'s str,
    count: usize,
    rare: bool,
    distinct: usize,
    cut: Option<String>,
    places: Places,
    values: Vec<ValueData<'s>>,
}

/// Text, count, remark, preferred spelling and places.
#[derive(Serialize)]
struct ValueData<'s>(Cow<'s, str>, usize, String, Cow<'s, str>, Places);

/// Every header, as runs of a first index and a length; and the file and line in the first few.
#[derive(Serialize)]
struct Places(Vec<(u32, usize)>, Vec<(u32, u32)>);

pub(super) fn scope_word(scope: Scope) -> &'static str {
    match scope {
        Scope::Path => "path",
        Scope::TypedIdentifier => "identifier",
        Scope::Name => "name",
    }
}

/// Safe as the content of a `script` element.
pub(super) fn json(listing: &Listing<'_>) -> String {
    let survey = listing.survey;
    let data = PageData {
        files: &survey.files,
        headers: (survey.headers.iter().map(|it| it.file))
            .zip(listing.folder_of.iter().copied())
            .collect(),
        subjects: survey
            .subjects
            .iter()
            .map(|it| subject(listing, it))
            .collect(),
    };
    serde_json::to_string(&data)
        .unwrap_or_default()
        .replace('<', "\\u003c")
}

fn subject<'s>(listing: &Listing<'s>, subject: &'s Subject) -> SubjectData<'s> {
    let value = |value: &'s Value| {
        let preferred = subject.preferred_to(value).map_or("", |it| &it.text);
        let remark = remark(subject, value).unwrap_or_default();
        ValueData(
            plain(&value.text),
            value.count,
            remark,
            plain(preferred),
            Places::of(&value.places),
        )
    };
    SubjectData {
        scope: scope_word(subject.scope),
        path: &subject.path,
        count: subject.count,
        rare: subject.is_rare,
        distinct: subject.values.len(),
        cut: cut_notice(subject),
        places: Places::of(&subject.places),
        values: listing.values(subject).into_iter().map(value).collect(),
    }
}

impl Places {
    fn of(places: &[Place]) -> Self {
        let runs = places.chunk_by(|a, b| a.header + 1 == b.header);
        let lines = places.iter().take(MAX_LINES).map(|it| (it.file, it.line));
        Self(
            runs.map(|run| (run[0].header, run.len())).collect(),
            lines.collect(),
        )
    }
}
