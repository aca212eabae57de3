//! A schema by itself as a profile, for users who have written none.

use std::cell::RefCell;
use std::sync::Arc;

use super::layer::Layer;
use super::lineage::{Lineage, RecordingResolver};
use super::resolve::Checks;
use super::{Origin, Profile, raw};
use crate::diagnostic::Error;
use crate::grammar::{Builtin, Release};
use crate::schematron::{SchemaLanguage, plain_name};
use crate::source::{Input, NoFiles, Reference, ResolveError, Resolver, path_text};
use crate::yaml::{self, OneOrMany, Positions, TextOr};

/// What is applied of a schema's file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum SchemaParts {
    #[default]
    All,
    Grammar,
    Schematron,
}

impl Profile {
    /// RELAX NG with the Schematron inside it, a DTD, or Schematron, as the content tells. The
    /// profile is named after the file, and has no rule if the file has none of these `parts`.
    pub fn of_schema(
        input: &Input,
        parts: SchemaParts,
        phase: Option<&str>,
        resolver: &dyn Resolver,
    ) -> Result<Self, Error> {
        let path = path_text(&input.path);
        if yaml::is_ours(input) {
            return Err(Error::new(format!("{path} is no schema, but YAML"))
                .help(format!("if it is a profile, write `--profile {path}`")));
        }
        let file = input.path.file_name().unwrap_or_default().to_string_lossy();
        let language = SchemaLanguage::of(input, resolver);
        let grammar = |wanted| {
            (language == wanted && parts != SchemaParts::Schematron).then(|| file.to_string())
        };
        let has_rules = language != SchemaLanguage::Dtd && parts != SchemaParts::Grammar;
        let schematron = has_rules.then(|| {
            TextOr::Other(raw::SchematronFile {
                file: file.to_string(),
                phase: phase.map(str::to_owned),
            })
        });
        let schema = raw::Schema {
            relaxng: grammar(SchemaLanguage::RelaxNg),
            dtd: grammar(SchemaLanguage::Dtd),
            schematron: OneOrMany(Vec::from_iter(schematron)),
            ..raw::Schema::default()
        };
        let written = raw::Profile {
            profile: name_of(&file),
            schema: Some(schema).filter(|it| !it.names_nothing()),
            ..raw::Profile::default()
        };
        let mut layer = Layer::inline(written, Positions::blank(path), Vec::new());
        (layer.origin, layer.input) = (Origin::File(input.path.clone()), Some(input.clone()));
        Self::of_schema_layer(layer, &WithSchema { input, resolver })
    }

    /// The built-in grammar of a release of P5, with none of the rules of `tei-p5`.
    pub fn of_release(release: Release) -> Result<Self, Error> {
        let builtin = Builtin::P5(release).to_string();
        let written = raw::Profile {
            profile: "tei-p5".to_owned(),
            schema: Some(raw::Schema {
                builtin: Some(builtin.clone()),
                ..raw::Schema::default()
            }),
            ..raw::Profile::default()
        };
        let layer = Layer::inline(written, Positions::blank(builtin), Vec::new());
        Self::of_schema_layer(layer, &NoFiles)
    }

    fn of_schema_layer(layer: Layer, resolver: &dyn Resolver) -> Result<Self, Error> {
        let mut lineage = Lineage {
            is_schema: true,
            ..Lineage::default()
        };
        lineage.push((Arc::new(layer), Arc::default()), Vec::new());
        let files = RefCell::default();
        Self::resolve(
            lineage,
            RecordingResolver { resolver, files },
            Checks::SkipBuiltIn,
        )
    }

    /// Whether it comes from [`Self::of_schema`].
    pub fn is_schema(&self) -> bool {
        self.resolved.lineage.is_schema
    }
}

/// The file's name without its ending, as far as a profile can be called so.
fn name_of(file: &str) -> String {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    match plain_name(stem) {
        name if name.is_empty() || name == "xml" => "schema".to_owned(),
        name => name,
    }
}

/// Gives the schema as it was read, which the other resolver may not be allowed to do.
struct WithSchema<'a> {
    input: &'a Input,
    resolver: &'a dyn Resolver,
}

impl Resolver for WithSchema<'_> {
    fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
        let own = &self.input.path;
        let name = own.file_name().unwrap_or_default().to_string_lossy();
        match reference.from == own && reference.target == name {
            true => Ok(self.input.clone()),
            false => self.resolver.resolve(reference),
        }
    }

    fn address_of(&self, path: &std::path::Path) -> String {
        self.resolver.address_of(path)
    }
}
