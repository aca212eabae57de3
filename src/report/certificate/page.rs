//! The certificate as a page to print.

use std::collections::BTreeSet;

use maud::{Markup, html};
use sha2::{Digest, Sha256};

use super::{answer, expiry, extent, headline, label, needs, open_rules, verdict};
use crate::certificate::{RuleOutcome, RuleResult, Statement, Tier, Verdict};
use crate::report::html::page::{self, badge};
use crate::text::{counted, hexadecimal};

const STYLE: &str = "
main { max-width: 50rem; }
.verdict { padding-block: 2rem; }
.details { break-before: page; }
h3 { margin: 1rem 0 .2rem; font-size: 1rem; break-after: avoid; }
td:first-child, td:last-child { white-space: nowrap; }
td small { overflow-wrap: anywhere; }
@media screen and (max-width: 40rem) { th, td { padding-inline: .4rem; } }
";

/// `stored` is the certificate's file, whose digest ties the page to it. `key` is the fingerprint
/// of the key that signed that file, if one did.
pub fn render(statement: &Statement, stored: &[u8], key: Option<&str>) -> String {
    let certificate = &statement.predicate;
    let tiers = certificate.judged_tiers();
    let title = format!("{} {}", certificate.submission, verdict(certificate));
    let conforms = certificate.verdict == Verdict::Conforms;
    let waivers = certificate.waivers.iter().map(|used| {
        let files = counted(used.files.len(), "file");
        let expiry = expiry(used.expires.as_deref());
        format!("{}, in {files}: {} ({expiry})", used.rule, used.reason)
    });
    let body = html! {
        main {
            p.masthead { "Certificate of conformance for TEI headers" }
            section.verdict.good[conforms].bad[!conforms] {
                p.outcome { (headline(certificate)) }
                h1 { (title) }
                (facts(statement, stored, key))
            }
            @if let Some(next) = certificate.next_tier() {
                (list(&format!("To meet {}", label(next)), &needs(certificate, next)))
            }
            (list("Waived", &Vec::from_iter(waivers)))
            (manual_rules(tiers))
            (list("Not checked", &certificate.not_checked))
            footer {
                "This page is a copy for reading. The certificate itself is a JSON file with the "
                "digest above, which lists every file; " code { "teiproof verify" }
                @if key.is_some() {
                    " checks it and its signature. This page is not signed itself."
                } @else {
                    " checks it against the files."
                }
            }
            section.details {
                @for (index, tier) in tiers.iter().enumerate() { (rules(tier, &tiers[..index])) }
            }
        }
    };
    page::render(&title, body, STYLE, None)
}

fn facts(statement: &Statement, stored: &[u8], key: Option<&str>) -> Markup {
    let certificate = &statement.predicate;
    let tiers = certificate.judged_tiers();
    let waivers = counted(certificate.waivers.len(), "waiver");
    let issued = certificate.issued.replace('T', " ");
    html! {
        dl.facts {
            dt { @if tiers.len() > 1 { "Profiles met" } @else { "Profile" } }
            dd {
                @for tier in tiers {
                    div {
                        strong { (label(tier)) }
                        @if let Some(title) = &tier.title { ": " (title) }
                        @if let open @ 1.. = open_rules(std::slice::from_ref(tier)) {
                            " (" (counted(open, "open manual rule")) ")"
                        }
                    }
                }
            }
            dt { "Checked" } dd { (extent(statement)) }
            dt { "Reservations" } dd { (waivers) ", " (counted(open_rules(tiers), "open manual rule")) }
            dt { "Issued" } dd { (issued.trim_end_matches('Z')) " UTC" }
            dt { "Signature" }
            @match key {
                Some(key) => dd { "Signed with the key " code { (key) } },
                None => dd { strong { "Unsigned" } ": anyone could have written this certificate" },
            }
            dt { "Program" }
            dd { "teiproof " (certificate.teiproof) ", with libxml2 " (certificate.libxml2) }
            @for tier in tiers {
                dt { "SHA-256 of " (label(tier)) } dd { code { (tier.digest.sha256) } }
            }
            dt { "Certificate's SHA-256" } dd { code { (hexadecimal(&Sha256::digest(stored))) } }
        }
    }
}

/// Nothing, if there are no items.
fn list(heading: &str, items: &[String]) -> Markup {
    html! { @if !items.is_empty() { h2 { (heading) } ul { @for item in items { li { (item) } } } } }
}

/// Each under the lowest tier that has it.
fn manual_rules(tiers: &[Tier]) -> Markup {
    let mut seen = BTreeSet::new();
    let lists = html! {
        @for tier in tiers {
            @let rules = Vec::from_iter(tier.manual.iter().filter(|it| seen.insert(it.id.as_str())));
            @if !rules.is_empty() {
                @if tiers.len() > 1 { h3 { (label(tier)) } }
                ul {
                    @for rule in rules {
                        li { (rule.title.as_deref().unwrap_or(rule.id.as_str())) ": " (answer(rule)) }
                    }
                }
            }
        }
    };
    html! { @if !lists.0.is_empty() { h2 { "Rules that a person judges" } (lists) } }
}

/// Without the results that a `lower` tier has shown.
fn rules(tier: &Tier, lower: &[Tier]) -> Markup {
    let (shown, own): (Vec<_>, Vec<_>) =
        (tier.rules.iter()).partition(|rule| lower.iter().any(|it| it.rules.contains(rule)));
    let (mut applied, idle): (Vec<_>, Vec<_>) =
        (own.into_iter()).partition(|rule| rule.outcome != RuleOutcome::NotApplicable);
    applied.sort_by_key(|rule| rule.outcome as u8);
    html! {
        h2 { "The rules of " (label(tier)) }
        @if !applied.is_empty() {
            div.scroll { table {
                thead { tr { th { "Outcome" } th { "Rule" } th { "Level" } } }
                tbody {
                    @for rule in applied {
                        tr {
                            td { (outcome(rule)) }
                            td { (rule.title.as_deref().unwrap_or_default()) " " small { (rule.id.as_str()) } }
                            td { (rule.level.to_string()) }
                        }
                    }
                }
            } }
        }
        p.quiet {
            @if !shown.is_empty() {
                (counted(shown.len(), "rule")) " gave the same result under a lower profile. "
            }
            (counted(idle.len(), "further rule")) " had nothing to judge."
        }
    }
}

fn outcome(rule: &RuleResult) -> Markup {
    match rule.outcome {
        RuleOutcome::Failed => badge("error", &counted(rule.findings, "error")),
        RuleOutcome::Remarked => badge("warning", &counted(rule.findings, "remark")),
        RuleOutcome::Waived => badge("warning", &format!("{} waived", rule.waived)),
        RuleOutcome::Passed | RuleOutcome::NotApplicable => badge("good", "passed"),
    }
}
