//! Plans a run of `teiproof check`: its files, its rules, and what its report will say of itself.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::json;
use sha2::{Digest, Sha256};

use super::across::{AcrossTests, RunExtent};
use super::changes::Changes;
use super::conclusion::Conclusion;
use super::planned_job::{PlannedJob, all_are_checked};
use super::shard::{RunDigests, Shard, ShardFile, ShardRecord, WholeRun};
use super::{Baseline, Coverage, DisabledRules, FileCoverage, Gate, Remark, Report, Update, frame};
use crate::diagnostic::Error;
use crate::profile::Profile;
use crate::source::path_text;
use crate::text::{counted, short_digest};
use crate::workspace::files::{CONFIGURATION_FILE, Entry, Inputs, Naming};
use crate::workspace::{
    Anchor, Extent, FileReport, Group, ProfileMap, Reason, ReasonKind, Workspace,
};

/// A check of a project, or of some of its files.
pub struct Job<'a> {
    pub workspace: &'a Workspace,
    /// As the user named them. With none, the workspace's roots.
    pub paths: &'a [PathBuf],
    /// Named files need not be TEI, and it is no fault if none is.
    pub skips_non_tei: bool,
    /// About the configuration, for the report.
    pub warnings: Vec<String>,
    pub baseline: Option<(Baseline, Option<Update>)>,
    pub narrowing: Option<Narrowing<'a>>,
}

/// Which of a job's files are reported.
#[derive(Clone, Copy)]
pub enum Narrowing<'a> {
    Shard(Shard),
    /// Those that have changed since this revision.
    ChangedSince(&'a str),
}

impl<'a> Job<'a> {
    /// Where to look for its files.
    fn roots(&self) -> Vec<PathBuf> {
        match self.paths {
            [] => self.workspace.roots(),
            paths => paths.to_vec(),
        }
    }

    /// Its files. For a commit hook, also the documents of the project that include a named part.
    pub fn discover(&self) -> Result<Inputs, Error> {
        let mut inputs = self.workspace.discover(&self.roots());
        if self.skips_non_tei && !self.paths.is_empty() {
            self.workspace.add_includers(&mut inputs)?;
        }
        Ok(inputs)
    }

