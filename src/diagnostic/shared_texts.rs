//! One copy of each text that findings have in common.

use std::hash::Hash;
use std::sync::Arc;

use arcstr::ArcStr;
use rustc_hash::FxHashSet;

use super::{Finding, FixPreview};

/// A table with more entries starts afresh. The common texts soon come back.
const MAX_ENTRIES: usize = 50_000;

/// The texts and previews of the findings so far. Files from one template have the same faults.
#[derive(Default)]
pub struct SharedTexts {
    texts: FxHashSet<ArcStr>,
    previews: FxHashSet<Arc<FixPreview>>,
}

impl SharedTexts {
    /// Puts the known copy in the place of each text that is known.
    pub fn share(&mut self, finding: &mut Finding) {
        let Finding {
            message,
            location,
            fingerprint,
            ..
        } = finding;
        let excerpt = location.excerpt.as_mut().map(|it| &mut it.text);
        let optional = [&mut finding.xpath, &mut finding.help, &mut finding.cause]
            .into_iter()
            .flatten();
        for text in optional
            .chain(excerpt)
            .chain([message, &mut location.file, &mut fingerprint.0])
        {
            share(&mut self.texts, text);
        }
        if let Some(preview) = &mut finding.repair {
            share(&mut self.previews, preview);
        }
    }
}

fn share<T: Clone + Eq + Hash>(table: &mut FxHashSet<T>, value: &mut T) {
    if let Some(known) = table.get(value) {
        return value.clone_from(known);
    }
    if table.len() == MAX_ENTRIES {
        table.clear();
    }
    table.insert(value.clone());
}
