//! Merges a chain of mappings into one, and rejects what could not give a sound record.

use super::variables::MappingVariables;
use super::{
    Choice, ElementRule, FieldContent, FieldRule, FixedField, Leader, Mapping, MappingLayer,
    RawMapping, SubfieldRule, ValueRule, ValueSource, raw, reading,
};
use crate::diagnostic::Error;
use crate::export::marc::Tag;
use crate::text::did_you_mean;
use crate::xpath::Expression;
use crate::yaml::{Cursor, Map, Text, TextOr};

/// Positions 18 to 34 of field 008.
const MATERIAL_LENGTH: usize = 17;

/// `layers` begin with the oldest parent.
pub(super) fn mapping(layers: &[MappingLayer]) -> Result<Mapping, Error> {
    let compiler = Compiler {
        layers,
        variables: MappingVariables::new(layers)?,
    };
    let fields = compiler.merged("fields", |raw| &raw.fields)?;
    let elements = compiler.merged("dublin-core", |raw| &raw.dublin_core)?;
    let (leader, fixed_field) = (compiler.leader()?, compiler.fixed_field()?);
    let fields = fields
        .into_iter()
        .map(|(name, field, at)| compiler.field(name, field, at))
        .collect::<Result<_, _>>()?;
    let elements = elements
        .into_iter()
        .map(|(name, element, at)| compiler.element(name, element, at))
        .collect::<Result<_, _>>()?;
    compiler.variables.check_all_used()?;
    Ok(Mapping {
        name: layers.last().map(name_of).unwrap_or_default(),
        conventions: reading::conventions(layers)?,
        leader,
        fixed_field,
        fields,
        elements,
    })
}

fn name_of(layer: &MappingLayer) -> String {
    match &layer.written.version {
        Some(version) => format!("{} {version}", layer.written.mapping),
        None => layer.written.mapping.to_string(),
    }
}

/// Compiles the merged layers of a mapping.
struct Compiler<'l> {
    layers: &'l [MappingLayer],
    variables: MappingVariables<'l>,
}

