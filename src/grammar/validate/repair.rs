//! The cheapest set of edits that makes a sequence of children valid.
//!
//! Stopping at the first child that does not fit blames the wrong one: an `encodingDesc` that
//! comes too early looks like a missing `fileDesc`. So all candidate repairs go forward
//! together, child by child. Only the cheapest few are kept, which makes the search linear.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivatives::Transition;
use super::walk::{Event, Walk};
use crate::grammar::model::{Pattern, PatternId, Side};
use crate::xml::Node;

/// The price of each edit. One edit is cheaper than any two, and among single edits the one that
/// assumes least about the author's intent wins.
pub mod cost {
    /// Of an insertion, where something that could not be read may have held the element.
    pub const UNSEEN: u32 = 1;
    pub const DELETE_TEXT: u32 = 1;
    /// Of deleting a misspelt child: the name that was guessed may be the wrong one.
    pub const DELETE_GUESS: u32 = 3;
    pub const WRAP_IN_FAMILIAR: u32 = 3;
    pub const WRAP: u32 = 4;
    pub const RENAME_STRAY: u32 = 5;
    /// Added for leaving a misplaced element its name, when what is inside does not suit that name.
    pub const KEEP_MISFIT: u32 = 6;
    /// Of a name that the parent takes, on content that only another name fits.
    pub const RENAME: u32 = 8;
    /// Of taking, among several definitions of a name, one that the child does not match.
    pub const INVALID_INSIDE: u32 = 8;
    pub const MOVE: u32 = 9;
    pub const INSERT: u32 = 10;
    pub const DELETE: u32 = 11;
}

/// How far behind the best a candidate may fall: first by one edit, then by four.
const WINDOWS: [u32; 2] = [12, 45];
const MAX_CANDIDATES: usize = 48;
const MAX_CANDIDATES_OF_A_LONG_LIST: usize = 8;
const LONG_LIST: usize = 200;
const MAX_OPEN_MOVES: usize = 3;

/// The unit of editing: a child, or a run of children that the parent takes nowhere.
pub struct ChildItem<'t> {
    /// Never empty.
    pub nodes: Vec<Node<'t>>,
    /// `None` for such a run.
    pub event: Option<Event>,
    /// The cost of deleting it.
    pub deletion: u32,
    /// Its name was wrong, which has been reported; `event` has the name that was meant.
    pub is_guess: bool,
    /// It is out of place, and invalid inside too: perhaps its name is the one mistake.
    pub is_misfit: bool,
    /// The namespace that was meant, if that is what was wrong.
    pub namespace: Option<Arc<str>>,
}

impl<'t> ChildItem<'t> {
    pub fn first(&self) -> Node<'t> {
        self.nodes[0]
    }

    pub fn has_text(&self) -> bool {
        self.nodes.iter().any(|node| !node.is_element())
    }
}

/// What the search needs to know about the insides of the items.
pub trait ItemContents<'g> {
    fn walk(&mut self) -> &mut Walk<'g>;

    /// Whether the item is valid as this leaf. Asked only where its name has several.
    fn is_valid_as(&mut self, item: usize, leaf: PatternId) -> bool;

    /// The cheapest ways to rename or wrap the item so that a state takes it, each with its cost
    /// and the next state.
    fn edits(&mut self, item: usize, state: PatternId) -> Vec<(u32, EditOp, PatternId)>;
}

/// What a repair does with an item (by index), and the leaf that it then matches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EditOp {
    Keep {
        item: usize,
        leaf: PatternId,
    },
    Rename {
        item: usize,
        leaf: PatternId,
    },
    Wrap {
        item: usize,
        leaf: PatternId,
    },
    Delete {
        item: usize,
    },
    Insert {
        leaf: PatternId,
    },
    /// Where a moved item stood.
    Take {
        item: usize,
    },
    Put {
        item: usize,
        leaf: PatternId,
    },
}

impl EditOp {
    fn insert(transition: &Transition) -> Self {
        let leaf = transition.leaves[0];
        Self::Insert { leaf }
    }

    /// What stands here in the repaired sequence.
    pub fn leaf(self) -> Option<PatternId> {
        match self {
            Self::Keep { leaf, .. }
            | Self::Rename { leaf, .. }
            | Self::Wrap { leaf, .. }
            | Self::Insert { leaf }
            | Self::Put { leaf, .. } => Some(leaf),
            Self::Delete { .. } | Self::Take { .. } => None,
        }
    }

