//! Makes a record from a header, by the field rules of a mapping.

use rustc_hash::FxHashSet;

use super::draft::{DraftField, finish};
use super::parties::{self, PartyList};
use super::{Record, Tag, fixed, headings, long};
use crate::export::gather::{Gathered, Gatherer, MappedValue, plain};
use crate::export::mapping::{FieldContent, FieldRule, Mapping, Style, SubfieldRule, ValueSource};
use crate::export::{ExportError, isbd, printable, values};
use crate::xml::Node;
use crate::xpath::Item;

/// The fields that the mapping's rules have made so far.
#[derive(Default)]
struct Fields<'t> {
    control: Vec<(Tag, String)>,
    data: Vec<DraftField<'t>>,
}

pub fn record(
    mapping: &Mapping,
    gatherer: &mut Gatherer<'_, '_>,
    today: jiff::civil::Date,
) -> Result<Record, ExportError> {
    let mut fields = Fields::default();
    let mut single: Vec<(Tag, &str)> = Vec::new();
    for rule in &mapping.fields {
        let before = (fields.control.len(), fields.data.len());
        apply(rule, gatherer, &mut fields)
            .map_err(|error| ExportError::of_rule(&rule.name, error))?;
        let control = fields.control[before.0..].iter().map(|field| field.0);
        let tags = control.chain(fields.data[before.1..].iter().map(|field| field.tag));
        for tag in tags.filter(|tag| !tag.is_repeatable()) {
            let clashes = |other: Tag| other == tag || other.is_main_entry() && tag.is_main_entry();
            if let Some(&(other, name)) = single.iter().find(|known| clashes(known.0)) {
                return Err(ExportError::Repeated {
                    first: (other, name.to_owned()),
                    second: (tag, rule.name.clone()),
                });
            }
            single.push((tag, &rule.name));
        }
    }
    if !fields.data.iter().any(|field| field.tag.0 == 245) {
        return Err(ExportError::NoTitle);
    }
    let fixed = fixed::field(&mapping.fixed_field, gatherer, today)
        .map_err(|error| ExportError::of_rule("fixed-field", error))?;
    fields.control.push((Tag::FIXED, fixed));
    fields.control.sort_by_key(|field| field.0);
    fields.data.sort_by_key(|field| field.tag);

    let has_main_entry = fields.data.iter().any(|field| field.tag.is_main_entry());
    let mut seen = FxHashSet::default();
    let finished = headings::merged(fields.data)
        .into_iter()
        .map(|draft| finish(draft, has_main_entry, gatherer))
        .filter(|field| seen.insert(field.clone()));
    Ok(Record {
        data_fields: long::divided(finished),
        codes: fixed::leader_codes(&mapping.leader, gatherer)
            .map_err(|error| ExportError::of_rule("leader", error))?,
        control_fields: fields.control,
    })
}

fn apply<'t>(
    rule: &FieldRule,
    gatherer: &mut Gatherer<'_, 't>,
    fields: &mut Fields<'t>,
) -> Gathered<()> {
    for scope in gatherer.scopes(rule.inherit) {
        let contexts = match &rule.for_each {
            Some(expression) => gatherer.evaluator.select(expression, &scope)?,
            None => vec![scope],
        };
        let mut has_made_one = false;
        for context in &contexts {
            let before = gatherer.reader.used.len();
            if make(rule, context, gatherer, fields)? {
                has_made_one = true;
                // An empty element speaks by its attributes, which chose it for this field.
                let mut children = context.node().children();
                if children.all(|it| !it.is_element() && it.value().trim().is_empty()) {
                    gatherer.reader.mark(context.node());
                }
            } else {
                gatherer.reader.used.truncate(before);
            }
        }
        if has_made_one {
            break;
        }
    }
    Ok(())
}

