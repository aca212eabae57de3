//! Compares headers, or whole documents, by meaning.
//!
//! A [`Comparer`] brings a document into canonical form, and [`compare`] tells
//! two such forms apart. Hashes and likeness only choose which nodes to set side by side: each
//! pair is then compared exactly, so no guess can hide a difference.

mod align;
mod canonical;
mod changes;
mod comparer;
mod ids;
mod node;
mod options;
mod patterns;
mod qnames;
mod render;
mod selection;
mod space;
mod stored;
#[cfg(test)]
mod tests;
mod unified;

pub use changes::{Change, ChangeKind, Difference, compare};
pub use comparer::Comparer;
pub use options::{Extent, Mask, Options, PatternMask, Renumbering};
pub use unified::{Line, Sign};
