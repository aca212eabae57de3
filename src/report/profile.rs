//! Profiles and rules, described for people and for programs.

mod guidelines;
mod rule;

use std::fmt::Write;

pub use guidelines::{RuleSelection, guidelines};
pub use rule::RuleView;
use serde::Serialize;
use serde_json::Value;

use super::terminal;
use super::terminal::{BOLD, DIM, paint, plain};
use crate::diagnostic::{Level, RuleId};
use crate::profile::raw::ExampleMap;
use crate::profile::{Origin, ParameterValue, Profile, Rule, RuleKind, Schema, SchemaSource};
use crate::source::path_text;
use crate::tei::Version;

/// The version of the JSON forms.
pub const VERSION: u32 = 1;
/// More terms than this are not spelt out for people.
const MAX_TERMS: usize = 12;

/// A profile with all that it inherits.
#[derive(Serialize)]
pub struct ProfileView<'p> {
    name: &'p str,
    title: Option<&'p str>,
    /// The house's own.
    profile_version: Option<&'p str>,
    tei: &'p [Version],
    /// The files that it is made of, parents first.
    layers: Vec<LayerView<'p>>,
    grammars: Vec<GrammarView<'p>>,
    parameters: serde_json::Map<String, Value>,
    rules: Vec<RuleView>,
}

/// One of the files that a profile is made of.
#[derive(Serialize)]
struct LayerView<'p> {
    name: &'p str,
    /// `None` if it is built in.
    file: Option<String>,
}

/// A schema, with the rule that validates against it.
#[derive(Serialize)]
struct GrammarView<'p> {
    rule: &'p RuleId,
    tei: Version,
    source: String,
}

/// Whether a rule is on, and is one that people are told of.
fn is_listed(rule: &&Rule) -> bool {
    rule.level().is_some() && rule.kind() != RuleKind::XmlModel
}

fn file_of(origin: &Origin) -> Option<String> {
    match origin {
        Origin::File(path) => Some(path_text(path)),
        Origin::BuiltIn | Origin::Inline => None,
    }
}

fn grammar_name(schema: &Schema) -> String {
    let name = match &schema.source {
        SchemaSource::Builtin(builtin) => format!("built-in {builtin}"),
        SchemaSource::File { path, .. } => path_text(path),
    };
    match schema.allowances.len() {
        0 => name,
        count => format!("{name}, with {}", crate::text::counted(count, "addition")),
    }
}

fn versions(versions: &[Version]) -> String {
    let names: Vec<_> = versions.iter().map(Version::to_string).collect();
    names.join(" and ")
}

/// What breaking a rule means, in words that read on from the level's name.
fn consequence(level: Level) -> &'static str {
    match level {
        Level::Required => "a fault is an error",
        Level::Recommended => "a fault is a warning",
        Level::IfKnown => "required where the fact is known, so a fault is a note",
        Level::Optional => "a fault is a note",
        Level::Manual => "a person judges, and teiproof does not",
    }
}

/// The fragment, with its surroundings under comments that say what they are.
fn example_text(example: &ExampleMap) -> String {
    let remarks = [
        example.note.clone(),
        example.tei.map(|version| format!("In {version}")),
        example.parent.as_ref().map(|path| format!("In {path}")),
        example
            .file
            .as_ref()
            .map(|path| format!("In the file {path}")),
    ];
    let mut lines: Vec<_> = remarks
        .iter()
        .flatten()
        .map(|it| format!("<!-- {} -->", it.trim()))
        .collect();
    lines.push(match example.xml.trim() {
        "" => "<!-- A header with only what the grammar demands -->".to_owned(),
        xml => xml.to_owned(),
    });
    let others = (example.text.iter().map(|it| ("the text", it)))
        .chain(example.corpus.iter().map(|it| ("the corpus header", it)))
        .chain(example.members.iter().map(|it| ("a member's header", it)))
        .chain(example.other_file.iter().map(|it| ("another file", it)))
        .chain(example.files.iter());
    for (part, xml) in others {
        lines.push(match xml.trim() {
            "" => format!("<!-- Nothing more in {part} -->"),
            xml => format!("<!-- In {part}: -->\n{xml}"),
        });
    }
    lines.join("\n")
}

fn heading(name: &str, title: Option<&str>) -> String {
    let title = title.map(|it| format!(": {}", plain(it)));
    let name = paint(BOLD, plain(name));
    format!("{name}{}\n\n", title.unwrap_or_default())
}

