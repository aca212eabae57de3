//! Which profiles, with which overrides, each path gets.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::configuration::Configuration;
use super::files::Access;
use super::paths::{Anchor, PathPatterns};
use super::selection::Selection;
use super::xml_model::{DocumentSchemas, XmlModel};
use crate::diagnostic::{Error, ReadingRule};
use crate::profile;
use crate::profile::raw::RuleSetting;
use crate::profile::{Origin, Profile};
use crate::source::path_text;
use crate::yaml::{Map, PathSegment};

const DEFAULT_PROFILE: &str = "tei";
/// Among the [`ProfileMap::labels`] of a run that applies the files' own schemas.
pub const XML_MODEL: &str = "--xml-model";

/// The sections that cover a path. Paths of one group get the same profiles.
pub type Group = Vec<usize>;

/// Schemas that are applied as they are, each as a profile.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct NamedSchemas {
    pub paths: Vec<String>,
    /// The phase of their Schematron.
    pub phase: Option<String>,
    /// Whether each file also gets those that it names. By default the configuration says.
    pub xml_model: Option<bool>,
    pub xml_model_group: Option<String>,
}

/// The profiles of a project, and which of them each path gets.
#[derive(Clone, Default)]
pub struct ProfileMap {
    /// Each profile once, as it was loaded.
    loaded: Vec<Profile>,
    specs: Vec<String>,
    /// What holds for every path.
    project: Section,
    sections: Vec<(PathPatterns, Section)>,
    anchor: Anchor,
    /// The configuration's path, which its overrides go by.
    origin: String,
    pub selection: Selection,
    /// Whether the profiles are the configuration's, and not the command line's.
    pub is_configured: bool,
    /// Set where each file also gets the schemas that it names.
    pub xml_model: Option<Arc<XmlModel>>,
    /// Indexes into `loaded`: see [`Self::with_schemas_of_files`].
    of_files: Vec<usize>,
}

/// The profiles and overrides of a whole project, or of one entry of `by-path`.
#[derive(Clone, Default)]
struct Section {
    /// Indexes into `loaded`.
    profiles: Vec<usize>,
    overrides: Vec<(String, RuleSetting)>,
}

impl ProfileMap {
    /// `named` profiles and `schemas` take the place of all the configuration's. Its overrides still hold.
    pub fn new(
        named: &[String],
        schemas: &NamedSchemas,
        configuration: Option<&Configuration>,
        access: &Access,
    ) -> Result<Self, Error> {
        let raw = configuration.map(|it| &it.raw);
        let is_configured_on = schemas.paths.is_empty() && raw.is_some_and(|it| it.xml_model);
        let group = (schemas.xml_model_group.clone()).or_else(|| raw?.xml_model_group.clone());
        let is_on = schemas.xml_model.unwrap_or(is_configured_on);
        let mut map = Self {
            xml_model: is_on.then(|| Arc::new(XmlModel::new(group.filter(|it| !it.is_empty())))),
            ..Self::default()
        };
        for spec in named {
            let index = map.load(spec, Path::new("./."), access)?;
            map.project.profiles.push(index);
        }
        for path in &schemas.paths {
            if !map.specs.contains(path) {
                map.project.profiles.push(map.loaded.len());
                map.loaded
                    .push(access.load_schema(path, schemas.phase.as_deref())?);
                map.specs.push(path.clone());
            }
        }
        if let Some(configuration) = configuration {
            map.is_configured = map.loaded.is_empty();
            map.configure(configuration, access)?;
        }
        if map.project.profiles.is_empty() {
            map.project.profiles = vec![map.load(DEFAULT_PROFILE, Path::new("./."), access)?];
        }
        if let Some(configuration) = configuration {
            map.verify(configuration)?;
        }
        Ok(map)
    }

    pub fn selecting(self, selection: Selection) -> Result<Self, Error> {
        let selection = selection.spelt_out(&self.loaded);
        if self.xml_model.is_none() {
            selection.verify(&self.loaded)?;
        }
        Ok(Self { selection, ..self })
    }

