//! The parser's callbacks for the DTD, which also give it the DTD's external parts.
//!
//! libxml2 calls its entity loader, which belongs to the whole process, only for an entity
//! without text. It is never shown such an entity, so it opens no file and no connection.

use std::ffi::{CString, c_int, c_void};
use std::ptr;
use std::sync::Arc;

use super::{DtdPart, InputStream, Parser, SUBSET, SaxRun, close_input, read_input, text};
use crate::source::Text;
use crate::xml::bindings as c;
use crate::xml::dtd::{
    AttributeDeclaration, AttributeKind, ContentModel, ElementDeclaration, Particle, Presence,
};
use crate::xml::read::entities::{Entity, ExternalId};
use crate::xml::read::feed::Feed;
use crate::xml::read::stop::Stop;

pub(super) fn install(handler: &mut c::xmlSAXHandler) {
    // The document that these make holds no more than the entities that the parser must know.
    handler.startDocument = Some(c::xmlSAX2StartDocument);
    handler.externalSubset = Some(c::xmlSAX2ExternalSubset);
    handler.internalSubset = Some(doctype);
    handler.resolveEntity = Some(external_subset);
    handler.entityDecl = Some(entity_declaration);
    handler.unparsedEntityDecl = Some(unparsed_entity);
    handler.getEntity = Some(empty_entity);
    handler.getParameterEntity = Some(parameter_entity);
    handler.elementDecl = Some(element_declaration);
    handler.attributeDecl = Some(attribute_declaration);
}

/// # Safety
/// As for [`text`].
unsafe fn optional<'a>(string: *const u8) -> Option<&'a str> {
    // SAFETY: by the contract above.
    (!string.is_null()).then(|| unsafe { text(string) })
}

/// Adds an entity to the scratch document, unless one of its name is there.
///
/// # Safety
/// `parser` is live, and `name` and `content` are C strings (`content` may be null).
unsafe fn add_entity(
    parser: Parser<'_>,
    name: *const u8,
    kind: c::xmlEntityType,
    content: *const u8,
) -> c::xmlEntityPtr {
    // SAFETY: by the contract above. The subset and the entity belong to the document.
    unsafe {
        let document = (*parser.context()).myDoc;
        if document.is_null() {
            return ptr::null_mut();
        }
        if (*document).intSubset.is_null() {
            c::xmlCreateIntSubset(document, name, ptr::null(), ptr::null());
        }
        c::xmlAddDocEntity(
            document,
            name,
            kind as c_int,
            ptr::null(),
            ptr::null(),
            content,
        )
    }
}

unsafe extern "C" fn doctype(
    context: *mut c_void,
    name: *const u8,
    public: *const u8,
    system: *const u8,
) {
    // SAFETY: libxml2 passes the context of the run, and C strings or nulls.
    unsafe {
        Parser::enter(context, |_, run| {
            run.events
                .entities()
                .set_doctype(text(name), optional(public), optional(system));
            Ok(())
        });
        c::xmlSAX2InternalSubset(context, name, public, system);
    }
}

unsafe extern "C" fn entity_declaration(
    context: *mut c_void,
    name: *const u8,
    kind: c_int,
    public: *const u8,
    system: *const u8,
    content: *mut u8,
) {
    // SAFETY: libxml2 passes the context of the run, and C strings or nulls.
    unsafe {
        Parser::enter(context, |parser, run| {
            let id = |run: &SaxRun<'_>| external_id(parser, run, optional(public), text(system));
            match kind as c::xmlEntityType {
                c::xmlEntityType_XML_INTERNAL_GENERAL_ENTITY => {
                    let value = Entity::Internal(Arc::new(text(content).to_owned()));
                    run.events.entities().declare(text(name), value);
                }
                c::xmlEntityType_XML_EXTERNAL_GENERAL_PARSED_ENTITY => {
                    let value = Entity::External(id(run));
                    run.events.entities().declare(text(name), value);
                }
                kind @ c::xmlEntityType_XML_INTERNAL_PARAMETER_ENTITY => {
                    note_parameter(parser, run, text(name));
                    add_entity(parser, name, kind, content);
                }
                c::xmlEntityType_XML_EXTERNAL_PARAMETER_ENTITY => {
                    let id = id(run);
                    declare_external_parameter(parser, run, text(name), id);
                }
                _ => {}
            }
            Ok(())
        });
    }
}

fn external_id(
    parser: Parser<'_>,
    run: &SaxRun<'_>,
    public: Option<&str>,
    system: &str,
) -> ExternalId {
    ExternalId {
        system: system.to_owned(),
        public: public.map(str::to_owned),
        declared_in: parser.position(run).0,
    }
}

