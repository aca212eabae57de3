//! Certificates, for people: in a terminal, on paper, and as a badge.

pub mod badge;
pub mod page;
pub mod text;

use std::collections::BTreeSet;

use crate::certificate::{Certificate, ManualRule, Met, RuleOutcome, Statement, Tier, Verdict};
use crate::text::counted;

/// Such as `conforms to brill 2.1`.
fn verdict(certificate: &Certificate) -> String {
    let tier = certificate
        .judged_tiers()
        .last()
        .map(label)
        .unwrap_or_default();
    match certificate.verdict {
        Verdict::Conforms => format!("conforms to {tier}"),
        Verdict::DoesNotConform => format!("does not conform to {tier}"),
    }
}

fn headline(certificate: &Certificate) -> &'static str {
    match certificate.verdict {
        Verdict::Conforms => "Certified",
        Verdict::DoesNotConform => "Not certified",
    }
}

/// Such as `3 headers in 2 files`.
fn extent(statement: &Statement) -> String {
    let headers = counted(statement.predicate.headers, "header");
    format!("{headers} in {}", counted(statement.subject.len(), "file"))
}

fn label(tier: &Tier) -> String {
    match &tier.version {
        Some(version) => format!("{} {version}", tier.name),
        None => tier.name.clone(),
    }
}

/// What the submission must change to meet a tier, a line for each thing.
fn needs(certificate: &Certificate, tier: &Tier) -> Vec<String> {
    let titled = |id, title: &Option<String>| match title {
        Some(title) => format!("{title} ({id})"),
        None => format!("{id}"),
    };
    let mut needs = Vec::new();
    for (file, reason) in &certificate.unreadable {
        needs.push(format!("{file} must be readable: {reason}"));
    }
    for rule in &tier.rules {
        if rule.outcome == RuleOutcome::Failed {
            let name = titled(&rule.id, &rule.title);
            let (findings, files) = (
                counted(rule.findings, "finding"),
                counted(rule.files, "file"),
            );
            needs.push(format!("{name}: {findings} in {files}"));
        }
    }
    for rule in &tier.manual {
        if rule.answer.as_ref().is_some_and(|it| it.met == Met::No) {
            needs.push(format!(
                "{}: {}",
                titled(&rule.id, &rule.title),
                answer(rule)
            ));
        }
    }
    if certificate.headers == 0 {
        needs.push("at least one TEI header".to_owned());
    }
    needs
}

fn answer(rule: &ManualRule) -> String {
    let Some(answer) = &rule.answer else {
        return "open".to_owned();
    };
    let met = match answer.met {
        Met::Yes => "met",
        Met::No => "not met",
        Met::NotApplicable => "does not apply",
    };
    let mut text = format!("{met}, answered by {}", answer.by);
    text.extend(answer.date.iter().map(|date| format!(" on {date}")));
    text.extend(answer.note.iter().map(|note| format!(": {note}")));
    text
}

/// How many manual rules of these tiers nobody has answered. One that several share counts once.
fn open_rules(tiers: &[Tier]) -> usize {
    let rules = tiers.iter().flat_map(|tier| &tier.manual);
    let open = rules.filter(|rule| rule.answer.is_none());
    BTreeSet::from_iter(open.map(|rule| rule.id.as_str())).len()
}

fn expiry(expires: Option<&str>) -> String {
    expires.map_or("no expiry date".to_owned(), |day| format!("expires {day}"))
}
