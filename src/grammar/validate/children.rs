//! Violations in a sequence of children: sorts the children, finds the cheapest repair, and says what
//! each of its edits means.

use rustc_hash::FxHashMap;

use super::explain::{Depth, Explainer, is_incomplete};
use super::repair::{ChildItem, EditOp, ItemContents, cost};
use super::sequence::ChildSequence;
use super::violation::ViolationKind;
use super::vocabulary::{name, symbols};
use super::walk::{Event, Walk, own_text};
use super::wording::{UNFAMILIAR, familiarity, tag};
use crate::grammar::model::{ElementId, PatternId, Side};
use crate::xml::Node;

impl<'g, 't> Explainer<'g, 't> {
    pub fn explain_children(&mut self, element: Node<'t>, definition: ElementId, state: PatternId) {
        if state == PatternId::NOT_ALLOWED {
            return;
        }
        if element.elements().next().is_none() {
            let text = own_text(element);
            if self.walk.matches_value(state, &text, element) {
                return self.strictly_empty(element, definition);
            }
            let leaves = self.walk.step(state, Event::Text).leaves;
            if leaves.iter().any(|&leaf| leaf != PatternId::TEXT) {
                return self.bad_value(element, element, None, &text, &[state]);
            }
        }
        if !self.in_order(element, state) {
            self.repair(element, definition, state);
        }
    }

    fn strictly_empty(&mut self, element: Node<'t>, definition: ElementId) {
        let is_strict = self.grammar.element(definition).strictly_empty;
        if is_strict && element.children().next().is_some() {
            let owner = tag(element);
            let message = format!("{owner} must be empty, without even a space or a comment");
            let help = format!("Write it as <{}/>.", element.name());
            let kind = ViolationKind::NotEmpty;
            self.report(element, element, kind, message, Some(help));
        }
    }

    /// The usual case, of an element that is invalid only for what lies deeper: goes on into it.
    fn in_order(&mut self, element: Node<'t>, mut state: PatternId) -> bool {
        let mut children = Vec::new();
        for child in element.children() {
            let Some(event) = self.event(child) else {
                continue;
            };
            let step = self.walk.step(state, event);
            let [leaf] = *step.leaves else {
                return false;
            };
            children.push((child, leaf));
            state = step.next;
        }
        let is_in_order = self.walk.derivatives.nullable(state);
        if is_in_order {
            (children.into_iter()).for_each(|(child, leaf)| self.descend(child, leaf));
        }
        is_in_order
    }

    fn repair(&mut self, element: Node<'t>, definition: ElementId, state: PatternId) {
        let items = self.group_children(element, definition);
        let insertion = if is_incomplete(element) {
            cost::UNSEEN
        } else {
            cost::INSERT
        };
        let mut known = std::mem::take(self.repairs);
        let mut children = CachedContents {
            explainer: self,
            items: &items,
            best_edits: FxHashMap::default(),
            suits_its_name: FxHashMap::default(),
            validity: FxHashMap::default(),
        };
        let stages = known.cheapest(&mut children, state, &items, insertion);
        *self.repairs = known;
        let sequence = ChildSequence {
            parent: element,
            definition,
            start: state,
            items: &items,
            stages: &stages,
        };
        self.report_edits(&sequence);

        for &(edit, _) in &stages {
            let (item, leaf) = match edit {
                EditOp::Keep { item, leaf } => (item, Some(leaf)),
                EditOp::Rename { item, leaf } => {
                    // Faults are told by the name that is written, as long as the children suit it.
                    let node = items[item].first();
                    let is_renamed = self.walk.is_valid_as(node, leaf) || !self.fits_its_name(node);
                    (item, is_renamed.then_some(leaf))
                }
                EditOp::Put { item, .. } | EditOp::Wrap { item, .. } | EditOp::Delete { item } => {
                    (item, self.leaf_of(&sequence, item))
                }
                EditOp::Insert { .. } | EditOp::Take { .. } => continue,
            };
            let (run, outer_alias) = (&items[item], self.alias.clone());
            if let Some(meant) = &run.namespace {
                self.alias = Some((run.first().namespace(), meant.clone()));
            }
            for &node in run.nodes.iter().filter(|node| node.is_element()) {
                match leaf {
                    Some(leaf) => self.descend(node, leaf),
                    None => self.explain_misplaced(node),
                }
            }
            self.alias = outer_alias;
        }
    }

