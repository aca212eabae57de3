//! Says why a file is not well-formed, in words for an editor and at the span to correct.

use super::{DocumentReader, WRAPPER};
use crate::diagnostic::{Diagnostic, ReadingRule};
use crate::source::Span;
use crate::xml::bindings as c;
use crate::xml::read::feed::FeedError;
use crate::xml::read::stop::{Stop, SyntaxError, SyntaxErrorKind, over_limit};
use crate::xml::read::{characters, sax};

/// A cause, and the bytes to underline as offsets from the point where the parser stopped.
#[derive(Default)]
struct Cause {
    message: String,
    help: Option<String>,
    back: usize,
    length: usize,
    opened_at: Option<Span>,
}

impl Cause {
    fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            length: 1,
            ..Self::default()
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Starts at the last `marker` in `before`, and reaches to the point of failure.
    fn back_to(self, marker: &str, before: &str) -> Self {
        let back = before.rfind(marker).map_or(0, |index| before.len() - index);
        Self {
            back,
            length: back.max(1),
            ..self
        }
    }
}

/// Turns an error of the reader's current run of the parser into a diagnostic.
pub(super) fn explain(error: SyntaxError, reader: &DocumentReader<'_, '_>) -> Stop {
    let source = error.part.unwrap_or(reader.frame.source);
    let in_entity = reader.frame.reference.filter(|_| error.part.is_none());
    let point = Span::new(source, error.offset..error.offset);
    let sources = &reader.files.sources;
    let (before, after) = if in_entity.is_some() {
        Default::default()
    } else {
        sources.around(point)
    };
    let cause = match error.problem {
        SyntaxErrorKind::Feed(FeedError::BadBytes) => {
            return reader.files.bad_bytes(source, error.offset).into();
        }
        SyntaxErrorKind::Feed(FeedError::Io(error)) => return Stop::Io(source, error),
        SyntaxErrorKind::TooManyAttributes => {
            let message = format!(
                "a tag has more than {} attributes or namespaces",
                sax::MAX_ATTRIBUTES
            );
            return over_limit(in_entity.unwrap_or(point), "", message);
        }
        SyntaxErrorKind::Feed(FeedError::Nul) => control_character('\0'),
        SyntaxErrorKind::Parser {
            code,
            message,
            names,
        } => {
            let failure = Failure {
                code,
                names: &names,
                before: &before,
                after: &after,
                offset: error.offset,
            };
            failure
                .cause(reader)
                .unwrap_or_else(|| Cause::new(reword(&message)))
        }
    };
    let start = error.offset.saturating_sub(cause.back);
    let length = cause
        .length
        .max(after.chars().next().map_or(0, char::len_utf8) * usize::from(cause.back == 0));
    let (span, message) = match in_entity {
        Some(reference) => (
            reference,
            format!("in the text of this entity, {}", cause.message),
        ),
        None => (Span::new(source, start..start + length), cause.message),
    };
    let related = cause
        .opened_at
        .filter(|_| in_entity.is_none())
        .map(|span| (span, "opened here".to_owned()));
    Diagnostic {
        help: cause.help,
        related: related.into_iter().collect(),
        ..Diagnostic::new(ReadingRule::WellFormed, span, message)
    }
    .into()
}

/// The first line of one of libxml2's messages, without the name of its function.
fn reword(message: &str) -> String {
    let line = message.lines().next().unwrap_or_default();
    let line = line
        .split_once(": ")
        .filter(|(head, _)| head.starts_with("xml"))
        .map_or(line, |(_, rest)| rest);
    format!(
        "this is not well-formed XML: {}",
        line.trim().trim_end_matches([' ', '!', '.'])
    )
}

fn control_character(character: char) -> Cause {
    Cause::new(format!("XML does not allow the control character U+{:04X}", u32::from(character)))
        .help("It cannot be seen in most editors, and often comes with text pasted from a PDF or a word processor. Delete it.")
}

/// One of libxml2's errors, with the text on either side of it.
struct Failure<'a> {
    code: u32,
    names: &'a [String; 2],
    before: &'a str,
    after: &'a str,
    offset: usize,
}

