//! Gathers what a checker page needs: the profiles with their files, and the engine.

mod engine;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use engine::engine;

use super::vendor::Scope;
use crate::diagnostic::Error;
use crate::profile::{Profile, builtin};
use crate::source::file_system::Memory;
use crate::source::{FileType, Input, Reference, path_text, tidy};
use crate::text::series;
use crate::workspace::bundle::{self, Bundle, Manifest};
use crate::workspace::files::{Files, cannot_read, web_address};
use crate::workspace::{Extent, NamedSchemas, Options, Settings, Workspace};

/// A bundle, with the profiles that it holds and a sentence for each thing that it leaves out.
pub struct Packed {
    pub bundle: Bundle,
    pub profiles: Vec<Profile>,
    pub warnings: Vec<String>,
}

/// `further` are files and folders that rules read, though they do not name them outright.
pub fn gather(
    mut settings: Settings,
    options: Options,
    further: &[PathBuf],
) -> Result<Packed, Error> {
    let opened = Arc::new(Mutex::new(Vec::new()));
    let noted = opened.clone();
    settings.access.stand_in = Some(Arc::new(move |input: Input| {
        (noted.lock().unwrap_or_else(PoisonError::into_inner)).push(input.path.clone());
        Ok(input)
    }));
    let mut scope = scope(&settings, &options);
    let phase = options.schemas.phase.clone();
    let workspace = Workspace::new(settings.configured(options)?);
    let (settings, access) = (workspace.settings(), workspace.access());

    // The search opens every file that the profiles and schemas lead to.
    (opened.lock().unwrap_or_else(PoisonError::into_inner)).clear();
    let needs = scope.search(&workspace, &|| ());
    let mut paths = std::mem::take(&mut *opened.lock().unwrap_or_else(PoisonError::into_inner));
    let copies = &access.copies;
    paths.extend(copies.existing_lock_path());
    paths.extend(copies.lock().copies.values().map(|it| copies.path(it)));
    paths.extend(access.catalogs.paths.iter().cloned());
    paths
        .extend((access.catalogs.reach().filter(|it| access.files.exists(it))).map(Path::to_owned));
    paths.extend_from_slice(further);
    let layout = Layout::new(&paths, &access.files)?;

    let in_bundle = |(spec, from): &(String, PathBuf)| {
        let reference = Reference {
            from,
            target: spec,
            public_id: None,
        };
        let is_local = !builtin::is_named(spec) && web_address(spec).is_none();
        match access.locate(reference).filter(|_| is_local) {
            Some(path) => layout.name(&path).replace('%', "%25"),
            None => spec.clone(),
        }
    };
    let xml_model = settings.profiles.xml_model.as_ref();
    let raw = settings.configuration.as_ref().map(|it| &it.raw);
    let manifest = Manifest {
        teiproof: env!("CARGO_PKG_VERSION").to_owned(),
        profiles: scope.profiles.iter().map(in_bundle).collect(),
        schemas: NamedSchemas {
            paths: Vec::from_iter(
                (scope.schemas.into_iter()).map(|it| in_bundle(&(it, "./.".into()))),
            ),
            phase,
            xml_model: Some(xml_model.is_some()),
            xml_model_group: xml_model.and_then(|it| it.group.clone()),
        },
        overrides: raw.map(|it| it.overrides.0.clone()).unwrap_or_default(),
        whole_document: settings.extent == Extent::WholeDocument,
        keeps_includes: access.keeps_includes,
        fail_on: settings.fail_on,
        limits: access.limits,
        catalogs: Vec::from_iter(
            access
                .catalogs
                .paths
                .iter()
                .map(|it| layout.name(it).into()),
        ),
        copies: layout.name(&copies.folder).into(),
    };
    let read = |path: &PathBuf| {
        access.files.note_dependency(path);
        let bytes = (access.files.read(path)).map_err(|why| cannot_read("file", path, why))?;
        Ok((layout.name(path), bytes))
    };
    let files = layout
        .files
        .iter()
        .map(read)
        .collect::<Result<_, Error>>()?;
    let (bundle, profiles) = (Bundle { manifest, files }, settings.profiles.usual());
    verify(&bundle, &profiles)?;

    let lacking = needs.all.keys().filter(|it| copies.get(it).is_none());
    let mut warnings = Vec::from_iter(lacking.map(|address| {
        format!("the page cannot read {address}: run `teiproof vendor`, and pack it again")
    }));
    warnings.extend(left_out(settings));
    warnings.extend(xml_model.map(|_| {
        "the page holds no schema that files name by a relative path: its reader must choose a folder that has both. To put one into the page, name it with --schema".to_owned()
    }));
    Ok(Packed {
        bundle,
        profiles,
        warnings,
    })
}

