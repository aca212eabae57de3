//! A profile and all that it extends, parents first.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::builtin;
use super::builtin::Embedded;
use super::layer::Layer;
use super::vocabulary::LayerVocabularies;
use crate::diagnostic::Error;
use crate::grammar::Builtin;
use crate::source::{Input, Reference, ResolveError, Resolver, path_text};
use crate::text::did_you_mean;
use crate::xml::XML_NAMESPACE;
use crate::yaml::{self, Cursor, Origin, find_layer};

/// Far more than any house needs; it bounds the recursion.
const MAX_DEPTH: usize = 32;

/// The layers of a profile, parents first. The other lists have one item for each layer.
#[derive(Clone, Default)]
pub(super) struct Lineage {
    pub layers: Vec<Arc<Layer>>,
    pub vocabularies: Vec<Arc<LayerVocabularies>>,
    pub parents: Vec<Vec<usize>>,
    /// Each layer's ancestors and then itself, in the order of `layers`.
    pub ancestry: Vec<Vec<usize>>,
    /// The prefixes that each layer knows.
    pub namespaces: Vec<Arc<[(String, String)]>>,
    /// The release that stands in for the newest built-in P5 grammar.
    pub pin: Option<Builtin>,
    /// Its one layer stands for a schema, and was not written.
    pub is_schema: bool,
}

/// A layer, and the vocabularies that it names.
type LoadedLayer = (Arc<Layer>, Arc<LayerVocabularies>);

impl Lineage {
    pub fn read(spec: &str, from: &Path, resolver: &dyn Resolver) -> Result<Self, Error> {
        let mut loader = LineageLoader {
            lineage: Self::default(),
            open: Vec::new(),
            resolver,
        };
        loader.visit(spec, from)?;
        Ok(loader.lineage)
    }

    pub fn push(&mut self, (layer, vocabularies): LoadedLayer, parents: Vec<usize>) -> usize {
        let index = self.layers.len();
        let mut ancestry: Vec<usize> = parents
            .iter()
            .flat_map(|&parent| self.ancestry[parent].iter().copied())
            .chain([index])
            .collect();
        ancestry.sort_unstable();
        ancestry.dedup();
        self.layers.push(layer);
        self.vocabularies.push(vocabularies);
        let declared: BTreeMap<_, _> = (ancestry.iter())
            .flat_map(|it| self.layers[*it].written.namespaces.0.iter().cloned())
            .collect();
        self.namespaces.push(declared.into_iter().collect());
        self.parents.push(parents);
        self.ancestry.push(ancestry);
        index
    }

    /// The namespace of a prefix that a layer uses `at` some value.
    pub fn namespace(&self, layer: usize, prefix: &str, at: Cursor<'_>) -> Result<&str, Error> {
        match self.namespaces[layer].iter().find(|it| it.0 == prefix) {
            Some((_, uri)) => Ok(uri),
            None if prefix == "xml" => Ok(XML_NAMESPACE),
            None => Err(at
                .error(format!("the prefix `{prefix}` is not declared"))
                .help("declare it under `namespaces`")),
        }
    }

    /// Whether `ancestor` is `layer`, or something that it extends.
    pub fn inherits(&self, layer: usize, ancestor: usize) -> bool {
        self.ancestry[layer].binary_search(&ancestor).is_ok()
    }
}

/// Follows `extends`, depth first.
struct LineageLoader<'r> {
    lineage: Lineage,
    /// The profiles whose parents are being read, outermost first.
    open: Vec<(String, Arc<Vec<u8>>)>,
    resolver: &'r dyn Resolver,
}

