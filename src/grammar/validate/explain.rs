//! Goes down an invalid element, and into each invalid descendant, gathering violations.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::derivatives::OnMissing;
use super::known_repairs::KnownRepairs;
use super::violation::{Violation, ViolationKind};
use super::vocabulary::{Vocabulary, leaf_names};
use super::walk::{Event, Label, Walk, WalkCache};
use super::wording::{any_element, tag, title};
use crate::grammar::model::{ElementId, Grammar, PatternId, Side};
use crate::text::is_blank;
use crate::xml::{Gap, Kind, Node, NodeId};

/// How far down to look.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    All,
    /// An element's own attributes, and the names of its children.
    Shallow,
}

/// Past this many answers, a vocabulary is begun afresh.
const MAX_VOCABULARY_SIZE: usize = 5000;

/// The derivatives and name look-ups of one grammar, kept from one input to the next.
#[derive(Default)]
pub struct DerivativeCache {
    cache: WalkCache,
    vocabulary: Vocabulary,
    repairs: KnownRepairs,
}

impl DerivativeCache {
    /// Empties the cache if it is too large, or if a walk ran out of work and left it unsound.
    pub fn trim(&mut self, is_spent: bool) {
        if is_spent || self.cache.is_full() || self.vocabulary.size() > MAX_VOCABULARY_SIZE {
            *self = Self::default();
        }
    }
}

/// Collects the violations in an invalid element. Sibling files add its methods for each kind.
pub struct Explainer<'g, 't> {
    pub grammar: &'g Grammar,
    pub walk: Walk<'g>,
    pub vocabulary: &'g mut Vocabulary,
    pub repairs: &'g mut KnownRepairs,
    pub violations: Vec<Violation>,
    /// What to call the grammar: `TEI P5`.
    pub title: &'static str,
    /// A violation went unreported, because content that could not be read may account for it.
    pub excused: bool,
    pub depth: Depth,
    /// Inside an element in the wrong namespace: that namespace, and the one that was meant.
    pub alias: Option<(&'t str, Arc<str>)>,
}

impl<'g, 't> Explainer<'g, 't> {
    pub fn new(
        grammar: &'g Grammar,
        cache: &'g mut DerivativeCache,
        work: u64,
        depth: Depth,
    ) -> Self {
        Self {
            grammar,
            title: title(grammar),
            walk: Walk::new(grammar, &mut cache.cache, work),
            vocabulary: &mut cache.vocabulary,
            repairs: &mut cache.repairs,
            violations: Vec::new(),
            excused: false,
            depth,
            alias: None,
        }
    }

    /// `node` is the element at fault, or one of its attributes or children.
    pub fn report(
        &mut self,
        element: Node,
        node: Node,
        kind: ViolationKind,
        message: String,
        help: Option<String>,
    ) {
        if !self.walk.derivatives.is_spent() {
            self.violations.push(Violation {
                node: node.id(),
                element: element.id(),
                subject: kind.subject(),
                kind,
                message,
                help,
                departure: None,
            });
        }
    }

    /// An element's name, with a wrong namespace that has been reported already put right.
    pub fn label(&mut self, element: Node) -> Label {
        match &self.alias {
            Some((wrong, right)) if element.namespace() == *wrong => {
                let symbol = self.grammar.symbol(right, element.local_name());
                self.walk.label_of(right, symbol)
            }
            _ => self.walk.label(element),
        }
    }

    /// `None` for a node that plays no part in a sequence of children.
    pub fn event(&mut self, node: Node) -> Option<Event> {
        match node.kind() {
            Kind::Element => Some(Event::Element(self.label(node))),
            Kind::Text if !is_blank(node.value()) => Some(Event::Text),
            _ => None,
        }
    }

    pub fn explain_root(&mut self, start: PatternId, root: Node<'t>) {
        let event = Event::Element(self.label(root));
        let leaves = self.walk.step(start, event).leaves;
        let definitions =
            Vec::from_iter(leaves.iter().filter_map(|&it| self.grammar.definition(it)));
        if let Some(definition) = self.best_definition(root, &definitions) {
            return self.explain_element(root, definition);
        }
        let transitions = self.walk.derivatives.transitions(start);
        let leaves = Vec::from_iter(
            transitions
                .iter()
                .flat_map(|transition| transition.leaves.iter().copied()),
        );
        let expected = leaf_names(self.grammar, &leaves);
        let name = root.local_name().to_owned();
        let (found, title) = (tag(root), self.title);
        let message = match expected.contains(&name) {
            true => format!("{found} is not in the namespace that {title} gives it"),
            false if expected.is_empty() => format!("{title} does not allow {found}"),
            false => format!(
                "{found} stands where {title} needs {}",
                any_element(&expected)
            ),
        };
        let kind = ViolationKind::InPlaceOf { name, expected };
        self.report(root, root, kind, message, None);
        self.explain_misplaced(root);
    }

    /// Reports what is wrong with an element's attributes and content, not with its name.
    pub fn explain_element(&mut self, element: Node<'t>, definition: ElementId) {
        if self.depth == Depth::All && self.walk.is_valid(element, definition) {
            return;
        }
        if self.grammar.element(definition).content == PatternId::NOT_ALLOWED {
            return self.never_allowed(element);
        }
        if !self.walk.derivatives.is_spent() {
            let state = self.explain_attributes(element, definition);
            self.explain_children(element, definition, state);
        }
    }

