//! What libxml2 need not be asked twice.
//!
//! An element's *shape* is its name, the names of its attributes and children, where it has text,
//! and the values that come from closed lists. A slice sees no more. Where each name has one
//! definition, an input is valid exactly if each of its shapes is, wherever they stand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Verdict;
use super::cut::is_closed_list;
use super::usage::{NameKey, NameTable};
use crate::grammar::model::{Grammar, Language, NameClass, Pattern, PatternId, Side};
use crate::text::is_blank;
use crate::xml::{Kind, Node};

/// What stands in a shape beside the keys of names and values.
const TEXT: u32 = u32::MAX;
const CHILDREN: u32 = u32::MAX - 1;
const ROOT: u32 = u32::MAX - 2;

/// The number of a shape.
pub type ShapeId = u32;

/// The shapes of all the inputs of one worker, and what libxml2 has said of them.
#[derive(Default)]
pub struct Shapes {
    ids: FxHashMap<Box<[u32]>, ShapeId>,
    /// By id: whether libxml2 has accepted an input with this shape.
    accepted: Vec<bool>,
    /// For each input that libxml2 has refused, its shapes that were not accepted then.
    refused: FxHashSet<Vec<ShapeId>>,
    /// By [`NameKey`], on first need.
    definitions: Vec<Option<Definitions>>,
    values: FxHashMap<Box<str>, u32>,
    /// About how many bytes all this takes.
    size: usize,
}

/// What a grammar has for elements of one name.
#[derive(Clone)]
enum Definitions {
    None,
    One {
        /// The pattern that stands for it.
        leaf: PatternId,
        /// Its attributes whose values come from closed lists.
        closed: Vec<NameClass>,
    },
    Several,
}

impl Shapes {
    pub fn size(&self) -> usize {
        self.size
    }

    /// The shapes of an input that libxml2 has not accepted yet, in order. `None` if its verdict
    /// depends on more than its shapes.
    pub fn unaccepted(
        &mut self,
        (grammar, names): (&Grammar, &mut NameTable),
        top: Node<'_>,
        start: PatternId,
    ) -> Option<Vec<ShapeId>> {
        if grammar.language() != Language::RelaxNg {
            return None;
        }
        let mut keys = vec![None; top.tree().names().len()];
        let mut key_of = |node: Node<'_>, names: &mut NameTable| {
            *keys[node.name_id().index()].get_or_insert_with(|| names.key(grammar, node.name()))
        };
        let mut shape = vec![ROOT, start.0, key_of(top, names) as u32];
        let mut unaccepted = Vec::from_iter(self.unless_accepted(&shape));
        for element in top.subtree().filter(|it| it.is_element()) {
            let key = key_of(element, names);
            self.look_up(grammar, names, key);
            let closed = match &self.definitions[key] {
                Some(Definitions::One { closed, .. }) => &closed[..],
                Some(Definitions::None) => &[],
                _ => return None,
            };
            shape.clear();
            shape.push(key as u32);
            for attribute in element.attributes() {
                let key = key_of(attribute, names);
                shape.push(key as u32);
                let name = names.spelling(key);
                if (closed.iter()).any(|it| it.contains(&name.namespace, name.symbol)) {
                    let (value, next) = (attribute.value(), self.values.len() as u32);
                    shape.push(self.values.get(value).copied().unwrap_or_else(|| {
                        self.size += value.len() + 32;
                        *self.values.entry(value.into()).or_insert(next)
                    }));
                }
            }
            shape.push(CHILDREN);
            for child in element.children() {
                match child.kind() {
                    Kind::Element => shape.push(key_of(child, names) as u32),
                    Kind::Text if !is_blank(child.value()) => shape.push(TEXT),
                    _ => {}
                }
            }
            unaccepted.extend(self.unless_accepted(&shape));
        }
        unaccepted.sort_unstable();
        unaccepted.dedup();
        Some(unaccepted)
    }

    /// The verdict on an input with these unaccepted shapes, if it follows from earlier ones.
    pub fn verdict(&self, unaccepted: &[ShapeId]) -> Option<Verdict> {
        match unaccepted {
            [] => Some(Verdict::Valid),
            _ => (self.refused.contains(unaccepted)).then_some(Verdict::Invalid),
        }
    }

    pub fn record(&mut self, unaccepted: Vec<ShapeId>, verdict: &Verdict) {
        match verdict {
            Verdict::Valid => (unaccepted.iter()).for_each(|it| self.accepted[*it as usize] = true),
            Verdict::Invalid => {
                self.size += size_of_val(&*unaccepted) + 32;
                self.refused.insert(unaccepted);
            }
            Verdict::Abstained | Verdict::Failed(_) => {}
        }
    }

    /// The pattern for an element, if its name has just one definition.
    pub fn only_leaf(
        &mut self,
        (grammar, names): (&Grammar, &mut NameTable),
        element: Node<'_>,
    ) -> Option<PatternId> {
        let key = names.key(grammar, element.name());
        self.look_up(grammar, names, key);
        match self.definitions[key] {
            Some(Definitions::One { leaf, .. }) if grammar.language() == Language::RelaxNg => {
                Some(leaf)
            }
            _ => None,
        }
    }

    fn unless_accepted(&mut self, shape: &[u32]) -> Option<ShapeId> {
        let id = self.ids.get(shape).copied().unwrap_or_else(|| {
            self.size += size_of_val(shape) + 32;
            self.accepted.push(false);
            *self
                .ids
                .entry(shape.into())
                .or_insert(self.accepted.len() as ShapeId - 1)
        });
        (!self.accepted[id as usize]).then_some(id)
    }

    fn look_up(&mut self, grammar: &Grammar, names: &NameTable, key: NameKey) {
        if self.definitions.len() <= key {
            self.definitions.resize(key + 1, None);
        }
        self.definitions[key].get_or_insert_with(|| Definitions::of(grammar, names, key));
    }
}

impl Definitions {
    fn of(grammar: &Grammar, names: &NameTable, key: NameKey) -> Self {
        let name = names.spelling(key);
        let mut all =
            (grammar.elements()).filter(|(_, it)| it.name.contains(&name.namespace, name.symbol));
        let (id, element) = match (all.next(), all.next()) {
            (None, _) => return Self::None,
            (Some(only), None) => only,
            _ => return Self::Several,
        };
        let mut patterns = (0..grammar.pattern_count() as u32).map(PatternId);
        let Some(leaf) = patterns.find(|it| grammar.definition(*it) == Some(id)) else {
            return Self::None;
        };
        let attributes = grammar
            .leaves_in([element.content], Side::Attributes)
            .into_iter();
        let closed = attributes.filter_map(|it| match grammar.pattern(it) {
            Pattern::Attribute { name, value } if is_closed_list(grammar, *value) => {
                Some(name.clone())
            }
            _ => None,
        });
        Self::One {
            leaf,
            closed: closed.collect(),
        }
    }
}
