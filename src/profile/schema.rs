//! Which grammars a profile applies, and so which versions of TEI it takes.

use std::sync::Arc;

use super::layer::Layer;
use super::lineage::Lineage;
use super::{SCHEMA, VERSIONS, XML_MODEL, raw};
use crate::diagnostic::{Error, RuleId};
use crate::grammar::{Allowance, Builtin, Grammar, Language, Release};
use crate::source::{Resolver, path_text};
use crate::tei::{NAMESPACE, Version};
use crate::text::is_ncname;
use crate::xml::Name;
use crate::yaml::Cursor;

/// A grammar as a profile applies it.
#[derive(Clone)]
pub struct Schema {
    pub rule: RuleId,
    pub xml_model_rule: RuleId,
    pub version: Version,
    pub source: SchemaSource,
    pub allowances: Vec<Allowance>,
    /// The layer that names it.
    pub(super) layer: usize,
    /// A built-in grammar without additions is read only when a header needs it.
    extended: Option<Arc<Grammar>>,
}

/// Where a [`Schema`]'s grammar comes from.
#[derive(Clone)]
pub enum SchemaSource {
    Builtin(Builtin),
    File {
        path: std::path::PathBuf,
        grammar: Arc<Grammar>,
    },
}

impl Schema {
    pub fn grammar(&self) -> Arc<Grammar> {
        self.extended
            .clone()
            .unwrap_or_else(|| self.source.grammar())
    }

    /// Whether both validate every header alike.
    pub fn same_grammar(&self, other: &Self) -> bool {
        self.allowances == other.allowances
            && match (&self.source, &other.source) {
                (SchemaSource::Builtin(a), SchemaSource::Builtin(b)) => a == b,
                (SchemaSource::File { grammar: a, .. }, SchemaSource::File { grammar: b, .. }) => {
                    Arc::ptr_eq(a, b) || a.digest() == b.digest()
                }
                _ => false,
            }
    }

    /// The grammar that stands in, to tell names and datatypes, where a profile has none.
    pub fn stock(version: Version) -> Arc<Grammar> {
        Grammar::builtin(match version {
            Version::P4 => Builtin::P4,
            Version::P5 => Builtin::P5(Release::default()),
        })
    }
}

impl SchemaSource {
    fn grammar(&self) -> Arc<Grammar> {
        match self {
            Self::Builtin(builtin) => Grammar::builtin(*builtin),
            Self::File { grammar, .. } => grammar.clone(),
        }
    }
}

impl std::fmt::Display for SchemaSource {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Builtin(builtin) => builtin.fmt(f),
            Self::File { path, .. } => path_text(path).fmt(f),
        }
    }
}

/// The grammars and the versions of TEI of each layer of a lineage.
#[derive(Clone, Default)]
pub(super) struct Schemas {
    /// The grammars that each layer names itself.
    own: Vec<Vec<Schema>>,
    pub versions: Vec<Vec<Version>>,
}

impl Schemas {
    /// Takes in the next layer of the lineage.
    pub fn add(&mut self, lineage: &Lineage, resolver: &dyn Resolver) -> Result<(), Error> {
        let index = self.own.len();
        let layer = &lineage.layers[index];
        let own = match &layer.written.schema {
            Some(raw) => read(raw, index, lineage, resolver)?,
            None => Vec::new(),
        };
        let versions = self.versions_of(layer, &own, &lineage.parents[index])?;
        self.own.push(own);
        self.versions.push(versions);
        Ok(())
    }

    fn versions_of(
        &self,
        layer: &Layer,
        own: &[Schema],
        parents: &[usize],
    ) -> Result<Vec<Version>, Error> {
        let those = |taken: &dyn Fn(Version) -> bool| -> Vec<Version> {
            VERSIONS.into_iter().filter(|it| taken(*it)).collect()
        };
        let stated = those(&|version| layer.written.tei.contains(&version));
        let of_grammars = those(&|version| own.iter().any(|it| it.version == version));
        if !stated.is_empty() && !of_grammars.is_empty() && stated != of_grammars {
            return Err((layer.key("tei"))
                .error("these are not the versions that the profile's grammars are for")
                .help("leave `tei` out, or name one grammar for each version"));
        }
        let takes = |parent: &usize, version| self.versions[*parent].contains(&version);
        let choices = [
            stated,
            of_grammars,
            those(&|version| parents.iter().all(|it| takes(it, version))),
            those(&|version| parents.iter().any(|it| takes(it, version))),
        ];
        Ok((choices.into_iter().find(|it| !it.is_empty())).unwrap_or_default())
    }

    /// Every grammar that some layer names, replaced or not.
    pub fn named(&self, layer: usize) -> &[Schema] {
        &self.own[layer]
    }

    /// The grammars that hold in a layer, with their additions.
    pub fn in_force(&self, lineage: &Lineage, layer: usize) -> Result<Vec<Schema>, Error> {
        let ancestry = &lineage.ancestry[layer];
        let is_replaced = |older: usize| {
            (ancestry.iter()).any(|&newer| {
                newer != older && !self.own[newer].is_empty() && lineage.inherits(newer, older)
            })
        };
        let mut schemas: Vec<Schema> = (ancestry.iter().filter(|it| !is_replaced(**it)))
            .flat_map(|it| self.own[*it].iter().cloned())
            .filter(|schema| self.versions[layer].contains(&schema.version))
            .collect();
        for &adder in ancestry.iter().filter(|it| !is_replaced(**it)) {
            let Some(raw) = &lineage.layers[adder].written.schema else {
                continue;
            };
            let list = lineage.layers[adder].key(SCHEMA).key("allow");
            for (allow, at) in list.items(&raw.allow) {
                let reached = schemas.iter_mut().filter(|schema| {
                    lineage.inherits(adder, schema.layer)
                        || !lineage.inherits(schema.layer, adder)
                            && self.versions[adder].contains(&schema.version)
                });
                add_allowance(reached, allow, lineage, adder, at)?;
            }
        }
        Ok(schemas)
    }
}

