//! Follows a TEI pointer: `#id`, a P4 IDREF, a private prefix, or an address in a side file.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::nodes::with_corpus;
use super::side_files::{SideFile, SideFiles};
use crate::datatypes::Pattern;
use crate::formats::nearest_value;
use crate::profile::raw::Resolves;
use crate::source::{Limits, Reference, ResolveError, Resolver, SourceId, Span};
use crate::tei::{Document, Header, IdUse, Version};
use crate::xml::{Kind, Node, XML_NAMESPACE};

const MAX_PATTERNS_KEPT: usize = 256;
/// Nodes and ids that one document's suggestions may look at. Without a bound, each member of a
/// corpus would go through the whole corpus header.
const SUGGESTION_WORK: usize = 200_000;

/// Side files and compiled patterns, which are kept from one header to the next.
#[derive(Default)]
pub(super) struct Caches {
    files: RefCell<SideFiles>,
    patterns: RefCell<FxHashMap<String, Rc<Result<Pattern, String>>>>,
    suggestion_work: Cell<usize>,
    /// Whether each file that this document names is absent, by the source that names it.
    absent: RefCell<FxHashMap<(SourceId, String), bool>>,
}

impl Caches {
    pub fn start_document(&self) {
        self.suggestion_work.set(0);
        self.absent.borrow_mut().clear();
    }
}

/// What a pointer leads to.
pub(super) enum Target<'t> {
    /// An element of this document.
    Here(IdUse<'t>),
    /// An element of this name in a side file, with the span of its id there.
    Beside(String, Rc<Document>, Span),
    /// A file as a whole.
    File,
    /// A web address, or something else that cannot be followed from here.
    Unknown,
    /// The document has no such id.
    NoId(String),
    /// Why it leads nowhere, in words that follow "which".
    Broken(String),
    Unreadable {
        file: String,
        why: String,
    },
}

/// Resolves the pointers of one header.
pub(super) struct Pointers<'a, 't> {
    header: Header<'t>,
    resolver: &'a dyn Resolver,
    caches: &'a Caches,
    limits: Limits,
    prefixes: OnceCell<FxHashMap<&'t str, Vec<Node<'t>>>>,
    ids: OnceCell<Vec<&'t str>>,
}

impl<'a, 't> Pointers<'a, 't> {
    pub fn new(
        header: Header<'t>,
        resolver: &'a dyn Resolver,
        caches: &'a Caches,
        limits: Limits,
    ) -> Self {
        Self {
            header,
            resolver,
            caches,
            limits,
            prefixes: OnceCell::new(),
            ids: OnceCell::new(),
        }
    }

    /// `origin` is the node that holds the pointer.
    pub fn follow(&self, pointer: &str, origin: Node<'t>, reach: Resolves) -> Target<'t> {
        if self.header.version() == Version::P4 {
            return self.here(pointer);
        }
        match scheme(pointer) {
            Some((prefix, rest)) => self.expand(prefix, rest, origin),
            None if reach == Resolves::Local && !pointer.starts_with('#') => Target::Unknown,
            None => self.relative(pointer, origin),
        }
    }

    /// The file that a relative address names, if it is known not to be there. Nothing is known of
    /// a place that the document may not read.
    pub fn absent_file(&self, address: &str, origin: Node<'t>) -> Option<String> {
        let file = address.split(['#', '?']).next()?;
        if file.is_empty() || scheme(address).is_some() {
            return None;
        }
        let (file, source) = (against_base(file, origin)?, origin.span().source);
        let reference = Reference {
            from: self.header.document().sources().path(source),
            target: &file,
            public_id: None,
        };
        let look = || self.resolver.find(reference) == Err(ResolveError::Missing);
        let mut known = self.caches.absent.borrow_mut();
        let is_absent = *known.entry((source, file.clone())).or_insert_with(look);
        is_absent.then_some(file)
    }

    pub fn find_id(&self, id: &str) -> Option<IdUse<'t>> {
        find_id(id, |id| self.header.ids(id).next())
    }

