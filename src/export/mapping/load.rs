//! Reads a mapping and its parents.

use std::path::Path;

use super::{Mapping, MappingLayer, compile};
use crate::diagnostic::Error;
use crate::profile::builtin;
use crate::source::{Input, Resolver};
use crate::text::did_you_mean;
use crate::yaml::{Origin, find_layer};

/// A chain of parents this long has come round to itself by another spelling of a path.
const MAX_PARENTS: usize = 32;

/// What every mapping starts from, even one that extends none.
const DEFAULTS: &str = "defaults/reading";

pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    builtin::files()
        .filter_map(|(path, _)| path.strip_prefix("mappings/")?.strip_suffix(".yaml"))
        .filter(|&name| name != DEFAULTS)
}

/// `spec` is a built-in name, or a path relative to the file `from`.
pub fn load(spec: &str, from: &Path, resolver: &dyn Resolver) -> Result<Mapping, Error> {
    let (input, origin) = find(spec, from, resolver)?;
    let mut layers = vec![MappingLayer::read(input, origin, None)?];
    while let Some(child) = layers.last()
        && let Some(parent) = &child.written.extends
    {
        let at = child.key("extends");
        let (input, origin) = find(parent, child.path(), resolver).map_err(|it| at.adopt(it))?;
        let is_known = |layer: &MappingLayer| layer.path() == input.path && layer.origin == origin;
        if layers.iter().any(is_known) || layers.len() > MAX_PARENTS {
            let message = format!("the mapping `{parent}` comes round to extending itself");
            return Err(at.error(message));
        }
        layers.push(MappingLayer::read(input, origin, None)?);
    }
    let (input, origin) = find(DEFAULTS, from, resolver)?;
    layers.push(MappingLayer::read(input, origin, None)?);
    layers.reverse();
    compile::mapping(&layers)
}

fn find(spec: &str, from: &Path, resolver: &dyn Resolver) -> Result<(Input, Origin), Error> {
    let built_in = builtin::file(&format!("mappings/{spec}.yaml"));
    find_layer(spec, built_in, from, resolver).map_err(|why| {
        if spec.contains(['.', '/']) {
            return Error::new(format!("the mapping {spec} cannot be read: {why}"));
        }
        let names: Vec<_> = builtin_names().collect();
        let help = did_you_mean(spec, &names)
            .unwrap_or_else(|| format!("give a file, or one of: {}", names.join(", ")));
        Error::new(format!("there is no mapping `{spec}`")).help(help)
    })
}
