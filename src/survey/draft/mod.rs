//! A first profile, from what nearly all headers do.
//!
//! A few headers agree on much by chance. So a small corpus gives rules only for who publishes a
//! text, on what terms and under which identifier; a larger one gives rules for the rest too.

mod examples;
mod extensions;
mod presence;
mod roles;
mod rule;
mod values;
mod yaml;

use std::collections::BTreeSet;

pub use extensions::Extension;
pub use rule::DraftRule;

use super::Tally;
use crate::tei::Version;

/// With fewer headers than this, nothing is drafted.
pub const MIN_HEADERS: usize = 3;
/// From so many headers on, agreement counts in any part of the header.
const AMPLE_HEADERS: usize = 20;

/// The share of headers that is "nearly all", in per cent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Agreement(pub u8);

impl Agreement {
    fn is_met(self, some: usize, all: usize) -> bool {
        some > 0 && some * 100 >= all * usize::from(self.0)
    }
}

/// A profile in the making.
#[derive(Clone)]
pub struct Draft {
    pub name: String,
    pub headers: usize,
    /// How many headers of corpora it was not drawn from. Its rules then leave those alone.
    pub corpus_headers: usize,
    pub agreement: Agreement,
    pub versions: BTreeSet<Version>,
    pub extensions: Vec<Extension>,
    pub rules: Vec<DraftRule>,
}

impl Draft {
    pub fn new(name: String, tally: &Tally, agreement: Agreement) -> Self {
        let mut rules = presence::rules(tally, agreement);
        rules.extend(values::rules(tally, agreement));
        rule::make_names_distinct(&mut rules);
        Self {
            name,
            headers: tally.headers.len(),
            corpus_headers: tally.passed_over,
            agreement,
            versions: tally.headers.iter().map(|it| it.version).collect(),
            extensions: extensions::find(tally),
            rules,
        }
    }

    /// Whether it had too few headers for rules on most of the header.
    pub fn is_cautious(&self) -> bool {
        self.headers < AMPLE_HEADERS
    }
}
