//! OASIS XML catalogs, which map the addresses in documents to local files.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::address::readings;
use super::handle::{Files, cannot_read};
use crate::diagnostic::Error;
use crate::source::{NoFiles, Reference, folder_of, tidy};
use crate::text::collapse;
use crate::xml;
use crate::xml::{Node, XML_NAMESPACE};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// What is escaped before addresses are compared, besides all that is not ASCII (section 6.3).
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The catalogs of a run, in the order in which they are asked.
#[derive(Default)]
pub struct Catalogs {
    /// The files of `named`, without those that they lead to.
    pub paths: Vec<PathBuf>,
    named: CatalogList,
    /// Read on first need, and passed over where broken: other programs set the variable too.
    from_environment: (Vec<PathBuf>, OnceLock<CatalogList>),
}

/// Some catalogs and all that they lead to, each read once. They refer to each other by index.
#[derive(Default)]
struct CatalogList {
    first: Vec<usize>,
    all: Vec<Catalog>,
}

/// One catalog file.
struct Catalog {
    real_path: PathBuf,
    entries: Vec<CatalogEntry>,
    next: Vec<usize>,
}

/// One mapping of a catalog.
struct CatalogEntry {
    key: EntryKind,
    text: String,
    target: EntryTarget,
    /// Whether `prefer="system"` holds here, so that a public identifier counts only alone.
    prefers_system: bool,
}

/// In the order of precedence. System identifiers and URIs are treated alike, since catalogs in
/// use mix them up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EntryKind {
    Address,
    Prefix,
    Suffix,
    DelegatedAddress,
    PublicId,
    DelegatedPublicId,
}

/// What an entry maps to.
enum EntryTarget {
    File(PathBuf),
    /// The rest of the address is a path in this folder.
    Folder(PathBuf),
    /// The rest of the address completes this file name.
    StartOfName(PathBuf),
    Catalog(usize),
}

/// The normalised identifiers that are looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Query<'q> {
    address: Option<&'q str>,
    public_id: Option<&'q str>,
}

/// What a catalog gives for an address.
pub(super) enum Mapped {
    /// A file that the catalog itself names.
    File(PathBuf),
    /// The rest of the address was the document's, so the file must still be shown to lie in the folder.
    Below { folder: PathBuf, file: PathBuf },
}

impl Catalogs {
    /// `variable` is the value of `XML_CATALOG_FILES`: addresses divided by spaces.
    pub fn new(paths: Vec<PathBuf>, variable: &str, files: &Files) -> Result<Self, Error> {
        let mut named = CatalogList::default();
        for path in &paths {
            let index = named.load(path, files)?;
            named.first.push(index);
        }

        let words = if files.is_file(Path::new(variable)) {
            vec![variable]
        } else {
            variable.split_ascii_whitespace().collect()
        };
        let of_variable = words
            .into_iter()
            .filter_map(|word| local(Path::new("."), word))
            .collect();
        Ok(Self {
            paths,
            named,
            from_environment: (of_variable, OnceLock::new()),
        })
    }

    /// The named catalogs with those that they lead to, and the files and folders that they map to.
    pub fn reach(&self) -> impl Iterator<Item = &Path> {
        self.named.all.iter().flat_map(|catalog| {
            let targets = catalog.entries.iter().filter_map(|it| match &it.target {
                EntryTarget::File(path) | EntryTarget::Folder(path) => Some(&**path),
                EntryTarget::StartOfName(start) => Some(folder_of(start)),
                EntryTarget::Catalog(_) => None,
            });
            targets.chain([&*catalog.real_path])
        })
    }

    /// `copy` is what `vendor` has for the address. It comes after the catalogs that the user has
    /// named, and before those of the machine.
    pub(super) fn map(
        &self,
        reference: Reference<'_>,
        copy: Option<PathBuf>,
        files: &Files,
    ) -> Option<Mapped> {
        let (paths, loaded) = &self.from_environment;
        let from_environment = loaded.get_or_init(|| {
            let mut list = CatalogList::default();
            list.first = paths
                .iter()
                .filter_map(|path| list.load(path, files).ok())
                .collect();
            list
        });
        // An address that wraps a public identifier is no address (section 7.1.1).
        let wrapped = unwrap_urn(reference.target);
        let address = wrapped.is_none().then(|| normal_address(reference.target));
        let public_id = reference.public_id.map(normal_public_id).or(wrapped);
        let query = Query {
            address: address.as_deref(),
            public_id: public_id.as_deref(),
        };
        self.named
            .map(query)
            .or(copy.map(Mapped::File))
            .or_else(|| from_environment.map(query))
    }
}

