//! A survey for the terminal. What needs attention comes last, where the eye is.

use super::listing::{Listing, cut_notice, percent, remark};
use crate::report::terminal::{BOLD, DIM, paint, plain};
use crate::survey::{Remark, Scope, Subject, Value};
use crate::text::{counted, series, shortened};

/// Entries of one section, and values of one entry, unless the user has picked paths.
const MAX_ENTRIES: usize = 15;
const MAX_VALUES: usize = 8;
/// Characters of a value.
const MAX_LENGTH: usize = 70;
/// Folders that are named on one line.
const MAX_FOLDERS: usize = 6;

pub(super) fn render(listing: &Listing<'_>) -> String {
    let mut text = Text {
        listing,
        lines: Vec::new(),
    };
    if listing.detail.is_narrowed {
        text.picked_subjects();
    } else {
        let overview = &listing.overview;
        text.outline();
        text.folders();
        text.rare_paths();
        text.remarks(
            "Values that break the format of the rest",
            &overview.format_breaks,
        );
        text.remarks("Variants", &overview.variants);
        text.remarks("Template text", &overview.template_text);
    }
    text.summary();
    text.lines.join("\n").trim_start_matches('\n').to_owned() + "\n"
}

/// The lines so far.
struct Text<'l, 's> {
    listing: &'l Listing<'s>,
    lines: Vec<String>,
}