/// The profiles and schemas that hold for every path.
fn scope(settings: &Settings, options: &Options) -> Scope {
    let named = options.profiles.iter().map(|it| (it.clone(), "./.".into()));
    let mut profiles = Vec::from_iter(named);
    let schemas = options.schemas.paths.clone();
    if let Some(configuration) = &settings.configuration
        && profiles.is_empty()
        && schemas.is_empty()
    {
        let configured = configuration.raw.profile.iter();
        profiles.extend(configured.map(|it| (it.clone(), configuration.path.clone())));
    }
    Scope {
        documents: Vec::new(),
        profiles,
        schemas,
        with_tei: false,
    }
}

/// What the configuration says of particular paths, which a partner's files do not have.
fn left_out(settings: &Settings) -> Option<String> {
    let configuration = settings.configuration.as_ref()?;
    let raw = &configuration.raw;
    let keys = [
        ("`by-path`", !raw.by_path.is_empty()),
        ("`waivers`", !raw.waivers.is_empty()),
        ("`baseline`", raw.baseline.is_some()),
        ("`exclude`", !raw.exclude.is_empty()),
    ];
    let keys = Vec::from_iter(keys.iter().filter(|it| it.1).map(|it| it.0));
    (!keys.is_empty()).then(|| {
        let (keys, path) = (series(keys, "and"), path_text(&configuration.path));
        format!(
            "the page leaves out {keys} of {path}: it does not know a file's place in your project"
        )
    })
}

/// Loads the bundle as the page will, so that no page checks against less than the command does.
fn verify(bundle: &Bundle, profiles: &[Profile]) -> Result<(), Error> {
    let memory = Memory::new("/");
    bundle.install(&memory);
    let failure = match bundle.manifest.settings(&Files::new(Arc::new(memory))) {
        Ok(packed) => {
            let packed = packed.profiles.usual();
            if (packed.iter().map(Profile::digest)).eq(profiles.iter().map(Profile::digest)) {
                return Ok(());
            }
            "they come out differently".to_owned()
        }
        Err(error) => error.message.clone(),
    };
    Err(Error::new(format!("the profiles cannot be moved into a page: {failure}")).help(
        "Let profiles, schemas and catalogs name each other by relative paths, and name any catalog with --catalog.",
    ))
}

/// The files of a bundle. They keep their places below the folder that holds them all, so that
/// their references hold and the page shows no more of the machine.
struct Layout {
    working_folder: PathBuf,
    top: PathBuf,
    files: BTreeSet<PathBuf>,
}

impl Layout {
    /// A folder stands for all in it that is not hidden.
    fn new(paths: &[PathBuf], system: &Files) -> Result<Self, Error> {
        let working_folder = system.working_folder();
        let mut pending = Vec::from_iter(paths.iter().map(|it| tidy(&working_folder.join(it))));
        let mut files = BTreeSet::new();
        while let Some(path) = pending.pop() {
            if !system.is_folder(&path) {
                files.insert(path);
                continue;
            }
            for (name, kind) in
                (system.list(&path)).map_err(|why| cannot_read("folder", &path, why))?
            {
                let below = path.join(&name);
                let is_plain = kind == FileType::Folder || system.is_file(&below);
                pending.extend(
                    (is_plain && !name.as_encoded_bytes().starts_with(b".")).then_some(below),
                );
            }
        }
        let mut folders = files
            .first()
            .into_iter()
            .flat_map(|it| it.ancestors().skip(1));
        let top = folders.find(|folder| files.iter().all(|it| it.starts_with(folder)));
        let top = top.map(Path::to_owned).unwrap_or_default();
        Ok(Self {
            working_folder,
            top,
            files,
        })
    }

    /// The path that a file has in the page.
    fn name(&self, path: &Path) -> String {
        let path = tidy(&self.working_folder.join(path));
        let below = path
            .strip_prefix(&self.top)
            .ok()
            .filter(|it| it.is_relative());
        let name = below.or(path.file_name().map(Path::new)).unwrap_or(&path);
        format!("{}/{}", bundle::FOLDER, path_text(name))
    }
}
