//! A value that its datatypes or its list refuse: what form it needs.

use rustc_hash::FxHashMap;

use super::explain::{Explainer, is_incomplete};
use super::repair::shortest;

use super::violation::{Basis, Expected, Suggestion, ViolationKind};
use super::wording::{invisible_character, quoted, sentence, tag};
use crate::datatypes::xsd::Datatype;

use crate::formats::{Format, ValueError, nearest_value};
use crate::grammar::model::{AttributeRole, Pattern, PatternId, Side};
use crate::text::{collapse, is_blank, series, tokens};
use crate::xml::Node;

const MAX_VALUES: usize = 12;
const FEW_VALUES: usize = 3;
const MAX_VALUES_IN_HELP: usize = 200;

/// The types of dates and times; those with an example are worth showing in a choice of several.
const MOMENTS: &[(&str, Option<&str>)] = &[
    ("gYear", Some("2006")),
    ("gYearMonth", Some("2006-10")),
    ("date", Some("2006-10-01")),
    ("dateTime", Some("2006-10-01T14:30:00")),
    ("time", None),
    ("gMonthDay", None),
    ("gMonth", None),
    ("gDay", None),
];

/// The alternatives that some patterns offer for one value.
#[derive(Default)]
struct ValueChoices<'g> {
    values: Vec<&'g str>,
    datatypes: Vec<&'g Datatype>,
    excepted: Vec<PatternId>,
    /// What the tokens of each list must match.
    lists: Vec<PatternId>,
}

impl<'g> ValueChoices<'g> {
    /// An open list of values only gives examples of its datatype.
    fn examples_and_values(&self) -> (Vec<&'g str>, Vec<&'g str>) {
        let is_example = |value: &&str| self.datatypes.iter().any(|it| it.allows(value));
        self.values.iter().copied().partition(is_example)
    }
}

impl<'g, 't> Explainer<'g, 't> {
    /// Reports `value`, of an attribute or else of the element's text, which no pattern matches.
    pub fn bad_value(
        &mut self,
        element: Node<'t>,
        node: Node<'t>,
        attribute: Option<&str>,
        value: &str,
        patterns: &[PatternId],
    ) {
        if is_incomplete(element) {
            self.excused = true;
            return;
        }
        let choices = self.choices(patterns);
        let items = self.choices(&choices.lists);
        let holder = match attribute {
            Some(name) => format!("@{name} of {}", tag(element)),
            None => format!("the text of {}", tag(element)),
        };
        // In a list of several, the one item that is wrong says more than the whole.
        let bad_token = tokens(value).nth(1).and_then(|_| {
            let leaves = self.leaves_of(&choices.lists);
            let mut is_taken =
                |token| (leaves.iter()).any(|&leaf| self.walk.matches_value(leaf, token, element));
            tokens(value).find(|token| !leaves.is_empty() && !is_taken(token))
        });
        let is_empty = is_blank(value);
        let mut message = match bad_token {
            Some(token) => format!(
                "{holder} holds {}; each of its items must be ",
                quoted(token)
            ),
            None if is_empty => format!("{holder} is empty; it must be "),
            None => format!("{holder} is {}; it must be ", quoted(value)),
        };
        message += &self.describe(bad_token.map_or(patterns, |_| &choices.lists));
        if let Some(character) = invisible_character(bad_token.unwrap_or(value)) {
            message += &format!(", but it holds {character}");
        }

        let values = [&choices.values[..], &items.values].concat();
        let datatypes = choices.datatypes.iter().chain(&items.datatypes);
        let expected = Expected {
            values: values.into_iter().map(str::to_owned).collect(),
            datatypes: datatypes.map(|datatype| datatype.name()).collect(),
            is_list: !choices.lists.is_empty(),
        };
        let error = format_error(&expected, value);
        let suggestion = nearest_value(&collapse(value), &expected.values)
            .map(|near| Suggestion::respelling(value, near))
            .or_else(|| {
                let error = error.as_ref()?;
                let basis = if error.is_respelling {
                    Basis::SameValue
                } else {
                    Basis::Spelling
                };
                Some(Suggestion {
                    text: error.suggestion.clone()?,
                    basis,
                })
            })
            .filter(|near| self.is_taken(patterns, &near.text, element));
        if let Some(suggestion) = &suggestion {
            message += &format!("; did you mean {}?", quoted(&suggestion.text));
        }
        let help = match error {
            _ if is_empty => {
                attribute.map(|_| "Fill it in or, if it is optional, remove it.".to_owned())
            }
            _ if suggestion.is_some() => None,
            Some(error) => Some(sentence(&error.reason)),
            None => {
                // The pattern of an element's text is a derived one, which the grammar lacks.
                let roles = patterns.iter().map(|&it| self.grammar.role_of(it));
                let role = attribute.and_then(|_| roles.min());
                let advice = advice(&expected, role, bad_token.unwrap_or(value));
                advice.map(str::to_owned).or_else(|| {
                    let joined = collapse(value).replace(' ', "-");
                    (bad_token.is_none() && self.is_taken(patterns, &joined, element))
                        .then(|| format!("Write it without spaces, such as {}.", quoted(&joined)))
                })
            }
        };
        let help = (help.into_iter().chain(self.long_list(patterns))).reduce(|a, b| a + " " + &b);
        let kind = ViolationKind::BadValue {
            attribute: attribute.map(str::to_owned),
            expected,
            suggestion,
        };
        self.report(element, node, kind, message, help);
    }

