//! Works out the new bytes of a file, from what was typed or from repairs. It changes nothing.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;

use super::Session;
use crate::diagnostic::{Error, Safety};
use crate::fix::{self, FixOptions, Target};
use crate::report::checker::results;
use crate::source::{Input, Source, path_text};
use crate::text::counted;
use crate::web::{chosen, typing};
use crate::workspace::Status;
use crate::workspace::files::{Entry, cannot_read};

/// A browser's text box is too slow for more.
const MAX_EDITED: u64 = 5_000_000;

/// A path, and the file's new bytes.
pub type Edited = (String, Vec<u8>);

/// A file for the editor.
#[derive(Serialize)]
pub struct Opened {
    text: String,
    /// Why it cannot be edited.
    locked: Option<String>,
}

impl Session {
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