impl CatalogList {
    /// Section 7.1.2.
    fn map(&self, mut query: Query<'_>) -> Option<Mapped> {
        let mut pending: Vec<_> = self.first.iter().rev().copied().collect();
        let mut asked = Vec::new();
        while let Some(index) = pending.pop() {
            if asked.contains(&(index, query)) {
                continue;
            }
            asked.push((index, query));
            let catalog = &self.all[index];
            let mut fitting: Vec<_> = catalog.entries.iter().filter(|it| it.fits(query)).collect();
            fitting.sort_by_key(|entry| (entry.key, Reverse(entry.text.len())));
            let Some(best) = fitting.first() else {
                pending.extend(catalog.next.iter().rev());
                continue;
            };
            let rest = || {
                let rest = &query.address.unwrap_or_default()[best.text.len()..];
                percent_decode_str(rest).decode_utf8_lossy()
            };
            match &best.target {
                EntryTarget::File(file) => return Some(Mapped::File(file.clone())),
                EntryTarget::Folder(folder) => return Some(in_folder(folder, &rest())),
                EntryTarget::StartOfName(start) => return Some(completed(start, &rest())),
                EntryTarget::Catalog(_) => {}
            }
            // Only the delegates are asked from here on, and only for the identifier that matched.
            let delegates = fitting.iter().filter_map(|entry| match entry.target {
                EntryTarget::Catalog(index) if entry.key == best.key => Some(index),
                _ => None,
            });
            pending = delegates.rev().collect();
            match best.key {
                EntryKind::DelegatedAddress => query.public_id = None,
                _ => query.address = None,
            }
        }
        None
    }

    /// Adds the catalog at `path` and those that it leads to, and gives its index.
    fn load(&mut self, path: &Path, files: &Files) -> Result<usize, Error> {
        let unreadable = |error| cannot_read("catalog", path, error);
        let real_path = files.canonicalize(path).map_err(unreadable)?;
        if let Some(index) = self.all.iter().position(|it| it.real_path == real_path) {
            return Ok(index);
        }
        let (tree, sources) = xml::parse(&files.open_named(path).map_err(unreadable)?, &NoFiles)?;
        let root = tree
            .root()
            .filter(|root| root.name().is(NAMESPACE, "catalog"))
            .ok_or_else(|| {
                let span = tree.root().map(Node::span).unwrap_or_default();
                let help = format!("Its root must be <catalog xmlns=\"{NAMESPACE}\">.");
                Error::new("this is not an OASIS XML catalog")
                    .at(sources.location(span))
                    .help(help)
            })?;
        let index = self.all.len();
        self.all.push(Catalog {
            real_path,
            entries: Vec::new(),
            next: Vec::new(),
        });
        // An element of another namespace is passed over with all that it holds.
        let is_foreign = |node: Node<'_>| node.is_element() && node.namespace() != NAMESPACE;
        for element in root.subtree().filter(|node| node.is_element()) {
            if is_foreign(element) || element.ancestors().any(is_foreign) {
                continue;
            }
            if element.local_name() == "nextCatalog" {
                let next = self.load_named_by(element, path, files);
                self.all[index].next.extend(next);
            } else if let Some(entry) = self.entry(element, path, files) {
                self.all[index].entries.push(entry);
            }
        }
        Ok(index)
    }

    /// The standard has a catalog that cannot be read passed over (section 8).
    fn load_named_by(&mut self, element: Node<'_>, catalog: &Path, files: &Files) -> Option<usize> {
        self.load(&path_in(element, "catalog", catalog)?, files)
            .ok()
    }

    fn entry(&mut self, element: Node<'_>, catalog: &Path, files: &Files) -> Option<CatalogEntry> {
        let (key, attribute) = match element.local_name() {
            "system" => (EntryKind::Address, "systemId"),
            "uri" => (EntryKind::Address, "name"),
            "rewriteSystem" => (EntryKind::Prefix, "systemIdStartString"),
            "rewriteURI" => (EntryKind::Prefix, "uriStartString"),
            "systemSuffix" => (EntryKind::Suffix, "systemIdSuffix"),
            "uriSuffix" => (EntryKind::Suffix, "uriSuffix"),
            "delegateSystem" => (EntryKind::DelegatedAddress, "systemIdStartString"),
            "delegateURI" => (EntryKind::DelegatedAddress, "uriStartString"),
            "public" => (EntryKind::PublicId, "publicId"),
            "delegatePublic" => (EntryKind::DelegatedPublicId, "publicIdStartString"),
            _ => return None,
        };
        let raw = element.attribute(attribute)?;
        let text = match key {
            EntryKind::PublicId | EntryKind::DelegatedPublicId => normal_public_id(raw),
            _ => normal_address(raw.trim_ascii()).into_owned(),
        };
        let target = match key {
            EntryKind::DelegatedAddress | EntryKind::DelegatedPublicId => {
                EntryTarget::Catalog(self.load_named_by(element, catalog, files)?)
            }
            EntryKind::Prefix => {
                let path = path_in(element, "rewritePrefix", catalog)?;
                let lacks_only_its_slash = text.ends_with('/') && files.is_folder(&path);
                if names_folder(element.attribute("rewritePrefix")?) || lacks_only_its_slash {
                    EntryTarget::Folder(path)
                } else {
                    EntryTarget::StartOfName(path)
                }
            }
            _ => EntryTarget::File(path_in(element, "uri", catalog)?),
        };
        let preference = element.ancestors().find_map(|it| it.attribute("prefer"));
        Some(CatalogEntry {
            key,
            text,
            target,
            prefers_system: preference.is_some_and(|it| it.trim_ascii() == "system"),
        })
    }
}