    /// The values of a closed list that is too long for [`Self::describe`], as a sentence.
    pub fn long_list(&mut self, patterns: &[PatternId]) -> Option<String> {
        let choices = self.choices(patterns);
        let items = self.choices(&choices.lists);
        let mut lists = [choices, items]
            .into_iter()
            .map(|it| it.examples_and_values().1);
        let values = lists.find(|values| values.len() > MAX_VALUES)?;
        Some(match values.len() {
            ..=MAX_VALUES_IN_HELP => format!("It can be {}.", quoted_series(&values)),
            count => format!(
                "It can be {}; the schema has {} more.",
                quoted_series(&values[..MAX_VALUES_IN_HELP]),
                count - MAX_VALUES_IN_HELP
            ),
        })
    }

    fn is_taken(&mut self, patterns: &[PatternId], text: &str, element: Node) -> bool {
        (patterns.iter()).any(|&pattern| self.walk.matches_value(pattern, text, element))
    }

    fn leaves_of(&mut self, patterns: &[PatternId]) -> Vec<PatternId> {
        let leaves = |&id: &PatternId| self.walk.derivatives.all_leaves(id, Side::Children);
        patterns.iter().flat_map(leaves).collect()
    }

    fn choices(&mut self, patterns: &[PatternId]) -> ValueChoices<'g> {
        let (grammar, mut choices) = (self.grammar, ValueChoices::default());
        for leaf in self.leaves_of(patterns) {
            match grammar.pattern(leaf) {
                Pattern::Value { value, .. } => choices.values.push(value),
                Pattern::List(items) => choices.lists.push(*items),
                Pattern::Data { datatype, except } => {
                    choices.datatypes.push(grammar.datatype(*datatype));
                    choices.excepted.extend(except);
                }
                _ => {}
            }
        }
        choices
    }

    /// Words that can follow "must be".
    pub fn describe(&mut self, patterns: &[PatternId]) -> String {
        let choices = self.choices(patterns);
        let mut phrases = describe_datatypes(&choices.datatypes);
        let (examples, values) = choices.examples_and_values();
        if let ([only], false) = (&mut phrases[..], examples.is_empty()) {
            let examples = &examples[..examples.len().min(FEW_VALUES)];
            *only += &format!(", such as {}", quoted_series(examples));
        }
        match values.len() {
            0 => {}
            1..=MAX_VALUES => phrases.push(quoted_series(&values)),
            count => phrases.push(format!(
                "one of {count} values, such as {}",
                quoted_series(&values[..FEW_VALUES])
            )),
        }
        for &items in &choices.lists {
            let each = self.describe(&[items]);
            let min = shortest(&mut self.walk, items, &mut FxHashMap::default());
            let max = (self.walk.derivatives).fold(items, &mut FxHashMap::default(), &longest);
            phrases.push(match (min, max) {
                (_, 0 | 1) => each,
                (0 | 1, u32::MAX) => format!("{each}, or several with spaces between"),
                (0 | 1, _) => format!("{each}, or up to {max} with spaces between"),
                (_, u32::MAX) => format!("{min} or more items with spaces between, each {each}"),
                _ if min == max => format!("{min} items with spaces between, each {each}"),
                _ => format!("{min} to {max} items with spaces between, each {each}"),
            });
        }
        let mut description = match phrases.is_empty() {
            true => "empty".to_owned(),
            false => phrases.join(", or "),
        };
        if !choices.excepted.is_empty() {
            description += &format!(", but not {}", self.describe(&choices.excepted));
        }
        description
    }
}

