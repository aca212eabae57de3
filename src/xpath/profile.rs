//! Runs the profile dialect for callers to whom every result has a place in the document.
//!
//! They see nodes of their own tree and tokens. Any other item, such as a date or a node of
//! another file, reaches them as a token whose origin is the context node.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::error::{Result, WRONG_TYPE, fail};
use super::expression::Expression;
use super::functions::profile::origin;
use super::runtime::{
    self, Environment, Focus, Host, Items, ProfileSetting, Sequence, Trees, View,
};
use super::signature::{Parameter, Signature, Type};
use super::syntax::{ExprKind, NameFilter};
use super::text::{Text, composed};
use crate::xml::{Node, NodeId, Tree};

/// A member of a node set.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Item<'t> {
    Node(Node<'t>),
    /// A string that stands as a node, such as one word of an attribute. Tokens come after all
    /// real nodes, in the order in which they were made.
    Token {
        text: Rc<str>,
        origin: Node<'t>,
    },
}

impl<'t> Item<'t> {
    /// The node at which a finding about this item points.
    pub fn node(&self) -> Node<'t> {
        match *self {
            Self::Node(node) | Self::Token { origin: node, .. } => node,
        }
    }

    /// The string value, composed.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Token { text, .. } => composed(text),
            Self::Node(node) => match node.text() {
                Cow::Borrowed(text) => composed(text),
                Cow::Owned(text) if text.is_ascii() => text.into(),
                Cow::Owned(text) => composed(&text).into_owned().into(),
            },
        }
    }
}

impl<'t> From<Node<'t>> for Item<'t> {
    fn from(node: Node<'t>) -> Self {
        Self::Node(node)
    }
}

/// An argument or a result of an extension function.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<'t> {
    /// A function may give them in any order.
    Nodes(Vec<Item<'t>>),
    Boolean(bool),
    Number(f64),
    String(String),
}

/// Runs the functions whose signatures the static context was given.
pub trait ExtensionFunctions<'t> {
    /// The result must be of the declared type, and its nodes of the tree in hand.
    fn call(
        &self,
        name: &str,
        arguments: &[Value<'t>],
        context: &Item<'t>,
    ) -> Result<Value<'t>, String>;

    /// A way to call a function from two strings to a boolean without copying them, for one that
    /// rules ask of every node. With `None`, [`Self::call`] is used.
    fn test(&self, _name: &str, _arguments: [&str; 2]) -> Option<bool> {
        None
    }
}

/// For expressions whose static context adds no function.
pub struct NoExtensions;

impl<'t> ExtensionFunctions<'t> for NoExtensions {
    fn call(&self, name: &str, _: &[Value<'t>], _: &Item<'t>) -> Result<Value<'t>, String> {
        Err(format!("{name}() cannot be used here"))
    }
}

/// A tree as a profile sees it, with some parts hidden.
pub struct TreeView<'t> {
    view: View<'t>,
    names: NameFilter,
    others: Trees,
}

impl<'t> TreeView<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        Self {
            view: View::new(tree),
            names: NameFilter::of(tree),
            others: Trees::default(),
        }
    }

    /// No path leads into the node any more, though paths still lead out of it.
    pub fn hide(&mut self, node: NodeId) {
        self.view.set_visible(node, false);
    }

    pub fn show(&mut self, node: NodeId) {
        self.view.set_visible(node, true);
    }

    /// False if the tree lacks a name without which the result is no node, or false.
    pub(super) fn may_match(&self, expression: &Expression) -> bool {
        self.names.may_meet(expression.need())
    }

    /// The same node with the tree's own lifetime, unless it is of another tree.
    fn own(&self, node: Node<'_>) -> Option<Node<'t>> {
        let tree = self.view.tree();
        std::ptr::eq(node.tree(), tree).then(|| tree.node(node.id()))
    }
}

/// In each evaluation, `context` is the context node, and `current()` too unless that is set.
pub struct Evaluator<'e, 't> {
    engine: runtime::Evaluator<'e>,
    view: &'e TreeView<'t>,
    extensions: &'e dyn ExtensionFunctions<'t>,
    current: Option<Item<'t>>,
}

