//! Remembers the searches for repairs, since a collection has the same few faults in many files.
//!
//! A search depends on the names of the children, and on its questions about what is inside them.
//! Where the names are the same and so are the answers, so is the repair.

use rustc_hash::{FxHashMap, FxHashSet};

use super::repair::{ChildItem, EditOp, ItemContents, Stage, cheapest};
use super::walk::{Event, Walk};
use crate::grammar::model::PatternId;

/// A longer list of children hardly comes twice.
const MAX_ITEMS: usize = 60;
/// Past this many stages and answers, they are begun afresh.
const MAX_SIZE: usize = 100_000;

/// The start state, the cost of an insertion, and each item's event and cost of deletion.
type Key = (PatternId, u32, Vec<(Option<Event>, u32)>);

/// The repairs found with one [`Walk`]'s tables.
#[derive(Default)]
pub struct KnownRepairs {
    by_children: FxHashMap<Key, (Vec<Answer>, Vec<Stage>)>,
    size: usize,
}

/// A question of [`ItemContents`] about one item, with its answer.
enum Answer {
    IsValidAs(usize, PatternId, bool),
    Edits(usize, PatternId, Vec<(u32, EditOp, PatternId)>),
}

impl KnownRepairs {
    /// The same as [`cheapest`].
    pub fn cheapest<'g>(
        &mut self,
        contents: &mut impl ItemContents<'g>,
        start: PatternId,
        items: &[ChildItem],
        insertion: u32,
    ) -> Vec<Stage> {
        if items.len() > MAX_ITEMS {
            return cheapest(contents, start, items, insertion);
        }
        let key = (
            start,
            insertion,
            items.iter().map(|it| (it.event, it.deletion)).collect(),
        );
        let holds = |answer: &Answer| match answer {
            Answer::IsValidAs(item, leaf, valid) => contents.is_valid_as(*item, *leaf) == *valid,
            Answer::Edits(item, state, edits) => contents.edits(*item, *state) == *edits,
        };
        if let Some((answers, stages)) = self.by_children.get(&key)
            && answers.iter().all(holds)
        {
            return stages.clone();
        }
        let mut recorder = Recorder {
            contents,
            asked: FxHashSet::default(),
            answers: Vec::new(),
        };
        let stages = cheapest(&mut recorder, start, items, insertion);
        if self.size > MAX_SIZE {
            *self = Self::default();
        }
        self.size += 1 + stages.len() + recorder.answers.len();
        self.by_children
            .insert(key, (recorder.answers, stages.clone()));
        stages
    }
}

/// Passes questions on, and notes the first answer to each.
struct Recorder<'c, I> {
    contents: &'c mut I,
    /// An item with a leaf or a state, and whether it is a state.
    asked: FxHashSet<(usize, PatternId, bool)>,
    answers: Vec<Answer>,
}

impl<'g, I: ItemContents<'g>> ItemContents<'g> for Recorder<'_, I> {
    fn walk(&mut self) -> &mut Walk<'g> {
        self.contents.walk()
    }

    fn is_valid_as(&mut self, item: usize, leaf: PatternId) -> bool {
        let valid = self.contents.is_valid_as(item, leaf);
        if self.asked.insert((item, leaf, false)) {
            self.answers.push(Answer::IsValidAs(item, leaf, valid));
        }
        valid
    }

    fn edits(&mut self, item: usize, state: PatternId) -> Vec<(u32, EditOp, PatternId)> {
        let edits = self.contents.edits(item, state);
        if self.asked.insert((item, state, true)) {
            self.answers.push(Answer::Edits(item, state, edits.clone()));
        }
        edits
    }
}
