//! Goldens: comparing output with them, writing them, and finding those that are left over.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::paths::{Matched, matching_below};
use super::result::{CaseResult, CaseStatus, NewGolden, Problem, ProblemKind};
use super::template::{Slot, Template};
use crate::diagnostic::Severity;
use crate::diff::{Comparer, Extent};
use crate::source::path_text;
use crate::workspace::files::{Access, Entry, Files, OutputKind, Outputs};
use crate::xml::{Kind, Node};
use crate::{diff, tei};

/// Where a case's stored output lies, and how it is compared.
pub(super) struct Golden {
    pub path: Template,
    pub comparer: Comparer,
}

/// Which outputs become goldens.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Accepting {
    Nothing,
    /// Those without an unexpected error, where only a golden is replaced.
    Sound,
    Any,
}

impl Golden {
    pub fn compare(&self, path: PathBuf, output: &Entry, access: &Access, result: &mut CaseResult) {
        result.golden = Some(path_text(&path));
        if let Err(problem) = self.try_compare(path, output, access, result) {
            result.problems.push(problem);
        }
    }

    fn try_compare(
        &self,
        path: PathBuf,
        output: &Entry,
        access: &Access,
        result: &mut CaseResult,
    ) -> Result<(), Problem> {
        let shown = path_text(&path);
        let options = self.comparer.reading_options(access.limits);
        let is_whole = self.comparer.extent() == Extent::WholeDocument;
        let incomparable = |why: &str| {
            ProblemKind::Golden
                .problem(format!("the output cannot be compared with {shown}: {why}"))
        };
        let document =
            (output.read(access, &options)).map_err(|it| incomparable(&it.to_string()))?;
        let canonical =
            (self.comparer.canonical(&document)).map_err(|it| incomparable(&it.message))?;
        if is_whole && has_only_headers(&document) {
            let problem =
                incomparable("it holds only headers, and the case compares whole documents");
            return Err(problem.help("If no text is due, give the case `compare: headers`."));
        }
        let xml = canonical.to_xml();
        if access.files.exists(&path) && !access.files.is_file(&path) {
            let message = format!("the golden {shown} is not a regular file");
            return Err(ProblemKind::Unusable.problem(message));
        }
        let saved = access.files.read(&path);
        let is_same = saved.as_ref().is_ok_and(|saved| saved == xml.as_bytes());
        let is_missing = matches!(&saved, Err(it) if it.kind() == std::io::ErrorKind::NotFound);
        let is_blank = saved.is_ok_and(|saved| saved.trim_ascii().is_empty());
        let occupant = match is_same || is_missing || is_blank {
            true => None,
            false if is_whole && is_whole_golden(&path, access) => None,
            false => occupant(&path, access),
        };
        result.candidate = Some(NewGolden {
            path: path.clone(),
            xml,
            occupant,
        });
        let help = match occupant {
            None => "If the output is right, --accept writes the golden.",
            Some(_) => {
                "If the output is right and this file may be lost, --accept --force replaces it."
            }
        };
        if is_same {
            return Ok(());
        } else if is_missing {
            let message = format!("the golden {shown} is missing");
            return Err(ProblemKind::MissingGolden.problem(message).help(help));
        }

        let broken = |why: &str| {
            (ProblemKind::MissingGolden
                .problem(format!("the golden {shown} cannot be read: {why}")))
            .help(help)
        };
        let golden =
            (Entry::named(&path).read(access, &options)).map_err(|it| broken(&it.to_string()))?;
        if is_whole && has_only_headers(&golden) {
            let message = format!(
                "the golden {shown} holds only headers, but the case compares whole documents"
            );
            return Err(ProblemKind::MissingGolden.problem(message).help(help));
        }
        let compared = self
            .comparer
            .compare_with_stored(&golden, &document, &canonical)
            .map_err(|it| broken(&it.message))?;
        if compared.lacks_type_namespaces {
            result.remarks.push(format!(
                "the golden {shown} does not declare the prefixes in xsi:type, so their namespaces \
                 were not compared; remove it, and write it again with --accept"
            ));
        }
        let mut difference = compared.difference;
        if difference.is_empty() {
            return Ok(());
        }
        difference.locate(golden.sources(), document.sources());
        result.difference = Some(difference);
        let message = format!("the output differs from {shown}");
        Err(ProblemKind::Golden.problem(message).help(help))
    }

    pub fn is_named_after_files(&self) -> bool {
        self.path.has(&Slot::NAMING)
    }

    /// The files that are named like its goldens; for a single golden, those of its kind beside it.
    pub fn kin(&self, folder: &Path, files: &Files) -> Vec<PathBuf> {
        let (fixed, mut pattern) = self.path.as_pattern();
        if !self.is_named_after_files() {
            let ending = Path::new(&pattern).extension().unwrap_or_default();
            pattern = format!("*.{}", path_text(ending));
        }
        // In the suite's own folder, any file at all may have that ending.
        let is_vague = files.real_path(&folder.join(&fixed).join("."))
            == files.real_path(&folder.join("."))
            && pattern.matches('.').count() < 2;
        let found = matching_below(folder, &fixed, &pattern, files)
            .into_iter()
            .flatten();
        let found = found.filter(|_| !is_vague);
        found
            .map(|Matched { path, .. }| folder.join(path))
            .collect()
    }
}

/// Whether the root is that of a golden of headers.
fn has_only_headers(document: &tei::Document) -> bool {
    let root = document.tree().root();
    root.is_some_and(|it| it.local_name() == "teiHeader" || it.name().is("", "headers"))
}

