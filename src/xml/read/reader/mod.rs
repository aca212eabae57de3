//! Follows the parser through a document and the entities in it, and gives each event its span.

mod causes;
mod expand;
mod include;

use std::fmt::Write;

use self::expand::Expansion;
use self::include::Inclusion;
use super::entities::{Entities, ExternalId};
use super::events::{Events, StartTag};
use super::feed::Feed;
use super::files::{DocumentFiles, Includes, REFERENCE_COST, Strictness};
use super::node_filter::NodeFilter;
use super::sax;
use super::stop::{Flow, Stop};
use super::tag::{AttributeLayout, Tag};
use crate::source::{SourceId, Span, Text, Unit};
use crate::xml::dtd::Dtd;
use crate::xml::{Binding, Kind, Origin};

/// The element in which an entity's text is parsed, since the parser takes only documents.
const WRAPPER: &str = "entity-text";
const WRAPPER_END: &str = "</entity-text>";

/// `xmlns=""`: keeps included content out of the default namespace around it.
fn no_default_namespace() -> Binding {
    Binding {
        prefix: "".into(),
        namespace: "".into(),
    }
}

/// What a DTD is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DtdUse {
    /// A broken part is skipped.
    Entities,
    /// Every part must be well-formed.
    Grammar,
}

/// Receives the events of every run of the parser for one document.
pub(super) struct DocumentReader<'a, 'r> {
    files: &'a mut DocumentFiles<'r>,
    pub node_filter: NodeFilter<'a>,
    inclusion: Inclusion,
    /// Those of the document being parsed, which may be an included one.
    entities: Entities,
    frame: ParseFrame,
    /// Collected only for a DTD that is read as a grammar, and where an xpointer needs its IDs.
    pub declarations: Option<Dtd>,
    pub dtd_use: DtdUse,
    open: Vec<OpenElement>,
    open_names: String,
    bindings: Vec<Binding>,
}

/// One run of the parser.
#[derive(Clone, Copy, Default)]
struct ParseFrame {
    source: SourceId,
    /// Inside an internal entity, where everything has the span of the outermost reference.
    reference: Option<Span>,
    /// Just past the last markup: where text starts.
    cursor: usize,
    wrapper: Wrapper,
    /// How many elements were open, and how many namespaces in scope, outside this text.
    outer_elements: usize,
    outer_bindings: usize,
}

/// Whether this run is inside a [`WRAPPER`] element.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Wrapper {
    #[default]
    None,
    Awaited,
    Open,
}

/// An element whose end tag is still to come.
struct OpenElement {
    name_start: usize,
    span: Span,
    outer_bindings: usize,
}

impl ParseFrame {
    fn span(&self, range: std::ops::Range<usize>) -> Span {
        self.reference.unwrap_or(Span::new(self.source, range))
    }

    fn origin(&self) -> Origin {
        if self.reference.is_some() {
            Origin::Entity
        } else {
            Origin::Literal
        }
    }
}

impl<'a, 'r> DocumentReader<'a, 'r> {
    pub fn new(
        files: &'a mut DocumentFiles<'r>,
        node_filter: NodeFilter<'a>,
        includes: Includes,
    ) -> Self {
        Self {
            files,
            node_filter,
            inclusion: Inclusion::new(includes),
            entities: Entities::default(),
            frame: ParseFrame::default(),
            declarations: None,
            dtd_use: DtdUse::Entities,
            open: Vec::new(),
            open_names: String::new(),
            bindings: Vec::new(),
        }
    }

    /// Reads a file as a document with entities of its own, and gives those back.
    pub fn read_document(&mut self, source: SourceId, at: Span) -> (Entities, Flow) {
        let outer = std::mem::replace(&mut self.entities, Entities::of(source));
        let result = loop {
            let run = self.run_document(source, at);
            // A DTD only supplies entities, so the document is read again without a broken part.
            match run {
                Err(Stop::Diagnostic(diagnostic))
                    if self.dtd_use != DtdUse::Grammar && self.skip_broken_part(&diagnostic) => {}
                result => break result,
            }
        };
        (std::mem::replace(&mut self.entities, outer), result)
    }

    /// Call [`Self::leave_part`] when the entity or the included file has been read.
    fn enter_part(&mut self, source: SourceId, pointer: Option<&str>, at: Span) -> Flow {
        self.files.enter(source, pointer, at)?;
        (self.files.repeats).enter(source, pointer, at, self.node_filter.next_id());
        Ok(())
    }