impl Failure<'_> {
    fn cause(&self, reader: &DocumentReader<'_, '_>) -> Option<Cause> {
        let open = reader.open_elements();
        let (before, after) = (self.before, self.after);
        let [first, second] = self.names;
        let next = after.chars().next();
        let in_tag = before.rfind('<') > before.rfind('>');
        let in_declaration = in_tag
            && before
                .rsplit('<')
                .next()
                .is_some_and(|it| it.starts_with('!'));
        if let Some(character) = next.filter(|character| !characters::is_allowed(*character)) {
            return Some(control_character(character));
        }
        if let Some(cause) = next.filter(|_| in_tag).and_then(lookalike_in_tag) {
            return Some(cause);
        }
        let unclosed = |until: &str| {
            let (name, span) = open.last()?;
            let line = reader.files.sources.location(*span).line;
            let cause = Cause::new(format!(
                "<{name}>, opened on line {line}, is not closed before {until}"
            ));
            Some(Cause {
                opened_at: Some(*span),
                ..cause.help(format!(
                    "Add </{name}> where it ends; if it is empty, write <{name}/>."
                ))
            })
        };
        let cut_short = "Part of the file may have been lost in saving or copying.";
        Some(match self.code {
            c::xmlParserErrors_XML_ERR_TAG_NAME_MISMATCH => {
                let end_tag = before.rsplit_once("</").map_or(second.as_str(), |(_, tag)| tag.trim_end_matches('>').trim_ascii());
                match open.last() {
                    Some(_) if second == WRAPPER => unclosed("the end of the entity")?,
                    Some(_) if open.iter().any(|(name, _)| *name == end_tag) => {
                        unclosed(&format!("</{end_tag}>"))?.back_to("</", before)
                    }
                    Some((name, span)) => {
                        let line = reader.files.sources.location(*span).line;
                        let cause = Cause::new(format!("</{end_tag}> does not match <{name}>, opened on line {line}"))
                            .help(format!("If it is meant to end that element, write </{name}>; if not, its own start tag is missing."));
                        Cause { opened_at: Some(*span), ..cause.back_to("</", before) }
                    }
                    None => Cause::new(format!("</{end_tag}> has no start tag")).back_to("</", before),
                }
            }
            c::xmlParserErrors_XML_ERR_COMMENT_NOT_FINISHED if next.is_none() => Cause::new("a comment is never closed with -->"),
            c::xmlParserErrors_XML_ERR_CDATA_NOT_FINISHED => Cause::new("a CDATA section is never closed with ]]>"),
            _ if after.trim_ascii().is_empty() && reader.frame.reference.is_none() && !open.is_empty() => {
                let cause = unclosed("the end of the file")?;
                Cause { back: before.len() - before.trim_ascii_end().len(), length: 0, ..cause.help(cut_short) }
            }
            c::xmlParserErrors_XML_ERR_RESERVED_XML_NAME => {
                let lead = before.rsplit_once("<?").map_or("", |(lead, _)| lead);
                let what = match lead {
                    _ if before.len() < self.offset || !lead.trim_matches([' ', '\t', '\r', '\n', '\u{feff}']).is_empty() => "something else",
                    _ if lead.contains(['\r', '\n']) => "a blank line",
                    "" => return Some(Cause::new("the XML declaration must begin <?xml version=\"1.0\", in lower case").back_to("<?", before)),
                    _ => "a space",
                };
                Cause::new(format!("the XML declaration must be the very first thing in the file, but {what} stands before it"))
                    .help("Delete what stands before <?xml, or move it below.")
                    .back_to("<?", before)
            }
            c::xmlParserErrors_XML_ERR_ENTITYREF_SEMICOL_MISSING => bare_ampersand(before),
            c::xmlParserErrors_XML_ERR_NAME_REQUIRED if before.ends_with('&') => bare_ampersand(before),
            c::xmlParserErrors_XML_ERR_NAME_REQUIRED if before.ends_with('<') => {
                Cause::new("this < starts no tag").help("For a less-than sign, write &lt;.").back_to("<", before)
            }
            c::xmlParserErrors_XML_ERR_NAME_REQUIRED | c::xmlParserErrors_XML_ERR_GT_REQUIRED if in_tag && next == Some('<') => {
                Cause::new("this tag is not closed with >").back_to("<", before)
            }
            c::xmlParserErrors_XML_ERR_LT_IN_ATTRIBUTE => Cause::new("a < cannot stand in the value of an attribute")
                .help("If the closing quote of an attribute before it is missing, add it; otherwise write &lt;."),
            c::xmlParserErrors_XML_ERR_ATTRIBUTE_NOT_STARTED => Cause::new("the value of an attribute must stand between quotes"),
            c::xmlParserErrors_XML_ERR_ATTRIBUTE_WITHOUT_VALUE => {
                Cause::new(format!("\"{first}\" reads as an attribute with no value"))
                    .help("Write name=\"value\". If it is not meant as an attribute, a > or a quote before it is missing.")
                    .back_to(first, before)
            }
            _ if lacks_system_id(before, after) => {
                Cause::new("a file name or address must follow the public identifier")
                    .help("Add it in quotes, as in PUBLIC \"…\" \"tei2.dtd\". Only SGML lets it be left out.")
            }
            c::xmlParserErrors_XML_ERR_URI_FRAGMENT => Cause::new("a # cannot stand in the file name or address of an entity")
                .help("If it is part of the file's name, write %23. If it points into the file, take it away: an entity is a whole file.")
                .back_to("#", before),
            c::xmlParserErrors_XML_ERR_SPACE_REQUIRED if in_declaration => {
                Cause::new("a space is missing here, between two parts of a declaration")
            }
            c::xmlParserErrors_XML_ERR_SPACE_REQUIRED if in_tag && before.ends_with(['"', '\'']) => {
                Cause::new("a space or > must follow the closing quote of an attribute")
                    .help("If the quote is not meant to close the value, an earlier one is missing, or this one must be written &quot;.")
            }
            c::xmlParserErrors_XML_ERR_ATTRIBUTE_REDEFINED => {
                let name = if second.is_empty() { first.clone() } else { format!("{first}:{second}") };
                let cause = Cause::new(format!("the attribute {name} stands twice in this tag")).help("Keep one of the two.");
                Cause { length: name.len(), ..cause.back_to(&format!("{name}="), before) }
            }
            c::xmlParserErrors_XML_NS_ERR_UNDEFINED_NAMESPACE => Cause::new(format!("the prefix {first}: is not declared"))
                .help(format!("Add xmlns:{first}=\"…\" to the root element, or take the prefix away."))
                .back_to(&format!("{first}:"), before),
            c::xmlParserErrors_XML_NS_ERR_QNAME => {
                Cause::new("a colon can stand in a name only once, between a prefix and the rest")
                    .back_to(":", before)
            }
            c::xmlParserErrors_XML_ERR_HYPHEN_IN_COMMENT => Cause::new("two hyphens cannot stand together inside a comment"),
            c::xmlParserErrors_XML_ERR_MISPLACED_CDATA_END => Cause::new("]]> cannot stand in text").help("Write ]]&gt;."),
            c::xmlParserErrors_XML_ERR_INVALID_CHAR if before.ends_with(';') => {
                Cause::new("this reference names a character that XML does not allow").back_to("&", before)
            }
            c::xmlParserErrors_XML_ERR_DOCUMENT_END => Cause::new("nothing but comments may follow the end of the root element")
                .help("A file holds one document. Several go into files of their own, or inside one root such as <teiCorpus>."),
            c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY if next == Some('\u{feff}') => {
                Cause::new("a stray byte order mark (U+FEFF) stands here").help("Delete it, or save the file again as UTF-8.")
            }
            c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY if next.is_some() => Cause::new("text cannot stand before the root element"),
            c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY => Cause::new("the file has no root element"),
            _ if next.is_none() && reader.frame.reference.is_none() => Cause::new("the file ends too soon").help(cut_short),
            _ => return None,
        })
    }
}