/// An addition must fit one of the grammars: P4 may lack the element that P5 has.
fn add_allowance<'s>(
    schemas: impl Iterator<Item = &'s mut Schema>,
    allow: &raw::Allow,
    lineage: &Lineage,
    layer: usize,
    at: Cursor<'_>,
) -> Result<(), Error> {
    let mut outcome = None;
    for schema in schemas {
        let allowance = allowance(allow, schema.version, lineage, layer, at)?;
        match schema.grammar().allowing(std::slice::from_ref(&allowance)) {
            Ok(grammar) => {
                schema.extended = Some(Arc::new(grammar));
                schema.allowances.push(allowance);
                outcome = Some(Ok(()));
            }
            Err((_, error)) => {
                outcome.get_or_insert_with(|| Err(at.adopt(error)));
            }
        }
    }
    outcome.unwrap_or_else(|| {
        Err(at
            .error("there is no grammar to add this to")
            .help("add `extends: [tei]`, or name a grammar"))
    })
}

fn allowance(
    allow: &raw::Allow,
    version: Version,
    lineage: &Lineage,
    layer: usize,
    at: Cursor<'_>,
) -> Result<Allowance, Error> {
    let name = |raw: &str, default: &str| {
        let (prefix, local) = raw.split_once(':').unwrap_or(("", raw));
        if !is_ncname(local) {
            return Err(at.error(format!("`{raw}` is not an XML name")));
        }
        let namespace = match prefix {
            "" => default,
            _ => lineage.namespace(layer, prefix, at)?,
        };
        Ok(Name {
            namespace: namespace.into(),
            prefix: prefix.into(),
            local: local.into(),
        })
    };
    match (&allow.attribute, &allow.child) {
        (Some(attribute), None) => Ok(Allowance::Attribute {
            element: allow.element.clone(),
            name: name(attribute.trim_start_matches('@'), "")?,
        }),
        (None, Some(child)) => Ok(Allowance::Element {
            parent: allow.element.clone(),
            name: name(child, version.namespace())?,
        }),
        _ => Err(at
            .error("an addition has either `attribute` or `child`")
            .help(
                "write `{element: author, attribute: type}` or `{element: titleStmt, child: note}`",
            )),
    }
}

fn read(
    raw: &raw::Schema,
    index: usize,
    lineage: &Lineage,
    resolver: &dyn Resolver,
) -> Result<Vec<Schema>, Error> {
    let layer = &lineage.layers[index];
    let at = layer.key(SCHEMA);
    let mut found = Vec::new();
    if let Some(name) = &raw.builtin {
        let builtin: Builtin = match lineage.pin {
            Some(pin) if name == "p5" => pin,
            _ => name.parse().map_err(|it| at.key("builtin").adopt(it))?,
        };
        let version = match builtin.language() {
            Language::Dtd => Version::P4,
            Language::RelaxNg => Version::P5,
        };
        found.push((version, SchemaSource::Builtin(builtin)));
    }
    for (key, file) in [("relaxng", &raw.relaxng), ("dtd", &raw.dtd)] {
        if let Some(file) = file {
            found.push(read_file(layer, key, file, resolver)?);
        }
    }
    if raw.names_nothing() {
        return Err(at
            .error_at_key("`schema` names no grammar")
            .help("give `relaxng`, `dtd`, `builtin`, `schematron` or `allow`"));
    }
    for version in VERSIONS {
        if found.iter().filter(|(it, _)| *it == version).count() > 1 {
            return Err(at.error_at_key(format!("`schema` names two grammars for {version}")));
        }
    }
    Ok((found.into_iter())
        .map(|(version, source)| Schema {
            rule: RuleId::new(layer.name(), SCHEMA),
            xml_model_rule: RuleId::new(layer.name(), XML_MODEL),
            version,
            source,
            allowances: Vec::new(),
            layer: index,
            extended: None,
        })
        .collect())
}

fn read_file(
    layer: &Layer,
    key: &str,
    file: &str,
    resolver: &dyn Resolver,
) -> Result<(Version, SchemaSource), Error> {
    let at = layer.key(SCHEMA).key(key);
    let stem = |ending: &str| {
        let (stem, found) = file.rsplit_once('.')?;
        found.eq_ignore_ascii_case(ending).then_some(stem)
    };
    if let Some(stem) = stem("odd") {
        return Err(at
            .error(format!("`{file}` is an ODD, from which a schema is made"))
            .help(format!(
                "convert it in Roma (roma.tei-c.org) or with `teitorelaxng {file} {stem}.rng`, and name the result"
            )));
    }
    let input = (layer.resolve(file, resolver))
        .map_err(|why| at.error(format!("the schema `{file}` cannot be read: {why}")))?;
    let grammar = match key {
        "dtd" => Grammar::from_dtd(&input, resolver),
        _ => Grammar::from_relaxng(&input, resolver),
    }
    .map_err(|error| at.adopt(error))?;
    let version = match grammar.header_namespace() {
        NAMESPACE => Version::P5,
        _ => Version::P4,
    };
    let source = SchemaSource::File {
        path: input.path,
        grammar: Arc::new(grammar),
    };
    Ok((version, source))
}
