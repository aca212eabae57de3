//! The exact verdict: does an element match a definition? Nothing here recovers or guesses.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::derivatives::{Derivatives, OnMissing, PatternTables};
use crate::datatypes::xsd::{Declaration, expand_qname};
use crate::grammar::model::{
    ElementId, Grammar, Language, NameClass, Pattern, PatternId, Side, Symbol,
};
use crate::text::{is_blank, tokens};
use crate::xml::{Binding, Kind, Node, NodeId};

const XINCLUDE_NAMESPACE: &str = "http://www.w3.org/2001/XInclude";

/// Tables with more entries than this are begun afresh.
const MAX_ENTRIES: usize = 200_000;

/// A name, as far as the grammar can tell it from others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Known(Symbol),
    /// Only a wildcard can match it; the number stands for its namespace.
    Other(u32),
}

/// What a state can consume: a child, an attribute or text, known by its name alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    Element(Label),
    Attribute(Label),
    Text,
}

impl Event {
    fn side(self) -> Side {
        match self {
            Self::Attribute(_) => Side::Attributes,
            Self::Element(_) | Self::Text => Side::Children,
        }
    }
}

/// What a state makes of an event, before its content or value has been looked at.
#[derive(Clone)]
pub struct Derivative {
    pub leaves: Rc<[PatternId]>,
    /// The next state, if the event matches all the leaves.
    pub next: PatternId,
}

/// What walks over one grammar have computed.
#[derive(Default)]
pub struct WalkCache {
    tables: PatternTables,
    steps: StepCache,
}

/// Memoised steps, and the namespaces that [`Label::Other`] numbers.
#[derive(Default)]
struct StepCache {
    known: FxHashMap<(PatternId, Event), Derivative>,
    namespaces: Vec<Rc<str>>,
    namespace_numbers: FxHashMap<Rc<str>, u32>,
}

impl WalkCache {
    pub fn is_full(&self) -> bool {
        self.tables.size() + self.steps.known.len() + self.steps.namespaces.len() > MAX_ENTRIES
    }
}

/// Matches the nodes of one tree against a grammar.
pub struct Walk<'g> {
    pub grammar: &'g Grammar,
    pub derivatives: Derivatives<'g>,
    steps: &'g mut StepCache,
    /// By `NameId`.
    labels: Vec<Option<Label>>,
    /// Each rejection, and each verdict on an element that has several definitions to try:
    /// without the latter, nested ones would take exponential time.
    verdicts: FxHashMap<(NodeId, ElementId), bool>,
}

impl<'g> Walk<'g> {
    pub fn new(grammar: &'g Grammar, cache: &'g mut WalkCache, work: u64) -> Self {
        Self {
            grammar,
            derivatives: Derivatives::new(grammar, &mut cache.tables, work),
            steps: &mut cache.steps,
            labels: Vec::new(),
            verdicts: FxHashMap::default(),
        }
    }

    pub fn label(&mut self, node: Node) -> Label {
        let index = node.name_id().index();
        if let Some(&Some(label)) = self.labels.get(index) {
            return label;
        }
        let label = self.label_of(node.namespace(), self.grammar.symbol_of(node.name()));
        self.labels.resize(node.tree().names().len(), None);
        self.labels[index] = Some(label);
        label
    }

    pub fn label_of(&mut self, namespace: &str, symbol: Option<Symbol>) -> Label {
        if let Some(symbol) = symbol {
            return Label::Known(symbol);
        }
        let steps = &mut *self.steps;
        if let Some(&number) = steps.namespace_numbers.get(namespace) {
            return Label::Other(number);
        }
        let (namespace, number) = (Rc::from(namespace), steps.namespaces.len() as u32);
        steps.namespaces.push(Rc::clone(&namespace));
        steps.namespace_numbers.insert(namespace, number);
        Label::Other(number)
    }

    pub fn covers(&self, class: &NameClass, label: Label) -> bool {
        match (class, label) {
            (NameClass::Name(name), _) => label == Label::Known(*name),
            (_, Label::Known(symbol)) => {
                class.contains(&self.grammar.name(symbol).namespace, Some(symbol))
            }
            (_, Label::Other(number)) => {
                class.contains(&self.steps.namespaces[number as usize], None)
            }
        }
    }

