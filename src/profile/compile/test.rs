//! Compiles the tests of a rule.

use std::sync::{Arc, OnceLock};

use super::{Compiler, PathContext};
use crate::diagnostic::{Error, Level};
use crate::formats::Date;
use crate::profile::parameters::{Parameter, ParameterValue};
use crate::profile::program::{
    AllowedName, NodeTest, Patterns, Selector, Terms, Test, ValueTest, Values,
};
use crate::profile::raw::{self, Has, Resolves, Unique, Words, XPath};
use crate::profile::vocabulary::Vocabulary;
use crate::tei::Version;
use crate::text::is_ncname;
use crate::xpath::Expression;
use crate::yaml::Cursor;

/// Whether a test's findings are reported, or only tell whether it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reporting {
    Findings,
    Silent,
}

impl<'a> Compiler<'a> {
    pub(super) fn tests(
        &mut self,
        raw: &[raw::Test],
        reporting: Reporting,
        at: Cursor<'_>,
    ) -> Result<Vec<Test>, Error> {
        (at.items(raw))
            .filter_map(|(test, at)| self.test(test, reporting, at).transpose())
            .collect()
    }

    /// `None` if the test is for the other version, or is an `across`.
    fn test(
        &mut self,
        raw: &raw::Test,
        reporting: Reporting,
        at: Cursor<'_>,
    ) -> Result<Option<Test>, Error> {
        let outer = (self.versions.clone(), self.context.clone());
        if let Some(version) = raw.tei {
            if !self.versions.contains(&version) {
                return Err(at.key("tei").error(format!(
                    "this test would never run: its rule does not apply to {version}"
                )));
            }
            if version != self.env.version {
                return Ok(None);
            }
            self.versions = vec![version];
        }
        let test = (raw.across.is_none()).then(|| self.test_here(raw, reporting, at));
        (self.versions, self.context) = outer;
        test.transpose()
    }

    fn test_here(
        &mut self,
        raw: &raw::Test,
        reporting: Reporting,
        at: Cursor<'_>,
    ) -> Result<Test, Error> {
        let when = self.optional(&raw.when, at.key("when"))?;
        let values = self.values(raw, reporting, at)?;
        let selected = self.context_after(&raw.select);
        let context = std::mem::replace(&mut self.context, selected);
        let of_nodes = self.node_tests(raw, reporting, at)?;
        let template = |compiler: &mut Self, text: &Option<String>, key| {
            (text.as_ref().map(|it| compiler.template(it, at.key(key)))).transpose()
        };
        self.context = PathContext::default();
        let message = template(self, &raw.message, "message")?;
        let help = template(self, &raw.help, "help")?;
        if reporting == Reporting::Silent && !raw.repair.is_empty() {
            return Err((at.key("repair"))
                .error_at_key("a test inside `any-of` or `not` has no finding to repair")
                .help("put `repair` beside the `any-of` or `not`"));
        }
        let repairs = self.repairs(raw, at.key("repair"))?;
        self.context = context;

        let tests_nodes = raw.count.is_some() || !of_nodes.is_empty();
        check_keys(raw, tests_nodes, values.is_some(), at)?;
        let select = match &raw.select {
            Some(select) if tests_nodes => Some(self.nodes(select, at.key("select"))?),
            select => self.optional(select, at.key("select"))?,
        };
        let in_text = (at.key("in-text").items(&raw.in_text))
            .map(|(name, at)| self.text_attribute(name, at))
            .collect::<Result<_, _>>()?;
        Ok(Test {
            when,
            select: select.map(|nodes| Selector::new(nodes, None)),
            in_text,
            count: raw.count,
            of_nodes,
            values,
            level: raw.level,
            message,
            help,
            repairs,
        })
    }

