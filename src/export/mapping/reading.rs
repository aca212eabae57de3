//! Merges what a chain of mappings says about the reading of titles, names and subjects.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::MappingLayer;
use super::variables::tei_elements;
use crate::diagnostic::Error;
use crate::export::reading::{Conventions, Phrase};
use crate::text::did_you_mean;
use crate::yaml::Cursor;

/// `layers` begin with the oldest parent.
pub(super) fn conventions(layers: &[MappingLayer]) -> Result<Conventions, Error> {
    let mut conventions = Conventions::default();
    let known = LazyCell::new(tei_elements);
    for layer in layers {
        // A test checks the built-in lists, which spares each run the grammars.
        let known = || (!layer.is_built_in() || cfg!(test)).then(|| &*known);
        let raw = &layer.written;
        let mut listed = FxHashSet::default();
        for (key, names, narrowest) in [
            ("in-names", &raw.inline.in_names, Some(Phrase::Name)),
            ("in-titles", &raw.inline.in_titles, Some(Phrase::Title)),
            ("in-notes", &raw.inline.in_notes, Some(Phrase::Note)),
            ("nowhere", &raw.inline.nowhere, None),
        ] {
            for (name, at) in layer.key("inline").key(key).items(names) {
                let name = local_name(name, at, known())?;
                if !listed.insert(name.clone()) {
                    return Err(at.error(format!("<{name}> is listed twice")).help(
                        "list it once: what is kept in names is kept in titles and notes too",
                    ));
                }
                conventions.inline.narrowest.insert(name, narrowest);
            }
        }
        for (name, children, at) in layer.key("readings").entries(&raw.readings) {
            let children = (at.items(children))
                .map(|(child, at)| local_name(child, at, known()))
                .collect::<Result<_, _>>()?;
            let name = local_name(name, at, known())?;
            conventions.inline.readings.insert(name, children);
        }
        conventions.invert_names = raw.invert_names.unwrap_or(conventions.invert_names);
        for words in &raw.organisation_words {
            conventions.add_organisation_words(words);
        }
        conventions.conjunctions.add(&raw.conjunctions);
        conventions.short_name_types.add(&raw.short_name_types);
        conventions.variant_name_types.add(&raw.variant_name_types);
        conventions.unit_types.add(&raw.unit_types);
        conventions.placeholders.add(&raw.placeholders);
        let separators = raw.place_separators.iter().map(|it| it.to_string());
        (conventions.place_separators).extend(separators.filter(|it| !it.trim().is_empty()));
    }
    // A child's schemes are tried first.
    for (code, signs) in layers
        .iter()
        .rev()
        .flat_map(|layer| layer.written.schemes.iter())
    {
        for words in signs {
            conventions.add_scheme(code, words);
        }
    }
    Ok(conventions)
}

/// A misspelt element would change nothing, in silence.
fn local_name(
    name: &str,
    at: Cursor<'_>,
    known: Option<&BTreeSet<String>>,
) -> Result<String, Error> {
    match (name.split_once(':'), known) {
        (Some((_, local)), _) => Ok(local.to_owned()),
        (None, Some(known)) if !known.contains(name) => {
            let help = did_you_mean(name, known)
                .unwrap_or_else(|| format!("for one of your own, write a prefix: own:{name}"));
            Err(at.error(format!("TEI has no element <{name}>")).help(help))
        }
        (None, _) => Ok(name.to_owned()),
    }
}
