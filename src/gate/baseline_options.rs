//! Which baseline holds for a run, and what becomes of its file.

use std::path::{Path, PathBuf};

use super::{Baseline, Recording, Update};
use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::files::{OutputKind, Outputs};

/// What the user asks about baselines.
pub struct BaselineOptions {
    /// The baseline in force.
    pub read: Option<PathBuf>,
    /// Where to record this run's findings.
    pub write: Option<PathBuf>,
    pub recording: Recording,
    /// Whether mended findings are to be taken out.
    pub prune: bool,
}

impl BaselineOptions {
    /// Reads the baseline, and reserves its file if that is to be written.
    pub fn open(
        self,
        outputs: &mut Outputs<'_>,
    ) -> Result<Option<(Baseline, Option<Update>)>, Error> {
        let files = outputs.files();
        let has_content = |path: &Path| files.metadata(path).is_ok_and(|it| it.size > 0);
        if let Some(path) = &self.write {
            let output = outputs.reserve(path, OutputKind::Baseline)?;
            let baseline = match self.read.filter(|it| has_content(it)) {
                _ if has_content(path) => Baseline::read(path, files)?,
                Some(other) => Baseline::read(&other, files)?.moved_to(path),
                None => Baseline::empty(path, files),
            };
            return Ok(Some((
                baseline,
                Some(Update::Write(output, self.recording)),
            )));
        }
        match self.read {
            Some(path) if !files.exists(&path) => {
                let path = path_text(&path);
                Err(Error::new(format!("there is no baseline {path}"))
                    .help(format!("write it with --write-baseline {path}")))
            }
            Some(path) => {
                let output = (self.prune).then(|| outputs.reserve(&path, OutputKind::Baseline));
                let update = output.transpose()?.map(Update::Prune);
                Ok(Some((Baseline::read(&path, files)?, update)))
            }
            None if self.prune => {
                Err(Error::new("there is no baseline to prune")
                    .help("name it with --baseline FILE"))
            }
            None => Ok(None),
        }
    }
}