fn fields(fields: &[(&str, Option<String>)]) -> String {
    let given = fields
        .iter()
        .filter_map(|(label, value)| Some((label, value.as_ref()?)));
    let rows: Vec<_> = given
        .map(|(label, value)| vec![format!("{label}:"), value.clone()])
        .collect();
    table(&rows, "")
}

/// The last cell of a row is not padded.
fn table(rows: &[Vec<String>], indent: &str) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(width)
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{:width$}  ", plain(cell)));
        format!(
            "{indent}{}\n",
            terminal::path(cells.collect::<String>().trim_end())
        )
    };
    rows.iter().map(line).collect()
}

impl<'p> ProfileView<'p> {
    pub fn new(profile: &'p Profile) -> Self {
        let value = |value: &ParameterValue| match value {
            ParameterValue::Text(text) => Value::from(text.as_str()),
            ParameterValue::List(list) => list.terms().collect(),
            ParameterValue::XPath(xpath) => serde_json::json!({ "xpath": xpath }),
        };
        Self {
            name: profile.name(),
            title: profile.title(),
            profile_version: profile.version(),
            tei: profile.takes(),
            layers: (profile.layers())
                .map(|layer| LayerView {
                    name: layer.name(),
                    file: file_of(&layer.origin),
                })
                .collect(),
            grammars: (profile.schemas().iter())
                .map(|schema| GrammarView {
                    rule: &schema.rule,
                    tei: schema.version,
                    source: grammar_name(schema),
                })
                .collect(),
            parameters: (profile.parameters().iter())
                .map(|it| (it.name.clone(), value(&it.value)))
                .collect(),
            rules: profile.all_rules().map(RuleView::new).collect(),
        }
    }

    pub fn text(&self) -> String {
        let mut out = heading(self.name, self.title);
        let grammars = self.grammars.iter();
        let grammars = Vec::from_iter(grammars.map(|it| format!("{} ({})", it.source, it.tei)));
        let grammars = match grammars.is_empty() {
            true => "none".to_owned(),
            false => grammars.join("; "),
        };
        out += &fields(&[
            ("Version", self.profile_version.map(str::to_owned)),
            ("TEI", Some(versions(self.tei))),
            ("Grammar", Some(grammars)),
        ]);
        for layer in self.layers.iter().rev() {
            let own = self
                .rules
                .iter()
                .filter(|it| it.profile.as_deref() == Some(layer.name));
            let row = |rule: &RuleView| {
                let history = rule
                    .history()
                    .map(|it| format!(" [{it}]"))
                    .unwrap_or_default();
                let title = rule.title.clone().unwrap_or_default() + &history;
                vec![
                    rule.id.to_string(),
                    rule.level.to_string(),
                    title.trim().to_owned(),
                ]
            };
            let rows: Vec<_> = own.map(row).collect();
            if !rows.is_empty() {
                let heading = paint(BOLD, format_args!("Rules of {}", plain(layer.name)));
                let origin = paint(
                    DIM,
                    format_args!("({})", plain(layer.file.as_deref().unwrap_or("built in"))),
                );
                let _ = write!(out, "\n{heading} {origin}\n{}", table(&rows, "  "));
            }
        }
        if !self.parameters.is_empty() {
            let row = |(name, value): (&String, &Value)| match value.as_array() {
                Some(terms) if terms.len() > MAX_TERMS => {
                    vec![name.clone(), format!("{} terms", terms.len())]
                }
                _ => vec![name.clone(), value.to_string()],
            };
            let rows: Vec<_> = self.parameters.iter().map(row).collect();
            let _ = write!(
                out,
                "\n{}\n{}",
                paint(BOLD, "Parameters"),
                table(&rows, "  ")
            );
        }
        out
    }
}

/// A profile in a list of them.
#[derive(Serialize)]
pub struct ProfileSummary<'p> {
    name: &'p str,
    title: Option<&'p str>,
    tei: &'p [Version],
    extends: &'p [String],
    /// Those that are on, inherited ones included.
    rules: usize,
}

impl<'p> ProfileSummary<'p> {
    pub fn new(profile: &'p Profile) -> Self {
        Self {
            name: profile.name(),
            title: profile.title(),
            tei: profile.takes(),
            extends: &profile.written().extends,
            rules: profile.all_rules().filter(is_listed).count(),
        }
    }

    pub fn text(summaries: &[Self]) -> String {
        let heading = ["PROFILE", "TEI", "RULES", "TITLE"];
        let mut rows = vec![heading.map(str::to_owned).to_vec()];
        for it in summaries {
            let (name, title) = (it.name.to_owned(), it.title.unwrap_or_default().to_owned());
            rows.push(vec![name, versions(it.tei), it.rules.to_string(), title]);
        }
        table(&rows, "")
    }
}