impl<'l> Compiler<'l> {
    /// A child's entry takes the place of its parent's of that name; a new one comes last.
    fn merged<T>(
        &self,
        key: &str,
        entries: impl Fn(&'l RawMapping) -> &'l Map<TextOr<T>>,
    ) -> Result<Vec<(&'l str, &'l T, Cursor<'l>)>, Error> {
        let mut merged: Vec<(&str, &T, Cursor<'_>)> = Vec::new();
        for layer in self.layers {
            for (name, entry, at) in layer.key(key).entries(entries(&layer.written)) {
                match (entry, merged.iter().position(|known| known.0 == name)) {
                    (TextOr::Other(entry), Some(index)) => merged[index] = (name, entry, at),
                    (TextOr::Other(entry), None) => merged.push((name, entry, at)),
                    (TextOr::Text(word), _) if word != "off" => {
                        return Err(at.error(format!("`{name}` must be a map of keys, or `off`")));
                    }
                    (TextOr::Text(_), Some(index)) => drop(merged.remove(index)),
                    (TextOr::Text(_), None) => {
                        return Err(at
                            .error_at_key(format!("no parent has `{name}` among its `{key}`"))
                            .maybe_help(did_you_mean(name, merged.iter().map(|known| known.0))));
                    }
                }
            }
        }
        Ok(merged)
    }

    /// The youngest mapping's value for a key of a section.
    fn setting<T>(
        &self,
        [section, key]: [&str; 2],
        value: impl Fn(&'l RawMapping) -> &'l Option<T>,
    ) -> Option<(&'l T, Cursor<'l>)> {
        self.layers.iter().rev().find_map(|layer| {
            let value = value(&layer.written).as_ref()?;
            Some((value, layer.key(section).key(key)))
        })
    }

    fn leader(&self) -> Result<Leader, Error> {
        let position = |key, allowed, get: fn(&RawMapping) -> &Option<_>| match self
            .setting(["leader", key], get)
        {
            Some((choice, at)) => self.choice(choice, at, |text| one_of(text, allowed)),
            None => Ok(Choice(Vec::new())),
        };
        Ok(Leader {
            r#type: position("type", "acdefgijkmoprt", |all| &all.leader.r#type)?,
            level: position("level", "abcdims", |all| &all.leader.level)?,
            encoding_level: position("encoding-level", "#1234578uzIJKLM", |all| {
                &all.leader.encoding_level
            })?,
            form: position("form", "#acinu", |all| &all.leader.form)?,
        })
    }

    fn fixed_field(&self) -> Result<FixedField, Error> {
        let setting =
            |key, get: fn(&RawMapping) -> &Option<Text>| self.setting(["fixed-field", key], get);
        let expression = |found: Option<(&Text, Cursor<'_>)>| {
            found
                .map(|(text, at)| self.variables.expression(text, at))
                .transpose()
        };
        let material = match setting("material", |all| &all.fixed_field.material) {
            Some((text, at)) if text.len() != MATERIAL_LENGTH || !is_coded(text) => {
                return Err(at
                    .error(format!(
                        "`material` must be {MATERIAL_LENGTH} plain characters, and this has {}",
                        text.chars().count()
                    ))
                    .help("write `#` for a blank, and `|` for a position that is not coded"));
            }
            Some((text, _)) => text.replace('#', " "),
            None => "|".repeat(MATERIAL_LENGTH),
        };
        Ok(FixedField {
            date: expression(setting("date", |all| &all.fixed_field.date))?,
            place: expression(setting("place", |all| &all.fixed_field.place))?,
            material,
            language: expression(setting("language", |all| &all.fixed_field.language))?,
        })
    }

    fn choice<T>(
        &self,
        raw: &raw::Choice,
        at: Cursor<'_>,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Choice<T>, Error> {
        match raw {
            TextOr::Text(text) => {
                let value = read(text).map_err(|message| at.error(message))?;
                Ok(Choice(vec![(value, None)]))
            }
            TextOr::Other(options) if options.is_empty() => {
                Err(at.error("there is no value to choose"))
            }
            TextOr::Other(options) => {
                let options = at.entries(options).map(|(text, condition, at)| {
                    let value = read(text).map_err(|message| at.error_at_key(message))?;
                    Ok((value, Some(self.variables.expression(condition, at)?)))
                });
                options.collect::<Result<_, _>>().map(Choice)
            }
        }
    }

    fn optional(&self, text: &Option<Text>, at: Cursor<'_>) -> Result<Option<Expression>, Error> {
        let compiled = text
            .as_ref()
            .map(|text| self.variables.expression(text, at));
        compiled.transpose()
    }

    fn source(
        &self,
        select: &Option<Text>,
        text: &Option<Text>,
        at: Cursor<'_>,
    ) -> Result<ValueSource, Error> {
        match (self.optional(select, at.key("select"))?, text) {
            (Some(_), Some(_)) => Err(at
                .key("text")
                .error_at_key("`text` and `select` cannot stand together")
                .help("use `prefix` or `suffix` to add words to a value")),
            (Some(expression), None) => Ok(ValueSource::Select(expression)),
            (None, Some(text)) => Ok(ValueSource::Constant(text.to_string())),
            (None, None) => Ok(ValueSource::Context),
        }
    }

    fn field(&self, name: &str, field: &raw::Field, at: Cursor<'_>) -> Result<FieldRule, Error> {
        let tag_at = at.key("tag");
        let tag = self.choice(&field.tag, tag_at, read_tag)?;
        let controls = tag.0.iter().filter(|(tag, _)| tag.is_control()).count();
        let content = match controls {
            0 => self.data(field, at)?,
            _ if controls == tag.0.len() => self.control(field, at)?,
            _ => return Err(tag_at.error("these tags mix control and data fields")),
        };
        let for_each = field.for_each.as_ref();
        Ok(FieldRule {
            name: name.to_owned(),
            title: owned(&field.title),
            tag,
            for_each: for_each
                .map(|text| self.variables.selection(text, at.key("for-each")))
                .transpose()?,
            when: self.optional(&field.when, at.key("when"))?,
            inherit: field.inherit,
            content,
        })
    }

    fn control(&self, field: &raw::Field, at: Cursor<'_>) -> Result<FieldContent, Error> {
        let has_indicators =
            field.ind1.is_some() || field.ind2.is_some() || field.thesaurus.is_some();
        let source = self.source(&field.select, &field.text, at)?;
        if has_indicators || !field.subfields.is_empty() || matches!(source, ValueSource::Context) {
            return Err(at.error_at_key(
                "a control field (001 to 009) takes `select` or `text`, and no indicators or subfields",
            ));
        }
        Ok(FieldContent::Control(match source {
            ValueSource::Constant(text) => ValueSource::Constant(text.replace('#', " ")),
            other => other,
        }))
    }

    fn data(&self, field: &raw::Field, at: Cursor<'_>) -> Result<FieldContent, Error> {
        if field.subfields.is_empty() || field.select.is_some() || field.text.is_some() {
            return Err(at
                .error_at_key("a data field takes its content from `subfields`")
                .help("write `subfields: [{code: a, select: …}]`"));
        }
        let indicator = |key, raw: &Option<raw::Choice>| match raw {
            Some(choice) => self.choice(choice, at.key(key), |text| one_of(text, "#0123456789")),
            None => Ok(Choice(Vec::new())),
        };
        let subfields = at.key("subfields").items(&field.subfields);
        let subfields = subfields.map(|(subfield, at)| {
            let rule = self.subfield(subfield, at)?;
            if matches!(rule.part.source, ValueSource::Context) && field.for_each.is_none() {
                return Err(at
                    .error("this subfield would hold the whole header")
                    .help("give it `select` or `text`, or give the field `for-each`"));
            }
            Ok(rule)
        });
        Ok(FieldContent::Data {
            indicators: [
                indicator("ind1", &field.ind1)?,
                indicator("ind2", &field.ind2)?,
            ],
            thesaurus: self.optional(&field.thesaurus, at.key("thesaurus"))?,
            subfields: subfields.collect::<Result<_, _>>()?,
        })
    }

    fn subfield(&self, subfield: &raw::Subfield, at: Cursor<'_>) -> Result<SubfieldRule, Error> {
        let code = match subfield.code.as_bytes() {
            [code @ (b'a'..=b'z' | b'0'..=b'9')] => char::from(*code),
            _ => {
                let message = format!("`{}` is no subfield code", subfield.code);
                return Err(at
                    .key("code")
                    .error(message)
                    .help("write one small letter or digit, without `$`"));
            }
        };
        Ok(SubfieldRule {
            code,
            part: ValueRule {
                source: self.source(&subfield.select, &subfield.text, at)?,
                style: subfield.r#as,
                when: self.optional(&subfield.when, at.key("when"))?,
                first: subfield.first,
                join: owned(&subfield.join),
                prefix: owned(&subfield.prefix).unwrap_or_default(),
                suffix: owned(&subfield.suffix).unwrap_or_default(),
                default: owned(&subfield.default),
            },
            required: subfield.required,
            append: owned(&subfield.append),
        })
    }

    fn element(
        &self,
        name: &str,
        element: &raw::Element,
        at: Cursor<'_>,
    ) -> Result<ElementRule, Error> {
        let source = self.source(&element.select, &element.text, at)?;
        if matches!(source, ValueSource::Context) {
            return Err(at.error_at_key(format!("`{name}` needs `select` or `text`")));
        }
        Ok(ElementRule {
            name: name.to_owned(),
            title: owned(&element.title),
            term: element.element,
            inherit: element.inherit,
            part: ValueRule {
                source,
                style: element.r#as,
                when: self.optional(&element.when, at.key("when"))?,
                first: element.first,
                join: owned(&element.join),
                prefix: owned(&element.prefix).unwrap_or_default(),
                suffix: owned(&element.suffix).unwrap_or_default(),
                default: None,
            },
        })
    }
}

fn owned(text: &Option<Text>) -> Option<String> {
    text.as_ref().map(Text::to_string)
}

fn is_coded(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte == b' ' || byte.is_ascii_graphic())
}

fn read_tag(text: &str) -> Result<Tag, String> {
    match Tag::parse(text) {
        Some(Tag::FIXED) => Err("field 008 is set by `fixed-field`".to_owned()),
        Some(tag) => Ok(tag),
        None => Err(format!(
            "`{text}` is no MARC tag: write three digits, such as 050"
        )),
    }
}

fn one_of(text: &str, allowed: &str) -> Result<char, String> {
    match text.as_bytes() {
        [b'#' | b' '] if allowed.contains('#') => Ok(' '),
        [code] if allowed.as_bytes().contains(code) => Ok(char::from(*code)),
        _ => {
            let codes: Vec<_> = allowed.chars().map(String::from).collect();
            Err(format!(
                "`{text}` is not one of the codes that MARC allows here: {}",
                codes.join(" ")
            ))
        }
    }
}
