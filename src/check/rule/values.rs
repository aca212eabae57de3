//! Tests of the values of nodes.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dates::{self, date_of, out_of_bounds};
use super::failure::Failure;
use super::tested_value::{TestedValue, relating, suggesting, with_reason};
use super::{Evaluated, RuleRun, fingerprint_parts};
use crate::check::candidate::Cause;
use crate::check::nodes::with_corpus;
use crate::check::wording::{FIRST_USE, quoted};
use crate::formats::{Format, nearest_value};
use crate::profile::program::{Patterns, Selector, Terms, ValueTest, Values};
use crate::profile::raw::{Resolves, Syntax, Unique};
use crate::source::Span;
use crate::text::{collapse, series, tokens};
use crate::xml::Node;
use crate::xpath::{EvaluationError, Expression, Item, composed, malformation};

/// A longer list is named, not spelt out.
const MAX_TERMS_LISTED: usize = 12;

/// Where each value first stands, by the address of its test.
pub(super) type FirstUses<'t> = FxHashMap<(usize, String), (Node<'t>, Span)>;

/// The values that a `declared-in` finds.
#[derive(Default)]
pub(super) struct DeclaredValues {
    in_order: Vec<String>,
    keys: FxHashSet<String>,
}

/// What holds for all the values that one test takes from one node.
struct ValueBatch<'a, 't> {
    values: &'a Values,
    context: &'a Item<'t>,
    /// The values of `equals` and its like, by the address of their expression.
    others: FxHashMap<usize, Vec<String>>,
    seen: FirstUses<'t>,
}

impl ValueBatch<'_, '_> {
    fn key(&self, value: &str) -> String {
        match self.values.ignores_case {
            true => value.to_lowercase(),
            false => value.to_owned(),
        }
    }

    /// Beside a `format`, two spellings of one identifier are the same value.
    fn identity(&self, value: &str) -> String {
        let canonical = self.values.tests.iter().find_map(|test| match test {
            ValueTest::Format(formats) => formats.iter().find_map(|it| it.canonical(value)),
            _ => None,
        });
        canonical.unwrap_or_else(|| self.key(value))
    }
}

impl<'t> RuleRun<'_, '_, 't> {
    pub(super) fn values(
        &mut self,
        values: &Values,
        selected: &[Item<'t>],
        in_text: &[String],
        context: &Item<'t>,
        failures: &mut Vec<Failure<'t>>,
    ) -> Evaluated {
        let all = self.gather(values, selected, in_text)?;
        self.has_tested |= !all.is_empty();
        let mut batch = ValueBatch {
            values,
            context,
            others: FxHashMap::default(),
            seen: FxHashMap::default(),
        };
        for one in &all {
            for test in &values.tests {
                if values.skips_empty && one.text.is_empty() && !is_bound(test) {
                    continue;
                }
                if let Some(mut failure) = self.value_test(test, one, &mut batch)? {
                    failure.qualify(&fingerprint_parts::of_value_test(test));
                    if let Some((attribute, _)) = one.in_text {
                        failure.qualify(attribute);
                    }
                    failures.push(failure);
                    break;
                }
            }
        }
        if (values.tests.iter()).any(|test| matches!(test, ValueTest::Unique(Unique::Id))) {
            failures.extend(self.repeated_ids_of_text());
        }
        if let Some(order) = values.sorted {
            failures.extend(dates::sorted(&all, selected, order));
        }
        Ok(())
    }

    fn gather<'a>(
        &mut self,
        values: &Values,
        selected: &[Item<'t>],
        in_text: &'a [String],
    ) -> Evaluated<Vec<TestedValue<'a, 't>>> {
        let mut all = Vec::with_capacity(selected.len());
        let mut words_of_text = FxHashSet::default();
        let tests_dates = values.sorted.is_some() || values.tests.iter().any(is_bound);
        let mut add =
            |text: &str, node: Node<'t>, in_text: Option<(&'a str, Span)>, is_part: bool| {
                let text = collapse(text);
                let is_list = values.tokens && (text.is_empty() || text.contains(' '));
                let parts: &[&str] = if is_list { &words(&text) } else { &[&text] };
                for &part in parts {
                    let is_excepted = match &values.except {
                        Some(patterns) => matching(patterns, part)?.is_some(),
                        None => false,
                    };
                    let is_repeat =
                        in_text.is_some_and(|it| !words_of_text.insert((it.0, part.to_string())));
                    let is_dated = || tests_dates && !is_part && date_of(node).is_some();
                    let is_skipped = values.skips_empty && part.is_empty() && !is_dated();
                    if !(is_excepted || is_repeat || is_skipped) {
                        all.push(TestedValue {
                            text: part.to_owned(),
                            node,
                            in_text,
                            is_part: is_part || parts.len() > 1,
                        });
                    }
                }
                Evaluated::Ok(())
            };
        for item in selected {
            match &values.source {
                Some(source) => {
                    for value in self.evaluator.select(source, item)? {
                        add(&value.text(), item.node(), None, true)?;
                    }
                }
                None => {
                    let is_part = matches!(item, Item::Token { .. });
                    add(&item.text(), item.node(), None, is_part)?;
                }
            }
        }
        for name in in_text {
            for value in self.header.text().map_or(&[][..], |text| text.values(name)) {
                let at = Some((name.as_str(), value.first));
                add(&composed(&value.value), self.header.node(), at, false)?;
            }
        }
        Ok(all)
    }

