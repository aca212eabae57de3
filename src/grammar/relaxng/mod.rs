//! Reading RELAX NG: `file` gives each file in the XML syntax, `syntax` reads those, `lower`
//! simplifies them to patterns, and `restrictions` applies section 7 of the specification.

mod compact;
mod file;
mod lower;
mod markup;
mod names;
#[cfg(test)]
mod outside;
mod restrictions;
mod schema;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::file::read_schema_file;
use super::builder::Builder;
use super::header;
use super::model::{Grammar, PatternId};
use crate::diagnostic::Error;
use crate::source::{Input, Location, Resolver, Sources, Span, path_text};
use crate::xml::Node;

pub(super) const NAMESPACE: &str = "http://relaxng.org/ns/structure/1.0";

/// Of patterns and includes inside one another, across files.
const MAX_NESTING: usize = 100;

const FROM_ODD: &str = "turn it into RELAX NG with Roma (https://roma.tei-c.org/) or with \
    `teitorelaxng` from the TEI Stylesheets, and name the .rng file";

/// A start tag in one of a schema's files.
#[derive(Debug, Clone, Copy)]
struct Site {
    file: usize,
    span: Span,
}

/// An error in a schema. One at a [`Site`] gets its line and column once reading has ended.
enum SchemaError {
    At(Site, Error),
    Located(Error),
}

/// The result of reading a part of a schema.
type Result<T, E = SchemaError> = std::result::Result<T, E>;

impl Site {
    fn of(file: usize, node: Node<'_>) -> Self {
        let span = node.span();
        Self { file, span }
    }

    fn error(self, message: impl Into<String>) -> SchemaError {
        SchemaError::At(self, Error::new(message))
    }

    fn error_with(self, message: impl Into<String>, help: Option<String>) -> SchemaError {
        SchemaError::At(self, Error::new(message).maybe_help(help))
    }
}

/// Completes a grammar, given its start.
type Finish = fn(Builder, PatternId) -> Result<Grammar, Error>;

impl Grammar {
    /// Each of its files may be in the XML syntax or in the compact one.
    pub fn from_relaxng(input: &Input, resolver: &dyn Resolver) -> Result<Self, Error> {
        Self::read_relaxng(input, resolver, header::finish)
    }

    fn read_relaxng(input: &Input, resolver: &dyn Resolver, finish: Finish) -> Result<Self, Error> {
        let mut files: Vec<Sources> = Vec::new();
        let read =
            syntax::read(input, resolver, &mut files).and_then(|it| lower::lower(it, finish));
        read.map_err(|error| match error {
            SchemaError::Located(error) => error,
            SchemaError::At(site, error) => error.at(files[site.file].location(site.span)),
        })
    }
}

/// Refuses, by its name, a file in a schema language that is not read as it stands.
pub(super) fn refuse_other_languages(path: &Path) -> Result<(), Error> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let (what, help) = match extension.to_str() {
        Some("odd") => ("is an ODD, the source of a schema", FROM_ODD.to_owned()),
        Some("xsd") => (
            "is a W3C XML Schema, which is not read",
            "generate RELAX NG from the same ODD, and name the .rng file".to_owned(),
        ),
        _ => return Ok(()),
    };
    Err(Error::new(format!("{} {what}", path_text(path)))
        .at(Location::file(path_text(path)))
        .help(help))
}
