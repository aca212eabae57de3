//! A DTD's declarations as a grammar.

use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::determinism::{Strictness, ambiguity};
use super::model::{AttributeRole, ElementId, Grammar, Language, PatternId};
use super::{header, relaxng};
use crate::datatypes::xsd::{self, Datatype};
use crate::diagnostic::Error;
use crate::source::{Input, Location, Resolver, path_text};
use crate::xml;
use crate::xml::dtd::{AttributeDeclaration, AttributeKind, ContentModel, Dtd, Particle, Presence};

impl Grammar {
    pub fn from_dtd(input: &Input, resolver: &dyn Resolver) -> Result<Self, Error> {
        relaxng::refuse_other_languages(&input.path)?;
        let dtd = xml::read_dtd(input, resolver).map_err(|error| {
            let ending = input.path.extension().unwrap_or_default();
            match ending.eq_ignore_ascii_case("rnc") || ending.eq_ignore_ascii_case("rng") {
                true => error.help("RELAX NG is named by `relaxng:`, not by `dtd:`"),
                false => error,
            }
        })?;
        let file = Location::file(path_text(&input.path));
        Self::from_declarations(&dtd).map_err(|error| error.at(file))
    }

    pub(super) fn from_declarations(dtd: &Dtd) -> Result<Self, Error> {
        let mut reader = DtdReader {
            builder: Builder::new(Language::Dtd),
            elements: FxHashMap::default(),
        };
        for declaration in &dtd.elements {
            let name = reader.builder.name("", &declaration.name);
            let element = reader.builder.declare(name);
            if reader.elements.insert(&declaration.name, element).is_some() {
                let name = &declaration.name;
                return Err(Error::new(format!("the DTD declares <{name}> twice")));
            }
        }
        let mut attributes: FxHashMap<&str, Vec<PatternId>> = FxHashMap::default();
        let mut declared = FxHashSet::default();
        for declaration in &dtd.attributes {
            if declared.insert((&declaration.element, &declaration.name)) {
                let attribute = reader.attribute(declaration).map_err(Error::new)?;
                let of_element = attributes.entry(&declaration.element).or_default();
                of_element.push(attribute);
            }
        }
        for declaration in &dtd.elements {
            let name = &*declaration.name;
            let mut parts = attributes.remove(name).unwrap_or_default();
            parts.push(reader.content(name, &declaration.content)?);
            let content = reader.builder.group(&parts);
            let element = reader.builder.definition(reader.elements[name]);
            element.content = content;
            element.strictly_empty = declaration.content == ContentModel::Empty;
        }
        let document = reader.roots();
        header::finish(reader.builder, document).map_err(|error| {
            error.help(
                "the TEI's own DTD declares nothing until a driver file turns on its tag sets",
            )
        })
    }
}

/// In a DTD, ids and entities are names, and so may hold a colon.
pub(super) fn id_type(builder: &mut Builder, role: AttributeRole) -> Result<PatternId, String> {
    let datatype = builder.datatype_in_role(Datatype::new(xsd::LIBRARY, "Name", &[])?, role);
    Ok(builder.data(datatype, None))
}

/// Turns content models and attribute lists into patterns.
struct DtdReader<'d> {
    builder: Builder,
    elements: FxHashMap<&'d str, ElementId>,
}

