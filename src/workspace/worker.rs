//! Reads and checks one document after another, on one thread.

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, PoisonError};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use thin_vec::ThinVec;

use super::dependencies::{Dependencies, Recorder};
use super::files::{Access, DocumentEnvironment, Entry, Naming, Unreadable};
use super::parts::{Part, Parts};
use super::waivers::WaiverMatcher;
use super::xml_model::{AppliedSchemas, DocumentSchemas, SchemaUse};
use super::{FileIdentity, FileReport, Group, Reason, ReasonKind, RuleSet, Settings, Status, cap};
use crate::check::{self, AcrossCount, DocumentChecker};
use crate::diagnostic::{Diagnostic, Finding, ReadingRule, RuleId, RuleInfo, SharedTexts};
use crate::source::{Input, Reference, ResolveError, Resolver, SourceId, Span, path_text};
use crate::tei::{self, Document};

const PANICKED: &str = "teiproof failed on it; this is a fault in teiproof, so please report it";

/// One thread's view of a workspace. It keeps what it has learnt of grammars and side files.
pub struct Worker {
    settings: Arc<Settings>,
    waivers: WaiverMatcher,
    /// Made on first need.
    checkers: FxHashMap<CheckerKey, GroupChecker>,
    texts: SharedTexts,
}

/// What decides the profiles of a file.
#[derive(Clone, PartialEq, Eq, Hash)]
struct CheckerKey {
    group: Group,
    /// The ids of the schemas that it names.
    schemas: Vec<usize>,
    has_grammar: bool,
}

/// What a caller needs of each file besides its report. It is the same for a worker's whole life.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// What a baseline goes by: identities, and the findings past the limit.
    pub evidence: bool,
    /// The rules of which each file is to say which applied to it.
    pub rules: &'a [RuleInfo],
}

impl Wanted<'_> {
    /// All that a baseline needs.
    pub const EVIDENCE: Self = Self {
        evidence: true,
        rules: &[],
    };
}

/// A file, before the other files of its run are taken into account.
#[derive(Default)]
pub struct CheckedFile {
    pub report: FileReport,
    pub facts: CrossFileFacts,
    pub dependencies: Dependencies,
}

/// What one file has to do with the others of its run.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct CrossFileFacts {
    /// The files that it holds from end to end, as entities or includes.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub parts: ThinVec<Part>,
    /// The values that no other header may have, each with the finding that is due if one has.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub claims: ThinVec<(String, Finding)>,
    /// Its part in the tests over all headers.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub counts: ThinVec<AcrossCount>,
    /// The findings that its report only counts, where a gate must see them.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub unlisted: ThinVec<Finding>,
    /// Its own and its faulty parts', by path, where a baseline may need them.
    #[serde(rename = "marks", default, skip_serializing_if = "ThinVec::is_empty")]
    pub identities: ThinVec<(String, FileIdentity)>,
    /// The rules that had something to check in it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub applied: Option<RuleSet>,
    /// The schemas that it names, and what became of them.
    #[serde(default, skip_serializing_if = "ThinVec::is_empty")]
    pub schemas: ThinVec<SchemaUse>,
}

/// Checks the files that have the same profiles.
struct GroupChecker {
    checker: DocumentChecker,
    schemas: AppliedSchemas,
    /// Empty where all files have the same.
    profile_names: Vec<String>,
    /// For each of the checker's rules: its position in [`Wanted::rules`], and how many headers
    /// it had checked up to the last document.
    counters: Vec<(Option<usize>, u64)>,
}

impl GroupChecker {
    fn new(settings: &Settings, group: &Group, named: &DocumentSchemas) -> Self {
        let profiles = settings.profiles.profiles_with(group, named);
        let mut checker = DocumentChecker::new(&profiles, settings.access.limits, settings.extent);
        checker.options.keeps_includes = settings.access.keeps_includes;
        if settings.timings.is_some() {
            checker.rules.keep_time();
        }
        let mut profile_names = Vec::new();
        for profile in (profiles.iter()).filter(|_| settings.profiles.differs_by_path()) {
            // A grammar and the Schematron inside it have one name.
            if profile_names.iter().all(|it| it != profile.name()) {
                profile_names.push(profile.name().to_owned());
            }
        }
        Self {
            checker,
            schemas: AppliedSchemas::of(&profiles, &settings.access),
            profile_names,
            counters: Vec::new(),
        }
    }

