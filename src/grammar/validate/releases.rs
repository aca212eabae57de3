//! Violations that exist only in some releases of P5.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivatives::OnMissing;
use super::explain::{Depth, DerivativeCache, Explainer};
use super::violation::{Concern, Violation, ViolationKind};
use super::walk::{Event, own_text};
use crate::diagnostic::Departure;
use crate::grammar::builtin::{Builtin, Release};
use crate::grammar::model::{ElementId, Grammar, PatternId, Start};
use crate::source::Limits;
use crate::text::is_blank;
use crate::xml::{Kind, Node, NodeId, Tree};

/// A cache for each other release of P5, by its number.
#[derive(Default)]
pub struct ReleaseCaches(FxHashMap<&'static str, DerivativeCache>);

impl ReleaseCaches {
    /// Adds, to each violation that another release does not share, the newest such release.
    pub fn annotate(
        &mut self,
        grammar: &Arc<Grammar>,
        tree: &Tree,
        violations: &mut [Violation],
        limits: &Limits,
    ) {
        let Some(Builtin::P5(own)) = grammar.builtin_name() else {
            return;
        };
        let all = violations.iter_mut();
        let mut open = Vec::from_iter(all.filter(|it| may_differ(grammar, tree, it)));
        let mut others = grammar.other_releases();
        while !open.is_empty()
            && let Some((number, other)) = others.next()
        {
            let cache = self.0.entry(number).or_default();
            let mut explainer = Explainer::new(&other, cache, limits.grammar_work, Depth::Shallow);
            let mut blamed = FxHashMap::default();
            open.retain_mut(|violation| {
                if is_plainly_shared(&mut explainer, tree, violation) {
                    return true;
                }
                let blamed = (blamed.entry(violation.element))
                    .or_insert_with(|| blamed_nodes(&mut explainer, tree.node(violation.element)));
                let is_allowed = (blamed.as_ref()).is_some_and(|it| {
                    !it.contains(&violation.node) && !it.contains(&violation.element)
                });
                if is_allowed {
                    note(violation, own, number);
                }
                !is_allowed
            });
            let is_spent = explainer.walk.derivatives.is_spent();
            cache.trim(is_spent);
        }
    }

    /// Where other releases allow each violation, lists those that take the element as a whole.
    pub fn list_fitting(
        &mut self,
        grammar: &Grammar,
        element: Node<'_>,
        start: Start,
        violations: &mut [Violation],
        limits: &Limits,
    ) {
        let is_of_release =
            |it: &Violation| matches!(it.departure, Some(Departure::OtherRelease(_)));
        if violations.is_empty() || !violations.iter().all(is_of_release) {
            return;
        }
        let mut fitting = Vec::new();
        for (number, other) in grammar.other_releases() {
            let cache = self.0.entry(number).or_default();
            let mut walk = Explainer::new(&other, cache, limits.grammar_work, Depth::All).walk;
            let is_valid = walk.accepts(other.start_at(element, start), element);
            let is_spent = walk.derivatives.is_spent();
            cache.trim(is_spent);
            if is_valid && !is_spent {
                fitting.push(number.to_owned());
            }
        }
        for violation in violations {
            violation.departure = Some(Departure::OtherRelease(fitting.clone()));
        }
    }
}

/// Reading a release takes longer than all the rest, so most violations must not lead to it.
fn may_differ(grammar: &Grammar, tree: &Tree, violation: &Violation) -> bool {
    let differs =
        |name: &str| grammar.release_may_differ_on(name.rsplit(':').next().unwrap_or(name));
    let owner = differs(tree.node(violation.element).local_name());
    let part = || {
        (violation.concerns().iter().take(1)).any(
            |it| matches!(it, Concern::Child(name) | Concern::Attribute(name) if differs(name)),
        )
    };
    match violation.kind {
        ViolationKind::Unknown { .. } | ViolationKind::AttributeNotAllowed { .. } => part(),
        ViolationKind::WrongNamespace { .. } | ViolationKind::Unexplained => false,
        ViolationKind::BadValue { .. } if is_blank(&tree.node(violation.node).text()) => false,
        _ => owner || part(),
    }
}

/// Whether a release refuses the same node whatever surrounds it. That takes no search for a repair.
fn is_plainly_shared<'t>(
    explainer: &mut Explainer<'_, 't>,
    tree: &'t Tree,
    violation: &Violation,
) -> bool {
    let (element, node) = (tree.node(violation.element), tree.node(violation.node));
    let definitions = explainer.definitions(element);
    definitions.iter().all(|&definition| match node.kind() {
        Kind::Attribute => {
            let content = explainer.grammar.element(definition).content;
            let (walk, value) = (&mut explainer.walk, node.value());
            let label = walk.label(node);
            walk.after_attribute(content, label, value, element) == PatternId::NOT_ALLOWED
        }
        Kind::Element if node.parent() == Some(element) => {
            let event = Event::Element(explainer.label(node));
            !explainer.vocabulary.holders(&mut explainer.walk, event)[definition.index()]
        }
        _ => {
            let is_empty = element.children().all(|it| explainer.event(it).is_none());
            node == element && is_empty && needs_a_child(explainer, element, definition)
        }
    })
}

fn needs_a_child(
    explainer: &mut Explainer<'_, '_>,
    element: Node<'_>,
    definition: ElementId,
) -> bool {
    let content = explainer.grammar.element(definition).content;
    let state = explainer.walk.derivatives.close(content, OnMissing::Ignore);
    !explainer
        .walk
        .matches_value(state, &own_text(element), element)
}

/// The nodes at which a release finds fault with one element; `None` if it cannot validate it.
fn blamed_nodes<'t>(
    explainer: &mut Explainer<'_, 't>,
    element: Node<'t>,
) -> Option<FxHashSet<NodeId>> {
    explainer.excused = false;
    let is_known = explainer.explain_by_name(element);
    let mut nodes = FxHashSet::default();
    for violation in explainer.violations.drain(..) {
        nodes.insert(violation.node);
        match violation.kind {
            ViolationKind::Conflict { others, rival, .. } => {
                nodes.extend(others.into_iter().chain([rival]))
            }
            ViolationKind::Unwrapped { nodes: more, .. }
            | ViolationKind::StrayText { nodes: more, .. } => nodes.extend(more),
            // Another release may put the blame for one disorder on another child.
            ViolationKind::OutOfOrder { .. } | ViolationKind::Repeated { .. } => {
                nodes.insert(element.id());
            }
            _ => {}
        }
    }
    (is_known && !explainer.excused && !explainer.walk.derivatives.is_spent()).then_some(nodes)
}

fn note(violation: &mut Violation, own: Release, other: &str) {
    let newer = Release::all().take_while(|&it| it != own);
    let is_newer = newer.map(Release::number).any(|number| number == other);
    // A guess at what was meant is beside the point, and must not be acted on.
    if let ViolationKind::Unknown { suggestion, .. }
    | ViolationKind::AttributeNotAllowed { suggestion, .. } = &mut violation.kind
        && suggestion.take().is_some()
        && let Some(guess) = violation.message.rfind("; did you mean")
    {
        violation.message.truncate(guess);
    }
    violation.message += &match is_newer {
        true => format!(" (not in release {}, but {other} allows it)", own.number()),
        false => format!(" (of the built-in releases, {other} is the last that allowed it)"),
    };
    violation.departure = Some(Departure::OtherRelease(Vec::new()));
    violation.help = Some(format!(
        "To check against that release, use the profile tei-p5@{other}."
    ));
}