    fn value_test(
        &mut self,
        test: &ValueTest,
        one: &TestedValue<'_, 't>,
        batch: &mut ValueBatch<'_, 't>,
    ) -> Evaluated<Option<Failure<'t>>> {
        let value = one.text.as_str();
        Ok(match test {
            ValueTest::OneOf(terms) if terms.contains(value) => None,
            ValueTest::OneOf(terms) => {
                let nearest = || nearest_value(value, terms.list.terms());
                let suggestion = suggest(&mut self.suggestions_left, nearest);
                suggesting(one.fail(not_among(terms)), suggestion)
            }
            ValueTest::NoneOf(terms) if terms.contains(value) => one.fail("is not allowed"),
            ValueTest::NoneOf(_) => None,
            ValueTest::Matches(patterns) => {
                match (matching(patterns, value)?, &patterns.sources[..]) {
                    (Some(_), _) => None,
                    (None, [pattern]) => one.fail(format!("does not match `{pattern}`")),
                    (None, all) => one.fail(format!(
                        "matches none of the {} patterns allowed",
                        all.len()
                    )),
                }
            }
            ValueTest::NotMatches(patterns) => matching(patterns, value)?
                .and_then(|pattern| one.fail(format!("is not allowed, as it matches `{pattern}`"))),
            ValueTest::Format(formats) => format(one, formats),
            ValueTest::Equals(other) => {
                let key = batch.key(value);
                let ignores_case = batch.values.ignores_case;
                let is_equal = |it: &String| *it == key || ignores_case && it.to_lowercase() == key;
                let path = || collapse(other.text());
                match self.others(other, batch, Item::text)? {
                    all if all.iter().any(is_equal) => None,
                    [] => one.fail(format!("has no `{}` to be equal to", path())),
                    [first, ..] => {
                        one.fail(format!("differs from {} (`{}`)", quoted(first), path()))
                    }
                }
            }
            ValueTest::DeclaredIn(sought) => self.declared_in(sought, one, batch)?,
            ValueTest::NotBefore(other) => {
                out_of_bounds(one, self.others(other, batch, bound_of)?, Ordering::Less)
            }
            ValueTest::NotAfter(other) => {
                out_of_bounds(one, self.others(other, batch, bound_of)?, Ordering::Greater)
            }
            ValueTest::Syntax(Syntax::Pattern) => match &*self.pointers.pattern(value) {
                Ok(_) => None,
                Err(why) => {
                    with_reason(one.fail(format!("is not a regular expression: {why}")), why)
                }
            },
            ValueTest::Syntax(Syntax::Xpath) => malformation(value).and_then(|error| {
                with_reason(one.fail(format!("is not XPath: {error}")), &error.message)
            }),
            ValueTest::GroupsOf(other) => {
                let source = self.others(other, batch, Item::text)?.first().cloned();
                source.and_then(|source| self.groups(one, &source))
            }
            ValueTest::Resolves {
                reach: Resolves::File,
                ..
            } => self.names_a_file(one),
            ValueTest::Resolves { reach, targets } => self.resolves(one, *reach, targets),
            ValueTest::StaysInHeader => self.stays_in_header(one),
            ValueTest::Unique(_) if value.is_empty() => None,
            ValueTest::Unique(Unique::Id) => self.unique_id(one),
            ValueTest::Unique(Unique::Run) => Some(one.failure(
                "another header has too",
                Cause::Claim(batch.identity(value)),
            )),
            ValueTest::Unique(among) => {
                let key = (std::ptr::from_ref(test).addr(), batch.identity(value));
                let seen = if *among == Unique::Header {
                    &mut self.seen
                } else {
                    &mut batch.seen
                };
                let own = (one.node, one.span());
                match seen.entry(key) {
                    Entry::Vacant(entry) => {
                        entry.insert(own);
                        None
                    }
                    // Two `given` nodes may lead to the same one.
                    Entry::Occupied(first) if *first.get() == own && !one.is_part => None,
                    Entry::Occupied(first) => {
                        relating(one.fail("is used twice"), first.get().1, FIRST_USE)
                    }
                }
            }
        })
    }

    /// The values that a test compares with, each taken from its item by `text`.
    fn others<'b>(
        &mut self,
        other: &Expression,
        batch: &'b mut ValueBatch<'_, 't>,
        text: for<'i> fn(&'i Item<'t>) -> Cow<'i, str>,
    ) -> Evaluated<&'b [String]> {
        Ok(match batch.others.entry(std::ptr::from_ref(other).addr()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(entry) => {
                let items = self.evaluator.select(other, batch.context)?;
                let values = items.iter().map(|it| collapse(&text(it)).into_owned());
                entry.insert(values.collect())
            }
        })
    }

    fn declared_in(
        &mut self,
        sought: &Selector,
        one: &TestedValue<'_, 't>,
        batch: &ValueBatch<'_, 't>,
    ) -> Evaluated<Option<Failure<'t>>> {
        let declared = match self.declared.entry(std::ptr::from_ref(sought).addr()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(entry) => {
                let mut declared = DeclaredValues::default();
                // It is worked out once, so it cannot depend on the `given` node.
                let given = self.evaluator.set_current(None);
                for header in with_corpus(self.header).map(|it| it.node().into()) {
                    for item in self.evaluator.select(&sought.nodes, &header)? {
                        let value = collapse(&item.text()).into_owned();
                        declared.keys.insert(batch.key(&value));
                        declared.in_order.push(value);
                    }
                }
                self.evaluator.set_current(given);
                entry.insert(declared)
            }
        };
        if declared.keys.contains(&batch.key(&one.text)) {
            return Ok(None);
        }
        let reason = match sought.simple_paths() {
            [path] => match &path.steps[..] {
                [.., element, attribute] if attribute.is_attribute => {
                    format!("no {element} declares in {attribute}")
                }
                [.., last] => format!("no {last} declares"),
                [] => "is not declared".to_owned(),
            },
            _ => format!("is not declared in `{}`", collapse(sought.nodes.text())),
        };
        let nearest = || nearest_value(&one.text, &declared.in_order);
        let suggestion = suggest(&mut self.suggestions_left, nearest);
        let failure = one.failure(reason, Cause::Undeclared);
        Ok(suggesting(Some(failure), suggestion))
    }

    fn groups(&self, one: &TestedValue<'_, 't>, source: &str) -> Option<Failure<'t>> {
        let pattern = self.pointers.pattern(source);
        let groups = (*pattern).as_ref().ok()?.groups();
        let unescaped = one.text.replace(r"\\", "").replace(r"\$", "");
        let numbers =
            (unescaped.split('$').skip(1)).filter_map(|rest| rest.chars().next()?.to_digit(10));
        let highest = numbers.max().filter(|it| *it as usize > groups)?;
        let has = match groups {
            0 => "no group".to_owned(),
            1 => "only one group".to_owned(),
            _ => format!("only {groups} groups"),
        };
        one.fail(format!("uses ${highest}, but its pattern has {has}"))
    }
}