    /// Those of `rules` that have checked a header since this was last asked.
    fn newly_applied(&mut self, rules: &[RuleInfo]) -> RuleSet {
        let mut applied = RuleSet::default();
        for (index, (id, headers)) in self.checker.rules.headers_tested().enumerate() {
            if index == self.counters.len() {
                (self.counters).push((rules.iter().position(|rule| rule.id == *id), 0));
            }
            let (position, before) = &mut self.counters[index];
            if let Some(position) = position.filter(|_| headers > *before) {
                applied.insert(position);
            }
            *before = headers;
        }
        applied
    }
}

/// Gives the bytes that stand in for a file.
pub type Revise<'a> = &'a dyn Fn(Input) -> io::Result<Input>;

/// A resolver whose files are revised.
struct Revising<'a>(&'a dyn Resolver, Revise<'a>);

impl Resolver for Revising<'_> {
    fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
        self.1(self.0.resolve(reference)?).map_err(|it| ResolveError::Unreadable(it.to_string()))
    }

    fn find(&self, reference: Reference<'_>) -> Result<(), ResolveError> {
        self.0.find(reference)
    }
}

impl Worker {
    pub(super) fn new(settings: Arc<Settings>) -> Self {
        Self {
            waivers: settings.waivers.matcher(),
            settings,
            checkers: FxHashMap::default(),
            texts: SharedTexts::default(),
        }
    }

    pub fn access(&self) -> &Access {
        &self.settings.access
    }

    /// The checker of the file's path. Its options for reading serve any schemas that the file names.
    fn group(&mut self, entry: &Entry) -> &mut GroupChecker {
        self.checker(entry, &DocumentSchemas::default())
    }

    fn checker(&mut self, entry: &Entry, named: &DocumentSchemas) -> &mut GroupChecker {
        let checker = self.checkers.entry(CheckerKey {
            group: self.settings.profiles.group(&entry.path),
            schemas: named.loaded.iter().map(|it| it.id).collect(),
            has_grammar: named.has_grammar,
        });
        checker.or_insert_with_key(|key| GroupChecker::new(&self.settings, &key.group, named))
    }

    /// The schemas that the document names. Without `xml-model`, they are only listed.
    fn schemas_of(&mut self, entry: &Entry, document: &Document) -> DocumentSchemas {
        let settings = self.settings.clone();
        match &settings.profiles.xml_model {
            _ if document.headers().len() == 0 => DocumentSchemas::default(),
            Some(xml_model) => xml_model.schemas_of(entry, document, &settings.access),
            None => DocumentSchemas {
                uses: (self.group(entry).schemas).others(entry, document, &settings.access),
                ..DocumentSchemas::default()
            },
        }
    }

    /// A TEI file up to its text, which is enough to see the schemas that it names.
    pub fn read_start(&self, entry: &Entry) -> Option<Document> {
        let options = tei::Options {
            header_only: true,
            ..self.access().header_options()
        };
        entry
            .read(self.access(), &options)
            .ok()
            .filter(Document::is_tei)
    }

    /// Whether the file's profiles have it read with its text.
    pub fn reads_text(&mut self, entry: &Entry) -> bool {
        self.group(entry).checker.options.needs.whole_document
    }

    /// The file as its profiles need it read.
    pub fn read(&mut self, entry: &Entry) -> Result<Document, Unreadable> {
        let settings = self.settings.clone();
        entry.read(&settings.access, &self.group(entry).checker.options)
    }

    /// Reads a file without checking it, to learn how many headers it has and what it includes.
    pub fn read_parts(&mut self, entry: &Entry) -> Option<(CheckedFile, Document)> {
        let settings = self.settings.clone();
        let read = |_: &mut Self| {
            let access = &settings.access;
            let resolver = entry.resolver(access);
            let recorder = Recorder::new(&*resolver);
            let options = tei::Options {
                keeps_includes: access.keeps_includes,
                ..access.header_options()
            };
            let document = tei::read(&entry.input(access).ok()?, &recorder, &options).ok()?;
            let mut file = CheckedFile::default();
            file.report.headers = document.headers().len();
            file.facts.parts = Parts::of(&document).files.into();
            file.dependencies.parts = recorder.finish();
            Some((file, document))
        };
        self.guarded(read).ok().flatten()
    }