    fn node_tests(
        &mut self,
        raw: &raw::Test,
        reporting: Reporting,
        at: Cursor<'_>,
    ) -> Result<Vec<NodeTest>, Error> {
        let mut tests = Vec::new();
        if raw.not_empty {
            tests.push(NodeTest::NotEmpty);
        }
        if raw.empty {
            tests.push(NodeTest::Empty);
        }
        if let Some(has) = &raw.has {
            tests.push(NodeTest::Has(self.has(has, at.key("has"))?));
        }
        if let Some(assert) = self.optional(&raw.assert, at.key("assert"))? {
            tests.push(NodeTest::Assert(assert));
        }
        if raw.order.len() == 1 {
            return Err((at.key("order")).error("an order needs at least two paths"));
        }
        if !raw.order.is_empty() {
            tests.push(NodeTest::Order(self.each(&raw.order, at.key("order"))?));
        }
        if let Some(names) = &raw.children {
            let names = self.allowed(names, false, at.key("children"))?;
            tests.push(NodeTest::Children(names));
        }
        if let Some(names) = &raw.attributes {
            let names = self.allowed(names, true, at.key("attributes"))?;
            tests.push(NodeTest::Attributes(names));
        }
        let all = self.tests(&raw.all_of, reporting, at.key("all-of"))?;
        if !raw.all_of.is_empty() {
            tests.push(NodeTest::AllOf(all));
        }
        let any = self.tests(&raw.any_of, Reporting::Silent, at.key("any-of"))?;
        if !raw.any_of.is_empty() {
            // With no choice for this version, nothing is asked of it.
            let combine = if any.is_empty() {
                NodeTest::AllOf
            } else {
                NodeTest::AnyOf
            };
            tests.push(combine(any));
        }
        if let Some(inner) = &raw.not {
            let inner = self.test(inner, Reporting::Silent, at.key("not"))?;
            tests.push(inner.map_or(NodeTest::AllOf(Vec::new()), |it| NodeTest::Not(it.into())));
        }
        Ok(tests)
    }

    fn has(&mut self, raw: &Has, at: Cursor<'_>) -> Result<Vec<Selector>, Error> {
        let all = match raw {
            Has::One(path) => vec![Selector::new(self.nodes(path, at)?, None)],
            Has::Each(paths) => self.each(paths, at)?,
            Has::Labelled(paths) => (at.entries(paths))
                .map(|(label, path, at)| Ok(Selector::new(self.nodes(path, at)?, Some(label))))
                .collect::<Result<_, Error>>()?,
        };
        match all.is_empty() {
            true => Err(at.error("`has` lists nothing")),
            false => Ok(all),
        }
    }

    fn each(&mut self, paths: &[XPath], at: Cursor<'_>) -> Result<Vec<Selector>, Error> {
        (at.items(paths))
            .map(|(path, at)| Ok(Selector::new(self.nodes(path, at)?, None)))
            .collect()
    }

    fn allowed(
        &self,
        names: &[String],
        are_attributes: bool,
        at: Cursor<'_>,
    ) -> Result<Vec<AllowedName>, Error> {
        let env = self.env;
        let one = |(raw, at): (&String, Cursor<'_>)| {
            let raw = raw.trim_start_matches('@');
            let (prefix, local) = raw.split_once(':').unwrap_or(("", raw));
            if !is_ncname(local) {
                return Err(at.error(format!("`{raw}` is not a name")));
            }
            let namespace = match (prefix, are_attributes) {
                ("", true) => self.check_attribute(local, at).map(|()| "")?,
                ("", false) => (self.check_element(local, at)).map(|()| env.version.namespace())?,
                _ => env.lineage.namespace(env.layer, prefix, at)?,
            };
            Ok(AllowedName {
                written: raw.to_owned(),
                namespace: namespace.to_owned(),
                local: local.to_owned(),
            })
        };
        at.items(names).map(one).collect()
    }

