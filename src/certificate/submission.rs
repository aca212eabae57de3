//! What a partner has sent: a folder, an archive or one file.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::Certificate;
use crate::diagnostic::Error;
use crate::source::{Content, path_text, with_line_ends};
use crate::text::hexadecimal;
use crate::workspace::configuration::{ConfigurationSearch, candidate_in};
use crate::workspace::files::{Files, is_archive};
use crate::workspace::{Anchor, Waiver, Waivers};

/// The files that a certificate is about.
pub struct Submission {
    pub path: PathBuf,
    /// Names files from the top of the submission; for one file, from its folder.
    top: Anchor,
    real: PathBuf,
    /// The real path of the folder that came with it: itself, or the one that a lone file lies in.
    folder: Option<PathBuf>,
}

impl Submission {
    pub fn new(path: &Path, files: &Files) -> Result<Self, Error> {
        let real = files
            .canonicalize(path)
            .map_err(|error| Error::new(format!("{} cannot be read: {error}", path_text(path))))?;
        let is_container = files.is_folder(&real) || is_archive(path);
        let inside = |path: &Path| {
            if is_container {
                path.join("_")
            } else {
                path.to_owned()
            }
        };
        let folder = match is_container {
            true => Some(real.clone()),
            false => {
                (Path::new(".").join(path).parent()).and_then(|it| files.canonicalize(it).ok())
            }
        };
        Ok(Self {
            folder,
            path: path.to_owned(),
            top: Anchor::beside(&inside(path), files),
            real,
        })
    }

    pub fn files(&self) -> &Files {
        self.top.files()
    }

    /// Its last name alone, so that a certificate shows no more of the machine.
    pub(super) fn name(&self) -> String {
        self.real
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    pub(super) fn name_of(&self, file: impl AsRef<Path>) -> String {
        self.top.name(file)
    }

    /// Whether the file of this name would have the digest, if its lines ended otherwise.
    pub(super) fn has_with_other_line_ends(&self, name: &str, sha256: &str) -> bool {
        let input = self.files().open_named(&self.top.path(name));
        let Ok(Content::Held(bytes)) = input.map(|it| it.content) else {
            return false;
        };
        let digest = |end: &&str| Sha256::digest(with_line_ends(&bytes, end.as_bytes()));
        (["\n", "\r\n"].iter().map(digest)).any(|it| hexadecimal(&it) == sha256)
    }

    /// Whether the partner could have written the file. Those beside a lone file may be theirs.
    pub fn may_have_brought(&self, file: &Path) -> bool {
        let is_beside = |(real, folder): (PathBuf, &PathBuf)| real.starts_with(folder);
        self.holds(file)
            || (self
                .files()
                .canonicalize(file)
                .ok()
                .zip(self.folder.as_ref()))
            .is_some_and(is_beside)
    }

    /// Whether the file is the submission, or lies in it.
    pub fn holds(&self, file: &Path) -> bool {
        self.files()
            .canonicalize(file)
            .is_ok_and(|real| real.starts_with(&self.real))
    }

    /// The name of the configuration that came with it, be it spelt rightly or not.
    pub fn own_configuration(&self) -> Option<String> {
        let file = candidate_in(&self.real, self.files())?;
        Some(file.file_name()?.to_string_lossy().into_owned())
    }

    /// The configuration that `check` would take here, if it lies in the folder of a lone file.
    pub fn doubtful_configuration(&self) -> Option<String> {
        let working = self.files().working_folder();
        (working.ancestors())
            .filter(|folder| self.may_have_brought(folder) && !self.holds(folder))
            .find_map(|folder| candidate_in(folder, self.files()))
            .map(|file| Anchor::working(self.files()).name(file))
    }

    /// The nearest configuration, from the working folder upwards, that is not the partner's.
    pub fn configuration_outside(&self) -> Result<ConfigurationSearch, Error> {
        ConfigurationSearch::upwards(self.files(), |folder| !self.may_have_brought(folder))
    }

    /// The waivers that a certificate records, for just the files that it records them for.
    pub fn waivers_of(&self, certificate: &Certificate) -> Waivers {
        let list = certificate.waivers.iter().map(|used| Waiver {
            rule: used.rule.clone(),
            paths: used
                .files
                .iter()
                .map(|file| format!("/{}", globset::escape(file)))
                .collect(),
            reason: used.reason.clone(),
            expires: used.expires.clone(),
            // Both are ISO dates, which sort as text.
            expired: used
                .expires
                .as_deref()
                .is_some_and(|last_day| Some(last_day) < certificate.issued.get(..10)),
        });
        Waivers {
            anchor: self.top.clone(),
            list: list.collect(),
        }
    }
}
