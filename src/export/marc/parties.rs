//! One name field for each of the parties that one element names.

use super::draft::DraftField;
use super::headings;
use crate::export::mapping::Style;
use crate::export::reading::ElementReader;
use crate::export::values;
use crate::xml::Node;

/// From a main entry, 1XX, to the added entry for the same kind of name, 7XX.
const TO_ADDED_ENTRY: u16 = 600;

/// The parties whose headings a field still lacks.
pub(super) struct PartyList<'t> {
    /// The element that names them.
    pub element: Node<'t>,
    /// In document order.
    pub parties: Vec<Node<'t>>,
    /// How many subfields come before the heading.
    pub position: usize,
}

impl PartyList<'_> {
    /// The party that a subfield is about, or `None` if it is about all. What stands in a name, or
    /// between it and the next, is that party's. An identifier is never that of all.
    fn owner(&self, code: char, node: Node<'_>) -> Option<usize> {
        let before = self.parties.partition_point(|it| it.id() <= node.id());
        let owner = before
            .checked_sub(1)
            .filter(|_| self.element.contains(node));
        owner.or(matches!(code, '0' | '1').then_some(0))
    }
}

pub(super) fn divided<'t>(
    draft: &DraftField<'t>,
    list: &PartyList<'t>,
    reader: &mut ElementReader<'_, 't>,
) -> Vec<DraftField<'t>> {
    let start = |(index, _)| {
        let mut field = DraftField {
            subfields: draft.subfields[..list.position].to_vec(),
            ..*draft
        };
        if index > 0 && field.tag.is_main_entry() {
            field.tag.0 += TO_ADDED_ENTRY;
        }
        field
    };
    let mut fields: Vec<_> = list.parties.iter().enumerate().map(start).collect();
    for (field, &party) in fields.iter_mut().zip(&list.parties) {
        if let Some(heading) = values::name(party, Style::Heading, reader)
            && !headings::add_in_parts(field, &heading)
        {
            field.push('a', heading.text, party);
        }
    }
    for (subfield, node) in &draft.subfields[list.position..] {
        let owners = match list.owner(subfield.code, *node) {
            Some(index) => &mut fields[index..=index],
            None => &mut fields[..],
        };
        for field in owners {
            field.push(subfield.code, &subfield.text, *node);
        }
    }
    fields
}