    /// The item that stands here in the repaired sequence.
    pub fn placed(self) -> Option<usize> {
        match self {
            Self::Keep { item, .. }
            | Self::Rename { item, .. }
            | Self::Wrap { item, .. }
            | Self::Put { item, .. } => Some(item),
            Self::Insert { .. } | Self::Delete { .. } | Self::Take { .. } => None,
        }
    }
}

/// An edit, and the state in which it was made.
pub type Stage = (EditOp, PatternId);

/// Half of a move. The last item of a name stands for all of that name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum HalfMove {
    /// Taken out, and still to be put down.
    Taken(u32),
    /// Put down, and still to be taken out.
    Owed(u32),
}

/// The moves that are begun and not yet ended.
type Moves = [Option<HalfMove>; MAX_OPEN_MOVES];

const SETTLED: Moves = [None; MAX_OPEN_MOVES];

/// A repair of the items so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    cost: u32,
    /// Settles ties: for short moves, forward ones, and deleting the later of two.
    tie_break: u64,
    state: PatternId,
    moves: Moves,
    /// The last stage, until the candidate is admitted and it is written to the trail.
    last: Option<Stage>,
    trail: Option<u32>,
}

impl Candidate {
    fn then(self, edit: EditOp, cost: u32, state: PatternId) -> Self {
        Self {
            cost: self.cost.saturating_add(cost),
            last: Some((edit, self.state)),
            state,
            ..self
        }
    }

    fn penalised(mut self, by: usize) -> Self {
        self.tie_break += by as u64;
        self
    }

    /// Replaces one half move, if it is there. They are kept sorted, so that equal sets are equal.
    fn moving(mut self, old: Option<HalfMove>, new: Option<HalfMove>) -> Option<Self> {
        *self.moves.iter_mut().find(|open| **open == old)? = new;
        self.moves.sort_unstable();
        Some(self)
    }
}

/// The candidates still to be tried, cheapest first.
struct Queue {
    /// Each after its cost, its tie-break and the rank of its state.
    heap: BinaryHeap<Reverse<(u32, u64, usize, Candidate)>>,
    /// The id of a derived state depends on which files came before. So these rank after the
    /// grammar's own, in the order in which this search has met them.
    derived: FxHashMap<PatternId, usize>,
    own_patterns: usize,
}

impl Queue {
    fn push(&mut self, candidate: Candidate) {
        let (state, next) = (candidate.state, self.own_patterns + self.derived.len());
        let rank = match state.index() < self.own_patterns {
            true => state.index(),
            false => *self.derived.entry(state).or_insert(next),
        };
        self.heap.push(Reverse((
            candidate.cost,
            candidate.tie_break,
            rank,
            candidate,
        )));
    }

    fn extend(&mut self, candidate: Option<Candidate>) {
        candidate.into_iter().for_each(|it| self.push(it));
    }
}

/// A beam search for the cheapest repair.
struct RepairSearch<'s, I> {
    contents: &'s mut I,
    items: &'s [ChildItem<'s>],
    insertion: u32,
    /// For each element name among the items, the last item that has it.
    last_of_name: FxHashMap<Event, u32>,
    /// Stages, each with the index of the one before it.
    trail: Vec<(Stage, Option<u32>)>,
    /// The states admitted at the position in hand.
    seen: FxHashSet<(PatternId, Moves)>,
}

/// Empty if the work runs out. Each `Put` names the item that was moved.
pub fn cheapest<'g>(
    contents: &mut impl ItemContents<'g>,
    start: PatternId,
    items: &[ChildItem],
    insertion: u32,
) -> Vec<Stage> {
    let last_of_name = (items.iter().zip(0..))
        .filter_map(|(item, index)| Some((item.event?, index)))
        .filter(|(event, _)| *event != Event::Text)
        .collect();
    let mut search = RepairSearch {
        contents,
        items,
        insertion,
        last_of_name,
        trail: Vec::new(),
        seen: FxHashSet::default(),
    };
    let [narrow, wide] = WINDOWS;
    let found = search.run(start, narrow);
    let found = match found {
        Some((cost, _)) if cost > narrow => search.run(start, wide),
        _ => found,
    };
    found.map_or_else(Vec::new, |(_, stages)| pair_moves(stages, items))
}