impl LineageLoader<'_> {
    fn visit(&mut self, spec: &str, from: &Path) -> Result<usize, Error> {
        if let Some((name, release)) = spec.split_once('@')
            && builtin::names().any(|known| known == name)
        {
            let index = self.visit(name, from)?;
            self.pin(index, spec, release)?;
            return Ok(index);
        }
        let (input, origin) = self.open(spec, from)?;
        refuse_schema(&input)?;
        let bytes = input
            .bytes()
            .map_err(|error| Error::new(format!("`{spec}` cannot be read: {error}")))?;
        // By content, so that two ways of spelling one path count once.
        let same = |layer: &Arc<Layer>| {
            let held = layer.input.as_ref().and_then(|input| input.bytes().ok());
            held.is_some_and(|held| held == bytes)
        };
        if let Some(index) = self.lineage.layers.iter().position(same) {
            return Ok(index);
        }
        self.check_cycle(&bytes)?;

        let input = Input::from_bytes(input.path, bytes.to_vec());
        let (layer, vocabularies) = self.read_once(input, origin)?;
        self.open.push((layer.name().to_owned(), bytes));
        let parents = (layer.key("extends").items(&layer.written.extends))
            .map(|(parent, at)| self.visit(parent, layer.path()).map_err(|it| at.adopt(it)))
            .collect::<Result<_, _>>()?;
        self.open.pop();

        if (self.lineage.layers.iter()).any(|other| other.name() == layer.name()) {
            let message = format!("two different profiles are called `{}`", layer.name());
            return Err((layer.key("profile").error(message))
                .help("give this one a name of its own: rule ids are made from it"));
        }
        Ok(self.lineage.push((layer, vocabularies), parents))
    }

    fn open(&self, spec: &str, from: &Path) -> Result<(Input, Origin), Error> {
        find_layer(spec, builtin::profile(spec), from, self.resolver).map_err(|why| match why {
            ResolveError::Missing | ResolveError::NotAFile if !looks_like_path(spec) => {
                let name = spec.split('@').next().unwrap_or(spec);
                let file = format!("{spec}.yaml");
                let help = match find_layer(&file, None, from, self.resolver) {
                    Ok(_) => format!("did you mean `{file}`?"),
                    Err(_) => did_you_mean(name, builtin::names()).unwrap_or_else(|| {
                        let names: Vec<_> = builtin::names().collect();
                        format!("give the path of a file, or one of: {}", names.join(", "))
                    }),
                };
                Error::new(format!("there is no profile called `{spec}`")).help(help)
            }
            _ => Error::new(format!("the profile `{spec}` cannot be read: {why}")),
        })
    }

    fn check_cycle(&self, bytes: &Arc<Vec<u8>>) -> Result<(), Error> {
        if let Some(start) = self.open.iter().position(|(_, open)| open == bytes) {
            let names: Vec<_> = (self.open[start..].iter().chain([&self.open[start]]))
                .map(|(name, _)| name.as_str())
                .collect();
            return Err(Error::new(format!(
                "profiles extend one another in a cycle: {}",
                names.join(" → ")
            ))
            .help("move what they share into a third profile, and let both extend that"));
        }
        if self.open.len() >= MAX_DEPTH {
            return Err(Error::new(format!(
                "profiles extend one another more than {MAX_DEPTH} deep"
            )));
        }
        Ok(())
    }

    /// The profiles of a run often have the same built-in parent.
    fn read_once(&self, input: Input, origin: Origin) -> Result<LoadedLayer, Error> {
        static BUILT_IN: Mutex<BTreeMap<PathBuf, LoadedLayer>> = Mutex::new(BTreeMap::new());
        if origin != Origin::BuiltIn {
            return complete(Layer::read(input, origin, None)?, self.resolver);
        }
        let mut known = BUILT_IN.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(match known.entry(input.path.clone()) {
            Entry::Occupied(entry) => entry.get().clone(),
            Entry::Vacant(entry) => {
                let layer = Layer::read(input, origin, builtin::scanned(entry.key()))?;
                entry.insert(complete(layer, &Embedded)?).clone()
            }
        })
    }

    fn pin(&mut self, index: usize, spec: &str, release: &str) -> Result<(), Error> {
        let uses_p5 = self.lineage.ancestry[index]
            .iter()
            .rev()
            .find_map(|&layer| {
                let builtin = self.lineage.layers[layer].written.schema.as_ref()?;
                builtin.builtin.as_deref().filter(|name| *name != "p4")
            });
        if uses_p5 != Some("p5") {
            return Err(Error::new(format!(
                "`{spec}` pins a release of P5, but that profile does not use the P5 grammar"
            )));
        }
        let pin: Builtin = format!("p5@{release}").parse()?;
        match self.lineage.pin.replace(pin) {
            Some(other) if other != pin => Err(Error::new(format!(
                "`{spec}` pins another release than `{other}`, which is pinned already"
            ))),
            _ => Ok(()),
        }
    }
}

/// Checks a layer's name, and reads its vocabularies.
fn complete(mut layer: Layer, resolver: &dyn Resolver) -> Result<LoadedLayer, Error> {
    if !is_plain_name(layer.name()) || layer.name() == "xml" {
        return Err(layer
            .key("profile")
            .error(format!("`{}` cannot be a profile's name", layer.name()))
            .help("use letters, digits and hyphens, as in `acme-press`"));
    }
    (layer.written.rules.0.iter_mut()).for_each(|(_, rule)| rule.expand_shorthand());
    let vocabularies = LayerVocabularies::read(&layer, resolver)?;
    Ok((Arc::new(layer), Arc::new(vocabularies)))
}

/// Whether the name can be half of a rule id.
pub(super) fn is_plain_name(name: &str) -> bool {
    !name.is_empty() && (name.chars()).all(|c| c.is_alphanumeric() || "-_.".contains(c))
}

/// For a file that was named as a profile.
fn refuse_schema(input: &Input) -> Result<(), Error> {
    let ending = input.path.extension().unwrap_or_default();
    let is_named_so =
        ["rng", "rnc", "sch", "dtd", "isosch"].map(|it| ending.eq_ignore_ascii_case(it));
    let bytes = input.bytes().unwrap_or_default();
    let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
    let is_markup = start.trim_ascii_start().starts_with(b"<");
    if !(is_markup || is_named_so.contains(&true)) || yaml::is_ours(input) {
        return Ok(());
    }
    let path = path_text(&input.path);
    let what = if is_named_so.contains(&true) {
        "a schema"
    } else {
        "XML"
    };
    Err(Error::new(format!("{path} is {what}, and not a profile")).help(format!(
        "to check files against a schema, write `teiproof check --schema {path}`; or name it under `schema` in a profile"
    )))
}

fn looks_like_path(spec: &str) -> bool {
    spec.contains(['/', '\\']) || spec.ends_with(".yaml") || spec.ends_with(".yml")
}

/// Remembers every file that is read through it.
pub(super) struct RecordingResolver<'r> {
    pub resolver: &'r dyn Resolver,
    pub files: RefCell<Vec<Input>>,
}

impl Resolver for RecordingResolver<'_> {
    fn address_of(&self, path: &Path) -> String {
        self.resolver.address_of(path)
    }

    fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
        let input = self.resolver.resolve(reference)?;
        let mut files = self.files.borrow_mut();
        if files.iter().all(|known| known.path != input.path) {
            files.push(input.clone());
        }
        Ok(input)
    }
}