    fn values(
        &mut self,
        raw: &raw::Test,
        reporting: Reporting,
        at: Cursor<'_>,
    ) -> Result<Option<Values>, Error> {
        let ignores_case = raw.ignore_case;
        let mut tests = Vec::new();
        if let Some(syntax) = raw.syntax {
            tests.push(ValueTest::Syntax(syntax));
        }
        if !raw.format.is_empty() {
            tests.push(ValueTest::Format(raw.format.to_vec()));
        }
        if let Some(words) = &raw.one_of {
            let terms = self.terms(words, ignores_case, at.key("one-of"))?;
            tests.push(ValueTest::OneOf(terms));
        }
        if let Some(words) = &raw.none_of {
            let terms = self.terms(words, ignores_case, at.key("none-of"))?;
            tests.push(ValueTest::NoneOf(terms));
        }
        if let Some(words) = &raw.matches {
            let patterns = self.patterns(words, ignores_case, at.key("matches"))?;
            tests.push(ValueTest::Matches(patterns));
        }
        if let Some(words) = &raw.not_matches {
            let patterns = self.patterns(words, ignores_case, at.key("not-matches"))?;
            tests.push(ValueTest::NotMatches(patterns));
        }
        type Make = fn(Expression) -> ValueTest;
        let comparisons: [(&str, _, Make); 4] = [
            ("equals", &raw.equals, ValueTest::Equals),
            ("not-before", &raw.not_before, ValueTest::NotBefore),
            ("not-after", &raw.not_after, ValueTest::NotAfter),
            ("groups-of", &raw.groups_of, ValueTest::GroupsOf),
        ];
        for (key, other, make) in comparisons {
            if let Some(other) = other {
                let (other, at) = (self.compared(other, at.key(key))?, at.key(key));
                let test = make(other);
                check_date_bound(&test, at)?;
                tests.push(test);
            }
        }
        if let Some(path) = &raw.declared_in {
            let context = std::mem::replace(&mut self.context, PathContext::header());
            let nodes = self.nodes(path, at.key("declared-in"))?;
            self.context = context;
            tests.push(ValueTest::DeclaredIn(Selector::new(nodes, None)));
        }
        let follows_pointers = self.pointer_tests(raw, &mut tests, at)?;
        if let Some(unique) = raw.unique {
            self.uses.other_files |= unique == Unique::Run;
            if reporting == Reporting::Silent && matches!(unique, Unique::Header | Unique::Run) {
                return Err((at.key("unique"))
                    .error("this kind of `unique` cannot stand inside `any-of` or `not`"));
            }
            self.uses.text |= unique == Unique::Id;
            tests.push(ValueTest::Unique(unique));
        }
        if tests.is_empty() && raw.sorted.is_none() {
            return Ok(None);
        }
        let selected = self.context_after(&raw.select);
        let context = std::mem::replace(&mut self.context, selected);
        let source = self.optional(&raw.value, at.key("value"))?;
        self.context = context;
        Ok(Some(Values {
            source,
            tokens: raw.tokens || follows_pointers,
            skips_empty: raw.skip_empty,
            except: (raw.except.as_ref())
                .map(|words| self.patterns(words, ignores_case, at.key("except")))
                .transpose()?,
            ignores_case,
            tests,
            sorted: raw.sorted,
        }))
    }

    /// As XPath, `2000-01-01` would be a subtraction, and `1.10` would lose its zero.
    fn compared(&mut self, raw: &XPath, at: Cursor<'_>) -> Result<Expression, Error> {
        let text = raw.text(self.env.version).trim();
        let is_constant = text.starts_with(|c: char| c.is_ascii_digit())
            && (text.chars()).all(|c| c.is_ascii_digit() || "-.:TZ".contains(c));
        match is_constant {
            true => self.xpath(&XPath::Both(format!("'{text}'")), at),
            false => self.xpath(raw, at),
        }
    }

    /// Says whether there are any.
    fn pointer_tests(
        &mut self,
        raw: &raw::Test,
        tests: &mut Vec<ValueTest>,
        at: Cursor<'_>,
    ) -> Result<bool, Error> {
        let before = tests.len();
        for (name, at) in at.key("points-to").items(&raw.points_to) {
            self.check_element(name, at)?;
        }
        if raw.resolves == Some(Resolves::File) && !raw.points_to.is_empty() {
            let message = "`resolves: file` reads no file, so it cannot go with `points-to`";
            return Err(at.key("resolves").error(message));
        }
        if raw.resolves.is_some() || !raw.points_to.is_empty() {
            let reach = raw.resolves.unwrap_or(Resolves::All);
            // A reference of P4 is an id, and names no file.
            self.uses.other_files |= reach == Resolves::All && self.env.version == Version::P5;
            tests.push(ValueTest::Resolves {
                reach,
                targets: raw.points_to.to_vec(),
            });
        }
        if raw.stays_in_header {
            tests.push(ValueTest::StaysInHeader);
        }
        self.uses.text |= tests.len() > before;
        Ok(tests.len() > before)
    }

