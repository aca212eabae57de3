//! What `certify` and `verify` print.

use std::fmt::Display;

use super::{expiry, extent, headline, label, needs, open_rules, verdict};
use crate::certificate::{Certificate, Discrepancy, Distrust, Signing, Statement, Verdict};
use crate::report::terminal::{BAD, GOOD, paint, plain};
use crate::text::counted;
use crate::workspace::Outcome;

fn joined(headline: &str, is_good: bool, lines: Vec<String>) -> String {
    let lines: Vec<_> = lines.iter().map(|line| plain(line)).collect();
    format!(
        "{}: {}\n",
        paint(if is_good { GOOD } else { BAD }, headline),
        lines.join("\n")
    )
}

fn bullet(item: impl Display) -> String {
    format!("  - {item}")
}

/// What a reader must know besides the verdict.
fn reservations(certificate: &Certificate) -> Vec<String> {
    let mut lines = Vec::new();
    for used in &certificate.waivers {
        let files = counted(used.files.len(), "file");
        let expiry = expiry(used.expires.as_deref());
        lines.push(format!(
            "Waived: {} in {files}: {} ({expiry})",
            used.rule, used.reason
        ));
    }
    if let open @ 1.. = open_rules(certificate.judged_tiers()) {
        let rules = counted(open, "manual rule");
        lines.push(format!("Open: {rules} that nobody has answered."));
    }
    lines.push(format!(
        "Not checked: {}.",
        certificate.not_checked.join("; ")
    ));
    lines
}

pub fn issued(statement: &Statement) -> String {
    let certificate = &statement.predicate;
    let (submission, verdict) = (&certificate.submission, verdict(certificate));
    let mut lines = vec![format!("{submission} {verdict} ({}).", extent(statement))];
    if let Some(next) = certificate.next_tier() {
        lines.push(format!("To meet {}, it needs:", label(next)));
        lines.extend(needs(certificate, next).iter().map(bullet));
    }
    lines.extend(reservations(certificate));
    let conforms = certificate.verdict == Verdict::Conforms;
    joined(headline(certificate), conforms, lines)
}

/// `then` is the stored certificate, and `now` the result of checking the files again.
pub fn verified(
    then: &Statement,
    now: &Certificate,
    signing: &Signing,
    discrepancies: &[Discrepancy],
    outcome: Outcome,
) -> String {
    let certificate = &then.predicate;
    let mut lines = vec![
        format!("the certificate of {} says that {} {}.", certificate.issued, certificate.submission, verdict(certificate)),
        match signing {
            Signing::Unsigned => "The certificate is unsigned: anyone could have written it.".to_owned(),
            Signing::Broken => "The signature does not fit the certificate: one of the two was changed after signing.".to_owned(),
            Signing::ByUnknownKey(key) => format!("It is signed with the key {key}. Whose that is was not checked (see --signers)."),
            Signing::ByUntrustedKey { key, why } => format!("It is signed with the key {key}, which {}.", distrust(why)),
            Signing::Trusted { signer, key } => format!("It is signed by {signer}, with the key {key}."),
        },
    ];
    let is_of_a_file = |discrepancy: &Discrepancy| {
        matches!(
            discrepancy,
            Discrepancy::Changed(_)
                | Discrepancy::LineEnds(_)
                | Discrepancy::Added(_)
                | Discrepancy::Missing(_)
        )
    };
    let releases = format!(
        "It was issued by teiproof {}, and this is {}",
        certificate.teiproof, now.teiproof
    );
    let files = counted(then.subject.len(), "file");
    lines.push(match discrepancies.first() {
        None if certificate.teiproof == now.teiproof => {
            format!("All is as certified ({files}), and the checks give the same result.")
        }
        None => format!(
            "All is as certified ({files}). {releases}, which finds the same errors, or none."
        ),
        Some(first) if is_of_a_file(first) => {
            "The files are not those that were certified:".to_owned()
        }
        Some(_) if certificate.teiproof != now.teiproof => {
            format!("The files are unchanged. {releases}, which judges them differently:")
        }
        Some(_) => {
            "The files are unchanged, but the checks do not bear the certificate out:".to_owned()
        }
    });
    lines.extend(discrepancies.iter().map(describe).map(bullet));
    for (file, reason) in &now.unreadable {
        lines.push(bullet(format!("unreadable: {file}: {reason}")));
    }
    for tier in now.profiles.iter().filter(|tier| !tier.is_built_in()) {
        let (name, file) = (&tier.name, &tier.loaded_as);
        lines.push(format!("The profile {name} was read from {file}."));
    }
    lines.extend(reservations(now));
    let headline = match outcome {
        Outcome::Passed => "Verified",
        _ if discrepancies.is_empty() && certificate.verdict == Verdict::DoesNotConform => {
            "Not certified"
        }
        _ => "Not verified",
    };
    joined(headline, outcome == Outcome::Passed, lines)
}

fn distrust(why: &Distrust) -> String {
    match why {
        Distrust::NotListed => "is not among the allowed signers".to_owned(),
        Distrust::NotCertifiedForSigner => {
            "its authority has not certified for any of the allowed signers".to_owned()
        }
        Distrust::OtherNamespace => {
            "the allowed signers list only for namespaces other than teiproof".to_owned()
        }
        Distrust::NotValidBefore(start) => {
            format!("is not yet valid: it will be from {start} (see --verify-time)")
        }
        Distrust::Expired(end) => format!("expired at {end} (see --verify-time)"),
    }
}

fn describe(discrepancy: &Discrepancy) -> String {
    let tier = |tier: &Option<String>| {
        tier.as_ref().map_or("does not conform".to_owned(), |tier| {
            format!("conforms to {tier}")
        })
    };
    match discrepancy {
        Discrepancy::Changed(file) => format!("changed: {file}"),
        Discrepancy::LineEnds(file) => format!(
            "changed: {file} (only in its line ends, as by a git checkout on another system)"
        ),
        Discrepancy::Added(file) => format!("added: {file}"),
        Discrepancy::Missing(file) => format!("missing: {file}"),
        Discrepancy::Profile(name) => {
            format!("the profile {name} is not the one that it was issued under")
        }
        Discrepancy::Rule {
            profile,
            rule,
            then,
            now,
        } => format!(
            "under {profile}, {rule} had {} and now has {now}",
            counted(*then, "finding")
        ),
        Discrepancy::Verdict { then, now } => format!(
            "the verdict was \"{}\", and is now \"{}\"",
            tier(then),
            tier(now)
        ),
        Discrepancy::Claim(what) => format!("the {what} is not as it says"),
    }
}
