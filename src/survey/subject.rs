//! What is known of one path, or of one name wherever it stands.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::folding::Difference;
use super::names::{self, ValueKind};
use super::observation::{StepKind, ValueText};
use super::tally::{self, PathTally, Place, Tally, ValueTally};
use super::value_format::ValueFormat;
use super::variants::{self, Spelling};

/// Which nodes a [`Subject`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    /// Those at one path.
    Path,
    /// The `idno` elements of one type at one path.
    TypedIdentifier,
    /// Those of one name, wherever they stand.
    Name,
}

/// The paths that make one [`Subject`].
pub struct Grouping<'t> {
    scope: Scope,
    label: String,
    /// Never empty. All end in the same name.
    paths: Vec<&'t PathTally>,
    tally: &'t Tally,
}

/// A path or a name, with its values.
pub struct Subject {
    pub scope: Scope,
    /// From below `teiHeader`; or just the name.
    pub path: String,
    pub count: usize,
    /// One for each header that has it.
    pub places: Vec<Place>,
    /// The commonest first.
    pub values: Vec<Value>,
    /// How many occurrences had values that were dropped to save memory. If any, the counts of the
    /// others may be too low.
    pub cut: usize,
    /// The spellings of one value, as indexes into `values`. The first of each group is preferred.
    pub variants: Vec<Vec<usize>>,
    /// The format that most of its values have.
    pub format: Option<ValueFormat>,
    pub is_rare: bool,
}

/// One value of a [`Subject`], with white space collapsed.
pub struct Value {
    pub text: Arc<str>,
    pub count: usize,
    /// One for each header that has it; never empty.
    pub places: Vec<Place>,
    /// `text` is only its start.
    pub is_shortened: bool,
    /// Elements stand in its text, at least once.
    pub has_markup: bool,
    pub is_template: bool,
    pub breaks_format: bool,
    /// The index of the preferred spelling, and how this one differs.
    pub variant_of: Option<(usize, Difference)>,
}

impl<'t> Grouping<'t> {
    pub(super) fn of_path(tally: &'t Tally, path: &'t PathTally) -> Self {
        Self {
            scope: match path.step.kind {
                StepKind::TypedIdentifier => Scope::TypedIdentifier,
                StepKind::Element | StepKind::Attribute => Scope::Path,
            },
            label: path.path.clone(),
            paths: vec![path],
            tally,
        }
    }

    pub(super) fn by_path(tally: &'t Tally) -> Vec<Self> {
        let paths = tally.in_tree_order().into_iter();
        let mut groupings: Vec<_> = paths.map(|it| Self::of_path(tally, it)).collect();
        groupings.sort_by_key(|it| it.scope);
        groupings
    }

    pub(super) fn by_name(tally: &'t Tally) -> Vec<Self> {
        let is_plain = |path: &PathTally| path.step.kind != StepKind::TypedIdentifier;
        Self::by_label(tally, |path| is_plain(path).then(|| path.step.name.clone()))
    }

    /// One for each label that the paths are given, in alphabetical order.
    pub(super) fn by_label(
        tally: &'t Tally,
        label: impl Fn(&PathTally) -> Option<String>,
    ) -> Vec<Self> {
        let mut labelled = BTreeMap::<String, Vec<_>>::new();
        for path in &tally.paths {
            if let Some(label) = label(path) {
                labelled.entry(label).or_default().push(path);
            }
        }
        let grouping = |(label, paths)| Self {
            scope: Scope::Name,
            label,
            paths,
            tally,
        };
        labelled.into_iter().map(grouping).collect()
    }

    /// The commonest first.
    fn values(&self) -> Vec<(&'t ValueText, ValueTally)> {
        let mut merged = HashMap::<&ValueText, ValueTally>::new();
        for (text, more) in self.paths.iter().copied().flat_map(|it| &it.values) {
            let add = |known: &mut ValueTally| {
                known.count += more.count;
                known.places.extend(&more.places);
                known.is_template |= more.is_template;
                known.has_markup |= more.has_markup;
            };
            merged
                .entry(text)
                .and_modify(add)
                .or_insert_with(|| more.clone());
        }
        let mut values: Vec<_> = merged.into_iter().collect();
        values
            .iter_mut()
            .for_each(|(_, it)| keep_first_of_each_header(&mut it.places));
        values.sort_unstable_by(|a, b| tally::rank(a.0, &a.1).cmp(&tally::rank(b.0, &b.1)));
        values
    }

    /// Identifiers of several types have no format in common.
    fn mixes_types(&self) -> bool {
        let mut identifiers = self.paths.iter().filter(|path| path.step.name == "idno");
        identifiers.any(|path| self.tally.has_typed_identifier_beside(path))
    }
}