    /// Whether a leaf takes an event of this name or kind.
    pub fn takes(&self, leaf: PatternId, event: Event) -> bool {
        match (self.grammar.pattern(leaf), event) {
            (Pattern::Element(element), Event::Element(label)) => {
                self.covers(&self.grammar.element(*element).name, label)
            }
            (Pattern::Attribute { name, .. }, Event::Attribute(label)) => self.covers(name, label),
            (pattern, _) => event == Event::Text && pattern.is_text(),
        }
    }

    /// Counts work against the limit; false once that is used up.
    pub fn spend(&mut self, work: usize) -> bool {
        self.derivatives.spend(work as u64)
    }

    pub fn step(&mut self, state: PatternId, event: Event) -> Derivative {
        self.derivatives.spend(1);
        if let Some(step) = self.steps.known.get(&(state, event)) {
            return step.clone();
        }
        let mut leaves = self.derivatives.next_leaves(state, event.side());
        leaves.retain(|&leaf| self.takes(leaf, event));
        let step = Derivative {
            next: self.derivatives.after(state, event.side(), &leaves),
            leaves: leaves.into(),
        };
        if self.steps.known.len() > MAX_ENTRIES {
            self.steps.known.clear();
        }
        self.steps.known.insert((state, event), step.clone());
        step
    }

    /// The state after an event; `matches` validates it against a leaf, and is told if it has rivals.
    fn advance(
        &mut self,
        state: PatternId,
        event: Event,
        mut matches: impl FnMut(&mut Self, PatternId, bool) -> bool,
    ) -> PatternId {
        let Derivative { leaves, next } = self.step(state, event);
        if let [only] = *leaves {
            return match matches(self, only, false) {
                true => next,
                false => PatternId::NOT_ALLOWED,
            };
        }
        let mut matched = leaves.to_vec();
        matched.retain(|&leaf| matches(self, leaf, true));
        match matched.len() == leaves.len() {
            true => next,
            false => self.derivatives.after(state, event.side(), &matched),
        }
    }

    /// Whether an element, alone, matches a start pattern.
    pub fn accepts(&mut self, start: PatternId, element: Node) -> bool {
        let end = self.after_element(start, element);
        self.derivatives.nullable(end)
    }

    fn after_element(&mut self, state: PatternId, element: Node) -> PatternId {
        let event = Event::Element(self.label(element));
        self.advance(state, event, |walk, leaf, has_rivals| {
            walk.grammar.definition(leaf).is_some_and(|definition| {
                let valid = walk.is_valid(element, definition);
                if has_rivals {
                    walk.verdicts.insert((element.id(), definition), valid);
                }
                valid
            })
        })
    }

    /// Like [`Self::is_valid`], for the element that a leaf stands for.
    pub fn is_valid_as(&mut self, element: Node, leaf: PatternId) -> bool {
        (self.grammar.definition(leaf)).is_some_and(|it| self.is_valid(element, it))
    }

    /// Validates an element's attributes and content, not its name.
    pub fn is_valid(&mut self, element: Node, definition: ElementId) -> bool {
        if let Some(&verdict) = self.verdicts.get(&(element.id(), definition)) {
            return verdict;
        }
        let declared = self.grammar.element(definition);
        let state = self.after_start_tag(declared.content, element);
        let valid = match declared.strictly_empty {
            true => self.derivatives.nullable(state) && element.children().next().is_none(),
            false => self.matches_children(state, element),
        };
        if !valid {
            self.verdicts.insert((element.id(), definition), false);
        }
        valid
    }

    fn after_start_tag(&mut self, mut state: PatternId, element: Node) -> PatternId {
        for attribute in element.attributes() {
            let label = self.label(attribute);
            state = self.after_attribute(state, label, attribute.value(), element);
        }
        for (_, label, binding) in self.declarations(element) {
            state = self.after_attribute(state, label, &binding.namespace, element);
        }
        self.derivatives.close(state, OnMissing::Reject)
    }