/// The date that a `not-before` or `not-after` compares with.
fn bound_of<'i>(item: &'i Item<'_>) -> Cow<'i, str> {
    let attribute = date_of(item.node()).filter(|_| matches!(item, Item::Node(_)));
    attribute.map_or_else(|| item.text(), |it| it.value().into())
}

/// Looks for a suggestion, unless the rule has none `left`.
pub(super) fn suggest<T: Into<String>>(
    left: &mut u32,
    find: impl FnOnce() -> Option<T>,
) -> Option<String> {
    *left = left.checked_sub(1)?;
    find().map(Into::into)
}

fn is_bound(test: &ValueTest) -> bool {
    matches!(test, ValueTest::NotBefore(_) | ValueTest::NotAfter(_))
}

/// The words of a list. An XPointer such as `#range(a, b)` is one word.
fn words(text: &str) -> Vec<&str> {
    if !text.contains('(') {
        return tokens(text).collect();
    }
    let (mut depth, mut is_pointer) = (0_usize, false);
    let divides = |c: char| {
        match c {
            '#' => is_pointer = true,
            '(' if is_pointer => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            ' ' if depth == 0 => is_pointer = false,
            _ => {}
        }
        c == ' ' && depth == 0
    };
    text.split(divides).collect()
}

fn matching<'p>(patterns: &'p Patterns, value: &str) -> Evaluated<Option<&'p str>> {
    patterns
        .find(value)
        .map_err(|why| EvaluationError::new("FORX0002", why))
}

fn not_among(terms: &Terms) -> String {
    let count = terms.list.terms().len();
    match &terms.name {
        _ if (1..=MAX_TERMS_LISTED).contains(&count) => {
            format!("is not {}", series(terms.list.terms().map(quoted), "or"))
        }
        Some(name) => format!("is not one of the {count} terms in `{name}`"),
        None => format!("is not one of the {count} terms allowed"),
    }
}

fn format<'t>(one: &TestedValue<'_, 't>, formats: &[Format]) -> Option<Failure<'t>> {
    let errors: Vec<_> =
        (formats.iter().map(|it| it.check(&one.text).err())).collect::<Option<_>>()?;
    let wanted = series(formats.iter().map(|it| it.describe()), "or");
    let failure = match &errors[..] {
        [error] if !one.text.is_empty() => with_reason(
            one.fail(format!("is not {wanted}: {}", error.reason)),
            &error.reason,
        ),
        _ => one.fail(format!("is not {wanted}")),
    };
    let Some(error) = errors.into_iter().find(|it| it.suggestion.is_some()) else {
        return failure;
    };
    let mut failure = suggesting(failure, error.suggestion)?;
    failure.details.is_respelling = error.is_respelling;
    Some(failure)
}