impl<'s> Text<'_, 's> {
    fn heading(&mut self, heading: &str) {
        self.lines
            .extend([String::new(), paint(BOLD, plain(heading))]);
    }

    fn line(&mut self, text: &str) {
        self.lines.push(plain(text).trim_end().to_owned());
    }

    fn aside(&mut self, text: &str) {
        self.lines.push(paint(DIM, plain(text)));
    }

    fn more(&mut self, indent: usize, all: usize, shown: usize) {
        if all > shown {
            self.aside(&format!("{:indent$}… and {} more", "", all - shown));
        }
    }

    /// Every path that is not rare, as a tree, with its commonest values.
    fn outline(&mut self) {
        let listing = self.listing;
        self.heading("headers       uses  path");
        for subject in listing
            .survey
            .subjects_in(Scope::Path)
            .filter(|it| !it.is_rare)
        {
            let (headers, count) = (subject.headers(), subject.count);
            let (share, indent) = (percent(headers, listing.headers()), subject.depth() * 2);
            let start = format!(
                "{headers:>6} {share:>3}% {count:>6}{:indent$}{}",
                "",
                subject.name()
            );
            let values = paint(DIM, plain(&commonest(subject, listing.detail.values)));
            self.lines.push(match subject.values.is_empty() {
                true => plain(&start).into_owned(),
                false => format!("{}  {values}", plain(&start)),
            });
        }
    }

    fn folders(&mut self) {
        let listing = self.listing;
        if !listing.has_folders() {
            return;
        }
        self.heading("headers  with template text  with variants  breaking a format  folder");
        let [template, variants, breaks] = listing.suspects_by_folder();
        for (index, folder) in listing.folders.iter().enumerate().take(MAX_ENTRIES * 4) {
            let (template, variants, breaks) = (template[index], variants[index], breaks[index]);
            self.line(&format!(
                "{:>7}  {template:>18}  {variants:>13}  {breaks:>17}  {}",
                folder.headers, folder.name
            ));
        }
        self.more(2, listing.folders.len(), MAX_ENTRIES * 4);
        let differences = listing.differences(MAX_ENTRIES);
        if !differences.is_empty() {
            self.heading("Where folders differ");
        }
        for (subject, shares) in differences {
            let mut shares: Vec<_> = shares.into_iter().zip(&listing.folders).collect();
            shares.sort_by_key(|(share, _)| *share);
            let named = shares
                .iter()
                .take(MAX_FOLDERS)
                .map(|(share, it)| format!("{} {share}%", it.name));
            let rest = if shares.len() > MAX_FOLDERS {
                ", …"
            } else {
                ""
            };
            self.line(&format!(
                "  {}: {}{rest}",
                subject.path,
                Vec::from_iter(named).join(", ")
            ));
        }
    }

    fn rare_paths(&mut self) {
        let listing = self.listing;
        let paths = &listing.overview.rare_paths;
        if !paths.is_empty() {
            self.heading("Rare paths");
        }
        for subject in paths.iter().take(MAX_ENTRIES) {
            let (headers, place) = (
                counted(subject.headers(), "header"),
                listing.first_place(&subject.places),
            );
            self.line(&format!("  {}  {headers}  {place}", subject.path));
        }
        self.more(2, paths.len(), MAX_ENTRIES);
    }

    fn remarks(&mut self, heading: &str, remarks: &[Remark<'s>]) {
        if !remarks.is_empty() {
            self.heading(heading);
        }
        for Remark { subject, values } in remarks.iter().take(MAX_ENTRIES) {
            self.line(&format!("  {}", label(subject)));
            for value in values.iter().take(MAX_VALUES) {
                self.value(subject, value);
            }
            self.more(10, values.len(), MAX_VALUES);
        }
        self.more(2, remarks.len(), MAX_ENTRIES);
    }

    fn value(&mut self, subject: &Subject, value: &Value) {
        let remark = remark(subject, value)
            .map(|it| format!("({it})  "))
            .unwrap_or_default();
        let place = self.listing.first_place(&value.places);
        // A variant may differ anywhere.
        let length = if value.variant_of.is_some() || self.listing.detail.is_narrowed {
            usize::MAX
        } else {
            MAX_LENGTH * 2
        };
        let start = format!("{:>8}  {}  {remark}", value.count, quoted(value, length));
        self.lines
            .push(format!("{}{}", plain(&start), paint(DIM, plain(&place))));
    }

    /// All about each subject. A name that stands at one path only would say the same again.
    fn picked_subjects(&mut self) {
        let listing = self.listing;
        let repeats_a_path = |name: &Subject| {
            let mut paths = listing.survey.subjects_in(Scope::Path);
            name.scope == Scope::Name
                && paths.any(|it| it.name() == name.path && it.count == name.count)
        };
        for subject in listing
            .survey
            .subjects
            .iter()
            .filter(|it| !repeats_a_path(it))
        {
            self.heading(&label(subject));
            let (headers, all) = (subject.headers(), counted(listing.headers(), "header"));
            let (uses, values) = (
                counted(subject.count, "use"),
                counted(subject.values.len(), "value"),
            );
            self.line(&format!("  in {headers} of {all}; {uses}; {values}"));
            if listing.has_folders() {
                let counts = listing
                    .by_folder(&subject.places)
                    .into_iter()
                    .zip(&listing.folders);
                let counts =
                    counts.map(|(count, it)| format!("{} {count} of {}", it.name, it.headers));
                self.line(&format!(
                    "  by folder: {}",
                    Vec::from_iter(counts).join(", ")
                ));
            }
            let values = listing.values(subject);
            values.iter().for_each(|value| self.value(subject, value));
            self.more(10, subject.values.len(), values.len());
            cut_notice(subject)
                .iter()
                .for_each(|it| self.line(&format!("  {it}")));
        }
    }

    fn summary(&mut self) {
        let listing = self.listing;
        let (headers, files) = (
            counted(listing.headers(), "header"),
            counted(listing.files(), "file"),
        );
        self.heading(&format!("Surveyed {headers} in {files}."));
        let found: Vec<_> = (listing.figures().into_iter().filter(|it| it.0 > 0))
            .map(|(count, noun)| counted(count, noun))
            .collect();
        if !found.is_empty() {
            self.line(&format!("Found {}.", series(found, "and")));
        }
        self.line(&format!(
            "Not surveyed: {}.",
            listing.not_surveyed.join("; ")
        ));
        if !listing.detail.is_narrowed {
            self.aside(
                "--only PATH lists the values of one path; --format html gives a page to explore.",
            );
        }
    }
}

fn label(subject: &Subject) -> String {
    match subject.scope {
        Scope::Name => format!("{}, wherever it stands", subject.path),
        Scope::Path | Scope::TypedIdentifier => subject.path.clone(),
    }
}

fn quoted(value: &Value, length: usize) -> String {
    match &*value.text {
        "" => "(empty)".to_owned(),
        text => format!("\"{}\"", shortened(text, length)),
    }
}

/// Where no value stands twice, one is example enough.
fn commonest(subject: &Subject, most: usize) -> String {
    let all_differ = subject.values.len() > most && subject.values.iter().all(|it| it.count == 1);
    let shown =
        &subject.values[..subject
            .values
            .len()
            .min(if all_differ { most.min(1) } else { most })];
    let length = (MAX_LENGTH / shown.len().max(1)).max(24);
    let mut parts: Vec<_> = shown
        .iter()
        .map(|it| format!("{} {}", quoted(it, length), it.count))
        .collect();
    match (subject.values.len() - shown.len(), subject.cut) {
        (0, 0) => {}
        (more, 0) => parts.push(format!("{more} more")),
        (more, _) => parts.push(format!("over {more} more (cut)")),
    }
    parts.join(", ")
}