    /// An element whose definition nothing can match, as when an ODD leaves a class with no members.
    fn never_allowed(&mut self, element: Node<'t>) {
        let (found, title) = (tag(element), self.title);
        let message =
            format!("{found} is not allowed: as {title} defines it, it can never be valid");
        let help = "Remove it. If it should be allowed, mend the schema: its definition needs \
            something that is `notAllowed`, such as a class with no members left.";
        let name = element.local_name().to_owned();
        let parent = element.parent().filter(|it| it.is_element());
        let kind = ViolationKind::NotAllowed { name };
        self.report(
            parent.unwrap_or(element),
            element,
            kind,
            message,
            Some(help.to_owned()),
        );
    }

    /// Goes on into a child, as the definition that its parent has for it.
    pub fn descend(&mut self, child: Node<'t>, leaf: PatternId) {
        if let (Depth::All, Some(definition)) = (self.depth, self.grammar.definition(leaf)) {
            self.explain_element(child, definition);
        }
    }

    /// Goes on into an element for which its parent has no definition.
    pub fn explain_misplaced(&mut self, element: Node<'t>) {
        if self.depth == Depth::Shallow || !self.walk.spend(1) || self.explain_by_name(element) {
            return;
        }
        // Further unknown names in an unknown element are part of the same mistake.
        for child in element.elements() {
            self.explain_misplaced(child);
        }
    }

    /// Like [`Self::element`], by whatever definition its name has. False if it has none.
    pub fn explain_by_name(&mut self, element: Node<'t>) -> bool {
        let definitions = self.definitions(element);
        let definition = self.best_definition(element, &definitions);
        definition
            .inspect(|&it| self.explain_element(element, it))
            .is_some()
    }

    /// The definitions of an element's name.
    pub fn definitions(&mut self, element: Node) -> Rc<[ElementId]> {
        let label = self.label(element);
        self.vocabulary.definitions(&mut self.walk, label)
    }

    /// Every child, or every attribute, that a definition mentions.
    pub fn leaves(&mut self, definition: ElementId, side: Side) -> Rc<[PatternId]> {
        self.vocabulary.leaves(&mut self.walk, definition, side)
    }

    pub fn is_known(&mut self, element: Node) -> bool {
        !self.definitions(element).is_empty()
    }

    /// Of several definitions, the one that the element comes closest to.
    pub fn best_definition(
        &mut self,
        element: Node,
        definitions: &[ElementId],
    ) -> Option<ElementId> {
        let mut each = definitions.iter().copied();
        if definitions.len() < 2 {
            return each.next();
        }
        (each.clone().find(|&it| self.walk.is_valid(element, it)))
            .or_else(|| each.clone().find(|&it| self.fits(element, it)))
            .or_else(|| each.next())
    }

    /// Whether the names of an element's children suit a definition.
    pub fn fits(&mut self, element: Node, definition: ElementId) -> bool {
        let content = self.grammar.element(definition).content;
        let mut state = self.walk.derivatives.close(content, OnMissing::Ignore);
        for child in element.children() {
            if let Some(event) = self.event(child) {
                state = self.walk.step(state, event).next;
            }
            if state == PatternId::NOT_ALLOWED {
                break;
            }
        }
        self.walk.derivatives.nullable(state)
    }

    /// In document order.
    pub fn finish(&mut self, root: Node) -> Vec<Violation> {
        let mut violations = join_moves(std::mem::take(&mut self.violations), root);
        violations.sort_by_key(|violation| violation.node);
        violations
    }
}

/// Whether part of an element could not be read, which is an error of its own. A fallback is no
/// error, so it must be valid.
pub fn is_incomplete(element: Node) -> bool {
    element.gap() == Some(Gap::Unresolved)
}

/// An element that has no place in one parent and is missing from another is one mistake.
fn join_moves(mut violations: Vec<Violation>, root: Node) -> Vec<Violation> {
    use ViolationKind::{Conflict, Missing, NotAllowed, Repeated, WrongParent};

    let mut misplaced: FxHashMap<String, BTreeSet<(NodeId, usize)>> = FxHashMap::default();
    for (index, violation) in violations.iter().enumerate() {
        let name = match &violation.kind {
            NotAllowed { name } | Repeated { name, .. } => name,
            Conflict { name, others, .. } if others.is_empty() => name,
            _ => continue,
        };
        let namesakes = misplaced.entry(name.clone()).or_default();
        namesakes.insert((violation.node, index));
    }
    let node = |id| root.tree().node(id);
    let mut joined = vec![false; violations.len()];
    for lack in 0..violations.len() {
        let (Missing { names, position }, parent) = (&violations[lack].kind, violations[lack].node)
        else {
            continue;
        };
        let neighbours = names.iter().flat_map(|name| {
            let namesakes = misplaced.get(name).into_iter();
            let sides = namesakes.flat_map(|all| {
                [
                    all.range(..(parent, 0)).next_back(),
                    all.range((parent, 0)..).next(),
                ]
            });
            sides
                .flatten()
                .map(move |&(stray, index)| (name, stray, index))
        });
        let Some((name, stray, index)) = neighbours
            .filter(|&(_, stray, _)| !node(stray).contains(node(parent)))
            .min_by_key(|(_, stray, _)| stray.index().abs_diff(parent.index()))
        else {
            continue;
        };
        let (name, position) = (name.clone(), *position);
        let namesakes = misplaced.entry(name.clone()).or_default();
        namesakes.remove(&(stray, index));
        joined[lack] = true;
        let violation = &mut violations[index];
        violation.message = format!(
            "{} is out of place in {}, and is missing from {}",
            tag(node(stray)),
            tag(node(violation.element)),
            tag(node(parent)),
        );
        violation.help = Some(format!("Move it into {}.", node(parent).path()));
        violation.kind = WrongParent {
            name,
            parent,
            position,
        };
    }
    let kept = violations.into_iter().zip(joined);
    kept.filter_map(|(it, joined)| (!joined).then_some(it))
        .collect()
}