    /// What the parent has, anywhere, for an item that is not in its place.
    pub fn leaf_of(&mut self, sequence: &ChildSequence<'_, 't>, item: usize) -> Option<PatternId> {
        let event = sequence.items[item].event?;
        let all = self.leaves(sequence.definition, Side::Children);
        let leaves = Vec::from_iter(all.iter().copied().filter(|&it| self.walk.takes(it, event)));
        let definitions =
            Vec::from_iter(leaves.iter().filter_map(|&it| self.grammar.definition(it)));
        let best_definition = self.best_definition(sequence.items[item].first(), &definitions);
        (leaves.into_iter()).find(|&it| self.grammar.definition(it) == best_definition)
    }

    /// Reports the names that are nearly right, and joins neighbours that the parent never takes.
    fn group_children(&mut self, element: Node<'t>, definition: ElementId) -> Vec<ChildItem<'t>> {
        let leaves = self.leaves(definition, Side::Children);
        let mut items: Vec<ChildItem> = Vec::new();
        let mut taken = FxHashMap::default();
        let mut run_is_open = false;
        for node in element.children() {
            let Some(event) = self.event(node) else {
                continue;
            };
            let is_taken = *(taken.entry(event))
                .or_insert_with(|| leaves.iter().any(|&leaf| self.walk.takes(leaf, event)));
            let guess = match is_taken || !node.is_element() {
                true => None,
                false => self.misnamed(element, definition, node),
            };
            let (event, deletion) = match &guess {
                Some((label, _)) => (Some(Event::Element(*label)), cost::DELETE_GUESS),
                None if is_taken => (Some(event), cost::DELETE),
                None if node.is_element() => (None, 0),
                None => (None, cost::DELETE_TEXT),
            };
            let joins = event.is_none() && (!node.is_element() || self.is_known(node));
            match items.last_mut() {
                Some(item) if joins && run_is_open => {
                    item.deletion = item.deletion.max(deletion);
                    item.nodes.push(node);
                }
                _ => items.push(ChildItem {
                    nodes: vec![node],
                    event,
                    deletion,
                    is_guess: guess.is_some(),
                    is_misfit: false,
                    namespace: guess.and_then(|(_, namespace)| namespace),
                }),
            }
            run_is_open = joins;
        }
        for item in &mut items {
            if item.event.is_none() && item.nodes.len() == 1 && self.is_misfit(item.first()) {
                item.is_misfit = true;
                item.deletion += cost::KEEP_MISFIT;
            }
        }
        items
    }

    fn fits_its_name(&mut self, element: Node) -> bool {
        let definitions = self.definitions(element);
        definitions.iter().any(|&it| self.fits(element, it))
    }

    /// Whether a known element is invalid under its own name, wherever it may stand.
    fn is_misfit(&mut self, node: Node) -> bool {
        if !node.is_element() || self.alias.is_some() || self.depth == Depth::Shallow {
            return false;
        }
        let definitions = self.definitions(node);
        !definitions.is_empty() && !definitions.iter().any(|&it| self.walk.is_valid(node, it))
    }

    /// Those of `leaves` that take every node of a run, the best known first.
    pub fn wrappers(&mut self, run: &ChildItem, leaves: &[PatternId]) -> Vec<PatternId> {
        let mut wrappers = leaves.to_vec();
        for &node in &run.nodes {
            let Some(event) = self.event(node) else {
                continue;
            };
            let holders = self.vocabulary.holders(&mut self.walk, event);
            self.walk.spend(wrappers.len());
            let holds = |it: ElementId| holders[it.index()];
            wrappers.retain(|&leaf| self.grammar.definition(leaf).is_some_and(holds));
        }
        wrappers.sort_by_cached_key(|&leaf| familiarity(&self.first_name(leaf)));
        wrappers
    }

    /// Those of `leaves` that the element matches in full or, failing that, by its children's names.
    pub fn fitting(&mut self, element: Node, leaves: &[PatternId]) -> Vec<PatternId> {
        let mut fitting = Vec::new();
        for &leaf in leaves {
            if let Some(definition) = self.grammar.definition(leaf)
                && self.fits(element, definition)
            {
                fitting.push((!self.walk.is_valid(element, definition), leaf));
            }
        }
        let best = fitting.iter().map(|&(is_invalid, _)| is_invalid).min();
        fitting.retain(|&(is_invalid, _)| Some(is_invalid) == best);
        fitting.into_iter().map(|(_, leaf)| leaf).collect()
    }

    fn first_name(&self, leaf: PatternId) -> String {
        let grammar = self.grammar;
        let symbols = symbols(grammar, &[leaf]);
        symbols
            .first()
            .map_or_else(String::new, |&symbol| name(grammar, symbol))
    }
}

/// Answers the search's questions, each once.
struct CachedContents<'c, 'g, 't> {
    explainer: &'c mut Explainer<'g, 't>,
    items: &'c [ChildItem<'t>],
    /// By item, and by the first leaf and the length of a list of leaves.
    best_edits: FxHashMap<(usize, PatternId, usize), Option<(u32, EditOp)>>,
    suits_its_name: FxHashMap<usize, bool>,
    validity: FxHashMap<(usize, PatternId), bool>,
}

