//! What a workspace checks, and how: the configuration, under the options of a front end.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::configuration::Configuration;
use super::files::{Access, Catalogs, Copies, DataFiles, Files, Ignoring};
use super::{FailOn, NamedSchemas, ProfileMap, Selection, Waivers, clock, threads};
use crate::check::{Activity, Extent};
use crate::diagnostic::{Error, RuleId};
use crate::profile::{Profile, Schema};
use crate::source::Limits;
use crate::tei::Version;

/// What each rule has done in a run.
pub type Activities = BTreeMap<RuleId, Activity>;

/// All that is fixed for the life of a workspace, and shared by its workers.
#[derive(Clone)]
pub struct Settings {
    pub access: Access,
    pub configuration: Option<Arc<Configuration>>,
    pub profiles: Arc<ProfileMap>,
    pub data_files: Arc<DataFiles>,
    pub extent: Extent,
    pub fail_on: FailOn,
    pub waivers: Waivers,
    pub ignoring: Ignoring,
    pub jobs: NonZeroUsize,
    /// If set, each worker times its rules, and adds them here when it ends.
    pub timings: Option<Arc<Mutex<Activities>>>,
}

/// What a front end asks for in place of the configuration.
#[derive(Default)]
pub struct Options {
    pub profiles: Vec<String>,
    pub schemas: NamedSchemas,
    pub selection: Selection,
    pub extent: Option<Extent>,
    pub fail_on: Option<FailOn>,
}

/// What a front end adds to the files that the configuration lets a run read.
#[derive(Default)]
pub struct AccessOptions {
    /// Each as `NAME=NUMBER`.
    pub limits: Vec<String>,
    pub allowed_folders: Vec<PathBuf>,
    pub catalogs: Vec<PathBuf>,
    pub keeps_includes: bool,
    /// For `vendor`, which mends the copies and so must not refuse them, and which must not rely
    /// on the catalogs of one machine.
    pub is_for_vendor: bool,
}

impl Settings {
    /// The same profiles for every file, and no configuration.
    pub fn new(access: Access, profiles: Vec<Profile>) -> Self {
        Self {
            access,
            configuration: None,
            data_files: Arc::default(),
            profiles: Arc::new(ProfileMap::uniform(profiles)),
            extent: Extent::default(),
            fail_on: FailOn::default(),
            waivers: Waivers::default(),
            ignoring: Ignoring::AsGit,
            jobs: threads::default_jobs(),
            timings: None,
        }
    }

    /// With these profiles for every file, as they are.
    pub fn with_profiles(self, profiles: Vec<Profile>) -> Self {
        Self {
            profiles: Arc::new(ProfileMap::uniform(profiles)),
            ..self
        }
    }

    /// With the profiles, the extent and the waivers that the configuration and `options` give.
    pub fn configured(self, options: Options) -> Result<Self, Error> {
        let configuration = self.configuration.as_deref();
        let raw = configuration.map(|it| &it.raw);
        if self.jobs.get() > 1 && options.schemas.paths.is_empty() {
            // Most runs need it, and it takes about as long to read as the profiles.
            threads::ahead_of_need(|| drop(Schema::stock(Version::P5)));
        }
        let profiles = ProfileMap::new(
            &options.profiles,
            &options.schemas,
            configuration,
            &self.access,
        )?;
        if profiles.has_schematron() || profiles.xml_model.is_some() {
            clock::reproducible_now()?;
        }
        let profiles = Arc::new(profiles.selecting(options.selection)?);
        let waivers = configuration.map(|it| it.waivers(clock::today()));
        let has_schemas = !options.schemas.paths.is_empty() || profiles.xml_model.is_some();
        let extent = Extent::whole_if(has_schemas || raw.is_some_and(|it| it.whole_document));
        Ok(Self {
            profiles,
            extent: options.extent.unwrap_or(extent),
            fail_on: (options.fail_on.or(raw.and_then(|it| it.fail_on))).unwrap_or_default(),
            waivers: waivers.transpose()?.unwrap_or_default(),
            ..self
        })
    }
}

impl AccessOptions {
    /// The configuration's limits, and these over them.
    pub fn limits(&self, configuration: Option<&Configuration>) -> Result<Limits, Error> {
        let mut limits = configuration.map_or(Ok(Limits::default()), Configuration::limits)?;
        for setting in &self.limits {
            let set = limits.set(setting);
            set.map_err(|problem| Error::new(format!("--limit {setting}: {problem}")))?;
        }
        Ok(limits)
    }

    /// These catalogs, then the configuration's, then those of `XML_CATALOG_FILES`.
    pub fn catalogs(
        &self,
        files: &Files,
        configuration: Option<&Configuration>,
    ) -> Result<Catalogs, Error> {
        let configured = configuration.map(Configuration::catalogs);
        let paths = [self.catalogs.clone(), configured.unwrap_or_default()].concat();
        let variable = std::env::var("XML_CATALOG_FILES").ok();
        let variable = variable.filter(|_| !self.is_for_vendor).unwrap_or_default();
        Catalogs::new(paths, &variable, files)
    }

    /// The project's copies of files on the web.
    pub fn copies(
        &self,
        files: &Files,
        configuration: Option<&Configuration>,
    ) -> Result<Copies, Error> {
        let folder = Copies::folder_of_project(files, configuration.map(|it| &*it.path));
        let copies = Copies::read(folder, files)?;
        match self.is_for_vendor {
            true => Ok(copies),
            false => copies.verified(files),
        }
    }

    pub fn access(
        &self,
        files: &Files,
        configuration: Option<&Configuration>,
    ) -> Result<Access, Error> {
        let limits = self.limits(configuration)?;
        let catalogs = self.catalogs(files, configuration)?;
        let configured = configuration.map(Configuration::allowed_folders);
        let allowed = [self.allowed_folders.clone(), configured.unwrap_or_default()].concat();
        let mut access = Access::new(files, limits).allowing(&allowed, catalogs)?;
        access.keeps_includes =
            self.keeps_includes || configuration.is_some_and(|it| it.raw.xinclude == Some(false));
        Ok(access.with_copies(self.copies(files, configuration)?))
    }
}
