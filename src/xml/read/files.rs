//! Opening the files of one document, and counting the work that they cause.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::listener::{FollowPointer, NO_XPATH, Unread};
use super::repeats::RepeatFinder;
use super::stop::{Flow, Stop, over_limit};
use super::xpointer;
use crate::diagnostic::{Diagnostic, Level, ReadingRule};
use crate::source::{
    Declaration, EncodingError, Input, Limits, Reference, ResolveError, Resolver, Source, SourceId,
    Sources, Span, Text, Unit, path_text,
};
use crate::xml::{NodeId, Tree};

/// A large text may use many entities, so each of its bytes earns it this much expansion.
const EXPANSION_PER_BYTE: u64 = 10;
/// The cost of starting the parser once more, in bytes of expansion.
pub(super) const PARSE_COST: usize = 512;
/// The cost of following one reference, in bytes of expansion.
pub(super) const REFERENCE_COST: usize = 16;
/// Reading nests on the stack, so no setting can allow more.
const MAX_INCLUDE_DEPTH: u64 = 100;

/// Whether errors that cannot change what is read are reported: the form of an XML or text
/// declaration that is clear all the same, and entities in an attribute's default value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strictness {
    /// For a document that is being checked.
    Full,
    /// For a schema, a catalog or the like, which is only used.
    Tolerant,
}

/// What is done with `xi:include`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Includes {
    Follow,
    /// It is an element like any other.
    Keep,
}

/// A document that an xpointer selects from.
pub(super) struct XPointerTarget {
    pub tree: Tree,
    pub ids: xpointer::Ids,
    /// What it lacks, sorted by the element that lacks it.
    pub unread: Vec<(Option<NodeId>, Unread)>,
}

/// The files of one document, and the budget for expanding entities and includes.
pub(super) struct DocumentFiles<'r> {
    pub sources: Sources,
    pub limits: Limits,
    pub strictness: Strictness,
    pub follow_pointer: FollowPointer,
    /// Diagnostics that do not end the read.
    pub warnings: Vec<Diagnostic>,
    /// The entities and included documents that were read as content, from end to end.
    pub read_whole: BTreeSet<SourceId>,
    pub repeats: RepeatFinder,
    /// Documents that XInclude points into, each read once.
    pub targets: FxHashMap<(SourceId, Includes), Rc<XPointerTarget>>,
    resolver: &'r dyn Resolver,
    /// The files being read, outermost first, each with the pointer by which it was included.
    active: Vec<(SourceId, Option<String>)>,
    /// How much of each file has been read, the first time.
    read: FxHashMap<SourceId, usize>,
    earned: u64,
    expanded: u64,
}

impl<'r> DocumentFiles<'r> {
    pub fn new(resolver: &'r dyn Resolver, limits: Limits, strictness: Strictness) -> Self {
        Self {
            sources: Sources::default(),
            limits,
            strictness,
            follow_pointer: NO_XPATH,
            warnings: Vec::new(),
            read_whole: BTreeSet::new(),
            repeats: RepeatFinder::default(),
            targets: FxHashMap::default(),
            resolver,
            active: Vec::new(),
            read: FxHashMap::default(),
            earned: 0,
            expanded: 0,
        }
    }

    /// `label` is the encoding of included plain text.
    pub fn add(&mut self, input: Input, label: Option<&str>) -> std::io::Result<SourceId> {
        match self.sources.find(&input.path) {
            Some(known) if label.is_none() => Ok(known),
            _ => Ok(self.sources.add(Source::open(input, label)?)),
        }
    }

    pub fn resolve(
        &mut self,
        from: SourceId,
        target: &str,
        public_id: Option<&str>,
        label: Option<&str>,
    ) -> Result<SourceId, ResolveError> {
        let input = self.resolver.resolve(Reference {
            from: self.sources.path(from),
            target,
            public_id,
        })?;
        self.add(input, label)
            .map_err(|error| ResolveError::Unreadable(error.to_string()))
    }

