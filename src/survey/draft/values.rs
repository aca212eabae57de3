//! Rules for values: closed lists, formats, and identifiers that are unique.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::Path;

use super::examples::Fragment;
use super::roles::{IMPRINT_PARTS, Role, further_attribute, is_key, role};
use super::rule::{DraftExample, DraftRule, DraftTest, Support, TestKind, rule_name};
use super::{AMPLE_HEADERS, Agreement, MIN_HEADERS};
use crate::diagnostic::Level;
use crate::formats::Format;
use crate::survey::names::is_listed;
use crate::survey::value_format::{ValueFormat, literal_pattern};
use crate::survey::{Grouping, Scope, Subject, Tally, Value};
use crate::text::{counted, series};

/// The most values of a closed list, and the most bytes that they take together.
const MAX_LIST: usize = 12;
const MAX_LIST_BYTES: usize = 1500;
/// The most rules for values outside the publication statement.
const MAX_FURTHER_RULES: usize = 10;

/// The value of every failing example.
const OTHER_VALUE: &str = "something else";

/// A subject that may give rules.
struct Candidate {
    subject: Subject,
    role: Role,
    /// Some of its elements hold only other elements.
    has_containers: bool,
    agreement: Agreement,
    /// The headers in which it says something.
    headers: usize,
}

pub(super) fn rules(tally: &Tally, agreement: Agreement) -> Vec<DraftRule> {
    let at_paths = tally.in_tree_order().into_iter().filter_map(|path| {
        let role = role(path, tally)?;
        Some((Grouping::of_path(tally, path), role, path.containers > 0))
    });
    let attributes = Grouping::by_label(tally, |path| further_attribute(path, tally));
    let attributes = attributes.into_iter().map(|it| (it, Role::Further, false));
    let (mut rules, mut further) = (Vec::new(), Vec::new());
    for (grouping, role, has_containers) in at_paths.chain(attributes) {
        let subject = Subject::of(&grouping);
        let candidate = Candidate {
            headers: headers_with(&subject, |it| !it.is_template && !it.text.is_empty()),
            subject,
            role,
            has_containers,
            agreement,
        };
        let is_usual =
            candidate.headers >= MIN_HEADERS && candidate.headers * 2 >= tally.headers.len();
        match role {
            _ if candidate.headers < AMPLE_HEADERS && (role == Role::Further || !is_usual) => {}
            Role::Further => further.extend(candidate.rules(tally)),
            _ => rules.extend(candidate.rules(tally)),
        }
    }
    // First those that have something to find.
    further.sort_by_key(|it| (it.support.agreeing == it.support.of, Reverse(it.support.of)));
    further.truncate(MAX_FURTHER_RULES);
    rules.extend(further);
    rules
}

/// How many headers have a value of this kind.
fn headers_with(subject: &Subject, is_meant: impl Fn(&Value) -> bool) -> usize {
    let values = subject.values.iter().filter(|it| is_meant(it));
    let headers: HashSet<_> = values
        .flat_map(|it| &it.places)
        .map(|it| it.header)
        .collect();
    headers.len()
}

impl Candidate {
    fn rules(&self, tally: &Tally) -> Vec<DraftRule> {
        let rules = match self.role {
            Role::Imprint => vec![self.closed_list()],
            Role::PublicationDate => vec![self.form().filter(|_| self.headers >= AMPLE_HEADERS)],
            Role::Identifier => vec![
                self.closed_list().or_else(|| self.form()),
                self.unique(),
                self.file_name(tally),
            ],
            Role::Further if is_key(self.subject.name()) => vec![self.form()],
            Role::Further => vec![self.closed_list()],
        };
        rules.into_iter().flatten().collect()
    }

    /// Whether few enough headers have such a value. Template text is a fault in any case.
    fn tolerates(&self, is_exception: impl Fn(&Value) -> bool) -> bool {
        let counts = |it: &Value| !it.is_template && !it.text.is_empty() && is_exception(it);
        let exceptions =
            headers_with(&self.subject, counts) * if self.role == Role::Further { 2 } else { 1 };
        self.agreement
            .is_met(self.headers.saturating_sub(exceptions), self.headers)
    }

    fn support(&self, is_fault: impl Fn(&Value) -> bool) -> Support {
        let of = self.subject.headers();
        let faulty = headers_with(&self.subject, |it| !it.text.is_empty() && is_fault(it));
        Support {
            agreeing: of - faulty,
            of,
        }
    }

    fn has_empty_values(&self) -> bool {
        self.subject.values.iter().any(|it| it.text.is_empty())
    }

