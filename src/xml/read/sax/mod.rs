//! One run of libxml2's SAX2 parser, turned into [`Events`].
//!
//! The parser never expands a general entity: each is declared to it as empty, and the reader
//! expands the reference itself. So spans, namespaces and limits inside entities are ours, and
//! the same in every version of libxml2.

mod dtd;

use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr;

use super::entities::ExternalId;
use super::events::{Events, StartTag};
use super::feed::{Feed, OffsetMap};
use super::stop::{Flow, Stop, SyntaxErrorKind};
use super::tag::{Attribute, QName};
use crate::source::SourceId;
use crate::xml::bindings as c;
use crate::xml::{Binding, Kind, library};

/// libxml2 2.9 compares every attribute of a tag with every other.
pub(super) const MAX_ATTRIBUTES: usize = 4096;

/// What the callbacks of one run share.
struct SaxRun<'e> {
    events: &'e mut dyn Events,
    /// The external parameter entities declared so far. libxml2 knows each by its index.
    external_ids: Vec<ExternalId>,
    /// The parts of the DTD opened so far.
    parts: Vec<DtdPart>,
    offset_map: OffsetMap,
    stop: Option<Stop>,
    panic: Option<Box<dyn std::any::Any + Send>>,
}

impl SaxRun<'_> {
    fn is_stopped(&self) -> bool {
        self.stop.is_some() || self.panic.is_some()
    }
}

/// An external part of the DTD.
struct DtdPart {
    source: SourceId,
    offset_map: OffsetMap,
    /// Where the text of a parameter entity ends, by which its input is known. The external
    /// subset is streamed, and is known by the file name [`SUBSET`].
    end: Option<*const u8>,
}

const SUBSET: &CStr = c"subset";

/// The parser context of a callback. Only [`Parser::enter`] makes one, and `'c` keeps it from
/// outliving that call.
#[derive(Clone, Copy)]
struct Parser<'c>(c::xmlParserCtxtPtr, PhantomData<&'c c::xmlParserCtxt>);

impl<'c> Parser<'c> {
    fn context(self) -> c::xmlParserCtxtPtr {
        self.0
    }

    /// The innermost file being read, and how far: internal parameter entities do not count.
    fn position(self, run: &SaxRun<'_>) -> (Option<SourceId>, usize) {
        // SAFETY: the context is live during its callbacks, and its first `inputNr` inputs are valid.
        unsafe {
            for index in (0..(*self.0).inputNr.max(0) as usize).rev() {
                let input = *(*self.0).inputTab.add(index);
                let is_subset = text((*input).filename.cast()).as_bytes() == SUBSET.to_bytes();
                let end = (!is_subset).then_some((*input).end);
                if let Some(part) = run.parts.iter().rfind(|part| part.end == end) {
                    return (Some(part.source), part.offset_map.apply(offset(input)));
                } else if index == 0 {
                    return (None, run.offset_map.apply(offset(input)));
                }
            }
        }
        (None, 0)
    }

    /// What the parser still holds of its current input, before and after its cursor.
    ///
    /// # Safety
    /// The callback must report markup. While libxml2 reads more input, it may have moved the buffer.
    unsafe fn buffer(self) -> (&'c [u8], &'c [u8]) {
        // SAFETY: `base <= cur <= end` lie in one buffer, which stays put until the callback returns.
        unsafe {
            let input = (*self.0).input;
            (
                bytes_between((*input).base, (*input).cur),
                bytes_between((*input).cur, (*input).end),
            )
        }
    }

    /// The cursor in the document or entity, outside the DTD.
    fn offset(self, run: &SaxRun<'_>) -> usize {
        // SAFETY: the context is live, and has an input while it reports content.
        run.offset_map.apply(unsafe { offset((*self.0).input) })
    }

