//! The schemas that a document names for itself, and whether its grammar is the one applied.

mod instruction;

pub use instruction::{
    Association, StatedLanguage, associations, built_in_release, ending, file_name,
};

use crate::grammar::Builtin;
use crate::profile::SchemaSource;
use crate::source::path_text;
use crate::xml::{Kind, Node, Tree};

/// Each instruction that asks for a grammar, with the address that it gives.
fn grammars(tree: &Tree) -> impl Iterator<Item = (Node<'_>, &str)> {
    (tree.document().children())
        .take_while(|node| !node.is_element())
        .filter(|node| node.kind() == Kind::Instruction && node.local_name() == "xml-model")
        .filter_map(|node| Some((node, grammar_address(node.value())?)))
}

/// The instruction, a message and the schema's address, unless one of them names an applied grammar.
pub(super) fn mismatch<'t>(
    tree: &'t Tree,
    applied: &[&SchemaSource],
) -> Option<(Node<'t>, String, String)> {
    let asked: Vec<_> = grammars(tree).collect();
    let is_applied = |address: &str| applied.iter().any(|source| names(address, source));
    if asked.iter().any(|(_, address)| is_applied(address)) {
        return None;
    }
    let (&(node, address), source) = (asked.first()?, applied.first()?);
    let source = match source {
        SchemaSource::Builtin(builtin) => format!("the built-in grammar {builtin}"),
        SchemaSource::File { path, .. } => file_name(&path_text(path)).to_owned(),
    };
    let message = format!(
        "the file asks for {}, but {source} was applied",
        file_name(address)
    );
    Some((node, message, address.to_owned()))
}

/// The instruction's `href`, unless that is Schematron.
fn grammar_address(instruction: &str) -> Option<&str> {
    let address = pseudo_attribute(instruction, "href")?;
    let language = pseudo_attribute(instruction, "schematypens").unwrap_or_default();
    let is_schematron = language.contains("schematron") || address.ends_with(".sch");
    (!is_schematron).then_some(address)
}

fn pseudo_attribute<'i>(mut text: &'i str, name: &str) -> Option<&'i str> {
    loop {
        let (key, value, rest) = instruction::first_pseudo_attribute(text)?;
        if key == name {
            return Some(value);
        }
        text = rest;
    }
}

/// Goes by the file's name: copies of one schema lie at many addresses, in several syntaxes.
pub fn names(address: &str, source: &SchemaSource) -> bool {
    let stem = |path: &str| {
        let name = file_name(path);
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        stem.to_lowercase().replace(['-', '_'], "")
    };
    let asked = stem(address);
    match source {
        SchemaSource::File { path, .. } => asked == stem(&path_text(path)),
        SchemaSource::Builtin(Builtin::P4) => asked == "tei2",
        SchemaSource::Builtin(Builtin::Lex0) => asked.contains("lex0"),
        SchemaSource::Builtin(_) => asked.starts_with("teiall"),
    }
}