/// Whether a file is a whole document in canonical form, line ends aside. That tells a golden from
/// a source, which has a layout, comments or an XML declaration of its own.
fn is_whole_golden(path: &Path, access: &Access) -> bool {
    let options = diff::Options {
        compare: Extent::WholeDocument,
        ..diff::Options::default()
    };
    let is_canonical = || {
        let comparer = Comparer::new(&options).ok()?;
        let reading = comparer.reading_options(access.limits);
        let document = Entry::named(path).read(access, &reading).ok()?;
        let canonical = comparer.canonical(&document).ok()?.to_xml();
        let saved = String::from_utf8(access.files.read(path).ok()?).ok()?;
        Some(saved.lines().eq(canonical.lines()))
    };
    is_canonical() == Some(true)
}

/// Why a file is not one that `--accept` could have written. A mistyped `golden` may name anything.
fn occupant(path: &Path, access: &Access) -> Option<&'static str> {
    let read = |whole_document| {
        let mut options = access.header_options();
        options.needs.whole_document = whole_document;
        let document = Entry::named(path).read(access, &options).ok();
        document.filter(|it| it.headers().len() > 0)
    };
    let Some(document) = read(false) else {
        return Some("no header that can be read");
    };
    let is_header = |node: Node<'_>| match node.kind() {
        Kind::Element => node.local_name() == "teiHeader",
        Kind::Text => node.value().trim_ascii().is_empty(),
        _ => true,
    };
    let is_golden =
        document
            .tree()
            .root()
            .is_some_and(|root| match root.name().is("", "headers") {
                true => read(true).is_some_and(|all| {
                    all.tree()
                        .root()
                        .is_some_and(|it| it.children().all(is_header))
                }),
                false => is_header(root),
            });
    (!is_golden).then_some("more than headers")
}

/// Writes goldens, one case after another.
pub(super) struct GoldenWriter<'a> {
    files: &'a Files,
    accepting: Accepting,
    /// Files that cases read, which no golden may replace.
    sources: &'a BTreeSet<PathBuf>,
    /// What each golden must hold for the cases so far, and the first case to say so.
    claims: BTreeMap<PathBuf, (String, String)>,
    written: BTreeSet<PathBuf>,
}

impl<'a> GoldenWriter<'a> {
    pub fn new(accepting: Accepting, sources: &'a BTreeSet<PathBuf>, files: &'a Files) -> Self {
        Self {
            files,
            accepting,
            sources,
            claims: BTreeMap::new(),
            written: BTreeSet::new(),
        }
    }

    /// Keeps the golden of a case that agrees with it from being written for another.
    pub fn respect(&mut self, result: &CaseResult) {
        if let Some(NewGolden { path, xml, .. }) = &result.candidate
            && !result.problems.iter().any(is_of_golden)
        {
            let claim = (xml.clone(), result.name.clone());
            self.claims
                .entry(self.files.real_path(path))
                .or_insert(claim);
        }
    }

    pub fn settle(&mut self, result: &mut CaseResult, outputs: &mut Outputs<'_>) {
        let Some(NewGolden {
            path,
            xml,
            occupant,
        }) = result.candidate.take()
        else {
            return;
        };
        let key = self.files.real_path(&path);
        if self.sources.contains(&key) {
            let message = format!("the golden {} is also a file under test", path_text(&path));
            result.problems.retain(|problem| !is_of_golden(problem));
            return result.problems.push(ProblemKind::Unusable.problem(message));
        }
        let Some(index) = result.problems.iter().position(is_of_golden) else {
            return;
        };
        if self.accepting == Accepting::Nothing {
            return;
        }
        // Cases that agree may share a golden, which the first of them writes.
        let mut write = || match self.written.contains(&key) {
            true => Ok(()),
            false => outputs
                .reserve(&path, OutputKind::Golden)?
                .write(xml.as_bytes()),
        };
        if let Some(why) = self.objection(result, &key, &xml, occupant) {
            result.problems[index].help = Some(format!("It was not written: {why}."));
        } else if let Err(error) = write() {
            result.problems.push(ProblemKind::Unusable.of(&error));
        } else {
            result.problems.remove(index);
            result.status = CaseStatus::Accepted;
            result.is_written = true;
            self.written.insert(key.clone());
            self.claims.insert(key, (xml, result.name.clone()));
        }
    }

    fn objection(
        &self,
        result: &CaseResult,
        golden: &Path,
        xml: &str,
        occupant: Option<&str>,
    ) -> Option<String> {
        let mut unexpected = result.comparison.iter().flat_map(|it| &it.unexpected);
        let has_error = unexpected.any(|finding| finding.severity == Severity::Error)
            || result
                .problems
                .iter()
                .any(|it| it.kind == ProblemKind::Unusable);
        match self.claims.get(golden) {
            Some((claimed, by)) if claimed != xml => Some(format!(
                "the case `{by}` has the same golden, and other output"
            )),
            _ if self.accepting == Accepting::Any => None,
            _ if result.known_failure.is_some() => {
                Some("the case is a known failure; --force overrides this".to_owned())
            }
            _ if occupant.is_none() => has_error
                .then(|| "the output has unexpected errors; --force overrides this".to_owned()),
            _ => occupant.map(|what| {
                format!("the file holds {what}, and would be lost; --force overrides this")
            }),
        }
    }
}

pub(super) fn is_of_golden(problem: &Problem) -> bool {
    matches!(
        problem.kind,
        ProblemKind::Golden | ProblemKind::MissingGolden
    )
}
