//! Questions about a grammar's names: what an element takes, where one may stand, what was meant.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::violation::{Basis, Suggestion};
use super::walk::{Event, Label, Walk};
use crate::grammar::model::{ElementId, Grammar, NameClass, Pattern, PatternId, Side, Symbol};
use crate::grammar::order::PairOrder;
use crate::text::nearest;
use crate::xml::XML_NAMESPACE;

/// Names that P5 changed, as (P4, P5). Each is suggested for the other, where it is allowed.
const RENAMED_ELEMENTS: &[(&str, &str)] = &[
    ("xref", "ref"),
    ("xptr", "ptr"),
    ("dateRange", "date"),
    ("dateStruct", "date"),
    ("timeRange", "time"),
    ("timeStruct", "time"),
    ("firstLang", "langKnown"),
];

const RENAMED_ATTRIBUTES: &[(&str, &str)] = &[
    ("value", "when"),
    ("url", "target"),
    ("lang", "xml:lang"),
    ("id", "xml:id"),
    ("id", "ident"),
];

/// Memoised look-ups, each a pass over the grammar. A *holder* of something is an element that
/// takes it.
#[derive(Default)]
pub struct Vocabulary {
    leaves: FxHashMap<(ElementId, Side), Rc<[PatternId]>>,
    holders: FxHashMap<Event, Rc<[bool]>>,
    definitions: FxHashMap<Label, Rc<[ElementId]>>,
    suggestions: FxHashMap<(ElementId, Side, String), Option<(Suggestion, Symbol)>>,
    near_elements: FxHashMap<String, Option<String>>,
    namespaces: Option<FxHashSet<Arc<str>>>,
}

impl Vocabulary {
    /// How many of its answers are about names that inputs brought.
    pub fn size(&self) -> usize {
        self.holders.len() + self.suggestions.len() + self.near_elements.len()
    }

    /// Every child, or every attribute, that a definition mentions.
    pub fn leaves(&mut self, walk: &mut Walk, element: ElementId, side: Side) -> Rc<[PatternId]> {
        let content = walk.grammar.element(element).content;
        let leaves = self.leaves.entry((element, side));
        let leaves = leaves.or_insert_with(|| walk.derivatives.all_leaves(content, side).into());
        walk.spend(leaves.len() / 8);
        leaves.clone()
    }

    /// For each definition, whether it takes the event anywhere.
    pub fn holders(&mut self, walk: &mut Walk, event: Event) -> Rc<[bool]> {
        let holders = self.holders.entry(event).or_insert_with(|| {
            walk.spend(walk.grammar.pattern_count());
            let takes = |leaf| walk.takes(leaf, event);
            walk.grammar.elements_holding(takes).into()
        });
        holders.clone()
    }

    /// The definitions that list this name; a wildcard does not count.
    pub fn definitions(&mut self, walk: &mut Walk, label: Label) -> Rc<[ElementId]> {
        let definitions = self.definitions.entry(label).or_insert_with(|| {
            let elements = walk.grammar.elements();
            walk.spend(elements.len());
            let listing =
                elements.filter(|(_, it)| it.name.lists(&|name| label == Label::Known(name)));
            listing.map(|(id, _)| id).collect()
        });
        definitions.clone()
    }

    /// The names of the elements that list an event, and do not merely have a wildcard for it.
    pub fn holder_names(&mut self, walk: &mut Walk, event: Event) -> Vec<String> {
        let holders = self.holders(walk, event);
        walk.spend(holders.len());
        let elements = walk.grammar.elements();
        let holding = elements.filter(|(id, _)| holders[id.index()]);
        names(walk.grammar, holding.flat_map(|(_, it)| it.name.symbols()))
    }

    pub fn has_elements_in(&mut self, grammar: &Grammar, namespace: &str) -> bool {
        let namespaces = self.namespaces.get_or_insert_with(|| {
            let symbols = grammar.elements().flat_map(|(_, it)| it.name.symbols());
            symbols
                .map(|it| grammar.name(it).namespace.clone())
                .collect()
        });
        namespaces.contains(namespace)
    }

    /// The element, wherever it may stand, that an unknown name resembles.
    pub fn nearest_element(&mut self, walk: &mut Walk, raw: &str) -> Option<String> {
        let entry = self.near_elements.entry(raw.to_owned());
        let near = entry.or_insert_with(|| {
            let grammar = walk.grammar;
            walk.spend(50 * grammar.elements().len());
            let symbols = grammar.elements().flat_map(|(_, it)| it.name.symbols());
            let near = nearest(raw, symbols.map(|it| &*grammar.name(it).local));
            near.filter(|near| is_likely_typo(raw, near))
                .map(str::to_owned)
        });
        near.clone()
    }

