//! What a grammar can say about names and attributes, without a document.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{
    AttributeRole, ElementId, Grammar, Language, NameClass, Pattern, PatternId, Side, Start, Symbol,
};
use crate::xml::XML_NAMESPACE;

impl Grammar {
    /// The local names of the elements that the grammar names one by one.
    pub fn element_names(&self) -> BTreeSet<&str> {
        let symbols = self.elements.iter().flat_map(|e| e.name.symbols());
        symbols.map(|symbol| self.local_name(symbol)).collect()
    }

    /// The attributes that the grammar names one by one: `type`, `xml:id`.
    pub fn attribute_names(&self) -> BTreeSet<&str> {
        let symbols = self.patterns.iter().flat_map(|pattern| match pattern {
            Pattern::Attribute { name, .. } => name.symbols(),
            _ => Vec::new(),
        });
        symbols.map(|symbol| self.attribute_name(symbol)).collect()
    }

    /// The local names of the elements that never hold text, so that white space in them is layout.
    pub fn elements_without_text(&self) -> FxHashSet<&str> {
        let takes_text = self.elements_holding(|leaf| self.pattern(leaf).is_text());
        let names = |with_text: bool| -> FxHashSet<&str> {
            self.elements()
                .filter(|(id, _)| takes_text[id.index()] == with_text)
                .flat_map(|(_, element)| element.name.symbols())
                .map(|symbol| &*self.name(symbol).local)
                .collect()
        };
        &names(false) - &names(true)
    }

    /// For each definition, whether a wanted leaf stands directly in its content.
    pub(super) fn elements_holding(&self, is_wanted: impl Fn(PatternId) -> bool) -> Vec<bool> {
        let mut holds: Vec<bool> = Vec::with_capacity(self.patterns.len());
        for (pattern, id) in self.patterns.iter().zip(0..) {
            holds.push(match pattern.parts() {
                [] => is_wanted(PatternId(id)),
                parts => parts.iter().any(|part| holds[part.index()]),
            });
        }
        Vec::from_iter(self.elements.iter().map(|it| holds[it.content.index()]))
    }

    /// The namespace of `teiHeader`. In a DTD it is the fixed `xmlns` of a root or the header.
    pub fn header_namespace(&self) -> &str {
        let starts = [Start::Header, Start::Document].map(|start| self.start(start));
        let mut elements = self.elements_in(starts).map(|id| self.element(id));
        let namespace = match self.language() {
            Language::Dtd => elements.find_map(|element| self.fixed_xmlns(element.content)),
            Language::RelaxNg => elements
                .find_map(|element| element.name.symbols().pop())
                .map(|symbol| &*self.name(symbol).namespace),
        };
        namespace.unwrap_or_default()
    }

    fn fixed_xmlns(&self, id: PatternId) -> Option<&str> {
        match self.pattern(id) {
            Pattern::Attribute { name, value }
                if name.lists(&|s| &*self.name(s).local == "xmlns") =>
            {
                match self.pattern(*value) {
                    Pattern::Value { value, .. } => Some(value),
                    // Only P5 has a namespace, and its DTDs give it as a default.
                    _ => Some("http://www.tei-c.org/ns/1.0"),
                }
            }
            _ => self.parts(id).find_map(|part| self.fixed_xmlns(part)),
        }
    }

    /// The role of an attribute, spelt as in [`Self::attribute_names`], on an element.
    pub fn attribute_role(&self, element: &str, attribute: &str) -> AttributeRole {
        let is_wanted = |symbol| self.attribute_name(symbol) == attribute;
        let roles = (self.contents_of(element)).map(|it| self.role_in(it, &is_wanted));
        roles.min().unwrap_or(AttributeRole::Other)
    }

    /// Like [`Self::attribute_role`], but namespaces and prefixes count.
    pub fn role_of_symbols(&self, element: Symbol, attribute: Symbol) -> AttributeRole {
        let definitions =
            (self.elements.iter()).filter(|it| it.name.lists(&|name| name == element));
        let roles = definitions.map(|it| self.role_in(it.content, &|name| name == attribute));
        roles.min().unwrap_or(AttributeRole::Other)
    }

    /// Whether the one element can stand directly in the other, if the grammar defines that.
    pub fn may_hold(&self, parent: &str, child: &str) -> Option<bool> {
        let contents = Vec::from_iter(self.contents_of(parent));
        let is_defined = !contents.is_empty();
        let mut names = self.elements_in(contents).map(|it| &self.element(it).name);
        is_defined.then(|| names.any(|name| name.has_wildcard() || self.is_called(name, child)))
    }

    /// Whether some element of this local name can hold text.
    pub fn takes_text(&self, element: &str) -> bool {
        let leaves = self.leaves_in(self.contents_of(element), Side::Children);
        leaves.into_iter().any(|leaf| self.pattern(leaf).is_text())
    }

    /// Whether no element of this local name can do without the attribute.
    pub fn requires_attribute(&self, element: &str, attribute: &str) -> bool {
        let mut known = FxHashMap::default();
        (self.contents_of(element)).all(|it| self.requires(it, attribute, &mut known))
    }

