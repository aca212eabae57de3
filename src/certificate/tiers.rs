//! Which profiles a certificate is issued or verified under.

use std::path::Path;

use super::{Certificate, Submission};
use crate::diagnostic::Error;
use crate::profile::{Origin, Profile, WarningKind, builtin};
use crate::source::{Limits, path_text, tidy};
use crate::workspace::configuration::Configuration;
use crate::workspace::files::{Access, Copies, web_address};

/// The profile of one tier, and the name or path that it was loaded by.
pub struct TierProfile {
    pub loaded_as: String,
    pub profile: Profile,
    /// What it was loaded with. Its Schematron reads the house's files with that.
    pub access: Access,
}

/// Those `named`, or else the configuration's, as seen from the working folder. Adds a warning if
/// the configuration has others by path: one certificate has the same tiers for every file.
pub fn tier_specs(
    named: Vec<String>,
    configuration: Option<&Configuration>,
    warnings: &mut Vec<String>,
) -> Vec<String> {
    let mut specs = named;
    if let Some(Configuration { path, raw, .. }) = configuration.filter(|_| specs.is_empty()) {
        if raw.by_path.iter().any(|it| !it.profile.is_empty()) {
            warnings.push(format!(
                "the profiles under `by-path` in {} do not apply to a certificate: name the one that is meant with --profile",
                path_text(path)
            ));
        }
        let from_here = |spec: &String| match builtin::is_named(spec) || web_address(spec).is_some()
        {
            true => spec.clone(),
            false => tidy(&path.with_file_name(spec))
                .to_string_lossy()
                .into_owned(),
        };
        specs.extend(raw.profile.iter().map(from_here));
    }
    specs.extend(specs.is_empty().then(|| "tei".to_owned()));
    specs
}

/// The profiles may name files on the web, whose copies serve unless they came with the submission.
pub fn load_tiers(
    specs: Vec<String>,
    submission: &Submission,
    configuration: Option<&Configuration>,
) -> Result<Vec<TierProfile>, Error> {
    let files = submission.files();
    let mut access = Access::new(files, Limits::default());
    let folder = Copies::folder_of_project(files, configuration.map(|it| &*it.path));
    let is_partners = match configuration {
        Some(_) => submission.holds(&folder),
        None => submission.may_have_brought(&folder),
    };
    if !is_partners {
        access = access.with_copies(Copies::read(folder, files)?.verified(files)?);
    }
    let load = |loaded_as: String| {
        let profile = access.load_profile(&loaded_as)?;
        Ok(TierProfile {
            loaded_as,
            profile,
            access: access.clone(),
        })
    };
    specs.into_iter().map(load).collect()
}

/// The profiles that a certificate names, unless the partner could have written one.
pub fn recorded_tiers(
    certificate: &Certificate,
    submission: &Submission,
    configuration: Option<&Configuration>,
) -> Result<Vec<TierProfile>, Error> {
    for tier in certificate.profiles.iter().filter(|it| !it.is_built_in()) {
        refuse_if_partners(&tier.loaded_as, tier.loaded_as.as_ref(), submission)?;
    }
    let specs = certificate.profiles.iter().map(|it| it.loaded_as.clone());
    let tiers = load_tiers(specs.collect(), submission, configuration)
        .map_err(|it| it.help("Name the certificate's profiles with --profile, lowest first."))?;
    // A name may be a `file:` address or have escapes, so only the loader knows where it leads.
    for tier in tiers
        .iter()
        .filter(|it| web_address(&it.loaded_as).is_none())
    {
        if let Some(Origin::File(path)) = tier.profile.layers().last().map(|it| &it.origin) {
            refuse_if_partners(&tier.loaded_as, path, submission)?;
        }
    }
    Ok(tiers)
}

fn refuse_if_partners(loaded_as: &str, file: &Path, submission: &Submission) -> Result<(), Error> {
    if !submission.may_have_brought(file) {
        return Ok(());
    }
    let message = format!(
        "the profile {loaded_as} lies in the submission's folder, so it may be the partner's"
    );
    Err(Error::new(message).help("Name your own copy with --profile."))
}

/// The error if a certificate would vouch for a rule that no submission could break.
pub fn cannot_fail(tiers: &[TierProfile]) -> Option<Error> {
    let mut profiles = tiers.iter().map(|tier| &tier.profile);
    let profile = profiles.find(|it| {
        it.warnings()
            .iter()
            .any(|it| it.kind == WarningKind::CannotFail)
    })?;
    let name = profile.name();
    let message = format!("no certificate is issued under {name}: it has a rule that cannot fail");
    Some(
        Error::new(message)
            .help("Mend the rule as the warning says, or switch it off in the profile."),
    )
}