    /// The same, with the schemas of its own that it would get.
    pub fn read_parts_and_schemas(&mut self, entry: &Entry) -> Option<(CheckedFile, Document)> {
        let (mut file, document) = self.read_parts(entry)?;
        if self.settings.profiles.xml_model.is_some() {
            let named = self.guarded(|it| it.schemas_of(entry, &document)).ok()?;
            file.dependencies.parts.extend(named.dependencies);
            file.facts.schemas = named.uses.into();
        }
        Some((file, document))
    }

    /// Runs `work`, and outlives a panic in it.
    pub fn guarded<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> Result<R, &'static str> {
        catch_unwind(AssertUnwindSafe(|| work(self))).map_err(|_| {
            self.checkers.clear();
            PANICKED
        })
    }

    pub fn check(&mut self, entry: &Entry, wanted: Wanted<'_>) -> CheckedFile {
        self.check_and(entry, wanted, |_, _, _| ()).0
    }

    /// Also gives the document and its report to `visit`, if the file can be read.
    pub fn check_and<R>(
        &mut self,
        entry: &Entry,
        wanted: Wanted<'_>,
        visit: impl FnOnce(&mut Self, &Document, &FileReport) -> R,
    ) -> (CheckedFile, Option<R>) {
        let settings = self.settings.clone();
        let attempt = self.guarded(|worker| {
            let input = entry.input(&settings.access)?;
            let resolver = entry.resolver(&settings.access);
            let parts = Recorder::new(&*resolver);
            let document = tei::read(&input, &parts, &worker.group(entry).checker.options)?;
            let mut checked = worker.check_document(entry, &document, wanted);
            checked.dependencies.parts.extend(parts.finish());
            let visited = visit(worker, &document, &checked.report);
            Ok((checked, Some(visited)))
        });
        (attempt.unwrap_or_else(|why| Err(Unreadable::Failed(why.to_owned()))))
            .unwrap_or_else(|why| (unreadable(entry, why).into(), None))
    }

    /// For a document from [`Self::read`].
    pub fn check_document(
        &mut self,
        entry: &Entry,
        document: &Document,
        wanted: Wanted<'_>,
    ) -> CheckedFile {
        let path = path_text(&entry.path);
        if !document.is_tei() && entry.naming == Naming::Found {
            let kind = match document.tree().root() {
                Some(root) if root.namespace() == tei::NAMESPACE => ReasonKind::LoosePart,
                Some(root) if root.local_name().eq_ignore_ascii_case("html") => ReasonKind::WebPage,
                _ => ReasonKind::NotTei,
            };
            return FileReport::skipped(path, Reason::new(kind, "")).into();
        }
        let named = self.schemas_of(entry, document);
        let (checked, dependencies) = self.apply_profiles(entry, document, &named);
        let mut diagnostics = checked.diagnostics;
        diagnostics.sort_by(|a, b| (a.header, a.span, &a.rule).cmp(&(b.header, b.span, &b.rule)));
        let class = |it: &Diagnostic| Some((it.rule.clone(), it.level.severity()));
        let (omitted, mut unlisted) =
            cap::cap(&mut diagnostics, self.access().limits.findings, class);
        unlisted.retain(|_| wanted.evidence);

        // All are located together, which takes one pass over each file.
        let (listed, claimed) = (diagnostics.len(), checked.claims.len());
        let claims = (checked.claims.into_iter()).map(|it| (it.value, it.diagnostic));
        let (values, claims): (Vec<_>, Vec<_>) = claims.unzip();
        diagnostics.extend(claims.into_iter().chain(unlisted));
        let identities = (wanted.evidence && !diagnostics.is_empty())
            .then(|| identities(document, &diagnostics));
        let mut findings = Finding::locate(diagnostics, document.sources());
        findings.iter_mut().for_each(|it| self.texts.share(it));
        let unlisted = findings.split_off(listed + claimed);
        let claims = values.into_iter().zip(findings.split_off(listed)).collect();
        // `collect` may have kept the larger block of the diagnostics.
        let findings = Vec::from_iter(findings.drain(..));

        let checker = self.checker(entry, &named);
        let facts = CrossFileFacts {
            parts: Parts::of(document).files.into(),
            claims,
            counts: checked.counts.into(),
            unlisted: unlisted.into(),
            identities: identities.unwrap_or_default().into(),
            applied: Some(checker.newly_applied(wanted.rules)),
            schemas: named.uses.into(),
        };
        let mut report = FileReport {
            path,
            status: Status::Pass,
            headers: document.headers().len(),
            profiles: checker.profile_names.clone(),
            reason: None,
            findings,
            omitted,
        };
        report.update_status(self.settings.fail_on);
        CheckedFile {
            report,
            facts,
            dependencies,
        }
    }

    /// Every diagnostic of a file as it would be with other bytes, but none across files.
    pub fn diagnose(
        &mut self,
        entry: &Entry,
        revise: Revise<'_>,
    ) -> Result<(Document, Vec<Diagnostic>), Unreadable> {
        let settings = self.settings.clone();
        let input = revise(entry.input(&settings.access)?)?;
        let resolver = entry.resolver(&settings.access);
        let parts = Revising(&*resolver, revise);
        let document = tei::read(&input, &parts, &self.group(entry).checker.options)?;
        let named = self.schemas_of(entry, &document);
        let diagnostics = self.apply_profiles(entry, &document, &named).0.diagnostics;
        Ok((document, diagnostics))
    }

    /// The diagnostics of reading come first.
    fn apply_profiles(
        &mut self,
        entry: &Entry,
        document: &Document,
        named: &DocumentSchemas,
    ) -> (check::CheckResult, Dependencies) {
        let settings = self.settings.clone();
        let resolver = entry.resolver(&settings.access);
        let side_files = Recorder::new(&*resolver);
        let environment = DocumentEnvironment::new(&settings.data_files, entry, &settings.access);
        let paths = document.sources().iter().map(|(_, it)| &*it.input.path);
        let waived = self.waived_rules(paths);
        let is_waived = |rule: &RuleId| waived.iter().any(|it| it == rule.as_str());
        let checker = &mut self.checker(entry, named).checker.rules;
        let mut checked = checker.check_waiving(document, &side_files, &environment, &is_waived);
        let of_reading = named.diagnostics.iter().chain(document.diagnostics());
        checked.diagnostics.splice(..0, of_reading.cloned());
        let dependencies = Dependencies {
            named_files: side_files.take_named_files(),
            side_files: [side_files.finish(), environment.finish()].concat(),
            parts: named.dependencies.clone(),
        };
        (checked, dependencies)
    }

    /// The rules that have a waiver for one of the paths.
    pub fn waived_rules<'p>(&self, paths: impl IntoIterator<Item = &'p Path>) -> Vec<String> {
        let covering = self.waivers.covering(paths).into_iter();
        (covering.map(|index| self.settings.waivers.list[index].rule.clone())).collect()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some(timings) = &self.settings.timings {
            let mut sum = timings.lock().unwrap_or_else(PoisonError::into_inner);
            for (rule, activity) in self
                .checkers
                .values()
                .flat_map(|it| it.checker.rules.activity())
            {
                *sum.entry(rule).or_default() += activity;
            }
        }
    }
}