    /// The namespace declarations that count as attributes, each with its name. A DTD knows no
    /// difference; XInclude's is spared, since it has done its work before validation.
    pub fn declarations<'t>(&mut self, element: Node<'t>) -> Vec<(String, Label, &'t Binding)> {
        if self.grammar.language() != Language::Dtd {
            return Vec::new();
        }
        let mut declarations = Vec::new();
        for binding in element.bindings() {
            let name = match &*binding.prefix {
                "" => "xmlns".to_owned(),
                prefix => format!("xmlns:{prefix}"),
            };
            if &*binding.namespace != XINCLUDE_NAMESPACE {
                let label = self.label_of("", self.grammar.symbol("", &name));
                declarations.push((name, label, binding));
            }
        }
        declarations
    }

    pub fn after_attribute(
        &mut self,
        state: PatternId,
        label: Label,
        value: &str,
        element: Node,
    ) -> PatternId {
        self.advance(state, Event::Attribute(label), |walk, leaf, _| {
            matches!(walk.grammar.pattern(leaf), Pattern::Attribute { value: pattern, .. }
                if walk.matches_value(*pattern, value, element))
        })
    }

    fn matches_children(&mut self, mut state: PatternId, element: Node) -> bool {
        if element.elements().next().is_none() {
            return self.matches_value(state, &own_text(element), element);
        }
        for child in element.children() {
            state = match child.kind() {
                _ if state == PatternId::NOT_ALLOWED || self.derivatives.is_spent() => {
                    return false;
                }
                Kind::Element => self.after_element(state, child),
                Kind::Text if !is_blank(child.value()) => {
                    self.after_text(state, child.value(), element)
                }
                _ => state,
            };
        }
        self.derivatives.nullable(state)
    }

    /// Whether a text is all that a pattern needs. `element` gives prefixes their meaning.
    pub fn matches_value(&mut self, pattern: PatternId, text: &str, element: Node) -> bool {
        if pattern == PatternId::TEXT || (self.derivatives.nullable(pattern) && is_blank(text)) {
            return true;
        }
        let Derivative { leaves, next } = self.step(pattern, Event::Text);
        // Where any one leaf ends the matter, as in a list of values, the first match will do.
        let end = match next {
            PatternId::EMPTY => {
                return (leaves.iter()).any(|&leaf| self.matches_leaf(leaf, text, element));
            }
            _ if *leaves == [PatternId::TEXT] => next,
            _ => self.after_text(pattern, text, element),
        };
        self.derivatives.nullable(end)
    }

    fn after_text(&mut self, state: PatternId, text: &str, element: Node) -> PatternId {
        self.advance(state, Event::Text, |walk, leaf, _| {
            walk.matches_leaf(leaf, text, element)
        })
    }

    fn matches_leaf(&mut self, leaf: PatternId, text: &str, element: Node) -> bool {
        let grammar = self.grammar;
        if leaf == PatternId::TEXT || !self.derivatives.spend(1 + text.len() as u64 / 8) {
            return true;
        }
        match grammar.pattern(leaf) {
            Pattern::Value { datatype, value } if grammar.datatype(*datatype).is_qname() => {
                let default = element.resolve_prefix("").unwrap_or_default();
                expand_qname(text, default, |prefix| element.resolve_prefix(prefix))
                    .is_some_and(|name| name == **value)
            }
            Pattern::Value { datatype, value } => grammar.datatype(*datatype).equal(value, text),
            Pattern::Data { datatype, except } => {
                let datatype = grammar.datatype(*datatype);
                datatype.allows(text)
                    && (datatype.declarations(text).iter()).all(|it| is_declared(*it, element))
                    && !except.is_some_and(|except| self.matches_value(except, text, element))
            }
            Pattern::List(items) => {
                let end = tokens(text).fold(*items, |state, token| {
                    self.after_text(state, token, element)
                });
                self.derivatives.nullable(end)
            }
            _ => false,
        }
    }
}

fn is_declared(declaration: Declaration, element: Node) -> bool {
    match declaration {
        Declaration::Prefix(prefix) => element.resolve_prefix(prefix).is_some(),
        Declaration::UnparsedEntity(name) => element.tree().may_declare_unparsed_entity(name),
    }
}

/// The text directly inside an element, as if no comment divided it.
pub fn own_text(element: Node<'_>) -> Cow<'_, str> {
    let texts = element.children().filter(|it| it.kind() == Kind::Text);
    texts.fold(Cow::Borrowed(""), |all, text| all + text.value())
}
