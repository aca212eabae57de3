//! Goes from a node along an axis, to the nodes that pass a test.

use std::ops::{Bound, Range};
use std::rc::Rc;

use super::nodes::{parent_of, root_of};
use super::{Evaluator, Item, Role, VirtualNode};
use crate::xml::{Kind, NameId, NameKey, Node, NodeId};
use crate::xpath::error::{EvaluationError, Result};
use crate::xpath::types::{KindTest, NodeTest};

/// Fewer nodes than this are quicker to go through than to look up.
const INDEX_FROM: usize = 48;

/// A direction in which a step goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Parent,
    Preceding,
    PrecedingSibling,
    /// `self::`
    Itself,
    Namespace,
}

impl Axis {
    pub const NAMED: [(&str, Self); 13] = [
        ("ancestor", Self::Ancestor),
        ("ancestor-or-self", Self::AncestorOrSelf),
        ("attribute", Self::Attribute),
        ("child", Self::Child),
        ("descendant", Self::Descendant),
        ("descendant-or-self", Self::DescendantOrSelf),
        ("following", Self::Following),
        ("following-sibling", Self::FollowingSibling),
        ("parent", Self::Parent),
        ("preceding", Self::Preceding),
        ("preceding-sibling", Self::PrecedingSibling),
        ("self", Self::Itself),
        ("namespace", Self::Namespace),
    ];

    pub fn goes_up(self) -> bool {
        matches!(self, Self::Parent | Self::Ancestor | Self::AncestorOrSelf)
    }

    /// Whether its nodes come against document order.
    pub fn is_reverse(self) -> bool {
        self.goes_up() || matches!(self, Self::Preceding | Self::PrecedingSibling)
    }
}

/// An axis, or two steps that are taken as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Along(Axis),
    /// `.//@name`
    AttributesBelow,
}

/// Takes a node that was found, and says whether to go on.
pub type Visit<'v, 't> = &'v mut dyn FnMut(Item<'t>) -> Result<bool>;

/// Why a walk ended early: an error, or else its visitor had seen enough.
struct Stop(Option<EvaluationError>);
type Flow = Result<(), Stop>;

impl<'t> Evaluator<'t> {
    /// Visits the nodes in the order of the axis. `start` is a node. Nodes that lack the attribute
    /// `needed` may be passed over.
    pub(in crate::xpath) fn walk(
        &self,
        start: &Item<'t>,
        route: Route,
        (test, needed): (&NodeTest, Option<NameKey>),
        visit: Visit<'_, 't>,
    ) -> Result<()> {
        let Some(anchor) = start.node() else {
            return Ok(());
        };
        let mut walk = Walk {
            evaluator: self,
            test,
            keys: anchor.tree().name_keys(),
            needed,
            passed: None,
            wants_attributes: route == Route::AttributesBelow,
            visited: 1,
            visit,
        };
        let flow = match (start, route) {
            (Item::Virtual(node), Route::Along(axis)) => walk.off_tree(node, axis),
            (Item::Virtual(_), Route::AttributesBelow) => Ok(()),
            (_, Route::Along(axis)) => walk.along(anchor, axis),
            (_, Route::AttributesBelow) => walk
                .attributes(anchor)
                .and_then(|()| walk.below(anchor, false)),
        };
        match flow {
            Err(Stop(Some(error))) => Err(error),
            _ => self.charge(walk.visited),
        }
    }

    /// Whether an item is a node that passes a test.
    pub(in crate::xpath) fn passes(&self, item: &Item<'t>, test: &NodeTest) -> bool {
        match item {
            Item::Node(node) => self.node_passes(*node, test),
            Item::Virtual(node) => match node.role {
                Role::Token => {
                    test.admits_kind(Kind::Element)
                        && test.local.is_none()
                        && test.namespace.is_none()
                }
                Role::Namespace { prefix } => {
                    matches!(test.kind, KindTest::Any | KindTest::Namespace)
                        && test.local.as_ref().is_none_or(|it| *it.1 == *prefix)
                        && test
                            .namespace
                            .as_ref()
                            .is_none_or(|it| it.uri("").is_empty())
                }
            },
            _ => false,
        }
    }

    pub(in crate::xpath) fn node_passes(&self, node: Node<'t>, test: &NodeTest) -> bool {
        let has_root = |root: &NodeTest| {
            let mut content = node
                .children()
                .filter(|it| matches!(it.kind(), Kind::Element | Kind::Text));
            content
                .next()
                .is_some_and(|only| self.node_passes(only, root))
                && content.next().is_none()
        };
        test.admits_kind(node.kind())
            && test.admits_name(node.name(), self.default_namespace())
            && test.root.as_deref().is_none_or(has_root)
    }
}

