//! `teiproof certify`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::output::Progress;
use super::reporting::Reporting;
use super::{output, warnings};
use crate::certificate::{Answers, Examination, Requirements, Submission};
use crate::diagnostic::Error;
use crate::gate::Remark;
use crate::report::json;
use crate::source::{Limits, path_text};
use crate::workspace::configuration::{Configuration, ConfigurationSearch};
use crate::workspace::files::{Entry, Files, OutputKind, Outputs, is_input};
use crate::workspace::{AccessOptions, Outcome, ProfileMap, clock, threads};
use crate::{certificate, report};

/// The arguments of `certify`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The submission: a folder, an archive or one file
    path: PathBuf,
    /// Where to write the certificate
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// A built-in profile or a profile's file; repeat it for tiers, lowest first
    #[arg(short, long = "profile", value_name = "NAME|FILE")]
    profiles: Vec<String>,
    /// Answers to the manual rules
    #[arg(long, value_name = "FILE")]
    answers: Option<PathBuf>,
    /// Sign with this SSH key, into the certificate's name followed by .sig
    #[arg(long, value_name = "KEY")]
    sign: Option<PathBuf>,
    /// Also write the certificate as a page to print
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
    /// Also write the verdict as an SVG badge
    #[arg(long, value_name = "FILE")]
    badge: Option<PathBuf>,
    /// Validate the text against the grammar too
    #[arg(long)]
    whole_document: bool,
    #[arg(long, hide = true)]
    header_only: bool,
    #[command(flatten)]
    examining: SubmissionOptions,
    #[command(flatten)]
    reporting: Reporting,
}