    fn leave_part(&mut self) {
        self.files.repeats.leave(self.node_filter.next_id());
        self.files.leave();
    }

    fn run_document(&mut self, source: SourceId, at: Span) -> Flow {
        let (text, declaration) = self.files.open(source, Unit::Document, at)?;
        self.entities.standalone = declaration.standalone;
        let frame = ParseFrame {
            source,
            outer_bindings: self.bindings.len(),
            ..ParseFrame::default()
        };
        self.run(Feed::plain(text, declaration.length), frame)
    }

    /// Reads the text of an entity as content. `reference` is set for an internal one.
    fn read_content(
        &mut self,
        text: Text,
        hidden: usize,
        source: SourceId,
        reference: Option<Span>,
    ) -> Flow {
        let mut prefix = format!("<{WRAPPER}");
        let in_scope = &self.bindings[self.frame.outer_bindings..];
        for (index, binding) in in_scope.iter().enumerate() {
            if in_scope[index + 1..]
                .iter()
                .all(|inner| inner.prefix != binding.prefix)
            {
                let colon = if binding.prefix.is_empty() { "" } else { ":" };
                let namespace = quick_xml::escape::escape(&*binding.namespace);
                let _ = write!(prefix, " xmlns{colon}{}=\"{namespace}\"", binding.prefix);
            }
        }
        prefix.push('>');
        self.files
            .spend(prefix.len(), reference.unwrap_or(Span::new(source, 0..0)))?;
        let frame = ParseFrame {
            source,
            reference,
            cursor: hidden,
            wrapper: Wrapper::Awaited,
            ..self.frame
        };
        self.run(Feed::wrapped(text, hidden, prefix, WRAPPER_END), frame)
    }

    fn run(&mut self, feed: Feed, mut frame: ParseFrame) -> Flow {
        frame.outer_elements = self.open.len();
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = match sax::parse(feed, self) {
            Err(Stop::Syntax(error)) => Err(causes::explain(*error, self)),
            result => result,
        };
        if self.frame.reference.is_none() {
            self.files.reached(self.frame.span(0..self.frame.cursor));
        }
        self.frame = outer;
        result
    }

    /// The name and start tag of each element open in this file or entity, outermost first.
    fn open_elements(&self) -> Vec<(&str, Span)> {
        let starts = self.open.iter().map(|element| element.name_start);
        let ends = starts.skip(1).chain([self.open_names.len()]);
        let open = self.open.iter().zip(ends).skip(self.frame.outer_elements);
        open.map(|(element, end)| (&self.open_names[element.name_start..end], element.span))
            .collect()
    }

    /// Characters at the cursor.
    fn characters(&mut self, text: &str) -> Flow {
        let span = self.frame.span(self.frame.cursor..self.frame.cursor);
        self.pass_text(text, span, self.frame.origin())
    }

    /// Notes markup at `span`: the text before it ends there, and the next begins after it.
    fn markup(&mut self, span: Span) {
        self.node_filter.text_reaches(span);
        self.frame.cursor = span.end;
    }

    /// The span of markup that ends at `end`, opens with `opener` and is at least `length` long.
    /// It can be longer, as the parser has dropped carriage returns and spaces.
    fn span_ending(&self, end: usize, opener: &str, length: usize) -> Span {
        let latest = end.saturating_sub(length).max(self.frame.cursor);
        let held = self.files.sources.get(self.frame.source).held();
        let text = held.filter(|_| self.frame.reference.is_none());
        let before = text.and_then(|text| {
            text.as_bytes()
                .get(self.frame.cursor..latest + opener.len())
        });
        let found = before.and_then(|before| memchr::memmem::rfind(before, opener.as_bytes()));
        self.frame
            .span(found.map_or(latest, |index| self.frame.cursor + index)..end)
    }
}

