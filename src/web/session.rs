//! The chosen files under a bundle's profiles: checked, edited and repaired.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::host::Host;
use super::request::{Load, PageFile};
use super::{chosen, typing};
use crate::diagnostic::{Error, RuleId, Safety};
use crate::fix::{self, FixOptions, Target};
use crate::gate::{Job, Report};
use crate::report::checker::results::{self, Results, Shown};
use crate::report::checker::wording;
use crate::source::file_system::{Memory, Overlay};
use crate::source::{Input, Source, path_text};
use crate::text::counted;
use crate::workspace::bundle::{Bundle, zipped};
use crate::workspace::files::{Entry, Files, Ignoring, cannot_read, is_archive};
use crate::workspace::{Status, Workspace};

/// A browser's text box is too slow for more.
const MAX_EDITED: u64 = 5_000_000;
const UNFOLDED_AT_FIRST: usize = 3;
const TOO_HARD: &str = "it is too large or too deeply nested for this browser";

/// A path, and the file's new bytes.
pub(super) type Edited = (String, Vec<u8>);

/// A file for the editor.
#[derive(Serialize)]
pub(super) struct Opened {
    text: String,
    /// Why it cannot be edited.
    locked: Option<String>,
}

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

    pub fn open(&self, path: &str) -> Result<Opened, Error> {
        let size = self
            .workspace
            .files()
            .metadata(path.as_ref())
            .map_or(0, |it| it.size);
        if size > MAX_EDITED {
            let megabytes = MAX_EDITED / 1_000_000;
            let locked = format!(
                "This file is larger than {megabytes} MB, which is too much to show here. You can still accept its repairs."
            );
            return Ok(Opened {
                text: String::new(),
                locked: Some(locked),
            });
        }
        let source = self.source(path.as_ref())?;
        let locked = self.verify_editable(&source).err();
        Ok(Opened {
            text: typing::as_shown(&text_of(&source).0),
            locked: locked.map(|why| format!("You cannot edit this file here: {}.", why.message)),
        })
    }

    /// Also gives the text as the editor is now to show it.
    pub fn edit(&self, path: String, typed: &str) -> Result<(Edited, String), Error> {
        let source = self.source(path.as_ref())?;
        self.verify_editable(&source)?;
        let refusal = |why: std::io::Error| {
            Error::new(format!(
                "what you typed cannot be written to this file: {why}"
            ))
        };
        let bytes =
            fix::edited(&source, &typing::edits(&text_of(&source).0, typed)).map_err(refusal)?;
        let edited =
            Source::open(Input::from_bytes(&path, bytes.clone()), None).map_err(refusal)?;
        Ok(((path, bytes), typing::as_shown(&text_of(&edited).0)))
    }

    /// `key` is the [`results::key`] of its finding.
    pub fn repair(&mut self, key: &str) -> Result<Edited, Error> {
        let mut findings = self.report()?.files.iter().flat_map(|it| &it.findings);
        let fix = findings.find_map(|it| it.edits.clone().filter(|_| results::key(it) == key));
        let fix = fix.ok_or_else(|| {
            Error::new("the file has changed since that repair was offered: look at it again")
        })?;
        let source = self.source(&fix.path)?;
        let refusal =
            |why: &dyn std::fmt::Display| Error::new(format!("the repair cannot be made: {why}"));
        self.verify_editable(&source)
            .map_err(|it| refusal(&it.message))?;
        let bytes = fix::edited(&source, &fix.edits).map_err(|it| refusal(&it))?;
        Ok((path_text(&fix.path), bytes))
    }

    /// As `teiproof fix` makes them. Also gives a few sentences on what was done.
    pub fn repair_all(&mut self) -> Result<(Vec<Edited>, String), Error> {
        let files = self.report()?.files.iter();
        let unreadable = BTreeSet::from_iter(
            files
                .filter(|it| it.status == Status::Error)
                .map(|it| it.path.clone()),
        );
        let files = self.workspace.files();
        let mut entries = self.workspace.discover(&self.paths).entries;
        entries.retain(|it| {
            it.why_uneditable(files).is_none() && !unreadable.contains(&path_text(&it.path))
        });
        let options = FixOptions {
            safety: Safety::Safe,
            map: None,
            target: Target::Originals,
        };
        let done = AtomicUsize::new(1);
        let progress =
            || (self.host).progress(done.fetch_add(1, Ordering::Relaxed), entries.len(), "");
        let plan = fix::plan(&self.workspace, &entries, options, &progress);

        let (mut edited, mut made) = (Vec::new(), 0);
        for revision in plan.revisions.iter().filter(|it| !it.changes().is_empty()) {
            let bytes = revision.bytes(&self.source(&revision.path)?.input);
            let bytes = bytes.map_err(|why| fix::cannot_repair(&revision.path, &why))?;
            edited.push((path_text(&revision.path), bytes));
            made += revision.repairs.len();
        }
        let mut message = format!(
            "Made {} in {}.",
            counted(made, "repair"),
            counted(edited.len(), "file")
        );
        let dropped = plan.dropped.iter().map(|it| {
            format!(
                "In {}, one was not made, because {}.",
                path_text(&it.path),
                it.reason
            )
        });
        if let Some(first) = plan
            .errors
            .iter()
            .map(|it| format!("{}.", it.message))
            .chain(dropped)
            .next()
        {
            message += &format!(" {first}");
        }
        Ok((edited, message))
    }

    /// The files of `letters.zip` come back in a folder `letters`, unless that name is taken.
    pub fn zip(&self, paths: &[String]) -> Result<Vec<u8>, Error> {
        let files = self.workspace.files();
        let read = |path: &String| {
            let mut name = PathBuf::new();
            for part in Path::new(path) {
                name.push(part);
                if is_archive(&name) && !files.exists(&name.with_extension("")) {
                    name.set_extension("");
                }
            }
            let bytes = files
                .read(path.as_ref())
                .map_err(|why| cannot_read("file", path.as_ref(), why))?;
            Ok((path_text(name), bytes))
        };
        let all: Vec<_> = paths.iter().map(read).collect::<Result<_, Error>>()?;
        zipped(all.iter().map(|(name, bytes)| (&**name, &**bytes)))
            .map_err(|why| Error::new(format!("the zip cannot be made: {why}")))
    }

    fn source(&self, path: &Path) -> Result<Source, Error> {
        let input = self.workspace.files().open_named(path);
        (input.and_then(|it| Source::open(it, None))).map_err(|why| cannot_read("file", path, why))
    }

    fn verify_editable(&self, source: &Source) -> Result<(), Error> {
        let path = &source.input.path;
        let why = if !self
            .workspace
            .files()
            .real_path(path)
            .starts_with(chosen::FOLDER)
        {
            "it is part of this page".to_owned()
        } else if let Some((_, why)) = Entry::named(path).why_uneditable(self.workspace.files()) {
            why.to_string()
        } else if text_of(source).1 || !source.encoding.can_be_spliced() {
            "some of its bytes cannot be shown as letters, and would be lost. Mend it in your own editor".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(why))
    }
}

/// All of it, and whether it has bytes that its encoding lacks.
fn text_of(source: &Source) -> (String, bool) {
    let bytes = source.input.bytes().unwrap_or_default();
    let after_mark = bytes.get(source.encoding.mark..).unwrap_or_default();
    let (text, is_lossy) = source
        .encoding
        .codec
        .decode_without_bom_handling(after_mark);
    (text.into_owned(), is_lossy)
}