    /// Runs `body` unless the run has stopped, and records why it stops. No panic gets past.
    ///
    /// # Safety
    /// `context` is the context of a run of [`parse`], which is not inside another `enter`.
    unsafe fn enter<T>(
        context: *mut c_void,
        body: impl FnOnce(Parser<'_>, &mut SaxRun<'_>) -> Result<T, Stop>,
    ) -> Option<T> {
        let context: c::xmlParserCtxtPtr = context.cast();
        // SAFETY: `parse` points `_private` at its `SaxRun`. It is cleared meanwhile, so that a
        // callback caused by `body` finds nothing to borrow a second time.
        unsafe {
            let shared = std::mem::replace(&mut (*context)._private, ptr::null_mut());
            let run = shared.cast::<SaxRun<'_>>().as_mut()?;
            let mut value = None;
            if !run.is_stopped() {
                match catch_unwind(AssertUnwindSafe(|| body(Parser(context, PhantomData), run))) {
                    Ok(Ok(result)) => value = Some(result),
                    Ok(Err(stop)) => run.stop = Some(stop),
                    Err(panic) => run.panic = Some(panic),
                }
            }
            // `xmlStopParser` would free the buffer under the caller's feet. With no more events
            // and no more input, the parser soon ends by itself.
            if run.is_stopped() {
                (*context).disableSAX = (*context).disableSAX.max(1);
                (*context).wellFormed = 0;
            }
            (*context)._private = shared;
            value
        }
    }
}

/// # Safety
/// `input` is a live parser input.
unsafe fn offset(input: c::xmlParserInputPtr) -> usize {
    // SAFETY: by the contract above.
    unsafe {
        (*input).consumed as usize + ((*input).cur as usize).saturating_sub((*input).base as usize)
    }
}

/// # Safety
/// Both point into one live buffer, or `start` is null.
unsafe fn bytes_between<'a>(start: *const u8, end: *const u8) -> &'a [u8] {
    if start.is_null() {
        return &[];
    }
    // SAFETY: by the contract above.
    unsafe { std::slice::from_raw_parts(start, (end as usize).saturating_sub(start as usize)) }
}

/// Like `String::from_utf8_lossy`, but quicker on valid text.
pub(super) fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    if bytes.is_ascii() {
        // SAFETY: ASCII is UTF-8.
        return unsafe { str::from_utf8_unchecked(bytes) }.into();
    }
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}