    fn requires(
        &self,
        id: PatternId,
        attribute: &str,
        known: &mut FxHashMap<PatternId, bool>,
    ) -> bool {
        // What may be empty requires nothing.
        if self.traits[id.index()].nullable || !self.has_attributes(id) {
            return false;
        }
        if let Some(&answer) = known.get(&id) {
            return answer;
        }
        let mut in_part = |part: PatternId| self.requires(part, attribute, known);
        let answer = match self.pattern(id) {
            Pattern::Attribute { name, .. } => {
                name.lists(&|it| self.attribute_name(it) == attribute)
            }
            Pattern::Choice(_) => self.parts(id).all(&mut in_part),
            _ => self.parts(id).any(&mut in_part),
        };
        known.insert(id, answer);
        answer
    }

    fn role_in(&self, id: PatternId, is_wanted: &impl Fn(Symbol) -> bool) -> AttributeRole {
        match self.pattern(id) {
            Pattern::Attribute { name, value } if name.lists(is_wanted) => self.role_of(*value),
            _ => {
                let parts = self.parts_on(id, Side::Attributes);
                let roles = parts.map(|part| self.role_in(part, is_wanted));
                roles.min().unwrap_or(AttributeRole::Other)
            }
        }
    }

    /// A value is an id or a pointer only if it can be nothing else: `auto` is no broken link.
    /// Dates come in choices of many types, so one is enough.
    pub(super) fn role_of(&self, value: PatternId) -> AttributeRole {
        match self.pattern(value) {
            Pattern::Data { datatype, .. } => self.datatypes[datatype.index()].1,
            Pattern::List(items) => self.role_of(*items),
            _ => {
                let parts = self.parts(value).filter(|&part| part != PatternId::EMPTY);
                let roles: BTreeSet<_> = parts.map(|part| self.role_of(part)).collect();
                match roles.first() {
                    Some(&only) if roles.len() == 1 => only,
                    _ if roles.contains(&AttributeRole::Date) => AttributeRole::Date,
                    _ => AttributeRole::Other,
                }
            }
        }
    }

    /// Without the prefix that a DTD's names may have.
    pub(super) fn local_name(&self, symbol: Symbol) -> &str {
        let raw = &*self.name(symbol).local;
        raw.split_once(':').map_or(raw, |(_, local)| local)
    }

    pub(super) fn attribute_name(&self, symbol: Symbol) -> &str {
        let name = self.name(symbol);
        match (&*name.namespace, &*name.local) {
            (XML_NAMESPACE, "id") => "xml:id",
            (XML_NAMESPACE, "lang") => "xml:lang",
            (XML_NAMESPACE, "base") => "xml:base",
            (XML_NAMESPACE, "space") => "xml:space",
            (_, local) => local,
        }
    }

    pub(super) fn is_called(&self, name: &NameClass, local: &str) -> bool {
        name.lists(&|symbol| {
            self.name(symbol).local.ends_with(local) && self.local_name(symbol) == local
        })
    }

    /// The definitions of the elements with this local name.
    pub(super) fn elements_called(&self, local: &str) -> impl Iterator<Item = ElementId> {
        // Only a DTD has prefixes in its names, so elsewhere numbers can be compared.
        let symbols = (self.language == Language::RelaxNg)
            .then(|| self.symbols.get(local).map_or(&[][..], |it| it));
        let called = (self.elements()).filter(move |(_, it)| match (symbols, &it.name) {
            (Some(symbols), NameClass::Name(name)) => symbols.contains(name),
            _ => self.is_called(&it.name, local),
        });
        called.map(|(id, _)| id)
    }

    /// The content of each of [`Self::elements_called`].
    pub(super) fn contents_of(&self, local: &str) -> impl Iterator<Item = PatternId> {
        (self.elements_called(local)).map(|id| self.element(id).content)
    }

    /// The elements that stand directly in these patterns, each once, in order.
    pub(super) fn elements_in(
        &self,
        patterns: impl IntoIterator<Item = PatternId>,
    ) -> impl Iterator<Item = ElementId> {
        let leaves = self.leaves_in(patterns, Side::Children).into_iter();
        leaves.filter_map(|leaf| self.definition(leaf))
    }

    /// The attributes, or the children, that stand directly in these patterns, each once, in order.
    pub(super) fn leaves_in(
        &self,
        patterns: impl IntoIterator<Item = PatternId>,
        side: Side,
    ) -> Vec<PatternId> {
        let (mut seen, mut leaves) = (FxHashSet::default(), Vec::new());
        for pattern in patterns {
            self.add_leaves(pattern, side, &mut seen, &mut leaves);
        }
        leaves
    }

    /// The elements that can occur in a header or a document, nearest to the root first.
    pub(super) fn reachable_elements(&self) -> Vec<ElementId> {
        let mut leaves = self.leaves_in([self.header, self.document], Side::Children);
        let mut seen = FxHashSet::from_iter(leaves.iter().copied());
        let (mut next, mut elements) = (0, Vec::new());
        while let Some(&leaf) = leaves.get(next) {
            if let Some(element) = self.definition(leaf) {
                elements.push(element);
                let content = self.element(element).content;
                self.add_leaves(content, Side::Children, &mut seen, &mut leaves);
            }
            next += 1;
        }
        elements
    }

    fn add_leaves(
        &self,
        id: PatternId,
        side: Side,
        seen: &mut FxHashSet<PatternId>,
        leaves: &mut Vec<PatternId>,
    ) {
        if self.traits[id.index()].has(side) && seen.insert(id) {
            match self.pattern(id).parts() {
                [] => leaves.push(id),
                parts => (parts.iter()).for_each(|&it| self.add_leaves(it, side, seen, leaves)),
            }
        }
    }
}
