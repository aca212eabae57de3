//! The kept part of a document: an immutable tree in which every node knows its place.
//!
//! Nodes lie in one vector in document order, each element followed by its attributes and then
//! its content, so a subtree is a range and comparing ids compares document order.

mod builder;
mod index;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub use builder::TreeBuilder;
pub use index::NameKey;

use crate::source::Span;

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A node's place in its tree. Ids compare in document order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// Dense from 0, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An index into [`Tree::names`]. Names that differ only in prefix have different ids.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NameId(pub(super) u32);

impl NameId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The name of an element or attribute, or the target of a processing instruction.
/// An absent namespace or prefix is the empty string, as in XPath and RELAX NG.
#[derive(Debug, Clone, Eq, Default)]
pub struct Name {
    pub namespace: Box<str>,
    pub prefix: Box<str>,
    pub local: Box<str>,
}

impl Name {
    pub fn new(namespace: &str, prefix: &str, local: &str) -> Self {
        Self {
            namespace: namespace.into(),
            prefix: prefix.into(),
            local: local.into(),
        }
    }

    pub fn is(&self, namespace: &str, local: &str) -> bool {
        &*self.local == local && is_same(&self.namespace, namespace)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.is(&other.namespace, &other.local) && is_same(&self.prefix, &other.prefix)
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.local, &self.prefix, &self.namespace).hash(state);
    }
}

/// Equality for strings that are often empty. An empty one points at no memory, and glibc's
/// `memcmp` for AVX-512 then takes hundreds of cycles to read nothing.
pub fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && (a.is_empty() || a == b)
}

/// The name as written, with its prefix.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.prefix.is_empty() {
            write!(f, "{}:", self.prefix)?;
        }
        f.write_str(&self.local)
    }
}

/// What a node is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Document,
    Element,
    Attribute,
    /// Adjacent characters, CDATA sections and references are one node; a comment divides them.
    Text,
    Comment,
    Instruction,
}

/// Whether the bytes at a node's place are the node itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Literal,
    /// From an internal entity, and placed at the reference: never to be edited.
    Entity,
}

/// Something that should stand directly in an element could not be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// An XInclude's fallback stands in its place.
    Fallback,
    /// Nothing stands in its place.
    Unresolved,
}

/// A namespace declaration; the default namespace has the empty prefix.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Binding {
    pub prefix: Box<str>,
    pub namespace: Box<str>,
}

/// What is stored for one node.
#[derive(Debug, Clone)]
pub(super) struct Record {
    pub kind: Kind,
    pub origin: Origin,
    pub gap: Option<Gap>,
    pub name: NameId,
    pub parent: u32,
    /// The first record after the attributes.
    pub content: u32,
    /// The first record after the subtree.
    pub end: u32,
    /// Into `Tree::values`; for an element, into `Tree::bindings`.
    pub value: Range<u32>,
    pub span: Span,
    pub extent_end: usize,
}

/// A document's nodes. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Tree {
    pub(super) records: Vec<Record>,
    pub(super) names: Vec<Name>,
    pub(super) values: String,
    pub(super) bindings: Vec<Binding>,
    /// Sorted; `None` where the whole list is not known.
    pub(super) unparsed_entities: Option<Vec<Box<str>>>,
    /// Worked out for all nodes at once: counting siblings for each finding is quadratic.
    pub(super) positions: OnceLock<Vec<u32>>,
    pub(super) indexes: index::Indexes,
    pub(super) is_parentless: bool,
}

impl Tree {
    pub fn document(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn root(&self) -> Option<Node<'_>> {
        self.document().elements().next()
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node {
            tree: self,
            index: id.0,
        }
    }

