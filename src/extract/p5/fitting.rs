//! Makes a converted header valid, by the least change that keeps all its text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Conversion;
use super::element::{Child, Element};
use crate::diagnostic::Severity;
use crate::grammar::{ChildPosition, Start, Validator, Violation, ViolationKind};
use crate::source::{Input, NoFiles};
use crate::tei::{self, Document, Version};
use crate::text::{collapse, shortened, tokens};
use crate::xml::{Kind, Name, Node, NodeId};

/// Each round may lay bare one more level of elements.
const MAX_ROUNDS: usize = 30;
const MAX_QUOTED: usize = 200;
/// Attributes that hold one word in P5, and any text in P4.
const ONE_WORD: [&str; 7] = [
    "type", "subtype", "unit", "agent", "function", "name", "status",
];
/// What a required attribute says where P4 had none.
const UNKNOWN: &str = "unknown";

/// A change to one element, whose children are known by their numbers.
enum Adjustment {
    RefusedAttribute(Name),
    RefusedValue(Name),
    MissingAttribute(String),
    MissingChild(String, Slot),
    Reorder(usize, Slot),
    Wrap(Vec<usize>, String),
    RefusedChildren(Vec<usize>),
    /// With the element that can hold it there, if any.
    LooseText(Option<String>),
}

/// A place among the children of an element.
#[derive(Clone, Copy)]
enum Slot {
    Before(usize),
    After(usize),
    End,
}

impl Conversion<'_, '_> {
    /// The header as a document of its own. `None`, with a remark, if it cannot be read again.
    pub(super) fn fit(&mut self, root: &mut Element) -> Option<Document> {
        let limits = self.converter.limits;
        let options = tei::Options {
            limits,
            ..tei::Options::default()
        };
        for round in 0.. {
            let input = Input::from_bytes("converted", root.write());
            let Ok(document) = tei::read(&input, &NoFiles, &options) else {
                break;
            };
            let Some(header) = document.headers().next().map(|it| it.node()) else {
                break;
            };
            let validator = (self.converter.validator)
                .get_or_insert_with(|| Validator::new(Version::P5.grammar()));
            let Ok(violations) = validator.validate(header, Start::Header, &limits) else {
                break;
            };
            let mut adjustments = adjustments(header, &violations);
            if adjustments.is_empty() || round == MAX_ROUNDS {
                for violation in violations {
                    let message = format!(
                        "the converted header is not valid P5: {}",
                        violation.message
                    );
                    self.remark(root.span, Severity::Error, message);
                }
                return Some(document);
            }
            let mut displaced = Vec::new();
            self.adjust(root, &mut adjustments, &mut displaced);
            keep_as_notes(root, displaced);
        }
        let message =
            "this header is left out: in P5 it would be past a limit, which --limit can raise";
        self.remark(root.span, Severity::Error, message.to_owned());
        None
    }

    /// `displaced` gains what can stand nowhere near its place.
    fn adjust(
        &mut self,
        element: &mut Element,
        adjustments: &mut FxHashMap<usize, Vec<Adjustment>>,
        displaced: &mut Vec<Element>,
    ) {
        let own = adjustments.remove(&element.number).unwrap_or_default();
        let refused = own.iter().filter_map(|it| match it {
            Adjustment::RefusedChildren(numbers) => Some(numbers),
            _ => None,
        });
        let refused = FxHashSet::from_iter(refused.flatten().copied());
        // What a refused child holds is judged in its new place.
        let staying = element
            .elements_mut()
            .filter(|it| !refused.contains(&it.number));
        staying.for_each(|it| self.adjust(it, adjustments, displaced));
        for adjustment in own {
            match adjustment {
                Adjustment::RefusedAttribute(name) => self.drop_attribute(element, &name),
                Adjustment::RefusedValue(name) => self.mend_value(element, &name),
                Adjustment::MissingAttribute(name) => {
                    let message = format!(
                        "<{}> needs @{name} in P5, which is now \"{UNKNOWN}\"",
                        element.name
                    );
                    self.note(element.span, message);
                    element.set(&name, UNKNOWN);
                }
                Adjustment::MissingChild(name, slot) => {
                    let message = format!(
                        "<{}> needs <{name}> in P5, and has gained an empty one",
                        element.name
                    );
                    self.note(element.span, message);
                    put(element, Element::new(&name, element.span, Vec::new()), slot);
                }
                Adjustment::Reorder(number, slot) => {
                    for child in element.extract(|it| it.number == number) {
                        put(element, child, slot);
                    }
                }
                Adjustment::Wrap(numbers, name) => {
                    let wrapper = Element::new(&name, element.span, Vec::new());
                    element.group(wrapper, |it| numbers.binary_search(&it.number).is_ok());
                }
                Adjustment::RefusedChildren(_) => {}
                Adjustment::LooseText(wrapper) => self.wrap_loose_text(element, wrapper, displaced),
            }
        }
        if !refused.is_empty() {
            self.dissolve_children(element, &refused, displaced);
        }
    }

