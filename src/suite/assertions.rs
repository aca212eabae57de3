//! A case's own rules, which may use values from its input.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::location::CaseLocation;
use super::paths::Matched;
use super::raw;
use super::result::{Problem, ProblemKind};
use crate::check::{DocumentChecker, Extent};
use crate::datatypes::Pattern;
use crate::diagnostic::{Error, Finding, ReadingRule, RuleId};
use crate::profile::raw::Rule;
use crate::profile::{InlineRules, Profile};
use crate::source::{decode_text, path_text};
use crate::text::collapse;
use crate::workspace::files::{Access, Entry};
use crate::yaml::Map;

/// The first half of their ids.
const PROFILE: &str = "case";
const INPUT_STEM: &str = "input-stem";

/// The rules that one case adds to its profile's.
pub(super) struct Assertions {
    /// The profile whose namespaces, named values and grammar they use.
    parent: Profile,
    rules: Map<Rule>,
    from_input: Vec<(String, Pattern)>,
    has_inputs: bool,
    site: CaseLocation,
    /// Each rule, and whether it has had anything to judge.
    applied: Vec<(RuleId, AtomicBool)>,
    /// Gathered as the rules are applied, since only then do their variables have values.
    warnings: Mutex<BTreeSet<String>>,
}

impl Assertions {
    pub fn new(
        case: &raw::Case,
        profiles: &[Profile],
        site: &CaseLocation,
    ) -> Result<Option<Self>, Error> {
        let Some(parent) = profiles.first().filter(|_| !case.rules.is_empty()) else {
            return Ok(None);
        };
        let pattern = |(name, source): (&str, &String)| match Pattern::with_flags(source, "m") {
            Ok(pattern) => Ok((name.to_owned(), pattern)),
            Err(why) => Err(site.locate(
                &["from-input".into(), name.into()],
                Error::new(format!("the pattern cannot be used: {why}")),
            )),
        };
        let ids = case
            .rules
            .iter()
            .map(|(name, _)| RuleId::new(PROFILE, name));
        let assertions = Self {
            parent: parent.clone(),
            rules: case.rules.clone(),
            from_input: case
                .from_input
                .iter()
                .map(pattern)
                .collect::<Result<_, _>>()?,
            has_inputs: !case.inputs.is_empty(),
            site: site.clone(),
            applied: ids.map(|id| (id, AtomicBool::new(false))).collect(),
            warnings: Mutex::default(),
        };
        // Broken rules are refused before anything runs.
        let names = assertions.from_input.iter().map(|(name, _)| name.as_str());
        let names = names.chain(assertions.has_inputs.then_some(INPUT_STEM));
        assertions.compile(
            names
                .map(|name| (name.to_owned(), name.to_owned()))
                .collect(),
        )?;
        Ok(Some(assertions))
    }

    pub fn ids(&self) -> impl Iterator<Item = &RuleId> {
        self.applied.iter().map(|(id, _)| id)
    }

    /// Those that no header has given anything to judge.
    pub fn idle(&self) -> impl Iterator<Item = &RuleId> {
        let idle = self
            .applied
            .iter()
            .filter(|it| !it.1.load(Ordering::Relaxed));
        idle.map(|(id, _)| id)
    }

    /// The likely mistakes in the rules, as sentences.
    pub fn warnings(&self) -> BTreeSet<String> {
        self.warnings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    fn compile(&self, variables: Vec<(String, String)>) -> Result<Profile, Error> {
        let mut profile = self.parent.with_rules(InlineRules {
            profile: PROFILE.to_owned(),
            rules: self.rules.clone(),
            variables,
            positions: self.site.positions.clone(),
            path: self.site.path(&[]),
        })?;
        profile.retain(PROFILE, |id| self.ids().any(|own| own == id));
        Ok(profile)
    }

    fn variables(
        &self,
        folder: &Path,
        input: &Matched,
        access: &Access,
    ) -> Result<Vec<(String, String)>, String> {
        let stem = input.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut variables = vec![(INPUT_STEM.to_owned(), stem.into_owned())];
        if self.from_input.is_empty() {
            return Ok(variables);
        }
        let path = folder.join(&input.path);
        let unreadable =
            |why: String| format!("{} cannot be read as text: {why}", path_text(&path));
        let bytes = access
            .files
            .read(&path)
            .map_err(|error| unreadable(error.to_string()))?;
        let text = decode_text(&bytes).map_err(|error| unreadable(error.to_string()))?;
        let text = text.replace("\r\n", "\n");
        for (name, pattern) in &self.from_input {
            let value = pattern.first_group(&text).ok_or_else(|| {
                format!(
                    "the pattern for `${name}` finds nothing in {}",
                    path_text(&path)
                )
            })?;
            variables.push((name.clone(), collapse(value).into_owned()));
        }
        Ok(variables)
    }

    /// Only the findings of these rules: the faults of reading are the profile's to report.
    pub fn apply(
        &self,
        entry: &Entry,
        folder: &Path,
        input: Option<&Matched>,
        access: &Access,
    ) -> Result<Vec<Finding>, Problem> {
        let variables = input
            .map(|input| self.variables(folder, input, access))
            .transpose();
        let variables = variables.map_err(|why| ProblemKind::NothingTested.problem(why))?;
        let profile = (self.compile(variables.unwrap_or_default()))
            .map_err(|error| ProblemKind::Unusable.of(&error))?;
        let warnings = profile.warnings().iter().map(ToString::to_string);
        self.warnings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend(warnings);
        let mut checker = DocumentChecker::new(&[profile], access.limits, Extent::Headers);
        let document = (entry.read(access, &checker.options))
            .map_err(|reason| ProblemKind::Unusable.problem(reason.to_string()))?;
        let mut diagnostics =
            (checker.rules.check(&document, &*entry.resolver(access))).diagnostics;
        diagnostics.retain(|diagnostic| diagnostic.rule != ReadingRule::Version);
        let activity = checker.rules.activity();
        for (id, has_applied) in &self.applied {
            let applies = activity.get(id).is_some_and(|it| it.headers > 0);
            has_applied.fetch_or(applies, Ordering::Relaxed);
        }
        Ok(Finding::locate(diagnostics, document.sources()))
    }
}