impl Events for DocumentReader<'_, '_> {
    fn start(&mut self, mut parsed: StartTag<'_>) -> Flow {
        if self.frame.wrapper == Wrapper::Awaited {
            self.frame.wrapper = Wrapper::Open;
            return Ok(());
        }
        let span = self.frame.span(parsed.range);
        self.markup(span);
        self.entities.root_has_started = true;
        let mut unread = Vec::new();
        for attribute in &mut parsed.attributes {
            if memchr::memchr(b'&', attribute.value.as_bytes()).is_some() {
                attribute.value = self
                    .expand_attribute(&attribute.value, span, &mut unread)?
                    .into();
            }
        }
        let is_included_root = self.frame.wrapper == Wrapper::None
            && self.open.len() == self.frame.outer_elements
            && self.node_filter.depth() > 0;
        let declares_default = || parsed.bindings.iter().any(|it| it.prefix.is_empty());
        if is_included_root && !declares_default() {
            parsed.bindings.push(no_default_namespace());
        }

        self.open.push(OpenElement {
            name_start: self.open_names.len(),
            span,
            outer_bindings: self.bindings.len(),
        });
        if !parsed.name.prefix.is_empty() {
            self.open_names.extend([parsed.name.prefix, ":"]);
        }
        self.open_names.push_str(parsed.name.local);
        self.bindings.extend_from_slice(&parsed.bindings);

        let tag = Tag {
            name: parsed.name,
            attributes: &parsed.attributes,
            bindings: &parsed.bindings,
            span,
            origin: self.frame.origin(),
            layout: match self.frame.reference {
                Some(_) => AttributeLayout::Known(&[]),
                None => AttributeLayout::Raw(parsed.raw),
            },
        };
        self.pass_start(&tag)?;
        unread
            .into_iter()
            .for_each(|unread| self.pass_unread(unread));
        Ok(())
    }

    fn end(&mut self, end: usize) -> Flow {
        if self.open.len() == self.frame.outer_elements {
            let end = end.saturating_sub(WRAPPER_END.len());
            self.markup(self.frame.span(end..end));
            return Ok(());
        }
        let Some(element) = self.open.pop() else {
            return Ok(());
        };
        if self.node_filter.is_keeping() {
            let length = "</>".len() + self.open_names.len() - element.name_start;
            self.markup(self.span_ending(end, "</", length));
        }
        self.frame.cursor = end;
        self.open_names.truncate(element.name_start);
        self.bindings.truncate(element.outer_bindings);
        self.pass_end(self.frame.span(end..end).end)
    }

    fn text(&mut self, text: &[u8]) -> Flow {
        if !self.node_filter.is_keeping() {
            return Ok(());
        }
        self.characters(&sax::lossy(text))
    }

    fn misc(&mut self, kind: Kind, target: &str, value: &str, end: usize) -> Flow {
        // After a broken part of the DTD, the document's start is read again.
        let is_repeat = self.node_filter.depth() == 0 && !self.entities.is_past_last_misc(end);
        if is_repeat || !self.node_filter.wants_misc() {
            self.frame.cursor = end;
            return Ok(());
        }
        let (opener, closer) = if kind == Kind::Comment {
            ("<!--".to_owned(), 3)
        } else {
            (format!("<?{target}"), 2)
        };
        let span = self.span_ending(end, &opener, opener.len() + value.len() + closer);
        self.markup(span);
        self.pass_misc(kind, target, value, span, self.frame.origin())
    }

    fn reference(&mut self, name: &str, end: usize) -> Flow {
        let span = self
            .frame
            .span(end.saturating_sub(name.len() + "&;".len())..end);
        self.files.reached(span);
        if self.expand_in_content(name, span)? == Expansion::Markup {
            self.frame.cursor = end;
        }
        Ok(())
    }

    fn entities(&mut self) -> &mut Entities {
        &mut self.entities
    }

    fn parameter_expansion(&mut self, length: usize, end: usize) -> Flow {
        self.files
            .spend(length + REFERENCE_COST, self.frame.span(end..end))
    }

    fn open_part(&mut self, id: &ExternalId, end: usize) -> Result<Option<(SourceId, Feed)>, Stop> {
        self.open_dtd_part(id, self.frame.span(end..end))
    }

    fn attribute_default(&mut self, value: &str, part: Option<SourceId>, end: usize) -> Flow {
        if self.files.strictness == Strictness::Tolerant {
            return Ok(());
        }
        let source = part.unwrap_or(self.frame.source);
        let span = Span::new(source, end.saturating_sub(1)..end);
        // Defaults are dropped, so only an error in one matters.
        self.expand_attribute(value, span, &mut Vec::new())
            .map(drop)
    }

    fn declarations(&mut self) -> Option<&mut Dtd> {
        self.declarations.as_mut()
    }
}