impl DtdReader<'_> {
    /// A DTD names no root: take the TEI's, or any element if it has none of those.
    fn roots(&mut self) -> PatternId {
        let grammar = self.builder.grammar();
        let mut roots = Vec::from_iter(
            header::ROOTS
                .iter()
                .flat_map(|root| grammar.elements_called(root)),
        );
        if roots.is_empty() {
            roots = grammar.elements().map(|(id, _)| id).collect();
        }
        self.builder.any_of(&roots)
    }

    fn content(&mut self, name: &str, model: &ContentModel) -> Result<PatternId, Error> {
        let mut mixed = vec![PatternId::TEXT];
        match model {
            ContentModel::Empty => return Ok(PatternId::EMPTY),
            ContentModel::Children(particle) => return self.children(name, particle),
            ContentModel::Mixed(names) => mixed.extend(names.iter().map(|name| self.child(name))),
            ContentModel::Any => {
                let all = Vec::from_iter(self.builder.grammar().elements().map(|(id, _)| id));
                mixed.push(self.builder.any_of(&all));
            }
        }
        Ok(match self.builder.choice(&mixed) {
            PatternId::TEXT => PatternId::TEXT,
            items => self.builder.zero_or_more(items),
        })
    }

    fn children(&mut self, name: &str, particle: &Particle) -> Result<PatternId, Error> {
        let content = self.particle(particle);
        let content = self.builder.within_limits(content);
        let content =
            content.map_err(|reason| Error::new(format!("the content of <{name}> {reason}")))?;
        let grammar = self.builder.grammar();
        let leaf = ambiguity(grammar, content, Strictness::OneLeaf, &|leaf| leaf);
        let Some(child) = leaf.and_then(|leaf| grammar.definition(leaf)) else {
            return Ok(content);
        };
        let child = self.elements.iter().find(|(_, id)| **id == child);
        let child = child.map_or("", |(name, _)| name);
        Err(Error::new(format!(
            "the content of <{name}> is not deterministic: a <{child}> can fit it in two places"
        ))
        .help("XML forbids that in a DTD: write (a, (b | c)) for ((a, b) | (a, c))"))
    }

    /// An element that is not declared can never be valid.
    fn child(&mut self, name: &str) -> PatternId {
        let declared = self.elements.get(name);
        declared.map_or(PatternId::NOT_ALLOWED, |&id| self.builder.element(id))
    }

    fn particle(&mut self, particle: &Particle) -> PatternId {
        let parts = match particle {
            Particle::Element(name) => return self.child(name),
            Particle::Sequence(parts) | Particle::Choice(parts) => parts,
            Particle::Optional(part) | Particle::ZeroOrMore(part) | Particle::OneOrMore(part) => {
                slice::from_ref(&**part)
            }
        };
        let parts: Vec<_> = parts.iter().map(|part| self.particle(part)).collect();
        match particle {
            Particle::Choice(_) => self.builder.choice(&parts),
            Particle::Optional(_) => self.builder.optional(parts[0]),
            Particle::ZeroOrMore(_) => self.builder.zero_or_more(parts[0]),
            Particle::OneOrMore(_) => self.builder.one_or_more(parts[0]),
            Particle::Sequence(_) | Particle::Element(_) => self.builder.group(&parts),
        }
    }

    fn attribute(&mut self, declaration: &AttributeDeclaration) -> Result<PatternId, String> {
        let (name, kind, presence) = (&declaration.name, &declaration.kind, &declaration.presence);
        let value = match (presence, kind) {
            (Presence::Fixed(value), AttributeKind::Cdata) => {
                self.values("string", slice::from_ref(value))?
            }
            (Presence::Fixed(value), _) => self.values("token", slice::from_ref(value))?,
            _ => self.value(kind)?,
        };
        let is_declaration = name.split(':').next() == Some("xmlns");
        let name = self.builder.name("", name);
        let attribute = self.builder.attribute(name, value);
        Ok(match presence {
            Presence::Required if !is_declaration => attribute,
            _ => self.builder.optional(attribute),
        })
    }

    fn value(&mut self, kind: &AttributeKind) -> Result<PatternId, String> {
        let builder = &mut self.builder;
        let mut data = |name| -> Result<_, String> {
            let datatype = builder.datatype(xsd::LIBRARY, name, &[])?;
            Ok(builder.data(datatype, None))
        };
        let item = match kind {
            AttributeKind::Cdata => PatternId::TEXT,
            AttributeKind::NameToken => data("NMTOKEN")?,
            AttributeKind::NameTokens => data("NMTOKENS")?,
            AttributeKind::Entity | AttributeKind::Entities => {
                id_type(builder, AttributeRole::Entity)?
            }
            AttributeKind::Id => id_type(builder, AttributeRole::Id)?,
            AttributeKind::IdRef | AttributeKind::IdRefs => id_type(builder, AttributeRole::IdRef)?,
            AttributeKind::OneOf(values) => self.values("token", values)?,
        };
        if !matches!(kind, AttributeKind::IdRefs | AttributeKind::Entities) {
            return Ok(item);
        }
        let items = self.builder.one_or_more(item);
        Ok(self.builder.list(items))
    }

    fn values(&mut self, datatype: &str, values: &[String]) -> Result<PatternId, String> {
        let datatype = self.builder.datatype("", datatype, &[])?;
        Ok(self.builder.one_of(datatype, values))
    }
}
