//! From a raw rule to a [`Program`], rejecting whatever could not work.

mod across;
mod functions;
mod known;
mod reach;
mod repair;
mod template;
mod test;
mod variables;

use std::sync::Arc;

pub(super) use functions::FUNCTIONS;
pub use functions::Function;
pub(super) use known::KnownNames;
pub(super) use reach::{HEADER, PathContext, is_tei};
pub(super) use repair::grammar_repairs;
pub(super) use variables::{Definition, LayerVariables, hash, shared_expressions};

use super::lineage::Lineage;
use super::parameters::{Parameter, ParameterValue, Parameters};
use super::program::{Program, SupersededBy, Uses};
use super::raw::{RuleScope, XPath};
use super::{SCHEMA, Vocabulary, raw, unknown_rule};
use crate::diagnostic::{Error, RuleId};
use crate::formats::Format;
use crate::tei::Version;
use crate::text::did_you_mean;
use crate::xpath::{self, Expression, SyntaxError};
use crate::yaml::Cursor;

/// All that the rules of one layer are compiled against, in one version of TEI.
pub(super) struct Environment<'a> {
    pub lineage: &'a Lineage,
    pub layer: usize,
    pub layer_hash: u64,
    pub version: Version,
    pub variables: &'a LayerVariables,
    pub parameters: &'a Parameters,
    /// The ids of the rules of this layer and its ancestors.
    pub rules: &'a [RuleId],
    /// Absent for a built-in profile, which a test has proven.
    pub known: Option<&'a KnownNames>,
}

/// The state of compiling one rule.
struct Compiler<'a> {
    env: &'a Environment<'a>,
    scope: RuleScope,
    /// Every version that the part in hand is for: a name need be in only one of them.
    versions: Vec<Version>,
    /// Where the paths in hand start.
    context: PathContext,
    uses: Uses,
    fingerprints: Vec<u64>,
}

/// `versions` are all those that the rule is written for.
pub(super) fn rule(
    raw: &raw::Rule,
    versions: &[Version],
    env: &Environment<'_>,
    at: Cursor<'_>,
) -> Result<Program, Error> {
    let mut compiler = Compiler {
        env,
        scope: raw.scope,
        versions: versions.to_vec(),
        context: PathContext::header(),
        uses: Uses::default(),
        fingerprints: vec![env.layer_hash],
    };
    if raw.scope == RuleScope::Document {
        compiler.uses.needs.whole_document = true;
        compiler.uses.text = true;
    }
    let given = (raw.given.as_ref())
        .map(|given| compiler.nodes(given, at.key("given")))
        .transpose()?;
    compiler.context = compiler.context_after(&raw.given);
    let when = compiler.optional(&raw.when, at.key("when"))?;
    let across = compiler.across_tests(raw, at)?;
    let mut tests = compiler.tests(&raw.then, test::Reporting::Findings, at.key("then"))?;
    if let Some(message) = &raw.message {
        for test in tests.iter_mut().filter(|test| test.message.is_none()) {
            test.message = Some(compiler.template(message, at.key("message"))?);
        }
    }
    let yields_to = (at.key("yields-to").items(&raw.yields_to))
        .map(|(to, at)| {
            let when = compiler.optional(&to.when().cloned(), at.key("when"))?;
            Ok((compiler.superseded_by(to.rule(), at)?, when))
        })
        .collect::<Result<_, Error>>()?;
    let restates = (at.key("restates").items(&raw.restates))
        .map(|(rule, at)| compiler.superseded_by(rule, at))
        .collect::<Result<_, _>>()?;
    Ok(Program {
        identity: hash(&compiler.fingerprints),
        headers: raw.headers.to_vec(),
        scope: raw.scope,
        inherits: raw.inherit,
        given,
        when,
        tests,
        across,
        yields_to,
        restates,
        uses: compiler.uses,
    })
}

