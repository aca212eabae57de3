//! Paths as CI services want them: from the top of the repository, wherever the command ran.

use std::env;
use std::path::{Path, PathBuf};

use crate::gate::Report;
use crate::source::{path_text, tidy};
use crate::workspace::files::Files;

/// The repository that a run took place in.
#[derive(Debug, Clone, Default)]
pub struct Checkout {
    top: PathBuf,
    /// The folder from which a report's paths start.
    working: PathBuf,
    files: Files,
}

impl Checkout {
    /// The repository of the working folder, or else the one that holds all the report's files.
    pub fn find(report: &Report, files: &Files) -> Self {
        let working = files.working_folder();
        let named_by = |variable| {
            let folder = files
                .canonicalize(Path::new(&env::var_os(variable)?))
                .ok()?;
            working.starts_with(&folder).then_some(folder)
        };
        let git_above = |path: &Path| {
            let top = path.ancestors().find(|it| files.exists(&it.join(".git")));
            top.map(Path::to_owned)
        };
        let of_files = || {
            let mut paths = report.files.iter().map(|it| tidy(&working.join(&it.path)));
            git_above(&paths.next()?).filter(|top| paths.all(|path| path.starts_with(top)))
        };
        // GitHub's workspace may hold the repository in a folder, or hold it without `.git`.
        let top = named_by("CI_PROJECT_DIR")
            .or_else(|| git_above(&working))
            .or_else(of_files)
            .or_else(|| named_by("GITHUB_WORKSPACE"));
        Self {
            top: top.unwrap_or_else(|| working.clone()),
            working,
            files: files.clone(),
        }
    }

    pub(super) fn absolute(&self, file: &str) -> PathBuf {
        tidy(&self.working.join(file))
    }

    /// Absolute for a file outside the repository.
    pub(super) fn path(&self, file: &str) -> String {
        let whole = self.absolute(file);
        if let Ok(inside) = whole.strip_prefix(&self.top) {
            return spelt(inside);
        }
        // The working folder is known by its real path; a link may have led to the file.
        let real = self
            .files
            .canonicalize(&whole)
            .unwrap_or_else(|_| whole.clone());
        spelt(real.strip_prefix(&self.top).unwrap_or(&whole))
    }
}

fn spelt(path: &Path) -> String {
    if path.as_os_str().is_empty() {
        return ".".to_owned();
    }
    path_text(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_start_at_the_top_of_the_repository() {
        let checkout = Checkout {
            top: "/no/such/repo".into(),
            working: "/no/such/repo/tei".into(),
            files: Files::default(),
        };
        for (file, path) in [
            ("./a.xml", "tei/a.xml"),
            ("../parts/b.xml", "parts/b.xml"),
            ("/no/such/repo/c.xml", "c.xml"),
            ("../../d.xml", "/no/such/d.xml"),
            ("..", "."),
        ] {
            assert_eq!(checkout.path(file), path);
        }
    }
}
