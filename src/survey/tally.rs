//! The running counts of a survey. Free text is cut here, so that memory stays bounded.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::observation::{Observation, ObservedValue, Step, StepKind, ValueText};
use crate::tei::Version;

/// Distinct paths that are counted.
pub const MAX_PATHS: usize = 20_000;
/// Types by which the identifiers at one path are told apart.
const MAX_TYPES: usize = 100;
/// Distinct values of one path that are kept, unless more are to be listed.
const MAX_VALUES: usize = 20_000;
/// Bytes that the values of all paths take together, their places aside.
const MAX_BYTES: usize = 64 << 20;
/// Bytes that a value takes besides its text.
const VALUE_OVERHEAD: usize = 128;

/// Where something first stands in one header.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// An index into the headers of the run.
    pub header: u32,
    /// An index into its files.
    pub file: u32,
    pub line: u32,
}

/// One header of the run.
#[derive(Debug, Clone, Copy)]
pub struct HeaderRecord {
    /// The input that it was read from, as an index into the files of the run.
    pub file: u32,
    pub version: Version,
}

/// The counts of all paths. The same observations in the same order give the same tally.
pub struct Tally {
    pub(super) files: Vec<String>,
    pub(super) headers: Vec<HeaderRecord>,
    /// Each after its parent.
    pub(super) paths: Vec<PathTally>,
    /// Headers that were not looked at.
    pub(super) passed_over: usize,
    pub(super) uncounted_nodes: usize,
    pub(super) max_values: usize,
    by_step: HashMap<(Option<usize>, String), usize>,
    /// How many types of identifier there are below each path.
    types: HashMap<Option<usize>, usize>,
    bytes: usize,
}

/// The counts of one path.
pub(super) struct PathTally {
    pub path: String,
    /// Its parent is an index into [`Tally::paths`].
    pub step: Step,
    pub count: usize,
    pub places: Vec<Place>,
    /// The headers in which it holds text or elements.
    pub filled: Vec<u32>,
    /// How often it held only elements.
    pub containers: usize,
    pub values: HashMap<ValueText, ValueTally>,
    /// How many occurrences the values had that were dropped.
    pub cut: usize,
    bytes: usize,
}

/// The counts of one value at one path.
#[derive(Clone)]
pub(super) struct ValueTally {
    pub count: usize,
    /// Never empty.
    pub places: Vec<Place>,
    pub is_template: bool,
    pub has_markup: bool,
}

impl Tally {
    /// It keeps at least `listed` values of each path, as far as memory allows.
    pub fn new(listed: usize) -> Self {
        Self {
            files: Vec::new(),
            headers: Vec::new(),
            paths: Vec::new(),
            passed_over: 0,
            uncounted_nodes: 0,
            max_values: MAX_VALUES.max(listed.saturating_mul(2)),
            by_step: HashMap::new(),
            types: HashMap::new(),
            bytes: 0,
        }
    }

    pub fn header_count(&self) -> usize {
        self.headers.len()
    }

    pub fn passed_over(&self) -> usize {
        self.passed_over
    }

    pub fn add(&mut self, observation: Observation) {
        self.passed_over += observation.passed_over;
        if observation.headers.is_empty() {
            return;
        }
        let first_file = self.files.len();
        self.files.extend(observation.files);
        let mut paths: Vec<Option<usize>> = Vec::with_capacity(observation.steps.len());
        for step in observation.steps {
            paths.push(match step.parent.map(|parent| paths[parent]) {
                Some(None) => None,
                parent => self.path(parent.flatten(), step),
            });
        }
        for header in observation.headers {
            for occurrence in header.occurrences {
                let place = Place {
                    header: self.headers.len() as u32,
                    file: (first_file + occurrence.file) as u32,
                    line: occurrence.line as u32,
                };
                match paths[occurrence.step] {
                    Some(path) => self.count(path, place, occurrence.value),
                    None => self.uncounted_nodes += usize::from(self.paths.len() == MAX_PATHS),
                }
            }
            self.headers.push(HeaderRecord {
                file: first_file as u32,
                version: header.version,
            });
        }
    }

    /// `None` past a limit.
    fn path(&mut self, parent: Option<usize>, mut step: Step) -> Option<usize> {
        let key = (parent, std::mem::take(&mut step.name));
        if let Some(&index) = self.by_step.get(&key) {
            let known = &mut self.paths[index].step;
            known.foreign = known.foreign.take().or(step.foreign);
            return Some(index);
        }
        if step.kind == StepKind::TypedIdentifier {
            let types = self.types.entry(parent).or_default();
            *types = Some(*types + 1).filter(|it| *it <= MAX_TYPES)?;
        }
        let index = Some(self.paths.len()).filter(|it| *it < MAX_PATHS)?;
        let name = key.1.clone();
        self.paths.push(PathTally {
            path: match parent {
                Some(parent) => format!("{}/{name}", self.paths[parent].path),
                None => name.clone(),
            },
            step: Step {
                parent,
                name,
                ..step
            },
            count: 0,
            places: Vec::new(),
            filled: Vec::new(),
            containers: 0,
            values: HashMap::new(),
            cut: 0,
            bytes: 0,
        });
        self.by_step.insert(key, index);
        Some(index)
    }

