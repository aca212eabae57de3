//! Small pieces of the messages.

use crate::grammar::builtin::Builtin;
use crate::grammar::model::Grammar;
use crate::text::{collapse, series, shortened};
use crate::xml::{Kind, Node};

/// Longer lists of names are cut down to a few.
pub const MAX_NAMES: usize = 6;
const FEW_NAMES: usize = 4;
const MAX_QUOTED: usize = 60;

/// What to name first, where a list is too long to give in full.
#[rustfmt::skip]
const FAMILIAR: &[&str] = &[
    "p", "addrLine", "bibl", "publisher", "name", "persName", "orgName", "title", "author",
    "biblStruct", "msDesc", "placeName", "person", "place", "div", "note", "desc", "item",
];

pub const UNFAMILIAR: usize = FAMILIAR.len();

/// What messages call a grammar.
pub fn title(grammar: &Grammar) -> &'static str {
    match grammar.builtin_name() {
        Some(Builtin::P5(_)) => "TEI P5",
        Some(Builtin::P4) => "TEI P4",
        Some(Builtin::Lex0) => "TEI Lex-0",
        None => "the schema",
    }
}

/// Lower for a name that editors know better.
pub fn familiarity(name: &str) -> usize {
    let rank = FAMILIAR.iter().position(|familiar| *familiar == name);
    rank.unwrap_or(UNFAMILIAR)
}

/// `<title>`, with its prefix if it is written with one, or `the text`.
pub fn tag(node: Node) -> String {
    match node.kind() {
        Kind::Element => format!("<{}>", node.name()),
        _ => "the text".to_owned(),
    }
}

/// `<p>, <bibl> or <list>`; never more than a few.
pub fn any_element(names: &[String]) -> String {
    let tags = |names: &[String]| Vec::from_iter(names.iter().map(|name| format!("<{name}>")));
    match names.len() {
        0 => "an element".to_owned(),
        1..=MAX_NAMES => series(tags(names), "or"),
        _ => {
            let mut names = Vec::from_iter(names);
            names.sort_by_cached_key(|name| familiarity(name));
            let few = Vec::from_iter(names.into_iter().take(FEW_NAMES).cloned());
            let examples = series(tags(&few), "or");
            format!("an element such as {examples}")
        }
    }
}

/// Users' text in quotation marks, on one line and cut short.
pub fn quoted(text: &str) -> String {
    let shown = shortened(text, MAX_QUOTED).replace(char::is_control, " ");
    format!("\"{shown}\"")
}

/// Like [`quoted`], for running text, in which white space means nothing.
pub fn quoted_prose(text: &str) -> String {
    quoted(&collapse(text))
}

/// Names the first character that looks like a plain space, or like nothing at all.
pub fn invisible_character(text: &str) -> Option<String> {
    text.chars().find_map(|c| {
        let name = match c {
            '\u{a0}' | '\u{202f}' => "a no-break space",
            '\u{ad}' => "a soft hyphen",
            '\u{3000}' => "an ideographic space",
            '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {
                "an invisible character"
            }
            '\u{80}'..='\u{9f}' => "a control character",
            '\u{e000}'..='\u{f8ff}' => "a private-use character",
            _ if c.is_whitespace() && !c.is_ascii() => "a special space",
            _ => return None,
        };
        Some(format!("{name} (U+{:04X})", u32::from(c)))
    })
}

/// With a capital and a full stop.
pub fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}

pub fn namespace(uri: &str) -> String {
    match uri {
        "" => "no namespace".to_owned(),
        _ => format!("the namespace {uri}"),
    }
}