pub(super) fn parse_xpath(
    raw: &XPath,
    version: Version,
    scope: &xpath::StaticContext,
    at: Cursor<'_>,
) -> Result<Expression, Error> {
    Expression::parse(raw.text(version), scope)
        .map_err(|error| syntax_error(error, raw.cursor(version, at)))
}

fn syntax_error(error: SyntaxError, at: Cursor<'_>) -> Error {
    (at.error_within(error.range, error.message)).maybe_help(error.help)
}

impl<'a> Compiler<'a> {
    fn xpath(&mut self, raw: &XPath, at: Cursor<'_>) -> Result<Expression, Error> {
        let Environment {
            version, variables, ..
        } = *self.env;
        if let Some(expression) = self.deferred(raw.text(version)) {
            return Ok(expression);
        }
        let expression = parse_xpath(raw, version, &variables.scope, at)?;
        if let Some(known) = self.env.known {
            let versions = raw.versions(&version, &self.versions);
            let at = raw.cursor(version, at);
            known.check(&expression, &self.context, versions, 0, at)?;
        }
        self.record_uses(expression, at)
    }

    /// Most of a built-in profile's XPath never runs, and a test has proven it.
    fn deferred(&self, text: &str) -> Option<Expression> {
        let may_wait = self.env.known.is_none() && self.env.variables.is_inert(text);
        may_wait.then(|| Expression::deferred(text, &self.env.variables.scope))
    }

    /// Where paths start below a `given` or a `select`. An error in that is reported elsewhere.
    fn context_after(&self, raw: &Option<XPath>) -> PathContext {
        let Environment {
            version, variables, ..
        } = *self.env;
        match (raw, self.env.known) {
            (None, _) => self.context.clone(),
            (_, None) => PathContext::default(),
            (Some(path), _) => Expression::parse(path.text(version), &variables.scope)
                .map(|it| self.context.after(&it))
                .unwrap_or_default(),
        }
    }

    /// Notes what an expression draws on.
    fn record_uses(&mut self, expression: Expression, at: Cursor<'_>) -> Result<Expression, Error> {
        if self.env.known.is_some() && self.scope == RuleScope::Header {
            reach::check_stays_in_header(&expression, self.context.is_header(), at)?;
        }
        self.uses.other_files |= expression.may_read_files();
        for (name, arguments) in expression.calls() {
            self.call(name, &arguments, at)?;
        }
        if expression.text().contains('$') {
            let fingerprint = self.env.variables.fingerprint(expression.text());
            self.fingerprints.push(fingerprint);
        }
        Ok(expression)
    }

    fn optional(
        &mut self,
        raw: &Option<XPath>,
        at: Cursor<'_>,
    ) -> Result<Option<Expression>, Error> {
        raw.as_ref().map(|it| self.xpath(it, at)).transpose()
    }

