//! The prefixes, variables and further functions that an expression may name.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Expr;
use crate::xpath::error::Parsed;
use crate::xpath::lexer::Tokens;
use crate::xpath::names::{Namespace, expanded};
use crate::xpath::settings::{Dialect, HostFunction, Settings};
use crate::xpath::signature::Signature;
use crate::xpath::types::{self, SequenceType};

/// What `$name` stands for.
#[derive(Debug, Clone)]
pub enum Variable {
    /// The host gives its value, and is told this id. The value may change between evaluations.
    Changing(usize),
    /// The same, but its value stays for as long as an evaluator lives.
    Constant(usize),
    /// Evaluated where it is used, as if written there in brackets.
    Macro(Arc<Expr>),
    String(String),
    /// In a profile, a node set of tokens, whose origin is `current()`.
    Strings(Vec<String>),
}

/// What is settled before an expression is read. Cheap to clone.
#[derive(Debug, Clone)]
pub struct StaticContext {
    pub(in crate::xpath) settings: Arc<Settings>,
    /// By expanded name; in a profile, by the name as written.
    pub(super) variables: Arc<BTreeMap<String, Variable>>,
}

impl StaticContext {
    pub fn new(dialect: Dialect) -> Self {
        let mut settings = Settings {
            dialect,
            ..Settings::default()
        };
        if dialect == Dialect::Profile {
            settings.namespaces.default = Namespace::Default;
        }
        Self {
            settings: settings.into(),
            variables: Arc::default(),
        }
    }

    /// For the profile dialect, with the further functions that its caller will run.
    pub fn for_profile(extensions: &'static [Signature]) -> Self {
        let mut context = Self::new(Dialect::Profile);
        context.change().extensions = extensions;
        context
    }

    pub(in crate::xpath) fn first_version_only(mut self) -> Self {
        self.change().is_first_version = true;
        self
    }

    pub(super) fn change(&mut self) -> &mut Settings {
        Arc::make_mut(&mut self.settings)
    }

    /// The empty `uri` makes a prefix for names in no namespace.
    pub fn declare_namespace(&mut self, prefix: &str, uri: &str) {
        self.change()
            .namespaces
            .declared
            .insert(prefix.to_owned(), uri.into());
    }

    /// For the names of elements and types that have no prefix.
    pub fn set_default_namespace(&mut self, uri: &str) {
        self.change().namespaces.default = Namespace::of(uri.into());
    }

    /// What `doc()` and its kin resolve against. Without one, an address stays as it is written.
    pub fn set_base_uri(&mut self, uri: &str) {
        self.change().base_uri = Some(uri.into());
    }

    /// `name` is what [`Self::expand`] gives. It hides any earlier variable of that name.
    pub fn define(&mut self, name: &str, variable: Variable) {
        Arc::make_mut(&mut self.variables).insert(name.to_owned(), variable);
    }

    /// It hides any earlier function, and the library's, of that name and number of arguments.
    pub fn declare_function(&mut self, function: HostFunction) {
        self.change().functions.push(function.into());
    }

    /// `name` is what [`Self::expand`] gives, or empty for the default format.
    #[cfg(test)]
    pub fn declare_decimal_format(
        &mut self,
        name: &str,
        format: crate::xpath::settings::DecimalFormat,
    ) {
        self.change()
            .decimal_formats
            .insert(name.to_owned(), format);
    }

    /// The namespace and the local part of `name`, `prefix:name` or `Q{uri}name`. Without a
    /// prefix, the namespace is empty.
    pub fn resolve<'x>(&self, written: &'x str) -> Parsed<(Arc<str>, &'x str)> {
        let (uri, local) = self.settings.namespaces.split(written, 0..written.len())?;
        Ok((uri.unwrap_or_default(), local))
    }

    /// The same as one string: `name`, or `Q{uri}name`.
    pub fn expand(&self, written: &str) -> Parsed<String> {
        self.resolve(written)
            .map(|(uri, local)| expanded(&uri, local))
    }

    /// Reads a type such as `xs:string*`.
    pub fn sequence_type(&self, text: &str) -> Parsed<SequenceType> {
        let mut tokens = Tokens::new(text)?;
        let parsed = types::sequence_type(&mut tokens, &self.settings.namespaces)?;
        tokens.end().map(|()| parsed)
    }
}
