//! One file of a schema, in either syntax, as a tree in the XML syntax.

use std::io::Read;

use super::compact;
use crate::diagnostic::Error;
use crate::source::{
    EncodingError, Input, Location, Resolver, Source, SourceId, Sources, Span, path_text,
};
use crate::text::is_space;
use crate::xml::{self, Tree};

const MAX_COMPACT_MIB: usize = 8;

/// Reads a schema file. One in RELAX NG's compact syntax is translated to the XML syntax, with its
/// annotations, and its spans lie in the compact text. Any XML is read as it stands.
pub fn read_schema_file(input: &Input, resolver: &dyn Resolver) -> Result<(Tree, Sources), Error> {
    read(input, resolver, "")
}

/// `inherited` is the namespace that the including file hands down.
pub(super) fn read(
    input: &Input,
    resolver: &dyn Resolver,
    inherited: &str,
) -> Result<(Tree, Sources), Error> {
    let name = path_text(&input.path);
    let unreadable = |error| Error::new(format!("{name} cannot be read: {error}"));
    let (max, mut bytes) = (MAX_COMPACT_MIB << 20, Vec::new());
    let mut stream = input.open().map_err(unreadable)?.take(max as u64 + 1);
    stream.read_to_end(&mut bytes).map_err(unreadable)?;
    let is_too_large = bytes.len() > max;
    let source = Source::open(Input::from_bytes(&input.path, bytes), None).map_err(unreadable)?;
    if !is_compact(&source) {
        return xml::parse(input, resolver);
    }
    if is_too_large {
        let message =
            format!("a file in the compact syntax can have {MAX_COMPACT_MIB} MiB at most");
        return Err(Error::new(message).at(Location::file(name)));
    }
    let mut sources = Sources::default();
    let id = sources.add(source);
    Ok((translate(&sources, id, inherited)?, sources))
}

/// Only for a blank file does the name decide: that is a grammar in the compact syntax, but no XML.
fn is_compact(source: &Source) -> bool {
    let text = source.held().unwrap_or_default();
    match text.trim_start_matches(is_space).chars().next() {
        _ if matches!(source.error, Some(EncodingError::Declared(_))) => false,
        Some(first) => first != '<',
        None => is_named_as_compact(&source.input),
    }
}

fn is_named_as_compact(input: &Input) -> bool {
    (input.path.extension()).is_some_and(|ending| ending.eq_ignore_ascii_case("rnc"))
}

fn translate(sources: &Sources, id: SourceId, inherited: &str) -> Result<Tree, Error> {
    let source = sources.get(id);
    if let Some(EncodingError::BadBytes { offset }) = source.error {
        let message = format!("the bytes here are not {}", source.encoding.codec.name());
        let place = sources.location(Span::new(id, offset..offset));
        return Err(Error::new(message).at(place).help("save the file as UTF-8"));
    }
    let text = source.held().unwrap_or_default();
    compact::translate(text, id, inherited).map_err(|compact::SyntaxError { span, error }| {
        let error = error.at(sources.location(span));
        match error.help.is_some() || is_named_as_compact(&source.input) {
            true => error,
            false => error.help(
                "the file does not start with <, so it was read as RELAX NG's compact syntax",
            ),
        }
    })
}
