//! The values of one subfield or element, as they go into a record.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::gather::{Gathered, Gatherer, MappedValue, heading, plain};
use super::mapping::{Style, ValueRule, ValueSource};
use super::reading::ElementReader;
use crate::xml::Node;
use crate::xpath::Item;

/// What the DOI Handbook asks to have encoded in an address, the per cent sign aside.
const UNSAFE_IN_DOI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'?')
    .add(b'<')
    .add(b'>')
    .add(b'{')
    .add(b'}')
    .add(b'^')
    .add(b'[')
    .add(b']')
    .add(b'`')
    .add(b'|')
    .add(b'\\')
    .add(b'+');

/// What a rule finds, without placeholders, and with each DOI fit to follow its resolver.
pub fn found<'t>(
    rule: &ValueRule,
    context: &Item<'t>,
    gatherer: &mut Gatherer<'_, 't>,
) -> Gathered<Vec<MappedValue<'t>>> {
    let mut values = gatherer.values(rule, context)?;
    if !matches!(rule.source, ValueSource::Constant(_)) {
        // An XPath function has taken these from the text as it is written.
        values.retain(|value| {
            let mut texts = value.node.children();
            !texts.any(|it| it.value().trim() == value.text && gatherer.reader.is_placeholder(it))
        });
    }
    if rule.prefix.ends_with("doi.org/") && rule.suffix.is_empty() {
        for value in &mut values {
            if let Some(doi) = value.text.strip_prefix(&rule.prefix) {
                value.text = format!("{}{}", rule.prefix, encoded(doi));
            }
        }
    }
    Ok(values)
}

/// What is encoded already stays so.
fn encoded(doi: &str) -> String {
    let mut address = String::new();
    for (index, piece) in doi.split('%').enumerate() {
        if index > 0 {
            let digits = piece.as_bytes().get(..2);
            let is_escape = digits.is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
            address += if is_escape { "%" } else { "%25" };
        }
        address.extend(utf8_percent_encode(piece, UNSAFE_IN_DOI));
    }
    address
}

/// A value for each party, where one element names several and the rule asks for no single value.
pub fn one_party_each<'t>(
    values: Vec<MappedValue<'t>>,
    rule: &ValueRule,
    reader: &mut ElementReader<'_, 't>,
) -> Vec<MappedValue<'t>> {
    if rule.first || rule.join.is_some() {
        return values;
    }
    let mut divided = Vec::new();
    for value in values {
        let parties = parties_of(&value, rule.style, reader).into_iter();
        let names: Vec<_> = parties
            .filter_map(|it| name(it, rule.style, reader))
            .collect();
        if names.is_empty() {
            divided.push(value);
        }
        divided.extend(names);
    }
    divided
}

/// Empty unless the value is nothing but the names of several parties.
pub fn parties_of<'t>(
    value: &MappedValue<'t>,
    style: Style,
    reader: &mut ElementReader<'_, 't>,
) -> Vec<Node<'t>> {
    if !matches!(style, Style::Name | Style::DirectName | Style::Heading) {
        return Vec::new();
    }
    let parties = reader.parties(value.node);
    let is_list = parties.len() > 1
        && name(value.node, style, reader).is_some_and(|whole| whole.text == value.text);
    if is_list { parties } else { Vec::new() }
}

pub fn name<'t>(
    node: Node<'t>,
    style: Style,
    reader: &mut ElementReader<'_, 't>,
) -> Option<MappedValue<'t>> {
    let value = match style {
        Style::Heading => heading(reader.heading(node)?, node),
        Style::DirectName => plain(reader.direct_name(node), node),
        _ => plain(reader.name(node), node),
    };
    (!value.text.is_empty()).then_some(value)
}
