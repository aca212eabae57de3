//! Builds a [`Tree`] from the events that are kept.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::tag::{Attribute, QName, Tag};
use crate::source::Span;
use crate::xml::tree::Record;
use crate::xml::{Gap, Kind, Name, NameId, NodeId, Origin, Tree, is_same};

/// The name of text, comments and the document.
const NO_NAME: NameId = NameId(0);

/// Appends nodes to a tree, in document order.
pub(super) struct TreeBuilder {
    tree: Tree,
    /// By hash, so that looking a name up allocates nothing. Colliding names take the next key.
    name_ids: FxHashMap<u64, NameId>,
    /// The open elements, with the lengths of the values and bindings before each.
    open: Vec<(u32, usize, usize)>,
    /// Whether the last record is text that more can join.
    in_text: bool,
}

impl TreeBuilder {
    pub fn new() -> Self {
        let tree = Tree {
            records: Vec::with_capacity(1024),
            names: Vec::with_capacity(128),
            values: String::with_capacity(16 << 10),
            bindings: Vec::new(),
            unparsed_entities: None,
            positions: Default::default(),
            indexes: Default::default(),
            is_parentless: false,
        };
        let name_ids = FxHashMap::with_capacity_and_hasher(128, FxBuildHasher);
        let mut builder = Self {
            tree,
            name_ids,
            open: Vec::new(),
            in_text: false,
        };
        builder.tree.names.push(Name::default());
        let nowhere = Span::default();
        builder.push(Kind::Document, NO_NAME, 0..0, nowhere, Origin::Literal);
        builder
    }

    pub fn next_id(&self) -> NodeId {
        NodeId(self.tree.records.len() as u32)
    }

    /// Whether the tree's 32-bit offsets are anywhere near their end.
    pub fn is_full(&self) -> bool {
        self.tree.values.len() > 1 << 31 || self.tree.records.len() > 1 << 27
    }

    pub fn start(&mut self, tag: &Tag<'_>) {
        let (index, first_binding) = (self.next_id().0, self.tree.bindings.len());
        self.tree.bindings.extend_from_slice(tag.bindings);
        let name = self.intern(tag.name);
        let bindings = first_binding..self.tree.bindings.len();
        self.push(Kind::Element, name, bindings, tag.span, tag.origin);
        self.open
            .push((index, self.tree.values.len(), first_binding));
        for (attribute, span) in tag.attributes.iter().zip(tag.attribute_spans()) {
            let Attribute { name, value } = attribute;
            self.leaf(Kind::Attribute, *name, value, span, tag.origin);
        }
        self.tree.records[index as usize].content = self.next_id().0;
    }

    /// `end` is the offset just past the end tag.
    pub fn end(&mut self, end: usize) {
        self.in_text = false;
        let next = self.next_id().0;
        if let Some((index, ..)) = self.open.pop() {
            let record = &mut self.tree.records[index as usize];
            record.end = next;
            record.extent_end = end;
        }
    }

    /// Ends the open element, and takes it out again if nothing has been put inside it.
    pub fn end_or_drop(&mut self, end: usize) {
        match self.open.last() {
            Some(&(index, values, bindings))
                if self.tree.records[index as usize].content == self.next_id().0 =>
            {
                self.open.pop();
                self.tree.records.truncate(index as usize);
                self.tree.values.truncate(values);
                self.tree.bindings.truncate(bindings);
            }
            _ => self.end(end),
        }
    }

    pub fn text(&mut self, text: &str, span: Span, origin: Origin) {
        match self.tree.records.last_mut() {
            Some(record) if self.in_text => {
                // Text that runs across files is shown where its first word stands.
                if record.span.source != span.source || record.origin != origin {
                    let so_far = &self.tree.values[record.value.start as usize..];
                    if !text.trim_ascii().is_empty() && so_far.trim_ascii_start().is_empty() {
                        (record.span, record.extent_end, record.origin) =
                            (span, span.end, Origin::Entity);
                    }
                }
                self.tree.values.push_str(text);
                record.value.end = self.tree.values.len() as u32;
            }
            _ if text.is_empty() => {}
            _ => {
                self.leaf(Kind::Text, QName::default(), text, span, origin);
                self.in_text = true;
            }
        }
    }

    /// Text has no end of its own in the parser's events: it reaches to the next markup.
    pub fn text_reaches(&mut self, markup: Span) {
        if let Some(record) = self.tree.records.last_mut()
            && self.in_text
            && record.span.source == markup.source
        {
            record.span.end = record.span.end.max(markup.start);
            record.extent_end = record.span.end;
        }
    }

    pub fn leaf(&mut self, kind: Kind, name: QName<'_>, value: &str, span: Span, origin: Origin) {
        let name = if name.local.is_empty() {
            NO_NAME
        } else {
            self.intern(name)
        };
        let start = self.tree.values.len();
        self.tree.values.push_str(value);
        self.push(kind, name, start..self.tree.values.len(), span, origin);
    }

    pub fn mark_gap(&mut self, gap: Gap) {
        if let Some(&(index, ..)) = self.open.last() {
            let record = &mut self.tree.records[index as usize];
            record.gap = record.gap.max(Some(gap));
        }
    }

    /// Elements still open, where reading stopped early, end with what they have.
    pub fn finish(mut self) -> Tree {
        while let Some(&(index, ..)) = self.open.last() {
            self.end(self.tree.records[index as usize].span.end);
        }
        self.tree.records[0].end = self.next_id().0;
        self.tree
    }

    fn push(&mut self, kind: Kind, name: NameId, value: Range<usize>, span: Span, origin: Origin) {
        self.in_text = false;
        let next = self.next_id().0 + 1;
        self.tree.records.push(Record {
            kind,
            origin,
            gap: None,
            name,
            parent: self.open.last().map_or(0, |(index, ..)| *index),
            content: next,
            end: next,
            value: value.start as u32..value.end as u32,
            span,
            extent_end: span.end,
        });
    }

    fn intern(&mut self, name: QName<'_>) -> NameId {
        let mut key = FxBuildHasher.hash_one((name.local, name.prefix, name.namespace));
        while let Some(&id) = self.name_ids.get(&key) {
            let known = &self.tree.names[id.index()];
            if known.is(name.namespace, name.local) && is_same(&known.prefix, name.prefix) {
                return id;
            }
            key = key.wrapping_add(1);
        }
        let id = NameId(self.tree.names.len() as u32);
        self.tree.names.push(Name {
            namespace: name.namespace.into(),
            prefix: name.prefix.into(),
            local: name.local.into(),
        });
        self.name_ids.insert(key, id);
        id
    }
}