/// Records only those that the document itself declares.
fn note_parameter(parser: Parser<'_>, run: &mut SaxRun<'_>, name: &str) {
    if parser.position(run).0.is_none() {
        run.events.entities().declare_parameter(name);
    }
}

fn declare_external_parameter(
    parser: Parser<'_>,
    run: &mut SaxRun<'_>,
    name: &str,
    id: ExternalId,
) {
    note_parameter(parser, run, name);
    let index = run.external_ids.len().to_string();
    let (Ok(name), Ok(address)) = (CString::new(name), CString::new(index)) else {
        return;
    };
    run.external_ids.push(id);
    // SAFETY: a `Parser` is live; the entity frees the copy that becomes its URI.
    unsafe {
        let kind = c::xmlEntityType_XML_EXTERNAL_PARAMETER_ENTITY;
        if let Some(entity) = add_entity(parser, name.as_ptr().cast(), kind, ptr::null()).as_mut() {
            entity.URI = c::xmlStrdup(address.as_ptr().cast());
        }
    }
}

/// libxml2 2.9 drops a parameter entity whose file name has a space or an accent, which XML allows.
///
/// # Safety
/// `context` is the context of a run, whose cursor stands just after `system`.
pub(super) unsafe fn declare_despite_uri(context: *mut c_void, system: &str) {
    let declare = |parser: Parser<'_>, run: &mut SaxRun<'_>| {
        // SAFETY: by the contract above, the parser is reporting a declaration.
        let before = unsafe { parser.buffer().0 };
        let start = memchr::memmem::rfind(before, b"<!ENTITY").unwrap_or(before.len());
        let declaration = String::from_utf8_lossy(&before[start..]);
        let words: Vec<_> = declaration.split_ascii_whitespace().take(3).collect();
        if let [_, "%", name] = words[..] {
            let id = external_id(parser, run, None, system);
            declare_external_parameter(parser, run, name, id);
        }
        Ok(())
    };
    // SAFETY: by the contract above.
    unsafe { Parser::enter(context, declare) };
}

unsafe extern "C" fn unparsed_entity(
    context: *mut c_void,
    name: *const u8,
    public: *const u8,
    system: *const u8,
    notation: *const u8,
) {
    // SAFETY: libxml2 passes the context of the run, and C strings; all but the name may be null.
    unsafe {
        Parser::enter(context, |parser, run| {
            let id = external_id(parser, run, optional(public), text(system));
            let value = Entity::Unparsed(id, text(notation).to_owned());
            run.events.entities().declare(text(name), value);
            Ok(())
        });
    }
}

unsafe extern "C" fn empty_entity(context: *mut c_void, name: *const u8) -> c::xmlEntityPtr {
    // SAFETY: libxml2 passes the context of the run, and a C string. A null document is allowed.
    unsafe {
        let entity = Parser::enter(context, |parser, _| {
            let known = c::xmlGetDocEntity((*parser.context()).myDoc, name);
            let kind = c::xmlEntityType_XML_INTERNAL_GENERAL_ENTITY;
            Ok(if known.is_null() {
                add_entity(parser, name, kind, c"".as_ptr().cast())
            } else {
                known
            })
        });
        entity.unwrap_or(ptr::null_mut())
    }
}

unsafe extern "C" fn parameter_entity(context: *mut c_void, name: *const u8) -> c::xmlEntityPtr {
    // SAFETY: libxml2 passes the context of the run, and a C string. A null document is allowed.
    unsafe {
        let entity = Parser::enter(context, |parser, run| {
            let entity = c::xmlGetParameterEntity((*parser.context()).myDoc, name);
            let before = parser.buffer().0;
            if before.ends_with(b";") {
                run.events.entities().may_be_declared_elsewhere = true;
            }
            let mut length = 0;
            if let Some(entity) = entity.as_mut() {
                length = entity.length.max(0) as usize;
                if entity.content.is_null() {
                    // libxml2 also looks an entity up just after a declaration of its name.
                    if before.ends_with(b">") || !supply_text(parser, run, entity)? {
                        return Ok(ptr::null_mut());
                    }
                }
            }
            let at = reference_end(parser, run);
            run.events.parameter_expansion(length, at)?;
            Ok(entity)
        });
        entity.unwrap_or(ptr::null_mut())
    }
}

unsafe extern "C" fn external_subset(
    context: *mut c_void,
    public: *const u8,
    system: *const u8,
) -> c::xmlParserInputPtr {
    // SAFETY: libxml2 passes the context of the run, and C strings or nulls.
    unsafe {
        let input = Parser::enter(context, |parser, run| {
            let id = external_id(parser, run, optional(public), text(system));
            open_subset(parser, run, &id)
        });
        input.unwrap_or(ptr::null_mut())
    }
}

