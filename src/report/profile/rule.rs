//! One rule, described for people and for programs.

use std::fmt::Write;

use serde::Serialize;
use serde_json::Value;

use super::{consequence, example_text, fields, file_of, heading, versions};
use crate::diagnostic::{Level, ReadingRule, RuleId};
use crate::profile::raw::RuleSetting;
use crate::profile::{Expectation, Rule};
use crate::report::terminal::{self, BOLD, paint};
use crate::tei::Version;

/// A rule with its wording, test and examples, as `explain` shows it.
#[derive(Serialize)]
pub struct RuleView {
    pub(super) id: RuleId,
    pub(super) level: RuleSetting,
    /// The profile that defines it; `None` for a rule of reading.
    pub(super) profile: Option<String>,
    /// `None` if it is built in.
    file: Option<String>,
    line: Option<usize>,
    /// The level that its own profile gives it.
    written_level: Level,
    overrides: Vec<Override>,
    tei: Vec<Version>,
    pub(super) title: Option<String>,
    source: Option<String>,
    help: Option<String>,
    note: Option<String>,
    /// The keys that say what it tests.
    definition: serde_json::Map<String, Value>,
    examples: Vec<ExampleView>,
}

/// A level that another profile gives to a rule.
#[derive(Serialize)]
struct Override {
    by: String,
    level: RuleSetting,
}

/// An example that a rule passes or fails.
#[derive(Serialize)]
struct ExampleView {
    passes: bool,
    xml: String,
}

/// Without the keys that were not written.
fn without_defaults(value: Value) -> Value {
    let is_given = |(key, value): &(String, Value)| match value {
        Value::Null | Value::Bool(false) => false,
        Value::Array(items) => !items.is_empty() || key == "children" || key == "attributes",
        _ => true,
    };
    match value {
        Value::Object(entries) => (entries.into_iter().filter(is_given))
            .map(|(key, value)| (key, without_defaults(value)))
            .collect(),
        Value::Array(items) => items.into_iter().map(without_defaults).collect(),
        other => other,
    }
}

impl RuleView {
    pub fn new(rule: &Rule) -> Self {
        const WORDING: [&str; 6] = ["level", "title", "source", "help", "note", "examples"];
        let wording = rule.wording();
        let mut definition = match serde_json::to_value(rule.written()).map(without_defaults) {
            Ok(Value::Object(keys)) => keys,
            _ => serde_json::Map::new(),
        };
        definition.retain(|key, value| {
            !WORDING.contains(&key.as_str()) && (key != "scope" || value != "header")
        });
        if let Some(assertion) = rule.assertion.as_ref().map(|it| it.get()) {
            definition.insert("context".to_owned(), assertion.context.as_str().into());
            definition.insert(
                assertion.kind.as_str().to_owned(),
                assertion.test.as_str().into(),
            );
        }
        let location = file_of(&rule.layer.origin).map(|_| rule.location());
        Self {
            id: rule.id.clone(),
            level: rule.setting(),
            profile: Some(rule.layer.name().to_owned()),
            line: location.as_ref().map(|it| it.line),
            file: location.map(|it| it.file.to_string()),
            written_level: rule.written_level(),
            overrides: (rule.overrides.iter().cloned())
                .map(|(by, level)| Override { by, level })
                .collect(),
            tei: rule.versions().to_vec(),
            title: wording.title.map(str::to_owned),
            source: wording.source.map(str::to_owned),
            help: wording.help.map(str::to_owned),
            note: wording.note.map(str::to_owned),
            definition,
            examples: (rule.examples())
                .map(|example| ExampleView {
                    passes: example.expectation == Expectation::Pass,
                    xml: example_text(&example.written),
                })
                .collect(),
        }
    }

    pub fn of_reading(rule: ReadingRule) -> Self {
        let info = rule.info();
        Self {
            id: info.id,
            level: RuleSetting::Level(info.level),
            profile: None,
            file: None,
            line: None,
            written_level: info.level,
            overrides: Vec::new(),
            tei: vec![Version::P4, Version::P5],
            title: info.title,
            source: info.source,
            help: info.help,
            note: None,
            definition: serde_json::Map::new(),
            examples: Vec::new(),
        }
    }

    /// How it came by its level, if not from its own profile.
    pub(super) fn history(&self) -> Option<String> {
        let overrides = self
            .overrides
            .iter()
            .map(|it| format!(", {} in {}", it.level, it.by));
        let (written, profile) = (self.written_level, self.profile.as_ref()?);
        (!self.overrides.is_empty())
            .then(|| format!("{written} in {profile}{}", overrides.collect::<String>()))
    }

    pub fn explanation(&self) -> String {
        let mut out = heading(self.id.as_str(), self.title.as_deref());
        let level = match self.level {
            RuleSetting::Off => "off".to_owned(),
            RuleSetting::Level(level) => format!("{level} ({})", consequence(level)),
        };
        let origin = match (&self.profile, self.file.as_ref().zip(self.line)) {
            (None, _) => "none: it holds under every profile, and cannot be overridden".to_owned(),
            (Some(name), None) => format!("{name} (built in)"),
            (Some(name), Some((file, line))) => format!("{name} ({file}:{line})"),
        };
        out += &fields(&[
            ("Level", Some(level)),
            ("Overrides", self.history()),
            ("Profile", Some(origin)),
            ("TEI", Some(versions(&self.tei))),
            ("Source", self.source.clone()),
        ]);
        let definition = crate::yaml::to_string(&self.definition).ok();
        let sections = [
            ("How to meet it", self.help.as_ref()),
            ("Interpretation", self.note.as_ref()),
            (
                "Test",
                definition.as_ref().filter(|_| !self.definition.is_empty()),
            ),
        ];
        let examples = (self.examples.iter())
            .map(|it| (if it.passes { "Passes" } else { "Fails" }, Some(&it.xml)));
        for (label, text) in sections.into_iter().chain(examples) {
            if let Some(text) = text {
                let _ = writeln!(out, "\n{}", paint(BOLD, format_args!("{label}:")));
                text.lines()
                    .for_each(|line| out += &format!("  {}\n", terminal::path(line)));
            }
        }
        out
    }
}