impl Subject {
    pub fn of(grouping: &Grouping<'_>) -> Self {
        let paths = || grouping.paths.iter();
        let mut places: Vec<_> = paths().flat_map(|it| &it.places).copied().collect();
        keep_first_of_each_header(&mut places);
        let mut values = grouping.values();
        let surplus = values.drain(grouping.tally.max_values.min(values.len())..);
        let cut = surplus
            .map(|(_, it)| it.count)
            .chain(paths().map(|it| it.cut))
            .sum();
        let mut subject = Self {
            scope: grouping.scope,
            path: grouping.label.clone(),
            count: paths().map(|it| it.count).sum(),
            is_rare: is_rare(places.len(), grouping.tally.headers.len()),
            places,
            values: values.into_iter().map(Value::new).collect(),
            cut,
            variants: Vec::new(),
            format: None,
        };
        if !grouping.mixes_types() {
            subject.find_format();
        }
        subject.find_variants();
        subject
    }

    /// Its last step, without a type.
    pub fn name(&self) -> &str {
        let last = self.path.rsplit('/').next().unwrap_or_default();
        last.split('[').next().unwrap_or_default()
    }

    /// 1 directly below `teiHeader`.
    pub fn depth(&self) -> usize {
        self.path.split('/').count()
    }

    pub fn headers(&self) -> usize {
        self.places.len()
    }

    /// The spelling that one of its values is a variant of, if it is one.
    pub fn preferred_to(&self, value: &Value) -> Option<&Value> {
        value.variant_of.map(|(index, _)| &self.values[index])
    }

    pub(super) fn is_selected_by(&self, wanted: &str) -> bool {
        let untyped = self.path.split('[').next().unwrap_or_default();
        [untyped, &self.path].into_iter().any(|path| {
            let (above, below) = (path.strip_suffix(wanted), path.strip_prefix(wanted));
            above.is_some_and(|it| it.is_empty() || it.ends_with('/'))
                || below.is_some_and(|it| it.starts_with('/'))
        })
    }

    fn find_format(&mut self) {
        let kind = names::value_kind(self.name());
        // A measure may be any number, and a house's ids have many shapes.
        let is_number = |value: &Value| value.text.parse::<f64>().is_ok();
        let are_dates = names::holds_dates(&self.path);
        let are_measures = kind == ValueKind::Text
            && !are_dates
            && self
                .values
                .iter()
                .all(|it| is_number(it) || !it.is_comparable());
        if are_measures || kind == ValueKind::Literal {
            return;
        }
        let judged = self.values.iter().filter(|it| it.is_comparable());
        let judged: Vec<_> = judged.map(|it| (&*it.text, it.count)).collect();
        self.format = ValueFormat::of_most(&judged, are_dates);
        if let Some(format) = &self.format {
            for value in self.values.iter_mut().filter(|it| it.is_comparable()) {
                value.breaks_format =
                    !format.accepts(&value.text) && !format.accepts_list(&value.text);
            }
        }
    }

    fn find_variants(&mut self) {
        let compared = (self.values.iter().enumerate()).filter(|(_, it)| it.is_comparable());
        let spellings = compared.map(|(index, value)| Spelling {
            index,
            text: &value.text,
            count: value.count,
            is_well_formed: !value.breaks_format,
        });
        let groups = variants::groups(spellings.collect(), names::value_kind(self.name()));
        for group in &groups {
            let preferred = self.values[group[0]].text.clone();
            for &index in &group[1..] {
                let value = &mut self.values[index];
                value.variant_of = Some((group[0], Difference::between(&preferred, &value.text)));
            }
        }
        self.variants = groups;
    }
}

impl Value {
    fn new((text, tally): (&ValueText, ValueTally)) -> Self {
        Self {
            text: text.kept.clone(),
            count: tally.count,
            places: tally.places,
            is_shortened: text.digest.is_some(),
            has_markup: tally.has_markup,
            is_template: tally.is_template,
            breaks_format: false,
            variant_of: None,
        }
    }

    /// Whether it says something, and is known in full.
    pub(super) fn is_comparable(&self) -> bool {
        !self.is_template && !self.is_shortened && !self.text.is_empty()
    }

    /// Whether the survey points it out.
    pub fn is_suspect(&self) -> bool {
        self.is_template || self.breaks_format || self.variant_of.is_some()
    }
}

/// In one header of twenty at most; in a large run, in one of a hundred.
fn is_rare(headers: usize, all: usize) -> bool {
    let is_alone = headers == 1 && all >= 10;
    is_alone || headers * 20 <= all && headers <= (all / 100).max(5)
}

fn keep_first_of_each_header(places: &mut Vec<Place>) {
    places.sort_unstable();
    places.dedup_by_key(|place| place.header);
}
