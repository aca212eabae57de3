//! Asks git how a work tree differs from a commit.

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::source::FileSystem;
use crate::source::file_system::Disk;
use crate::workspace::files::{Git, GitError, path_of};
use crate::workspace::threads::{default_jobs, map_in_order};

const DEEPEN: &str = "fetch the history first: `git fetch --unshallow`, or `fetch-depth: 0` for \
    GitHub's checkout action, or `GIT_DEPTH: 0` in GitLab";

/// A git work tree.
pub(super) struct Repository {
    /// The real path of the work tree.
    pub top: PathBuf,
    git: Git,
}

/// How the tracked files of one repository stand to a commit.
#[derive(Default)]
pub(super) struct Differences {
    /// Deleted ones included.
    pub changed: Vec<PathBuf>,
    /// Those of them that the commit does not have.
    pub added: Vec<PathBuf>,
    /// The files whose changes git looks for: not those marked `assume-unchanged`, for one.
    pub watched: Vec<PathBuf>,
    /// Those of them that are symbolic links.
    pub links: Vec<PathBuf>,
    pub submodules: Vec<PathBuf>,
}

fn line(bytes: Vec<u8>) -> String {
    String::from_utf8_lossy(&bytes).trim().to_owned()
}

fn path_in_line(bytes: &[u8]) -> PathBuf {
    path_of(bytes.strip_suffix(b"\n").unwrap_or(bytes))
}

fn records(listing: &[u8]) -> impl Iterator<Item = &[u8]> {
    listing.split(|byte| *byte == 0).filter(|it| !it.is_empty())
}

impl Repository {
    pub fn around(folder: &Path) -> Result<Self, Error> {
        let found = Self::found_by(folder, Git::within);
        let found = found.or_else(|error| Self::named_by_environment(folder).ok_or(error));
        found.map_err(|error| match error {
            GitError::NotRun(error) => Error::new(format!(
                "--changed-since needs git, which cannot be run: {error}"
            )),
            GitError::Refused(_) => {
                Error::new("--changed-since needs the files to be in a git repository")
                    .help(error.to_string())
            }
        })
    }

    /// For a work tree that has no `.git` of its own.
    fn named_by_environment(folder: &Path) -> Option<Self> {
        let real = |name| Disk.canonicalize(env::var_os(name)?.as_ref()).ok();
        let (store, tree) = (real("GIT_DIR")?, real("GIT_WORK_TREE")?);
        let git = |folder: &Path| {
            (Git::within(folder).with("GIT_DIR", &store)).with("GIT_WORK_TREE", &tree)
        };
        let found = Self::found_by(folder, git).ok();
        found.filter(|it| folder.starts_with(&it.top))
    }

    fn found_by(folder: &Path, git: impl Fn(&Path) -> Git) -> Result<Self, GitError> {
        let top = path_in_line(&git(folder).run(&["rev-parse", "--show-toplevel"])?);
        let top = Disk.canonicalize(&top).unwrap_or(top);
        let git = git(&top).without_own_filters()?;
        Ok(Self { top, git })
    }

    /// The submodule at `path`, and its commit that `commit` records. `None` if it is new, is
    /// not checked out, or lacks that commit.
    pub fn submodule(&self, path: &Path, commit: &str) -> Option<(Self, String)> {
        let recorded = self.object(commit, path)?;
        let recorded = line(self.git.run(&["rev-parse", "--verify", &recorded]).ok()?);
        let submodule = Self::found_by(path, Git::at_top).ok()?;
        let commit = submodule.commit(&recorded)?;
        (submodule.top == path).then_some((submodule, commit))
    }

    fn commit(&self, revision: &str) -> Option<String> {
        let commit = format!("{revision}^{{commit}}");
        let options = ["rev-parse", "--verify", "--quiet", "--end-of-options"];
        let found = self.git.run(&[&options[..], &[&commit]].concat());
        found.ok().map(line)
    }

