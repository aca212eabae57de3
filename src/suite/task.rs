//! Splits cases into tasks that can run side by side, and picks those that were asked for.

use std::path::{Path, PathBuf};

use super::case::{Case, Subject};
use super::load::Suite;
use super::paths::{Matched, matching};
use super::result::{Problem, ProblemKind};
use super::template::Slot;
use crate::source::path_text;

/// Which cases to run.
#[derive(Debug, Clone, Default)]
pub enum Filter {
    #[default]
    All,
    /// Those whose name holds this text, whatever its letter case.
    Holding(String),
    /// The case of this name, or the one for the input of this name.
    Named(String),
}

impl Filter {
    pub(super) fn takes(&self, name: &str) -> bool {
        match self {
            Self::All => true,
            Self::Holding(text) => name.to_lowercase().contains(&text.to_lowercase()),
            Self::Named(wanted) => name == wanted,
        }
    }

    /// `name` is the case's own, with that of a file after it.
    pub(super) fn takes_result(&self, case: &Case, name: &str) -> bool {
        let file = name
            .strip_prefix(&case.name)
            .and_then(|it| it.strip_prefix(": "));
        let is_file = |wanted: &str| {
            file.map(Path::new)
                .is_some_and(|it| it.ends_with(wanted) || it.with_extension("").ends_with(wanted))
        };
        self.takes(&case.name)
            || self.takes(name)
            || matches!(self, Self::Named(wanted) if !wanted.is_empty() && is_file(wanted))
    }
}

/// A case, or the part of it that is about one input.
pub(super) struct Task<'s> {
    pub suite: &'s Suite,
    pub case: &'s Case,
    /// The inputs that it serves; for output that exists and has no input, that output.
    pub files: Result<Vec<Matched>, Problem>,
}

impl<'s> Task<'s> {
    pub fn of(suite: &'s Suite, case: &'s Case) -> Vec<Self> {
        let task = |files| Self { suite, case, files };
        let patterns = match &case.subject {
            Subject::Outputs(pattern) => std::slice::from_ref(pattern),
            _ => &case.inputs,
        };
        match (matching_all(suite, patterns), &case.subject) {
            (Ok(files), Subject::Run(exporter)) if !exporter.is_batch() && !files.is_empty() => {
                files.into_iter().map(|file| task(Ok(vec![file]))).collect()
            }
            (files, _) => vec![task(files)],
        }
    }

    pub fn name_for(&self, file: Option<&Path>) -> String {
        match file {
            Some(file) => format!("{}: {}", self.case.name, path_text(file)),
            None => self.case.name.clone(),
        }
    }

    /// Whether its results are named after files that only its program knows.
    pub fn finds_its_outputs(&self) -> bool {
        matches!(&self.case.subject, Subject::Run(it) if it.uses(&[Slot::OutputDir]) && it.output.is_none())
    }

    /// Whether an output that has gone can be told only by its golden.
    pub fn has_open_outputs(&self) -> bool {
        self.finds_its_outputs() || matches!(self.case.subject, Subject::Outputs(_))
    }

    pub fn is_taken(&self, filter: &Filter) -> bool {
        let files = self.files.iter().flatten().map(|file| Some(&*file.path));
        let mut names = files.chain([None]).map(|file| self.name_for(file));
        let may_name_an_output = matches!(filter, Filter::Holding(text) | Filter::Named(text)
            if self.finds_its_outputs() && text.starts_with(&format!("{}: ", self.case.name)));
        may_name_an_output || names.any(|name| filter.takes_result(self.case, &name))
    }

    /// The files on disk that it reads.
    pub fn sources(&self) -> Vec<PathBuf> {
        let files = self.files.as_deref().unwrap_or_default();
        let mut paths: Vec<_> = files.iter().map(|file| file.path.clone()).collect();
        match &self.case.subject {
            Subject::Headers(headers) => paths.extend(headers.iter().map(PathBuf::from)),
            Subject::OutputOfEach(output) => {
                paths.extend(files.iter().map(|file| output.path_for(Some(file))));
            }
            Subject::Outputs(_) | Subject::Run(_) => {}
        }
        paths
            .iter()
            .map(|it| self.suite.folder().join(it))
            .collect()
    }
}

fn matching_all(suite: &Suite, patterns: &[String]) -> Result<Vec<Matched>, Problem> {
    let (mut files, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
    for pattern in patterns {
        let found = matching(suite.folder(), pattern, &suite.files).map_err(|why| {
            ProblemKind::Unusable.problem(format!("`{pattern}` cannot be used: {why}"))
        })?;
        if found.is_empty() {
            let problem =
                ProblemKind::NothingTested.problem(format!("`{pattern}` matches no file"));
            return Err(problem.help("Paths start from the suite's folder."));
        }
        files.extend(found.into_iter().filter(|it| seen.insert(it.path.clone())));
    }
    Ok(files)
}
