//! XSLT's match patterns, such as the context of a Schematron rule.
//!
//! A pattern is matched from right to left: a node's own name first, then its ancestors, and its
//! predicates last, since those can cost a search of the whole document.

use std::sync::{Arc, OnceLock};

use super::error::{Parsed, Result, SyntaxError};
use super::expression::Expression;
use super::plan::{Link, Memo, Op, Planner, Want};
use super::runtime::{Axis, Context, Evaluator, Focus, Host, Item, parent_of, root_of};
use super::syntax::{Expr, ExprKind, Operator, StaticContext, Step};
use super::types::{KindTest, NodeTest};
use crate::xml::{Kind, Name, Node};

/// Says of a node whether an expression selects it from some node of its tree. Any expression that
/// gives nodes will do, though XSLT allows fewer.
#[derive(Debug)]
pub struct Pattern {
    expression: Expression,
    targets: Vec<Target>,
    shape: OnceLock<Shape>,
}

/// Nodes that a pattern may match, by what is quick to look up. What is `None` may be anything.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Target {
    pub kind: Option<Kind>,
    pub namespace: Option<Box<str>>,
    pub local: Option<Box<str>>,
}

impl Target {
    pub fn admits(&self, kind: Kind, name: &Name) -> bool {
        self.kind.is_none_or(|own| own == kind)
            && self.local.as_ref().is_none_or(|own| *own == name.local)
            && self
                .namespace
                .as_ref()
                .is_none_or(|own| crate::xml::is_same(own, &name.namespace))
    }
}

/// A condition on a node.
#[derive(Debug)]
enum Shape {
    /// The start of a relative path.
    Anywhere,
    Document,
    /// It passes the test, and the axis leads to it from a node of the other shape.
    Step {
        from: Arc<Shape>,
        axis: Axis,
        test: NodeTest,
    },
    Filtered(Box<Shape>, Vec<Op>),
    /// It is among the nodes that the operation gives from its parent.
    AmongSiblings(Box<Shape>, Op),
    /// It is among the nodes that the operation gives from its root.
    Selected(Op),
    Any(Vec<Shape>),
    /// It has the first shape, and whether it has the second is as given.
    Both(Box<[Shape; 2]>, bool),
}

impl Pattern {
    pub fn parse(text: &str, context: &StaticContext) -> Parsed<Self> {
        let expression = Expression::parse(text, context)?;
        let term = expression.term();
        if !term.result.may_be_nodes() {
            let message = format!("a pattern must give nodes, but this gives {}", term.result);
            return Err(SyntaxError::refused(term.range.clone(), message).code("XTSE0340"));
        }
        let mut targets = Vec::new();
        add_targets(term, &mut targets);
        Ok(Self {
            expression,
            targets,
            shape: OnceLock::new(),
        })
    }

    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// A node that none of these admits never matches. Some may overlap.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }
}

fn add_targets(term: &Expr, targets: &mut Vec<Target>) {
    match &term.form {
        ExprKind::Root => targets.push(Target {
            kind: Some(Kind::Document),
            ..Target::default()
        }),
        ExprKind::Union(terms) => terms.iter().for_each(|term| add_targets(term, targets)),
        ExprKind::Filter(base, _) => add_targets(base, targets),
        ExprKind::Slash(sides) => add_targets(&sides[1], targets),
        ExprKind::Binary(Operator::Intersect | Operator::Except, sides) => {
            add_targets(&sides[0], targets)
        }
        ExprKind::Path(_, steps) if let Some(last) = steps.last() => {
            let test = last.node_test();
            let kinds: &[_] = match (test.kind, last.axis) {
                (KindTest::Only(kind), _) => &[Some(kind)],
                (KindTest::None | KindTest::Namespace, _) => &[],
                (KindTest::Any, Axis::Attribute) => &[Some(Kind::Attribute)],
                (KindTest::Any, Axis::Child | Axis::Descendant) => {
                    &[Kind::Element, Kind::Text, Kind::Comment, Kind::Instruction].map(Some)
                }
                (KindTest::Any, _) => &[None],
            };
            targets.extend(kinds.iter().map(|&kind| Target {
                kind,
                namespace: test.namespace.as_ref().map(|it| it.uri("").into()),
                local: test.local.as_ref().map(|it| it.1.clone()),
            }));
        }
        _ => targets.push(Target::default()),
    }
}

