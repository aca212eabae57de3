//! Whether a language tag agrees with the words in which a header describes the language.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Language, registered_name};

const WORDS: &str = include_str!("../../../profiles/data/language-words.txt");

/// The name of a language stands early in its description.
const MAX_WORDS: usize = 60;

/// How well a tag agrees with a description, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The description names the language, and no earlier stage of it.
    Confirmed,
    /// Nothing speaks for or against the tag.
    Open,
    /// A person should look.
    Doubtful,
    /// The description is of this earlier stage of the language.
    Stage(&'static str),
    Contradicted,
}

/// `description` may be empty. If it describes only this tag (`is_of_this_alone`), naming another
/// language counts against the tag.
pub fn fit(tag: &str, description: &str, is_of_this_alone: bool) -> Fit {
    let subtag = first_subtag(tag);
    let words = words(description);
    let is_modern = names_period(&words, "modern");
    let is_historical = ["old", "middle", "classical", "other"]
        .iter()
        .any(|period| names_period(&words, period));
    if is_historical && !is_listed("timeless", &subtag) {
        let mut stages = named_stages(&subtag, &words);
        stages.dedup();
        return match stages[..] {
            _ if is_modern || self::stages(&subtag).next().is_none() => Fit::Doubtful,
            [stage] if is_of_this_alone && !names_other_language(&subtag, &words) => {
                Fit::Stage(stage)
            }
            _ => Fit::Contradicted,
        };
    }
    let is_named = named_languages(&words).any(|it| it == subtag);
    if is_of_this_alone {
        let whole = Language::from_name(description.trim().trim_end_matches('.'));
        let names_other = !is_named && names_other_language(&subtag, &words);
        if whole.is_some_and(|it| it.subtag != subtag) || names_other && words.len() == 1 {
            return Fit::Contradicted;
        }
        if names_other {
            return Fit::Doubtful;
        }
    }
    match is_listed("confused", &subtag) {
        true if is_modern => Fit::Confirmed,
        false if is_named => Fit::Confirmed,
        true => Fit::Doubtful,
        false => Fit::Open,
    }
}

/// Whether `code` is that of a historical stage, and `other` that of the living language.
pub fn is_modernised(code: &str, other: &str) -> bool {
    let code = first_subtag(code);
    earlier_stages(other).any(|stage| stage == code)
}

/// The subtags of the earlier stages of a tag's language: `ang` and `enm` for `en` or `eng`.
pub fn earlier_stages(tag: &str) -> impl Iterator<Item = &'static str> + use<> {
    let living = Language::from_code(&first_subtag(tag)).into_iter();
    living.flat_map(|it| stages(it.subtag)).map(|it| it.1)
}

fn first_subtag(tag: &str) -> String {
    tag.split('-').next().unwrap_or(tag).to_ascii_lowercase()
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic() && c != '-' && !is_combining_mark(c));
    let plain = |word: &str| word.nfd().filter(|c| c.is_alphabetic()).collect::<String>();
    let mut all = Vec::new();
    for word in words.filter(|word| !word.is_empty()).take(MAX_WORDS) {
        // "Anglo-Saxon" is one name, and "Old-French" two words.
        all.push(plain(word).to_lowercase());
        if word.contains('-') {
            all.extend(word.split('-').map(|part| plain(part).to_lowercase()));
        }
    }
    all
}

/// The words of each line of the table that begins with `kind`.
fn lines(kind: &str) -> impl Iterator<Item = &'static [&'static str]> {
    static LINES: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
        WORDS
            .lines()
            .map(|line| line.split(' ').collect())
            .collect()
    });
    LINES.iter().filter_map(move |words| after(words, kind))
}

fn after(words: &'static [&'static str], first: &str) -> Option<&'static [&'static str]> {
    words
        .split_first()
        .filter(|it| *it.0 == first)
        .map(|it| it.1)
}

/// The words that follow `kind` and `key`.
fn entries(kind: &str, key: &str) -> impl Iterator<Item = &'static str> {
    let own = lines(kind).filter_map(move |words| after(words, key));
    own.flatten().copied()
}