/// Reads an external parameter entity into libxml2's record of it. False if it still has no text.
///
/// # Safety
/// `entity` belongs to the document of `parser`, and has no content.
unsafe fn supply_text(
    parser: Parser<'_>,
    run: &mut SaxRun<'_>,
    entity: &mut c::xmlEntity,
) -> Result<bool, Stop> {
    // SAFETY: an entity's URI is null or a C string.
    let index = unsafe { text(entity.URI) }.parse::<usize>().ok();
    let Some(id) = index.and_then(|index| run.external_ids.get(index)).cloned() else {
        return Ok(false);
    };
    let at = reference_end(parser, run);
    let mut stream = open_part(parser, run, &id)?;
    stream.feed.drop_needless_space();
    let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
    loop {
        let length = stream.read(&mut chunk)?;
        if length == 0 {
            break;
        }
        run.events.parameter_expansion(length, at)?;
        bytes.extend_from_slice(&chunk[..length]);
    }
    let Ok(length) = c_int::try_from(bytes.len()) else {
        return Ok(false);
    };
    // SAFETY: `bytes` has that length, and the entity frees the copy.
    entity.content = unsafe { c::xmlStrndup(bytes.as_ptr(), length) };
    entity.length = length;
    run.parts.extend(stream.part.map(|source| DtdPart {
        source,
        offset_map: stream.feed.offset_map(),
        end: Some(entity.content.wrapping_add(bytes.len()).cast_const()),
    }));
    Ok(!entity.content.is_null())
}

/// The parser's offset in the document, or 0 inside an external part of the DTD.
fn reference_end(parser: Parser<'_>, run: &SaxRun<'_>) -> usize {
    match parser.position(run) {
        (None, end) => end,
        (Some(_), _) => 0,
    }
}

/// A part that cannot be had reads as empty.
fn open_part(
    parser: Parser<'_>,
    run: &mut SaxRun<'_>,
    id: &ExternalId,
) -> Result<InputStream, Stop> {
    let at = reference_end(parser, run);
    let (part, feed) = run.events.open_part(id, at)?.unzip();
    let feed = feed.unwrap_or_else(|| Feed::plain(Text::Held(Arc::default()), 0));
    let context = parser.context();
    Ok(InputStream {
        feed,
        context,
        part,
    })
}

fn open_subset(
    parser: Parser<'_>,
    run: &mut SaxRun<'_>,
    id: &ExternalId,
) -> Result<c::xmlParserInputPtr, Stop> {
    let stream = open_part(parser, run, id)?;
    run.parts.extend(stream.part.map(|source| DtdPart {
        source,
        offset_map: stream.feed.offset_map(),
        end: None,
    }));
    let stream = Box::into_raw(Box::new(stream));
    // SAFETY: a `Parser` is live. The buffer owns the stream, and the input owns the buffer and
    // the copy of the name. Nothing is read before this callback returns.
    unsafe {
        let encoding = c::xmlCharEncoding_XML_CHAR_ENCODING_NONE;
        let buffer = c::xmlParserInputBufferCreateIO(
            Some(read_input),
            Some(close_input),
            stream.cast(),
            encoding,
        );
        let input = c::xmlNewIOInputStream(parser.context(), buffer, encoding);
        if let Some(input) = input.as_mut() {
            input.filename = c::xmlStrdup(SUBSET.as_ptr().cast()).cast();
        }
        Ok(input)
    }
}

unsafe extern "C" fn element_declaration(
    context: *mut c_void,
    name: *const u8,
    kind: c_int,
    content: c::xmlElementContentPtr,
) {
    // SAFETY: libxml2 passes the context of the run, a C string, and a content tree or null.
    unsafe {
        Parser::enter(context, |_, run| {
            let Some(declarations) = run.events.declarations() else {
                return Ok(());
            };
            let content = match (kind as c::xmlElementTypeVal, content.as_ref()) {
                (c::xmlElementTypeVal_XML_ELEMENT_TYPE_ANY, _) => ContentModel::Any,
                (c::xmlElementTypeVal_XML_ELEMENT_TYPE_MIXED, Some(content)) => {
                    let names = operands(content)
                        .into_iter()
                        .filter(|operand| !operand.name.is_null());
                    ContentModel::Mixed(names.map(|operand| content_name(operand)).collect())
                }
                (c::xmlElementTypeVal_XML_ELEMENT_TYPE_ELEMENT, Some(content)) => {
                    ContentModel::Children(particle(content))
                }
                _ => ContentModel::Empty,
            };
            let name = text(name).to_owned();
            declarations
                .elements
                .push(ElementDeclaration { name, content });
            Ok(())
        });
    }
}

