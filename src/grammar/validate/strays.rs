//! Children that their parent takes nowhere: misnamed, unknown or misplaced elements, and text.

use std::sync::Arc;

use super::explain::Explainer;

use super::violation::{Basis, Suggestion, ViolationKind};
use super::vocabulary::{leaf_names, symbols};
use super::walk::{Event, Label};
use super::wording::{self, MAX_NAMES, any_element, invisible_character, quoted_prose, tag};
use crate::grammar::model::{ElementId, Language, PatternId, Side, Symbol};
use crate::text::{is_blank, series};
use crate::xml::Node;

/// How many elements around a misplaced one are tried as a home for it.
const MAX_NEIGHBOURS: usize = 200;
const MAX_CHILDREN: usize = 10;

impl<'t> Explainer<'_, 't> {
    /// Whether an element belongs to another vocabulary altogether.
    pub fn is_foreign(&mut self, element: Node) -> bool {
        let (grammar, namespace) = (self.grammar, element.namespace());
        if grammar.language() == Language::Dtd {
            return !element.name().prefix.is_empty() && !self.is_known(element);
        }
        let is_aliased = matches!(&self.alias, Some((wrong, _)) if *wrong == namespace);
        !is_aliased && !self.vocabulary.has_elements_in(grammar, namespace)
    }

    /// If the parent takes a name much like this one, reports that, and gives the name with its
    /// namespace where that was the mistake.
    pub fn misnamed(
        &mut self,
        parent: Node<'t>,
        definition: ElementId,
        child: Node<'t>,
    ) -> Option<(Label, Option<Arc<str>>)> {
        let (is_known, is_foreign) = (self.is_known(child), self.is_foreign(child));
        let (_, raw) = self.grammar.language().expand(child.name());
        let (walk, side) = (&mut self.walk, Side::Children);
        let (suggestion, symbol) =
            (self.vocabulary).suggestion(walk, definition, side, &raw, is_known)?;
        if suggestion.text == raw {
            let namespace = self.wrong_namespace(parent, child, symbol);
            return Some((Label::Known(symbol), Some(namespace)));
        }
        if is_known || (is_foreign && suggestion.basis != Basis::Prefix) {
            return None;
        }
        self.misspelt(parent, child, suggestion);
        Some((Label::Known(symbol), None))
    }

    fn wrong_namespace(&mut self, parent: Node, child: Node, symbol: Symbol) -> Arc<str> {
        let meant = self.grammar.name(symbol).namespace.clone();
        let message = format!(
            "{} is in {}, but must be in {}",
            tag(child),
            wording::namespace(child.namespace()),
            wording::namespace(&meant),
        );
        let prefix = &*child.name().prefix;
        let declares = child.bindings().iter().any(|it| &*it.prefix == prefix);
        let help = match (prefix, &*parent.name().prefix) {
            _ if parent.namespace() != &*meant => format!("Give it xmlns=\"{meant}\"."),
            ("", "") if declares => "Remove its xmlns attribute.".to_owned(),
            (_, "") => format!("Write it as <{}>.", child.local_name()),
            (_, right) => format!("Write it as <{right}:{}>.", child.local_name()),
        };
        let kind = ViolationKind::WrongNamespace {
            name: child.local_name().to_owned(),
            expected: meant.to_string(),
        };
        self.report(parent, child, kind, message, Some(help));
        meant
    }

    fn misspelt(&mut self, parent: Node, child: Node, suggestion: Suggestion) {
        let unknown = self.not_an_element(child);
        let message = format!("{unknown}; did you mean <{}>?", suggestion.text);
        let help = suggestion.basis.reason("element");
        let kind = ViolationKind::Unknown {
            name: child.local_name().to_owned(),
            suggestion: Some(suggestion),
        };
        self.report(parent, child, kind, message, help);
    }

    pub fn not_an_element(&self, element: Node) -> String {
        format!("{} is not an element of {}", tag(element), self.title)
    }

    /// An element that the grammar lacks, and that resembles none that its parent takes.
    pub fn unknown(&mut self, parent: Node, child: Node) {
        let (grammar, name) = (self.grammar, child.local_name());
        let (message, help) = if self.is_foreign(child) {
            let namespace = wording::namespace(child.namespace());
            let xeno_data = grammar.symbol(parent.namespace(), "xenoData");
            let help = match xeno_data {
                Some(_) => {
                    "Other vocabularies go in <xenoData>; or a profile can allow it, under `schema.allow`."
                }
                None => "A profile can allow it, under `schema.allow`.",
            };
            let (found, title) = (tag(child), self.title);
            let message = format!("{found}, in {namespace}, is not an element of {title}");
            (message, Some(help.to_owned()))
        } else {
            let near = self.vocabulary.nearest_element(&mut self.walk, name);
            let owner = tag(parent);
            let help =
                near.map(|near| format!("There is a <{near}>, though {owner} may not take it."));
            (self.not_an_element(child), help)
        };
        let kind = ViolationKind::Unknown {
            name: name.to_owned(),
            suggestion: None,
        };
        self.report(parent, child, kind, message, help);
    }

    /// A known element, in a parent that never takes it.
    pub fn not_allowed(&mut self, parent: Node<'t>, definition: ElementId, child: Node<'t>) {
        let mut message = format!("{} is not allowed in {}", tag(child), tag(parent));
        let event = Event::Element(self.label(child));
        let homes = self.vocabulary.holder_names(&mut self.walk, event);
        let verb = if homes.len() <= MAX_NAMES {
            "belongs"
        } else {
            "can stand"
        };
        if let Some(home) = self.nearest_home(parent, child, event) {
            message += &format!("; it {verb} in {}", tag(home));
        } else if !homes.is_empty() {
            // Best are those that could be added right here.
            let leaves = self.leaves(definition, Side::Children);
            let mut inner = leaf_names(self.grammar, &leaves);
            inner.retain(|name| homes.contains(name));
            let homes = if inner.is_empty() { homes } else { inner };
            message += &format!("; it {verb} in {}", any_element(&homes));
        }
        let help = self.allowed_children(parent, definition);
        let name = child.local_name().to_owned();
        let kind = ViolationKind::NotAllowed { name };
        self.report(parent, child, kind, message, help);
    }

    /// An element close by that takes the child: the sibling before it, or else any other sibling,
    /// the grandparent, or a child of that.
    fn nearest_home(
        &mut self,
        parent: Node<'t>,
        child: Node<'t>,
        event: Event,
    ) -> Option<Node<'t>> {
        let holders = self.vocabulary.holders(&mut self.walk, event);
        let family = |of: Node<'t>| of.elements().take(MAX_NEIGHBOURS);
        let before = family(parent).take_while(|&it| it != child).last();
        let above = parent.parent().filter(|it| it.is_element());
        let candidates = (before.into_iter().chain(family(parent)).chain(above))
            .chain(above.into_iter().flat_map(family));
        candidates
            .filter(|&it| it.name() != child.name() && it.name() != parent.name())
            .find(|&candidate| self.is_among(candidate, &holders))
    }

    /// Whether any definition of an element's name is one of the `holders` of something.
    pub fn is_among(&mut self, element: Node, holders: &[bool]) -> bool {
        let definitions = self.definitions(element);
        self.walk.spend(1) && definitions.iter().any(|it| holders[it.index()])
    }

    /// Only where that is few enough to read.
    pub fn allowed_children(&mut self, parent: Node, definition: ElementId) -> Option<String> {
        let grammar = self.grammar;
        let leaves = self.leaves(definition, Side::Children);
        if leaves.len() > MAX_CHILDREN {
            return None;
        }
        let (elements, texts): (Vec<PatternId>, Vec<_>) = leaves
            .iter()
            .partition(|&&leaf| self.grammar.definition(leaf).is_some());
        let mut kinds = Vec::from_iter(texts.first().map(|_| "text".to_owned()));
        let names = leaf_names(grammar, &elements);
        kinds.extend(names.iter().map(|name| format!("<{name}>")));
        let is_wildcard = |&leaf: &PatternId| symbols(grammar, &[leaf]).is_empty();
        if elements.iter().any(is_wildcard) {
            kinds.push("elements of other namespaces".to_owned());
        }
        Some(match kinds.is_empty() {
            true => format!("{} must be empty.", tag(parent)),
            false => format!("{} takes only {}.", tag(parent), series(kinds, "and")),
        })
    }

    /// `nodes` are neighbours, with some text among them. Any one of `wrappers` could hold them.
    pub fn stray_text(
        &mut self,
        parent: Node<'t>,
        definition: ElementId,
        nodes: &[Node<'t>],
        wrappers: &[String],
    ) {
        let Some(&first) = nodes.iter().find(|node| !node.is_element()) else {
            return;
        };
        let text = first.value();
        let is_invisible = |c: char| invisible_character(c.encode_utf8(&mut [0; 4])).is_some();
        let looks_blank = is_blank(&text.replace(is_invisible, ""));
        let (owner, mut help) = (tag(parent), None);
        let mut message;
        if let Some(character) = invisible_character(text).filter(|_| looks_blank) {
            message = format!("{character} cannot stand directly in {owner}");
            let advice = "To XML it is text, not white space: replace it with a plain space.";
            help = Some(advice.to_owned());
        } else {
            let text = quoted_prose(text);
            message = format!("text cannot stand directly in {owner}: {text}");
            if !wrappers.is_empty() {
                message += &format!("; put it in {}", any_element(wrappers));
            }
        }
        let wrapper = wrappers.first().filter(|_| help.is_none()).cloned();
        if wrappers.is_empty() {
            help = help.or_else(|| self.allowed_children(parent, definition));
        }
        let nodes = nodes.iter().map(|node| node.id()).collect();
        let kind = ViolationKind::StrayText { nodes, wrapper };
        self.report(parent, first, kind, message, help);
    }
}