    /// The nodes of a range of ids, attributes included.
    pub fn nodes(&self, ids: Range<NodeId>) -> impl DoubleEndedIterator<Item = Node<'_>> {
        (ids.start.0..ids.end.0).map(|index| Node { tree: self, index })
    }

    /// Whether the document node only holds a node that XPath is to see without a parent.
    pub fn is_parentless(&self) -> bool {
        self.is_parentless
    }

    pub fn node_count(&self) -> usize {
        self.records.len()
    }

    /// Every name of a kept node, and perhaps a few more.
    pub fn names(&self) -> &[Name] {
        &self.names
    }

    /// Whether the DOCTYPE declares this unparsed entity, or may do so in a part that was not read.
    pub fn may_declare_unparsed_entity(&self, name: &str) -> bool {
        let names = self.unparsed_entities.as_ref();
        names.is_none_or(|names| names.binary_search_by(|other| (**other).cmp(name)).is_ok())
    }

    /// Each element's position among the siblings of its name, or 0 if it has none.
    fn positions(&self) -> &[u32] {
        self.positions.get_or_init(|| {
            let mut positions = vec![0; self.records.len()];
            for parent in self.document().subtree() {
                let mut seen: FxHashMap<(&str, &str), (usize, u32)> = FxHashMap::default();
                for child in parent.elements() {
                    let index = child.id().index();
                    let (first, count) = seen
                        .entry((child.namespace(), child.local_name()))
                        .or_insert((index, 0));
                    *count += 1;
                    if *count > 1 {
                        positions[*first] = 1;
                        positions[index] = *count;
                    }
                }
            }
            positions
        })
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: u32,
}

impl<'t> Node<'t> {
    fn record(self) -> &'t Record {
        &self.tree.records[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self {
            tree: self.tree,
            index,
        }
    }

    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    pub fn kind(self) -> Kind {
        self.record().kind
    }

    pub fn is_element(self) -> bool {
        self.kind() == Kind::Element
    }

    pub fn name_id(self) -> NameId {
        self.record().name
    }

