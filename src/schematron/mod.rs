//! Schematron, with the parts of XSLT and of Schematron Quick Fixes that schemas use.
//!
//! `gather` reads a schema's files into one element, `expand` writes out what is abstract, and
//! `compile` makes a `program` of that. A [`Validator`] runs it, in one walk over a tree.

mod assertion;
mod compile;
mod data;
mod expand;
mod gather;
mod language;
mod locator;
mod markup;
mod program;
mod run;

use std::path::Path;
use std::sync::Arc;

pub use assertion::{Assertion, plain_name};
pub use data::{DataFile, Depth, Environment, Resolving};
use gather::SchemaFile;
pub use language::SchemaLanguage;
pub use locator::Locator;
pub use markup::{RELAX_NG, Vocabulary};
use markup::{SchemaError, Site};
pub use program::Position;
use program::Program;
pub use run::{Change, Hit, Message, Outcome, Repair, Validator};

use crate::diagnostic::Error;
use crate::source::{Input, Location, Resolver, path_text};
use crate::text::counted;

/// One phase of a schema, compiled. Threads share it.
pub struct Schematron {
    /// The first is the one that was named.
    files: Vec<SchemaFile>,
    phase: Option<String>,
    /// How many patterns the phase leaves out.
    inactive: usize,
    /// The assertions that stand in no rule.
    strays: Vec<Site>,
    assertions: Vec<Assertion>,
    program: Program,
}

impl Schematron {
    /// Reads Schematron, or RELAX NG that has it inside. With no `phase`, the schema's default holds.
    pub fn load(
        input: &Input,
        phase: Option<&str>,
        resolver: &dyn Resolver,
    ) -> Result<Self, Error> {
        let mut files = Vec::new();
        let loaded = gather::gather(input, resolver, &mut files).and_then(|gathered| {
            let expanded = expand::expand(&gathered, phase)?;
            let (program, assertions) = compile::compile(&gathered, &expanded, &files)?;
            Ok(Self {
                files: std::mem::take(&mut files),
                phase: expanded.phase.and_then(|it| it.id()).map(str::to_owned),
                inactive: expanded.inactive,
                strays: expanded.strays,
                assertions,
                program,
            })
        });
        loaded.map_err(|error| match error {
            SchemaError::Located(error) => error,
            SchemaError::At(site, error) => error.at(locate(&files, site)),
        })
    }

    /// The file that was named.
    pub fn input(&self) -> &Input {
        &self.files[0].input
    }

    pub fn path(&self) -> &Path {
        &self.input().path
    }

    /// False only if it surely reads no file but the one that it checks.
    pub fn reads_files(&self) -> bool {
        self.program.reads_files
    }

    /// Those of its phase, in order.
    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub fn locate(&self, assertion: &Assertion) -> Location {
        locate(&self.files, assertion.site)
    }

    /// Whether both are the same phase of one file.
    pub fn is_same(&self, other: &Self) -> bool {
        self.files[0].address == other.files[0].address && self.phase == other.phase
    }

    /// All that decides what it finds: its phase, and the bytes of its files.
    pub fn contents(&self) -> impl Iterator<Item = Arc<Vec<u8>>> {
        let sources = self.files.iter().flat_map(|file| file.sources.iter());
        let bytes = sources.map(|(_, source)| source.input.bytes().unwrap_or_default());
        let phase = self.phase.clone().unwrap_or_default().into_bytes();
        std::iter::once(Arc::new(phase)).chain(bytes)
    }

    /// What it holds and does not run. Each reads on from "Not checked: ".
    pub fn not_run(&self) -> Vec<String> {
        let (path, mut lines) = (path_text(self.path()), Vec::new());
        if let Some(phase) = self.phase.as_ref().filter(|_| self.inactive > 0) {
            let patterns = counted(self.inactive, "pattern");
            lines.push(format!("{patterns} of {path} outside the phase {phase}"));
        }
        if let Some(&first) = self.strays.first() {
            let Location { file, line, .. } = locate(&self.files, first);
            let assertions = counted(self.strays.len(), "assertion");
            let others = if self.strays.len() > 1 { ", …" } else { "" };
            lines.push(format!("{assertions} in no rule ({file}:{line}{others})"));
        }
        lines
    }
}

fn locate(files: &[SchemaFile], site: Site) -> Location {
    files[site.file].sources.location(site.span)
}
