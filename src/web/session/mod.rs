//! The chosen files under a bundle's profiles: checked, and kept as they change.

mod editing;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chosen;
use super::host::Host;
use super::request::{Load, PageFile};
use crate::diagnostic::{Error, RuleId};
use crate::gate::{Job, Report};
use crate::report::checker::results::{self, Results, Shown};
use crate::report::checker::wording;
use crate::source::file_system::{Memory, Overlay};
use crate::source::path_text;
use crate::workspace::bundle::{Bundle, zipped};
use crate::workspace::files::{Files, Ignoring, cannot_read, is_archive};
use crate::workspace::{Status, Workspace};
pub(super) use editing::Edited;

const UNFOLDED_AT_FIRST: usize = 3;
const TOO_HARD: &str = "it is too large or too deeply nested for this browser";

/// One engine's files, and its last check of them.
pub(super) struct Session {
    host: Arc<dyn Host>,
    overlay: Arc<Overlay>,
    paths: Vec<PathBuf>,
    changed: BTreeSet<String>,
    workspace: Workspace,
    /// Keeps each file's result, for as long as the run has these rules.
    checked: (Workspace, Vec<RuleId>),
    /// `None` once a file has changed.
    report: Option<Report>,
    /// Each file's place in the list: worst first at the first check. It stays, so that no file
    /// moves away while it is mended.
    ranks: FxHashMap<String, usize>,
}

impl Session {
    pub fn new(load: Load, host: Arc<dyn Host>) -> Result<Self, Error> {
        let bundle = host.read(load.bundle).and_then(|it| Bundle::from_zip(&it));
        let mut bundle = bundle.map_err(|why| {
            Error::new(format!("this page is damaged ({why}): ask for a new one"))
        })?;
        bundle.manifest.profiles.extend(load.profile);
        let memory = Memory::new(chosen::FOLDER);
        bundle.install(&memory);
        let paths = chosen::install(&memory, &load.files, bundle.manifest.limits, &host);
        (load.too_hard.iter()).for_each(|it| chosen::refuse(&memory, it.as_ref(), TOO_HARD));
        let overlay = Arc::new(Overlay::over(Arc::new(memory)));
        let mut settings = bundle.manifest.settings(&Files::new(overlay.clone()))?;
        settings.ignoring = Ignoring::Nothing;
        let mut session = Self {
            host,
            overlay,
            paths,
            changed: BTreeSet::new(),
            checked: (Workspace::new(settings.clone()), Vec::new()),
            workspace: Workspace::new(settings),
            report: None,
            ranks: FxHashMap::default(),
        };
        let changes = load.changes.into_iter();
        session.change(
            changes
                .filter(|it| !load.too_hard.contains(&it.path))
                .collect(),
        )?;
        Ok(session)
    }

    pub fn change(&mut self, changes: Vec<PageFile>) -> Result<(), Error> {
        self.report = None;
        for PageFile { path, content } in changes {
            self.checked.0.invalidate(path.as_ref());
            if let Some(blob) = content {
                let bytes = self.host.read(blob);
                self.overlay.set(
                    &path,
                    bytes.map_err(|why| cannot_read("file", path.as_ref(), why))?,
                );
                self.changed.insert(path);
            } else {
                self.overlay.remove(&path);
                self.changed.remove(&path);
            }
        }
        Ok(())
    }

    pub fn report(&mut self) -> Result<&Report, Error> {
        let report = self.report.take().map_or_else(|| self.check(), Ok)?;
        Ok(self.report.insert(report))
    }

    fn check(&mut self) -> Result<Report, Error> {
        let job = Job {
            workspace: &self.workspace,
            paths: &self.paths,
            skips_non_tei: false,
            warnings: Vec::new(),
            baseline: None,
            narrowing: None,
        };
        let inputs = job.discover()?;
        let plan = job.plan(inputs)?;
        let (total, mut done) = (plan.files(), 0);
        let (checker, rules) = &mut self.checked;
        let mut report = plan.run_with(|entry, wanted| {
            let ids = wanted.rules.iter().map(|it| &it.id);
            if done == 0 && !ids.clone().eq(&*rules) {
                *checker = Workspace::new(self.workspace.settings().clone());
                *rules = ids.cloned().collect();
            }
            self.host.progress(done, total, &path_text(&entry.path));
            done += 1;
            checker.check_entry(entry, wanted)
        });
        self.host.progress(total, total, "");
        wording::without_commands(&mut report);

        let mut files = Vec::from_iter(&report.files);
        files.sort_by_key(|it| {
            Reverse((
                it.status == Status::Error,
                it.status == Status::Fail,
                !it.findings.is_empty(),
            ))
        });
        for (rank, file) in files.into_iter().enumerate() {
            self.ranks.entry(file.path.clone()).or_insert(rank);
        }
        Ok(report)
    }

    /// The report, and the indexes of its files in the order of the list.
    fn listed(&mut self) -> Result<(&Report, Vec<usize>), Error> {
        let report = self.report.take().map_or_else(|| self.check(), Ok)?;
        let mut order = Vec::from_iter(0..report.files.len());
        order.sort_by_cached_key(|it| self.ranks.get(&report.files[*it].path));
        Ok((self.report.insert(report), order))
    }

    pub fn worst(&mut self) -> Result<Vec<&str>, Error> {
        let (report, order) = self.listed()?;
        let faulty = order
            .into_iter()
            .map(|it| &report.files[it])
            .filter(|it| !it.findings.is_empty());
        Ok(faulty.take(UNFOLDED_AT_FIRST).map(|it| &*it.path).collect())
    }

    pub fn results(&mut self, shown: &Shown) -> Result<Results, Error> {
        let changed = self.changed.clone();
        let (report, order) = self.listed()?;
        Ok(results::render(report, &order, shown, |it| {
            changed.contains(it)
        }))
    }

    /// The files of `letters.zip` come back in a folder `letters`, unless that name is taken.
    pub fn zip(&self, changed: &[PageFile]) -> Result<Vec<u8>, Error> {
        let files = self.workspace.files();
        let read = |PageFile { path, content }: &PageFile| {
            let mut name = PathBuf::new();
            for part in Path::new(path) {
                name.push(part);
                if is_archive(&name) && !files.exists(&name.with_extension("")) {
                    name.set_extension("");
                }
            }
            let bytes = (content.ok_or(std::io::ErrorKind::NotFound.into()))
                .and_then(|it| self.host.read(it))
                .map_err(|why| cannot_read("file", path.as_ref(), why))?;
            Ok((path_text(name), bytes))
        };
        let all: Vec<_> = changed.iter().map(read).collect::<Result<_, Error>>()?;
        zipped(all.iter().map(|(name, bytes)| (&**name, &**bytes)))
            .map_err(|why| Error::new(format!("the zip cannot be made: {why}")))
    }
}