    fn drop_attribute(&mut self, element: &mut Element, name: &Name) {
        for (name, value) in element.attributes.extract_if(.., |it| it.0 == *name) {
            let value = shortened(&collapse(&value), MAX_QUOTED);
            if !value.is_empty() {
                let message = format!(
                    "{name}=\"{value}\" of <{}> has no equivalent, and is left out",
                    element.name
                );
                self.note(element.span, message);
            }
        }
    }

    fn mend_value(&mut self, element: &mut Element, name: &Name) {
        let attribute = name.to_string();
        let words = Vec::from_iter(tokens(element.get(&attribute).unwrap_or_default()));
        if words.len() < 2 || !ONE_WORD.contains(&&*attribute) {
            return self.drop_attribute(element, name);
        }
        let word = words.join("_");
        self.note(
            element.span,
            format!(
                "@{name} of <{}> is one word in P5, and is now \"{word}\"",
                element.name
            ),
        );
        element.set(&attribute, word);
    }

    fn wrap_loose_text(
        &mut self,
        element: &mut Element,
        wrapper: Option<String>,
        displaced: &mut Vec<Element>,
    ) {
        for child in &mut element.children {
            if child.is_blank() || !matches!(child, Child::Text(_)) {
                continue;
            }
            let text = vec![std::mem::replace(child, Child::Text(String::new()))];
            match &wrapper {
                Some(name) => *child = Child::Element(Element::new(name, element.span, text)),
                None => {
                    let message = format!(
                        "text cannot stand in <{}>, and is now a note in <notesStmt>",
                        element.name
                    );
                    self.note(element.span, message);
                    displaced.push(
                        Element::new("note", element.span, text).with("type", &*element.name.local),
                    );
                }
            }
        }
    }

    /// The content of each refused child takes its place, if the parent can hold that.
    fn dissolve_children(
        &mut self,
        parent: &mut Element,
        refused: &FxHashSet<usize>,
        displaced: &mut Vec<Element>,
    ) {
        let takes_text = Version::P5.grammar().takes_text(parent.local());
        for child in std::mem::take(&mut parent.children) {
            let child = match child {
                Child::Element(it) if refused.contains(&it.number) => it,
                other => {
                    parent.children.push(other);
                    continue;
                }
            };
            let attributes = child.attributes.iter().map(|(name, value)| {
                format!(" {name}=\"{}\"", shortened(&collapse(value), MAX_QUOTED))
            });
            let tag = format!("<{}{}>", child.name, String::from_iter(attributes));
            let outcome = if takes_text || child.text().trim_ascii().is_empty() {
                let outcome = if child.children.is_empty() {
                    "is left out"
                } else {
                    "only its content is kept"
                };
                parent.children.extend(child.children);
                outcome
            } else {
                displaced.push(
                    Element::new("note", child.span, child.children)
                        .with("type", &*child.name.local),
                );
                "is now a note in <notesStmt>"
            };
            self.note(
                child.span,
                format!(
                    "{tag} has no equivalent in <{}>, and {outcome}",
                    parent.name
                ),
            );
        }
    }
}