impl<'g, I: ItemContents<'g>> RepairSearch<'_, I> {
    fn run(&mut self, start: PatternId, window: u32) -> Option<(u32, Vec<Stage>)> {
        self.trail.clear();
        let mut queue = Queue {
            heap: BinaryHeap::new(),
            derived: FxHashMap::default(),
            own_patterns: self.contents.walk().grammar.pattern_count(),
        };
        queue.push(Candidate {
            cost: 0,
            tie_break: 0,
            state: start,
            moves: SETTLED,
            last: None,
            trail: None,
        });
        for position in 0..self.items.len() {
            for candidate in self.admit(&mut queue, position, window) {
                self.consume(candidate, position, &mut queue);
            }
        }
        let mut lengths = FxHashMap::default();
        let ends = self.admit(&mut queue, self.items.len(), window);
        let (cost, end) = (ends.into_iter())
            .filter(|end| end.moves == SETTLED)
            .map(|end| {
                let lacking = shortest(self.contents.walk(), end.state, &mut lengths);
                let to_finish = lacking.saturating_mul(self.insertion);
                (end.cost.saturating_add(to_finish), end)
            })
            .min_by_key(|(cost, end)| (*cost, end.tie_break))?;

        let links = std::iter::successors(end.trail, |&link| self.trail[link as usize].1);
        let mut stages: Vec<_> = links.map(|link| self.trail[link as usize].0).collect();
        stages.reverse();
        let (walk, mut state) = (self.contents.walk(), end.state);
        while !walk.derivatives.nullable(state) && !walk.derivatives.is_spent() {
            let transitions = walk.derivatives.transitions(state);
            let transition = (transitions.iter())
                .min_by_key(|transition| shortest(walk, transition.rest, &mut lengths))?;
            walk.spend(transitions.len());
            stages.push((EditOp::insert(transition), state));
            state = transition.rest;
        }
        Some((cost, stages))
    }

    /// Empties the queue. Gives the best of its candidates, and of those that add elements to them.
    fn admit(&mut self, queue: &mut Queue, position: usize, window: u32) -> Vec<Candidate> {
        let max = match self.items.len() {
            0..=LONG_LIST => MAX_CANDIDATES,
            _ => MAX_CANDIDATES_OF_A_LONG_LIST,
        };
        // Candidates in mid-move may never end, so they have their own quota and set no bound.
        let mut room = [max; 2];
        let mut max_cost = u32::MAX;
        let mut admitted = Vec::with_capacity(queue.heap.len());
        self.seen.clear();
        while let Some(Reverse((.., mut candidate))) = queue.heap.pop() {
            if candidate.cost > max_cost || !self.contents.walk().spend(4) {
                break;
            }
            let is_settled = candidate.moves == SETTLED;
            let room = &mut room[usize::from(is_settled)];
            let cannot_pay =
                |open| matches!(open, Some(HalfMove::Owed(last)) if position > last as usize);
            if *room == 0
                || candidate.moves.into_iter().any(cannot_pay)
                || !self.seen.insert((candidate.state, candidate.moves))
            {
                continue;
            }
            *room -= 1;
            if is_settled {
                max_cost = max_cost.min(candidate.cost.saturating_add(window));
            }
            if let Some(stage) = candidate.last.take() {
                self.trail.push((stage, candidate.trail));
                candidate.trail = Some(self.trail.len() as u32 - 1);
            }
            self.extend(candidate, position, max_cost, queue);
            admitted.push(candidate);
        }
        queue.heap.clear();
        admitted
    }

    /// Queues the candidates that put one more element before the item at `position`.
    fn extend(&mut self, candidate: Candidate, position: usize, max_cost: u32, queue: &mut Queue) {
        for open in candidate.moves {
            if let Some(HalfMove::Taken(item)) = open {
                let put = self.put(candidate, item, 0);
                queue.extend(put.and_then(|it| it.moving(open, None)));
            }
        }
        if candidate.cost.saturating_add(self.insertion) <= max_cost {
            for transition in self
                .contents
                .walk()
                .derivatives
                .transitions(candidate.state)
                .iter()
            {
                let edit = EditOp::insert(transition);
                queue.push(candidate.then(edit, self.insertion, transition.rest));
            }
        }
        if candidate.cost.saturating_add(cost::MOVE) <= max_cost {
            let later = self.last_of_name.values().copied();
            for item in Vec::from_iter(later.filter(|&it| it as usize > position)) {
                let put = self.put(candidate, item, cost::MOVE);
                let put = put.filter(|put| put.state != candidate.state);
                let put = put.and_then(|put| put.moving(None, Some(HalfMove::Owed(item))));
                queue.extend(put.map(|put| put.penalised(1)));
            }
        }
    }

    fn put(&mut self, candidate: Candidate, item: u32, cost: u32) -> Option<Candidate> {
        let item = item as usize;
        let step = (self.contents.walk()).step(candidate.state, self.items[item].event?);
        let leaf = *step.leaves.first()?;
        Some(candidate.then(EditOp::Put { item, leaf }, cost, step.next))
    }

    /// Queues the candidates that deal with one more item.
    fn consume(&mut self, candidate: Candidate, item: usize, queue: &mut Queue) {
        let state = candidate.state;
        let (event, deletion) = (self.items[item].event, self.items[item].deletion);
        let candidate = candidate.penalised(candidate.moves.iter().flatten().count());
        let mut offer = |candidate| queue.push(candidate);

        let deleted = candidate.then(EditOp::Delete { item }, deletion, state);
        offer(deleted.penalised(self.items.len() - item));
        if let Some(&last) = event.and_then(|event| self.last_of_name.get(&event)) {
            let take = |cost| candidate.then(EditOp::Take { item }, cost, state);
            let paid = take(0).moving(Some(HalfMove::Owed(last)), None);
            let taken = || take(cost::MOVE).moving(None, Some(HalfMove::Taken(last)));
            paid.or_else(taken).into_iter().for_each(&mut offer);
        }
        if let Some(event) = event {
            let step = self.contents.walk().step(state, event);
            match *step.leaves {
                [] => {}
                [leaf, ..] if step.leaves.len() == 1 || event == Event::Text => {
                    offer(candidate.then(EditOp::Keep { item, leaf }, 0, step.next));
                }
                _ => {
                    for &leaf in step.leaves.iter() {
                        let valid = self.contents.is_valid_as(item, leaf);
                        let cost = if valid { 0 } else { cost::INVALID_INSIDE };
                        let next = (self.contents.walk().derivatives).after(
                            state,
                            Side::Children,
                            &[leaf],
                        );
                        offer(candidate.then(EditOp::Keep { item, leaf }, cost, next));
                    }
                }
            }
        }
        for (cost, edit, next) in self.contents.edits(item, state) {
            offer(candidate.then(edit, cost, next));
        }
    }
}

