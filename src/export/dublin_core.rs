//! Simple Dublin Core, as OAI-PMH carries it.

use rustc_hash::FxHashSet;

use super::gather::{Gathered, Gatherer, MappedValue};
use super::mapping::{ElementRule, Mapping};
use super::values::{found, one_party_each};
use super::{ExportError, printable};
use crate::xml::write::escape_text;

const START: &str = r#"<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
    xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/oai_dc/ http://www.openarchives.org/OAI/2.0/oai_dc.xsd">
"#;

/// Each record declares its namespaces, so that it can be lifted out of a file of several.
pub(super) fn record(
    mapping: &Mapping,
    gatherer: &mut Gatherer<'_, '_>,
) -> Result<String, ExportError> {
    let (mut elements, mut seen) = (Vec::new(), FxHashSet::default());
    for rule in &mapping.elements {
        let values =
            values(rule, gatherer).map_err(|error| ExportError::of_rule(&rule.name, error))?;
        let found = values.into_iter().map(|value| (rule.term, value.text));
        elements.extend(found.filter(|element| seen.insert(element.clone())));
    }
    elements.sort_by_key(|element| element.0);
    let mut xml = START.to_owned();
    for (term, text) in elements {
        let (name, text) = (term.name(), printable(&text));
        xml += &format!("  <dc:{name}>{}</dc:{name}>\n", escape_text(&text));
    }
    Ok(xml + "</oai_dc:dc>\n")
}

fn values<'t>(
    rule: &ElementRule,
    gatherer: &mut Gatherer<'_, 't>,
) -> Gathered<Vec<MappedValue<'t>>> {
    for scope in gatherer.scopes(rule.inherit) {
        if gatherer.holds(rule.part.when.as_ref(), &scope)? {
            let values = found(&rule.part, &scope, gatherer)?;
            if !values.is_empty() {
                return Ok(one_party_each(values, &rule.part, &mut gatherer.reader));
            }
        }
    }
    Ok(Vec::new())
}