/// Whether a declaration stops short after `PUBLIC "…"`.
fn lacks_system_id(before: &str, after: &str) -> bool {
    let keyword = || {
        let (_, declaration) = before.trim_ascii_end().rsplit_once("<!")?;
        let quote = declaration
            .chars()
            .next_back()
            .filter(|it| matches!(it, '"' | '\''))?;
        let (lead, _) = declaration.strip_suffix(quote)?.rsplit_once(quote)?;
        lead.split_ascii_whitespace().next_back()
    };
    after.trim_ascii_start().starts_with(['>', '[']) && keyword() == Some("PUBLIC")
}

fn bare_ampersand(before: &str) -> Cause {
    Cause::new("a bare & cannot stand in XML")
        .help("Write &amp;, in web addresses too. If an entity is meant, its closing ; is missing.")
        .back_to("&", before)
}

/// Characters that look like XML's own, and that word processors and web pages put in their place.
fn lookalike_in_tag(character: char) -> Option<Cause> {
    let (what, instead) = match character {
        '\u{a0}' => ("a no-break space", "a plain space"),
        '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{3000}' => ("a special space", "a plain space"),
        '“' | '”' | '„' | '‘' | '’' => ("a curly quote", "a straight quote"),
        _ => return None,
    };
    let cause = Cause::new(format!(
        "{what} (U+{:04X}) cannot stand inside a tag",
        u32::from(character)
    ));
    Some(cause.help(format!(
        "Replace it with {instead}, here and wherever else it was pasted in."
    )))
}
