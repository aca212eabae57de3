//! What changed between two canonical forms, by path.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::{fmt, ptr};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::align::{Alignment, align};
use super::canonical::Canonical;
use super::node::{DiffNode, IdMode, Spacing, TextFlow};
use super::unified::Hunk;
use super::{ids, render, unified};
use crate::source::{Sources, Span};
use crate::text::collapse;
use crate::xml::Kind;

/// Everything in which two documents differ.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Difference {
    pub changes: Vec<Change>,
    /// The unified diff of the two canonical forms.
    pub hunks: Vec<Hunk>,
}

/// One difference, at one path.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Change {
    pub kind: ChangeKind,
    /// On the new side; for what is gone, on the old one.
    pub path: String,
    pub old: Option<Side>,
    pub new: Option<Side>,
}

/// What happened to a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ChangeKind {
    Added,
    Removed,
    Moved,
    Text,
    /// Added, removed or given another value.
    Attribute,
}

/// The old or the new state of a [`Change`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Side {
    pub path: String,
    /// The text or the attribute's value; the XML of what was added, removed or moved.
    pub value: String,
    /// These two are set by [`Difference::locate`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip)]
    span: Span,
}

impl Difference {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// Gives each change its files and lines.
    pub fn locate(&mut self, old: &Sources, new: &Sources) {
        let fill = |mut sides: Vec<&mut Side>, sources: &Sources| {
            let spans: Vec<_> = sides.iter().map(|side| side.span).collect();
            for (side, location) in sides.iter_mut().zip(sources.locate(&spans)) {
                (side.file, side.line) = (Some(location.file.to_string()), Some(location.line));
            }
        };
        let changes = &mut self.changes;
        fill(changes.iter_mut().flat_map(|c| &mut c.old).collect(), old);
        fill(changes.iter_mut().flat_map(|c| &mut c.new).collect(), new);
    }
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Moved => "moved",
            Self::Text => "text",
            Self::Attribute => "attribute",
        })
    }
}

pub fn compare<'d>(old: &Canonical<'d>, new: &Canonical<'d>) -> Difference {
    let new = if old.is_renumbered && new.is_renumbered {
        Cow::Owned(with_ids_of(&old.nodes, &new.nodes))
    } else {
        Cow::Borrowed(&new.nodes)
    };
    let mut differ = Differ::default();
    let (olds, news) = (non_text(&old.nodes), non_text(&new));
    differ.aligned(&olds, &news, &align(&olds, &news, IdMode::Compare), false);
    if differ.changes.is_empty() {
        return Difference::default();
    }
    let is_loose = |node: &DiffNode<'_>| differ.loose.contains(&ptr::from_ref(node).addr());
    let [old, new] =
        [&old.nodes, &*new].map(|nodes| render::document(nodes, old.extent, &is_loose));
    Difference {
        hunks: unified::hunks(&old, &new),
        changes: join_moves(differ.changes)
            .iter()
            .map(NodeChange::change)
            .collect(),
    }
}

fn non_text<'p, 'd>(nodes: &'p [DiffNode<'d>]) -> Vec<&'p DiffNode<'d>> {
    nodes.iter().filter(|node| !node.is_text()).collect()
}

