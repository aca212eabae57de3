//! Findings and errors, tied to the texts that an editor shows.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::open_files::{FileText, OpenFiles};
use super::recovery::HealedFiles;
use super::text::Text;
use crate::diagnostic::{Edit, Error, Finding, Piece, RuleInfo, Safety, Severity};
use crate::source::{Encoding, Input, Location, Source, encode_document};
use crate::workspace::files::Files;

/// A range of a file's text.
#[derive(Clone)]
pub struct FileRange {
    pub path: PathBuf,
    pub text: Rc<Text>,
    pub range: Range<usize>,
}

/// A finding in a document, or a mistake in a profile, a schema or the like.
pub struct Problem {
    pub place: FileRange,
    pub severity: Severity,
    /// The id of its rule.
    pub code: Option<String>,
    pub message: String,
    pub help: Option<String>,
    /// Other places that bear on it, each with a label.
    pub related: Vec<(FileRange, String)>,
    pub rule: Option<RuleInfo>,
    pub fix: Option<QuickFix>,
}

/// Changes to one file, which mend a problem.
pub struct QuickFix {
    pub title: String,
    pub safety: Safety,
    pub path: PathBuf,
    pub text: Rc<Text>,
    /// Ranges of the text with what replaces each: in order, and apart from each other.
    pub edits: Vec<(Range<usize>, String)>,
}

impl Problem {
    pub(super) fn new(place: FileRange, severity: Severity, message: impl Into<String>) -> Self {
        Self {
            place,
            severity,
            code: None,
            message: message.into(),
            help: None,
            related: Vec::new(),
            rule: None,
            fix: None,
        }
    }
}

/// Turns the locations of one project into ranges of texts. It reads each file that is not open once.
pub(super) struct Locator<'a> {
    files: &'a Files,
    open: &'a OpenFiles,
    /// The copies that the locations refer to, in place of their files.
    healed: HealedFiles,
    /// By the names that locations give them.
    texts: BTreeMap<PathBuf, Option<(PathBuf, FileText)>>,
    encodings: BTreeMap<PathBuf, Encoding>,
}

impl<'a> Locator<'a> {
    pub fn new(files: &'a Files, open: &'a OpenFiles, healed: HealedFiles) -> Self {
        Self {
            files,
            open,
            healed,
            texts: BTreeMap::new(),
            encodings: BTreeMap::new(),
        }
    }

    fn file(&mut self, name: &Path) -> Option<(PathBuf, FileText)> {
        let known = self.texts.entry(name.to_owned()).or_insert_with(|| {
            let path = self.files.real_path(name);
            self.open.read(&path).map(|text| (path, text))
        });
        known.clone()
    }

    /// `None` for a file that is not there, such as a built-in profile.
    pub fn place(&mut self, location: &Location) -> Option<FileRange> {
        let (path, FileText { text, .. }) = self.file(Path::new(&*location.file))?;
        let range = match self.healed.get(&path) {
            Some(healed) => healed.range_in_original(healed.text.range_of(location)),
            None => text.range_of(location),
        };
        Some(FileRange { path, text, range })
    }

    /// The first line of a file, for what concerns it as a whole.
    pub fn top(&mut self, path: &Path) -> Option<FileRange> {
        let (path, FileText { text, .. }) = self.file(path)?;
        let end = text.as_str().find(['\r', '\n']);
        let range = 0..end.unwrap_or_default();
        Some(FileRange { path, text, range })
    }

    /// An error that has no place of its own stands at the top of `file`.
    pub fn error(&mut self, error: &Error, severity: Severity, file: &Path) -> Option<Problem> {
        Some(
            match error.location.as_ref().and_then(|it| self.place(it)) {
                Some(place) => Problem {
                    help: error.help.clone(),
                    ..Problem::new(place, severity, &error.message)
                },
                None => Problem::new(self.top(file)?, severity, error.to_string()),
            },
        )
    }

    /// `document` is the file that was checked. The problem has no fix yet.
    pub fn finding(
        &mut self,
        finding: &Finding,
        rule: Option<RuleInfo>,
        document: &Path,
    ) -> Option<Problem> {
        let place = (self.place(&finding.location)).or_else(|| self.top(document))?;
        let related = (finding.related.iter())
            .filter_map(|it| Some((self.place(&it.location)?, it.label.clone())));
        Some(Problem {
            code: Some(finding.rule.to_string()),
            help: (finding.help.as_deref().map(str::to_owned))
                .or_else(|| rule.as_ref()?.help.clone()),
            related: related.collect(),
            rule,
            ..Problem::new(place, finding.severity, &*finding.message)
        })
    }

    pub fn fix(&mut self, finding: &Finding) -> Option<QuickFix> {
        let (repair, edits) = (finding.repair.as_ref()?, finding.edits.as_ref()?);
        let (path, FileText { text, .. }) = self.file(&edits.path).filter(|it| it.1.is_exact)?;
        if !self.encodings.contains_key(&path) {
            let input = Input::from_bytes(&path, encode_document(text.as_str()));
            (self.encodings).insert(path.clone(), Source::open(input, None).ok()?.encoding);
        }
        let encoding = &self.encodings[&path];
        let piece = |piece: &Piece| match piece {
            // A character that the file's encoding lacks comes back as a reference.
            Piece::New(markup) => {
                let bytes = encoding.encode_markup(markup);
                Some(
                    encoding
                        .codec
                        .decode_without_bom_handling(&bytes)
                        .0
                        .into_owned(),
                )
            }
            Piece::Copy(range) => text.as_str().get(range.clone()).map(str::to_owned),
        };
        let edit = |edit: &Edit| {
            let new = edit.with.iter().map(piece).collect::<Option<String>>()?;
            Some((edit.range.clone(), new))
        };
        Some(QuickFix {
            title: repair.title.clone(),
            safety: repair.safety,
            edits: edits.edits.iter().map(edit).collect::<Option<_>>()?,
            path,
            text,
        })
    }
}