impl From<FileReport> for CheckedFile {
    fn from(report: FileReport) -> Self {
        Self {
            report,
            ..Self::default()
        }
    }
}

fn unreadable(entry: &Entry, why: Unreadable) -> FileReport {
    let mut report = FileReport {
        path: path_text(&entry.path),
        status: Status::Error,
        reason: Some(Reason::new(ReasonKind::Unreadable, &why.to_string())),
        ..FileReport::default()
    };
    if let Unreadable::TooLarge(message) = why {
        let help = "If the file is sound, raise the limit with --limit unpacked-size=NUMBER.";
        let diagnostic = Diagnostic {
            help: Some(help.to_owned()),
            ..Diagnostic::new(ReadingRule::Limit, Span::default(), message)
        };
        (report.findings).push(Finding::of_file(diagnostic, &report.path));
    }
    report
}

/// Of the file itself, and of each part in which a diagnostic stands.
fn identities(document: &Document, diagnostics: &[Diagnostic]) -> Vec<(String, FileIdentity)> {
    let all = (diagnostics.iter()).flat_map(|it| it.stands_for.iter().chain([it]));
    let sources = all.map(|diagnostic| diagnostic.span.source);
    let mut headers: BTreeMap<_, _> = sources.map(|source| (source, None)).collect();
    let first = document.headers().next().map(|header| header.node());
    headers.insert(SourceId::default(), first);
    for node in document.headers().map(|header| header.node()) {
        (headers.entry(node.span().source)).and_modify(|first| *first = first.or(Some(node)));
    }
    let identities = headers.into_iter().map(|(source, header)| {
        let path = path_text(document.sources().path(source));
        (path, FileIdentity::of(document, source, header))
    });
    identities.collect()
}
