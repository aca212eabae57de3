//! Runs paths and predicates.

use crate::xml::{Kind, Node};
use crate::xpath::atomic::{Atomic, Comparison, compare};
use crate::xpath::error::{EvaluationError, LIMIT, Result, fail};
use crate::xpath::limits::MAX_ITEMS;
use crate::xpath::plan::{AxisStep, Link, Op, Predicate, Want};
use crate::xpath::runtime::{Axis, Context, Item, Items, Route, Sequence, root_of};
use crate::xpath::types::NodeTest;

/// Nodes that may gather before those that were found twice are thrown out.
const SLACK: usize = 4096;

fn not_a_node(code: &'static str, item: &Item<'_>) -> EvaluationError {
    EvaluationError::new(
        code,
        format!(
            "a path cannot start from {}, which is no node",
            item.describe()
        ),
    )
}

fn context_node<'a, 't>(cx: &Context<'a, 't>) -> Result<&'a Item<'t>> {
    let item = cx.item()?;
    if item.is_node() {
        Ok(item)
    } else {
        Err(not_a_node("XPTY0020", item))
    }
}

#[inline(never)]
pub fn root<'t>(cx: &Context<'_, 't>) -> Result<Sequence<'t>> {
    match context_node(cx)?.node().map(root_of) {
        Some(root) if root.kind() == Kind::Document => Ok(root.into()),
        _ => fail(
            "XPDY0050",
            "a path cannot start with `/` in a tree that has no document node",
        ),
    }
}

pub fn attribute<'t>(cx: &Context<'_, 't>, test: &NodeTest) -> Result<Option<Node<'t>>> {
    let Item::Node(element) = context_node(cx)? else {
        return Ok(None);
    };
    cx.charge((element.content().start.index() - element.id().index()) / 4)?;
    Ok(element
        .attributes()
        .find(|attribute| test.admits_name(attribute.name(), "")))
}

/// For its truth, a path that ends in a step may give only its first node.
#[inline(never)]
pub fn path<'t>(
    cx: &Context<'_, 't>,
    start: &Op,
    links: &[Link],
    want: Want,
) -> Result<Sequence<'t>> {
    let mut current = match start {
        Op::Context if matches!(links.first(), Some(Link::Step(_))) => {
            context_node(cx)?.clone().into()
        }
        _ => start.value(cx)?,
    };
    for (index, link) in links.iter().enumerate() {
        if current.is_empty() {
            break;
        }
        current = match link {
            Link::Step(step) => from_each(
                cx,
                &current,
                step,
                want == Want::Truth && index + 1 == links.len(),
            )?,
            Link::Each { op, is_ordered } => slash(cx, &current, op, *is_ordered)?,
        };
    }
    Ok(current)
}

fn from_each<'t>(
    cx: &Context<'_, 't>,
    starts: &[Item<'t>],
    step: &AxisStep,
    one_is_enough: bool,
) -> Result<Sequence<'t>> {
    let takes_all = step.position.is_none() && step.rest.is_empty();
    let goes_below = matches!(
        step.route,
        Route::AttributesBelow | Route::Along(Axis::Descendant)
    );
    let (mut found, mut sorted) = (Items::default(), 0);
    let mut searched: Option<Node<'t>> = None;
    for start in starts {
        match start {
            // All below this node was found from one above it.
            Item::Node(node) if takes_all && goes_below && cx.is_whole(node) => {
                if searched
                    .is_some_and(|top| std::ptr::eq(top.tree(), node.tree()) && top.contains(*node))
                {
                    cx.charge(1)?;
                    continue;
                }
                searched = Some(*node);
            }
            Item::Node(_) | Item::Virtual(_) => {}
            _ => return Err(not_a_node("XPTY0019", start)),
        }
        from_one(cx, start, step, one_is_enough && takes_all, &mut found)?;
        if one_is_enough && !found.is_empty() {
            return Ok(found.finish());
        }
        if found.len() > 2 * sorted + SLACK {
            cx.sort_nodes(&mut found)?;
            sorted = found.len();
            if sorted > MAX_ITEMS {
                return fail(LIMIT, format!("a path finds more than {MAX_ITEMS} nodes"));
            }
        }
    }
    if starts.len() > 1 {
        cx.sort_nodes(&mut found)?;
    }
    Ok(found.finish())
}