    /// The preferred spellings that enough headers have, variants included.
    fn usual_values(&self) -> Vec<&Value> {
        let values = &self.subject.values;
        let mut headers: Vec<_> = values.iter().map(|it| it.places.len()).collect();
        for (value, (preferred, _)) in values.iter().filter_map(|it| Some((it, it.variant_of?))) {
            headers[preferred] += value.places.len();
        }
        let needed = (self.headers / 500).max(MIN_HEADERS);
        let usual = values
            .iter()
            .zip(headers)
            .filter(|(_, headers)| *headers >= needed);
        (usual
            .map(|(value, _)| value)
            .filter(|it| it.is_comparable() && it.variant_of.is_none()))
        .collect()
    }

    fn closed_list(&self) -> Option<DraftRule> {
        let usual = self.usual_values();
        let is_short = usual.len() <= MAX_LIST
            && usual.iter().map(|it| it.text.len()).sum::<usize>() <= MAX_LIST_BYTES;
        let is_proven = match self.role {
            Role::Further => {
                self.headers >= usual.len() * 10
                    && usual.iter().all(|it| it.text.contains(char::is_alphabetic))
            }
            Role::Identifier => usual.len() == 1,
            _ => true,
        };
        let is_usual = |value: &Value| usual.iter().any(|it| it.text == value.text);
        let is_other = |value: &Value| !is_usual(self.subject.preferred_to(value).unwrap_or(value));
        if self.subject.cut > 0 || !is_short || !is_proven || !self.tolerates(is_other) {
            return None;
        }
        let test = TestKind::OneOf {
            values: usual.iter().map(|it| it.text.to_string()).collect(),
            skips_empty: self.has_empty_values(),
        };
        let amount = if usual.len() == 1 {
            "its usual value"
        } else {
            "one of its usual values"
        };
        Some(DraftRule {
            title: format!("{} has {amount}", self.label()),
            help: "Correct the value. If it is right, add it to the profile's list.".to_owned(),
            comment: self.left_out(|it| !is_usual(it)),
            ..self.rule(
                "value",
                test,
                self.support(|it| !is_usual(it)),
                &usual.first()?.text,
            )
        })
    }

    fn form(&self) -> Option<DraftRule> {
        let usual =
            (self.subject.format.as_ref()).filter(|_| self.tolerates(|it| it.breaks_format));
        let prefix = self.prefix().filter(|_| self.role == Role::Identifier);
        let (format, prefix, pattern, description) = match (usual, prefix) {
            (Some(whole @ ValueFormat::Shape(shape)), _) => {
                (None, "", Some(shape.pattern()), whole.to_string())
            }
            (Some(ValueFormat::Named(format)), None) => {
                (Some(*format), "", None, format.describe().to_owned())
            }
            (usual, Some(prefix)) => {
                let format = usual.and_then(named);
                let kind = format.map_or("an identifier", Format::describe);
                let pattern = format!("^{}", literal_pattern(prefix));
                (
                    format,
                    prefix,
                    Some(pattern),
                    format!("{kind} that starts with \"{prefix}\""),
                )
            }
            (None, None) => return None,
        };
        let is_fault = |it: &Value| {
            it.is_template || usual.is_some() && it.breaks_format || !it.text.starts_with(prefix)
        };
        let example = self
            .subject
            .values
            .iter()
            .find(|it| it.is_comparable() && !is_fault(it))?;
        let title = format!("{} is {description}", self.label());
        let test = TestKind::Form {
            format,
            pattern,
            description,
            skips_empty: self.has_empty_values(),
        };
        Some(DraftRule {
            title,
            help: "Write it as the other headers do.".to_owned(),
            ..self.rule("form", test, self.support(is_fault), &example.text)
        })
    }

    /// The start that nearly all values share, up to a separator. Few values may lie in one
    /// folder by chance, so then it ends after the host, or the first part.
    fn prefix(&self) -> Option<&str> {
        let values = self.subject.values.iter().filter(|it| it.is_comparable());
        let mut texts: Vec<_> = values.map(|it| &*it.text).collect();
        texts.sort_unstable();
        let median = *texts
            .get(texts.len() / 2)
            .filter(|_| texts.len() >= MIN_HEADERS)?;
        let start = median.find("://").map_or(0, |at| at + "://".len());
        let separators: &[char] = if median.contains('/') {
            &['/']
        } else {
            &[':', '_', '-', '.', ' ']
        };
        let ends = median[start..]
            .match_indices(separators)
            .map(|(at, _)| start + at + 1);
        let parts = if self.headers >= AMPLE_HEADERS { 4 } else { 1 };
        let prefixes = ends.take(parts).map(|end| &median[..end]);
        prefixes
            .take_while(|prefix| self.tolerates(|it| !it.text.starts_with(prefix)))
            .last()
    }