    /// An id of the header or its corpus headers that may have been meant.
    pub fn nearest_id(&self, id: &str) -> Option<&'t str> {
        let is_id = |node: &Node<'t>| {
            node.kind() == Kind::Attribute
                && node.local_name() == "id"
                && (node.namespace() == XML_NAMESPACE) == (self.header.version() == Version::P5)
        };
        let work = &self.caches.suggestion_work;
        if work.get() > SUGGESTION_WORK {
            return None;
        }
        let nodes = self.headers().flat_map(Node::subtree);
        let all = || nodes.inspect(|_| work.set(work.get() + 1)).filter(is_id);
        let ids = self.ids.get_or_init(|| all().map(Node::value).collect());
        work.set(work.get() + ids.len());
        nearest_value(id, ids.iter().copied())
    }

    /// A regular expression of the document, compiled; or why it cannot be.
    pub fn pattern(&self, source: &str) -> Rc<Result<Pattern, String>> {
        let mut patterns = self.caches.patterns.borrow_mut();
        if let Some(known) = patterns.get(source) {
            return known.clone();
        }
        if patterns.len() >= MAX_PATTERNS_KEPT {
            patterns.clear();
        }
        let pattern = Rc::new(Pattern::new(source));
        patterns.insert(source.to_owned(), pattern.clone());
        pattern
    }

    fn headers(&self) -> impl Iterator<Item = Node<'t>> {
        with_corpus(self.header).map(Header::node)
    }

    fn here(&self, id: &str) -> Target<'t> {
        (self.find_id(id)).map_or_else(|| Target::NoId(id.to_owned()), Target::Here)
    }

    /// The `prefixDef` elements of each prefix, the header's own first.
    fn prefixes(&self) -> &FxHashMap<&'t str, Vec<Node<'t>>> {
        self.prefixes.get_or_init(|| {
            let mut prefixes = FxHashMap::<_, Vec<_>>::default();
            let definitions = (self.headers())
                .flat_map(|header| header.elements_named("encodingDesc"))
                .flat_map(|encoding| encoding.elements_named("listPrefixDef"))
                .flat_map(Node::subtree)
                .filter(|node| node.is_element() && node.local_name() == "prefixDef");
            for definition in definitions {
                let prefix = definition.attribute("ident").unwrap_or_default().trim();
                prefixes.entry(prefix).or_default().push(definition);
            }
            prefixes
        })
    }

    fn expand(&self, prefix: &str, rest: &str, origin: Node<'t>) -> Target<'t> {
        let Some(definitions) = self.prefixes().get(prefix) else {
            return Target::Unknown;
        };
        for definition in definitions {
            let [source, replacement] = ["matchPattern", "replacementPattern"]
                .map(|name| definition.attribute(name).unwrap_or_default());
            // A broken pattern is a mistake in the definition, and not of each pointer.
            let Ok(pattern) = &*self.pattern(&format!("^(?:{source})$")) else {
                return Target::Unknown;
            };
            if pattern.is_match(rest) {
                let address = pattern.replace_all(rest, replacement.trim());
                return match scheme(&address) {
                    Some(_) => Target::Unknown,
                    None if address.starts_with('#') => self.relative(&address, origin),
                    None => self.relative(&address, *definition),
                };
            }
        }
        Target::Broken(format!(
            "does not fit the matchPattern of the <prefixDef> for \"{prefix}\""
        ))
    }

    fn relative(&self, address: &str, origin: Node<'t>) -> Target<'t> {
        let (file, fragment) =
            (address.split_once('#')).map_or((address, None), |it| (it.0, Some(it.1)));
        // Schemes such as #xpath(…). One with a space in it reaches us in pieces.
        if fragment.is_some_and(|it| it.contains('(')) || address.starts_with("//") {
            return Target::Unknown;
        }
        let id = fragment.map(|it| percent_decode_str(it).decode_utf8_lossy());
        if file.is_empty() {
            return self.here(&id.unwrap_or_default());
        }
        let Some(file) = against_base(file, origin) else {
            return Target::Unknown;
        };
        let from = self.header.document().sources().path(origin.span().source);
        let opened = (self.caches.files.borrow_mut()).open(from, &file, self.resolver, self.limits);
        match (opened, id) {
            (SideFile::Refused(ResolveError::Remote), _) => Target::Unknown,
            (SideFile::Refused(why), _) => Target::Unreadable {
                file,
                why: why.to_string(),
            },
            (_, None) => Target::File,
            (SideFile::NotXml(why), _) => Target::Unreadable { file, why },
            (SideFile::Xml(document), Some(id)) => match find_id(&id, |id| document.ids(id).next())
            {
                Some(found) => {
                    Target::Beside(found.element.to_owned(), document.clone(), found.span)
                }
                None => Target::Broken(format!("points to nothing: {file} has no id \"{id}\"")),
            },
        }
    }
}

/// Pointers are composed, and ids are as they were typed.
fn find_id<'d>(id: &str, first_use: impl Fn(&str) -> Option<IdUse<'d>>) -> Option<IdUse<'d>> {
    let decomposed = || (!id.is_ascii()).then(|| id.nfd().collect::<String>());
    first_use(id).or_else(|| first_use(&decomposed()?))
}

pub(super) fn has_scheme(address: &str) -> bool {
    scheme(address).is_some()
}

fn scheme(address: &str) -> Option<(&str, &str)> {
    let (scheme, rest) = address.split_once(':')?;
    let is_scheme = scheme.starts_with(|c: char| c.is_alphabetic())
        && scheme
            .chars()
            .all(|c| c.is_alphanumeric() || "+-._".contains(c));
    is_scheme.then_some((scheme, rest))
}

/// `None` where an `xml:base` makes it a web address.
fn against_base(file: &str, origin: Node<'_>) -> Option<String> {
    let mut file = file.to_owned();
    let bases = (std::iter::once(origin).chain(origin.ancestors()))
        .filter(|node| node.is_element() && node.span().source == origin.span().source)
        .filter_map(|node| node.attribute_node(XML_NAMESPACE, "base"));
    for base in bases.map(Node::value) {
        if scheme(base).is_some() {
            return None;
        }
        if !file.starts_with('/') {
            file.insert_str(0, &base[..base.rfind('/').map_or(0, |slash| slash + 1)]);
        }
    }
    Some(file)
}
