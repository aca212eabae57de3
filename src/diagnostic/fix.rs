//! How a fault can be mended: edits for `fix`, and a few lines for reports.

use std::ops::Range;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::source::SourceId;

/// Safest first.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub enum Safety {
    /// The header says what it said before.
    Safe,
    /// It is probably right, but a person should look.
    Unsafe,
}

/// A repair as reports give it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FixPreview {
    /// What it does, as a command with no full stop.
    pub title: String,
    pub safety: Safety,
    /// The lines concerned, without their common indentation. `…` stands for what is left out.
    pub before: Vec<String>,
    pub after: Vec<String>,
}

/// A repair with the edits that make it, tied to a document that is still open.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub repair: FixPreview,
    pub source: SourceId,
    /// In order, and apart from each other.
    pub edits: Vec<Edit>,
}

/// A repair that applies to a diagnostic, but that the header does not allow.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BlockedFix {
    pub title: String,
    pub safety: Safety,
    /// Reads on from "not made, because ".
    pub reason: String,
}

/// The edits of a repair, once their document is closed: a front end can apply them to the file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileEdits {
    pub path: PathBuf,
    /// In order, and apart from each other.
    pub edits: Vec<Edit>,
}

/// Replaces a range of a source's decoded text.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Edit {
    pub range: Range<usize>,
    pub with: Vec<Piece>,
}

/// Part of what an [`Edit`] writes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Piece {
    /// Markup, escaped already.
    New(String),
    /// A range of the same source, which keeps its very bytes.
    Copy(Range<usize>),
}

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        let with = vec![Piece::New(text.into())];
        Self { range, with }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    pub fn delete(range: Range<usize>) -> Self {
        let with = Vec::new();
        Self { range, with }
    }
}
