//! Groups findings by cause: those of one rule that say the same of the same name or value, and
//! that one change to a template or an exporter is likely to mend together.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Detail;
use super::listing::{self, EntryKind, ReportEntry};
use crate::diagnostic::{Finding, RuleInfo, Safety, Severity};
use crate::gate::Report;
use crate::text::counted;

/// With more findings to show than this, a run is listed by cause and not by file.
const MAX_BY_FILE: usize = 50;
/// Of messages that differ only in a value, this many stay apart however rare they are.
const MAX_RARE_VALUES: usize = 3;
/// Among more, a value is a cause of its own if it has this many findings, and a twentieth of all.
const MIN_FINDINGS_OF_A_VALUE: usize = 5;
/// A listing by cause has at most this many for one rule and severity.
const MAX_LISTED_OF_A_RULE: usize = 20;
const MAX_FURTHER_PLACES: usize = 3;

/// The findings that have one cause.
pub(super) struct Cause<'r> {
    pub rule: &'r str,
    pub severity: Severity,
    /// False for findings that are waived or in the baseline.
    pub counts: bool,
    /// Their message, with `…` for a value in which they differ.
    pub wording: String,
    /// The same, and how many values there are if there are several.
    pub summary: String,
    pub findings: usize,
    pub files: usize,
    /// In the order of the report. There is at least one.
    pub members: Vec<Member<'r>>,
    /// The first of them.
    example: ReportEntry<'r>,
}

/// An entry of a report, and where it stands there.
pub(super) struct Member<'r> {
    /// Its index among the report's files.
    pub file: u32,
    /// Its index among the entries of that file.
    pub position: u32,
    source: EntrySource<'r>,
}

/// What an entry is made from. It is a fifth of the entry's size, and a run may have a million.
enum EntrySource<'r> {
    Finding(&'r Finding, Option<&'r RuleInfo>),
    Other(Box<ReportEntry<'r>>),
}

impl<'r> Member<'r> {
    pub fn entry(&self) -> ReportEntry<'r> {
        match &self.source {
            EntrySource::Finding(finding, rule) => ReportEntry::of_finding(finding, *rule),
            EntrySource::Other(entry) => (**entry).clone(),
        }
    }
}

/// Causes of one rule that a listing only counts.
pub(super) struct Rarer<'r> {
    pub rule: &'r str,
    pub severity: Severity,
    causes: usize,
    findings: usize,
}

/// Whether the formats for people list the run by cause.
pub(super) fn is_long(report: &Report, detail: Detail) -> bool {
    let findings = report.files.iter().flat_map(|file| &file.findings);
    let mut shown = findings.filter(|it| it.counts() && detail.shows(it.severity, report));
    detail < Detail::Everything && shown.nth(MAX_BY_FILE).is_some()
}

/// Every cause of a run: the most severe first, and then those in most files.
pub(super) fn all(report: &Report) -> Vec<Cause<'_>> {
    let rules = report.rules_by_id();
    let mut alike: FxHashMap<_, Vec<Member<'_>>> = FxHashMap::default();
    for (file, checked) in report.files.iter().enumerate() {
        for (position, entry) in listing::of_file(checked, &rules).into_iter().enumerate() {
            let class = (entry.rule, entry.severity, entry.counts());
            let members = alike.entry((class, wording(&entry))).or_default();
            let source = match entry.finding() {
                Some(finding) => EntrySource::Finding(finding, rules.get(&finding.rule).copied()),
                None => EntrySource::Other(Box::new(entry)),
            };
            members.push(Member {
                file: file as u32,
                position: position as u32,
                source,
            });
        }
    }
    let mut kinds: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for ((class, text), members) in alike {
        let kind = kinds.entry((class, with_values(&text, |_, _| false)));
        kind.or_default().push((text.into_owned(), members));
    }
    let mut causes = Vec::from_iter(kinds.into_values().flat_map(of_kind));
    causes.sort_by_key(|it| {
        let first = (it.members[0].file, it.members[0].position);
        (
            !it.counts,
            it.severity,
            Reverse((it.files, it.findings)),
            first,
        )
    });
    causes
}

/// Those that `detail` shows.
pub(super) fn shown(report: &Report, detail: Detail) -> Vec<Cause<'_>> {
    let mut causes = all(report);
    causes.retain(|it| it.is_shown(detail, report));
    causes
}

/// Parts the commonest causes of each rule from the rest.
pub(super) fn commonest_of_each_rule<'c, 'r>(
    causes: &'c [Cause<'r>],
) -> (Vec<&'c Cause<'r>>, Vec<Rarer<'r>>) {
    let (mut listed, mut seen, mut rarer) = (Vec::new(), FxHashMap::default(), BTreeMap::new());
    for cause in causes {
        let (severity, rule) = (cause.severity, cause.rule);
        let count = seen.entry((severity, rule)).or_insert(0);
        *count += 1;
        if *count <= MAX_LISTED_OF_A_RULE {
            listed.push(cause);
            continue;
        }
        let rest = rarer.entry((severity, rule)).or_insert(Rarer {
            rule,
            severity,
            causes: 0,
            findings: 0,
        });
        rest.causes += 1;
        rest.findings += cause.findings;
    }
    (listed, rarer.into_values().collect())
}

/// What an entry says of its cause. A suggestion depends on the rest of its file.
fn wording<'r>(entry: &ReportEntry<'r>) -> Cow<'r, str> {
    match entry.kind {
        EntryKind::Finding(finding) => {
            let text = finding.cause.as_ref().unwrap_or(&finding.message);
            let suggestion = memchr::memmem::find(text.as_bytes(), b"; did you mean ");
            text[..suggestion.unwrap_or(text.len())].into()
        }
        EntryKind::Omitted(_) => "further findings of this rule, counted but not listed".into(),
        EntryKind::Run => entry.message.clone(),
    }
}

