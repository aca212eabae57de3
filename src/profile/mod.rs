//! Profiles: raw YAML, resolved through `extends` and overrides, and compiled.

pub mod builtin;
mod compile;
mod escapes;
mod example;
mod layer;
mod lineage;
mod lints;
mod parameters;
pub mod program;
pub mod raw;
pub mod repair;
mod resolve;
mod rule;
mod schema;
mod schema_file;
mod schematron;
mod simple_path;
mod template;
#[cfg(test)]
mod tests;
mod vocabulary;
mod warning;

use std::cell::RefCell;
use std::path::Path;

pub use compile::Function;
pub use example::{Expectation, RuleExample};
pub use layer::Layer;
use lineage::{Lineage, RecordingResolver};
pub use parameters::{Parameter, ParameterValue};
use raw::RuleSetting;
use resolve::{Checks, Resolved};
pub use rule::{Rule, RuleKind};
pub use schema::{Schema, SchemaSource};
pub use schema_file::SchemaParts;
use schematron::AppliedSchematron;
use sha2::{Digest, Sha256};
pub use simple_path::{PathStart, PathStep, SimplePath};
pub use vocabulary::Vocabulary;
pub use warning::{Warning, WarningKind};

use crate::diagnostic::{Error, ReadingRule, RuleId, RuleInfo};
use crate::source::{Input, Resolver, path_text, with_line_ends};
use crate::tei::{Needs, Version};
use crate::text::{counted, did_you_mean, hexadecimal, nearest};
pub use crate::yaml::Origin;
use crate::yaml::{Map, PathSegment, Positions};

/// The name of the rule under which a profile's grammar reports.
pub const SCHEMA: &str = "schema";
/// The name of the rule that notes a file which asks for another schema than the one applied.
pub const XML_MODEL: &str = "xml-model";

const VERSIONS: [Version; 2] = [Version::P4, Version::P5];

/// A version's index in [`VERSIONS`].
fn slot(version: Version) -> usize {
    usize::from(version == Version::P5)
}

/// A profile with all that it inherits, ready to be applied.
#[derive(Clone)]
pub struct Profile {
    resolved: Resolved,
    /// The layer that was asked for. Inline rules may stand above it.
    top: usize,
    schemas: Vec<Schema>,
    files: Vec<Input>,
    warnings: Vec<Warning>,
}

/// `spec` is a built-in name, `name@release`, or a path relative to `from`.
pub fn load(spec: &str, from: &Path, resolver: &dyn Resolver) -> Result<Profile, Error> {
    Profile::read(spec, from, resolver, Checks::SkipBuiltIn)
}

/// Rules that stand in another kind of file, such as a suite.
pub struct InlineRules {
    /// The first half of their ids.
    pub profile: String,
    pub rules: Map<raw::Rule>,
    /// Texts that the rules can use as `$name`.
    pub variables: Vec<(String, String)>,
    pub positions: Positions,
    /// The path to the map whose key `rules` holds them.
    pub path: Vec<PathSegment>,
}

impl Profile {
    fn read(
        spec: &str,
        from: &Path,
        resolver: &dyn Resolver,
        checks: Checks,
    ) -> Result<Self, Error> {
        let recorder = RecordingResolver {
            resolver,
            files: RefCell::default(),
        };
        Self::resolve(Lineage::read(spec, from, &recorder)?, recorder, checks)
    }

    fn resolve(
        lineage: Lineage,
        recorder: RecordingResolver<'_>,
        checks: Checks,
    ) -> Result<Self, Error> {
        let top = lineage.layers.len() - 1;
        let (resolved, schemas) = Resolved::new(lineage, &recorder, checks)?;
        Ok(Self {
            warnings: resolved.warnings(),
            resolved,
            top,
            schemas,
            files: recorder.files.into_inner(),
        })
    }

    /// Loads a built-in profile with every check that a user's gets.
    #[cfg(test)]
    pub fn proven(name: &str) -> Result<Self, Error> {
        Self::read(name, Path::new("."), &crate::source::NoFiles, Checks::All)
    }

    /// The same profile, with further rules.
    pub fn with_rules(&self, inline: InlineRules) -> Result<Self, Error> {
        let parameters =
            (inline.variables.into_iter()).map(|(name, value)| (name, raw::Parameter::Text(value)));
        let raw = raw::Profile {
            profile: inline.profile,
            rules: inline.rules,
            parameters: Map(parameters.collect()),
            ..Default::default()
        };
        let layer = Layer::inline(raw, inline.positions, inline.path);
        let mut profile = self.clone();
        profile.resolved.extend(layer, &self.schemas)?;
        profile.warnings = profile.resolved.warnings();
        Ok(profile)
    }