/// The search knows only the name that a move carries; this gives each `Put` its item.
fn pair_moves(mut stages: Vec<Stage>, items: &[ChildItem]) -> Vec<Stage> {
    let mut taken: FxHashMap<Option<Event>, Vec<usize>> = FxHashMap::default();
    for (edit, _) in stages.iter().rev() {
        if let EditOp::Take { item } = *edit {
            taken.entry(items[item].event).or_default().push(item);
        }
    }
    for (edit, _) in &mut stages {
        if let EditOp::Put { item, .. } = edit
            && let Some(moved) = taken.get_mut(&items[*item].event).and_then(Vec::pop)
        {
            *item = moved;
        }
    }
    stages
}

/// The fewest children, or tokens, that satisfy a pattern.
pub fn shortest(walk: &mut Walk, id: PatternId, known: &mut FxHashMap<PatternId, u32>) -> u32 {
    walk.derivatives
        .fold(id, known, &|_, pattern, parts| match pattern {
            Pattern::Empty | Pattern::Text | Pattern::Attribute { .. } => 0,
            Pattern::NotAllowed | Pattern::Choice(_) => {
                parts.iter().copied().min().unwrap_or(u32::MAX)
            }
            Pattern::Group(_) | Pattern::Interleave(_) | Pattern::OneOrMore(_) => {
                parts.iter().fold(0, |sum, &part| sum.saturating_add(part))
            }
            Pattern::Element(_)
            | Pattern::Data { .. }
            | Pattern::Value { .. }
            | Pattern::List(_) => 1,
        })
}
