//! What each `$name` stands for in XPath: parameters, vocabularies and shared expressions.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::{FUNCTIONS, parse_xpath};
use crate::diagnostic::Error;
use crate::profile::layer::Layer;
use crate::profile::lineage::Lineage;
use crate::profile::parameters::{EXPRESSIONS, PARAMETERS, ParameterValue, Parameters};
use crate::profile::raw::{self, XPath};
use crate::tei::Version;
use crate::xpath::{self, StaticContext, Variable};
use crate::yaml::Cursor;

/// A `$name` as XPath sees it.
#[derive(Clone)]
pub struct Definition {
    name: String,
    variable: Variable,
    /// Differs where the value does.
    fingerprint: u64,
    /// See [`LayerVariables::is_inert`].
    is_inert: bool,
}

/// What the XPath of one layer can use, in one version of TEI.
pub struct LayerVariables {
    pub scope: StaticContext,
    known: Vec<Definition>,
    inherited: usize,
}

/// An expression that is not yet compiled, as it may use others.
struct Pending<'a> {
    name: &'a str,
    xpath: &'a XPath,
    /// The layer in which it is written.
    layer: usize,
    at: Cursor<'a>,
    is_parameter: bool,
}

impl LayerVariables {
    pub fn new<'a>(
        lineage: &Lineage,
        parameters: &Parameters,
        (layer, version): (usize, Version),
        inherited: impl Iterator<Item = &'a Definition>,
    ) -> Result<Self, Error> {
        let mut variables = Self {
            scope: StaticContext::for_profile(FUNCTIONS),
            known: Vec::new(),
            inherited: 0,
        };
        declare_namespaces(&mut variables.scope, lineage, layer);
        inherited.for_each(|definition| variables.push(definition.clone()));
        variables.inherited = variables.known.len();

        let own = &lineage.layers[layer];
        let mut pending: Vec<_> = (own.key(EXPRESSIONS).entries(&own.written.expressions))
            .map(|(name, xpath, at)| Pending {
                name,
                xpath,
                layer,
                at,
                is_parameter: false,
            })
            .collect();
        for parameter in parameters.0.iter().filter(|it| it.declared_in == layer) {
            let (variable, fingerprint) = match &parameter.value {
                ParameterValue::Text(text) => (Variable::String(text.clone()), hash(text)),
                ParameterValue::List(list) => (
                    Variable::Strings(list.terms().map(str::to_owned).collect()),
                    hash(list.rows()),
                ),
                ParameterValue::XPath(xpath) => {
                    pending.push(Pending {
                        name: &parameter.name,
                        xpath,
                        layer: parameter.set_in,
                        at: parameter.cursor(lineage).key("xpath"),
                        is_parameter: true,
                    });
                    continue;
                }
            };
            variables.push(Definition {
                name: parameter.name.clone(),
                variable,
                fingerprint,
                is_inert: false,
            });
        }
        variables.define_expressions(pending, lineage, version)?;
        Ok(variables)
    }

    /// Each after those that it uses.
    fn define_expressions(
        &mut self,
        mut pending: Vec<Pending<'_>>,
        lineage: &Lineage,
        version: Version,
    ) -> Result<(), Error> {
        while !pending.is_empty() {
            let ready = pending.iter().position(|one| {
                let used = xpath::variables_in(one.xpath.text(version));
                !pending.iter().any(|other| used.contains(&other.name))
            });
            let next = pending.remove(ready.unwrap_or(0));
            if ready.is_none() {
                return Err(next.at.error(format!(
                    "`${}` cannot be worked out: expressions use one another in a cycle",
                    next.name
                )));
            }
            let mut scope = self.scope.clone();
            declare_namespaces(&mut scope, lineage, next.layer);
            let text = next.xpath.text(version);
            self.push(Definition {
                name: next.name.to_owned(),
                variable: Variable::Macro(
                    parse_xpath(next.xpath, version, &scope, next.at)?
                        .term()
                        .clone(),
                ),
                fingerprint: self.fingerprint(text),
                is_inert: !next.is_parameter && self.is_inert(text),
            });
        }
        Ok(())
    }

    /// Whether an expression surely depends on no parameter, and calls no function that tells what
    /// its rule needs. Then nothing but running it calls for its syntax tree.
    pub fn is_inert(&self, text: &str) -> bool {
        const TELLING: [&str; 7] = [
            "text-",
            "-text",
            "-attributes",
            "tei-release",
            "lookup",
            "doc",
            "collection",
        ];
        let is_inert = |name| {
            self.known
                .iter()
                .rfind(|it| it.name == name)
                .is_some_and(|it| it.is_inert)
        };
        !TELLING.iter().any(|it| text.contains(it))
            && (!text.contains('$') || xpath::variables_in(text).into_iter().all(is_inert))
    }

    fn push(&mut self, definition: Definition) {
        (self.scope).define(&definition.name, definition.variable.clone());
        self.known.push(definition);
    }

    /// Differs where the text does, or the value of a name in it.
    pub fn fingerprint(&self, text: &str) -> u64 {
        let values: Vec<_> = (xpath::variables_in(text).into_iter())
            .filter_map(|name| self.known.iter().rfind(|it| it.name == name))
            .map(|definition| definition.fingerprint)
            .collect();
        hash((text, values))
    }

    pub fn into_own(mut self) -> Vec<Definition> {
        self.known.split_off(self.inherited)
    }
}

fn declare_namespaces(scope: &mut StaticContext, lineage: &Lineage, layer: usize) {
    for (prefix, uri) in lineage.namespaces[layer].iter() {
        scope.declare_namespace(prefix, uri);
    }
}

/// The XPath under a layer's `expressions` and `parameters`.
pub fn shared_expressions(layer: &Layer) -> impl Iterator<Item = (&XPath, Cursor<'_>)> {
    let expressions = layer.key(EXPRESSIONS).entries(&layer.written.expressions);
    let parameters = layer.key(PARAMETERS).entries(&layer.written.parameters);
    let of_parameters = parameters.filter_map(|(_, parameter, at)| match parameter {
        raw::Parameter::Map(map) => Some((map.xpath.as_ref()?, at.key("xpath"))),
        _ => None,
    });
    (expressions.map(|(_, xpath, at)| (xpath, at))).chain(of_parameters)
}

/// For telling things apart within one run only.
pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