/// Builds shapes. `is_last` says that the node in hand is the one to be matched; any other is
/// asked about once for each node below it, so its answers are remembered.
struct Builder(Planner);

impl Builder {
    /// For a whole pattern, or an operand of its outermost operators.
    fn top(&self, term: &Expr) -> Shape {
        match &term.form {
            ExprKind::Union(terms) => Shape::Any(terms.iter().map(|it| self.top(it)).collect()),
            ExprKind::Binary(operator @ (Operator::Intersect | Operator::Except), sides) => {
                Shape::Both(
                    Box::new([self.top(&sides[0]), self.top(&sides[1])]),
                    *operator == Operator::Intersect,
                )
            }
            _ => self
                .shape(term, &Arc::new(Shape::Anywhere), true)
                .unwrap_or_else(|| self.selected(term)),
        }
    }

    /// By the definition: `root(.)//(term)`, worked out once.
    fn selected(&self, term: &Expr) -> Shape {
        let op = self.0.everywhere(term);
        Shape::Selected(Memo::for_each_node(
            op,
            Want::Value,
            std::slice::from_ref(term),
        ))
    }

    /// `None` if the term cannot be followed backwards.
    fn shape(&self, term: &Expr, from: &Arc<Shape>, is_last: bool) -> Option<Shape> {
        let is_first = matches!(**from, Shape::Anywhere);
        match &term.form {
            ExprKind::Context => Some(Shape::Step {
                from: from.clone(),
                axis: Axis::Itself,
                test: NodeTest::default(),
            }),
            ExprKind::Root if is_first => Some(Shape::Document),
            ExprKind::Union(terms) => terms
                .iter()
                .map(|it| self.shape(it, from, is_last))
                .collect::<Option<_>>()
                .map(Shape::Any),
            ExprKind::Slash(sides) => self.shape(
                &sides[1],
                &self.shape(&sides[0], from, false)?.into(),
                is_last,
            ),
            ExprKind::Filter(base, predicates) if !predicates.iter().any(Expr::is_positional) => {
                Some(self.filtered(self.shape(base, from, is_last)?, predicates, is_last))
            }
            ExprKind::Path(start, steps) => {
                let (last, earlier) = steps.split_last()?;
                let mut from = match start.form {
                    ExprKind::Context => from.clone(),
                    _ => self.shape(start, from, false)?.into(),
                };
                for step in earlier {
                    from = self.step(from, step, false)?.into();
                }
                self.step(from, last, is_last)
            }
            _ if is_first && !term.uses.item => Some(self.selected(term)),
            _ => None,
        }
    }

    fn step(&self, from: Arc<Shape>, step: &Step, is_last: bool) -> Option<Shape> {
        let is_positional = step.predicates.iter().any(Expr::is_positional);
        let shape = Shape::Step {
            from,
            axis: step.axis,
            test: step.node_test(),
        };
        match step.axis {
            Axis::Child | Axis::Attribute if is_positional => {
                let op = Op::Path(Op::Context.into(), vec![Link::Step(self.0.step(step))]);
                Some(Shape::AmongSiblings(
                    shape.into(),
                    Memo::for_each_node(op, Want::Value, &step.predicates),
                ))
            }
            Axis::Child
            | Axis::Attribute
            | Axis::Descendant
            | Axis::DescendantOrSelf
            | Axis::Itself
                if !is_positional =>
            {
                Some(self.filtered(shape, &step.predicates, is_last))
            }
            _ => None,
        }
    }

    fn filtered(&self, shape: Shape, predicates: &[Expr], is_last: bool) -> Shape {
        let condition = |term: &Expr| match self.0.plan(term, Want::Truth) {
            op if is_last || !term.is_costly => op,
            op => Memo::for_each_node(op, Want::Truth, std::slice::from_ref(term)),
        };
        match predicates {
            [] => shape,
            _ => Shape::Filtered(shape.into(), predicates.iter().map(condition).collect()),
        }
    }
}