    /// The profile as its own file has it.
    pub fn written(&self) -> &raw::Profile {
        &self.resolved.lineage.layers[self.top].written
    }

    pub fn name(&self) -> &str {
        &self.written().profile
    }

    pub fn title(&self) -> Option<&str> {
        self.written().title.as_deref()
    }

    /// The house's own version.
    pub fn version(&self) -> Option<&str> {
        self.written().version.as_deref()
    }

    /// The versions of TEI that it takes.
    pub fn takes(&self) -> &[Version] {
        &self.resolved.schemas.versions[self.top]
    }

    /// Its own file and those that it extends, parents first.
    pub fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.resolved.lineage.layers.iter().map(|layer| &**layer)
    }

    /// The grammars in force, whether or not their rules are off.
    pub fn schemas(&self) -> &[Schema] {
        &self.schemas
    }

    /// The first of them for a version.
    pub fn schema_for(&self, version: Version) -> Option<&Schema> {
        self.schemas.iter().find(|schema| schema.version == version)
    }

    /// Its own Schematron schemas and those that it inherits, whether or not their rules are off.
    pub fn schematron(&self) -> &[AppliedSchematron] {
        &self.resolved.schematron
    }

    /// Whether some assertion is on.
    pub fn runs_schematron(&self) -> bool {
        (self.all_rules()).any(|rule| rule.assertion.is_some() && rule.is_tested())
    }

    /// A child's come before its parents'.
    pub fn grammar_repairs(&self) -> impl Iterator<Item = &repair::GrammarRepair> {
        self.resolved.grammar_repairs.iter()
    }

    pub fn parameters(&self) -> &[Parameter] {
        &self.resolved.parameters.0
    }

    /// Every file that went into it and is not built in: profiles, schemas and vocabularies.
    pub fn files(&self) -> &[Input] {
        &self.files
    }

    /// Likely mistakes in it and in its parents, except those in rules that are off.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Each rule that can apply, those that are off included; parents' first.
    pub fn all_rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        (self.resolved.rules.iter()).filter(|rule| !rule.versions().is_empty())
    }

    pub fn rule(&self, id: &str) -> Option<&Rule> {
        self.all_rules().find(|rule| rule.id.as_str() == id)
    }

    /// Each rule that is not off, grammars and manual rules included.
    pub fn rules(&self) -> impl Iterator<Item = RuleInfo> {
        self.all_rules().filter_map(Rule::info)
    }

    /// Whether an override may name the rule: it may be off, replaced, or for another version.
    pub fn knows(&self, id: &str) -> bool {
        (self.resolved.rules.iter()).any(|rule| rule.id.as_str() == id)
    }

    /// Overrides a rule. `by` says who did, for `profile show`. The error has no location.
    pub fn set(&mut self, id: &str, setting: RuleSetting, by: &str) -> Result<(), Error> {
        resolve::set(self.resolved.rules.iter_mut(), id, setting, by)?;
        self.warnings = self.resolved.warnings();
        Ok(())
    }

    /// Switches off each rule that is not to be kept.
    pub fn retain(&mut self, by: &str, keep: impl Fn(&RuleId) -> bool) {
        for rule in &mut self.resolved.rules {
            if rule.level().is_some() && !keep(&rule.id) {
                rule.overrides.push((by.to_owned(), RuleSetting::Off));
            }
        }
        self.warnings = self.resolved.warnings();
    }

    /// What the reader must keep for the rules that are on.
    pub fn needs(&self) -> Needs {
        let mut needs = Needs {
            whole_document: self.runs_schematron(),
            ..Needs::default()
        };
        for rule in self.all_rules().filter(|rule| rule.is_tested()) {
            for program in VERSIONS.into_iter().filter_map(|it| rule.program(it)) {
                needs.merge(&program.uses.needs);
            }
        }
        needs
    }

    /// Whether a file's findings may depend on more than its parts, the files that its `prefixDef`
    /// elements name, and which files are there.
    pub fn looks_at_other_files(&self) -> bool {
        let rules = self.all_rules().filter(|rule| rule.is_tested());
        let mut programs =
            rules.flat_map(|rule| VERSIONS.into_iter().filter_map(|it| rule.program(it)));
        programs.any(|it| it.uses.other_files)
            || self.schematron().iter().any(|it| it.schema.reads_files())
    }

    /// The rules that are on, and count the headers of a run.
    pub fn rules_across_headers(&self) -> impl Iterator<Item = &Rule> {
        let counts = |rule: &raw::Rule| rule.then.iter().any(|test| test.across.is_some());
        self.all_rules()
            .filter(move |rule| rule.is_tested() && rule.written().is_some_and(counts))
    }

    /// The rules that cannot be applied in full where reading stops after the header.
    pub fn rules_that_need_the_text(&self) -> impl Iterator<Item = &RuleId> {
        let reads_text = |rule: &Rule| {
            (VERSIONS.into_iter().filter_map(|it| rule.program(it))).any(|it| it.uses.text)
        };
        (self.all_rules())
            .filter(move |rule| rule.is_tested() && reads_text(rule))
            .map(|rule| &rule.id)
    }

    /// What a pass under this profile does not show. Each reads on from "Not checked: ".
    pub fn unchecked(&self) -> Vec<String> {
        let applied = || self.schemas.iter().filter(|schema| self.is_on(schema));
        let lacking: Vec<_> = (self.takes().iter())
            .filter(|version| applied().all(|schema| schema.version != **version))
            .collect();
        let name = self.name();
        let mut unchecked = match lacking[..] {
            [] => Vec::new(),
            [version] if self.takes().len() > 1 => {
                vec![format!(
                    "validity in {version} ({name} applies no grammar to it)"
                )]
            }
            _ => vec![format!("validity ({name} applies no grammar)")],
        };
        unchecked.extend(self.unchecked_schematron());
        unchecked
    }

    /// The part of [`Self::unchecked`] that is about Schematron.
    pub fn unchecked_schematron(&self) -> Vec<String> {
        let run = || self.schematron().iter().map(|it| &it.schema);
        let mut unchecked = Vec::from_iter(run().flat_map(|it| it.not_run()));
        for schema in self
            .schemas
            .iter()
            .filter(|it| self.is_on(it) && !self.is_schema())
        {
            if let SchemaSource::File { path, grammar } = &schema.source
                && grammar.schematron_count() > 0
                && run().all(|it| it.path() != path)
            {
                let layer = &self.resolved.lineage.layers[schema.layer];
                let file = layer
                    .written
                    .schema
                    .as_ref()
                    .and_then(|it| it.relaxng.as_deref());
                unchecked.push(format!(
                    "{} in {} (to run them, add `schematron: {}` under `schema` in {})",
                    counted(grammar.schematron_count(), "Schematron constraint"),
                    path_text(path),
                    file.unwrap_or_default(),
                    path_text(layer.path()),
                ));
            }
        }
        unchecked
    }

    fn is_on(&self, schema: &Schema) -> bool {
        self.rule(schema.rule.as_str()).is_some_and(Rule::is_tested)
    }

    /// SHA-256, in hexadecimal, of all that decides a verdict: the profile's files, its grammars,
    /// its vocabularies and its rules' levels. It does not depend on where the files lie.
    pub fn digest(&self) -> String {
        let mut digest = Sha256::new();
        let mut add = |bytes: &[u8]| {
            let bytes = with_line_ends(bytes, b"\n");
            digest.update((bytes.len() as u64).to_be_bytes());
            digest.update(bytes);
        };
        for input in self.layers().filter_map(|layer| layer.input.as_ref()) {
            add(&input.bytes().unwrap_or_default());
        }
        for vocabulary in (self.resolved.lineage.vocabularies.iter()).flat_map(|it| &it.lists) {
            add(&serde_json::to_vec(vocabulary.rows()).unwrap_or_default());
        }
        for schema in &self.schemas {
            add(schema.grammar().digest().as_bytes());
        }
        for applied in self.schematron() {
            applied.schema.contents().for_each(|it| add(&it));
        }
        for rule in self.all_rules() {
            add(format!("{} {}", rule.id, rule.setting()).as_bytes());
        }
        hexadecimal(&digest.finalize())
    }
}

/// The error for an id that is none of `known`. It has no location.
pub fn unknown_rule<'a>(id: &str, known: impl IntoIterator<Item = &'a RuleId>) -> Error {
    if ReadingRule::ALL.iter().any(|rule| rule.as_str() == id) {
        return Error::new(format!(
            "`{id}` is a rule of reading, which holds under every profile"
        ));
    }
    let known: Vec<&str> = known.into_iter().map(RuleId::as_str).collect();
    let name = |id: &str| id.rsplit('/').next().unwrap_or(id).to_owned();
    let by_name = || {
        let names: Vec<_> = known.iter().rev().map(|it| name(it)).collect();
        let wanted = name(id);
        let near = names.iter().find(|it| **it == wanted).map(String::as_str);
        let near = near.or_else(|| nearest(&wanted, &names))?;
        known.iter().rev().copied().find(|it| name(it) == near)
    };
    let help = did_you_mean(id, known.iter().copied())
        .or_else(|| by_name().map(|meant| format!("did you mean `{meant}`?")));
    Error::new(format!("there is no rule `{id}`")).maybe_help(help)
}