    /// The parameter that `$name` stands for, if the words are that.
    fn named(&mut self, words: &Words, at: Cursor<'_>) -> Result<Option<NamedList<'a>>, Error> {
        fn name_in(word: &str) -> Option<&str> {
            word.strip_prefix('$').filter(|name| is_ncname(name))
        }
        let name = match words {
            Words::One(word) => name_in(word),
            Words::List(list) => match &list[..] {
                [] => return Err(at.error("this list is empty")),
                [word] => name_in(word),
                _ => match list.iter().position(|word| name_in(word).is_some()) {
                    None => None,
                    Some(index) => {
                        let message = format!("`{}` cannot stand among other items", list[index]);
                        return Err((at.index(index).error(message)).help(
                            "give it a test of its own, or put all the items in one vocabulary",
                        ));
                    }
                },
            },
        };
        let Some(name) = name else {
            return Ok(None);
        };
        let parameter = self.parameter(name, at)?;
        let list = match &parameter.value {
            ParameterValue::Text(text) => Vocabulary::of([text]).into(),
            ParameterValue::List(list) => list.clone(),
            ParameterValue::XPath(_) => {
                return Err(at.error(format!("`${name}` is XPath, and a list is wanted here")));
            }
        };
        Ok(Some(NamedList { parameter, list }))
    }

    fn terms(&mut self, words: &Words, ignores_case: bool, at: Cursor<'_>) -> Result<Terms, Error> {
        let (name, list) = match (self.named(words, at)?, words) {
            (Some(named), _) => (Some(named.parameter.name.clone()), named.list),
            (None, Words::List(terms)) => (None, Vocabulary::of(terms).into()),
            // As a term it would never match, and `none-of` would always pass.
            (None, Words::One(word)) if self.parameter(word, at).is_ok() => {
                return Err(at
                    .error(format!("`{word}` is the name of a list"))
                    .help(format!(
                        "write `${word}` for the list, or `[{word}]` for that word"
                    )));
            }
            (None, Words::One(word)) => (None, Vocabulary::of([word]).into()),
        };
        let folded = ignores_case.then(|| Vocabulary::of(list.terms().map(str::to_lowercase)));
        Ok(Terms { name, list, folded })
    }

    fn patterns(
        &mut self,
        words: &Words,
        ignores_case: bool,
        at: Cursor<'_>,
    ) -> Result<Patterns, Error> {
        let named = self.named(words, at)?;
        let patterns = Patterns {
            sources: match (&named, words) {
                (Some(named), _) => named.list.terms().map(str::to_owned).collect(),
                (None, Words::One(source)) => vec![source.trim_end_matches('\n').to_owned()],
                (None, Words::List(sources)) => sources.clone(),
            },
            ignores_case,
            compiled: OnceLock::new(),
        };
        let lineage = self.env.lineage;
        let is_built_in = |it: &NamedList<'_>| lineage.layers[it.parameter.set_in].is_built_in();
        let is_proven = self.env.known.is_none() && named.as_ref().is_none_or(is_built_in);
        if !is_proven && let Err((index, why)) = patterns.compiled() {
            let source = &patterns.sources[*index];
            let message = format!("`{source}` is not a regular expression: {why}");
            return Err(match named {
                Some(named) => named.parameter.cursor(lineage).error(message),
                None => at.index(*index).error(message),
            });
        }
        Ok(patterns)
    }
}

/// A `$name` that stands for a list.
struct NamedList<'a> {
    parameter: &'a Parameter,
    list: Arc<Vocabulary>,
}

/// Rejects a bound that is no date, as no value would be beyond it.
fn check_date_bound(test: &ValueTest, at: Cursor<'_>) -> Result<(), Error> {
    if let ValueTest::NotBefore(bound) | ValueTest::NotAfter(bound) = test
        && let Some(text) = bound.literal().filter(|it| Date::parse(it).is_none())
    {
        let error = at.error(format!("`{text}` is not a date"));
        return Err(error.help("write it as 2006, 2006-10 or 2006-10-01"));
    }
    Ok(())
}

/// Rejects keys that would have no effect, although their writer expects one.
fn check_keys(
    raw: &raw::Test,
    tests_nodes: bool,
    tests_values: bool,
    at: Cursor<'_>,
) -> Result<(), Error> {
    if !tests_nodes && !tests_values {
        return Err(at.error("this test tests nothing").help(
            "add a key such as `count: 1` or `one-of`, in line with `select` and with no `-` before it",
        ));
    }
    let for_values = [
        ("value", raw.value.is_some()),
        ("tokens", raw.tokens),
        ("skip-empty", raw.skip_empty),
        ("except", raw.except.is_some()),
        ("ignore-case", raw.ignore_case),
        ("in-text", !raw.in_text.is_empty()),
    ];
    if let Some((key, _)) = for_values.iter().find(|it| it.1 && !tests_values) {
        return Err(at.key(key).error_at_key(format!(
            "`{key}` has no effect without a value test, such as `one-of` or `matches`"
        )));
    }
    if !raw.in_text.is_empty() && (tests_nodes || raw.value.is_some()) {
        return Err((at.key("in-text"))
            .error_at_key("`in-text` gives values and no nodes, so only value tests can judge it")
            .help("put the other keys in a test of their own"));
    }
    if raw.count.is_some() && raw.select.is_none() {
        return Err((at.key("count"))
            .error_at_key("`count` needs a `select`, to say what is counted")
            .help("if there is one above, take away the `-` before `count`"));
    }
    if raw.level == Some(Level::Manual) {
        return Err((at.key("level")).error("a test cannot be `manual`: only a whole rule can"));
    }
    Ok(())
}
