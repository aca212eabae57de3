//! What the headers of a corpus hold, and a first profile drawn from that.
//!
//! Each document is turned into an [`Observation`], and these are added to a [`Tally`] in order.
//! A [`Subject`] is then made for each path and each name: its values, with their variants and
//! their format. A [`Survey`] holds them all.

pub mod draft;
mod folding;
mod names;
mod observation;
mod overview;
mod replacements;
mod subject;
mod tally;
mod value_format;
mod variants;

pub use observation::{Observation, Population};
pub use overview::{Overview, Remark};
pub use replacements::Replacement;
pub use subject::{Grouping, Scope, Subject, Value};
pub use tally::{HeaderRecord, MAX_PATHS, Place, Tally};

use crate::diagnostic::Error;
use crate::text::did_you_mean;

/// All that was found in the headers of a run.
pub struct Survey {
    /// The files in which headers or their parts stand.
    pub files: Vec<String>,
    pub headers: Vec<HeaderRecord>,
    /// Paths in the order of a header, then typed identifiers, then names.
    pub subjects: Vec<Subject>,
    /// How many elements and attributes stood at paths past [`MAX_PATHS`].
    pub uncounted_nodes: usize,
}

impl Survey {
    /// `examine` is to apply [`Subject::of`] to each grouping, and may do so on several threads.
    pub fn new(tally: Tally, examine: impl FnOnce(&[Grouping<'_>]) -> Vec<Subject>) -> Self {
        let mut groupings = Grouping::by_path(&tally);
        groupings.extend(Grouping::by_name(&tally));
        Self {
            subjects: examine(&groupings),
            files: tally.files,
            headers: tally.headers,
            uncounted_nodes: tally.uncounted_nodes,
        }
    }

    pub fn subjects_in(&self, scope: Scope) -> impl Iterator<Item = &Subject> + Clone {
        self.subjects.iter().filter(move |it| it.scope == scope)
    }

    pub fn file(&self, place: Place) -> &str {
        &self.files[place.file as usize]
    }

    /// Keeps the subjects whose paths start or end with one of these.
    pub fn narrow(&mut self, wanted: &[String]) -> Result<(), Error> {
        let wanted: Vec<_> = wanted.iter().map(|it| below_header(it)).collect();
        for path in &wanted {
            if !self.subjects.iter().any(|it| it.is_selected_by(path)) {
                let known = self.subjects.iter().map(|it| &it.path);
                return Err(Error::new(format!("no header has `{path}`"))
                    .maybe_help(did_you_mean(path, known)));
            }
        }
        if !wanted.is_empty() {
            (self.subjects).retain(|it| wanted.iter().any(|path| it.is_selected_by(path)));
        }
        Ok(())
    }
}

/// A path as a finding or an XPath has it, without what leads to the header.
fn below_header(path: &str) -> &str {
    let below = path.split_once("teiHeader/").map_or(path, |(_, rest)| rest);
    below.trim_start_matches(['.', '/']).trim_end_matches('/')
}
