//! Known findings, which do not fail a run: applying them, adding to them and pruning them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::baseline_file::{BaselineFile, EntryKey, FileRecord, FileRecords, kinds, rule_of};
use super::{
    BaselineUse, Coverage, DisabledRules, Evidence, FileCoverage, Mended, Recording, Remark,
    Report, Update, remainders, renames,
};
use crate::diagnostic::{Error, Finding, ReadingRule, Severity, Suppression};
use crate::source::path_text;
use crate::text::counted;
use crate::workspace::files::Files;
use crate::workspace::paths::{Anchor, is_within};
use crate::workspace::{FailOn, FileReport, Status, XML_MODEL};

/// A baseline, and where it lies.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Baseline {
    pub path: PathBuf,
    anchor: Anchor,
    #[serde(rename = "ledger")]
    pub stored: BaselineFile,
    /// The stored files and parts that are no longer there.
    gone: BTreeSet<String>,
}

/// The findings of a run, as a baseline would have them.
#[derive(Default)]
struct RunRecords {
    all: FileRecords,
    /// Those that a baseline takes in: not the waived ones, and on request only those that fail.
    recordable: FileRecords,
    /// How many were left out of `recordable` because they do not fail.
    harmless: usize,
    /// Every file of the run, and whether all its findings are known.
    files: BTreeMap<String, bool>,
}

impl Baseline {
    pub fn empty(path: &Path, files: &Files) -> Self {
        Self {
            path: path.to_owned(),
            anchor: Anchor::beside(path, files),
            stored: BaselineFile::default(),
            gone: BTreeSet::new(),
        }
    }

    pub fn read(path: &Path, files: &Files) -> Result<Self, Error> {
        Ok(Self {
            stored: BaselineFile::read(path, files)?,
            ..Self::empty(path, files)
        })
    }

    /// The same entries, for a baseline that lies elsewhere.
    pub fn moved_to(mut self, path: &Path) -> Self {
        fn rename(records: FileRecords, name: &dyn Fn(&str) -> String) -> FileRecords {
            let renamed = records.into_iter().map(|(old, mut record)| {
                record.parts = rename(record.parts, name);
                (name(&old), record)
            });
            renamed.collect()
        }
        let moved = Self::empty(path, self.anchor.files());
        let name = |old: &str| moved.anchor.name(self.anchor.path(old));
        self.stored.files = rename(self.stored.files, &name);
        Self {
            stored: self.stored,
            ..moved
        }
    }

    /// As much of it as bears on one file.
    pub(super) fn for_file(&self, path: &str) -> Self {
        let record = self.stored.files.get_key_value(&self.anchor.name(path));
        if record.is_none() && !self.gone.is_empty() {
            // It may have been renamed, which only all the records together can show.
            return self.clone();
        }
        let mut stored = BaselineFile::default();
        (stored.files).extend(record.map(|(name, record)| (name.clone(), record.clone())));
        Self {
            path: self.path.clone(),
            anchor: self.anchor.clone(),
            stored,
            gone: self.gone.clone(),
        }
    }

