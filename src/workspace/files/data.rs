//! What Schematron may read while it runs: the projects of the document and of the schema.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;
use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::access::Access;
use super::address::{is_hidden, readings, share};
use super::entry::{Entry, Storage};
use crate::schematron::{DataFile, Depth, Environment};
use crate::source::{
    Content, FileType, Input, Reference, ResolveError, Resolver, file_address, path_text, tidy,
    with_line_ends,
};
use crate::tei::OfflineDtds;
use crate::workspace::{Anchor, Dependency, clock};

/// Past this many bytes of files, those that are kept are dropped, and read again on need.
const MAX_KEPT_BYTES: usize = 256 << 20;

/// The files that Schematron has read in a run. All workers share them.
#[derive(Default)]
pub struct DataFiles {
    /// What schemas' projects are read with, where that is not the documents' access.
    of_schemas: Option<Access>,
    kept: Mutex<Kept>,
    digests: Mutex<BTreeSet<[u8; 32]>>,
}

/// An address, and the project or archive from which it was asked for.
type Request = (Option<PathBuf>, String);

/// A folder, and the names of the files in it, in order.
type Listing = (PathBuf, Arc<[PathBuf]>);

/// What was read, and what could not be.
#[derive(Default)]
struct Kept {
    by_request: FxHashMap<Request, Result<Arc<DataFile>, ResolveError>>,
    by_path: FxHashMap<PathBuf, Arc<DataFile>>,
    listings: FxHashMap<(Request, Depth), Result<Listing, ResolveError>>,
    bytes: usize,
}

impl DataFiles {
    /// For a run whose own access is sealed, and so does not reach its schemas' projects.
    pub fn with_schema_access(access: Access) -> Self {
        Self {
            of_schemas: Some(access),
            ..Self::default()
        }
    }

    /// The SHA-256 of each file that only [`Self::with_schema_access`] could read.
    pub fn digests(&self) -> BTreeSet<[u8; 32]> {
        lock(&self.digests).clone()
    }

    pub fn clear(&self) {
        *lock(&self.kept) = Kept::default();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The environment of one document. It notes what it is asked for.
pub struct DocumentEnvironment<'a> {
    shared: &'a DataFiles,
    document: Reach<'a>,
    dependencies: RefCell<Vec<Dependency>>,
}

/// What one file may have read.
struct Reach<'a> {
    entry: Entry,
    access: &'a Access,
    /// Its project or its archive.
    top: OnceCell<Option<PathBuf>>,
}

impl<'a> DocumentEnvironment<'a> {
    pub fn new(shared: &'a DataFiles, entry: &Entry, access: &'a Access) -> Self {
        Self {
            shared,
            document: Reach::new(entry.clone(), access),
            dependencies: RefCell::default(),
        }
    }

    pub fn finish(self) -> Vec<Dependency> {
        self.dependencies.into_inner()
    }

    /// Tries from the document, and then from the schema.
    fn in_either<T>(
        &self,
        schema: &Path,
        attempt: impl Fn(&Reach<'_>) -> Result<T, ResolveError>,
    ) -> Result<T, ResolveError> {
        attempt(&self.document).or_else(|first| {
            let access = self.shared.of_schemas.as_ref();
            let reach = Reach::new(Entry::named(schema), access.unwrap_or(self.document.access));
            attempt(&reach).map_err(|second| match second {
                ResolveError::Outside => first,
                _ => second,
            })
        })
    }

    fn read(&self, reach: &Reach<'_>, reference: Reference<'_>) -> Result<Input, ResolveError> {
        let input = reach.entry.resolver(reach.access).resolve(reference)?;
        if !std::ptr::eq(reach.access, self.document.access) {
            let bytes = with_line_ends(&input.bytes()?, b"\n");
            lock(&self.shared.digests).insert(Sha256::digest(bytes).into());
        }
        Ok(input)
    }

    fn open_from(&self, reach: &Reach<'_>, address: &str) -> Result<Arc<DataFile>, ResolveError> {
        let request = reach.request(address);
        let mut kept = lock(&self.shared.kept);
        if let Some(known) = kept.by_request.get(&request) {
            return known.clone();
        }
        if kept.bytes > MAX_KEPT_BYTES {
            *kept = Kept::default();
        }
        let target = reach.target(address);
        let opened = self.read(reach, from_working_folder(&target)).map(|input| {
            let Kept { by_path, bytes, .. } = &mut *kept;
            let file = by_path.entry(input.path.clone()).or_insert_with(|| {
                *bytes += match &input.content {
                    Content::Held(held) => held.len(),
                    Content::Streamed(_) => MAX_KEPT_BYTES / 8,
                };
                DataFile::new(input)
            });
            file.clone()
        });
        kept.bytes += address.len();
        kept.by_request.insert(request, opened.clone());
        opened
    }
}

fn from_working_folder(target: &str) -> Reference<'_> {
    Reference {
        from: Path::new("./."),
        target,
        public_id: None,
    }
}

