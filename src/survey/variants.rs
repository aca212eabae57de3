//! Finds the spellings of one value.
//!
//! Values that fold to the same text form a cluster. A cluster then joins a commoner one if it
//! looks like a typo: the shorter the word, the rarer the typo must be.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::folding::{Folded, is_roman_numeral};
use super::names::ValueKind;

/// Every cluster is compared with so many of the commonest.
const COMMONEST: usize = 20;
/// And with so many of those that differ from it in any one word.
const MAX_NEIGHBOURS: usize = 50;
/// A longer value has its typos found only against the commonest.
const MAX_INDEXED_WORDS: usize = 12;
/// Edit distance is quadratic, and nobody types a longer word.
const MAX_WORD_LENGTH: usize = 60;

/// One value, as it is written.
pub(super) struct Spelling<'v> {
    pub index: usize,
    pub text: &'v str,
    pub count: usize,
    /// It has the format of most others, if they have one.
    pub is_well_formed: bool,
}

/// Spellings that fold to the same text.
struct Cluster<'v> {
    /// The preferred one first.
    spellings: Vec<Spelling<'v>>,
    count: usize,
    folded: Folded,
    words: usize,
    letters: usize,
    /// A bit for each letter in it. An edit changes two at most.
    alphabet: u64,
}

/// The indexes of each value that has several spellings, the preferred one first. `spellings`
/// has the commonest first.
pub(super) fn groups(mut spellings: Vec<Spelling<'_>>, kind: ValueKind) -> Vec<Vec<usize>> {
    if kind == ValueKind::Literal || spellings.len() < 2 {
        return Vec::new();
    }
    spellings.sort_by_key(|it| !it.is_well_formed);
    let clusters = clusters(spellings, kind);
    let leaders = match kind {
        ValueKind::Identifier => (0..clusters.len()).collect(),
        _ => leaders(&clusters),
    };
    let mut groups = vec![Vec::new(); clusters.len()];
    for (cluster, leader) in clusters.iter().zip(leaders) {
        groups[leader].extend(cluster.spellings.iter().map(|it| it.index));
    }
    groups.retain(|group| group.len() > 1);
    groups
        .iter_mut()
        .for_each(|group| group[1..].sort_unstable());
    groups
}