/// Gives each element its partner's number, so that one more id does not change all later ones.
fn with_ids_of<'d>(old: &[DiffNode<'d>], new: &[DiffNode<'d>]) -> Vec<DiffNode<'d>> {
    fn pair(old: &[DiffNode<'_>], new: &[DiffNode<'_>], names: &mut FxHashMap<String, String>) {
        let (old, new) = (non_text(old), non_text(new));
        for (new, partner) in new.iter().zip(align(&old, &new, IdMode::Ignore).old_of) {
            let Some(old) = partner.map(|index| old[index]) else {
                continue;
            };
            if let Some((from, to)) = new.id().zip(old.id().filter(|id| id.is_renumbered)) {
                names.insert(from.value.clone(), to.value.clone());
            }
            pair(&old.children, &new.children, names);
        }
    }
    let [mut blind_old, mut new] = [old.to_vec(), new.to_vec()];
    for header in blind_old.iter_mut().chain(&mut new) {
        header.rehash(IdMode::Ignore);
    }
    let (mut names, mut old_ids) = (FxHashMap::default(), FxHashSet::default());
    pair(&blind_old, &new, &mut names);
    for header in old {
        header.each(&mut |node| old_ids.extend(node.id().map(|id| &*id.value)));
    }
    ids::renumber(&mut new, &names, &old_ids);
    for header in &mut new {
        header.sort(IdMode::Compare);
        header.rehash(IdMode::Compare);
    }
    new
}

/// A [`Change`] while it still refers to nodes.
struct NodeChange<'p, 'd> {
    kind: ChangeKind,
    old: Option<&'p DiffNode<'d>>,
    new: Option<&'p DiffNode<'d>>,
}

/// Walks two trees side by side, and collects their changes.
#[derive(Default)]
struct Differ<'p, 'd> {
    changes: Vec<NodeChange<'p, 'd>>,
    /// The addresses of nodes whose partners are merely indented, to be shown alike.
    loose: FxHashSet<usize>,
}

impl<'p, 'd> Differ<'p, 'd> {
    fn note(
        &mut self,
        kind: ChangeKind,
        old: Option<&'p DiffNode<'d>>,
        new: Option<&'p DiffNode<'d>>,
    ) {
        self.changes.push(NodeChange { kind, old, new });
    }

    fn aligned(
        &mut self,
        old: &[&'p DiffNode<'d>],
        new: &[&'p DiffNode<'d>],
        alignment: &Alignment,
        is_unordered: bool,
    ) {
        let mut removed = (0..old.len())
            .filter(|&index| alignment.new_of[index].is_none())
            .peekable();
        for (index, &node) in new.iter().enumerate() {
            let Some(partner) = alignment.old_of[index] else {
                self.note(ChangeKind::Added, None, Some(node));
                continue;
            };
            if alignment.is_in_place[index] {
                while let Some(gone) = removed.next_if(|&gone| gone < partner) {
                    self.note(ChangeKind::Removed, Some(old[gone]), None);
                }
            } else if !is_unordered {
                self.note(ChangeKind::Moved, Some(old[partner]), Some(node));
            }
            self.pair(old[partner], node);
        }
        removed.for_each(|gone| self.note(ChangeKind::Removed, Some(old[gone]), None));
    }

    fn pair(&mut self, old: &'p DiffNode<'d>, new: &'p DiffNode<'d>) {
        if old.version != new.version && new.tei_name() == "teiHeader" {
            self.note(ChangeKind::Attribute, Some(old), Some(new));
        }
        self.attributes(&old.attributes, &new.attributes);
        let (olds, news) = (non_text(&old.children), non_text(&new.children));
        let alignment = align(&olds, &news, IdMode::Compare);
        let has_same_text = if (old.flow, new.flow) == (TextFlow::Fields, TextFlow::Fields) {
            self.have_same_spacing(&olds, &news, &alignment)
        } else {
            let texts = [(old, &alignment.new_of), (new, &alignment.old_of)].map(own_text);
            // What was added or removed takes a space with it.
            let is_intact = olds.len() == news.len() && !alignment.old_of.contains(&None);
            texts[0] == texts[1] || (!is_intact && collapse(&texts[0]) == collapse(&texts[1]))
        };
        if !has_same_text || old.value != new.value {
            self.note(ChangeKind::Text, Some(old), Some(new));
        }
        let is_unordered = old.is_unordered || new.is_unordered;
        self.aligned(&olds, &news, &alignment, is_unordered);
    }

    fn attributes(&mut self, old: &'p [DiffNode<'d>], new: &'p [DiffNode<'d>]) {
        let find = |nodes: &'p [DiffNode<'d>], like: &DiffNode<'d>| {
            let index = nodes.binary_search_by_key(&like.key(), DiffNode::key);
            index.ok().map(|index| &nodes[index])
        };
        for attribute in old {
            let partner = find(new, attribute);
            let is_same = |other: &DiffNode<'_>| {
                other.value == attribute.value && other.is_expanded == attribute.is_expanded
            };
            if !partner.is_some_and(is_same) {
                self.note(ChangeKind::Attribute, Some(attribute), partner);
            }
        }
        for attribute in new.iter().filter(|new| find(old, new).is_none()) {
            self.note(ChangeKind::Attribute, None, Some(attribute));
        }
    }

    fn have_same_spacing(
        &mut self,
        old: &[&DiffNode<'_>],
        new: &[&DiffNode<'_>],
        pairs: &Alignment,
    ) -> bool {
        let mut are_same = true;
        for (index, partners) in pairs.old_of.windows(2).enumerate() {
            let (Some(before), Some(partner)) = (partners[0], partners[1]) else {
                continue;
            };
            let nodes = [old[partner], new[index + 1]];
            if nodes.iter().any(|node| node.spacing == Spacing::Layout) {
                let tight = nodes
                    .into_iter()
                    .filter(|node| node.spacing != Spacing::Layout);
                self.loose
                    .extend(tight.map(|node| ptr::from_ref(node).addr()));
            } else if before + 1 == partner {
                are_same &= nodes[0].spacing == nodes[1].spacing;
            }
        }
        are_same
    }
}

/// An element's own text, with a character that XML cannot hold for each child that has a partner.
fn own_text((element, partners): (&DiffNode<'_>, &Vec<Option<usize>>)) -> String {
    let (mut text, mut partners) = (String::new(), partners.iter());
    for (index, child) in element.children.iter().enumerate() {
        if element.flow == TextFlow::Fields && index > 0 && child.spacing != Spacing::Tight {
            text.push(' ');
        }
        if child.is_text() {
            text.push_str(&child.value);
        } else if partners.next().is_some_and(Option::is_some) {
            text.push('\0');
        }
    }
    text
}

/// What is removed in one place and added in another has moved.
fn join_moves<'p, 'd>(mut changes: Vec<NodeChange<'p, 'd>>) -> Vec<NodeChange<'p, 'd>> {
    let mut removed: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
    for (index, one) in changes.iter().enumerate() {
        if let (ChangeKind::Removed, Some(old)) = (one.kind, one.old) {
            removed.entry(old.hash).or_default().push_back(index);
        }
    }
    for index in 0..changes.len() {
        if let (ChangeKind::Added, Some(new)) = (changes[index].kind, changes[index].new)
            && let Some(origin) = removed.get_mut(&new.hash).and_then(VecDeque::pop_front)
        {
            changes[index].old = changes[origin].old.take();
            changes[index].kind = ChangeKind::Moved;
        }
    }
    changes.retain(|one| one.old.or(one.new).is_some());
    changes
}

impl NodeChange<'_, '_> {
    fn change(&self) -> Change {
        let texts = [self.old, self.new].map(|node| {
            let node = node.filter(|_| self.kind == ChangeKind::Text);
            node.map(render::plain_text)
        });
        let side = |node: &DiffNode<'_>, text: &Option<String>| {
            let path = node.origin.path();
            let (path, value) = match (self.kind, node.kind, text) {
                (ChangeKind::Attribute, Kind::Element, _) => {
                    (path + "/@xmlns", node.version.namespace().to_owned())
                }
                (ChangeKind::Attribute, ..) => (path, node.value.clone()),
                // Where the words are the same, the tags have shifted among them.
                (.., Some(text)) if texts[0] != texts[1] => (path, text.clone()),
                _ => (path, render::fragment(node)),
            };
            Side {
                path,
                value,
                file: None,
                line: None,
                span: node.origin.span(),
            }
        };
        let old = self.old.map(|node| side(node, &texts[0]));
        let new = self.new.map(|node| side(node, &texts[1]));
        let shown = new.as_ref().or(old.as_ref());
        Change {
            kind: self.kind,
            path: shown.map(|side| side.path.clone()).unwrap_or_default(),
            old,
            new,
        }
    }
}