    /// The child or attribute of `element` that a name, as written, was meant to be.
    ///
    /// A name that the grammar knows from elsewhere is taken to be misplaced, not mistyped.
    pub fn suggestion(
        &mut self,
        walk: &mut Walk,
        element: ElementId,
        side: Side,
        raw: &str,
        is_known: bool,
    ) -> Option<(Suggestion, Symbol)> {
        let key = (element, side, raw.to_owned());
        let suits = |(it, _): &(Suggestion, Symbol)| !is_known || it.basis != Basis::Spelling;
        if let Some(known) = self.suggestions.get(&key) {
            return known.clone().filter(suits);
        }
        let symbols = symbols(walk.grammar, &self.leaves(walk, element, side));
        walk.spend(50 * symbols.len());
        let found = suggest(walk.grammar, raw, &symbols, side);
        self.suggestions.insert(key, found.clone());
        found.filter(suits)
    }
}

/// The one of `symbols` that a name, as written, was most likely meant to be.
pub fn suggest(
    grammar: &Grammar,
    raw: &str,
    symbols: &[Symbol],
    side: Side,
) -> Option<(Suggestion, Symbol)> {
    let names = Vec::from_iter(symbols.iter().map(|&it| name(grammar, it)));
    let suggestion = likeliest_name(raw, &names, side)?;
    let index = names.iter().position(|name| *name == suggestion.text)?;
    Some((suggestion, symbols[index]))
}

fn likeliest_name(raw: &str, names: &[String], side: Side) -> Option<Suggestion> {
    let local = |name: &str| name.rsplit(':').next().unwrap_or(name).to_lowercase();
    let renamed = match side {
        Side::Children => RENAMED_ELEMENTS,
        Side::Attributes => RENAMED_ATTRIBUTES,
    };
    let find = |basis, test: &dyn Fn(&str) -> bool| {
        let text = names.iter().find(|name| test(name))?.clone();
        Some(Suggestion { text, basis })
    };
    let is_twin = |name: &str| renamed.contains(&(raw, name)) || renamed.contains(&(name, raw));
    find(Basis::LetterCase, &|name| {
        name != raw && name.eq_ignore_ascii_case(raw)
    })
    .or_else(|| find(Basis::OtherVersion, &is_twin))
    .or_else(|| find(Basis::Prefix, &|name| local(name) == local(raw)))
    .or_else(|| {
        let near = nearest(raw, names).filter(|near| is_likely_typo(raw, near))?;
        Some(Suggestion::respelling(raw, near))
    })
}

/// TEI has so many names that most words are near one: `resource` is no slip for `source`, nor
/// `att` for `alt`.
fn is_likely_typo(raw: &str, meant: &str) -> bool {
    let (raw, meant) = (raw.to_lowercase(), meant.to_lowercase());
    match strsim::osa_distance(&raw, &meant) {
        0 => true,
        1 => raw.len() > 3 || strsim::hamming(&raw, &meant) != Ok(1),
        _ => meant.len() > 6,
    }
}

/// The names that element or attribute leaves list.
pub fn symbols(grammar: &Grammar, leaves: &[PatternId]) -> Vec<Symbol> {
    let mut symbols = Vec::with_capacity(leaves.len());
    for &leaf in leaves {
        let class = match grammar.pattern(leaf) {
            Pattern::Element(element) => &grammar.element(*element).name,
            Pattern::Attribute { name, .. } => name,
            _ => continue,
        };
        match class {
            NameClass::Name(only) => symbols.push(*only),
            _ => symbols.extend(class.symbols()),
        }
    }
    symbols
}

/// A local name, or one with the only prefix that needs no declaration.
pub fn name(grammar: &Grammar, symbol: Symbol) -> String {
    let name = grammar.name(symbol);
    match &*name.namespace {
        XML_NAMESPACE => format!("xml:{}", name.local),
        _ => String::from(&*name.local),
    }
}

/// Without repeats.
pub fn names(grammar: &Grammar, symbols: impl IntoIterator<Item = Symbol>) -> Vec<String> {
    let mut seen = vec![false; grammar.names.len()];
    let distinct = symbols
        .into_iter()
        .filter(|it| !std::mem::replace(&mut seen[it.0 as usize], true));
    distinct.map(|symbol| name(grammar, symbol)).collect()
}

pub fn leaf_names(grammar: &Grammar, leaves: &[PatternId]) -> Vec<String> {
    names(grammar, symbols(grammar, leaves))
}

/// Whether both leaves can stand in one element; given one leaf twice, whether it can repeat.
pub fn can_occur_together(walk: &mut Walk, content: PatternId, leaves: [PatternId; 2]) -> bool {
    let combine = |id, pattern: &Pattern, parts: &[PairOrder]| {
        PairOrder::of(pattern, leaves.map(|it| it == id), parts.iter().copied())
    };
    let order = (walk.derivatives).fold(content, &mut FxHashMap::default(), &combine);
    order.forward || order.backward
}