    /// `inputs` are what was found at its paths.
    pub fn plan(mut self, mut inputs: Inputs) -> Result<PlannedJob<'a>, Error> {
        let (settings, files) = (self.workspace.settings(), self.workspace.files());
        let mut gate = Gate {
            waivers: settings.waivers.clone(),
            coverage: self.coverage(),
            ..Gate::default()
        };
        let (mut idle, mut excluded) = (Vec::new(), Vec::new());
        if let Some(configuration) = &settings.configuration {
            if self.paths.is_empty() {
                configuration.keep_inputs(&mut inputs)?;
            }
            if gate.coverage.files == FileCoverage::All {
                idle = configuration.idle_patterns(&inputs)?;
            }
            excluded = configuration.exclude(&mut inputs);
        }
        if self.skips_non_tei {
            (inputs.entries.iter_mut()).for_each(|entry| entry.naming = Naming::Found);
        }
        let links = inputs.drop_links(files, |it| settings.profiles.group(&it.path));
        let map = self.workspace.profiles_of_run(&mut inputs.entries)?;
        let groups = map.groups(inputs.entries.iter().map(|it| &*it.path));
        let profiles = map.profiles_of_all(&groups);
        if gate.coverage.is_whole_project() {
            idle.extend(map.idle_overrides(&groups));
        }
        let warnings = [
            std::mem::take(&mut self.warnings),
            map.warnings(&groups),
            idle,
        ]
        .concat();
        // A commit hook is given some files, even where no configuration says what all would be.
        let is_whole = !matches!(gate.coverage.files, FileCoverage::Some(_))
            && (!self.skips_non_tei || self.roots().iter().all(|it| files.is_folder(it)))
            && settings.extent != Extent::HeaderOnly;
        let extent = if is_whole {
            RunExtent::Whole
        } else {
            RunExtent::Partial
        };
        let own_rules = is_whole.then(|| frame::own_rules(&profiles));
        let mut frame = self.frame(
            frame::empty_report(settings, &inputs, &profiles),
            (&map, &groups),
            excluded,
            warnings,
        )?;
        frame.not_checked.extend(match links {
            0 => None,
            1 => Some("1 link to a file that is checked under another name".to_owned()),
            _ => Some(format!(
                "{} to files that are checked under another name",
                counted(links, "link")
            )),
        });
        let notices = inputs.notices.iter().map(ToString::to_string);
        frame.remarks.extend(notices.map(Remark::note));
        let (baseline, update) = self.baseline.take().unzip();
        gate.baseline = baseline;
        if let Some(baseline) = &mut gate.baseline {
            baseline.note_gone(inputs.entries.iter().map(|entry| &*entry.path));
        }
        // `merge` may be given a baseline that the shards had not.
        if gate.baseline.is_some() || matches!(self.narrowing, Some(Narrowing::Shard(_))) {
            let untested = groups.iter().map(|it| (it.clone(), map.untested(it)));
            let files = (inputs.entries.iter())
                .map(|it| (path_text(&it.path), settings.profiles.group(&it.path)));
            gate.coverage.off = DisabledRules::new(&untested.collect(), files);
        }
        let mut plan = PlannedJob {
            workspace: self.workspace,
            entries: inputs.entries,
            all_entries: Vec::new(),
            conclusion: Conclusion {
                gate,
                update: update.flatten(),
                max_listed: settings.access.limits.findings,
                own_rules: own_rules.unwrap_or_default(),
                across: AcrossTests::of(&profiles, extent),
                ..Conclusion::of(frame)
            },
            changes: None,
            may_skim: false,
            shard: None,
        };
        match self.narrowing {
            Some(Narrowing::Shard(shard)) => self.narrow_to_shard(&mut plan, shard, &map, &groups),
            Some(Narrowing::ChangedSince(revision)) => {
                plan.may_skim = !profiles.iter().any(Profile::looks_at_other_files);
                self.narrow_to_changes(&mut plan, revision)?
            }
            None => {}
        }
        Ok(plan)
    }

    fn coverage(&self) -> Coverage {
        let settings = self.workspace.settings();
        let files = match &settings.configuration {
            Some(it) if self.paths.is_empty() || it.is_covered_by(self.paths) => FileCoverage::All,
            Some(it) => FileCoverage::Some(format!(
                "it has only some of the inputs of {}",
                path_text(&it.path)
            )),
            None => FileCoverage::Named {
                folders: self
                    .roots()
                    .into_iter()
                    .filter(|it| self.workspace.files().exists(it))
                    .collect(),
            },
        };
        let replaced = settings.configuration.as_ref().filter(|it| {
            let by_path = it.raw.by_path.iter().map(|section| &section.profile);
            !settings.profiles.is_configured
                && by_path.chain([&it.raw.profile]).any(|it| !it.is_empty())
        });
        let fewer_rules = if settings.extent == Extent::HeaderOnly {
            Some("it has --header-only".to_owned())
        } else if settings.profiles.xml_model.is_none()
            && (settings.configuration.as_ref()).is_some_and(|it| it.raw.xml_model)
        {
            Some("it does not follow xml-model".to_owned())
        } else if !settings.profiles.selection.is_everything() {
            Some("it has --select or --ignore".to_owned())
        } else {
            replaced.map(|it| format!("--profile replaces the profiles of {}", path_text(&it.path)))
        };
        Coverage {
            files,
            fewer_rules,
            profiles: settings.profiles.labels(),
            has_configured_profiles: settings.profiles.is_configured,
            whole_document: settings.extent == Extent::WholeDocument,
            off: DisabledRules::default(),
        }
    }

    fn frame(
        &self,
        mut frame: Report,
        (map, groups): (&ProfileMap, &BTreeSet<Group>),
        excluded: Vec<Entry>,
        warnings: Vec<String>,
    ) -> Result<Report, Error> {
        let (settings, files) = (self.workspace.settings(), self.workspace.files());
        let selection = &settings.profiles.selection;
        selection.verify_applied(&frame.rules.iter().map(|it| &it.id).collect::<Vec<_>>())?;
        frame.not_checked.extend(map.unchecked(groups));
        frame.not_checked.extend(selection.unchecked());
        frame
            .remarks
            .extend(warnings.into_iter().map(Remark::warning));
        frame.may_be_empty =
            self.skips_non_tei && !self.roots().iter().any(|it| files.is_folder(it));
        frame.summary.excluded = excluded.len();
        let named = excluded.iter().filter(|it| it.naming == Naming::Named);
        frame.files.extend(named.map(|entry| {
            let path = path_text(&entry.path);
            FileReport::skipped(path, Reason::new(ReasonKind::Excluded, ""))
        }));
        Ok(frame)
    }

    fn narrow_to_changes(&self, plan: &mut PlannedJob<'a>, revision: &'a str) -> Result<(), Error> {
        let (settings, files) = (self.workspace.settings(), self.workspace.files());
        let roots = self.roots();
        let changes = Changes::since(
            revision,
            roots.first().map_or(Path::new("."), |it| it),
            files,
        )?;
        let conclusion = &mut plan.conclusion;
        let baseline = (conclusion.gate.baseline.as_ref()).filter(|it| files.exists(&it.path));
        // These bear on every file.
        let mut support = (settings.configuration.iter().map(|it| it.path.clone()))
            .chain(settings.profiles.files())
            .chain(settings.access.catalogs.paths.iter().cloned())
            .chain(settings.access.copies.existing_lock_path())
            .chain(baseline.map(|it| it.path.clone()));
        let deleted_configuration = || {
            let working = files.working_folder();
            let mut places = working.ancestors().map(|it| it.join(CONFIGURATION_FILE));
            let deleted = places.find(|it| changes.list(it) && !files.exists(it))?;
            Some(Anchor::working(files).name(deleted).into())
        };
        let changed = (support.find(|it| changes.touch_support(it)))
            .or_else(deleted_configuration)
            .or_else(|| Some(Anchor::working(files).name(changes.ignore_file()?).into()));
        drop(support);
        conclusion.gate.coverage.files = FileCoverage::Some("it has --changed-since".to_owned());
        conclusion.own_rules.clear();
        match changed {
            Some(path) => {
                let why = format!("{} has changed since {revision}", path_text(&path));
                conclusion.frame.remarks.push(all_are_checked(&why));
            }
            None => (conclusion.since, plan.changes) = (Some(revision), Some(changes)),
        }
        Ok(())
    }

    fn narrow_to_shard(
        &self,
        plan: &mut PlannedJob<'a>,
        shard: Shard,
        map: &ProfileMap,
        groups: &BTreeSet<Group>,
    ) {
        let Conclusion {
            frame,
            gate,
            own_rules,
            across,
            ..
        } = &mut plan.conclusion;
        let settings = self.workspace.settings();
        let here = Anchor::working(self.workspace.files());
        let (mut inputs, mut profiles) = (Sha256::new(), Sha256::new());
        let all_entries = plan.entries.clone();
        let (total, mut files) = (plan.entries.len(), Vec::new());
        let mut positions = 0..;
        plan.entries.retain(|entry| {
            inputs.update(format!("{}\0", path_text(&entry.path)));
            profiles.update(format!("{:?}", settings.profiles.group(&entry.path)));
            let position = positions
                .next()
                .filter(|_| shard.holds(&here.name(&entry.path)));
            files.extend(position.map(|position| ShardFile {
                position,
                facts: Default::default(),
                alone: None,
            }));
            position.is_some()
        });
        for group in groups {
            (map.profiles_of(group).iter()).for_each(|it| profiles.update(it.digest()));
        }
        for (address, copy) in &settings.access.copies.lock().copies {
            profiles.update(format!("{address}\0{}", copy.sha256));
        }
        if let Some(xml_model) = &map.xml_model {
            profiles.update(format!("xml-model {:?}", xml_model.group));
        }
        let waivers = (gate.waivers.list.iter()).map(|it| (&it.rule, &it.paths, &it.expires));
        let options = json!([
            format!("{:?}", settings.extent),
            settings.access.limits,
            self.skips_non_tei,
            waivers.collect::<Vec<_>>(),
            gate.baseline.as_ref().map(|baseline| &baseline.stored),
        ]);
        plan.shard = Some(ShardRecord {
            shard,
            digests: RunDigests {
                profiles: short_digest(profiles),
                inputs: short_digest(inputs),
                // The workers take these when the plan is run.
                contents: String::new(),
                settings: short_digest(Sha256::new_with_prefix(options.to_string())),
            },
            whole: WholeRun {
                inputs: total,
                not_checked: frame.not_checked.clone(),
                remarks: frame.remarks.clone(),
                unread: frame.files.clone(),
                may_be_empty: frame.may_be_empty,
                max_listed: settings.access.limits.findings,
                gate: gate.clone(),
                own_rules: std::mem::take(own_rules),
                across: across.clone(),
            },
            files,
            parts: None,
        });
        plan.all_entries = all_entries;
        across.extent = RunExtent::Partial;
        gate.coverage.files = FileCoverage::Some("it has --shard".to_owned());
        frame.may_be_empty |= total > 0;
        frame.not_checked.push(format!(
            "all but shard {shard} (`teiproof merge` settles rules across files, and files that others include)"
        ));
    }
}
