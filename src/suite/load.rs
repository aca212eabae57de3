//! Finds suites, and reads them with their profiles.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::case::Case;
use super::location::CaseLocation;
use super::paths::matching_below;
use super::raw;
use crate::diagnostic::Error;
use crate::profile::Profile;
use crate::source::path_text;
use crate::workspace::files::{Access, Files, Unreadable, cannot_read};
use crate::{profile, yaml};

/// A suite whose cases are ready to run.
pub struct Suite {
    pub(super) name: String,
    pub(super) description: Option<String>,
    pub(super) path: PathBuf,
    pub(super) cases: Vec<Case>,
    pub(super) files: Files,
}

impl Suite {
    /// Empty for the working folder.
    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

/// A folder stands for every `*.suite.yaml` below it. A suite reached twice counts once.
pub fn find(paths: &[PathBuf], files: &Files) -> Result<Vec<PathBuf>, Error> {
    let mut suites = Vec::new();
    for path in paths {
        let plain: PathBuf = path
            .components()
            .skip_while(|it| it.as_os_str() == ".")
            .collect();
        if !files.is_folder(path) {
            suites.push(plain);
            continue;
        }
        let found = matching_below(Path::new(""), &plain, "**/*.suite.{yaml,yml}", files)
            .map_err(|why| Error::new(format!("{} cannot be read: {why}", path_text(path))))?;
        if found.is_empty() {
            let message = format!("there is no suite in the folder `{}`", path_text(path));
            return Err(Error::new(message).help("A suite's name ends in .suite.yaml."));
        }
        suites.extend(found.into_iter().map(|found| found.path));
    }
    let mut seen = BTreeSet::new();
    suites.retain(|path| seen.insert(files.real_path(path)));
    Ok(suites)
}

/// Reads suites, and each of their profiles once.
pub struct Loader<'a> {
    access: &'a Access,
    /// For a suite that names no profile.
    fallback: &'a dyn Fn() -> Result<Vec<Profile>, Error>,
    /// Whether the fallback holds even for a suite that names one.
    overrules: bool,
    loaded: BTreeMap<(PathBuf, String), Profile>,
}

impl<'a> Loader<'a> {
    pub fn new(
        access: &'a Access,
        fallback: &'a dyn Fn() -> Result<Vec<Profile>, Error>,
        overrules: bool,
    ) -> Self {
        Self {
            access,
            fallback,
            overrules,
            loaded: BTreeMap::new(),
        }
    }

    pub fn load(&mut self, path: &Path) -> Result<Suite, Error> {
        let files = self.access.files.clone();
        let input = (files.open_named(path))
            .map_err(|why| cannot_read("suite", path, Unreadable::from(why)))?;
        let (raw, positions) = yaml::load::<raw::Suite>(&input)?;
        if raw.cases.is_empty() {
            return Err(Error::new("this suite has no case")
                .at(positions.locate_key(&["cases".into()]))
                .help("list them under `cases`"));
        }
        let shared = if raw.profile.is_empty() || self.overrules {
            (self.fallback)()?
        } else {
            self.profiles(&raw.profile, path, |index, error| {
                error.at(positions.locate(&["profile".into(), index.into()]))
            })?
        };
        let (mut cases, mut names) = (Vec::new(), BTreeSet::new());
        for (index, mut case) in raw.cases.into_iter().enumerate() {
            let positions = positions.clone();
            let site = CaseLocation { positions, index };
            if !names.insert(case.name.clone()) {
                let message = format!("two cases are called `{}`", case.name);
                return Err(site.error("name", message));
            }
            let profiles = if case.profile.is_empty() {
                shared.clone()
            } else {
                self.profiles(&case.profile, path, |index, error| {
                    site.locate(&["profile".into(), index.into()], error)
                })?
            };
            case.notes.get_or_insert(raw.notes);
            case.whole_document.get_or_insert(raw.whole_document);
            if case.golden.is_some() {
                case.compare.get_or_insert(raw.compare);
            }
            cases.push(Case::new(case, profiles, &site)?);
        }
        Ok(Suite {
            name: raw.suite.unwrap_or_else(|| path_text(path)),
            description: raw.description,
            path: path.to_owned(),
            cases,
            files,
        })
    }

    /// `locate` is for an error that has no location of its own.
    fn profiles(
        &mut self,
        specs: &[String],
        suite: &Path,
        locate: impl Fn(usize, Error) -> Error,
    ) -> Result<Vec<Profile>, Error> {
        let load = |(index, spec): (usize, &String)| {
            let key = (suite.with_file_name(""), spec.clone());
            if let Some(profile) = self.loaded.get(&key) {
                return Ok(profile.clone());
            }
            match profile::load(spec, suite, self.access) {
                Ok(profile) => Ok(self.loaded.entry(key).or_insert(profile).clone()),
                Err(error) if error.location.is_none() => Err(locate(index, error)),
                Err(error) => Err(error),
            }
        };
        specs.iter().enumerate().map(load).collect()
    }
}
