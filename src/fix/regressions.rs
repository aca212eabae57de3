//! Whether a document is better for some repairs.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, ReadingRule, RuleId, Severity};

/// What a fault stays known by when its element moves, or the names around it are mended.
#[derive(PartialEq, Eq, Hash)]
struct DiagnosticKey<'f> {
    rule: &'f RuleId,
    severity: Severity,
    header: Option<usize>,
    subject: &'f str,
    name: String,
}

impl<'f> DiagnosticKey<'f> {
    /// One for each fault that the diagnostic stands for, such as each of several missing children.
    fn all_of(diagnostic: &'f Diagnostic) -> impl Iterator<Item = Self> {
        let step = path(diagnostic).rsplit('/').next().unwrap_or_default();
        let name = step.split('[').next().unwrap_or_default();
        let subjects = std::iter::once(&diagnostic.subject).chain(&diagnostic.merged_subjects);
        subjects.map(move |subject| Self {
            rule: &diagnostic.rule,
            severity: diagnostic.level.severity(),
            header: diagnostic.header,
            subject,
            name: name.to_lowercase(),
        })
    }
}

fn path(diagnostic: &Diagnostic) -> &str {
    diagnostic.xpath.as_deref().unwrap_or_default()
}

/// The path of the element that a fault is in, letter case aside.
pub(super) fn element(diagnostic: &Diagnostic) -> String {
    let path = path(diagnostic);
    let element = path.split_once("/@").map_or(path, |it| it.0);
    element.trim_end_matches("/text()").to_lowercase()
}

/// The faults that speak against the repairs of `repaired`, which are among `before`: an error
/// that is new, and whatever the repaired rules find anew or still.
pub(super) fn regressions<'f>(
    before: &[Diagnostic],
    repaired: &[&Diagnostic],
    after: &'f [Diagnostic],
) -> Vec<&'f Diagnostic> {
    added(before, repaired, after, Severity::Error)
}

/// The faults that repairs made for another document bring to this one. It gains nothing that
/// would be worth a warning.
pub(super) fn harms<'f>(before: &[Diagnostic], after: &'f [Diagnostic]) -> Vec<&'f Diagnostic> {
    added(before, &[], after, Severity::Warning)
}

fn added<'f>(
    before: &[Diagnostic],
    repaired: &[&Diagnostic],
    after: &'f [Diagnostic],
    mildest: Severity,
) -> Vec<&'f Diagnostic> {
    let gone: FxHashSet<_> = repaired.iter().map(|it| std::ptr::from_ref(*it)).collect();
    let staying = || (before.iter()).filter(|it| !gone.contains(&std::ptr::from_ref(*it)));
    let mut surplus = FxHashMap::<DiagnosticKey<'_>, isize>::default();
    for (diagnostic, change) in staying()
        .map(|it| (it, -1))
        .chain(after.iter().map(|it| (it, 1)))
    {
        for key in DiagnosticKey::all_of(diagnostic) {
            *surplus.entry(key).or_default() += change;
        }
    }
    let rules: FxHashSet<_> = repaired.iter().map(|it| &it.rule).collect();
    let matters = |diagnostic: &Diagnostic| {
        diagnostic.level.severity() <= mildest
            || rules.contains(&diagnostic.rule)
            || ReadingRule::ALL.iter().any(|it| diagnostic.rule == *it)
    };
    let too_many =
        |it: &&Diagnostic| matters(it) && DiagnosticKey::all_of(it).any(|key| surplus[&key] > 0);
    let regressions: Vec<_> = after.iter().filter(too_many).collect();
    // Of several like faults, the new ones are those that stand where none stood.
    let old: FxHashSet<_> = staying()
        .flat_map(|it| DiagnosticKey::all_of(it).map(move |key| (key, path(it))))
        .collect();
    let is_new =
        |it: &&Diagnostic| DiagnosticKey::all_of(it).any(|key| !old.contains(&(key, path(it))));
    let new: Vec<_> = regressions.iter().copied().filter(is_new).collect();
    if new.is_empty() { regressions } else { new }
}

/// Errors, warnings and notes. Each round must lessen it, so rounds come to an end.
pub(super) fn score(diagnostics: &[Diagnostic]) -> [usize; 3] {
    [Severity::Error, Severity::Warning, Severity::Note].map(|severity| {
        diagnostics
            .iter()
            .filter(|it| it.level.severity() == severity)
            .count()
    })
}