/// By the number of the element that is to change.
fn adjustments(header: Node<'_>, violations: &[Violation]) -> FxHashMap<usize, Vec<Adjustment>> {
    let elements = header.subtree().filter(|it| it.is_element());
    let numbers: FxHashMap<NodeId, usize> = elements.map(Node::id).zip(0..).collect();
    let number = |id: &NodeId| numbers.get(id).copied();
    let slot = |position: &ChildPosition| match position {
        ChildPosition::Before(id) => number(id).map_or(Slot::End, Slot::Before),
        ChildPosition::After(id) => number(id).map_or(Slot::End, Slot::After),
        ChildPosition::Alone => Slot::End,
    };
    let adjustment = |violation: &Violation| {
        use ViolationKind::*;
        let node = header.tree().node(violation.node);
        let (own, parent) = (
            number(&node.id()),
            node.parent().and_then(|it| number(&it.id())),
        );
        Some(match &violation.kind {
            Missing { names, position } => {
                let name = names.iter().find(|it| *it == "p").or(names.first())?;
                (own?, Adjustment::MissingChild(name.clone(), slot(position)))
            }
            MissingAttribute { names } => {
                (own?, Adjustment::MissingAttribute(names.first()?.clone()))
            }
            AttributeNotAllowed { .. } => {
                (parent?, Adjustment::RefusedAttribute(node.name().clone()))
            }
            BadValue { .. } if node.kind() == Kind::Attribute => {
                (parent?, Adjustment::RefusedValue(node.name().clone()))
            }
            OutOfOrder { position, .. } => (parent?, Adjustment::Reorder(own?, slot(position))),
            Unwrapped { nodes, wrappers } => {
                let members = nodes.iter().filter_map(number).collect();
                let adjustment = match neutral_wrapper(wrappers) {
                    Some(wrapper) => Adjustment::Wrap(members, wrapper.clone()),
                    None => Adjustment::RefusedChildren(members),
                };
                (number(&violation.element)?, adjustment)
            }
            StrayText { wrapper, .. } if !node.is_element() => (
                parent?,
                Adjustment::LooseText(neutral_wrapper(wrapper.as_slice()).cloned()),
            ),
            BadValue { .. } | NotEmpty | Unexplained | Disagreement => return None,
            _ => (parent?, Adjustment::RefusedChildren(vec![own?])),
        })
    };
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for (element, adjustment) in violations.iter().filter_map(adjustment) {
        all.entry(element).or_default().push(adjustment);
    }
    all
}

/// A wrapper that says nothing of what it holds, as `publisher` would.
fn neutral_wrapper(names: &[String]) -> Option<&String> {
    let is_neutral = |name: &&String| {
        matches!(name.as_str(), "p" | "addrLine" | "item") || name.starts_with("list")
    };
    names.iter().find(is_neutral)
}

fn put(parent: &mut Element, child: Element, slot: Slot) {
    let index_of = |number| {
        (parent.children.iter()).position(|it| it.element().is_some_and(|it| it.number == number))
    };
    let indentation = Child::Text(parent.indentation());
    let anchor = match slot {
        Slot::Before(number) | Slot::After(number) => index_of(number),
        Slot::End => None,
    };
    let (index, new) = match (slot, anchor) {
        (_, None) => return parent.insert([child], |_| true),
        (Slot::Before(_), Some(index)) => (index, [Child::Element(child), indentation]),
        (_, Some(index)) => (index + 1, [indentation, Child::Element(child)]),
    };
    parent.children.splice(index..index, new);
}

fn keep_as_notes(header: &mut Element, notes: Vec<Element>) {
    /// The first child of this name, which is made if need be.
    fn child<'e>(
        parent: &'e mut Element,
        name: &str,
        precedes: fn(&Element) -> bool,
    ) -> Option<&'e mut Element> {
        if !parent.elements().any(|it| it.is(name)) {
            parent.insert([Element::new(name, parent.span, Vec::new())], precedes);
        }
        parent.elements_mut().find(|it| it.is(name))
    }
    if !notes.is_empty()
        && let Some(file) = child(header, "fileDesc", |_| false)
        && let Some(statement) = child(file, "notesStmt", |it| !it.is("sourceDesc"))
    {
        statement.insert(notes, |_| true);
    }
}
