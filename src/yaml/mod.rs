//! The only user of the YAML parsers: typed values with positions.
//!
//! One pass of `saphyr-parser` makes a tree that keeps each value's spelling and span, and serde
//! reads that tree. The wanted type decides what a value is, so `off`, `no`, `007` and `1.10`
//! stay as written wherever text is wanted.
//!
//! In a `Deserialize` of your own, a second line in a custom error becomes the error's help.

mod de;
mod error;
mod layer;
mod positions;
mod range;
mod scanned;
mod shapes;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;
mod version;
mod write;

use std::io::Read;

use serde::de::DeserializeOwned;

use self::de::NodeDeserializer;
use self::error::YamlError;
pub use self::layer::{Layer, Origin, find_layer};
pub use self::positions::{Cursor, PathSegment, Positions};
pub use self::shapes::{Map, OneOrMany, Text, TextOr};
pub(crate) use self::shapes::{Shaped, by_shape, deserialize_by_shape};
use self::tree::Tree;
pub use self::version::FormatVersion;
pub use self::write::to_string;
use crate::diagnostic::Error;
use crate::source::{Input, Location, decode_text, path_text};

const MAX_SIZE_MIB: u64 = 32;

/// Reads a file of one of our formats, each of which begins `teiproof: 1`.
pub fn load<T: DeserializeOwned>(input: &Input) -> Result<(T, Positions), Error> {
    read(input, Tree::parse, version::check)
}

/// Like [`load`], for a file that the build script has parsed already.
pub fn load_scanned<T: DeserializeOwned>(
    input: &Input,
    events: &[u8],
) -> Result<(T, Positions), Error> {
    read(input, |text| Tree::of_scanned(text, events), version::check)
}

/// Reads YAML that need not give a version, such as a bare list of values.
pub fn load_unversioned<T: DeserializeOwned>(input: &Input) -> Result<(T, Positions), Error> {
    read(input, Tree::parse, version::check_if_given)
}

/// Whether a file has the key with which each of our formats begins, even if it is broken.
pub fn is_ours(input: &Input) -> bool {
    decode(input, "").is_ok_and(|text| version::is_declared(&text))
}

fn read<T: DeserializeOwned>(
    input: &Input,
    parse: impl Fn(&str) -> Result<Tree, YamlError>,
    check_version: fn(&Tree) -> Result<(), YamlError>,
) -> Result<(T, Positions), Error> {
    let file = path_text(&input.path);
    let text = decode(input, &file)?;
    let typed = || {
        let tree = parse(&text).map_err(|error| version::newer(&text).unwrap_or(error))?;
        check_version(&tree)?;
        Ok((NodeDeserializer::root(&tree, &text).read()?, tree))
    };
    let (value, tree) = typed().map_err(|error: YamlError| error.into_error(&file, &text))?;
    Ok((value, Positions::new(file, text, tree)))
}

fn decode(input: &Input, file: &str) -> Result<String, Error> {
    let limit = MAX_SIZE_MIB << 20;
    let mut bytes = Vec::new();
    input
        .open()
        .and_then(|stream| stream.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::new(format!("{file} cannot be read: {error}")))?;
    if bytes.len() as u64 > limit {
        let message = format!("{file} is larger than {MAX_SIZE_MIB} MiB, the limit for YAML");
        return Err(Error::new(message));
    }
    decode_text(&bytes).map_err(|error| {
        Error::new(error.to_string()).at(Location {
            line: error.line,
            end_line: error.line,
            ..Location::in_text(file, "", 0..0)
        })
    })
}
