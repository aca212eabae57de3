//! Brings a document, or its headers, into the form in which it is compared.

use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;

use super::node::DiffNode;
use super::options::{Extent, FormRelease};
use super::patterns::{MASKED, ValueMask};
use super::{render, space};
use crate::datatypes::Pattern;
use crate::diagnostic::Error;
use crate::source::Span;
use crate::tei::{Document, Header, Version};
use crate::text::is_space;
use crate::xml::{Kind, Node, NodeId};
use crate::xpath::composed;

/// The work here is recursive, and the reader's own limit can be raised at will.
const MAX_DEPTH: usize = 500;

/// One mask, unordered list or renumbering of the options.
pub(super) struct CompiledOption {
    pub effect: Effect,
    /// An index into the paths.
    pub path: Option<usize>,
    /// What to say if it never has any effect.
    pub unused_warning: String,
    pub is_used: AtomicBool,
}

/// What a [`CompiledOption`] does to the nodes that it selects.
pub(super) enum Effect {
    Mask,
    MaskValues(ValueMask),
    Unorder,
    Renumber(Option<Pattern>),
}

/// What is compared of one document.
#[derive(Clone)]
pub struct Canonical<'d> {
    /// The headers; or else the root, and the processing instructions around it.
    pub(super) nodes: Vec<DiffNode<'d>>,
    pub(super) extent: Extent,
    pub(super) is_renumbered: bool,
}

impl Canonical<'_> {
    /// Indented XML that has no difference from the original: the whole document, one
    /// `teiHeader`, or several in a `headers` element.
    pub fn to_xml(&self) -> String {
        render::document(&self.nodes, self.extent, &|_| false)
    }
}

impl CompiledOption {
    pub fn used_if(&self, is_used: bool) -> bool {
        if is_used {
            self.is_used.store(true, Ordering::Relaxed);
        }
        is_used
    }
}

pub(super) fn error_at(document: &Document, span: Span, message: &str) -> Error {
    Error::new(message).at(document.sources().location(span))
}

/// Builds the canonical form of one document.
pub(super) struct Canonicaliser<'a, 'd> {
    pub options: &'a [CompiledOption],
    pub selections: &'a [FxHashSet<NodeId>],
    pub document: &'d Document,
    pub form: FormRelease,
}

impl<'d> Canonicaliser<'_, 'd> {
    pub fn whole_document(&self, version: Version) -> Result<Vec<DiffNode<'d>>, Error> {
        let mut nodes = Vec::new();
        for origin in self.document.tree().document().children() {
            match origin.kind() {
                Kind::Element if self.is_masked(origin) => {
                    let message =
                        "a mask selects the whole document, which leaves nothing to compare";
                    return Err(error_at(self.document, origin.span(), message));
                }
                Kind::Element => {
                    let mut root = self.element(origin, version, 0)?;
                    self.normalise_space(&mut root);
                    nodes.push(root);
                }
                Kind::Instruction => nodes.push(self.leaf(origin, version)),
                _ => {}
            }
        }
        Ok(nodes)
    }

    pub fn header(&self, header: Header<'d>) -> Result<DiffNode<'d>, Error> {
        let (origin, version) = (header.node(), header.version());
        if self.is_masked(origin) {
            let message = "a mask selects the whole header, which leaves nothing to compare";
            return Err(error_at(self.document, origin.span(), message));
        }
        let mut node = self.element(origin, version, 0)?;
        for (namespace, local) in version.inherited_attributes() {
            let of = |element: Node<'d>| element.attribute_node(namespace, local);
            if of(origin).is_none()
                && let Some(inherited) = origin.ancestors().find_map(of)
            {
                node.attributes.push(self.leaf(inherited, version));
            }
        }
        node.attributes.sort_by_key(DiffNode::key);
        self.normalise_space(&mut node);
        Ok(node)
    }

    fn normalise_space(&self, top: &mut DiffNode<'d>) {
        space::normalise(top, self.form, &mut |element| {
            self.selects(element.origin, |effect| matches!(effect, Effect::Unorder))
        });
    }

    fn selects(&self, origin: Node<'_>, is_wanted: fn(&Effect) -> bool) -> bool {
        let options = self.options.iter().filter(|s| is_wanted(&s.effect));
        let selecting = options.filter(|option| {
            let selection = option.path.map(|path| &self.selections[path]);
            option.used_if(selection.is_some_and(|selected| selected.contains(&origin.id())))
        });
        selecting.count() > 0
    }

    fn is_masked(&self, origin: Node<'_>) -> bool {
        self.selects(origin, |effect| matches!(effect, Effect::Mask))
    }

    fn leaf(&self, origin: Node<'d>, version: Version) -> DiffNode<'d> {
        let is_blank = origin.kind() == Kind::Text && origin.value().chars().all(is_space);
        let value = if !is_blank && self.is_masked(origin) {
            MASKED.into()
        } else {
            composed(origin.value())
        };
        DiffNode::new(origin.kind(), origin, version, value.into_owned())
    }

    fn element(
        &self,
        origin: Node<'d>,
        version: Version,
        depth: usize,
    ) -> Result<DiffNode<'d>, Error> {
        if depth > MAX_DEPTH {
            let message = format!("elements more than {MAX_DEPTH} deep cannot be compared");
            return Err(error_at(self.document, origin.span(), &message));
        }
        let mut node = DiffNode::new(Kind::Element, origin, version, String::new());
        if self.is_masked(origin) {
            // So that a mask within this one is not said to match nothing.
            origin.subtree().for_each(|inner| _ = self.is_masked(inner));
            node.children = vec![DiffNode::new(
                Kind::Text,
                origin,
                version,
                MASKED.to_owned(),
            )];
            return Ok(node);
        }
        node.attributes = origin.attributes().map(|a| self.leaf(a, version)).collect();
        node.attributes.sort_by_key(DiffNode::key);
        for child in origin.children() {
            let child = match child.kind() {
                Kind::Comment => continue,
                Kind::Element => self.element(child, version, depth + 1)?,
                _ => self.leaf(child, version),
            };
            match node.children.last_mut() {
                Some(last) if last.is_text() && child.is_text() => {
                    if !(child.value == MASKED && last.value == MASKED) {
                        last.value += &child.value;
                    }
                }
                _ => node.children.push(child),
            }
        }
        node.children.shrink_to_fit();
        // A comment may have stood between a letter and its accent.
        for text in node.children.iter_mut().filter(|c| !c.value.is_ascii()) {
            text.value = composed(&text.value).into_owned();
        }
        Ok(node)
    }

    pub fn mask_values(&self, top: &mut DiffNode<'d>) {
        for option in self.options {
            let Effect::MaskValues(mask) = &option.effect else {
                continue;
            };
            let scope = option.path.map(|path| &self.selections[path]);
            top.each_mut(&mut |node| {
                let mut around = std::iter::once(node.origin).chain(node.origin.ancestors());
                if node.kind != Kind::Element
                    && !node.is_renumbered
                    && scope.is_none_or(|scope| around.any(|origin| scope.contains(&origin.id())))
                {
                    option.used_if(mask.apply(node));
                }
            });
        }
    }
}