/// The most tokens that a pattern takes, given those of its parts.
fn longest(_: PatternId, pattern: &Pattern, parts: &[u32]) -> u32 {
    match pattern {
        Pattern::Empty => 0,
        Pattern::OneOrMore(_) => u32::MAX,
        Pattern::Choice(_) => parts.iter().copied().max().unwrap_or(0),
        Pattern::Group(_) | Pattern::Interleave(_) => {
            parts.iter().fold(0, |sum, &part| sum.saturating_add(part))
        }
        _ => 1,
    }
}

fn quoted_series(values: &[&str]) -> String {
    let shown = values.iter().map(|value| match *value {
        "" => "empty".to_owned(),
        _ => quoted(value),
    });
    series(shown, "or")
}

/// TEI's dates are a choice of eight types, which make one phrase.
fn describe_datatypes(datatypes: &[&Datatype]) -> Vec<String> {
    let is_moment = |it: &Datatype| {
        it.params().is_empty() && MOMENTS.iter().any(|(name, _)| *name == it.name())
    };
    let examples = Vec::from_iter(MOMENTS.iter().filter_map(|&(name, example)| {
        let is_offered = datatypes
            .iter()
            .any(|it| is_moment(it) && it.name() == name);
        example.filter(|_| is_offered).map(str::to_owned)
    }));
    let joins_moments = examples.len() > 1;
    let mut phrases = Vec::new();
    if joins_moments {
        phrases.push(format!("a date such as {}", series(examples, "or")));
    }
    for datatype in datatypes {
        let phrase = datatype.describe();
        let is_joined = joins_moments && is_moment(datatype);
        if !is_joined && !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    phrases
}

/// What is wrong with a date or a language tag, where one is expected.
fn format_error(expected: &Expected, value: &str) -> Option<ValueError> {
    let format = match expected.datatypes[..] {
        _ if expected.is_list => return None,
        ["language"] => Format::Bcp47,
        _ if expected.datatypes.contains(&"date") => Format::W3cDate,
        _ => return None,
    };
    format.check(&collapse(value)).err()
}

/// Why an id or a pointer that looks right is not.
fn advice(expected: &Expected, role: Option<AttributeRole>, value: &str) -> Option<&'static str> {
    let is_reference = role == Some(AttributeRole::IdRef);
    Some(match expected.datatypes[..] {
        _ if is_reference && value.contains("://") => {
            "It takes the id of an element in the same document, and no web address."
        }
        _ if is_reference => "It takes the id of an element in the same document, without #.",
        _ if role == Some(AttributeRole::Id) => "Change the id, and each pointer to it.",
        ["anyURI"] if value.contains(['[', ']']) => "In a URI, write [ as %5B and ] as %5D.",
        ["anyURI"] if value.matches('#').count() > 1 => "A URI can hold only one #.",
        ["anyURI"] if value.trim().contains(' ') => "In a URI, write a space as %20.",
        ["anyURI"] if value.contains('%') => "In a URI, write a plain % as %25.",
        _ => return None,
    })
}