    /// The commit at which the history of `HEAD` parts from that of `revision`.
    pub fn fork_point(&self, revision: &str) -> Result<String, Error> {
        if revision.is_empty() || revision.starts_with(['-', '^']) {
            return Err(Error::new(format!(
                "--changed-since takes a branch, a tag or a commit, and `{revision}` is none"
            )));
        }
        let Some(commit) = self.commit(revision) else {
            return Err(self.lacks(
                format!("git knows no commit `{revision}`"),
                "name a branch, a tag or a commit that has been fetched, such as origin/main",
            ));
        };
        let base = self.git.run(&["merge-base", &commit, "HEAD"]);
        base.map(line).map_err(|_| {
            self.lacks(
                format!("git finds no commit that `{revision}` and HEAD share"),
                "name the branch from which this one was made",
            )
        })
    }

    fn lacks(&self, message: String, help: &str) -> Error {
        match self.git.run(&["rev-parse", "--is-shallow-repository"]) {
            Ok(answer) if answer.starts_with(b"true") => {
                Error::new(format!("{message}, and this is a shallow clone")).help(DEEPEN)
            }
            _ => Error::new(message).help(help),
        }
    }

    /// A file as `commit` has it. A partial clone may lack it.
    pub fn content(&self, commit: &str, path: &Path) -> Option<Vec<u8>> {
        let object = self.object(commit, path)?;
        self.git.run(&["cat-file", "blob", &object]).ok()
    }

    /// Git's name for what `commit` has at `path`.
    fn object(&self, commit: &str, path: &Path) -> Option<String> {
        let parts = path.strip_prefix(&self.top).ok()?.iter();
        let name = parts.map(|it| it.to_str()).collect::<Option<Vec<_>>>()?;
        Some(format!("{commit}:{}", name.join("/")))
    }

    pub fn differences(&self, commit: &str) -> Result<Differences, GitError> {
        // `git diff` rewrites the index whatever it is told about locks, so it gets a copy.
        let scratch = tempfile::tempdir()?;
        let index = scratch.path().join("index");
        self.copy_index(&index)?;
        let git = self.git.clone().with("GIT_INDEX_FILE", index);
        let path = |name: &[u8]| self.top.join(path_of(name));
        let options = [
            "diff",
            "-z",
            "--name-status",
            "--no-renames",
            "--no-ext-diff",
        ];
        // Git would look into each submodule under that one's own settings.
        let diff = [&options[..], &["--ignore-submodules=dirty", commit, "--"]].concat();
        let commands = [&diff[..], &["ls-files", "-z", "-v", "--stage"]];
        let mut listings =
            map_in_order(&commands, default_jobs(), || (), |(), it| git.run(it)).into_iter();
        let mut next = || listings.next().unwrap_or(Ok(Vec::new()));

        let mut differences = Differences::default();
        for [status, name] in Vec::from_iter(records(&next()?)).as_chunks().0 {
            differences.changed.push(path(name));
            differences
                .added
                .extend((status == b"A").then(|| path(name)));
        }
        // Each record is `TAG MODE OBJECT STAGE`, a tab, and the name.
        for record in records(&next()?) {
            let name = record.splitn(2, |byte| *byte == b'\t').nth(1);
            if record.starts_with(b"H 160000 ") {
                differences.submodules.extend(name.map(path));
            } else if record.starts_with(b"H ") {
                differences.watched.extend(name.map(path));
                differences
                    .links
                    .extend(name.filter(|_| record.starts_with(b"H 120000 ")).map(path));
            }
        }
        Ok(differences)
    }

    fn copy_index(&self, copy: &Path) -> Result<(), GitError> {
        let index = self.git.run(&["rev-parse", "--git-path", "index"])?;
        let index = self.top.join(path_in_line(&index));
        // By this time git knows which files may have changed just as the index was written.
        let written = match index.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            metadata => metadata?.modified()?,
        };
        fs::copy(index, copy)?;
        Ok(File::options()
            .write(true)
            .open(copy)?
            .set_modified(written)?)
    }
}
