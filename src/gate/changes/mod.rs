//! What has changed since a commit. A file is unchanged only where git vouches for it.

mod earlier;
mod git;
mod skim;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use git::Repository;
use rustc_hash::FxHashSet;
pub use skim::Skimmer;

use crate::diagnostic::Error;
use crate::source::tidy;
use crate::workspace::files::{Files, GitError};
use crate::workspace::{CheckedFile, Dependency};

/// What a change has to do with a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChangeImpact {
    None,
    /// The file or one of its parts is changed, or a file that it names is deleted.
    Content,
    /// It points into a changed file. Others may too: a side file is opened only once.
    Dependency,
    /// A file that has changed used to include it.
    FormerParent,
}

/// How the work tree differs from a commit.
pub struct Changes {
    files: Files,
    working: PathBuf,
    /// The real path of the outermost work tree.
    top: PathBuf,
    /// Each repository and the commit that it is compared with; submodules before their parents.
    bases: Vec<(Repository, String)>,
    changed: FxHashSet<PathBuf>,
    added: FxHashSet<PathBuf>,
    watched: FxHashSet<PathBuf>,
    /// Those of them that are symbolic links.
    links: FxHashSet<PathBuf>,
    /// The last parts of the paths that were deleted.
    deleted: FxHashSet<OsString>,
}

impl Changes {
    /// Asks the repository of the working folder; or that of `input`, if it lies elsewhere.
    pub fn since(revision: &str, input: &Path, files: &Files) -> Result<Self, Error> {
        let working = files.working_folder();
        let input = real(input, files);
        let repository = match Repository::around(&working) {
            Ok(repository) if input.starts_with(&repository.top) => repository,
            _ => Repository::around(
                input
                    .ancestors()
                    .find(|it| files.is_folder(it))
                    .unwrap_or(&working),
            )?,
        };
        let commit = repository.fork_point(revision)?;
        let mut changes = Self {
            files: files.clone(),
            working,
            top: repository.top.clone(),
            bases: Vec::new(),
            changed: FxHashSet::default(),
            added: FxHashSet::default(),
            watched: FxHashSet::default(),
            links: FxHashSet::default(),
            deleted: FxHashSet::default(),
        };
        changes.add(repository, commit).map_err(|error| {
            Error::new("git cannot tell what has changed").help(error.to_string())
        })?;
        let is_gone = |path: &&PathBuf| !files.exists(path);
        let mut deleted = Vec::from_iter(changes.changed.iter().filter(is_gone));
        if !deleted.is_empty() {
            // A link is gone with the file that it led to.
            deleted.extend(changes.links.iter().filter(is_gone));
        }
        changes.deleted = (deleted.into_iter())
            .filter_map(|it| Some(it.file_name()?.into()))
            .collect();
        Ok(changes)
    }

    /// A submodule that cannot be compared has no watched file, so all its files count as changed.
    fn add(&mut self, repository: Repository, commit: String) -> Result<(), GitError> {
        let differences = repository.differences(&commit)?;
        self.changed.extend(differences.changed);
        self.added.extend(differences.added);
        self.watched.extend(differences.watched);
        self.links.extend(differences.links);
        for path in differences.submodules {
            if let Some((submodule, recorded)) = repository.submodule(&path, &commit) {
                self.add(submodule, recorded)?;
                self.changed.remove(&path);
            }
        }
        self.bases.push((repository, commit));
        Ok(())
    }

    /// A file as it was before the change.
    fn earlier_content(&self, path: &Path) -> Option<Vec<u8>> {
        let (repository, commit) = (self.bases.iter()).find(|(it, _)| path.starts_with(&it.top))?;
        repository.content(commit, path)
    }

    pub fn impact_on(&self, path: &Path, checked: &CheckedFile) -> ChangeImpact {
        let is_changed = |dependency: &Dependency| match dependency {
            Dependency::Read(path) => self.touch_support(path),
            Dependency::Unread(names) => names.iter().any(|name| self.deleted.contains(name)),
            Dependency::Listed(folder, names) => {
                let folder = real(folder, &self.files);
                let is_new = |name| !self.watched.contains(&folder.join(name));
                self.changed.iter().any(|path| path.starts_with(&folder))
                    || folder.starts_with(&self.top) && names.iter().any(is_new)
            }
        };
        if checked.dependencies.side_files.iter().any(is_changed) {
            ChangeImpact::Dependency
        } else if checked.dependencies.own().any(is_changed) || self.touch(path) {
            ChangeImpact::Content
        } else {
            ChangeImpact::None
        }
    }

    /// For a file to be checked.
    fn touch(&self, path: &Path) -> bool {
        self.verdict(path).unwrap_or(true)
    }

    /// For a file that others draw on. One outside the repository, such as a DTD of the system's,
    /// has no history.
    pub fn touch_support(&self, path: &Path) -> bool {
        self.verdict(path).unwrap_or(false)
    }

    /// A `.gitignore` that has changed, and so may have brought unchanged files into the run.
    pub fn ignore_file(&self) -> Option<&Path> {
        self.changed
            .iter()
            .map(PathBuf::as_path)
            .filter(|path| path.ends_with(".gitignore"))
            .min()
    }

    /// Whether git lists the path, which need not exist.
    pub fn list(&self, path: &Path) -> bool {
        self.changed.contains(&tidy(&self.working.join(path)))
    }

    /// `None` outside the repository.
    fn verdict(&self, path: &Path) -> Option<bool> {
        let written = self.working.join(path);
        // A link on the way may have been turned elsewhere.
        if tidy(&written)
            .ancestors()
            .any(|it| self.changed.contains(it))
        {
            return Some(true);
        }
        // Git follows no link, so this path is the real one.
        if self.watched.contains(&written) && !self.links.contains(&written) {
            return Some(false);
        }
        let real = real(&written, &self.files);
        (real.starts_with(&self.top))
            .then(|| self.changed.contains(&real) || !self.watched.contains(&real))
    }
}

/// For a member of an archive, the archive's. For a missing file, that of a folder above it.
fn real(path: &Path, files: &Files) -> PathBuf {
    let path = files.working_folder().join(path);
    (path.ancestors().find_map(|it| files.canonicalize(it).ok())).unwrap_or(path)
}
