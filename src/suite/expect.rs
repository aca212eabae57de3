//! Sets the findings of a case against those that it expects.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Serialize;

use super::raw::Expected;
use crate::diagnostic::{Finding, Severity};
use crate::source::tidy;
use crate::text::counted;

/// Built-in warnings that are younger than the format of suites. Stored suites do not list them,
/// so they count only in a case that expects one.
const LATER_WARNINGS: [&str; 3] = [
    "tei-p4/template-text",
    "tei-p5/local-file",
    "tei-p5/template-text",
];

/// What a case asks of its findings.
pub(super) struct Expectation {
    /// Without a list, only errors count.
    pub list: Option<Vec<Expected>>,
    pub lists_every_note: bool,
}

/// How the findings of a case differ from those that it expects.
#[derive(Debug, Default, Serialize)]
pub struct Comparison {
    /// Expected, and not found.
    pub missing: Vec<Expected>,
    pub unexpected: Vec<Finding>,
    #[serde(skip)]
    pub met: Vec<Expected>,
    /// Whether the case has `expect`.
    #[serde(skip)]
    pub is_listed: bool,
}

impl Expected {
    fn fits(&self, finding: &Finding) -> bool {
        self.describes(finding) || finding.stands_for.iter().any(|it| self.describes(it))
    }

    fn describes(&self, finding: &Finding) -> bool {
        let place = &finding.location;
        let is_in = |file: &String| {
            let file = tidy(Path::new(file));
            let below: std::path::PathBuf = file.iter().skip_while(|it| *it == "..").collect();
            Path::new(&*place.file).ends_with(below)
        };
        self.rule == finding.rule.as_str()
            && self.line.is_none_or(|line| line == place.line)
            && self.column.is_none_or(|column| column == place.column)
            && (self.header.is_none() || self.header == finding.header)
            && self.severity.is_none_or(|it| it == finding.severity)
            && self.file.as_ref().is_none_or(is_in)
            && (self.message.as_ref()).is_none_or(|part| finding.message.contains(part.trim()))
    }
}

impl Expectation {
    /// Whether a finding that no entry asks for fails the case.
    pub fn minds(&self, severity: Severity) -> bool {
        match severity {
            Severity::Error => true,
            Severity::Warning => self.list.is_some(),
            Severity::Note => self.list.is_some() && self.lists_every_note,
        }
    }

    fn predates(&self, finding: &Finding) -> bool {
        let rule = finding.rule.as_str();
        finding.severity != Severity::Error
            && LATER_WARNINGS.contains(&rule)
            && self.list.iter().flatten().all(|it| it.rule != rule)
    }

    /// For a file that the list is not about: the errors of rules that it does not name, if any.
    pub fn other_errors(&self, findings: &[Finding]) -> Option<Comparison> {
        let is_listed = |rule: &str| self.list.iter().flatten().any(|it| it.rule == rule);
        let unexpected: Vec<_> = (findings.iter())
            .filter(|it| it.severity == Severity::Error && !is_listed(it.rule.as_str()))
            .cloned()
            .collect();
        (!unexpected.is_empty()).then(|| Comparison {
            unexpected,
            ..Comparison::default()
        })
    }

    /// `None` if all is as expected.
    pub fn compare(&self, findings: &[Finding]) -> Option<Comparison> {
        let list = self.list.as_deref().unwrap_or_default();
        // A merged finding needs one entry, and may have one for each of its faults.
        let merged =
            (findings.iter()).flat_map(|it| std::iter::repeat_n(it, it.merged_fingerprints.len()));
        let faults = Vec::from_iter(findings.iter().chain(merged));
        let mut pairing = Pairing {
            fitting: (faults.iter())
                .map(|finding| {
                    (0..list.len())
                        .filter(|it| list[*it].fits(finding))
                        .collect()
                })
                .collect(),
            partners: vec![None; list.len()],
        };
        // Gravest first, so that a note never takes the entry of a warning.
        let mut order: Vec<_> = (0..findings.len()).collect();
        order.sort_by_key(|index| findings[*index].severity);
        order.retain(|index| !pairing.place(*index, &mut vec![false; list.len()]));
        order.sort_unstable();
        for index in findings.len()..faults.len() {
            pairing.place(index, &mut vec![false; list.len()]);
        }

        let paired = pairing.partners.iter().flatten().map(|it| faults[*it]);
        let noted: BTreeSet<_> = (paired.filter(|it| it.severity == Severity::Note))
            .map(|finding| &finding.rule)
            .collect();
        let entries = |is_met: bool| {
            (list.iter().zip(&pairing.partners))
                .filter(|(_, partner)| partner.is_some() == is_met)
                .map(|(entry, _)| entry.clone())
                .collect()
        };
        let comparison = Comparison {
            missing: entries(false),
            met: entries(true),
            unexpected: (order.into_iter().map(|index| &findings[index]))
                .filter(|finding| self.minds(finding.severity) || noted.contains(&finding.rule))
                .filter(|finding| !self.predates(finding))
                .cloned()
                .collect(),
            is_listed: self.list.is_some(),
        };
        (!comparison.missing.is_empty() || !comparison.unexpected.is_empty()).then_some(comparison)
    }
}

impl Comparison {
    pub(super) fn headline(&self) -> String {
        if !self.is_listed {
            return counted(self.unexpected.len(), "error");
        }
        let counts = [
            (self.missing.len(), "missing finding"),
            (self.unexpected.len(), "unexpected finding"),
        ];
        let counts = counts.into_iter().filter(|(count, _)| *count > 0);
        let parts: Vec<_> = counts.map(|(count, noun)| counted(count, noun)).collect();
        parts.join(" and ")
    }
}

/// As many pairs as can be made, so that the order of loose and exact entries does not matter.
struct Pairing {
    /// For each finding, the entries that it fits.
    fitting: Vec<Vec<usize>>,
    /// For each entry, its finding.
    partners: Vec<Option<usize>>,
}

impl Pairing {
    fn place(&mut self, finding: usize, tried: &mut [bool]) -> bool {
        let mut entries = self.fitting[finding].clone();
        entries.sort_by_key(|entry| self.partners[*entry].is_some());
        for entry in entries {
            if !std::mem::replace(&mut tried[entry], true)
                && self.partners[entry].is_none_or(|other| self.place(other, tried))
            {
                self.partners[entry] = Some(finding);
                return true;
            }
        }
        false
    }
}