    /// Empty for text, comments and the document.
    pub fn name(self) -> &'t Name {
        &self.tree.names[self.record().name.index()]
    }

    pub fn local_name(self) -> &'t str {
        &self.name().local
    }

    pub fn namespace(self) -> &'t str {
        &self.name().namespace
    }

    /// An element's start tag; an attribute from its name to its closing quote; all of any other node.
    pub fn span(self) -> Span {
        self.record().span
    }

    /// Like [`Self::span`], but an element reaches to the end of its end tag.
    pub fn extent(self) -> Span {
        Span {
            end: self.record().extent_end,
            ..self.span()
        }
    }

    pub fn origin(self) -> Origin {
        self.record().origin
    }

    /// Set on an element whose own content or attributes lack something that could not be read.
    pub fn gap(self) -> Option<Gap> {
        self.record().gap
    }

    /// An attribute's parent is its element.
    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| self.at(self.record().parent))
    }

    /// Nearest first, ending with the document.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.siblings_from(self.record().content)
    }

    fn siblings_from(self, first: u32) -> impl Iterator<Item = Self> + Clone {
        let end = self.record().end;
        let within = move |index: u32| (index < end).then(|| self.at(index));
        std::iter::successors(within(first), move |node| within(node.record().end))
    }

    /// `None` for an attribute.
    pub fn next_sibling(self) -> Option<Self> {
        let (parent, next) = (self.parent()?.record(), self.record().end);
        (self.index >= parent.content && next < parent.end).then(|| self.at(next))
    }

    /// `None` for an attribute.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.index <= parent.record().content {
            return None;
        }
        let mut node = self.at(self.index - 1);
        while node.record().parent != parent.index {
            node = self.at(node.record().parent);
        }
        Some(node)
    }

    /// The ids of all that is below this node, without its own attributes.
    pub fn content(self) -> Range<NodeId> {
        NodeId(self.record().content)..NodeId(self.record().end)
    }

    /// The children that are elements.
    pub fn elements(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|node| node.is_element())
    }

    /// The child elements of this name, in this element's own namespace.
    pub fn elements_named(self, local: &str) -> impl Iterator<Item = Self> + Clone {
        self.elements()
            .filter(move |child| child.name().is(self.namespace(), local))
    }

    /// This node and all below it, attributes included, in document order.
    pub fn subtree(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.index..self.record().end).map(move |index| self.at(index))
    }

    /// Whether `other` is this node or lies below it.
    pub fn contains(self, other: Self) -> bool {
        (self.index..self.record().end).contains(&other.index)
    }

    /// As written: none that a DTD supplies by default, and no namespace declarations.
    pub fn attributes(self) -> impl Iterator<Item = Self> + Clone {
        (self.index + 1..self.record().content).map(move |index| self.at(index))
    }

    pub fn attribute_node(self, namespace: &str, local: &str) -> Option<Self> {
        self.attributes()
            .find(|attribute| attribute.name().is(namespace, local))
    }

    /// The value of an attribute in no namespace.
    pub fn attribute(self, local: &str) -> Option<&'t str> {
        self.attribute_node("", local).map(Self::value)
    }

    /// The namespace declarations on this element. Those on an `xi:fallback` are lost, so a
    /// writer must declare what names need, and not rely on these alone.
    pub fn bindings(self) -> &'t [Binding] {
        let Range { start, end } = self.record().value;
        if self.is_element() {
            &self.tree.bindings[start as usize..end as usize]
        } else {
            &[]
        }
    }

    /// The namespace that a prefix stands for here.
    pub fn resolve_prefix(self, prefix: &str) -> Option<&'t str> {
        if prefix == "xml" {
            return Some(XML_NAMESPACE);
        }
        std::iter::once(self)
            .chain(self.ancestors())
            .flat_map(Self::bindings)
            .find(|binding| &*binding.prefix == prefix)
            .map(|binding| &*binding.namespace)
    }

    /// Each prefix that can be used here, `xml` included, with its namespace.
    pub fn namespaces_in_scope(self) -> BTreeMap<&'t str, &'t str> {
        let mut namespaces = BTreeMap::from([("xml", XML_NAMESPACE)]);
        let names = self.attributes().map(Self::name);
        let prefixed = names.filter(|name| !name.prefix.is_empty());
        for name in prefixed.chain([self.name()]) {
            namespaces.insert(&name.prefix, &name.namespace);
        }
        let holders = std::iter::once(self).chain(self.ancestors());
        for binding in holders.flat_map(Self::bindings) {
            namespaces
                .entry(&binding.prefix)
                .or_insert(&binding.namespace);
        }
        namespaces.retain(|_, namespace| !namespace.is_empty());
        namespaces
    }

    /// The characters of an attribute, text, comment or instruction; empty for other nodes.
    pub fn value(self) -> &'t str {
        let Range { start, end } = self.record().value;
        if self.is_element() {
            ""
        } else {
            &self.tree.values[start as usize..end as usize]
        }
    }

    /// XPath's string value: for an element, all the text inside it.
    pub fn text(self) -> Cow<'t, str> {
        if !matches!(self.kind(), Kind::Element | Kind::Document) {
            return self.value().into();
        }
        let mut texts = self
            .subtree()
            .filter(|node| node.kind() == Kind::Text)
            .map(Self::value);
        match (texts.next().unwrap_or_default(), texts.next()) {
            (only, None) => only.into(),
            (first, Some(second)) => [first, second]
                .into_iter()
                .chain(texts)
                .collect::<String>()
                .into(),
        }
    }

    /// Such as `/TEI/teiHeader/fileDesc/titleStmt/title[2]/@level`. Elements go by their local
    /// names, so that a change of prefix changes no path.
    pub fn path(self) -> String {
        let mut path = String::with_capacity(128);
        self.add_steps(&mut path);
        if path.is_empty() {
            "/".to_owned()
        } else {
            path
        }
    }

    fn add_steps(self, path: &mut String) {
        let Some(parent) = self.parent() else { return };
        parent.add_steps(path);
        path.push('/');
        // Writing to a string cannot fail.
        let _ = match self.kind() {
            Kind::Element => match self.position(parent) {
                0 => path.write_str(self.local_name()),
                position => write!(path, "{}[{position}]", self.local_name()),
            },
            Kind::Attribute => write!(path, "@{}", self.name()),
            Kind::Comment => path.write_str("comment()"),
            Kind::Instruction => write!(path, "processing-instruction('{}')", self.name()),
            Kind::Text | Kind::Document => path.write_str("text()"),
        };
    }

    /// Among the siblings of its name, or 0 if it has none. Most parents have so few children that
    /// the table for the whole tree is not worth making.
    fn position(self, parent: Self) -> u32 {
        const FEW: usize = 100;
        let (mut position, mut count) = (0, 0);
        for (index, sibling) in parent.children().enumerate() {
            if index == FEW {
                return self.tree.positions()[self.index as usize];
            }
            if sibling.is_element() && sibling.name().is(self.namespace(), self.local_name()) {
                count += 1;
                position += u32::from(sibling.index <= self.index);
            }
        }
        if count > 1 { position } else { 0 }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path())
    }
}
