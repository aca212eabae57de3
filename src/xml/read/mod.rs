//! Reads a document once, as a stream, and keeps the parts that its caller asks for.
//!
//! Events flow one way: `sax` (libxml2) → `reader` (spans, entities, XInclude) →
//! `node_filter` (asks the [`Listener`]) → `builder`.

mod base;
mod builder;
mod characters;
mod draft;
mod entities;
mod events;
mod feed;
mod files;
mod listener;
mod node_filter;
mod reader;
mod repeats;
mod sax;
mod stop;
mod tag;
#[cfg(test)]
mod tests;
mod text_fragment;
mod xpointer;

use std::collections::BTreeSet;
use std::io;

pub use base::{join as join_address, with_base};
pub use draft::{DraftAttribute, DraftElement, DraftNode};
pub use entities::{Doctype, UnparsedEntity};
pub use listener::{FollowPointer, Keep, Listener, Unread, XPathPointer};
pub use repeats::RepeatedInclude;
pub use tag::{QName, Tag};

use self::files::{DocumentFiles, Includes, Strictness};
use self::listener::{Choice, KeepAll};
use self::node_filter::NodeFilter;
use self::reader::{DocumentReader, DtdUse};
use self::stop::Stop;
use super::Tree;
use super::dtd::Dtd;
use crate::diagnostic::{Diagnostic, Error};
use crate::source::{
    Input, Limits, Location, NoFiles, Reference, ResolveError, Resolver, SourceId, Sources, Span,
    path_text,
};

/// What came of reading a document.
pub struct ParsedDocument {
    pub tree: Tree,
    pub sources: Sources,
    pub doctype: Option<Doctype>,
    pub ending: ReadEnd,
    /// Diagnostics that did not end the reading.
    pub warnings: Vec<Diagnostic>,
    /// The entities and included documents that were read as content, from end to end.
    pub read_whole: BTreeSet<SourceId>,
    pub repeated_includes: Vec<RepeatedInclude>,
    unread_dtd_parts: Vec<(String, ResolveError)>,
    declarations: Option<Dtd>,
}

/// How far reading got.
pub enum ReadEnd {
    Complete,
    /// The listener had seen enough.
    Early,
    /// The document is ill-formed or past a limit. The tree has what came before.
    Failed(Box<Diagnostic>),
}

/// Fails only where a file cannot be read at all.
pub fn read(
    input: &Input,
    resolver: &dyn Resolver,
    limits: Limits,
    listener: &mut dyn Listener,
) -> io::Result<ParsedDocument> {
    let mut files = DocumentFiles::new(resolver, limits, Strictness::Full);
    files.follow_pointer = listener.xpath();
    let includes = match listener.follows_includes() {
        true => Includes::Follow,
        false => Includes::Keep,
    };
    read_with(input, files, listener, includes, None)
}

fn read_with(
    input: &Input,
    mut files: DocumentFiles<'_>,
    listener: &mut dyn Listener,
    includes: Includes,
    declarations: Option<Dtd>,
) -> io::Result<ParsedDocument> {
    let limits = files.limits;
    let source = files.add(input.clone(), None)?;
    let start = Span::new(source, 0..0);
    let entered = files.enter(source, None, start);
    let mut reader = DocumentReader::new(&mut files, NodeFilter::new(listener, limits), includes);
    if declarations.is_some() {
        reader.dtd_use = DtdUse::Grammar;
    }
    reader.declarations = declarations;
    let (entities, result) = reader.read_document(source, start);
    let (mut tree, declarations) = (reader.node_filter.finish(), reader.declarations);
    tree.unparsed_entities = entities.unparsed();
    let ending = match entered.and(result) {
        Ok(()) => ReadEnd::Complete,
        Err(Stop::Enough) => ReadEnd::Early,
        Err(Stop::Diagnostic(diagnostic)) => ReadEnd::Failed(diagnostic),
        Err(Stop::Io(failed, error)) if failed == source => return Err(error),
        Err(Stop::Io(failed, error)) => {
            let message = format!("{}: {error}", path_text(files.sources.path(failed)));
            return Err(io::Error::new(error.kind(), message));
        }
        Err(Stop::Syntax(error)) => return Err(io::Error::other(format!("{error:?}"))),
    };
    Ok(ParsedDocument {
        tree,
        sources: files.sources,
        doctype: entities.doctype,
        ending,
        warnings: files.warnings,
        read_whole: files.read_whole,
        repeated_includes: files.repeats.found,
        unread_dtd_parts: entities.unread_parts,
        declarations,
    })
}

/// A whole document that must be well-formed and complete, such as a schema. XInclude is not applied.
pub fn parse(input: &Input, resolver: &dyn Resolver) -> Result<(Tree, Sources), Error> {
    let reading = read_well_formed(input, resolver, KeepAll::default(), None)?;
    Ok((reading.tree, reading.sources))
}

/// Like [`parse`], but the tree has only the chosen parts.
pub fn parse_parts(
    input: &Input,
    resolver: &dyn Resolver,
    choice: Choice,
) -> Result<(Tree, Sources), Error> {
    let reading = read_well_formed(input, resolver, KeepAll::choosing(choice), None)?;
    Ok((reading.tree, reading.sources))
}

pub fn parse_str(text: &str) -> Result<Tree, Error> {
    Ok(parse(&Input::from_bytes("text", text), &NoFiles)?.0)
}

/// The declarations of a DTD, all of whose parts must be there.
pub fn read_dtd(input: &Input, resolver: &dyn Resolver) -> Result<Dtd, Error> {
    /// Gives the DTD as the external subset of a made-up document.
    struct WithSubset<'a>(&'a Input, &'a dyn Resolver);
    impl Resolver for WithSubset<'_> {
        fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
            if reference.from.as_os_str().is_empty() {
                Ok(self.0.clone())
            } else {
                self.1.resolve(reference)
            }
        }
    }
    let driver = Input::from_bytes("", "<!DOCTYPE dtd SYSTEM 'dtd'><dtd/>");
    let reading = read_well_formed(
        &driver,
        &WithSubset(input, resolver),
        KeepAll::default(),
        Some(Dtd::default()),
    )?;
    Ok(reading.declarations.unwrap_or_default())
}

fn read_well_formed(
    input: &Input,
    resolver: &dyn Resolver,
    mut listener: KeepAll,
    declarations: Option<Dtd>,
) -> Result<ParsedDocument, Error> {
    let files = DocumentFiles::new(resolver, Limits::default(), Strictness::Tolerant);
    let reading =
        read_with(input, files, &mut listener, Includes::Keep, declarations).map_err(|error| {
            Error::new(format!(
                "{} cannot be read: {error}",
                path_text(&input.path)
            ))
        })?;
    if reading.declarations.is_some()
        && let Some((part, reason)) = reading.unread_dtd_parts.first()
    {
        // The first source is the document that `read_dtd` makes up.
        let dtd = reading.sources.iter().nth(1);
        let dtd = dtd.map(|(_, source)| path_text(&source.input.path));
        let error = Error::new(format!(
            "the DTD needs {part}, which cannot be read: {reason}"
        ));
        return Err(error.at(Location::file(dtd.unwrap_or_default())));
    }
    let (span, message, help) = match (&reading.ending, listener.unread.first()) {
        (ReadEnd::Failed(diagnostic), _) => {
            (diagnostic.span, &diagnostic.message, &diagnostic.help)
        }
        (_, Some((_, unread))) => (unread.span, &unread.message, &unread.help),
        _ => return Ok(reading),
    };
    Err(Error::new(message)
        .at(reading.sources.location(span))
        .maybe_help(help.clone()))
}