/// The members of a sequence or choice, which libxml2 chains to the right; a leaf is its own.
///
/// # Safety
/// `content` is part of a live content tree. The same holds for the next two functions.
unsafe fn operands(content: &c::xmlElementContent) -> Vec<&c::xmlElementContent> {
    let mut operands = Vec::new();
    let mut link = content;
    // SAFETY: the children of a live node are live or null.
    while let (Some(first), Some(rest)) = unsafe { (link.c1.as_ref(), link.c2.as_ref()) } {
        operands.push(first);
        link = rest;
        if link.type_ != content.type_
            || link.ocur != c::xmlElementContentOccur_XML_ELEMENT_CONTENT_ONCE
        {
            break;
        }
    }
    operands.push(link);
    operands
}

unsafe fn content_name(leaf: &c::xmlElementContent) -> String {
    // SAFETY: a live node's strings are C strings or null.
    match unsafe { (text(leaf.prefix), text(leaf.name)) } {
        ("", name) => name.to_owned(),
        (prefix, name) => format!("{prefix}:{name}"),
    }
}

unsafe fn particle(content: &c::xmlElementContent) -> Particle {
    // SAFETY: the operands of a live node are live. libxml2 bounds the nesting of brackets.
    let once = unsafe {
        let members = || operands(content).iter().map(|it| particle(it)).collect();
        match content.type_ {
            _ if content.c1.is_null() || content.c2.is_null() => {
                Particle::Element(content_name(content))
            }
            c::xmlElementContentType_XML_ELEMENT_CONTENT_SEQ => Particle::Sequence(members()),
            _ => Particle::Choice(members()),
        }
    };
    match content.ocur {
        c::xmlElementContentOccur_XML_ELEMENT_CONTENT_OPT => Particle::Optional(Box::new(once)),
        c::xmlElementContentOccur_XML_ELEMENT_CONTENT_MULT => Particle::ZeroOrMore(Box::new(once)),
        c::xmlElementContentOccur_XML_ELEMENT_CONTENT_PLUS => Particle::OneOrMore(Box::new(once)),
        _ => once,
    }
}

unsafe extern "C" fn attribute_declaration(
    context: *mut c_void,
    element: *const u8,
    name: *const u8,
    kind: c_int,
    default: c_int,
    default_value: *const u8,
    values: c::xmlEnumerationPtr,
) {
    // SAFETY: libxml2 passes the context of the run, C strings or nulls, and a list that is ours to free.
    unsafe {
        Parser::enter(context, |parser, run| {
            if text(default_value).contains('&') {
                let (part, end) = parser.position(run);
                run.events
                    .attribute_default(text(default_value), part, end)?;
            }
            let Some(declarations) = run.events.declarations() else {
                return Ok(());
            };
            let kind = match kind as c::xmlAttributeType {
                c::xmlAttributeType_XML_ATTRIBUTE_CDATA => AttributeKind::Cdata,
                c::xmlAttributeType_XML_ATTRIBUTE_ID => AttributeKind::Id,
                c::xmlAttributeType_XML_ATTRIBUTE_IDREF => AttributeKind::IdRef,
                c::xmlAttributeType_XML_ATTRIBUTE_IDREFS => AttributeKind::IdRefs,
                c::xmlAttributeType_XML_ATTRIBUTE_ENTITY => AttributeKind::Entity,
                c::xmlAttributeType_XML_ATTRIBUTE_ENTITIES => AttributeKind::Entities,
                c::xmlAttributeType_XML_ATTRIBUTE_NMTOKEN => AttributeKind::NameToken,
                c::xmlAttributeType_XML_ATTRIBUTE_NMTOKENS => AttributeKind::NameTokens,
                _ => {
                    let values =
                        std::iter::successors(values.as_ref(), |value| value.next.as_ref());
                    AttributeKind::OneOf(values.map(|value| text(value.name).to_owned()).collect())
                }
            };
            let presence = match default as c::xmlAttributeDefault {
                c::xmlAttributeDefault_XML_ATTRIBUTE_REQUIRED => Presence::Required,
                c::xmlAttributeDefault_XML_ATTRIBUTE_FIXED => {
                    Presence::Fixed(text(default_value).replace("&#38;", "&"))
                }
                _ => Presence::Optional,
            };
            let (element, name) = (text(element).to_owned(), text(name).to_owned());
            declarations.attributes.push(AttributeDeclaration {
                element,
                name,
                kind,
                presence,
            });
            Ok(())
        });
        c::xmlFreeEnumeration(values);
    }
}