    /// The map of a whole run under `xml-model`, in which every path has all the schemas that the
    /// run's files name. It serves to list the rules, and not to check a file.
    pub fn with_schemas_of_files(&self, schemas: Vec<Profile>) -> Result<Self, Error> {
        let mut map = self.clone();
        map.loaded.extend(schemas);
        map.of_files = (self.loaded.len()..map.loaded.len()).collect();
        map.selection.verify(&map.loaded)?;
        Ok(map)
    }

    /// With these overrides for every path. Reports say that `origin` has made them.
    pub fn overriding(mut self, overrides: &[(String, RuleSetting)], origin: &str) -> Self {
        (self.project.overrides, self.origin) = (overrides.to_vec(), origin.to_owned());
        self
    }

    /// These profiles, as they are, for every path.
    pub fn uniform(loaded: Vec<Profile>) -> Self {
        let mut map = Self::default();
        map.project.profiles = (0..loaded.len()).collect();
        Self { loaded, ..map }
    }

    /// At least one.
    pub fn groups<'p>(&self, paths: impl Iterator<Item = &'p Path>) -> BTreeSet<Group> {
        let mut groups = BTreeSet::new();
        groups.extend(paths.map(|path| self.group(path)));
        groups.extend(groups.is_empty().then(Group::new));
        groups
    }

    /// The profiles of each of the groups, one after another.
    pub fn profiles_of_all(&self, groups: &BTreeSet<Group>) -> Vec<Profile> {
        groups.iter().flat_map(|it| self.profiles_of(it)).collect()
    }

    /// The warnings of some profiles as sentences, each once.
    pub fn warnings_of<'p>(profiles: impl IntoIterator<Item = &'p Profile>) -> Vec<String> {
        let mut seen = BTreeSet::new();
        let all = profiles.into_iter().flat_map(Profile::warnings);
        all.map(ToString::to_string)
            .filter(|it| seen.insert(it.clone()))
            .collect()
    }

    /// Those of every profile, though none of `groups` may have it.
    pub fn warnings(&self, groups: &BTreeSet<Group>) -> Vec<String> {
        let mut groups = groups.clone();
        groups.insert(Group::new());
        groups.extend((0..self.sections.len()).map(|index| vec![index]));
        Self::warnings_of(&self.profiles_of_all(&groups))
    }

    fn load(&mut self, spec: &str, from: &Path, access: &Access) -> Result<usize, Error> {
        if let Some(index) = self.specs.iter().position(|known| known == spec) {
            return Ok(index);
        }
        (self.loaded).push(profile::load(spec, from, access)?);
        self.specs.push(spec.to_owned());
        Ok(self.loaded.len() - 1)
    }

    fn configure(&mut self, from: &Configuration, access: &Access) -> Result<(), Error> {
        self.anchor = from.anchor.clone();
        self.origin = path_text(&from.path);
        let section =
            |map: &mut Self, specs: &[String], overrides: &Map<RuleSetting>, at: &[PathSegment]| {
                let specs = if map.is_configured { specs } else { &[] };
                let profiles = specs.iter().enumerate().map(|(index, spec)| {
                    let at = [at, &["profile".into(), index.into()]].concat();
                    (map.load(spec, &from.path, access)).map_err(|error| from.locate(error, &at))
                });
                Ok::<_, Error>(Section {
                    profiles: profiles.collect::<Result<_, _>>()?,
                    overrides: overrides.0.clone(),
                })
            };
        let project = section(self, &from.raw.profile, &from.raw.overrides, &[])?;
        self.project.profiles.extend(project.profiles);
        self.project.overrides = project.overrides;
        for (index, raw) in from.raw.by_path.iter().enumerate() {
            let at = ["by-path".into(), index.into(), "paths".into()];
            if raw.paths.is_empty() {
                return Err(from.locate(Error::new("name at least one path"), &at));
            }
            let section = section(self, &raw.profile, &raw.overrides, &at[..2])?;
            (self.sections).push((from.patterns(&raw.paths, &at)?, section));
        }
        Ok(())
    }

    /// Under other profiles than its own, a configuration may well name rules that they lack.
    fn verify(&self, configuration: &Configuration) -> Result<(), Error> {
        // Which rules the files' schemas have is known only once the files are read.
        let may_be_of_a_schema = |id: &str| {
            let mut layers = self.loaded.iter().flat_map(Profile::layers);
            (self.xml_model.is_some() || configuration.raw.xml_model)
                && ReadingRule::ALL.iter().all(|it| it.as_str() != id)
                && id
                    .split_once('/')
                    .is_some_and(|(name, _)| layers.all(|it| it.name() != name))
        };
        let exists = |id: &str| {
            if !self.is_configured
                || may_be_of_a_schema(id)
                || self.loaded.iter().any(|profile| profile.knows(id))
            {
                return Ok(());
            }
            let known = self.loaded.iter().flat_map(Profile::all_rules);
            Err(profile::unknown_rule(id, known.map(|rule| &rule.id)))
        };
        let sections = (self.sections.iter().enumerate())
            .map(|(index, (_, section))| (section, vec!["by-path".into(), index.into()]));
        for (section, at) in sections.chain([(&self.project, Vec::new())]) {
            for (id, setting) in &section.overrides {
                let mut knowing = self.loaded.iter().filter(|profile| profile.knows(id));
                let set = || knowing.try_for_each(|it| it.clone().set(id, *setting, ""));
                exists(id).and_then(|()| { set }()).map_err(|error| {
                    let at = [&at[..], &["overrides".into(), id.as_str().into()]].concat();
                    configuration.locate_key(error, &at)
                })?;
            }
        }
        for (index, waiver) in configuration.raw.waivers.iter().enumerate() {
            if !ReadingRule::ALL.iter().any(|it| it.as_str() == waiver.rule) {
                let at = ["waivers".into(), index.into(), "rule".into()];
                exists(&waiver.rule).map_err(|error| configuration.locate(error, &at))?;
            }
        }
        Ok(())
    }

    pub fn group(&self, path: &Path) -> Group {
        if self.sections.is_empty() {
            return Group::new();
        }
        let name = self.anchor.name(path);
        let covers = |index: &usize| self.sections[*index].0.covers(&name);
        (0..self.sections.len()).filter(covers).collect()
    }

    fn sections_of<'s>(&'s self, group: &'s Group) -> impl DoubleEndedIterator<Item = &'s Section> {
        let own = group.iter().map(|index| &self.sections[*index].1);
        std::iter::once(&self.project).chain(own)
    }

    fn chosen<'s>(&'s self, group: &'s Group) -> impl Iterator<Item = usize> {
        let last = (self.sections_of(group)).rfind(|section| !section.profiles.is_empty());
        let own = last.into_iter().flat_map(|it| &it.profiles);
        own.chain(&self.of_files).copied()
    }

    pub fn profiles_of(&self, group: &Group) -> Vec<Profile> {
        let adjusted = |index: usize| self.adjusted(&self.loaded[index], group);
        self.chosen(group).map(adjusted).collect()
    }

    /// Those of a group, and the schemas that a document of it names.
    pub fn profiles_with(&self, group: &Group, named: &DocumentSchemas) -> Vec<Profile> {
        let mut profiles = self.profiles_of(group);
        for profile in profiles
            .iter_mut()
            .filter(|it| named.has_grammar && !it.is_schema())
        {
            let grammars = Vec::from_iter(profile.schemas().iter().map(|it| it.rule.clone()));
            profile.retain(XML_MODEL, |id| !grammars.contains(id));
        }
        profiles.extend(
            named
                .loaded
                .iter()
                .map(|it| self.adjusted(&it.profile, group)),
        );
        profiles
    }

    fn adjusted(&self, profile: &Profile, group: &Group) -> Profile {
        let mut profile = profile.clone();
        for (id, setting) in self.sections_of(group).flat_map(|it| &it.overrides) {
            // After `verify`, all that can be wrong is that the rule is another profile's.
            let _ = profile.set(id, *setting, &self.origin);
        }
        profile.retain("the command line", |id| self.selection.keeps(id));
        if self.xml_model.is_some() {
            // These note that a file names another grammar than the one applied.
            let notes =
                Vec::from_iter(profile.schemas().iter().map(|it| it.xml_model_rule.clone()));
            profile.retain(XML_MODEL, |id| !notes.contains(id));
        }
        profile
    }

    /// The rules that the profiles of a group have, and that none of them tests.
    pub fn untested(&self, group: &Group) -> BTreeSet<String> {
        let profiles = self.profiles_of(group);
        let ids = |is_tested: bool| -> BTreeSet<_> {
            (profiles.iter().flat_map(Profile::all_rules))
                .filter(|rule| rule.is_tested() == is_tested)
                .map(|rule| rule.id.to_string())
                .collect()
        };
        &ids(false) - &ids(true)
    }

    /// Those of the project as a whole, with its overrides.
    pub fn usual(&self) -> Vec<Profile> {
        self.profiles_of(&Group::new())
    }

    pub fn has_schematron(&self) -> bool {
        self.loaded.iter().any(|it| !it.schematron().is_empty())
    }

    pub fn differs_by_path(&self) -> bool {
        self.xml_model.is_some() || self.sections.iter().any(|(_, it)| !it.profiles.is_empty())
    }

    /// Names that stay the same from any working folder, and show a pinned release.
    pub fn labels(&self) -> BTreeSet<String> {
        let label = |(profile, spec): (&Profile, &String)| {
            let is_built_in = profile.layers().all(|it| it.origin == Origin::BuiltIn);
            if is_built_in { spec } else { profile.name() }.to_owned()
        };
        let labels = self.loaded.iter().zip(&self.specs).map(label);
        labels
            .chain(self.xml_model.as_ref().map(|_| XML_MODEL.to_owned()))
            .collect()
    }

    /// Profiles, schemas and vocabularies.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        (self.loaded.iter().flat_map(Profile::files)).map(|input| input.path.clone())
    }

    /// The rules that the configuration switches off for some of these groups.
    pub fn unchecked(&self, groups: &BTreeSet<Group>) -> Option<String> {
        let mut off = BTreeSet::new();
        for group in groups {
            let profiles = self.profiles_of(group);
            let is_off = |id: &str| {
                let mut rules = profiles.iter().filter_map(|profile| profile.rule(id));
                rules.any(|rule| rule.level().is_none())
            };
            let overrides = self.sections_of(group).flat_map(|it| &it.overrides);
            let ids = overrides.filter(|(id, setting)| *setting == RuleSetting::Off && is_off(id));
            off.extend(ids.map(|(id, _)| id.as_str()));
        }
        let off: Vec<_> = off.into_iter().collect();
        (!off.is_empty()).then(|| format!("{} where {} says `off`", off.join(", "), self.origin))
    }

    /// A sentence for each override whose rule is applied to none of the files that it is for.
    pub fn idle_overrides(&self, groups: &BTreeSet<Group>) -> Vec<String> {
        let sections = (self.sections.iter().enumerate()).map(|(index, it)| (Some(index), &it.1));
        let mut lines = Vec::new();
        for (index, section) in std::iter::once((None, &self.project)).chain(sections) {
            let is_covered = |group: &&Group| index.is_none_or(|index| group.contains(&index));
            let chosen: BTreeSet<_> = (groups.iter().filter(is_covered))
                .flat_map(|group| self.chosen(group))
                .collect();
            // With no file at all, it is the pattern that is reported.
            for (id, _) in section.overrides.iter().filter(|_| !chosen.is_empty()) {
                if chosen.iter().all(|it| self.loaded[*it].rule(id).is_none()) {
                    lines.push(format!(
                        "the override of {id} in {} does nothing: no profile of those files has the rule",
                        self.origin
                    ));
                }
            }
        }
        lines
    }
}
