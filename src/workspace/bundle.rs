//! Profiles with all the files that they need, as one ZIP archive. `pack` puts it into the checker
//! page, whose engine is of the same release, so it is no stored format.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::files::{Access, Catalogs, Copies, Files};
use super::{Extent, FailOn, NamedSchemas, ProfileMap, Settings};
use crate::diagnostic::Error;
use crate::profile::raw::RuleSetting;
use crate::source::Limits;
use crate::source::file_system::Memory;

/// Where a bundle's files lie once it is installed.
pub const FOLDER: &str = "/rules";
const MANIFEST: &str = "manifest.json";

/// What a checker page checks against.
#[derive(Default)]
pub struct Bundle {
    pub manifest: Manifest,
    /// By their paths, which begin with [`FOLDER`].
    pub files: BTreeMap<String, Vec<u8>>,
}

/// The settings of a bundle.
#[derive(Default, Serialize, Deserialize)]
pub struct Manifest {
    /// The release that wrote it.
    pub teiproof: String,
    pub profiles: Vec<String>,
    pub schemas: NamedSchemas,
    pub overrides: Vec<(String, RuleSetting)>,
    pub whole_document: bool,
    pub keeps_includes: bool,
    pub fail_on: FailOn,
    pub limits: Limits,
    pub catalogs: Vec<PathBuf>,
    /// The folder of `vendor`.
    pub copies: PathBuf,
}

impl Manifest {
    /// Whether the reader chooses among the built-in profiles.
    pub fn leaves_choice(&self) -> bool {
        self.profiles.is_empty()
            && self.schemas.paths.is_empty()
            && self.schemas.xml_model != Some(true)
    }

    /// `files` has the bundle installed.
    pub fn settings(&self, files: &Files) -> Result<Settings, Error> {
        let catalogs = Catalogs::new(self.catalogs.clone(), "", files)?;
        let folders = Vec::from_iter(files.exists(Path::new(FOLDER)).then(|| FOLDER.into()));
        let access = Access::new(files, self.limits).allowing(&folders, catalogs)?;
        let mut access = access.with_copies(Copies::read(self.copies.clone(), files)?);
        access.keeps_includes = self.keeps_includes;
        let profiles = ProfileMap::new(&self.profiles, &self.schemas, None, &access)?;
        Ok(Settings {
            profiles: Arc::new(profiles.overriding(&self.overrides, "this page")),
            extent: Extent::whole_if(self.whole_document),
            fail_on: self.fail_on,
            ..Settings::new(access, Vec::new())
        })
    }
}

impl Bundle {
    pub fn to_zip(&self) -> io::Result<Vec<u8>> {
        let manifest = serde_json::to_vec(&self.manifest)?;
        let files = self.files.iter().map(|(name, bytes)| (&**name, &**bytes));
        zipped([(MANIFEST, &*manifest)].into_iter().chain(files))
    }

    pub fn from_zip(bytes: &[u8]) -> io::Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let mut files = BTreeMap::new();
        for index in 0..archive.len() {
            let (mut file, mut bytes) = (archive.by_index(index)?, Vec::new());
            file.read_to_end(&mut bytes)?;
            files.insert(file.name()?.into_owned(), bytes);
        }
        let manifest = serde_json::from_slice(&files.remove(MANIFEST).unwrap_or_default())?;
        Ok(Self { manifest, files })
    }

    pub fn install(&self, memory: &Memory) {
        (self.files.iter()).for_each(|(path, bytes)| memory.set(path, bytes));
    }
}

/// A ZIP archive of these names and bytes. The same files give the same archive.
pub fn zipped<'f>(files: impl Iterator<Item = (&'f str, &'f [u8])>) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