    fn nodes(&mut self, raw: &XPath, at: Cursor<'_>) -> Result<Expression, Error> {
        if let Some(expression) = self.deferred(raw.text(self.env.version)) {
            return Ok(expression);
        }
        let expression = self.xpath(raw, at)?;
        (expression.require_nodes())
            .map_err(|error| syntax_error(error, raw.cursor(self.env.version, at)))?;
        Ok(expression)
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Option<&str>],
        at: Cursor<'_>,
    ) -> Result<(), Error> {
        let literal = |index: usize, what: &str| {
            (arguments.get(index).copied().flatten())
                .ok_or_else(|| at.error(format!("`{name}()` needs {what} in quotes")))
        };
        let function = Function::named(name);
        if let Some(Function::TextHas | Function::TextValues | Function::HasText) = function {
            (self.uses.text, self.uses.text_functions) = (true, true);
        }
        match function {
            Some(Function::TextHas) => {
                let element = literal(0, "an element's name")?;
                self.check_element(element, at)?;
                self.uses.needs.text_elements.insert(element.to_owned());
            }
            Some(Function::TextValues) => {
                self.text_attribute(literal(0, "an attribute's name")?, at)?;
            }
            Some(Function::PointerAttributes | Function::DateAttributes | Function::TeiRelease) => {
                self.uses.grammar = true;
            }
            Some(Function::HasFormat) => {
                let format = literal(1, "the format's name")?;
                if Format::from_name(format).is_none() {
                    let names = Format::ALL.map(Format::name);
                    return Err(at
                        .error(format!("there is no format called `{format}`"))
                        .maybe_help(did_you_mean(format, names)));
                }
            }
            Some(Function::Lookup) => {
                let name = literal(0, "the vocabulary's name")?;
                let column = literal(2, "the column's name")?;
                let list = self.column(name, column, at)?;
                self.uses.vocabularies.push((name.to_owned(), list));
            }
            _ => {}
        }
        Ok(())
    }

    /// The vocabulary of this name, which must have this column.
    fn column(
        &mut self,
        name: &str,
        column: &str,
        at: Cursor<'_>,
    ) -> Result<Arc<Vocabulary>, Error> {
        let ParameterValue::List(list) = &self.parameter(name, at)?.value else {
            return Err(at.error(format!("`{name}` is not a vocabulary")));
        };
        if !list.columns().any(|it| it == column) {
            return Err(at
                .error(format!("the vocabulary `{name}` has no column `{column}`"))
                .maybe_help(did_you_mean(column, list.columns())));
        }
        Ok(list.clone())
    }

    fn check_element(&self, name: &str, at: Cursor<'_>) -> Result<(), Error> {
        let checked = (self.env.known).map(|it| it.check_element(name, &self.versions));
        checked.unwrap_or(Ok(())).map_err(|error| at.adopt(error))
    }

    fn check_attribute(&self, name: &str, at: Cursor<'_>) -> Result<(), Error> {
        let checked = (self.env.known).map(|it| it.check_attribute(name, &self.versions));
        checked.unwrap_or(Ok(())).map_err(|error| at.adopt(error))
    }

    fn attribute_name(&self, raw: &str, at: Cursor<'_>) -> Result<String, Error> {
        let name = raw.trim_start_matches('@');
        if !crate::text::is_ncname(name.strip_prefix("xml:").unwrap_or(name)) {
            return Err(at
                .error(format!("`{raw}` is not the name of an attribute"))
                .help("write a name alone, such as `rendition` or `xml:lang`"));
        }
        self.check_attribute(name, at)?;
        Ok(name.to_owned())
    }

    fn text_attribute(&mut self, raw: &str, at: Cursor<'_>) -> Result<String, Error> {
        let name = self.attribute_name(raw, at)?;
        self.uses.needs.text_attributes.insert(name.clone());
        self.uses.text = true;
        Ok(name)
    }

    fn superseded_by(&self, name: &str, at: Cursor<'_>) -> Result<SupersededBy, Error> {
        let own = self.env.lineage.layers[self.env.layer].name();
        let (profile, rule) = name.split_once('/').unwrap_or((own, name));
        let id = RuleId::new(profile, rule);
        match self.env.rules.contains(&id) {
            _ if name == SCHEMA => Ok(SupersededBy::Grammar),
            true if rule == SCHEMA => Ok(SupersededBy::Grammar),
            true => Ok(SupersededBy::Rule(id)),
            false => Err(at.adopt(unknown_rule(name, self.env.rules))),
        }
    }

    fn parameter(&mut self, name: &str, at: Cursor<'_>) -> Result<&'a Parameter, Error> {
        let env = self.env;
        let visible = || env.parameters.visible(env.lineage, env.layer);
        let fingerprint = env.variables.fingerprint(&format!("${name}"));
        self.fingerprints.push(fingerprint);
        visible().rfind(|it| it.name == name).ok_or_else(|| {
            at.error(format!("there is no parameter or vocabulary `{name}`"))
                .maybe_help(did_you_mean(name, visible().map(|it| &it.name)))
        })
    }
}
