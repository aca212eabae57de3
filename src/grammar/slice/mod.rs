//! libxml2 as a second validator, given only the part of a grammar that an input can reach.
//!
//! It needs seconds to compile all of P5, and under a millisecond for the slice of one header.
//! That is still several times the cost of validating, so a worker also keeps one joint slice for
//! all that it has seen, which most later headers fit. It also keeps libxml2's verdicts: see
//! [`shapes`].

mod compiled;
mod cost;
mod cut;
mod dtd;
mod layout;
mod normal;
#[cfg(test)]
mod outside;
#[cfg(test)]
mod random;
mod relaxng;
mod shapes;
#[cfg(test)]
mod tests;
mod usage;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::compiled::CompiledSlice;
use self::shapes::Shapes;
use self::usage::{NameTable, PairId};
use super::model::{Grammar, PatternId, Start};
use crate::xml::Node;

/// Bounds on what a worker keeps. Past them it starts afresh.
const MAX_OWN_SLICES: usize = 32;
const MAX_JOINT_PAIRS: usize = 4000;
const MAX_NAME_TABLE_SIZE: usize = 50_000;
const MAX_SHAPE_BYTES: usize = 8 << 20;
const MAX_STARTS: usize = 200;

/// The joint slice is compiled anew once single slices have cost this many times as much.
const RECOMPILE_RATIO: usize = 2;

/// libxml2's answer on one element.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    Invalid,
    /// libxml2 would take too long, or is known to refuse valid input of this shape.
    Abstained,
    /// libxml2 gave no answer, for this reason. That is not a pass.
    Failed(String),
}

/// Validates with libxml2, and keeps the slices that it has compiled. One for each worker.
pub struct Slices {
    grammar: Arc<Grammar>,
    names: NameTable,
    shapes: Shapes,
    /// The first input can profit from no earlier one, and is often the only one.
    has_validated: bool,
    by_start: FxHashMap<PatternId, SliceCache>,
}

/// The compiled slices for one start pattern: each input's own, and the joint one.
#[derive(Default)]
struct SliceCache {
    own: FxHashMap<Vec<PairId>, CompiledSlice>,
    /// With a flag for each pair that it covers.
    joint: Option<(CompiledSlice, Vec<bool>)>,
    /// What the next joint slice is to cover.
    wanted: BTreeSet<PairId>,
    /// The pairs in all the slices compiled since the joint one.
    spent: usize,
}

impl Slices {
    pub fn new(grammar: Arc<Grammar>) -> Self {
        Self {
            grammar,
            names: NameTable::default(),
            shapes: Shapes::default(),
            has_validated: false,
            by_start: FxHashMap::default(),
        }
    }

    /// Validates an element and all inside it. `Valid` covers structure, but few datatypes.
    pub fn validate(&mut self, element: Node<'_>, start: Start) -> Verdict {
        self.validate_as(element, self.grammar.start_at(element, start))
    }

    /// Whether libxml2 refuses an element wherever it stands, and so any input that holds it.
    pub fn refuses_anywhere(&mut self, element: Node<'_>) -> bool {
        let leaf = self
            .shapes
            .only_leaf((&self.grammar, &mut self.names), element);
        leaf.is_some_and(|it| self.validate_as(element, it) == Verdict::Invalid)
    }

    fn validate_as(&mut self, element: Node<'_>, start: PatternId) -> Verdict {
        if self.names.size() > MAX_NAME_TABLE_SIZE || self.by_start.len() > MAX_STARTS {
            *self = Self::new(self.grammar.clone());
        } else if self.shapes.size() > MAX_SHAPE_BYTES {
            self.shapes = Shapes::default();
        }
        let unaccepted = std::mem::replace(&mut self.has_validated, true)
            .then(|| (self.shapes).unaccepted((&self.grammar, &mut self.names), element, start));
        let Some(unaccepted) = unaccepted.flatten() else {
            return self.ask_libxml2(element, start);
        };
        self.shapes.verdict(&unaccepted).unwrap_or_else(|| {
            let verdict = self.ask_libxml2(element, start);
            self.shapes.record(unaccepted, &verdict);
            verdict
        })
    }

    fn ask_libxml2(&mut self, element: Node<'_>, start: PatternId) -> Verdict {
        let survey = self.names.survey(&self.grammar, element);
        let cache = self.by_start.entry(start).or_default();
        // Where libxml2 backtracks, what else a slice holds can change its speed and its answer.
        if let Some((joint, covers)) = &cache.joint
            && (survey.pairs.iter()).all(|&pair| covers.get(pair) == Some(&true))
            && joint.is_easy_for(element, &survey)
        {
            return joint.validate(element, &survey);
        }
        if let Some(own) = cache.own.get(&survey.pairs) {
            return own.validate(element, &survey);
        }
        let compile = |pairs: &mut dyn Iterator<Item = PairId>| {
            let usage = self.names.usage(pairs);
            CompiledSlice::new(&self.grammar, start, &self.names, &usage)
        };
        let own = compile(&mut survey.pairs.iter().copied());
        let verdict = own.validate(element, &survey);
        if own.is_easy_for(element, &survey) {
            cache.widen(&survey.pairs, compile);
        }
        if cache.own.len() == MAX_OWN_SLICES {
            cache.own.clear();
        }
        cache.own.insert(survey.pairs, own);
        verdict
    }
}

impl SliceCache {
    fn widen(
        &mut self,
        pairs: &[PairId],
        compile: impl Fn(&mut dyn Iterator<Item = PairId>) -> CompiledSlice,
    ) {
        if self.wanted.len() > MAX_JOINT_PAIRS {
            self.wanted.clear();
        }
        self.wanted.extend(pairs);
        self.spent += pairs.len();
        if self.spent >= RECOMPILE_RATIO * self.wanted.len() {
            self.spent = 0;
            let mut covers = vec![false; self.wanted.last().map_or(0, |last| last + 1)];
            self.wanted.iter().for_each(|&pair| covers[pair] = true);
            self.joint = Some((compile(&mut self.wanted.iter().copied()), covers));
        }
    }
}