/// Adds what a step finds from one node, in document order.
fn from_one<'t>(
    cx: &Context<'_, 't>,
    start: &Item<'t>,
    step: &AxisStep,
    one_is_enough: bool,
    found: &mut Items<'t>,
) -> Result<()> {
    let (first, mut passed) = (found.len(), 0);
    let needed = match step.filters.first() {
        Some(Op::Attribute(test)) => test.local.as_ref().map(|it| it.0),
        _ => None,
    };
    cx.walk(start, step.route, (&step.test, needed), &mut |item| {
        if !step.filters.is_empty() {
            let cx = cx.at(&item, 1, 1);
            if super::any(&step.filters, |filter| Ok(!filter.truth(&cx)?))? {
                return Ok(true);
            }
        }
        passed += 1;
        if step.position.is_none_or(|position| position == passed) {
            found.push(item);
        }
        Ok(!one_is_enough && step.position.is_none_or(|position| passed < position))
    })?;
    if !step.rest.is_empty() && found.len() > first {
        let candidates = found.as_vec().drain(first..).collect();
        found.extend(&filter(cx, candidates, &step.rest)?);
    }
    if found.len() > first + 1 && matches!(step.route, Route::Along(axis) if axis.is_reverse()) {
        found.as_vec()[first..].reverse();
    }
    Ok(())
}

fn slash<'t>(
    cx: &Context<'_, 't>,
    starts: &[Item<'t>],
    op: &Op,
    is_ordered: bool,
) -> Result<Sequence<'t>> {
    if let Some(item) = starts.iter().find(|it| !it.is_node()) {
        return Err(not_a_node("XPTY0019", item));
    }
    if let ([only], true) = (starts, is_ordered) {
        return op.value(&cx.at(only, 1, 1));
    }
    let mut results = map(cx, starts, op)?;
    match results.iter().filter(|it| it.is_node()).count() {
        0 => {}
        nodes if nodes == results.len() => cx.sort_nodes(&mut results)?,
        _ => {
            return fail(
                "XPTY0018",
                "the last step of a path gives both nodes and other values",
            );
        }
    }
    Ok(results.finish())
}

/// `items ! op`
#[inline(never)]
pub fn map<'t>(cx: &Context<'_, 't>, items: &[Item<'t>], op: &Op) -> Result<Items<'t>> {
    let mut results = Items::default();
    for (position, item) in (1..).zip(items) {
        let more = op.value(&cx.at(item, position, items.len()))?;
        cx.allow_items(results.len(), more.len())?;
        results.extend(&more);
    }
    Ok(results)
}

#[inline(never)]
pub fn filter<'t>(
    cx: &Context<'_, 't>,
    mut items: Sequence<'t>,
    predicates: &[Predicate],
) -> Result<Sequence<'t>> {
    for predicate in predicates {
        let Some(first) = items.first() else { break };
        let at = |position: usize| {
            items
                .get(position.wrapping_sub(1))
                .cloned()
                .into_iter()
                .collect()
        };
        items = match predicate {
            Predicate::Position(position) => at(*position),
            Predicate::Last => at(items.len()),
            Predicate::Fixed(op) => {
                let value = op.value(&cx.at(first, 1, items.len()))?;
                match number(&value).and_then(Atomic::as_double) {
                    Some(position) if keeps(&value, position as usize)? => at(position as usize),
                    None if value.truth()? => continue,
                    _ => Sequence::EMPTY,
                }
            }
            Predicate::Condition(op) => kept(cx, &items, &|cx| op.truth(cx))?,
            Predicate::Value(op) => {
                kept(cx, &items, &|cx| keeps(&op.value(cx)?, cx.focus.position))?
            }
        };
    }
    Ok(items)
}

fn number<'v, 't>(value: &'v [Item<'t>]) -> Option<&'v Atomic<'t>> {
    match value {
        [Item::Atomic(number)] if number.is_numeric() => Some(number),
        _ => None,
    }
}

/// Whether a predicate with this value keeps the item at a position.
fn keeps(value: &Sequence<'_>, position: usize) -> Result<bool> {
    match number(value) {
        Some(number) => compare(Comparison::Equal, number, &Atomic::integer(position as u64)),
        None => value.truth(),
    }
}

fn kept<'t>(
    cx: &Context<'_, 't>,
    items: &[Item<'t>],
    test: &dyn Fn(&Context<'_, 't>) -> Result<bool>,
) -> Result<Sequence<'t>> {
    let mut kept = Items::default();
    for (position, item) in (1..).zip(items) {
        if test(&cx.at(item, position, items.len()))? {
            kept.push(item.clone());
        }
    }
    Ok(kept.finish())
}