impl<'g> ItemContents<'g> for CachedContents<'_, 'g, '_> {
    fn walk(&mut self) -> &mut Walk<'g> {
        &mut self.explainer.walk
    }

    fn is_valid_as(&mut self, item: usize, leaf: PatternId) -> bool {
        let (walk, node) = (&mut self.explainer.walk, self.items[item].first());
        *(self.validity.entry((item, leaf))).or_insert_with(|| walk.is_valid_as(node, leaf))
    }

    fn edits(&mut self, item: usize, state: PatternId) -> Vec<(u32, EditOp, PatternId)> {
        if self.items[item].event.is_some() && self.suits_its_name(item) {
            return Vec::new();
        }
        let transitions = self.walk().derivatives.transitions(state);
        let edits = transitions.iter().filter_map(|it| {
            let (cost, edit) = self.rename_or_wrap(item, &it.leaves)?;
            Some((cost, edit, it.rest))
        });
        edits.collect()
    }
}

impl CachedContents<'_, '_, '_> {
    /// The cheapest way, if any, to make the item one of these leaves, which it is not.
    fn rename_or_wrap(&mut self, item: usize, leaves: &[PatternId]) -> Option<(u32, EditOp)> {
        let key = (item, leaves[0], leaves.len());
        if let Some(&known) = self.best_edits.get(&key)
            && known.is_none_or(|(_, edit)| edit.leaf().is_some_and(|it| leaves.contains(&it)))
        {
            return known;
        }
        let options = [self.wrap(item, leaves), self.rename(item, leaves)];
        let found = options.into_iter().flatten().min_by_key(|&(cost, _)| cost);
        self.best_edits.insert(key, found);
        found
    }

    fn suits_its_name(&mut self, item: usize) -> bool {
        let (explainer, run) = (&mut *self.explainer, &self.items[item]);
        *self.suits_its_name.entry(item).or_insert_with(|| {
            let node = run.first();
            run.is_guess
                || !node.is_element()
                || !explainer.is_known(node)
                || explainer.fits_its_name(node)
        })
    }

    fn wrap(&mut self, item: usize, leaves: &[PatternId]) -> Option<(u32, EditOp)> {
        let run = &self.items[item];
        let is_unknown = run.first().is_element() && !self.explainer.is_known(run.first());
        if self.items[item].event.is_some() || is_unknown {
            return None;
        }
        let leaf = *self.explainer.wrappers(run, leaves).first()?;
        // Loose text is a paragraph wherever one may stand; any other wrapper must be needed.
        let cost = match &*self.explainer.first_name(leaf) {
            "p" if run.has_text() => 0,
            name if familiarity(name) == UNFAMILIAR => cost::WRAP,
            _ => cost::WRAP_IN_FAMILIAR,
        };
        let misfit = if run.is_misfit { cost::KEEP_MISFIT } else { 0 };
        Some((cost + misfit, EditOp::Wrap { item, leaf }))
    }

    fn rename(&mut self, item: usize, leaves: &[PatternId]) -> Option<(u32, EditOp)> {
        let [node] = self.items[item].nodes[..] else {
            return None;
        };
        if !node.is_element() || self.explainer.is_foreign(node) {
            return None;
        }
        let leaf = *self.explainer.fitting(node, leaves).first()?;
        // A name that leaves it invalid explains no more than its own, and would hide its faults.
        let cost = if self.items[item].is_misfit && !self.is_valid_as(item, leaf) {
            cost::RENAME_STRAY + cost::KEEP_MISFIT
        } else if self.items[item].event.is_some() {
            cost::RENAME
        } else {
            cost::RENAME_STRAY
        };
        Some((cost, EditOp::Rename { item, leaf }))
    }
}
