//! A rule compiled for one version of TEI: what `check` runs.

use std::sync::{Arc, OnceLock};

use super::raw::{Count, HeaderKind, Resolves, RuleScope, Sorted, Syntax, Unique};
use super::repair::Repair;
use super::simple_path::{SimplePath, simple_paths};
pub use super::template::{Template, TemplatePart};
use super::vocabulary::Vocabulary;
use crate::datatypes::Pattern;
use crate::diagnostic::{Level, RuleId};
use crate::formats::Format;
use crate::tei::Needs;
use crate::xpath::Expression;

/// A rule's XPath and tests, compiled for one version of TEI.
pub struct Program {
    /// Equal where two profiles hold the same rule with the same parameters.
    pub identity: u64,
    /// Empty for all.
    pub headers: Vec<HeaderKind>,
    pub scope: RuleScope,
    pub inherits: bool,
    pub given: Option<Expression>,
    pub when: Option<Expression>,
    pub tests: Vec<Test>,
    pub across: Vec<AcrossTest>,
    pub yields_to: Vec<(SupersededBy, Option<Expression>)>,
    pub restates: Vec<SupersededBy>,
    pub uses: Uses,
}

/// What a rule draws on besides the header.
#[derive(Default)]
pub struct Uses {
    pub needs: Needs,
    /// Its verdict may depend on what follows the header.
    pub text: bool,
    /// It cannot run at all unless the text was read.
    pub text_functions: bool,
    /// Its verdict depends on the datatypes of the profile's grammar.
    pub grammar: bool,
    /// Its findings may depend on what other files hold, though no `prefixDef` names them.
    pub other_files: bool,
    /// Those that `lookup` names.
    pub vocabularies: Vec<(String, Arc<Vocabulary>)>,
}

/// A rule that may report the same mistake.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum SupersededBy {
    Grammar,
    Rule(RuleId),
}

/// One compiled item of `then`.
pub struct Test {
    pub when: Option<Expression>,
    pub select: Option<Selector>,
    pub in_text: Vec<String>,
    pub count: Option<Count>,
    pub of_nodes: Vec<NodeTest>,
    pub values: Option<Values>,
    pub level: Option<Level>,
    pub message: Option<Template>,
    pub help: Option<Template>,
    pub repairs: Option<Arc<[Repair]>>,
}

/// What an `across` test asks of one header. The gate judges the sum.
pub struct AcrossTest {
    /// Under `then`.
    pub index: usize,
    pub when: Option<Expression>,
    /// Its `where`.
    pub condition: Option<Expression>,
}

/// XPath for nodes that a message may have to name.
pub struct Selector {
    pub nodes: Expression,
    pub label: Option<String>,
    simple_paths: OnceLock<Vec<SimplePath>>,
}

impl Selector {
    pub(super) fn new(nodes: Expression, label: Option<&str>) -> Self {
        Self {
            nodes,
            label: label.map(str::to_owned),
            simple_paths: OnceLock::new(),
        }
    }

    /// Empty if the expression has a branch that is not a simple path.
    pub fn simple_paths(&self) -> &[SimplePath] {
        self.simple_paths.get_or_init(|| simple_paths(&self.nodes))
    }
}

/// A test of the selected nodes themselves.
pub enum NodeTest {
    Has(Vec<Selector>),
    NotEmpty,
    Empty,
    Assert(Expression),
    Order(Vec<Selector>),
    Children(Vec<AllowedName>),
    Attributes(Vec<AllowedName>),
    AllOf(Vec<Test>),
    AnyOf(Vec<Test>),
    Not(Box<Test>),
}

/// An item of `children` or `attributes`.
pub struct AllowedName {
    pub written: String,
    pub namespace: String,
    pub local: String,
}

/// How values are taken from the selected nodes, and their tests.
pub struct Values {
    pub source: Option<Expression>,
    pub tokens: bool,
    pub skips_empty: bool,
    pub except: Option<Patterns>,
    pub ignores_case: bool,
    pub tests: Vec<ValueTest>,
    pub sorted: Option<Sorted>,
}

/// A test of one value.
pub enum ValueTest {
    OneOf(Terms),
    NoneOf(Terms),
    Matches(Patterns),
    NotMatches(Patterns),
    Format(Vec<Format>),
    Equals(Expression),
    DeclaredIn(Selector),
    NotBefore(Expression),
    NotAfter(Expression),
    Syntax(Syntax),
    GroupsOf(Expression),
    Resolves {
        reach: Resolves,
        /// Empty for any.
        targets: Vec<String>,
    },
    StaysInHeader,
    Unique(Unique),
}

/// The list of `one-of` or `none-of`.
pub struct Terms {
    /// The parameter's or vocabulary's, if the list is one.
    pub name: Option<String>,
    pub list: Arc<Vocabulary>,
    /// In lower case, where letter case does not count.
    pub(super) folded: Option<Vocabulary>,
}

impl Terms {
    pub fn contains(&self, value: &str) -> bool {
        match &self.folded {
            Some(folded) => folded.contains(&value.to_lowercase()),
            None => self.list.contains(value),
        }
    }
}

/// Regular expressions, compiled on first use.
pub struct Patterns {
    pub sources: Vec<String>,
    pub(super) ignores_case: bool,
    pub(super) compiled: OnceLock<Result<Vec<Pattern>, (usize, String)>>,
}

impl Patterns {
    /// The error has the index of the first bad one.
    pub(super) fn compiled(&self) -> &Result<Vec<Pattern>, (usize, String)> {
        self.compiled.get_or_init(|| {
            let flags = if self.ignores_case { "i" } else { "" };
            (self.sources.iter().enumerate())
                .map(|(index, source)| {
                    Pattern::with_flags(source, flags).map_err(|why| (index, why))
                })
                .collect()
        })
    }

    /// The first that matches.
    pub fn find(&self, value: &str) -> Result<Option<&str>, String> {
        let compiled = self.compiled().as_ref().map_err(|(_, why)| why.clone())?;
        let index = compiled.iter().position(|pattern| pattern.is_match(value));
        Ok(index.map(|index| self.sources[index].as_str()))
    }
}
