//! The Schematron schemas that a profile names, and the rules that their assertions become.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::layer::Layer;
use super::{SCHEMA, raw};
use crate::diagnostic::{Error, Level, RuleId};
use crate::schematron::{Assertion, Schematron};
use crate::source::{Resolver, path_text};
use crate::yaml::TextOr;

/// A Schematron schema as a profile applies it.
#[derive(Clone)]
pub struct AppliedSchematron {
    pub schema: Arc<Schematron>,
    /// The rule of each of its assertions. Assertions of one name share a rule.
    pub rules: Arc<[RuleId]>,
}

/// The first of the assertions that a rule stands for.
#[derive(Clone)]
pub struct RuleAssertion {
    pub schema: Arc<Schematron>,
    index: usize,
    /// The strongest of their levels.
    pub(super) level: Level,
    pub(super) source: Arc<str>,
    pub(super) help: Option<Arc<str>>,
}

impl RuleAssertion {
    pub(super) fn new(schema: &Arc<Schematron>, index: usize) -> Self {
        let assertion = &schema.assertions()[index];
        let file = path_text(schema.path().file_name().unwrap_or_default());
        let source = match &assertion.pattern {
            Some(pattern) => format!("{file}, pattern {pattern}"),
            None => file.to_string(),
        };
        Self {
            schema: schema.clone(),
            index,
            level: assertion.level(),
            source: source.into(),
            help: (assertion.see.as_ref()).map(|it| format!("See {it}").into()),
        }
    }

    pub fn get(&self) -> &Assertion {
        &self.schema.assertions()[self.index]
    }
}

/// Loads those that a layer names itself.
pub(super) fn read(
    layer: &Layer,
    resolver: &dyn Resolver,
) -> Result<Vec<AppliedSchematron>, Error> {
    let named = layer.written.schema.as_ref().map(|it| &it.schematron[..]);
    let list = layer.key(SCHEMA).key("schematron");
    let own_names: FxHashSet<&str> = layer.written.rules.iter().map(|it| it.0).collect();
    let rule_of = |assertion: &Assertion| {
        let name = &assertion.name;
        let is_taken = own_names.contains(&**name) || raw::is_reserved(layer.name(), name);
        match is_taken {
            true => RuleId::new(layer.name(), &assertion.with_digest(name)),
            false => RuleId::new(layer.name(), name),
        }
    };
    let mut all: Vec<AppliedSchematron> = Vec::new();
    for (item, at) in list.items(named.unwrap_or_default()) {
        let (file, phase) = match item {
            TextOr::Text(file) => (file, None),
            TextOr::Other(it) => (&it.file, it.phase.as_deref()),
        };
        let input = (layer.resolve(file, resolver))
            .map_err(|why| at.error(format!("the schema `{file}` cannot be read: {why}")))?;
        let schema = Schematron::load(&input, phase, resolver).map_err(|it| at.adopt(it))?;
        if !all.iter().any(|it| it.schema.is_same(&schema)) {
            all.push(AppliedSchematron {
                rules: schema.assertions().iter().map(rule_of).collect(),
                schema: Arc::new(schema),
            });
        }
    }
    Ok(all)
}