/// Where a message has a quoted value or a number. The value in `<idno type="DOI">` is part of a name.
fn value_ranges(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (length, is_value) = if first == '"' {
            let length = rest[1..].find('"').map_or(rest.len(), |end| end + 2);
            (length, !text[..start].ends_with('='))
        } else if first.is_alphanumeric() {
            let length = rest
                .find(|c: char| !c.is_alphanumeric())
                .unwrap_or(rest.len());
            (length, rest[..length].bytes().all(|it| it.is_ascii_digit()))
        } else {
            (first.len_utf8(), false)
        };
        ranges.extend(is_value.then_some(start..start + length));
        start += length;
    }
    ranges
}

fn values(text: &str) -> Vec<&str> {
    Vec::from_iter(value_ranges(text).into_iter().map(|range| &text[range]))
}

/// The text with `…` for each value that is not kept. `keeps` gets a value's index and its text.
fn with_values(text: &str, keeps: impl Fn(usize, &str) -> bool) -> String {
    let mut out = text.to_owned();
    for (index, range) in value_ranges(text).into_iter().enumerate().rev() {
        let value = &text[range.clone()];
        if !keeps(index, value) {
            out.replace_range(
                range,
                if value.starts_with('"') {
                    "\"…\""
                } else {
                    "…"
                },
            );
        }
    }
    out
}

/// The causes among wordings that differ only in their values. The rare values make one.
fn of_kind(mut wordings: Vec<(String, Vec<Member<'_>>)>) -> Vec<Cause<'_>> {
    let total: usize = wordings.iter().map(|(_, members)| members.len()).sum();
    let is_rare = |count: usize| count < MIN_FINDINGS_OF_A_VALUE || count * 20 < total;
    let mut rare = Vec::from_iter(wordings.extract_if(.., |(_, members)| is_rare(members.len())));
    if rare.len() <= MAX_RARE_VALUES {
        wordings.append(&mut rare);
    }
    let mut causes = Vec::from_iter(wordings.into_iter().map(|(text, members)| {
        let message = &members[0].entry().message;
        let is_shared = members.iter().all(|it| it.entry().message == *message);
        let wording = if is_shared { message.to_string() } else { text };
        Cause::new(wording, 1, members)
    }));
    if let Some((first, _)) = rare.first() {
        let of_each = Vec::from_iter(rare.iter().map(|(text, _)| values(text)));
        let is_shared =
            |index: usize, value: &str| of_each.iter().all(|it| it.get(index) == Some(&value));
        let (wording, count) = (with_values(first, is_shared), rare.len());
        let mut members = Vec::from_iter(rare.into_iter().flat_map(|(_, members)| members));
        members.sort_by_key(|it| (it.file, it.position));
        causes.push(Cause::new(wording, count, members));
    }
    causes
}

impl<'r> Cause<'r> {
    fn new(wording: String, values: usize, members: Vec<Member<'r>>) -> Self {
        let first = members[0].entry();
        Self {
            rule: first.rule,
            severity: first.severity,
            counts: first.counts(),
            summary: match values {
                1 => wording.clone(),
                _ => format!("{wording} ({values} different values)"),
            },
            wording,
            findings: members.iter().map(|it| it.entry().finding_count()).sum(),
            files: members.chunk_by(|a, b| a.file == b.file).count(),
            members,
            example: first,
        }
    }

    /// The one that stands for them all.
    pub fn example(&self) -> &ReportEntry<'r> {
        &self.example
    }

    pub fn is_shown(&self, detail: Detail, report: &Report) -> bool {
        self.example().is_shown(detail, report)
    }

    /// `once`, or `1228 times in 900 files`.
    pub fn frequency(&self) -> String {
        match self.findings {
            1 => "once".to_owned(),
            count => format!("{count} times in {}", counted(self.files, "file")),
        }
    }

    /// The command that has a repair for its findings, and how many it has one for, in words.
    pub fn repairs(&self) -> Option<(&'static str, String)> {
        let findings = self.members.iter().filter_map(|it| it.entry().finding());
        let safeties = findings.filter_map(|it| Some(it.repair.as_ref()?.safety));
        let command = match safeties.clone().max()? {
            Safety::Safe => "teiproof fix",
            Safety::Unsafe => "teiproof fix --unsafe",
        };
        let share = match safeties.count() {
            count if count < self.findings => format!("{count} of them"),
            1 => "it".to_owned(),
            _ => "them all".to_owned(),
        };
        Some((command, share))
    }

    /// A few places besides the example's, in different files where there are any.
    pub fn further_places(&self) -> Vec<ReportEntry<'r>> {
        let entries = self.members.iter().map(Member::entry);
        let mut seen = FxHashSet::default();
        let at_new_places = entries.filter(|entry| {
            let at = entry.location.as_deref();
            seen.insert(at.map(|at| (at.file.clone(), (self.files == 1).then_some(at.line))))
        });
        at_new_places.skip(1).take(MAX_FURTHER_PLACES).collect()
    }
}

impl Rarer<'_> {
    /// Such as `12 rarer causes, with 30 errors`.
    pub fn counts(&self) -> String {
        let findings = counted(self.findings, &self.severity.to_string());
        format!("{}, with {findings}", counted(self.causes, "rarer cause"))
    }
}

#[cfg(test)]
mod tests {
    use super::with_values;

    #[test]
    fn values_are_what_is_quoted_or_counted_outside_a_tag() {
        let text = r#"<idno type="DOI"> is "a=1" in <div1>, the first of 12 in "P5""#;
        assert_eq!(
            with_values(text, |index, _| index == 2),
            r#"<idno type="DOI"> is "…" in <div1>, the first of … in "P5""#
        );
    }
}