impl Shape {
    fn holds<'t>(&self, cx: &Context<'_, 't>, node: Node<'t>) -> Result<bool> {
        cx.charge(1)?;
        match self {
            Self::Anywhere => Ok(true),
            Self::Document => Ok(node.kind() == Kind::Document),
            Self::Step { test, .. } if !cx.node_passes(node, test) => Ok(false),
            Self::Step { from, axis, test } => match (&**from, axis, node.kind()) {
                (_, Axis::Itself, _) => cx.nested(1, || from.holds(cx, node)),
                (_, Axis::Attribute, kind) if kind != Kind::Attribute => Ok(false),
                (_, Axis::Child | Axis::Descendant, Kind::Attribute) => Ok(false),
                (_, Axis::DescendantOrSelf, Kind::Attribute) => {
                    cx.nested(1, || from.holds(cx, node))
                }
                // XSLT lets `document-node()` match, and any node that has no parent.
                (Self::Anywhere, _, kind) => Ok(kind != Kind::Document
                    || test.kind != KindTest::Any
                    || *axis == Axis::DescendantOrSelf),
                (Self::Document, Axis::DescendantOrSelf, _) => {
                    Ok(root_of(node).kind() == Kind::Document)
                }
                _ => cx.nested(1, || from.holds_above(cx, node, *axis)),
            },
            Self::Filtered(shape, conditions) => {
                if !shape.holds(cx, node)? {
                    return Ok(false);
                }
                let item = Item::Node(node);
                let cx = cx.at(&item, 1, 1);
                conditions.iter().try_fold(true, |so_far, condition| {
                    Ok(so_far && condition.truth(&cx)?)
                })
            }
            Self::AmongSiblings(shape, op) => match parent_of(node) {
                Some(parent) => Ok(shape.holds(cx, node)? && is_among(cx, node, op, parent)?),
                None => Ok(false),
            },
            Self::Selected(op) => is_among(cx, node, op, root_of(node)),
            Self::Any(shapes) => shapes
                .iter()
                .try_fold(false, |so_far, shape| Ok(so_far || shape.holds(cx, node)?)),
            Self::Both(shapes, wanted) => {
                Ok(shapes[0].holds(cx, node)? && shapes[1].holds(cx, node)? == *wanted)
            }
        }
    }

    /// Whether it holds of a node from which the axis leads down to this one.
    fn holds_above<'t>(&self, cx: &Context<'_, 't>, node: Node<'t>, axis: Axis) -> Result<bool> {
        let mut candidate = if axis == Axis::DescendantOrSelf {
            Some(node)
        } else {
            parent_of(node)
        };
        while let Some(above) = candidate {
            if self.holds(cx, above)? {
                return Ok(true);
            }
            candidate = parent_of(above)
                .filter(|_| matches!(axis, Axis::Descendant | Axis::DescendantOrSelf));
        }
        Ok(false)
    }
}

/// `op` gives nodes in document order.
fn is_among<'t>(cx: &Context<'_, 't>, node: Node<'t>, op: &Op, start: Node<'t>) -> Result<bool> {
    let (nodes, node) = (op.value(&cx.at(&start.into(), 1, 1))?, Item::Node(node));
    Ok(nodes
        .binary_search_by(|it| cx.compare_nodes(it, &node))
        .is_ok())
}

impl<'t> Evaluator<'t> {
    /// In the pattern's predicates, `current()` is the node. An error in one is given back, where
    /// XSLT would take it for "no".
    pub fn matches(&self, pattern: &Pattern, node: Node<'t>, host: &dyn Host<'t>) -> Result<bool> {
        let expression = &pattern.expression;
        let shape = pattern
            .shape
            .get_or_init(|| Builder(expression.planner()).top(expression.term()));
        expression.within(self, Focus::on(&node.into()), host, |cx| {
            shape.holds(cx, node)
        })
    }
}
