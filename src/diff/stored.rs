//! Compares a document with a stored canonical form, which the first release may have written.

use super::canonical::Canonical;
use super::changes::{Difference, compare};
use super::comparer::Comparer;
use super::options::{Extent, FormRelease};
use super::qnames;
use crate::diagnostic::Error;
use crate::tei::Document;

/// How a document differs from its stored form.
pub struct StoredDifference {
    pub difference: Difference,
    /// The stored form does not say what the prefixes in `xsi:type` stand for.
    pub lacks_type_namespaces: bool,
}

impl Comparer {
    /// `canonical` is the form of `document`. The error is about `stored`.
    pub fn compare_with_stored<'d>(
        &self,
        stored: &'d Document,
        document: &'d Document,
        canonical: &Canonical<'d>,
    ) -> Result<StoredDifference, Error> {
        let mut difference = compare(&self.canonical(stored)?, canonical);
        let mut lacks_type_namespaces = false;
        let may_be_of_first_release =
            self.extent() == Extent::Headers && !qnames::declares_types(stored.tree());
        if !difference.is_empty() && may_be_of_first_release {
            let old = self.canonical_as(stored, FormRelease::FirstRelease)?;
            let as_before = compare(
                &old,
                &self.canonical_as(document, FormRelease::FirstRelease)?,
            );
            if as_before.changes.len() < difference.changes.len() {
                difference = as_before;
                lacks_type_namespaces = qnames::has_types(stored.tree());
            }
        }
        Ok(StoredDifference {
            difference,
            lacks_type_namespaces,
        })
    }
}
