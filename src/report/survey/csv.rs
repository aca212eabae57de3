//! A survey for spreadsheets, and the table for `fix --map`.

use super::listing::{Listing, cut_notice, remark};
use crate::report::csv::table;
use crate::report::terminal::plain;
use crate::survey::{Place, Replacement, Scope, Subject};
use crate::text::counted;

const COLUMNS: [&str; 9] = [
    "row",
    "path",
    "value",
    "count",
    "headers",
    "remark",
    "variant of",
    "file",
    "line",
];
/// With more folders than this, they get no columns.
const MAX_FOLDERS: usize = 200;
/// Without it, Excel reads and saves accented letters in the system's old encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A row for each path or name, and below it one for each of its values.
pub(super) fn render(listing: &Listing<'_>) -> String {
    let folders = match listing.folders.len() {
        2..=MAX_FOLDERS => &listing.folders[..],
        _ => &[],
    };
    let row = |[kind, path, value]: [&str; 3],
               count: usize,
               places: &[Place],
               [remark, preferred]: [&str; 2]| {
        let (count, headers) = (count.to_string(), places.len().to_string());
        let file = places.first().map_or("", |it| listing.survey.file(*it));
        let line = places
            .first()
            .map(|it| it.line.to_string())
            .unwrap_or_default();
        let cells = [
            kind, path, value, &count, &headers, remark, preferred, file, &line,
        ]
        .map(str::to_owned);
        let by_folder = listing.by_folder(places).into_iter().take(folders.len());
        cells
            .into_iter()
            .chain(by_folder.map(|it| it.to_string()))
            .collect::<Vec<_>>()
    };
    let heading = (COLUMNS.map(str::to_owned).into_iter())
        .chain(folders.iter().map(|it| format!("headers in {}", it.name)));
    let mut rows = vec![heading.collect()];
    for subject in &listing.survey.subjects {
        let (kind, value_kind) = match subject.scope {
            Scope::Path => ("path", "value"),
            Scope::TypedIdentifier => ("identifier", "value of identifier"),
            Scope::Name => ("name", "value of name"),
        };
        let values = listing.values(subject);
        let notes = notes(subject, values.len());
        rows.push(row(
            [kind, &subject.path, ""],
            subject.count,
            &subject.places,
            [&notes, ""],
        ));
        rows.extend(values.into_iter().map(|value| {
            let remark = remark(subject, value).unwrap_or_default();
            let preferred = subject.preferred_to(value).map_or("", |it| &it.text);
            row(
                [value_kind, &subject.path, &value.text],
                value.count,
                &value.places,
                [&remark, preferred],
            )
        }));
    }
    BYTE_ORDER_MARK.to_owned() + &table(rows)
}

fn notes(subject: &Subject, listed: usize) -> String {
    let unlisted = subject.values.len() - listed;
    let notes = [
        subject.is_rare.then(|| "rare".to_owned()),
        (unlisted > 0).then(|| format!("{} not listed", counted(unlisted, "value"))),
        cut_notice(subject),
    ];
    notes.into_iter().flatten().collect::<Vec<_>>().join(". ")
}

/// The table, and how many rows it has. A value that a cell cannot hold as it is gets no row.
pub fn replacements(replacements: &[Replacement<'_>]) -> (String, usize) {
    let rows = replacements.iter().map(|it| [it.path, it.from, it.to]);
    let rows: Vec<_> = rows
        .filter(|row| row.iter().all(|cell| plain(cell) == *cell))
        .collect();
    let count = rows.len();
    let text = table([["path", "from", "to"]].into_iter().chain(rows));
    (BYTE_ORDER_MARK.to_owned() + &text, count)
}