struct Walk<'w, 't> {
    evaluator: &'w Evaluator<'t>,
    test: &'w NodeTest,
    keys: &'t [NameKey],
    needed: Option<NameKey>,
    /// The name that passed last, and need not be compared again.
    passed: Option<NameId>,
    /// Whether a search below a node is for attributes, or for all else.
    wants_attributes: bool,
    visited: usize,
    visit: Visit<'w, 't>,
}

impl<'t> Walk<'_, 't> {
    #[inline]
    fn offer(&mut self, node: Node<'t>) -> Flow {
        self.visited += 1;
        let has_key = |(key, _): &(NameKey, _)| self.keys[node.name_id().index()] == *key;
        if self.test.admits_kind(node.kind()) && self.test.local.as_ref().is_none_or(has_key) {
            return self.confirm(node);
        }
        Ok(())
    }

    fn confirm(&mut self, node: Node<'t>) -> Flow {
        if self.passed == Some(node.name_id()) || self.evaluator.node_passes(node, self.test) {
            self.passed = Some(node.name_id());
            return self.give(node.into());
        }
        Ok(())
    }

    fn give(&mut self, item: Item<'t>) -> Flow {
        match (self.visit)(item) {
            Ok(true) => Ok(()),
            other => Err(Stop(other.err())),
        }
    }

    fn offer_each(
        &mut self,
        first: Option<Node<'t>>,
        next: impl Fn(Node<'t>) -> Option<Node<'t>>,
    ) -> Flow {
        let mut node = first;
        while let Some(this) = node {
            self.offer(this)?;
            node = next(this);
        }
        Ok(())
    }

    fn along(&mut self, node: Node<'t>, axis: Axis) -> Flow {
        match axis {
            Axis::Itself => self.offer(node),
            Axis::Attribute => self.attributes(node),
            Axis::Child => match self.evaluator.shown_children(node) {
                Some(shown) => shown
                    .iter()
                    .try_for_each(|&id| self.offer(node.tree().node(id))),
                None => node.children().try_for_each(|child| self.offer(child)),
            },
            Axis::Parent => self.offer_each(parent_of(node), |_| None),
            Axis::Ancestor => self.offer_each(parent_of(node), parent_of),
            Axis::AncestorOrSelf => self.offer_each(Some(node), parent_of),
            Axis::Descendant => self.below(node, false),
            Axis::DescendantOrSelf => self.offer(node).and_then(|()| self.below(node, false)),
            Axis::FollowingSibling => self.siblings(node, false, Self::offer),
            Axis::PrecedingSibling => self.siblings(node, true, Self::offer),
            Axis::Following | Axis::Preceding => self.beyond(node, axis == Axis::Preceding),
            Axis::Namespace => self.namespaces(node),
        }
    }

    fn off_tree(&mut self, node: &Rc<VirtualNode<'t>>, axis: Axis) -> Flow {
        let (item, parent) = (Item::Virtual(node.clone()), node.parent());
        let has_self = matches!(
            axis,
            Axis::Itself | Axis::AncestorOrSelf | Axis::DescendantOrSelf
        );
        // A token is its own text.
        let has_text = matches!(
            axis,
            Axis::Child | Axis::Descendant | Axis::DescendantOrSelf
        );
        if has_self && self.evaluator.passes(&item, self.test)
            || has_text && node.role == Role::Token && self.test.admits_kind(Kind::Text)
        {
            self.give(item)?;
        }
        match axis {
            Axis::Parent => self.offer(parent),
            Axis::Ancestor | Axis::AncestorOrSelf => self.along(parent, Axis::AncestorOrSelf),
            Axis::Following if node.role != Role::Token => self
                .below(parent, false)
                .and_then(|()| self.along(parent, axis)),
            Axis::Following | Axis::Preceding => self.along(parent, axis),
            _ => Ok(()),
        }
    }

    fn attributes(&mut self, node: Node<'t>) -> Flow {
        node.attributes()
            .try_for_each(|attribute| self.offer(attribute))
    }

    fn namespaces(&mut self, element: Node<'t>) -> Flow {
        if !element.is_element() {
            return Ok(());
        }
        self.visited += element.ancestors().count();
        for (number, (prefix, uri)) in (1..).zip(element.namespaces_in_scope()) {
            self.visited += 10;
            let item = Item::Virtual(Rc::new(VirtualNode {
                text: uri.into(),
                origin: element,
                role: Role::Namespace { prefix },
                number,
            }));
            if self.evaluator.passes(&item, self.test) {
                self.give(item)?;
            }
        }
        Ok(())
    }

    fn siblings(
        &mut self,
        node: Node<'t>,
        is_reverse: bool,
        take: fn(&mut Self, Node<'t>) -> Flow,
    ) -> Flow {
        let Some(parent) = parent_of(node) else {
            return Ok(());
        };
        let (tree, id) = (node.tree(), node.id());
        match self.evaluator.shown_children(parent) {
            // An attribute has no siblings, nor has a hidden node.
            Some(shown) if !shown.contains(&id) => Ok(()),
            Some(shown) if is_reverse => shown
                .range(..id)
                .rev()
                .try_for_each(|&it| take(self, tree.node(it))),
            Some(shown) => (shown.range((Bound::Excluded(id), Bound::Unbounded)))
                .try_for_each(|&it| take(self, tree.node(it))),
            None => {
                let next = if is_reverse {
                    Node::previous_sibling
                } else {
                    Node::next_sibling
                };
                std::iter::successors(next(node), |&it| next(it)).try_for_each(|it| take(self, it))
            }
        }
    }

    /// A node and then what is below it.
    fn subtree(&mut self, top: Node<'t>) -> Flow {
        match self.wants_attributes {
            true => self.attributes(top)?,
            false => self.offer(top)?,
        }
        self.below(top, false)
    }

    fn subtree_backwards(&mut self, top: Node<'t>) -> Flow {
        self.below(top, true).and_then(|()| self.offer(top))
    }

    fn below(&mut self, top: Node<'t>, is_reverse: bool) -> Flow {
        let Some(shown) = self.evaluator.shown_children(top) else {
            return self.span(top, top.content(), is_reverse);
        };
        self.visited += shown.len();
        let mut children = shown.iter().map(|&id| top.tree().node(id));
        match is_reverse {
            true => children
                .rev()
                .try_for_each(|child| self.subtree_backwards(child)),
            false => children.try_for_each(|child| self.subtree(child)),
        }
    }

    /// `following::` or `preceding::`.
    fn beyond(&mut self, node: Node<'t>, is_reverse: bool) -> Flow {
        let root = root_of(node);
        let start = match node.kind() {
            // In a profile, what follows an attribute has always begun after its element.
            Kind::Attribute if self.evaluator.is_for_profile() => node.parent().unwrap_or(node),
            _ => node,
        };
        if self.evaluator.shown_children(root).is_none() {
            return match is_reverse {
                true => self.span(start, root.id()..start.id(), true),
                false => self.span(start, start.content().end..root.content().end, false),
            };
        }
        let take = if is_reverse {
            Self::subtree_backwards
        } else {
            Self::subtree
        };
        (std::iter::once(start).chain(start.ancestors()))
            .try_for_each(|it| self.siblings(it, is_reverse, take))
    }

    /// The nodes of a range of ids, without the ancestors of `start`.
    fn span(&mut self, start: Node<'t>, ids: Range<NodeId>, is_reverse: bool) -> Flow {
        let (tree, test, wants_attributes) = (start.tree(), self.test, self.wants_attributes);
        let needed = self.needed.filter(|_| !is_reverse && !wants_attributes);
        let is_long = ids.start.index() + INDEX_FROM <= ids.end.index();
        let mut offer = |node: Node<'t>| {
            if (node.kind() == Kind::Attribute) != wants_attributes
                || is_reverse && node.contains(start)
            {
                self.visited += 1;
                return Ok(());
            }
            self.offer(node)
        };
        match (test.kind, &test.local) {
            (KindTest::Only(kind @ (Kind::Element | Kind::Attribute)), Some((key, _)))
                if is_long =>
            {
                let mut named = tree.named(*key, kind, ids).iter().map(|&id| tree.node(id));
                match is_reverse {
                    true => named.rev().try_for_each(&mut offer),
                    false => named.try_for_each(&mut offer),
                }
            }
            _ if is_long && let Some(key) = needed => {
                let attributes = tree.named(key, Kind::Attribute, ids.clone()).iter();
                let mut owners =
                    Vec::from_iter(attributes.filter_map(|&id| tree.node(id).parent()));
                owners.dedup();
                owners
                    .into_iter()
                    .filter(|it| ids.contains(&it.id()))
                    .try_for_each(&mut offer)
            }
            _ if is_reverse => tree.nodes(ids).rev().try_for_each(&mut offer),
            _ => tree.nodes(ids).try_for_each(&mut offer),
        }
    }
}
