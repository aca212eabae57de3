//! A profile as a Markdown page, which a house can publish as its guidelines.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::{consequence, example_text, grammar_name, is_listed, versions};
use crate::diagnostic::{AssertionKind, Level};
use crate::profile::raw::{Test, Words};
use crate::profile::{Expectation, ParameterValue, Profile, Rule};
use crate::report::markdown;
use crate::report::terminal::plain;
use crate::source::path_text;
use crate::text::collapse;

/// A longer list of values is only counted.
const MAX_TERMS: usize = 100;

/// Whose rules a page spells out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RuleSelection {
    All,
    /// Its own, and what it overrides.
    Own,
}

pub fn guidelines(profile: &Profile, selection: RuleSelection) -> String {
    let mut out = format!("# {}\n\n", prose(profile.title().unwrap_or(profile.name())));
    if let Some(description) = &profile.written().description {
        let _ = writeln!(out, "{}\n", lines(description));
    }
    out += &facts(profile);
    out += &overrides(profile);

    let mut layers: Vec<_> = profile.layers().map(|layer| layer.name()).collect();
    layers.reverse();
    if selection == RuleSelection::Own {
        layers.truncate(1);
    }
    let mut rules = Vec::new();
    for name in layers {
        let listed = profile.all_rules().filter(is_listed);
        rules.extend(listed.filter(|rule| rule.layer.name() == name));
    }
    if !rules.is_empty() {
        out += &overview(&rules);
        rules.iter().for_each(|rule| out += &section(rule, profile));
    }
    out.trim_end().to_owned() + "\n"
}

fn facts(profile: &Profile) -> String {
    let list = |items: Vec<String>| (!items.is_empty()).then(|| items.join(", "));
    let grammars = profile.schemas().iter().map(|it| prose(&grammar_name(it)));
    let schematron = (profile.schematron().iter()).map(|it| prose(&path_text(it.schema.path())));
    let parents = profile.written().extends.iter().map(|it| code(it));
    let facts = [
        ("Profile", Some(code(profile.name()))),
        ("Version", profile.version().map(prose)),
        ("TEI", Some(versions(profile.takes()))),
        ("Grammar", list(grammars.collect())),
        ("Schematron", list(schematron.collect())),
        ("Extends", list(parents.collect())),
    ];
    let given = facts
        .into_iter()
        .filter_map(|(label, value)| Some(format!("- **{label}:** {}\n", value?)));
    given.collect::<String>() + "\n"
}

fn overrides(profile: &Profile) -> String {
    let rows = (profile.written().overrides.iter())
        .map(|(id, level)| format!("| {} | {level} |\n", code(id)));
    match rows.collect::<String>() {
        rows if rows.is_empty() => rows,
        rows => {
            format!("## Changes to inherited rules\n\n| rule | level here |\n|---|---|\n{rows}\n")
        }
    }
}

fn overview(rules: &[&Rule]) -> String {
    let mut out = "## The rules\n\n| rule | level | what must hold |\n|---|---|---|\n".to_owned();
    for rule in rules {
        let title = prose(rule.wording().title.unwrap_or_default()).replace('|', "\\|");
        let id = rule.id.as_str();
        let _ = writeln!(
            out,
            "| [{}](#{}) | {} | {title} |",
            code(id),
            anchor(id),
            rule.setting()
        );
    }
    out.push('\n');
    let levels: BTreeSet<Level> = rules.iter().filter_map(|rule| rule.level()).collect();
    for level in levels {
        let _ = writeln!(out, "- **{level}:** {}.", consequence(level));
    }
    if rules.iter().any(|rule| rule.wording().note.is_some()) {
        out += "\nWhere the source leaves room for doubt, the rule's **Interpretation** says how it was read.\n";
    }
    out + "\n"
}

/// As GitHub and GitLab make it from a heading.
fn anchor(heading: &str) -> String {
    let kept = heading
        .chars()
        .filter(|it| it.is_alphanumeric() || matches!(it, '-' | '_'));
    kept.flat_map(char::to_lowercase).collect()
}

fn section(rule: &Rule, profile: &Profile) -> String {
    let wording = rule.wording();
    let mut out = format!("### {}\n\n", code(rule.id.as_str()));
    if let Some(title) = wording.title {
        let _ = writeln!(out, "**{}**\n", prose(title));
    }
    let _ = write!(out, "Level: {}", rule.setting());
    if rule.versions() != profile.takes() {
        let _ = write!(out, ", in {} only", versions(rule.versions()));
    }
    if let Some(source) = wording.source {
        let _ = write!(out, ". Source: {}", prose(source).trim_end_matches('.'));
    }
    out += ".\n\n";
    if let Some(help) = wording.help {
        let _ = writeln!(out, "{}\n", prose(help));
    }
    if let Some(assertion) = rule.assertion.as_ref().map(|it| it.get()) {
        let verb = match assertion.kind {
            AssertionKind::Report => "is reported",
            _ => "must hold",
        };
        let (context, test) = (code(&assertion.context), code(&assertion.test));
        let _ = writeln!(out, "At {context}, this {verb}: {test}\n");
    }
    for test in rule.written().into_iter().flat_map(|it| &it.then) {
        out += &values(test, profile).unwrap_or_default();
    }
    if let Some(note) = wording.note {
        let _ = writeln!(out, "**Interpretation.** {}\n", prose(note));
    }
    // One of each: the others are there to test the rule's edges.
    for (expectation, label) in [(Expectation::Pass, "Right"), (Expectation::Fail, "Wrong")] {
        if let Some(example) = rule.examples().find(|it| it.expectation == expectation) {
            let xml = lines(&example_text(&example.written));
            let fence = "`".repeat(markdown::longest_backtick_run(&xml).max(2) + 1);
            let _ = writeln!(out, "{label}:\n\n{fence}xml\n{xml}\n{fence}\n");
        }
    }
    out
}