impl CatalogEntry {
    fn fits(&self, query: Query<'_>) -> bool {
        let (text, address) = (self.text.as_str(), query.address);
        let public_id = query
            .public_id
            .filter(|_| address.is_none() || !self.prefers_system);
        match self.key {
            EntryKind::Address => address == Some(text),
            EntryKind::Prefix | EntryKind::DelegatedAddress => {
                address.is_some_and(|it| it.starts_with(text))
            }
            EntryKind::Suffix => address.is_some_and(|it| it.ends_with(text)),
            EntryKind::PublicId => public_id == Some(text),
            EntryKind::DelegatedPublicId => public_id.is_some_and(|it| it.starts_with(text)),
        }
    }
}

fn in_folder(folder: &Path, rest: &str) -> Mapped {
    Mapped::Below {
        file: tidy(&folder.join(rest.trim_start_matches('/'))),
        folder: folder.to_owned(),
    }
}

/// `start` and `rest` joined as strings. A `..` in `rest` cannot undo any of `start`.
fn completed(start: &Path, rest: &str) -> Mapped {
    let mut joined = start.as_os_str().to_owned();
    joined.push(rest);
    let file = tidy(Path::new(&joined));
    let keeps_start =
        (file.as_os_str().as_encoded_bytes()).starts_with(start.as_os_str().as_encoded_bytes());
    if rest.starts_with('/') || !keeps_start {
        return Mapped::Below {
            folder: start.to_owned(),
            file,
        };
    }
    Mapped::Below {
        folder: folder_of(start).to_owned(),
        file,
    }
}

pub(super) fn normal_address(address: &str) -> Cow<'_, str> {
    utf8_percent_encode(address, ESCAPED).into()
}

fn normal_public_id(id: &str) -> String {
    unwrap_urn(id).unwrap_or_else(|| collapse(id).into_owned())
}

/// The public identifier that a `urn:publicid:` address stands for (section 6.4).
fn unwrap_urn(address: &str) -> Option<String> {
    const START: &str = "urn:publicid:";
    let (start, rest) = address.split_at_checked(START.len())?;
    start.eq_ignore_ascii_case(START).then(|| {
        let spelt = rest.replace('+', " ").replace(':', "//").replace(';', "::");
        collapse(&percent_decode_str(&spelt).decode_utf8_lossy()).into_owned()
    })
}

fn names_folder(address: &str) -> bool {
    matches!(address.rsplit('/').next(), Some("" | "." | ".."))
}

fn local(from: &Path, address: &str) -> Option<PathBuf> {
    readings(from, address).ok()?.into_iter().next()
}

/// The file that an attribute names, after every `xml:base` around it. `None` for a web address.
fn path_in(element: Node<'_>, attribute: &str, catalog: &Path) -> Option<PathBuf> {
    let follow = |from: Option<PathBuf>, address: &str| match from {
        Some(from) => local(&from, address),
        None if address.starts_with("file:") => local(catalog, address),
        None => None,
    };
    let elements: Vec<_> = std::iter::once(element)
        .chain(element.ancestors())
        .collect();
    let bases = elements
        .iter()
        .rev()
        .filter_map(|element| element.attribute_node(XML_NAMESPACE, "base"));
    let mut base = Some(catalog.to_owned());
    for attribute in bases {
        base = match attribute.value() {
            "" => base,
            // Addresses are read from a file's folder, so a folder is given a file.
            folder if names_folder(folder) => {
                follow(base, &format!("{}/_", folder.trim_end_matches('/')))
            }
            file => follow(base, file),
        };
    }
    follow(base, element.attribute(attribute)?)
}