fn is_listed(kind: &str, subtag: &str) -> bool {
    lines(kind).flatten().any(|it| *it == subtag)
}

fn names_period(words: &[String], period: &str) -> bool {
    entries("period", period).any(|known| match known.strip_suffix('*') {
        Some(stem) => words.iter().any(|word| word.starts_with(stem)),
        None => words.iter().any(|word| word == known),
    })
}

/// Each period with the subtag of the language in it.
fn stages(subtag: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    entries("stages", subtag).filter_map(|entry| entry.split_once('='))
}

/// The stages whose registered names stand in the words; failing those, the stages of the periods
/// that the words name.
fn named_stages(subtag: &str, description: &[String]) -> Vec<&'static str> {
    let is_named = |stage: &&str| {
        let name = words(registered_name(stage).unwrap_or(stage));
        name.iter().all(|word| description.contains(word))
    };
    let by_name: Vec<_> = stages(subtag).map(|it| it.1).filter(is_named).collect();
    if !by_name.is_empty() {
        return by_name;
    }
    let by_period = stages(subtag).filter(|(period, _)| names_period(description, period));
    by_period.map(|it| it.1).collect()
}

/// The subtags of the languages that single words name.
fn named_languages(words: &[String]) -> impl Iterator<Item = &'static str> {
    /// "Ga" and "Ewe" are languages, but seldom meant so.
    const SHORTEST_NAME: usize = 4;
    let long = words.iter().filter(|word| word.len() >= SHORTEST_NAME);
    long.filter_map(|word| {
        let foreign = lines("name").find_map(|line| {
            let (subtag, names) = line.split_first()?;
            names.contains(&word.as_str()).then_some(*subtag)
        });
        foreign.or_else(|| Some(Language::from_name(word)?.subtag))
    })
}

fn names_other_language(subtag: &str, words: &[String]) -> bool {
    let is_own = |it: &str| it == subtag || stages(subtag).any(|(_, stage)| stage == it);
    named_languages(words).any(|it| !is_own(it))
}

#[cfg(test)]
mod tests {
    use super::Fit::*;
    use super::*;

    #[test]
    fn a_description_confirms_or_contradicts_a_tag() {
        for (tag, description, expected) in [
            ("el", "Ancient Greek", Stage("grc")),
            ("el", "Greek, Koine", Stage("grc")),
            ("el", "grec ancien", Stage("grc")),
            ("el", "Altgriechisch", Stage("grc")),
            ("el", "Byzantine Greek", Contradicted),
            ("el", "Greek", Doubtful),
            ("el", "", Doubtful),
            ("el", "Modern Greek", Confirmed),
            ("el", "Ancient and Modern Greek", Doubtful),
            ("he", "Biblical Hebrew", Stage("hbo")),
            ("en-GB", "Middle English", Stage("enm")),
            ("en", "Anglo-Saxon", Stage("ang")),
            ("en", "Old and Middle English", Contradicted),
            ("en", "Early Modern English", Confirmed),
            ("de", "Middle Low German", Stage("gml")),
            ("de", "Mittelhochdeutsch", Stage("gmh")),
            ("de", "Deutsch", Confirmed),
            ("de", "Swiss German", Contradicted),
            ("fr", "Old English", Contradicted),
            ("fr", "Deutsch", Contradicted),
            ("fr", "mostly in Latin", Doubtful),
            ("fr", "the main text", Open),
            ("cs", "Old Czech", Doubtful),
            ("tr", "Ottoman Turkish", Stage("ota")),
            ("la", "Medieval Latin", Confirmed),
            ("fa", "Persian", Confirmed),
        ] {
            assert_eq!(fit(tag, description, true), expected, "{description}");
        }
        assert_eq!(fit("ar", "Persian", false), Open);
    }

    #[test]
    fn every_stage_is_a_registered_language() {
        for line in lines("stages") {
            let living = line[0];
            assert!(Language::from_code(living).is_some(), "{living}");
            for (_, stage) in stages(living) {
                assert!(registered_name(stage).is_some(), "{stage}");
            }
        }
    }
}
