//! The findings as the script reads them; report.js gives the same shapes in JSDoc. Each text is
//! sent once and named by its number, since thousands of findings share a few.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::diagnostic::{Finding, Suppression};
use crate::gate::Report;
use crate::report::causes::Cause;
use crate::report::fix_preview::Tool;
use crate::report::listing::ReportEntry;
use crate::report::partners::Partners;
use crate::report::terminal::{self, plain};
use crate::report::{fix_preview, json};
use crate::source::Location;
use crate::workspace::{FileReport, Status};

/// All that the script gets.
#[derive(Serialize)]
struct PageData {
    texts: Vec<String>,
    rules: Vec<RuleData>,
    /// The wording of each.
    causes: Vec<TextId>,
    files: Vec<FileData>,
}

/// An index into `texts`, where 0 is the empty text.
type TextId = usize;

/// What the page says of a rule.
#[derive(Serialize)]
struct RuleData {
    id: TextId,
    title: TextId,
    source: TextId,
    help: TextId,
}

/// A file with its findings.
#[derive(Serialize)]
struct FileData {
    path: TextId,
    status: Status,
    folder: TextId,
    reason: TextId,
    findings: Vec<FindingData>,
}

/// Rule id, kind, how many it stands for, message, location, the rest, and the index of its cause.
#[derive(Serialize)]
struct FindingData(
    TextId,
    TextId,
    usize,
    TextId,
    Option<LocationData>,
    Extras,
    usize,
);

/// File (if not the one checked), line, and the excerpt before, in and after the span.
#[derive(Serialize)]
struct LocationData(TextId, usize, [TextId; 3]);

/// What only some findings have.
#[derive(Default, Serialize)]
struct Extras {
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<TextId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    aside: Option<TextId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<(TextId, LocationData)>,
    /// Its caption, and the lines of its diff.
    #[serde(skip_serializing_if = "Option::is_none")]
    repair: Option<(TextId, Vec<TextId>)>,
}

/// The distinct texts, each with its index.
struct TextTable {
    all: Vec<String>,
    ids: FxHashMap<String, TextId>,
    tool: Tool,
}

/// Safe as the content of a `script` element.
pub(super) fn json(
    report: &Report,
    partners: &Partners<'_>,
    causes: &[Cause<'_>],
    tool: Tool,
) -> String {
    let mut texts = TextTable {
        all: vec![String::new()],
        ids: [(String::new(), 0)].into_iter().collect(),
        tool,
    };
    let rules = report.rules.iter().map(|rule| RuleData {
        id: texts.line(rule.id.as_str()),
        title: texts.line(rule.title.as_deref().unwrap_or_default()),
        source: texts.line(rule.source.as_deref().unwrap_or_default()),
        help: texts.lines(rule.help.as_deref().unwrap_or_default()),
    });
    let rules = rules.collect();

    let mut members_of_files = vec![Vec::new(); report.files.len()];
    for (index, cause) in causes.iter().enumerate() {
        for member in &cause.members {
            members_of_files[member.file as usize].push((member, index));
        }
    }
    let mut worst_first: Vec<_> = report.files.iter().zip(members_of_files).collect();
    worst_first
        .sort_by_key(|(it, _)| Reverse((it.status == Status::Error, it.status == Status::Fail)));
    let files = worst_first.into_iter().map(|(file, mut members)| {
        members.sort_by_key(|(it, _)| (it.entry().sort_key(), it.position));
        let reason = file
            .reason
            .as_deref()
            .filter(|_| file.status == Status::Skipped);
        FileData {
            path: texts.line(&file.path),
            status: file.status,
            folder: texts.line(partners.name_of(file)),
            reason: texts.line(reason.unwrap_or_default()),
            findings: members
                .iter()
                .map(|(it, cause)| texts.finding(&it.entry(), file, *cause))
                .collect(),
        }
    });
    let files = files.collect();
    let causes = causes.iter().map(|it| texts.line(&it.wording)).collect();
    let data = PageData {
        texts: texts.all,
        rules,
        causes,
        files,
    };
    json::escape_for_logs(serde_json::to_string(&data).unwrap_or_default()).replace('<', "\\u003c")
}

impl TextTable {
    fn line(&mut self, text: &str) -> TextId {
        self.intern(&plain(text))
    }

    fn lines(&mut self, text: &str) -> TextId {
        let lines: Vec<_> = text.trim_end().lines().map(plain).collect();
        self.intern(&lines.join("\n"))
    }

    fn intern(&mut self, text: &str) -> TextId {
        self.ids.get(text).copied().unwrap_or_else(|| {
            self.ids.insert(text.to_owned(), self.all.len());
            self.all.push(text.to_owned());
            self.all.len() - 1
        })
    }

    fn finding(&mut self, entry: &ReportEntry<'_>, file: &FileReport, cause: usize) -> FindingData {
        let kind = match entry.counts() {
            true => &entry.severity.to_string(),
            false => "aside",
        };
        let finding = entry.finding();
        FindingData(
            self.line(entry.rule),
            self.line(kind),
            entry.finding_count(),
            self.line(&entry.message),
            finding.map(|finding| self.location(&finding.location, file)),
            finding.map(|it| self.extras(it, file)).unwrap_or_default(),
            cause,
        )
    }

    fn extras(&mut self, finding: &Finding, file: &FileReport) -> Extras {
        let aside = finding.suppressed.map(|by| match by {
            Suppression::Waiver => format!("This {} is waived.", finding.severity),
            Suppression::Baseline => {
                format!("This {} is known: it is in the baseline.", finding.severity)
            }
        });
        let related = finding.related.iter();
        let repair = finding.repair.as_deref().map(|repair| {
            let lines = fix_preview::lines(repair);
            let lines = lines.iter().map(|(_, line)| self.intern(line)).collect();
            (
                self.intern(&fix_preview::caption_for(self.tool, repair)),
                lines,
            )
        });
        Extras {
            repair,
            help: finding.help.as_deref().map(|help| self.lines(help)),
            aside: aside.map(|text| self.line(&text)),
            related: related
                .map(|it| (self.line(&it.label), self.location(&it.location, file)))
                .collect(),
        }
    }

    fn location(&mut self, at: &Location, file: &FileReport) -> LocationData {
        let parts = at.excerpt.as_ref().map(terminal::excerpt);
        let other_file = if at.file == file.path { "" } else { &at.file };
        LocationData(
            self.line(other_file),
            at.line,
            parts.unwrap_or_default().map(|part| self.intern(&part)),
        )
    }
}