/// The commonest first.
fn clusters(spellings: Vec<Spelling<'_>>, kind: ValueKind) -> Vec<Cluster<'_>> {
    let mut clusters = Vec::new();
    let (mut by_text, mut by_words) = (HashMap::new(), HashMap::new());
    for spelling in spellings {
        let folded = Folded::new(spelling.text);
        let words = (kind == ValueKind::Name).then(|| folded.joined_in_any_order());
        let reordered = words.as_ref().and_then(|it| by_words.get(it).copied());
        let index =
            *(by_text.entry(folded.joined())).or_insert(reordered.unwrap_or(clusters.len()));
        by_words.extend(words.filter(|_| reordered.is_none()).map(|it| (it, index)));
        if index == clusters.len() {
            clusters.push(Cluster::new(folded));
        }
        clusters[index].count += spelling.count;
        clusters[index].spellings.push(spelling);
    }
    clusters.sort_by_key(|it| Reverse(it.count));
    clusters
}

/// For each cluster, the index of the one that it is a typo for, or else its own.
fn leaders(clusters: &[Cluster<'_>]) -> Vec<usize> {
    let total = clusters.iter().map(|it| it.count).sum();
    let mut leaders: Vec<usize> = Vec::with_capacity(clusters.len());
    let mut neighbours = FxHashMap::<u64, Vec<usize>>::default();
    for (index, cluster) in clusters.iter().enumerate() {
        let keys = cluster.keys_without_one_word();
        let close = keys.iter().filter_map(|key| neighbours.get(key)).flatten();
        let candidates = (0..index.min(COMMONEST)).chain(close.copied());
        let leader = candidates
            .filter(|&other| {
                leaders[other] == other && cluster.is_typo_for(&clusters[other], total)
            })
            .min();
        leaders.push(leader.unwrap_or(index));
        for key in keys.into_iter().filter(|_| leader.is_none()) {
            let known = neighbours.entry(key).or_default();
            known.extend((known.len() < MAX_NEIGHBOURS).then_some(index));
        }
    }
    leaders
}

impl Cluster<'_> {
    fn new(folded: Folded) -> Self {
        let letters = folded
            .words()
            .flat_map(str::chars)
            .filter(|it| it.is_alphabetic());
        Self {
            spellings: Vec::new(),
            count: 0,
            words: folded.words().count(),
            letters: letters.clone().count(),
            alphabet: letters.fold(0, |bits, letter| bits | 1 << (u32::from(letter) % 64)),
            folded,
        }
    }

    /// Two values share a key if they differ in one word only.
    fn keys_without_one_word(&self) -> Vec<u64> {
        if self.words > MAX_INDEXED_WORDS || self.letters == 0 {
            return Vec::new();
        }
        // Sums of the hasher's own output would collide, as it is nearly linear.
        let scramble = |hash: u64| (hash ^ hash >> 32).wrapping_mul(hash | 1);
        let words = self.folded.words().enumerate();
        let hashes: Vec<_> = words
            .map(|it| scramble(FxBuildHasher.hash_one(it)))
            .collect();
        let sum = hashes.iter().fold(0_u64, |sum, it| sum.wrapping_add(*it));
        hashes.iter().map(|it| sum.wrapping_sub(*it)).collect()
    }

    /// `total` counts the occurrences of all values.
    fn is_typo_for(&self, usual: &Self, total: usize) -> bool {
        let is_close = self.letters.abs_diff(usual.letters) <= 2
            && (self.alphabet ^ usual.alphabet).count_ones() <= 4;
        let Some(mut ratio) = is_close.then(|| self.ratio_for_typo(usual)).flatten() else {
            return false;
        };
        // Among many short values, such as forenames, near neighbours are to be expected.
        if usual.letters < 12 && usual.count * 10 < total {
            ratio *= 10;
        }
        if usual.spellings[0].text.contains("://") {
            ratio = ratio.max(5);
        }
        usual.count >= self.count * ratio
    }

    /// How many times commoner `usual` must be for this to be a typo, if it can be one at all.
    fn ratio_for_typo(&self, usual: &Self) -> Option<usize> {
        if self.words != usual.words {
            return self.is_regrouped_typo(usual).then_some(5);
        }
        let pairs = self.folded.words().zip(usual.folded.words());
        let mut typos = pairs
            .filter(|(a, b)| a != b)
            .map(|(a, b)| Typo::between(a, b));
        let (first, second) = (typos.next()??, typos.next());
        let is_code = usual.letters <= 4 && !usual.spellings[0].text.contains(char::is_lowercase);
        match second {
            None if is_code => first.is_exchange.then_some(5),
            None => first.ratio(usual.letters),
            Some(second) => {
                let is_small = |typo: Typo| typo.edits == 1 && typo.longer >= 4;
                let are_two_small = is_small(first) && is_small(second?) && typos.next().is_none();
                (are_two_small && usual.letters >= 10).then_some(3)
            }
        }
    }

    /// One letter apart, and divided into words in another way. A short word may be a number or
    /// part of a code, as in `CC BY` and `CC BY-SA`.
    fn is_regrouped_typo(&self, usual: &Self) -> bool {
        let mut words = self.folded.words().chain(usual.folded.words());
        (10..=MAX_WORD_LENGTH).contains(&usual.letters)
            && words.all(|word| word.len() >= 3 && is_spelt(word))
            && strsim::osa_distance(&self.folded.joined(), &usual.folded.joined()) == 1
    }
}

/// How two words differ, where one may be a typo for the other.
#[derive(Clone, Copy)]
struct Typo {
    edits: usize,
    shorter: usize,
    longer: usize,
    /// Two neighbouring letters have changed places.
    is_exchange: bool,
    keeps_initial: bool,
}

impl Typo {
    fn between(one: &str, other: &str) -> Option<Self> {
        let [a, b] = [one, other].map(|word| word.chars().count());
        let (shorter, longer) = (a.min(b), a.max(b));
        let are_numerals = is_roman_numeral(one) && is_roman_numeral(other);
        if longer - shorter > 2
            || longer > MAX_WORD_LENGTH
            || are_numerals
            || !is_spelt(one)
            || !is_spelt(other)
        {
            return None;
        }
        let edits = Some(strsim::osa_distance(one, other)).filter(|it| *it <= 2)?;
        Some(Self {
            edits,
            shorter,
            longer,
            is_exchange: edits == 1 && strsim::levenshtein(one, other) == 2,
            keeps_initial: one.chars().next() == other.chars().next(),
        })
    }

    /// For the only typo in a value of so many letters.
    fn ratio(self, letters: usize) -> Option<usize> {
        match (self.edits, self.longer) {
            (1, 7..) if letters >= 15 && self.keeps_initial => Some(1),
            (1, 5..) => Some(2),
            (1, 3..) if self.is_exchange => Some(3),
            (1, 4) if self.shorter == 3 || letters >= 9 => Some(5),
            (2, _) if !self.keeps_initial => None,
            (2, _) if self.shorter >= 8 || self.shorter >= 5 && letters >= 10 => Some(5),
            _ => None,
        }
    }
}

/// Made of letters alone. In Chinese, Japanese and Korean one character is a word, and no typo.
fn is_spelt(word: &str) -> bool {
    let is_syllable = |letter| matches!(letter, '\u{1100}'..='\u{11ff}' | '\u{2e80}'..);
    word.chars()
        .all(|letter| letter.is_alphabetic() && !is_syllable(letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the second is found as a variant of the first, which is `ratio` times as common.
    fn is_variant(usual: &str, other: &str, ratio: usize, kind: ValueKind) -> bool {
        let spelling = |(index, (text, count))| Spelling {
            index,
            text,
            count,
            is_well_formed: true,
        };
        let spellings = [(usual, ratio), (other, 1)]
            .into_iter()
            .enumerate()
            .map(spelling);
        groups(spellings.collect(), kind) == [[0, 1]]
    }

    #[test]
    fn case_accents_spacing_punctuation_and_scheme_need_no_majority() {
        for (usual, other) in [
            ("Acme", "ACME"),
            ("Genève", "Geneve"),
            ("Genève", "Gene\u{300}ve"),
            ("Straße", "STRASSE"),
            ("ʿAbd Allāh", "'Abdallah"),
            ("Harbour Press", "Harbour\u{a0}Press."),
            ("Tide & Time", "Tide and Time"),
            ("#Hijri-qamari", "Hijri_qamari"),
            ("1850-1851", "1850 – 1851"),
            ("Vol. II", "vol II"),
            (
                "https://example.org/by/4.0/",
                "http://www.example.org/by/4.0",
            ),
            ("Oxford University Press", "Oxford Univeristy Press"),
        ] {
            assert!(is_variant(usual, other, 1, ValueKind::Text), "{other}");
        }
    }

    #[test]
    fn a_typo_is_a_variant_of_a_much_commoner_value() {
        for (usual, other) in [
            ("#Hijri-qamari", "#Hirji-qamari"),
            ("#Hijri-qamari", "Hijri_qamar"),
            ("#Hijri-qamari", "#Hirji-qamar"),
            ("#Hijri-qamari", "Hijriqamar"),
            ("#Gregorian", "#Gregoiran"),
            ("#Gregorian", "#Gregorean "),
            ("Acme", "Amce"),
            ("ISBN", "ISNB"),
            (
                "https://example.org/licenses/by/4.0/",
                "https://example.org/licences/by/4.0/",
            ),
        ] {
            assert!(is_variant(usual, other, 10, ValueKind::Text), "{other}");
            assert!(!is_variant(usual, other, 1, ValueKind::Text), "{other}");
        }
    }

    #[test]
    fn other_years_numbers_codes_and_words_are_never_variants() {
        for (usual, other) in [
            ("1850", "1851"),
            ("1850", "1850?"),
            ("1850", "1850-"),
            ("0330", "-0330"),
            ("1.23", "12.3"),
            ("1.5", "1-5"),
            ("1 23", "12 3"),
            ("Collected Letters, volume 1", "Collected Letters, volume 2"),
            (
                "Collected Letters, volume XVIII",
                "Collected Letters, volume XXVIII",
            ),
            (
                "Collected Letters, volume III",
                "Collected Letters, volume I, II",
            ),
            ("Collected Letters, part A", "Collected Letters, part B"),
            ("MS. Marsh 12a", "MS. Marsh 12b"),
            ("CC BY 4.0", "CC BY-SA 4.0"),
            (
                "https://example.org/licenses/by-nc/4.0/",
                "https://example.org/licenses/by-nd/4.0/",
            ),
            ("#Hijri-qamari", "#Hijri-shamsi"),
            ("ISBN", "ISSN"),
            ("male", "female"),
            ("published", "unpublished"),
            ("Austria", "Australia"),
            ("Iran", "Iraq"),
            ("English to German", "German to English"),
            ("日本文学全集第一巻", "日本文学全集第二巻"),
            ("かき", "かぎ"),
            ("?", "-"),
        ] {
            assert!(!is_variant(usual, other, 1000, ValueKind::Text), "{other}");
        }
    }

    #[test]
    fn the_kind_of_value_decides_on_word_order_and_typos() {
        assert!(is_variant(
            "William Whewell",
            "Whewell, William",
            1,
            ValueKind::Name
        ));
        assert!(is_variant("#whewell", "Whewell", 1, ValueKind::Identifier));
        assert!(!is_variant(
            "#johnson",
            "#johnston",
            1000,
            ValueKind::Identifier
        ));
        assert!(!is_variant("ab", "AB", 1000, ValueKind::Literal));
    }
}
