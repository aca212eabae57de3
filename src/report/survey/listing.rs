//! What all formats of a survey share: which values are listed, the folders, and the wording.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use crate::report::folders;
use crate::survey::{MAX_PATHS, Overview, Place, Remark, Scope, Subject, Survey, Value};
use crate::text::counted;

/// Values that are pointed out are listed however rare they are, up to so many of one path.
const MAX_SUSPECTS: usize = 1000;
/// Folders differ on a path when their shares of headers with it are so many per cent apart.
const TELLING_GAP: usize = 25;

/// How much is listed.
#[derive(Debug, Clone, Copy)]
pub struct Detail {
    /// The commonest values of each path.
    pub values: usize,
    /// The user has picked paths, and wants all about them.
    pub is_narrowed: bool,
}

/// A survey, ready to be written.
pub(super) struct Listing<'s> {
    pub survey: &'s Survey,
    pub overview: Overview<'s>,
    pub detail: Detail,
    /// In alphabetical order.
    pub folders: Vec<Folder<'s>>,
    /// For each header, an index into `folders`.
    pub folder_of: Vec<usize>,
    pub not_surveyed: Vec<String>,
}

/// One of the folders that are compared.
pub(super) struct Folder<'s> {
    pub name: &'s str,
    pub headers: usize,
}

impl<'s> Listing<'s> {
    pub fn new(survey: &'s Survey, detail: Detail, mut not_surveyed: Vec<String>) -> Self {
        let paths = survey
            .headers
            .iter()
            .map(|it| &*survey.files[it.file as usize]);
        let shared = folders::shared(paths.clone());
        let names: Vec<_> = paths
            .map(|path| folders::first_below(&shared, path))
            .collect();
        let mut counts = BTreeMap::<_, usize>::new();
        names
            .iter()
            .for_each(|name| *counts.entry(*name).or_default() += 1);
        let sorted = Vec::from_iter(counts);
        let index = |name: &&str| sorted.partition_point(|(other, _)| other < name);
        let folder = |&(name, headers): &(&'s str, usize)| Folder {
            name: folders::label(name),
            headers,
        };
        not_surveyed.extend(cuts(survey));
        Self {
            survey,
            overview: Overview::of(survey),
            detail,
            folder_of: names.iter().map(index).collect(),
            folders: sorted.iter().map(folder).collect(),
            not_surveyed,
        }
    }

    pub fn headers(&self) -> usize {
        self.survey.headers.len()
    }

    pub fn files(&self) -> usize {
        self.survey
            .headers
            .chunk_by(|a, b| a.file == b.file)
            .count()
    }

    pub fn has_folders(&self) -> bool {
        self.folders.len() > 1
    }