    /// The text of a file and its declaration. Reading a file again, for `at`, counts as expansion.
    pub fn open(
        &mut self,
        id: SourceId,
        unit: Unit,
        at: Span,
    ) -> Result<(Text, Declaration), Stop> {
        let text = self.open_plain(id, at)?;
        let bad = |offset, problem| {
            let message = format!("the XML declaration {problem}");
            Diagnostic::new(
                ReadingRule::WellFormed,
                Span::new(id, offset..offset + 1),
                message,
            )
        };
        let declaration = Declaration::parse(self.sources.get(id).head())
            .map_err(|error| bad(error.offset, error.problem))?;
        if self.strictness == Strictness::Full {
            (declaration.check(unit)).map_err(|error| bad(error.offset, error.problem))?;
        }
        Ok((text, declaration))
    }

    pub fn open_plain(&mut self, id: SourceId, at: Span) -> Result<Text, Stop> {
        let source = self.sources.get(id);
        let declared_at = || {
            let declaration = Declaration::parse(source.head()).unwrap_or_default();
            Span::new(id, declaration.encoding.map_or(0..0, |(_, range)| range))
        };
        match &source.error {
            Some(EncodingError::Declared(message)) => {
                return Err(Diagnostic::new(ReadingRule::Encoding, declared_at(), message).into());
            }
            Some(EncodingError::BadBytes { offset }) => {
                return Err(self.bad_bytes(id, *offset).into());
            }
            None => {}
        }
        let text = source.text().map_err(|error| Stop::Io(id, error))?;
        if let Some(&length) = self.read.get(&id) {
            self.spend(PARSE_COST + source.held().map_or(length, str::len), at)?;
        } else {
            self.read.insert(id, 0);
            if source.is_mislabelled_utf8() {
                let label = source.encoding.label.as_deref().unwrap_or_default();
                let message = format!(
                    "the file declares the encoding {label}, but looks like UTF-8, so its accented letters will be misread"
                );
                self.warnings.push(Diagnostic {
                    level: Level::Recommended,
                    ..Diagnostic::new(ReadingRule::Encoding, declared_at(), message)
                });
            }
        }
        Ok(text)
    }

    pub fn bad_bytes(&self, id: SourceId, offset: usize) -> Diagnostic {
        let span = Span::new(id, offset..offset + char::REPLACEMENT_CHARACTER.len_utf8());
        let message = self.sources.get(id).encoding.contradiction();
        Diagnostic::new(ReadingRule::Encoding, span, message)
    }

    /// Notes that a file has been read as far as `span`.
    pub fn reached(&mut self, span: Span) {
        if let Some(read) = self.read.get_mut(&span.source) {
            self.earned += span.end.saturating_sub(*read) as u64 * EXPANSION_PER_BYTE;
            *read = span.end.max(*read);
        }
    }

    pub fn spend(&mut self, bytes: usize, at: Span) -> Flow {
        self.expanded += bytes as u64;
        if self.expanded > self.limits.expansion.saturating_add(self.earned) {
            let message = format!(
                "entities and included files expand to more than {} bytes",
                self.limits.expansion
            );
            return Err(over_limit(at, "expansion", message));
        }
        Ok(())
    }

    /// Call [`Self::leave`] when the file, or the part that `pointer` names, has been read.
    pub fn enter(&mut self, id: SourceId, pointer: Option<&str>, at: Span) -> Flow {
        if self
            .active
            .iter()
            .any(|(active, by)| *active == id && by.as_deref() == pointer)
        {
            let message = format!(
                "{} includes itself, directly or through other files",
                path_text(self.sources.path(id))
            );
            let help = Some("Take out one of the references that make the circle.".to_owned());
            return Err(Diagnostic {
                help,
                ..Diagnostic::new(ReadingRule::Limit, at, message)
            }
            .into());
        }
        let max_depth = self.limits.include_depth.min(MAX_INCLUDE_DEPTH);
        if self.active.len() as u64 > max_depth {
            let message = format!("files are included in one another more than {max_depth} deep");
            return Err(over_limit(at, "include-depth", message));
        }
        self.active.push((id, pointer.map(str::to_owned)));
        Ok(())
    }

    pub fn leave(&mut self) {
        if let Some((id, None)) = self.active.pop() {
            self.read_whole.insert(id);
        }
    }
}
