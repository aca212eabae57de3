//! Tests of loading mappings.

use std::path::Path;

use super::{builtin_names, load};
use crate::profile::Schema;
use crate::source::NoFiles;
use crate::tei::Version;

/// Under test, the names in built-in mappings are checked against the grammars, as a user's are.
#[test]
fn built_in_mappings_name_only_elements_of_tei_and_describe_each_field() {
    assert!(builtin_names().any(|name| name == crate::export::DEFAULT_MAPPING));
    for name in builtin_names() {
        let mapping =
            load(name, Path::new("."), &NoFiles).unwrap_or_else(|error| panic!("{error}"));
        assert!(mapping.name.starts_with(name));
        let fields = mapping
            .fields
            .iter()
            .map(|field| (&field.name, &field.title));
        for (field, title) in fields.chain(
            mapping
                .elements
                .iter()
                .map(|element| (&element.name, &element.title)),
        ) {
            assert!(title.is_some(), "{name}: {field} has no title");
        }
    }
}

#[test]
fn each_element_that_tei_allows_in_a_title_or_a_name_is_decided() {
    let mapping = load("base", Path::new("."), &NoFiles).unwrap();
    let decided = &mapping.conventions.inline.narrowest;
    for grammar in [Version::P5, Version::P4].map(Schema::stock) {
        let mut inline = grammar.element_names();
        inline.retain(|child| {
            let parents = [
                "title",
                "author",
                "publisher",
                "name",
                "persName",
                "orgName",
            ];
            (parents.iter()).any(|parent| grammar.may_hold(parent, child) == Some(true))
        });
        assert!(inline.len() > 80);
        inline.retain(|name| !decided.contains_key(*name));
        assert_eq!(Vec::from_iter(inline), [""; 0]);
    }
}
