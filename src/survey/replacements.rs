//! The replacements that a survey proposes: each variant by its preferred spelling.

use std::collections::{HashMap, HashSet};

use super::{Scope, Survey};

/// A spelling that is so many times commoner under the same name wins over a path's own.
const DECISIVE_RATIO: usize = 5;

/// One row of a table for `fix --map`.
pub struct Replacement<'s> {
    pub path: &'s str,
    pub from: &'s str,
    pub to: &'s str,
}

impl Survey {
    /// Applied once, they leave nothing for a second time. Values with elements in them are left
    /// out, as plain text cannot stand for them.
    pub fn replacements(&self) -> Vec<Replacement<'_>> {
        let mut prevailing = HashMap::new();
        for subject in self.subjects_in(Scope::Name) {
            for value in &subject.values {
                let usual = subject.preferred_to(value).unwrap_or(value);
                if usual.count >= value.count * DECISIVE_RATIO {
                    prevailing.insert((subject.name(), &*value.text), &*usual.text);
                }
            }
        }
        let mut replacements = Vec::new();
        for subject in self.subjects_in(Scope::Path) {
            let rows = subject
                .values
                .iter()
                .filter(|it| !it.has_markup)
                .map(|value| {
                    let own = &*subject.preferred_to(value).unwrap_or(value).text;
                    Replacement {
                        path: &subject.path,
                        from: &value.text,
                        to: prevailing
                            .get(&(subject.name(), own))
                            .copied()
                            .unwrap_or(own),
                    }
                });
            let mut rows: Vec<_> = rows.filter(|it| it.from != it.to).collect();
            let replaced: HashSet<_> = rows.iter().map(|it| it.from).collect();
            rows.retain(|it| !replaced.contains(it.to));
            rows.sort_by_key(|it| it.to);
            replacements.extend(rows);
        }
        replacements
    }
}