impl Environment for DocumentEnvironment<'_> {
    fn address_of(&self, path: &Path) -> String {
        self.document.access.address_of(path)
    }

    fn open(&self, schema: &Path, address: &str) -> Result<Arc<DataFile>, ResolveError> {
        let opened = self.in_either(schema, |reach| self.open_from(reach, address));
        self.dependencies.borrow_mut().push(match &opened {
            Ok(file) => Dependency::Read(file.input.path.clone()),
            Err(_) => Dependency::unread(address),
        });
        opened
    }

    fn resolve(&self, schema: &Path, reference: Reference<'_>) -> Result<Input, ResolveError> {
        struct Either<'e>(&'e DocumentEnvironment<'e>, &'e Path);
        impl Resolver for Either<'_> {
            fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
                let input = (self.0).in_either(self.1, |reach| self.0.read(reach, reference))?;
                (self.0.dependencies.borrow_mut()).push(Dependency::Read(input.path.clone()));
                Ok(input)
            }
        }
        OfflineDtds(&Either(self, schema)).resolve(reference)
    }

    fn list(
        &self,
        schema: &Path,
        address: &str,
        depth: Depth,
    ) -> Result<Vec<String>, ResolveError> {
        let (folder, names) = self.in_either(schema, |reach| {
            let key = (reach.request(address), depth);
            let mut kept = lock(&self.shared.kept);
            let listing = (kept.listings.entry(key)).or_insert_with(|| reach.list(address, depth));
            if let Ok((_, names)) = listing
                && !std::ptr::eq(reach.access, self.document.access)
            {
                let parts = names.iter().flat_map(|name| name.iter().map(path_text));
                lock(&self.shared.digests)
                    .insert(Sha256::digest(Vec::from_iter(parts).join("\0")).into());
            }
            listing.clone()
        })?;
        let top = tidy(&self.document.access.files.working_folder().join(&folder));
        let addresses = names.iter().map(|it| file_address(&top.join(it))).collect();
        (self.dependencies.borrow_mut()).push(Dependency::Listed(folder, names));
        Ok(addresses)
    }

    fn now(&self) -> Timestamp {
        // A run has refused a bad SOURCE_DATE_EPOCH when it began.
        clock::reproducible_now().unwrap_or_else(|_| Timestamp::now())
    }
}

impl<'a> Reach<'a> {
    fn new(entry: Entry, access: &'a Access) -> Self {
        let top = OnceCell::new();
        Self { entry, access, top }
    }

    fn top(&self) -> Option<&Path> {
        let top = self.top.get_or_init(|| self.entry.project(self.access));
        top.as_deref()
    }

    fn request(&self, address: &str) -> Request {
        (self.top().map(Path::to_owned), address.to_owned())
    }

    /// A local address as the path that reports give: from the working folder, if the entry's is.
    fn target(&self, address: &str) -> String {
        let paths = readings(Path::new("./."), address).unwrap_or_default();
        match paths.first() {
            // To look at a path on another share would reach the network before it is refused.
            Some(path) if self.entry.path.is_relative() && share(path).is_none() => {
                let name = Anchor::working(&self.access.files).name(path);
                format!("./{}", name.replace('%', "%25"))
            }
            _ => address.to_owned(),
        }
    }

    /// Hidden files are left out.
    fn list(&self, address: &str, depth: Depth) -> Result<Listing, ResolveError> {
        let folder = readings(Path::new("./."), &self.target(address))?.swap_remove(0);
        let mut names = Vec::new();
        if let Storage::Member(archive) = &self.entry.storage {
            let inside = folder.strip_prefix(tidy(&archive.path));
            let inside = inside.map_err(|_| ResolveError::Outside)?;
            let below = archive
                .names()
                .filter_map(|it| it.strip_prefix(inside).ok());
            names.extend(below.map(Path::to_owned));
            names.retain(|it| !is_hidden(it) && (depth == Depth::Deep || it.iter().count() == 1));
        } else {
            let real = (self.access).confine(&Path::new(".").join(&folder), self.top())?;
            let mut pending = vec![PathBuf::new()];
            while let Some(below) = pending.pop() {
                for (name, kind) in self.access.files.list(&real.join(&below))? {
                    match (kind, below.join(name)) {
                        (_, name) if is_hidden(&name) => {}
                        (FileType::Folder, name) if depth == Depth::Deep => pending.push(name),
                        (_, name) if self.access.files.is_file(&real.join(&name)) => {
                            names.push(name)
                        }
                        _ => {}
                    }
                }
            }
        }
        names.sort();
        Ok((folder, names.into()))
    }
}
