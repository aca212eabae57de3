//! `teiproof verify`.

use std::path::PathBuf;

use super::certify::SubmissionOptions;
use super::{output, warnings};
use crate::certificate;
use crate::certificate::{Answers, Requirements, Signing, Statement, Submission, Trust};
use crate::diagnostic::Error;
use crate::report::certificate::text;
use crate::workspace::Outcome;
use crate::workspace::files::{Files, cannot_read};

/// The arguments of `verify`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The certificate
    #[arg(value_name = "FILE")]
    certificate: PathBuf,
    /// The submission: a folder, an archive or one file
    path: PathBuf,
    /// The keys to trust, as OpenSSH's allowed signers; a signature is then required
    #[arg(long, value_name = "FILE")]
    signers: Option<PathBuf>,
    /// The time at which the signer's key must be valid, such as 2026-03-02 [default: now]
    #[arg(long, value_name = "TIME", requires = "signers", value_parser = certificate::parse_time)]
    verify_time: Option<jiff::Timestamp>,
    /// Where to find each of its profiles, lowest first [default: as the certificate names them]
    #[arg(short, long = "profile", value_name = "NAME|FILE")]
    profiles: Vec<String>,
    #[command(flatten)]
    examining: SubmissionOptions,
}

/// As in OpenSSH, a faulty line in the list of signers does not undo a sound one.
fn check_signature(arguments: &Arguments, bytes: &[u8], files: &Files) -> Result<Signing, Error> {
    let load = |path| Trust::load(path, arguments.verify_time, files);
    let trust = arguments.signers.as_deref().map(load).transpose()?;
    let signing =
        certificate::check_signature(&arguments.certificate, bytes, trust.as_ref(), files)?;
    if let Some(diagnostic) = trust.and_then(|it| it.first_error()) {
        if !matches!(signing, Signing::Trusted { .. }) {
            let help = "Write each line as in: office@example.org ssh-ed25519 AAAA…";
            return Err(Error::new(diagnostic).help(help));
        }
        output::remark(&format!("Ignored: {diagnostic}."));
    }
    Ok(signing)
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let path = &arguments.certificate;
    let bytes = (files.read(path)).map_err(|why| cannot_read("certificate", path, why))?;
    let then = Statement::parse(path, &bytes)?;
    let signing = check_signature(&arguments, &bytes, files)?;
    let submission = Submission::new(&arguments.path, files)?;

    let certificate = &then.predicate;
    let configuration = arguments.examining.configuration(&submission)?;
    let configuration = configuration.as_ref();
    let tiers = match arguments.profiles.is_empty() {
        true => certificate::recorded_tiers(certificate, &submission, configuration)?,
        false => certificate::load_tiers(arguments.profiles, &submission, configuration)?,
    };
    warnings::show_of_profiles(tiers.iter().map(|tier| &tier.profile));
    let requirements = Requirements {
        tiers,
        whole_document: certificate.whole_document,
        waivers: submission.waivers_of(certificate),
        answers: Answers::of(certificate),
        limits: arguments.examining.limits(configuration)?,
    };
    let now = arguments
        .examining
        .examine(requirements, &submission)
        .statement;
    let discrepancies = certificate::compare(&then, &now, &submission);

    let is_signed_well = match signing {
        Signing::Trusted { .. } | Signing::ByUnknownKey(_) => true,
        Signing::Unsigned => arguments.signers.is_none(),
        Signing::Broken | Signing::ByUntrustedKey { .. } => false,
    };
    let outcome = if !now.predicate.unreadable.is_empty() {
        Outcome::Incomplete
    } else if is_signed_well && discrepancies.is_empty() {
        now.predicate.outcome()
    } else {
        Outcome::Failed
    };
    output::print(&text::verified(
        &then,
        &now.predicate,
        &signing,
        &discrepancies,
        outcome,
    ))?;
    Ok(outcome)
}
