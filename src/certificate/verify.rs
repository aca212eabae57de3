//! Where a certificate and a fresh examination of the files part ways.

use std::collections::{BTreeMap, BTreeSet};

use super::{RuleOutcome, RuleResult, Statement, Submission, Tier, Verdict};
use crate::diagnostic::RuleId;

/// One way in which the files do not bear a certificate out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Discrepancy {
    Changed(String),
    /// A file that has changed in its line ends alone.
    LineEnds(String),
    Added(String),
    Missing(String),
    /// The profile of this name is not the one that the certificate was issued under.
    Profile(String),
    /// A rule's findings then and now, where it has any.
    Rule {
        profile: String,
        rule: RuleId,
        then: usize,
        now: usize,
    },
    /// The tier met then and now.
    Verdict {
        then: Option<String>,
        now: Option<String>,
    },
    /// The certificate says something else that the examination does not bear out.
    Claim(&'static str),
}

/// Files first. `now` was made under the terms that `then` records.
pub fn compare(then: &Statement, now: &Statement, submission: &Submission) -> Vec<Discrepancy> {
    let [old, new] = [then, now].map(|statement| {
        statement
            .subject
            .iter()
            .map(|file| (&file.name, &file.digest))
            .collect::<BTreeMap<_, _>>()
    });
    let names: BTreeSet<_> = old
        .keys()
        .chain(new.keys())
        .chain(&now.predicate.unreadable.keys().collect::<Vec<_>>())
        .map(|name| (*name).clone())
        .collect();
    let mut found: Vec<_> = names
        .into_iter()
        .filter_map(|name| match (old.get(&name), new.get(&name)) {
            (Some(old), Some(new)) if old == new => None,
            (Some(old), Some(_)) if submission.has_with_other_line_ends(&name, &old.sha256) => {
                Some(Discrepancy::LineEnds(name))
            }
            (Some(_), Some(_)) => Some(Discrepancy::Changed(name)),
            (Some(_), None) => Some(Discrepancy::Missing(name)),
            (None, None) if then.predicate.unreadable.contains_key(&name) => None,
            (None, _) => Some(Discrepancy::Added(name)),
        })
        .collect();
    if old.len() != then.subject.len() {
        found.push(Discrepancy::Claim("list of files"));
    }
    let files_are_the_same = found.is_empty();

    let (then, now) = (&then.predicate, &now.predicate);
    if then.profiles.len() != now.profiles.len() {
        found.push(Discrepancy::Claim("number of profiles"));
    }
    for (old, new) in then.profiles.iter().zip(&now.profiles) {
        // A new release mends its built-in profiles, and so changes the digest of all that extend them.
        let is_same_release = then.teiproof == now.teiproof;
        let is_described_alike =
            !is_same_release || (old.digest == new.digest && old.title == new.title);
        let has_same_files = old.house_digest == new.house_digest
            || Some(&old.house_digest) == new.house_digest_as_saved.as_ref();
        if old.name != new.name || !has_same_files || !is_described_alike {
            found.push(Discrepancy::Profile(old.name.clone()));
        } else if files_are_the_same {
            let before = found.len();
            found.extend(rules_that_differ(old, new));
            if found.len() == before
                && (old.verdict != new.verdict
                    || (is_same_release && (old.rules != new.rules || old.manual != new.manual)))
            {
                found.push(Discrepancy::Claim("outcome of the rules"));
            }
        }
    }
    let met = |verdict, tier: &Option<String>| {
        (verdict == Verdict::Conforms).then(|| tier.clone().unwrap_or_default())
    };
    if (then.verdict, &then.tier) != (now.verdict, &now.tier) {
        found.push(Discrepancy::Verdict {
            then: met(then.verdict, &then.tier),
            now: met(now.verdict, &now.tier),
        });
    }
    if files_are_the_same && then.headers != now.headers {
        found.push(Discrepancy::Claim("number of headers"));
    }
    found
}

/// Errors only: it is they that a certificate rests on.
fn rules_that_differ(old: &Tier, new: &Tier) -> Vec<Discrepancy> {
    let failed = |rule: &&RuleResult| rule.outcome == RuleOutcome::Failed;
    let [then, now] = [old, new].map(|tier| {
        tier.rules
            .iter()
            .filter(failed)
            .map(|rule| (&rule.id, rule.findings))
            .collect::<BTreeMap<_, _>>()
    });
    let rules: BTreeSet<_> = then.keys().chain(now.keys()).collect();
    let differing = rules.into_iter().filter_map(|rule| {
        let [then, now] = [&then, &now].map(|counts| counts.get(rule).copied().unwrap_or(0));
        (then != now).then(|| Discrepancy::Rule {
            profile: old.name.clone(),
            rule: (*rule).clone(),
            then,
            now,
        })
    });
    differing.collect()
}