/// The closed list of a test, which its readers cannot be left to guess.
fn values(test: &Test, profile: &Profile) -> Option<String> {
    let terms: Vec<&str> = match test.one_of.as_ref().filter(|_| test.value.is_none())? {
        Words::List(terms) => terms.iter().map(String::as_str).collect(),
        Words::One(word) => {
            let named =
                (profile.parameters().iter()).find(|it| word.strip_prefix('$') == Some(&it.name));
            match named.map(|it| &it.value) {
                None => vec![word],
                Some(ParameterValue::Text(text)) => vec![text],
                Some(ParameterValue::List(list)) => list.terms().collect(),
                Some(ParameterValue::XPath(_)) => return None,
            }
        }
    };
    let version = test.tei.or(profile.takes().last().copied())?;
    let subject = test
        .select
        .as_ref()
        .map(|it| format!(" of {}", code(it.text(version))));
    let condition = (test.when.as_ref()).map(|it| format!(", where {}", code(it.text(version))));
    let terms = match terms.len() {
        0 => return None,
        1..=MAX_TERMS => terms.into_iter().map(code).collect::<Vec<_>>().join(", "),
        count => format!("{count} terms"),
    };
    Some(format!(
        "Values{}{}: {terms}.\n\n",
        subject.unwrap_or_default(),
        condition.unwrap_or_default()
    ))
}

fn lines(text: &str) -> String {
    text.trim()
        .lines()
        .map(plain)
        .collect::<Vec<_>>()
        .join("\n")
}

fn code(text: &str) -> String {
    match &*collapse(text) {
        "" => "`  `".to_owned(),
        text => markdown::code(text),
    }
}

/// Plain text as one line of Markdown. Tags, and what stands in backticks, become code.
fn prose(text: &str) -> String {
    let text = plain(&collapse(text)).into_owned();
    let (mut out, mut rest) = (String::new(), text.as_str());
    let mut spans: Vec<&str> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_tag =
            first == '<' && after.starts_with(|it: char| it.is_alphabetic() || "/?!".contains(it));
        let span = match first {
            '`' => after.split_once('`'),
            _ if is_tag => markup_length(rest).map(|end| rest.split_at(end)),
            _ => None,
        };
        if let Some((span, after)) = span {
            spans.push(span);
            rest = after;
            continue;
        }
        // Two spans side by side must be one, or their backticks would run together.
        if !spans.is_empty() {
            out += &code(&std::mem::take(&mut spans).concat());
        }
        let starts_block = out.is_empty() && "#>+-=".contains(first);
        let ends_number =
            ".)".contains(first) && !out.is_empty() && out.chars().all(|it| it.is_ascii_digit());
        if "\\`*_[]<&~$".contains(first) || starts_block || (ends_number && after.starts_with(' '))
        {
            out.push('\\');
        }
        out.push(first);
        rest = after;
    }
    if !spans.is_empty() {
        out += &code(&spans.concat());
    }
    out
}

/// Of the tag that `text` begins with; of its whole element, if the end tag follows.
fn markup_length(text: &str) -> Option<usize> {
    let tag = text.get(..=text.find('>')?)?;
    let name = tag[1..].split([' ', '>']).next()?;
    let (rest, end_tag) = (&text[tag.len()..], format!("</{name}>"));
    let content = (rest.split_once(&end_tag).map(|(content, _)| content))
        .filter(|content| !tag.ends_with("/>") && !content.contains(&tag[..=name.len()]));
    Some(tag.len() + content.map_or(0, |content| content.len() + end_tag.len()))
}

#[cfg(test)]
mod tests {
    use super::prose;

    #[test]
    fn text_stays_text() {
        for (text, markdown) in [
            (
                "Add <date when=\"…\"/>\nto `a_b`.",
                "Add `<date when=\"…\"/>` to `a_b`.",
            ),
            ("<p><b>x</b></p>", "`<p><b>x</b></p>`"),
            ("A <p> holds <p>x</p>", "A `<p>` holds `<p>x</p>`"),
            (
                "[a](b) *c* &amp; 1 < 2 `",
                "\\[a\\](b) \\*c\\* \\&amp; 1 \\< 2 \\`",
            ),
            ("# One", "\\# One"),
            ("1. One", "1\\. One"),
            ("<a b='`'>", "`` <a b='`'> ``"),
            ("<script", "\\<script"),
        ] {
            assert_eq!(prose(text), markdown);
        }
    }
}
