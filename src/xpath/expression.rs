//! A checked expression, which threads can share.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::error::{Parsed, Result};
use super::functions::Callee;
use super::plan::{Op, Planner, Want};
use super::runtime::{Context, Evaluator, Focus, Host, Sequence};
use super::settings::{Dialect, Settings};
use super::signature::Type;
use super::syntax::{self, Expr, NameUse, Need, Path, StaticContext};
use super::uri;

/// What an evaluation adds to the depth, beside the height of its expression: room for its host.
const HOST_LEVELS: usize = 8;

/// Cheap to clone. It is planned when it first runs.
#[derive(Clone)]
pub struct Expression(Arc<Checked>);

struct Checked {
    text: Box<str>,
    settings: Arc<Settings>,
    /// Kept only where parsing is deferred.
    context: Option<StaticContext>,
    parsed: OnceLock<(Arc<Expr>, Need)>,
    for_value: OnceLock<Op>,
    for_truth: OnceLock<Op>,
}

fn parse(text: &str, context: &StaticContext) -> Parsed<(Arc<Expr>, Need)> {
    let term = syntax::parse(text, context)?;
    let need = match context.settings.dialect {
        Dialect::Profile => Need::of(&term),
        _ => Need::NOTHING,
    };
    Ok((term.into(), need))
}

impl Expression {
    pub fn parse(text: &str, context: &StaticContext) -> Parsed<Self> {
        Ok(Self::new(text, context, Some(parse(text, context)?)))
    }

    /// For a text that is part of the program, and that a test parses: it is parsed on first need.
    pub fn deferred(text: &str, context: &StaticContext) -> Self {
        Self::new(text, context, None)
    }

    fn new(text: &str, context: &StaticContext, parsed: Option<(Arc<Expr>, Need)>) -> Self {
        Self(Arc::new(Checked {
            text: text.into(),
            settings: context.settings.clone(),
            context: parsed.is_none().then(|| context.clone()),
            parsed: parsed.map_or_else(OnceLock::new, OnceLock::from),
            for_value: OnceLock::new(),
            for_truth: OnceLock::new(),
        }))
    }

    fn parsed(&self) -> &(Arc<Expr>, Need) {
        self.0.parsed.get_or_init(|| {
            let parsed = self
                .0
                .context
                .as_ref()
                .and_then(|it| parse(&self.0.text, it).ok());
            parsed.expect("a test parses each deferred expression")
        })
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Its syntax tree.
    pub fn term(&self) -> &Arc<Expr> {
        &self.parsed().0
    }

    pub fn result_type(&self) -> Type {
        self.term().result
    }

    /// The string, if the expression is nothing but that.
    pub fn literal(&self) -> Option<&str> {
        self.term().literal()
    }

    /// Whether it may depend on `current()`.
    pub fn reads_current(&self) -> bool {
        self.term().uses.current
    }

    pub fn require_nodes(&self) -> Parsed<()> {
        self.term().require_nodes("a selection")
    }

    /// The element and attribute names in this text, in order; not those inside its macros.
    pub fn names(&self) -> Vec<NameUse<'_>> {
        self.term().names()
    }

    /// Every path that it follows, with macros expanded and one for each branch of a union.
    pub fn paths(&self) -> Vec<Path<'_>> {
        self.term().paths()
    }

    /// Each call of a function that a profile's caller adds, macros included, with those arguments
    /// that are fixed strings.
    pub fn calls(&self) -> Vec<(&'static str, Vec<Option<&str>>)> {
        let calls = self.term().calls().into_iter();
        let extensions = calls.filter(|it| matches!(it.0, Callee::Extension(..)));
        extensions
            .map(|(callee, arguments)| (callee.name(), arguments))
            .collect()
    }

    /// The address of each file or collection that it reads, resolved; `None` for one that is
    /// worked out while it runs. A host's `document()` counts too.
    pub fn addresses(&self) -> Vec<Option<String>> {
        let reads = |callee: &Callee| match callee {
            Callee::Host(function) => &*function.name.local == "document",
            _ => {
                matches!(
                    callee.name(),
                    "doc" | "doc-available" | "collection" | "uri-collection" | "json-doc"
                ) || callee.name().starts_with("unparsed-text")
            }
        };
        let resolved = |address: &str| match &self.0.settings.base_uri {
            Some(base) => uri::resolve(base, address),
            None => address.to_owned(),
        };
        let calls = self.term().calls().into_iter().filter(|it| reads(it.0));
        calls
            .map(|(_, arguments)| arguments.first().copied().flatten().map(resolved))
            .collect()
    }

    /// False only if it calls no function that reads a file, and looks up none by name.
    pub fn may_read_files(&self) -> bool {
        let calls = self.term().calls();
        calls.iter().any(|it| it.0.name() == "function-lookup") || !self.addresses().is_empty()
    }

    pub(super) fn need(&self) -> &Need {
        &self.parsed().1
    }

    pub(super) fn settings(&self) -> &Arc<Settings> {
        &self.0.settings
    }

    pub(super) fn planner(&self) -> Planner {
        Planner {
            dialect: self.0.settings.dialect,
        }
    }

    /// Runs a job with all that the expression's operations can see.
    pub(super) fn within<'t, T>(
        &self,
        evaluator: &Evaluator<'t>,
        focus: Focus<'_, 't>,
        host: &dyn Host<'t>,
        job: impl FnOnce(&Context<'_, 't>) -> Result<T>,
    ) -> Result<T> {
        let context = Context {
            evaluator,
            host,
            settings: &self.0.settings,
            focus,
            locals: None,
        };
        evaluator.nested(self.term().height + HOST_LEVELS, || job(&context))
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expression({:?})", self.text())
    }
}

impl<'t> Evaluator<'t> {
    pub fn evaluate(
        &self,
        expression: &Expression,
        focus: Focus<'_, 't>,
        host: &dyn Host<'t>,
    ) -> Result<Sequence<'t>> {
        let op = (expression.0.for_value)
            .get_or_init(|| expression.planner().plan(expression.term(), Want::Value));
        expression.within(self, focus, host, |cx| op.value(cx))
    }

    /// The result as `boolean()` gives it, with no more work than that takes.
    pub fn test(
        &self,
        expression: &Expression,
        focus: Focus<'_, 't>,
        host: &dyn Host<'t>,
    ) -> Result<bool> {
        let op = (expression.0.for_truth)
            .get_or_init(|| expression.planner().plan(expression.term(), Want::Truth));
        expression.within(self, focus, host, |cx| op.truth(cx))
    }
}