    fn count(&mut self, path: usize, place: Place, value: Option<ObservedValue>) {
        let path = &mut self.paths[path];
        self.bytes -= path.bytes;
        path.add(place, value);
        if path.values.len() > self.max_values {
            path.drop_rarer_half();
        }
        self.bytes += path.bytes;
        if self.bytes > MAX_BYTES {
            self.shrink_to(MAX_BYTES / 4 * 3);
        }
    }

    /// At the cost of the paths that hold most text.
    fn shrink_to(&mut self, bytes: usize) {
        while self.bytes > bytes
            && let Some(largest) = self.paths.iter_mut().max_by_key(|it| it.bytes)
        {
            self.bytes -= largest.bytes;
            largest.drop_rarer_half();
            self.bytes += largest.bytes;
        }
    }

    /// The paths as a header has them: each before those below it, and attributes first.
    pub(super) fn in_tree_order(&self) -> Vec<&PathTally> {
        let position = |path: &&PathTally| {
            let steps = self.ancestry(path).map(|it| {
                let index = self.by_step[&(it.step.parent, it.step.name.clone())];
                (it.step.kind != StepKind::Attribute, index)
            });
            let mut position: Vec<_> = steps.collect();
            position.reverse();
            position
        };
        let mut paths: Vec<_> = self.paths.iter().collect();
        paths.sort_by_cached_key(position);
        paths
    }

    pub(super) fn parent(&self, path: &PathTally) -> Option<&PathTally> {
        path.step.parent.map(|parent| &self.paths[parent])
    }

    /// Whether some `idno` beside the path, or at it, has a `@type`.
    pub(super) fn has_typed_identifier_beside(&self, path: &PathTally) -> bool {
        let mut siblings = self
            .paths
            .iter()
            .filter(|it| it.step.parent == path.step.parent);
        siblings.any(|it| it.step.kind == StepKind::TypedIdentifier)
    }

    /// The path itself, and then those above it.
    pub(super) fn ancestry<'t>(
        &'t self,
        path: &'t PathTally,
    ) -> impl Iterator<Item = &'t PathTally> {
        std::iter::successors(Some(path), |it| self.parent(it))
    }
}

impl PathTally {
    fn add(&mut self, place: Place, value: Option<ObservedValue>) {
        self.count += 1;
        note_place(&mut self.places, place);
        let is_filled = value
            .as_ref()
            .is_none_or(|it| !it.text.kept.trim().is_empty());
        if is_filled && self.filled.last() != Some(&place.header) {
            self.filled.push(place.header);
        }
        let Some(value) = value else {
            self.containers += 1;
            return;
        };
        let tally = self.values.entry(value.text).or_insert_with_key(|text| {
            self.bytes += size(text);
            ValueTally {
                count: 0,
                places: vec![place],
                is_template: false,
                has_markup: false,
            }
        });
        tally.count += 1;
        tally.is_template |= value.is_template;
        tally.has_markup |= value.has_markup;
        note_place(&mut tally.places, place);
    }

    /// Frequent values stay, wherever in the run they first came, and so does template text.
    fn drop_rarer_half(&mut self) {
        let mut values: Vec<_> = std::mem::take(&mut self.values).into_iter().collect();
        values.sort_unstable_by(|a, b| {
            (!a.1.is_template, rank(&a.0, &a.1)).cmp(&(!b.1.is_template, rank(&b.0, &b.1)))
        });
        for (text, tally) in values.drain(values.len() / 2..) {
            self.bytes -= size(&text);
            self.cut += tally.count;
        }
        self.values.extend(values);
    }
}

/// Sorts the commonest value first, and the earlier of two that are equally common.
pub(super) fn rank<'v>(text: &'v ValueText, tally: &ValueTally) -> impl Ord + use<'v> {
    (
        Reverse(tally.count),
        tally.places.first().copied(),
        &*text.kept,
        text.digest,
    )
}

fn size(text: &ValueText) -> usize {
    text.kept.len() + VALUE_OVERHEAD
}

fn note_place(places: &mut Vec<Place>, place: Place) {
    if places.last().is_none_or(|last| last.header != place.header) {
        places.push(place);
    }
}
