//! What a run may read, and opening it.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::address::{is_hidden, readings, share};
use super::catalog::{Catalogs, Mapped};
use super::content;
use super::copies::Copies;
use super::digests::Digests;
use super::handle::{Files, cannot_read};
use crate::diagnostic::Error;
use crate::profile::{self, Profile, SchemaParts};
use crate::source::{
    FileType, Input, Limits, Reference, ResolveError, Resolver, file_address, folder_of, path_text,
    tidy,
};
use crate::tei;

pub const CONFIGURATION_FILE: &str = "teiproof.yaml";

/// Gives the bytes that stand in for a file.
type StandIn = Arc<dyn Fn(Input) -> io::Result<Input> + Send + Sync>;

/// A run's files and limits, and what the user allows it to read beyond each input's project.
///
/// As a [`Resolver`] it serves the user's own profiles, schemas and suites, which may name any
/// local file. A document gets its resolver from its `Entry`.
#[derive(Clone, Default)]
pub struct Access {
    pub files: Files,
    pub limits: Limits,
    /// Whether documents are read with each `xi:include` left as an element.
    pub keeps_includes: bool,
    pub catalogs: Arc<Catalogs>,
    pub copies: Arc<Copies>,
    /// Set where files are read as repairs would leave them.
    pub stand_in: Option<StandIn>,
    /// Set where access is sealed.
    digests: Option<Arc<Digests>>,
    allowed: Vec<PathBuf>,
}

impl Access {
    pub fn new(files: &Files, limits: Limits) -> Self {
        Self {
            files: files.clone(),
            limits,
            ..Self::default()
        }
    }

    pub fn allowing(self, folders: &[PathBuf], catalogs: Catalogs) -> Result<Self, Error> {
        let real = |folder: &PathBuf| {
            let listed = self.files.list(folder);
            (listed.and_then(|_| self.files.canonicalize(folder)))
                .map_err(|error| cannot_read("allowed folder", folder, error))
        };
        Ok(Self {
            allowed: folders.iter().map(real).collect::<Result<_, _>>()?,
            catalogs: Arc::new(catalogs),
            ..self
        })
    }

    pub fn with_copies(self, copies: Copies) -> Self {
        let copies = Arc::new(copies);
        Self { copies, ..self }
    }

    /// Reads nothing outside the folder that was named, or the named file's own, whatever project
    /// lies around it; and notes the digest of every file that it does read.
    pub fn sealed(files: &Files, limits: Limits) -> Self {
        Self {
            digests: Some(Arc::default()),
            ..Self::new(files, limits)
        }
    }

    pub fn is_sealed(&self) -> bool {
        self.digests.is_some()
    }

    /// Those that sealed access has noted.
    pub fn take_digests(&self) -> BTreeMap<PathBuf, String> {
        self.digests
            .as_deref()
            .map(Digests::take)
            .unwrap_or_default()
    }

    /// For reading a document's headers, and no more than they need.
    pub fn header_options(&self) -> tei::Options {
        tei::Options {
            limits: self.limits,
            ..tei::Options::default()
        }
    }

    /// A built-in name, or a path from the working folder.
    pub fn load_profile(&self, spec: &str) -> Result<Profile, Error> {
        profile::load(spec, Path::new("./."), self)
    }

    /// A schema as a profile. Its path starts at the working folder.
    pub fn load_schema(&self, path: &str, phase: Option<&str>) -> Result<Profile, Error> {
        let reference = Reference {
            from: Path::new("./."),
            target: path,
            public_id: None,
        };
        let input =
            (self.resolve(reference)).map_err(|why| cannot_read("schema", path.as_ref(), why))?;
        let profile = Profile::of_schema(&input, SchemaParts::All, phase, self)?;
        if profile.all_rules().next().is_none() {
            let under = phase
                .map(|it| format!(" in the phase `{it}`"))
                .unwrap_or_default();
            return Err(Error::new(format!(
                "the schema {path} checks nothing: it has no assertion that can run{under}"
            ))
            .help("an <assert> or a <report> stands in a <rule>, inside a <pattern>"));
        }
        Ok(profile)
    }

    /// The folder to which a file is confined. `named` is the folder named, or the named file's own.
    pub(super) fn project(&self, file: &Path, named: &Path) -> Option<PathBuf> {
        let signs = [CONFIGURATION_FILE, ".git"];
        let is_top = |folder: &&Path| signs.iter().any(|it| self.files.exists(&folder.join(it)));
        let folder = self.files.canonicalize(folder_of(file)).ok();
        let folder = folder.filter(|_| self.digests.is_none());
        let top = folder.and_then(|folder| folder.ancestors().find(is_top).map(Path::to_owned));
        top.or_else(|| self.files.canonicalize(named).ok())
    }

    /// Where `path` really lies, if that is in `project` or in an allowed folder.
    pub(super) fn confine(
        &self,
        path: &Path,
        project: Option<&Path>,
    ) -> Result<PathBuf, ResolveError> {
        let allowed = self.allowed.iter().map(PathBuf::as_path);
        self.confine_to(path, project.into_iter().chain(allowed))
    }