    /// Looks for each of its files that is not among `inputs`.
    pub fn note_gone<'p>(&mut self, inputs: impl Iterator<Item = &'p Path>) {
        let inputs: BTreeSet<_> = inputs.map(|path| self.anchor.name(path)).collect();
        let system = self.anchor.files();
        let is_gone = |name: &&String| match system.file_type(&self.anchor.path(name)) {
            // Of a member of an archive we know only if that archive was opened.
            Err(error) if error.kind() == ErrorKind::NotADirectory => {
                let mut folders = name.match_indices('/').map(|(end, _)| &name[..=end]);
                let archive = folders.find(|it| system.is_file(&self.anchor.path(it)));
                archive.is_some_and(|archive| {
                    let next = inputs.range(archive.to_owned()..).next();
                    next.is_some_and(|next| next.starts_with(archive))
                })
            }
            Err(error) => error.kind() == ErrorKind::NotFound,
            Ok(_) => false,
        };
        let files = &self.stored.files;
        let names = (files.keys()).chain(files.values().flat_map(|record| record.parts.keys()));
        let absent = names.filter(|name| !inputs.contains(*name));
        self.gone = absent.filter(is_gone).cloned().collect();
    }

    /// The error is that the update could not be made. The report is right all the same.
    pub fn apply(
        mut self,
        report: &mut Report,
        evidence: &Evidence,
        coverage: &Coverage,
        update: Option<Update>,
    ) -> Option<Error> {
        let only_failing = matches!(update, Some(Update::Write(_, Recording::OnlyFailing)));
        let recorded = if only_failing {
            report.fail_on
        } else {
            FailOn::Note
        };
        let mut found = self.survey(&report.files, evidence, recorded);
        renames::follow(&mut self.stored.files, &found.all, &self.gone);
        remainders::follow(&mut self.stored.files, &found.all);
        self.presume_unmended(&mut found, &report.files, &coverage.off);
        let lacks_rules = self.lacks_rules(coverage);
        let partial = lacks_rules.clone().or(self.lacks_files(coverage, &found));
        let updated =
            update.map(|update| self.update(update, &found, coverage, partial.as_deref()));
        let (done, error) = match updated {
            Some(Ok(done)) => (Some(done), None),
            Some(Err(error)) => (None, Some(error)),
            None => (None, None),
        };
        let mended = match lacks_rules {
            Some(_) => Vec::new(),
            None => self.mended(&found, partial.is_none(), evidence),
        };
        let path = path_text(&self.path);
        let count = (mended.iter().map(|it| it.count)).fold(0, usize::saturating_add);
        let advice = (count > 0).then(|| {
            format!(
                "{} of the baseline {} mended: take {} out of {path} with --prune-baseline{}",
                counted(count, "finding"),
                if count == 1 { "is" } else { "are" },
                if count == 1 { "it" } else { "them" },
                if partial.is_some() {
                    ", in a run of all files"
                } else {
                    ""
                },
            )
        });
        (report.remarks).extend(done.into_iter().chain(advice).map(Remark::note));
        let findings = report.files.iter_mut().map(|it| self.suppress(it)).sum();
        report.baseline = Some(BaselineUse {
            path,
            findings,
            mended,
        });
        error
    }

    /// The name of the included file in which a finding stands, if it does.
    fn part(&self, file: &str, finding: &Finding) -> Option<String> {
        (finding.location.file != file).then(|| self.anchor.name(&*finding.location.file))
    }

    /// One for each fault that a finding stands for.
    fn entries(&self, file: &str, finding: &Finding) -> impl Iterator<Item = EntryKey> {
        finding.faults().iter().flat_map(move |fault| {
            let part = self.part(file, fault);
            kinds(fault).map(move |kind| EntryKey {
                part: part.clone(),
                kind,
            })
        })
    }

    /// `recorded` is the mildest finding that a baseline would take in.
    fn survey(&self, files: &[FileReport], evidence: &Evidence, recorded: FailOn) -> RunRecords {
        let mut found = RunRecords::default();
        for file in files {
            let name = self.anchor.name(&file.path);
            let is_readable = file.status != Status::Error;
            let is_ill_formed = file.findings.iter().any(|it| {
                it.severity == Severity::Error
                    && (it.rule == ReadingRule::WellFormed || it.rule == ReadingRule::Encoding)
            });
            (found.files).insert(name.clone(), is_readable && !is_ill_formed);
            let blank = |path: &String| FileRecord {
                identity: evidence.identities.get(path).cloned().unwrap_or_default(),
                ..FileRecord::default()
            };
            let findings = file.findings.iter().filter(|_| is_readable);
            let is_grave = |it: &&Finding| recorded.covers(it.severity);
            // A milder finding of the same kind must be recorded too, or it would use up the entry.
            let grave_fingerprints: BTreeSet<_> =
                (findings.clone().filter(is_grave).map(|it| &it.fingerprint)).collect();
            for finding in findings {
                let is_wanted = grave_fingerprints.contains(&finding.fingerprint);
                found.harmless += usize::from(finding.counts() && !is_wanted);
                let recordable = (finding.counts() && is_wanted).then_some(&mut found.recordable);
                for records in std::iter::once(&mut found.all).chain(recordable) {
                    let own = (records.entry(name.clone())).or_insert_with(|| blank(&file.path));
                    for fault in finding.faults() {
                        let record = match self.part(&file.path, fault) {
                            Some(part) => (own.parts.entry(part))
                                .or_insert_with(|| blank(&fault.location.file.to_string())),
                            None => &mut *own,
                        };
                        for kind in kinds(fault) {
                            *record.findings.entry(kind).or_default() += 1;
                        }
                    }
                }
            }
        }
        found
    }

    /// Takes the entries of a rule that is off as found again, so that they are kept.
    fn presume_unmended(&self, found: &mut RunRecords, files: &[FileReport], off: &DisabledRules) {
        for file in files.iter().filter(|_| !off.is_empty()) {
            let name = self.anchor.name(&file.path);
            let known = self.stored.files.get(&name);
            let unseen = known.map(|it| it.of_rules(&|rule| off.holds(rule, &file.path)));
            if let Some(unseen) = unseen.filter(|it| it.total() > 0) {
                for records in [&mut found.all, &mut found.recordable] {
                    let record = records
                        .entry(name.clone())
                        .or_insert_with(|| unseen.clone());
                    record.combine(&unseen, usize::max);
                }
            }
        }
    }

    /// Why a finding of the baseline may be missing from a file that was checked, and yet be there.
    fn lacks_rules(&self, coverage: &Coverage) -> Option<String> {
        let mut lacking = self.stored.profiles.difference(&coverage.profiles);
        if let Some(why) = &coverage.fewer_rules {
            Some(why.clone())
        } else if lacking.clone().any(|it| it == XML_MODEL) {
            Some(format!("the baseline was written with {XML_MODEL}"))
        } else if self.stored.whole_document && !coverage.whole_document {
            Some("the baseline was written with --whole-document".to_owned())
        } else {
            let profile = lacking
                .next()
                .filter(|_| !coverage.has_configured_profiles)?;
            Some(format!(
                "the baseline was written under the profile {profile}"
            ))
        }
    }

    fn lacks_files(&self, coverage: &Coverage, found: &RunRecords) -> Option<String> {
        match &coverage.files {
            FileCoverage::All => None,
            FileCoverage::Some(why) => Some(why.clone()),
            FileCoverage::Named { folders } => {
                let folders: Vec<_> = folders.iter().map(|it| self.anchor.name(it)).collect();
                let is_accounted_for = |name: &String| {
                    found.files.contains_key(name)
                        || (self.gone.contains(name)
                            && folders.iter().any(|it| is_within(name, it)))
                };
                let missing = self.stored.files.keys().find(|it| !is_accounted_for(it))?;
                let missing = self.anchor.path(missing);
                Some(format!("it leaves out {}", path_text(&missing)))
            }
        }
    }

    /// Whether a whole run knows all that is left of this file's findings.
    fn is_settled(&self, name: &str, found: &RunRecords) -> bool {
        (found.files.get(name).copied()).unwrap_or_else(|| self.gone.contains(name))
    }

    /// Says what it did. `partial` is why the run is not whole.
    fn update(
        &mut self,
        update: Update,
        found: &RunRecords,
        coverage: &Coverage,
        partial: Option<&str>,
    ) -> Result<String, Error> {
        let path = path_text(&self.path);
        let mut stored = self.stored.clone();
        let before = stored.total();
        let done = match (&update, partial) {
            (Update::Prune(_), Some(why)) => {
                let message = format!("{path} was not pruned, since this run is partial: {why}");
                return Err(Error::new(message).help("prune in a run of all files and rules"));
            }
            (Update::Prune(_), None) => {
                stored.files.retain(|name, record| {
                    if self.is_settled(name, found) {
                        record.combine(
                            found.all.get(name).unwrap_or(&FileRecord::default()),
                            usize::min,
                        );
                    }
                    record.total() > 0
                });
                let pruned = counted(before - stored.total(), "mended finding");
                format!("took {pruned} out of the baseline {path}")
            }
            (Update::Write(..), _) => {
                if partial.is_none() {
                    stored.files.retain(|name, _| !self.is_settled(name, found));
                    if stored.files.is_empty() || coverage.has_configured_profiles {
                        stored.profiles.clear();
                    }
                }
                for (name, new) in &found.recordable {
                    let record = stored.files.entry(name.clone()).or_default();
                    record.combine(new, usize::max);
                    if found.files.get(name) == Some(&true) || record.identity == Default::default()
                    {
                        record.identity = new.identity.clone();
                    }
                }
                stored.profiles.extend(coverage.profiles.iter().cloned());
                stored.whole_document |= coverage.whole_document;
                let kept = partial
                    .filter(|_| before > 0)
                    .map(|why| format!("; none was taken out, since this run is partial: {why}"));
                let left_out = (found.harmless > 0).then(|| {
                    format!(
                        ", and left out {} that would not fail the run",
                        found.harmless
                    )
                });
                format!(
                    "wrote the baseline {path}, with {} in {}{}{}",
                    counted(stored.total(), "finding"),
                    counted(stored.files.len(), "file"),
                    left_out.unwrap_or_default(),
                    kept.unwrap_or_default()
                )
            }
        };
        let (Update::Write(output, _) | Update::Prune(output)) = update;
        stored.write(&output)?;
        self.stored = stored;
        Ok(done)
    }

    fn mended(&self, found: &RunRecords, is_whole: bool, evidence: &Evidence) -> Vec<Mended> {
        let mut mended = Vec::new();
        for (name, record) in &self.stored.files {
            if !self.is_settled(name, found) || !(is_whole || found.files.contains_key(name)) {
                continue;
            }
            let mut spare = record.clone();
            if let Some(found) = found.all.get(name) {
                spare.combine(found, usize::saturating_sub);
            }
            let mut by_rule = BTreeMap::<_, usize>::new();
            for (kind, count) in spare.counts() {
                let total = by_rule.entry(rule_of(kind)).or_default();
                *total = total.saturating_add(count);
            }
            // The other holder of a shared value may be outside this run.
            by_rule.retain(|rule, _| is_whole || !evidence.rules_across_files.contains(*rule));
            mended.extend(by_rule.into_iter().map(|(rule, count)| Mended {
                file: path_text(self.anchor.path(name)),
                rule: rule.to_owned(),
                count,
            }));
        }
        mended
    }

    /// Of like findings the first are taken for the known ones. Gives how many it suppressed.
    fn suppress(&self, file: &mut FileReport) -> usize {
        if file.status == Status::Error || file.findings.is_empty() {
            return 0;
        }
        let Some(mut left) = self
            .stored
            .files
            .get(&self.anchor.name(&file.path))
            .cloned()
        else {
            return 0;
        };
        let mut suppressed = 0;
        for finding in file.findings.iter_mut().filter(|finding| finding.counts()) {
            if left.take(self.entries(&file.path, finding)) {
                finding.suppressed = Some(Suppression::Baseline);
                suppressed += 1;
            }
        }
        suppressed
    }
}