impl<'e, 't> Evaluator<'e, 't> {
    /// Element names without a prefix are in `default_namespace`; if that is empty, in none.
    /// The budget starts as the default limit for one rule.
    pub fn new(
        view: &'e TreeView<'t>,
        default_namespace: &'e str,
        extensions: &'e dyn ExtensionFunctions<'t>,
        environment: &'e dyn Environment,
    ) -> Self {
        let setting = ProfileSetting {
            view: &view.view,
            default_namespace,
        };
        Self {
            engine: runtime::Evaluator::new(&view.others, environment).for_profile(setting),
            view,
            extensions,
            current: None,
        }
    }

    /// How many units of work all evaluations from now on may take together.
    pub fn set_budget(&mut self, units: u64) {
        self.engine.set_budget(units);
    }

    /// What `current()` gives from now on. Returns the former setting.
    pub fn set_current(&mut self, current: Option<Item<'t>>) -> Option<Item<'t>> {
        std::mem::replace(&mut self.current, current)
    }

    /// The result as XPath's `boolean()` gives it.
    pub fn test(&mut self, expression: &Expression, context: &Item<'t>) -> Result<bool> {
        if !self.view.may_match(expression) {
            return Ok(false);
        }
        self.run(expression, context, |focus, host| {
            self.engine.test(expression, focus, host)
        })
    }

    /// The nodes that an expression gives. A string, a number or a boolean is one token.
    pub fn select(&mut self, expression: &Expression, context: &Item<'t>) -> Result<Vec<Item<'t>>> {
        let value = self.value(expression, context)?;
        let mut items = self.outward(&value, context.node())?;
        // A node that a sequence has twice would be judged twice.
        if items.len() > 1
            && !matches!(
                expression.term().expanded(),
                ExprKind::Path(..) | ExprKind::Union(_)
            )
        {
            let mut seen = FxHashSet::default();
            items.retain(|item| !matches!(item, Item::Node(node) if !seen.insert(node.id())));
        }
        Ok(items)
    }

    /// The result as XPath 1.0's `string()` gives it: that of its first item.
    pub fn string(&mut self, expression: &Expression, context: &Item<'t>) -> Result<String> {
        let value = self.value(expression, context)?;
        let first = self
            .outward(&value[..value.len().min(1)], context.node())?
            .pop();
        Ok(match first {
            Some(Item::Token { text, .. }) => text.to_string(),
            Some(node) => node.text().into_owned(),
            None => String::new(),
        })
    }

    fn value(&self, expression: &Expression, context: &Item<'t>) -> Result<Sequence<'e>> {
        match (self.view.may_match(expression), expression.result_type()) {
            (true, _) => self.run(expression, context, |focus, host| {
                self.engine.evaluate(expression, focus, host)
            }),
            (false, Type::Boolean) => Ok(false.into()),
            (false, _) => Ok(Sequence::EMPTY),
        }
    }

    fn run<T>(
        &self,
        expression: &Expression,
        context: &Item<'t>,
        job: impl FnOnce(Focus<'_, 'e>, &dyn Host<'e>) -> Result<T>,
    ) -> Result<T> {
        let item = self.inward(context)?;
        let current = self
            .current
            .as_ref()
            .filter(|it| *it != context)
            .map(|it| self.inward(it))
            .transpose()?;
        let focus = Focus {
            current: current.as_ref().or(Some(&item)),
            ..Focus::on(&item)
        };
        let host = Extensions {
            evaluator: self,
            signatures: expression.settings().extensions,
            start: context.node(),
        };
        job(focus, &host)
    }

    fn inward(&self, item: &Item<'t>) -> Result<runtime::Item<'e>> {
        match item {
            _ if self.view.own(item.node()).is_none() => {
                fail(WRONG_TYPE, "a node is of another document")
            }
            Item::Node(node) => Ok(runtime::Item::Node(*node)),
            Item::Token { text, origin } => self.engine.token(&Text::copy_of(text), *origin),
        }
    }

    /// `otherwise` is the origin of an item that has none in the tree.
    fn outward(&self, items: &[runtime::Item<'e>], otherwise: Node<'t>) -> Result<Vec<Item<'t>>> {
        self.engine.charge(items.len())?;
        let one =
            |item: &runtime::Item<'e>| match (item, item.node().and_then(|it| self.view.own(it))) {
                (runtime::Item::Node(_), Some(node)) => Ok(Item::Node(node)),
                (_, origin) => Ok(Item::Token {
                    text: Rc::from(&*self.engine.string(item)?),
                    origin: origin.unwrap_or(otherwise),
                }),
            };
        items.iter().map(one).collect()
    }
}

/// Converts the arguments and the results of extension functions.
struct Extensions<'a, 'e, 't> {
    evaluator: &'a Evaluator<'e, 't>,
    signatures: &'static [Signature],
    /// The context node of the whole expression.
    start: Node<'t>,
}

impl<'e, 't> Extensions<'_, 'e, 't> {
    fn argument(
        &self,
        value: &Sequence<'e>,
        parameter: Parameter,
        here: Node<'t>,
    ) -> Result<Value<'t>> {
        let engine = &self.evaluator.engine;
        Ok(match (parameter, value.first()) {
            (Parameter::Nodes | Parameter::Strings, _) => {
                Value::Nodes(self.evaluator.outward(value, here)?)
            }
            (Parameter::Boolean, _) => Value::Boolean(value.truth()?),
            (Parameter::String, None) => Value::String(String::new()),
            (Parameter::String, Some(first)) => Value::String(engine.string(first)?.to_string()),
            (Parameter::Number, None) => Value::Number(f64::NAN),
            (Parameter::Number, Some(first)) => Value::Number(engine.number(&engine.atom(first)?)),
        })
    }

    fn result(&self, signature: &Signature, value: Value<'t>) -> Result<Sequence<'e>> {
        let engine = &self.evaluator.engine;
        Ok(match (value, signature.result) {
            (Value::Boolean(truth), Type::Boolean) => truth.into(),
            (Value::Number(number), Type::Number) => number.into(),
            (Value::String(text), Type::String) => Text::copy_of(&composed(&text)).into(),
            (Value::Nodes(items), Type::Nodes) => {
                engine.charge(items.len())?;
                let mut nodes = Items::default();
                for item in &items {
                    nodes.push(self.evaluator.inward(item)?);
                }
                engine.sort_nodes(&mut nodes)?;
                nodes.finish()
            }
            (_, wanted) => {
                return fail(
                    WRONG_TYPE,
                    format!("{}() did not give {wanted}", signature.name),
                );
            }
        })
    }
}

impl<'e> Host<'e> for Extensions<'_, 'e, '_> {
    fn call(
        &self,
        id: usize,
        arguments: &[Sequence<'e>],
        focus: Focus<'_, 'e>,
        _: &runtime::Evaluator<'e>,
    ) -> Result<Sequence<'e>> {
        let signature = &self.signatures[id];
        let Evaluator {
            engine, extensions, ..
        } = self.evaluator;
        if let [first, second] = arguments
            && let ([first], [second]) = (&first[..], &second[..])
            && signature.result == Type::Boolean
            && [0, 1].map(|it| signature.parameter(it)) == [Parameter::String; 2]
            && let Some(truth) = extensions.test(
                signature.name,
                [&engine.string(first)?, &engine.string(second)?],
            )
        {
            return Ok(truth.into());
        }
        let here = origin(focus)
            .ok()
            .and_then(|it| self.evaluator.view.own(it))
            .unwrap_or(self.start);
        let argument = |(index, value)| self.argument(value, signature.parameter(index), here);
        let arguments = arguments
            .iter()
            .enumerate()
            .map(argument)
            .collect::<Result<Vec<_>>>()?;
        match extensions.call(signature.name, &arguments, &here.into()) {
            Ok(value) => self.result(signature, value),
            Err(message) => fail("FOER0000", message),
        }
    }
}