    /// How many things of each kind are pointed out, with the noun for one of them.
    pub fn figures(&self) -> [(usize, &'static str); 4] {
        let overview = &self.overview;
        let values = |remarks: &[Remark<'_>]| remarks.iter().map(|it| it.suspects().count()).sum();
        [
            (values(&overview.template_text), "template phrase"),
            (values(&overview.variants), "variant"),
            (values(&overview.format_breaks), "format break"),
            (overview.rare_paths.len(), "rare path"),
        ]
    }

    /// The commonest values, and those that are pointed out, with their preferred spellings.
    pub fn values(&self, subject: &'s Subject) -> Vec<&'s Value> {
        let preferred: HashSet<_> = subject.variants.iter().map(|group| group[0]).collect();
        let (common, others) = subject
            .values
            .split_at(self.detail.values.min(subject.values.len()));
        let others = (common.len()..).zip(others);
        let suspects = others.filter(|(index, it)| it.is_suspect() || preferred.contains(index));
        common
            .iter()
            .chain(suspects.map(|(_, it)| it).take(MAX_SUSPECTS))
            .collect()
    }

    /// For each folder, how many of these places lie in it.
    pub fn by_folder(&self, places: &[Place]) -> Vec<usize> {
        let mut counts = vec![0; self.folders.len()];
        places
            .iter()
            .for_each(|it| counts[self.folder_of[it.header as usize]] += 1);
        counts
    }

    /// For each folder, how many headers have template text, a variant and a break of format.
    pub fn suspects_by_folder(&self) -> [Vec<usize>; 3] {
        let overview = &self.overview;
        [
            &overview.template_text,
            &overview.variants,
            &overview.format_breaks,
        ]
        .map(|remarks| {
            let values = remarks.iter().flat_map(|it| it.suspects());
            let mut places: Vec<_> = values.flat_map(|it| &it.places).copied().collect();
            places.sort_unstable();
            places.dedup_by_key(|it| it.header);
            self.by_folder(&places)
        })
    }

    /// The paths on which folders differ most, each with every folder's share in per cent. A path
    /// that only follows its parent is left out.
    pub fn differences(&self, most: usize) -> Vec<(&'s Subject, Vec<usize>)> {
        let mut found: Vec<(&Subject, Vec<usize>)> = Vec::new();
        for subject in self
            .survey
            .subjects_in(Scope::Path)
            .filter(|it| it.depth() <= 4)
        {
            let counts = self
                .by_folder(&subject.places)
                .into_iter()
                .zip(&self.folders);
            let shares: Vec<_> = counts
                .map(|(count, it)| percent(count, it.headers))
                .collect();
            let follows = |(above, others): &(&Subject, Vec<usize>)| {
                *others == shares
                    && subject
                        .path
                        .strip_prefix(&above.path)
                        .is_some_and(|it| it.starts_with('/'))
            };
            if gap(&shares) >= TELLING_GAP && !found.iter().any(follows) {
                found.push((subject, shares));
            }
        }
        found.sort_by_key(|(subject, shares)| (Reverse(gap(shares)), Reverse(subject.headers())));
        found.truncate(most);
        found
    }

    /// `file:line`.
    pub fn first_place(&self, places: &[Place]) -> String {
        let text = |place: &Place| format!("{}:{}", self.survey.file(*place), place.line);
        places.first().map(text).unwrap_or_default()
    }
}

fn gap(shares: &[usize]) -> usize {
    shares.iter().max().unwrap_or(&0) - shares.iter().min().unwrap_or(&0)
}

/// 0 only for none, and 100 only for all.
pub(super) fn percent(some: usize, all: usize) -> usize {
    match some {
        0 => 0,
        _ if some >= all => 100,
        _ => ((some * 200 + all) / (all * 2)).clamp(1, 99),
    }
}

/// Why a value is pointed out, if it is.
pub(super) fn remark(subject: &Subject, value: &Value) -> Option<String> {
    let format = subject.format.as_ref().filter(|_| value.breaks_format);
    match (value.variant_of, format) {
        _ if value.is_template => Some("template text".to_owned()),
        (Some((_, difference)), _) => Some(format!("variant: {difference}")),
        (None, format) => format.map(|format| format!("not {format}")),
    }
}

/// What is said beside a path whose values were cut.
pub(super) fn cut_notice(subject: &Subject) -> Option<String> {
    (subject.cut > 0).then(|| {
        let uses = counted(subject.cut, "use");
        format!(
            "cut: too many values to keep; {uses} of rare ones left out, and counts may be too low"
        )
    })
}

fn cuts(survey: &Survey) -> impl Iterator<Item = String> {
    let cut = survey.subjects_in(Scope::Path).filter(|it| it.cut > 0);
    let values = cut.map(|it| {
        format!(
            "the rarer values of {}, which has too many to keep",
            it.path
        )
    });
    let nodes = (survey.uncounted_nodes > 0).then(|| {
        let nodes = counted(survey.uncounted_nodes, "node");
        format!("{nodes} at paths beyond the first {MAX_PATHS}")
    });
    values.chain(nodes)
}
