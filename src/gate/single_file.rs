//! The gate for one file at a time, as an editor needs it.

use std::path::Path;

use super::conclusion::Conclusion;
use super::run_file::RunFile;
use super::{Coverage, FileCoverage, Gate, Report};
use crate::diagnostic::Finding;
use crate::workspace::{CheckedFile, CrossFileFacts, FileReport, Status};

impl Gate {
    /// The report that a run of the whole project gives of one file, with the edits of its repairs.
    ///
    /// `rivals` has the claims of each other file that shares a value with it: see
    /// [`CrossFileFacts::claims`]. `max_listed` is the limit `findings`.
    pub fn report_of(
        &self,
        checked: &CheckedFile,
        rivals: Vec<Vec<(String, Finding)>>,
        max_listed: u64,
    ) -> FileReport {
        let mut files = vec![RunFile::with_edits(checked)];
        files.extend(rivals.into_iter().map(|claims| {
            let report = FileReport {
                status: Status::Pass,
                ..FileReport::default()
            };
            let facts = CrossFileFacts {
                claims: claims.into(),
                ..CrossFileFacts::default()
            };
            RunFile::of(report, facts)
        }));
        let gate = Self {
            waivers: self.waivers.clone(),
            baseline: (self.baseline.as_ref()).map(|it| it.for_file(&checked.report.path)),
            coverage: Coverage {
                files: FileCoverage::Some("it has one file".to_owned()),
                ..Coverage::default()
            },
        };
        let conclusion = Conclusion {
            gate,
            max_listed,
            ..Conclusion::of(Report::default())
        };
        let reports = conclusion.reach(files, Path::new("")).report.files;
        reports.into_iter().next().unwrap_or_default()
    }
}
