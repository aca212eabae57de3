//! What a fault is known by from one run to the next.

use std::collections::BTreeSet;

use arcstr::ArcStr;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Diagnostic;
use crate::text::hexadecimal;

/// Names a fault by its rule, its path without positions and its subject, and then, each after a
/// `-`, by its `fingerprint_parts`. So it outlasts moved lines, new wording and a renamed file, and like
/// faults share one.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Fingerprint(pub(super) ArcStr);

impl Fingerprint {
    pub fn of(diagnostic: &Diagnostic) -> Self {
        Self::with_subject(diagnostic, &diagnostic.subject)
    }

    /// Those that its `merged_subjects` would have as diagnostics of their own, and those of all
    /// but the first of the diagnostics that it stands for.
    pub fn of_merged(diagnostic: &Diagnostic) -> Vec<Self> {
        let subjects = diagnostic.merged_subjects.iter();
        let of_subjects = subjects.map(|subject| Self::with_subject(diagnostic, subject));
        Vec::from_iter(of_subjects.chain(diagnostic.stands_for.iter().skip(1).map(Self::of)))
    }

    fn with_subject(diagnostic: &Diagnostic, subject: &str) -> Self {
        let mut digest = Sha256::new();
        digest.update(diagnostic.rule.as_str());
        for step in diagnostic.xpath.as_deref().unwrap_or_default().split('/') {
            digest.update("/");
            digest.update(step.split('[').next().unwrap_or_default());
        }
        digest.update("\0");
        digest.update(subject);
        let fingerprint_parts: BTreeSet<_> = (diagnostic.fingerprint_parts.iter())
            .map(|it| hexadecimal(&Sha256::digest(it)[..4]))
            .collect();
        let mut parts = vec![hexadecimal(&digest.finalize()[..8])];
        parts.extend(fingerprint_parts);
        Self(parts.join("-").into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether the fault of `rest` is that of `whole`, mended in part or not at all.
    pub fn is_left_of(rest: &str, whole: &str) -> bool {
        let (mut rest, mut whole) = (rest.split('-'), whole.split('-'));
        rest.next() == whole.next() && rest.all(|part| whole.clone().any(|it| it == part))
    }
}