    /// For an identifier that repeats the name of its file.
    fn file_name(&self, tally: &Tally) -> Option<DraftRule> {
        let rule = |function, part: fn(&Path) -> Option<&OsStr>, example| {
            let differs = |value: &Value| {
                let mut files = value
                    .places
                    .iter()
                    .map(|it| &tally.files[tally.headers[it.header as usize].file as usize]);
                files.any(|file| part(Path::new(file)) != Some(OsStr::new(&*value.text)))
            };
            (self.tolerates(differs) && !self.has_empty_values()).then(|| DraftRule {
                title: format!("{} is the name of its file", self.label()),
                help: "Correct the identifier, or rename the file.".to_owned(),
                ..self.rule(
                    "file",
                    TestKind::NamesFile(function),
                    self.support(differs),
                    example,
                )
            })
        };
        rule("file-stem", Path::file_stem, "example")
            .or_else(|| rule("file-name", Path::file_name, "example.xml"))
    }

    fn unique(&self) -> Option<DraftRule> {
        let is_shared = |value: &Value| value.places.len() > 1;
        let mut values = self
            .subject
            .values
            .iter()
            .filter(|it| it.is_comparable() && !it.is_suspect());
        let (one, other) = (&values.next()?.text, &values.next()?.text);
        // One repeated value is a copied header; it does not take a large corpus to say so.
        let has_one_repeat = self.headers >= 10
            && headers_with(&self.subject, |it| it.is_comparable() && is_shared(it)) <= 2;
        if !has_one_repeat && !self.tolerates(is_shared) {
            return None;
        }
        let beside = |value: &str| DraftExample {
            other_file: Some(self.example(value).xml),
            ..self.example(one)
        };
        Some(DraftRule {
            title: format!("No two headers have the same {}", self.label()),
            help: "Give each header an identifier of its own.".to_owned(),
            pass: beside(other),
            fail: beside(one),
            ..self.rule("unique", TestKind::Unique, self.support(is_shared), one)
        })
    }

    /// Without a title and help.
    fn rule(&self, suffix: &str, kind: TestKind, support: Support, value: &str) -> DraftRule {
        let path = match self.subject.scope {
            Scope::Name => format!(".//{}", self.subject.path),
            _ if self.has_containers => format!("{}[text()[normalize-space()]]", self.subject.path),
            _ => self.subject.path.clone(),
        };
        DraftRule {
            name: format!("{}-{suffix}", rule_name(&self.label())),
            level: if self.role == Role::Further {
                Level::Recommended
            } else {
                Level::Required
            },
            title: String::new(),
            support,
            comment: None,
            tests: vec![DraftTest { path, kind }],
            help: String::new(),
            pass: self.example(value),
            fail: self.example(OTHER_VALUE),
        }
    }

    /// The end of the path, from the last element that tells what it is.
    fn label(&self) -> String {
        let steps: Vec<_> = self.subject.path.split('/').collect();
        let is_vague = |step: &&str| {
            step.starts_with('@') || is_listed(IMPRINT_PARTS, step) && *step != "licence"
        };
        let start = match steps[..] {
            [.., "msIdentifier", _] => steps.len() - 2,
            _ => steps.iter().rposition(|it| !is_vague(it)).unwrap_or(0),
        };
        steps[start..].join("/")
    }

    fn example(&self, value: &str) -> DraftExample {
        let steps: Vec<_> = self.subject.path.split('/').collect();
        let own_steps = if self.subject.name().starts_with('@') {
            2
        } else {
            1
        };
        let (parent, own) = steps.split_at(steps.len().saturating_sub(own_steps));
        DraftExample {
            parent: (!parent.is_empty()).then(|| parent.join("/")),
            xml: Fragment::of(&own.join("/"), value),
            other_file: None,
        }
    }

    /// The comment on the values that a list does not take.
    fn left_out(&self, is_left_out: impl Fn(&Value) -> bool) -> Option<String> {
        let count = |is_meant: fn(&Value) -> bool| {
            let values = self.subject.values.iter().filter(|it| !it.text.is_empty());
            values.filter(|it| is_left_out(it) && is_meant(it)).count()
        };
        let kinds = [
            (count(|it| it.variant_of.is_some()), "variant"),
            (count(|it| it.is_template), "template phrase"),
            (
                count(|it| it.variant_of.is_none() && !it.is_template),
                "rare value",
            ),
        ];
        let kinds: Vec<_> = (kinds.into_iter().filter(|it| it.0 > 0))
            .map(|(count, noun)| counted(count, noun))
            .collect();
        (!kinds.is_empty()).then(|| {
            format!(
                "Left out: {}. `teiproof survey` lists all values.",
                series(kinds, "and")
            )
        })
    }
}

fn named(format: &ValueFormat) -> Option<Format> {
    match format {
        ValueFormat::Named(format) => Some(*format),
        ValueFormat::Shape(_) => None,
    }
}