    /// A file outside gets the same answer whether or not it exists.
    fn confine_to<'a>(
        &self,
        path: &Path,
        folders: impl Iterator<Item = &'a Path>,
    ) -> Result<PathBuf, ResolveError> {
        // Even to look for a file on another share would use the network.
        let folders = Vec::from_iter(folders);
        if share(path).is_some() && folders.iter().all(|it| share(it) != share(path)) {
            return Err(ResolveError::Outside);
        }
        let real = self.files.canonicalize(path);
        let position = match &real {
            Ok(real) => real.clone(),
            Err(_) => (self.files).real_path(&tidy(&self.files.working_folder().join(path))),
        };
        let names = folders
            .iter()
            .filter_map(|folder| position.strip_prefix(folder).ok());
        match names.map(is_hidden).min() {
            None => Err(ResolveError::Outside),
            Some(true) => Err(ResolveError::Hidden),
            Some(false) => self.verify_case(path).and(Ok(real?)),
        }
    }

    /// A reference that works on Windows alone would pass there, and fail for whoever gets the files.
    fn verify_case(&self, path: &Path) -> Result<(), ResolveError> {
        let spelt = self.files.spelling(path);
        match spelt == path {
            true => Ok(()),
            false => Err(ResolveError::Unreadable(format!(
                "it is spelt {}, and other systems mind letter case",
                path_text(spelt)
            ))),
        }
    }

    /// The file at `real`, which reports call `path`.
    pub(super) fn open(&self, path: &Path, real: &Path) -> io::Result<Input> {
        let content = content::open(&self.files, real, self.limits.unpacked_size)?;
        let path = path.to_owned();
        self.unpacked(Input { path, content })
    }

    pub(super) fn open_dependency(&self, path: &Path, real: &Path) -> Result<Input, ResolveError> {
        if self.files.metadata(real)?.file_type != FileType::File {
            return Err(ResolveError::NotAFile);
        }
        self.files.note_dependency(real);
        Ok(self.open(path, real)?)
    }

    /// Every document that is read passes here. Gives the input itself, or what it holds if it is
    /// named `….gz`.
    pub fn unpacked(&self, input: Input) -> io::Result<Input> {
        if let Some(digests) = &self.digests {
            digests.note(&input)?;
        }
        let input = content::unpacked(input, self.limits.unpacked_size)?;
        match &self.stand_in {
            Some(stand_in) => stand_in(input),
            None => Ok(input),
        }
    }

    /// The path that a reference leads to. Nothing is opened, and nothing is confined.
    pub fn locate(&self, reference: Reference<'_>) -> Option<PathBuf> {
        match self.mapped(reference) {
            Some(Mapped::File(file) | Mapped::Below { file, .. }) => Some(file),
            None => readings(reference.from, reference.target)
                .ok()?
                .into_iter()
                .next(),
        }
    }

    fn mapped(&self, reference: Reference<'_>) -> Option<Mapped> {
        let address = self.copies.web_address(reference);
        let copy = address.as_deref().and_then(|it| self.copies.get(it));
        let copy = copy.map(|entry| self.copies.path(entry));
        let is_from_copy = self.copies.address_of(reference.from).is_some();
        let target = address
            .as_deref()
            .filter(|_| is_from_copy)
            .unwrap_or(reference.target);
        (self.catalogs).map(
            Reference {
                target,
                ..reference
            },
            copy,
            &self.files,
        )
    }

    /// `None` for a local address that no catalog knows.
    pub(super) fn through_catalog(
        &self,
        reference: Reference<'_>,
    ) -> Option<Result<Input, ResolveError>> {
        let Some(mapped) = self.mapped(reference) else {
            return (self.copies.web_address(reference)).map(|_| Err(ResolveError::Remote));
        };
        let (file, real) = match mapped {
            Mapped::File(file) => (file.clone(), Ok(file)),
            Mapped::Below { folder, file } => {
                let folder = self.files.canonicalize(&folder).map_err(ResolveError::from);
                let real = folder.and_then(|it| self.confine_to(&file, [&*it].into_iter()));
                (file, real)
            }
        };
        let opened = real.and_then(|real| self.open_dependency(&file, &real));
        Some(opened.map_err(|why| {
            let file = path_text(&file);
            ResolveError::Unreadable(format!("a catalog maps it to {file}, but {why}"))
        }))
    }
}

impl Resolver for Access {
    /// A copy of a file on the web has the address of the original.
    fn address_of(&self, path: &Path) -> String {
        match self.copies.address_of(path) {
            Some(address) => address.to_owned(),
            None => file_address(&tidy(&self.files.working_folder().join(path))),
        }
    }

    fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
        self.through_catalog(reference)
            .unwrap_or_else(|| first_found(reference, |path| self.open_dependency(path, path)))
    }
}

/// The first reading of the reference that is not missing.
pub(super) fn first_found<T>(
    reference: Reference<'_>,
    open: impl Fn(&Path) -> Result<T, ResolveError>,
) -> Result<T, ResolveError> {
    let readings = readings(reference.from, reference.target)?;
    let found = readings
        .iter()
        .map(|path| open(path))
        .find(|result| !matches!(result, Err(ResolveError::Missing)));
    found.unwrap_or(Err(ResolveError::Missing))
}