/// What `certify` and `verify` share. Neither can be told to read outside the submission.
#[derive(clap::Args)]
pub struct SubmissionOptions {
    /// Your configuration [default: the nearest teiproof.yaml outside the submission's folder]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no configuration
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
    /// Set a limit, such as header-size=200M
    #[arg(long, value_name = "NAME=NUMBER")]
    limit: Vec<String>,
    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl SubmissionOptions {
    /// For `verify`, which takes only limits from it: warnings go to standard error.
    pub fn configuration(&self, submission: &Submission) -> Result<Option<Configuration>, Error> {
        let search = self.search(submission)?;
        warnings::show(&search.warnings());
        Ok(search.configuration)
    }

    fn search(&self, submission: &Submission) -> Result<ConfigurationSearch, Error> {
        match &self.config {
            Some(path) if submission.holds(path) => Err(Error::new(format!(
                "{} lies in the submission, so it cannot set the terms",
                path_text(path)
            ))),
            Some(path) => ConfigurationSearch::named(path, submission.files()),
            None if self.no_config => Ok(ConfigurationSearch::default()),
            None => submission.configuration_outside(),
        }
    }

    pub fn limits(&self, configuration: Option<&Configuration>) -> Result<Limits, Error> {
        let options = AccessOptions {
            limits: self.limit.clone(),
            ..AccessOptions::default()
        };
        options.limits(configuration)
    }

    pub fn examine(&self, requirements: Requirements, submission: &Submission) -> Examination {
        requirements.examine(
            submission,
            self.jobs.unwrap_or_else(threads::default_jobs),
            |files| {
                let progress = Progress::new(files);
                move || progress.step()
            },
        )
    }
}

pub fn run(mut arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    if arguments.header_only {
        return Err(
            Error::new("a certificate cannot rest on files that were read in part")
                .help("Leave out --header-only."),
        );
    }
    let submission = Submission::new(&arguments.path, files)?;
    let search = arguments
        .examining
        .search(&submission)?
        .refusing_misnamed()?;
    let mut warned = search.warnings();
    let configuration = search.configuration;
    let SubmissionOptions {
        config, no_config, ..
    } = &arguments.examining;
    // To obey it could let the partner set the terms, and to ignore it could lower the user's own.
    if config.is_none()
        && !no_config
        && let Some(file) = submission.doubtful_configuration()
    {
        let message =
            format!("{file} lies in the folder of the submission, so it may be the partner's");
        return Err(Error::new(message).help(
            "If it is yours, name it with --config. If not, give your own, or --no-config.",
        ));
    }
    if configuration.is_none()
        && arguments.profiles.is_empty()
        && let Some(file) = submission.own_configuration()
    {
        output::remark(&format!(
            "The {} in the submission has no effect; name the profile with --profile.",
            report::terminal::path(&file)
        ));
    }
    let specs = certificate::tier_specs(arguments.profiles, configuration.as_ref(), &mut warned);
    let tiers = certificate::load_tiers(specs, &submission, configuration.as_ref())?;
    let profiles = || tiers.iter().map(|tier| &tier.profile);
    if let Some(error) = certificate::cannot_fail(&tiers) {
        warnings::show_of_profiles(profiles());
        return Err(error);
    }
    warned.extend(ProfileMap::warnings_of(profiles()));
    let rules: Vec<_> = profiles().flat_map(|it| it.rules()).collect();
    let requirements = Requirements {
        answers: arguments
            .answers
            .map(|path| Answers::load(&path, &rules, files))
            .transpose()?
            .unwrap_or_default(),
        tiers,
        whole_document: arguments.whole_document
            || configuration
                .as_ref()
                .is_some_and(|it| it.raw.whole_document),
        waivers: configuration
            .as_ref()
            .map(|it| it.waivers(clock::today()))
            .transpose()?
            .unwrap_or_default(),
        limits: arguments.examining.limits(configuration.as_ref())?,
    };
    let signature = (arguments.sign.as_ref()).map(|_| certificate::signature_path(&arguments.out));
    let own = [
        Some(&arguments.out),
        signature.as_ref(),
        arguments.page.as_ref(),
        arguments.badge.as_ref(),
    ];
    let named =
        (own.into_iter().flatten().map(PathBuf::as_path)).chain(arguments.reporting.paths());
    // Even an earlier report is a subject of the certificate, if it is among the submission's XML.
    let subjects = named.filter(|path| submission.holds(path) && is_input(path));
    let subjects: Vec<_> = subjects.map(Entry::named).collect();
    let mut outputs = Outputs::new(files, &subjects);
    let out = outputs.reserve(&arguments.out, OutputKind::Certificate)?;
    let mut reserve =
        |path: Option<PathBuf>, kind| path.map(|it| outputs.reserve(&it, kind)).transpose();
    let signature = reserve(signature, OutputKind::Signature)?;
    let page = reserve(arguments.page, OutputKind::Document)?;
    let badge = reserve(arguments.badge, OutputKind::Document)?;
    arguments.reporting.reserve(&mut outputs)?;

    let Examination {
        statement,
        mut report,
    } = arguments.examining.examine(requirements, &submission);
    let mut text: String = warned.iter().map(|it| warnings::line(it) + "\n").collect();
    text += &report::certificate::text::issued(&statement);
    report
        .remarks
        .extend(warned.into_iter().map(Remark::warning));
    // An in-toto Statement needs at least one subject.
    let has_subject = !statement.subject.is_empty();
    let stored = json::render(&statement);
    let signed = (arguments.sign).map(|key| certificate::sign(stored.as_bytes(), &key, files));
    let signed = signed.transpose()?;
    let is_signed = signed.is_some();
    let named_on_page = signed.as_deref().filter(|_| page.is_some());
    let key = named_on_page.map(certificate::signing_key).transpose()?;
    let written = [
        Some((out, stored.clone())),
        signature.zip(signed),
        page.map(|it| {
            (
                it,
                report::certificate::page::render(&statement, stored.as_bytes(), key.as_deref()),
            )
        }),
        badge.map(|it| (it, report::certificate::badge::render(&statement.predicate))),
    ];
    let written: Vec<_> = written
        .into_iter()
        .flatten()
        .filter(|_| has_subject)
        .collect();
    // A certificate must not be left without its signature, or beside an old page.
    (written
        .iter()
        .map(|it| &it.0)
        .chain(arguments.reporting.reserved()))
    .try_for_each(|it| it.verify_not_needed())?;
    for (output, text) in &written {
        output.write(text.as_bytes())?;
    }
    if has_subject && !is_signed {
        warn_of_an_old_signature(&arguments.out, files);
    }
    let delivered = arguments.reporting.deliver(&report, Some(&text), files);
    if !has_subject {
        let message = "no certificate is written: the submission has no file that could be read";
        return Err(Error::new(message));
    }
    Ok(delivered.max(statement.predicate.outcome()))
}

fn warn_of_an_old_signature(certificate: &Path, files: &Files) {
    let signature = certificate::signature_path(certificate);
    if files.exists(&signature) {
        let name = path_text(&signature);
        output::remark(&format!(
            "{} signs an earlier certificate: delete it, or use --sign.",
            report::terminal::path(&name)
        ));
    }
}