/// Whether a field was made.
fn make<'t>(
    rule: &FieldRule,
    context: &Item<'t>,
    gatherer: &mut Gatherer<'_, 't>,
    fields: &mut Fields<'t>,
) -> Gathered<bool> {
    if !gatherer.holds(rule.when.as_ref(), context)? {
        return Ok(false);
    }
    let Some(tag) = gatherer.choose(&rule.tag, context)? else {
        return Ok(false);
    };
    match &rule.content {
        FieldContent::Control(source) => {
            let text = match source {
                ValueSource::Constant(text) => text.clone(),
                ValueSource::Select(expression) => {
                    match gatherer.evaluator.select(expression, context)?.first() {
                        Some(Item::Node(node)) => gatherer.reader.text(*node),
                        Some(token) => token.text().into_owned(),
                        None => String::new(),
                    }
                }
                ValueSource::Context => String::new(),
            };
            if text.trim().is_empty() {
                return Ok(false);
            }
            fields.control.push((tag, printable(&text).into_owned()));
        }
        FieldContent::Data {
            indicators,
            thesaurus,
            subfields,
        } => {
            let mut draft = DraftField {
                tag,
                indicators: [
                    gatherer.choose(&indicators[0], context)?,
                    gatherer.choose(&indicators[1], context)?,
                ],
                subfields: Vec::new(),
            };
            let mut list = None;
            if !fill(&mut draft, &mut list, subfields, context, gatherer)? {
                return Ok(false);
            }
            if let Some(thesaurus) = thesaurus {
                let code = gatherer.evaluator.string(thesaurus, context)?;
                headings::name_thesaurus(&mut draft, code.trim(), context.node());
            }
            match list {
                Some(list) => {
                    (fields.data).extend(parties::divided(&draft, &list, &mut gatherer.reader))
                }
                None => fields.data.push(draft),
            }
        }
    }
    Ok(true)
}

/// Whether the field has something to say: constants alone do, only if there is nothing else.
/// Where its heading names several parties, they go to `list` instead.
fn fill<'t>(
    draft: &mut DraftField<'t>,
    list: &mut Option<PartyList<'t>>,
    rules: &[SubfieldRule],
    context: &Item<'t>,
    gatherer: &mut Gatherer<'_, 't>,
) -> Gathered<bool> {
    let is_constant = |rule: &SubfieldRule| matches!(rule.part.source, ValueSource::Constant(_));
    let mut has_value = rules.iter().all(is_constant);
    for rule in rules {
        if !gatherer.holds(rule.part.when.as_ref(), context)? {
            continue;
        }
        let mut values = values::found(&rule.part, context, gatherer)?;
        if draft.tag.is_name() && rule.code == 'u' {
            keep_affiliations(&mut values, context.node(), gatherer);
        }
        if let (Some(default), []) = (&rule.part.default, &values[..]) {
            values.push(plain(default.clone(), context.node()));
        }
        if values.is_empty() && rule.required {
            return Ok(false);
        }
        has_value |= !values.is_empty() && !is_constant(rule);
        let is_heading = rule.code == 'a' && rule.part.style == Style::Heading;
        if let [value] = &values[..]
            && is_heading
            && (draft.tag.is_personal_name() || draft.tag.0 == 720)
            && let parties @ [_, ..] =
                &values::parties_of(value, Style::Heading, &mut gatherer.reader)[..]
        {
            *list = Some(PartyList {
                element: value.node,
                parties: parties.to_vec(),
                position: draft.subfields.len(),
            });
            continue;
        }
        for value in values::one_party_each(values, &rule.part, &mut gatherer.reader) {
            add(draft, rule, value);
        }
    }
    Ok(has_value && (list.is_some() || !draft.subfields.is_empty()))
}

/// An `<orgName>` in `element` may be a party, or a part of a name. Then it is no affiliation.
fn keep_affiliations<'t>(
    values: &mut Vec<MappedValue<'t>>,
    element: Node<'t>,
    gatherer: &Gatherer<'_, 't>,
) {
    let affiliations = gatherer.reader.affiliations(element);
    values.retain(|MappedValue { node, .. }| {
        let is_doubtful = node.local_name() == "orgName"
            && element.contains(*node)
            && node.ancestors().all(|it| it.local_name() != "affiliation");
        !is_doubtful || affiliations.binary_search(&node.id()).is_ok()
    });
}

fn add<'t>(draft: &mut DraftField<'t>, rule: &SubfieldRule, value: MappedValue<'t>) {
    if let (Some(mark), Some((last, _))) = (&rule.append, draft.subfields.last_mut())
        && last.code == rule.code
    {
        isbd::attach(&mut last.text, mark, &value.text);
    } else if rule.code != 'a' || !headings::add_in_parts(draft, &value) {
        draft.push(rule.code, value.text, value.node);
    }
}