/// Null is the empty string.
///
/// # Safety
/// `string` is null, or ends with a NUL and outlives `'a`.
unsafe fn text<'a>(string: *const u8) -> &'a str {
    if string.is_null() {
        return "";
    }
    // SAFETY: by the contract above.
    let bytes = unsafe { CStr::from_ptr(string.cast()) }.to_bytes();
    if bytes.is_ascii() {
        // SAFETY: ASCII is UTF-8.
        return unsafe { str::from_utf8_unchecked(bytes) };
    }
    // A message may be cut off inside a character.
    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// What libxml2 reads one input from. It is freed by `close_input`.
struct InputStream {
    feed: Feed,
    context: c::xmlParserCtxtPtr,
    part: Option<SourceId>,
}

impl InputStream {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Stop> {
        let read = self.feed.read(buffer);
        read.map_err(|(error, offset)| {
            Stop::syntax(self.part, offset, SyntaxErrorKind::Feed(error))
        })
    }
}

unsafe extern "C" fn read_input(stream: *mut c_void, buffer: *mut c_char, length: c_int) -> c_int {
    // SAFETY: libxml2 passes back our `InputStream`, and a buffer of `length` bytes.
    unsafe {
        let stream = &mut *stream.cast::<InputStream>();
        let length = length.max(0) as usize;
        ptr::write_bytes(buffer, 0, length);
        let buffer = std::slice::from_raw_parts_mut(buffer.cast(), length);
        let read = Parser::enter(stream.context.cast(), |parser, _| {
            // Five pointers an attribute, in a table that doubles.
            let attributes = ((*parser.0).maxatts.max(0) as usize / 20)
                .max((*parser.0).nsNr.max(0) as usize / 4);
            if attributes > MAX_ATTRIBUTES {
                let offset = stream.feed.position();
                return Err(Stop::syntax(
                    stream.part,
                    offset,
                    SyntaxErrorKind::TooManyAttributes,
                ));
            }
            stream.read(buffer)
        });
        read.unwrap_or(0) as c_int
    }
}

unsafe extern "C" fn close_input(stream: *mut c_void) -> c_int {
    // SAFETY: the pointer came from `Box::into_raw`, and libxml2 closes an input once.
    drop(unsafe { Box::from_raw(stream.cast::<InputStream>()) });
    0
}

/// Parses `feed` as a document. It may be called from within an event.
pub(super) fn parse(feed: Feed, events: &mut dyn Events) -> Flow {
    let _quiet = library::quiet();
    let mut run = SaxRun {
        events,
        external_ids: Vec::new(),
        parts: Vec::new(),
        offset_map: feed.offset_map(),
        stop: None,
        panic: None,
    };
    let unexplained = || {
        let problem = SyntaxErrorKind::Parser {
            code: 0,
            message: "libxml2 could not parse it".into(),
            names: Default::default(),
        };
        Err(Stop::syntax(None, 0, problem))
    };
    // SAFETY: a zeroed handler table has no callbacks, and libxml2 copies it. The context reads
    // nothing before `xmlParseDocument`, is freed here, and `run` outlives it.
    let well_formed = unsafe {
        let mut handler: c::xmlSAXHandler = std::mem::zeroed();
        handler.initialized = c::XML_SAX2_MAGIC;
        handler.startElementNs = Some(start_element);
        handler.endElementNs = Some(end_element);
        handler.characters = Some(characters);
        handler.ignorableWhitespace = Some(characters);
        handler.cdataBlock = Some(characters);
        handler.comment = Some(comment);
        handler.processingInstruction = Some(instruction);
        handler.reference = Some(reference);
        handler.serror = library::error_handler(error);
        dtd::install(&mut handler);

        let stream = Box::into_raw(Box::new(InputStream {
            feed,
            context: ptr::null_mut(),
            part: None,
        }));
        let context = c::xmlCreateIOParserCtxt(
            &mut handler,
            ptr::null_mut(),
            Some(read_input),
            Some(close_input),
            stream.cast(),
            c::xmlCharEncoding_XML_CHAR_ENCODING_NONE,
        );
        if context.is_null() {
            return unexplained();
        }
        (*stream).context = context;
        // HUGE lifts libxml2's fixed limits, in favour of our settable ones.
        let options = c::xmlParserOption_XML_PARSE_NONET
            | c::xmlParserOption_XML_PARSE_DTDLOAD
            | c::xmlParserOption_XML_PARSE_HUGE;
        // The program may have given libxml2 other defaults, which 2.9 would keep.
        (*context).options = 0;
        c::xmlCtxtUseOptions(context, options as c_int);
        (*context)._private = (&raw mut run).cast();
        c::xmlParseDocument(context);
        let well_formed = (*context).wellFormed != 0;
        let scratch = (*context).myDoc;
        c::xmlFreeParserCtxt(context);
        c::xmlFreeDoc(scratch);
        well_formed
    };
    if let Some(panic) = run.panic {
        resume_unwind(panic);
    }
    match run.stop {
        Some(stop) => Err(stop),
        None if well_formed => Ok(()),
        None => unexplained(),
    }
}

unsafe extern "C" fn start_element(
    context: *mut c_void,
    local: *const u8,
    prefix: *const u8,
    namespace: *const u8,
    binding_count: c_int,
    bindings: *mut *const u8,
    attribute_count: c_int,
    defaulted_count: c_int,
    attributes: *mut *const u8,
) {
    // SAFETY: SAX2 gives two strings a binding, and five an attribute with the defaulted ones last.
    unsafe {
        Parser::enter(context, |parser, run| {
            let qname = |namespace, prefix, local| QName {
                namespace: text(namespace),
                prefix: text(prefix),
                local: text(local),
            };
            let bindings = (0..binding_count.max(0) as usize).map(|index| Binding {
                prefix: text(*bindings.add(index * 2)).into(),
                namespace: text(*bindings.add(index * 2 + 1))
                    .replace("&#38;", "&")
                    .into(),
            });
            let attributes =
                (0..(attribute_count - defaulted_count).max(0) as usize).map(|index| {
                    let [local, prefix, namespace, start, end] =
                        *attributes.add(index * 5).cast::<[*const u8; 5]>();

                    Attribute {
                        name: qname(namespace, prefix, local),
                        value: lossy(bytes_between(start, end)),
                    }
                });
            // The cursor stands on the closing `>` or `/>`, and no `<` can stand inside a tag.
            let (before, after) = parser.buffer();
            let raw = &before[memchr::memrchr(b'<', before).unwrap_or(before.len())..];
            let cursor = parser.offset(run);
            let closer = if after.starts_with(b"/") { 2 } else { 1 };
            run.events.start(StartTag {
                name: qname(namespace, prefix, local),
                attributes: attributes.collect(),
                bindings: bindings.collect(),
                range: cursor.saturating_sub(raw.len())..cursor + closer,
                raw,
            })
        });
    }
}

unsafe extern "C" fn end_element(context: *mut c_void, _: *const u8, _: *const u8, _: *const u8) {
    // SAFETY: libxml2 passes the context of the run.
    unsafe { Parser::enter(context, |parser, run| run.events.end(parser.offset(run))) };
}

unsafe extern "C" fn characters(context: *mut c_void, start: *const u8, length: c_int) {
    // SAFETY: libxml2 passes the context of the run, and `length` bytes.
    unsafe {
        let bytes = bytes_between(start, start.wrapping_add(length.max(0) as usize));
        Parser::enter(context, |_, run| run.events.text(bytes));
    }
}

unsafe extern "C" fn comment(context: *mut c_void, content: *const u8) {
    // SAFETY: libxml2 passes the context of the run, and a C string.
    unsafe {
        Parser::enter(context, |parser, run| match (*parser.0).inSubset {
            0 => run
                .events
                .misc(Kind::Comment, "", text(content), parser.offset(run)),
            _ => Ok(()),
        });
    }
}

unsafe extern "C" fn instruction(context: *mut c_void, target: *const u8, data: *const u8) {
    // SAFETY: libxml2 passes the context of the run, and C strings.
    unsafe {
        Parser::enter(context, |parser, run| match (*parser.0).inSubset {
            0 => run.events.misc(
                Kind::Instruction,
                text(target),
                text(data),
                parser.offset(run),
            ),
            _ => Ok(()),
        });
    }
}

unsafe extern "C" fn reference(context: *mut c_void, name: *const u8) {
    // SAFETY: libxml2 passes the context of the run, and a C string.
    unsafe {
        Parser::enter(context, |parser, run| {
            run.events.reference(text(name), parser.offset(run))
        })
    };
}

unsafe extern "C" fn error(context: *mut c_void, error: *const c::xmlError) {
    // SAFETY: libxml2 passes the context of the run, and an error whose strings are C strings or null.
    unsafe {
        let Some(error) = error.as_ref() else { return };
        let code = error.code as u32;
        let names = [error.str1, error.str2].map(|name| text(name.cast()));
        if code == c::xmlParserErrors_XML_ERR_INVALID_URI
            && error.level != c::xmlErrorLevel_XML_ERR_FATAL
        {
            return dtd::declare_despite_uri(context, names[0]);
        }
        // Namespace errors are not fatal to libxml2, but a document with one has no meaning as TEI.
        let is_namespace_error = (c::xmlParserErrors_XML_NS_ERR_XML_NAMESPACE
            ..=c::xmlParserErrors_XML_NS_ERR_COLON)
            .contains(&code);
        if error.level == c::xmlErrorLevel_XML_ERR_FATAL || is_namespace_error {
            Parser::enter::<()>(context, |parser, run| {
                let (part, offset) = parser.position(run);
                let message = text(error.message.cast()).to_owned();
                let problem = SyntaxErrorKind::Parser {
                    code,
                    message,
                    names: names.map(str::to_owned),
                };
                Err(Stop::syntax(part, offset, problem))
            });
        }
    }
}
