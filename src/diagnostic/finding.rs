//! A diagnostic as reports give it.

use std::sync::Arc;

use arcstr::ArcStr;
use serde::{Deserialize, Serialize};
use thin_vec::ThinVec;

use super::FileEdits;
use super::{Departure, Diagnostic, Fingerprint, FixPreview, Level, RuleId, Severity};
use super::{SchematronSource, SvrlDetails};
use crate::source::{Location, Sources};

/// A diagnostic as plain data, with its line and excerpt. A run may hold a million, so each field
/// that most lack takes one word, and texts can be shared: see [`SharedTexts`](super::SharedTexts).
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub rule: RuleId,
    pub level: Level,
    pub severity: Severity,
    pub message: ArcStr,
    #[serde(flatten)]
    pub location: Location,
    /// Counted from 1; `None` for a finding about the file.
    pub header: Option<usize>,
    pub xpath: Option<ArcStr>,
    /// Advice for this case, in place of the rule's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub help: Option<ArcStr>,
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub related: ThinVec<Related>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub schematron: Option<Box<SchematronSource>>,
    /// Set with `schematron`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub svrl: Option<Box<SvrlDetails>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repair: Option<Arc<FixPreview>>,
    /// What makes the repair. Reports do not hold it.
    #[serde(skip)]
    pub edits: Option<Box<FileEdits>>,
    pub fingerprint: Fingerprint,
    /// Those of the further faults for which it stands. A baseline has an entry for each.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub merged_fingerprints: ThinVec<Fingerprint>,
    /// Where those faults lie at other nodes: all of them, the first too, each at its own place.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub stands_for: ThinVec<Finding>,
    /// What reports group it by, in place of its message.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<ArcStr>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure: Option<Box<Departure>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suppressed: Option<Suppression>,
}

/// Another place that bears on a finding.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Related {
    pub label: String,
    #[serde(flatten)]
    pub location: Location,
}

/// Why a finding does not count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Suppression {
    Waiver,
    Baseline,
}

impl Finding {
    /// The findings of `diagnostics`, in their order, for one pass over each file.
    pub fn locate(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Vec<Self> {
        let all = (diagnostics.iter()).flat_map(|it| it.stands_for.iter().chain([it]));
        let spans = all.flat_map(|diagnostic| {
            std::iter::once(diagnostic.span).chain(diagnostic.related.iter().map(|(span, _)| *span))
        });
        let mut locations = sources.locate(&spans.collect::<Vec<_>>()).into_iter();
        let mut next = || locations.next().unwrap_or_else(|| Location::file(""));
        diagnostics
            .into_iter()
            .map(|mut diagnostic| Self {
                edits: diagnostic.repair.as_mut().map(|fix| {
                    let path = sources.path(fix.source).to_owned();
                    let edits = std::mem::take(&mut fix.edits);
                    Box::new(FileEdits { path, edits })
                }),
                ..Self::new(diagnostic, &mut next)
            })
            .collect()
    }

    /// For a diagnostic of a file that could not be opened as text.
    pub fn of_file(diagnostic: Diagnostic, file: &str) -> Self {
        Self::new(diagnostic, &mut || Location::file(file))
    }

    fn new(mut diagnostic: Diagnostic, next_location: &mut dyn FnMut() -> Location) -> Self {
        let (schematron, svrl) = diagnostic.schematron.take().map(|it| *it).unzip();
        let fingerprint = Fingerprint::of(&diagnostic);
        let merged_fingerprints = Fingerprint::of_merged(&diagnostic).into();
        let mut stands_for = ThinVec::from_iter(
            (diagnostic.stands_for.into_iter()).map(|it| Self::new(it, next_location)),
        );
        stands_for
            .iter_mut()
            .for_each(|it| it.location.excerpt = None);
        Self {
            fingerprint,
            merged_fingerprints,
            stands_for,
            cause: diagnostic.cause.map(ArcStr::from),
            departure: diagnostic.departure.map(Box::new),
            rule: diagnostic.rule,
            level: diagnostic.level,
            severity: diagnostic.level.severity(),
            message: diagnostic.message.into(),
            location: next_location(),
            header: diagnostic.header,
            xpath: diagnostic.xpath.map(ArcStr::from),
            help: diagnostic.help.map(ArcStr::from),
            schematron: schematron.map(Box::new),
            svrl: svrl.map(Box::new),
            related: diagnostic
                .related
                .into_iter()
                .map(|(_, label)| Related {
                    label,
                    location: next_location(),
                })
                .collect(),
            repair: diagnostic.repair.map(|fix| Arc::new(fix.repair)),
            edits: None,
            suppressed: None,
        }
    }

    /// Its message. An assertion of Schematron may have none, and then the help says what it tests.
    pub fn headline(&self) -> &str {
        let help = self.help.as_ref().filter(|_| self.message.is_empty());
        help.and_then(|it| it.lines().next())
            .unwrap_or(&self.message)
    }

    /// The findings that it stands for, or else itself. Baselines and waivers go by these.
    pub fn faults(&self) -> &[Self] {
        match &self.stands_for[..] {
            [] => std::slice::from_ref(self),
            faults => faults,
        }
    }

    /// Whether it is neither waived nor in a baseline.
    pub fn counts(&self) -> bool {
        self.suppressed.is_none()
    }
}
