//! From the paths that a user names to the files of a run, in a fixed order.

mod links;
mod notice;
mod packed;
mod tracked;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use notice::Holdings;
pub use notice::Notice;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tracked::Tracked;

use super::access::Access;
use super::address::is_hidden;
use super::archive::{Archive, is_archive};
use super::content::has_ending;
use super::entry::{Entry, Naming, Storage, Unreadable};
use super::handle::Files;
use crate::source::{FileType, ResolveError, folder_of, tidy};

const ENDINGS: [&str; 4] = [".xml", ".tei", ".hdr", ".odd"];

/// Whether `.gitignore` files count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ignoring {
    AsGit,
    Nothing,
}

/// Files that look like inputs, and that a walk has passed over.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PassedOver {
    /// By `.gitignore`.
    pub ignored: usize,
    /// Those whose name, or whose folder's, starts with a dot.
    pub hidden: usize,
}

/// The files of a run, and what was passed over in finding them.
#[derive(Default)]
pub struct Inputs {
    pub entries: Vec<Entry>,
    pub passed_over: PassedOver,
    /// Those whose endings show that they are no inputs.
    pub other_files: usize,
    pub notices: Vec<Notice>,
    /// Whether a link in a folder was followed.
    pub has_links: bool,
}

/// A path that cannot be read gives an entry that says so. A file reached twice counts once.
pub fn discover(paths: &[PathBuf], ignoring: Ignoring, access: &Access) -> Inputs {
    let mut walk = FolderWalk {
        access,
        files: &access.files,
        ignoring,
        inputs: Inputs::default(),
        repository: Repository::default(),
        tracked: Tracked::default(),
        folders: Vec::new(),
    };
    for given in paths {
        let path = access.files.spelling(&shown(given));
        let named = Entry::named(&path);
        if given.as_os_str() == "-" {
            walk.inputs.entries.push(Entry {
                path: "<stdin>".into(),
                storage: Storage::StandardInput,
                ..named
            });
        } else if access.files.is_folder(&path) {
            walk.named_folder(&path);
        } else if is_packed(&path) {
            walk.archive(Entry {
                named: path.into(),
                ..named
            });
        } else {
            walk.inputs.entries.push(named);
        }
    }
    if paths.len() > 1 {
        drop_repeats(&mut walk.inputs.entries, &access.files.working_folder());
    }
    // The report of a run with no file at all says so already.
    if walk.inputs.entries.is_empty() {
        walk.inputs.notices.clear();
    }
    let failures = walk
        .tracked
        .failures()
        .map(|(top, error)| Notice::GitFailed {
            top,
            why: error.to_string(),
        });
    walk.inputs.notices.extend(failures);
    walk.inputs
}

/// Without a leading `./`. A `..` stays, since the folder before it may be a link.
fn shown(path: &Path) -> PathBuf {
    let plain: PathBuf = path
        .components()
        .skip_while(|part| part.as_os_str() == ".")
        .collect();
    if plain.as_os_str().is_empty() && !path.as_os_str().is_empty() {
        ".".into()
    } else {
        plain
    }
}

fn drop_repeats(entries: &mut Vec<Entry>, here: &Path) {
    let mut first = FxHashMap::default();
    for entry in std::mem::take(entries) {
        let index = *first
            .entry(tidy(&here.join(&entry.path)))
            .or_insert(entries.len());
        match entries.get_mut(index) {
            Some(known) if entry.naming == Naming::Named => known.naming = Naming::Named,
            Some(_) => {}
            None => entries.push(entry),
        }
    }
}

fn is_document(path: &Path) -> bool {
    let unpacked = if has_ending(path, ".gz") {
        &path.with_extension("")
    } else {
        path
    };
    ENDINGS.iter().any(|ending| has_ending(unpacked, ending))
}

/// Whether a walk takes a file of this name.
pub fn is_input(path: &Path) -> bool {
    is_document(path) || is_packed(path)
}

/// An archive, or a file that cannot be opened and may hold documents.
fn is_packed(path: &Path) -> bool {
    is_archive(path) || is_unsupported(path)
}

fn is_unsupported(path: &Path) -> bool {
    packed::is_unsupported(path, |inner| is_document(inner) || is_archive(inner))
}

/// The repository that a walk is in. The rules of one do not reach into another inside it.
#[derive(Default)]
struct Repository {
    /// The real path of the work tree.
    top: Option<PathBuf>,
    /// The `.gitignore` files in force, outermost first.
    rules: Vec<Gitignore>,
}

/// The state of one search through folders.
struct FolderWalk<'a> {
    access: &'a Access,
    files: &'a Files,
    ignoring: Ignoring,
    inputs: Inputs,
    repository: Repository,
    tracked: Tracked,
    /// The real paths of the folders being walked, against links that lead in a circle.
    folders: Vec<PathBuf>,
}

/// Why the files below a folder are only counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cover {
    Ignored,
    Hidden,
}

impl FolderWalk<'_> {
    fn named_folder(&mut self, path: &Path) {
        let named: Arc<Path> = path.into();
        let real = match self.files.canonicalize(path) {
            Ok(real) => real,
            Err(error) => return self.unreadable(path, &named, error.into()),
        };
        let top = real.ancestors().find(|folder| self.is_repository(folder));
        self.repository = Repository {
            top: top.map(Path::to_owned),
            rules: Vec::new(),
        };
        let is_inside = |folder: &&Path| top.is_some_and(|top| folder.starts_with(top));
        let above: Vec<_> = real.ancestors().skip(1).take_while(is_inside).collect();
        for folder in above.into_iter().rev() {
            self.read_rules(folder);
        }
        let holdings = self.folder(path, real, &named, None);
        let without_xml = match holdings.has_inputs {
            true => holdings.without_xml,
            false => vec![path.to_owned()],
        };
        (self.inputs.notices).extend(without_xml.into_iter().map(Notice::NoXml));
    }

    fn is_repository(&self, folder: &Path) -> bool {
        self.files.exists(&folder.join(".git"))
    }

    fn read_rules(&mut self, folder: &Path) {
        let file = folder.join(".gitignore");
        if self.ignoring == Ignoring::Nothing
            || self.files.file_type(&file).ok() != Some(FileType::File)
        {
            return;
        }
        let bytes = self.files.read(&file).unwrap_or_default();
        let mut rules = GitignoreBuilder::new(folder);
        for line in encoding_rs::UTF_8.decode_with_bom_removal(&bytes).0.lines() {
            // Git passes over a bad pattern too.
            let _ = rules.add_line(None, line);
        }
        self.repository.rules.extend(rules.build());
    }

    fn is_ignored(&self, real: &Path, is_folder: bool) -> bool {
        let verdict = self
            .repository
            .rules
            .iter()
            .rev()
            .filter(|rules| real.starts_with(rules.path()))
            .map(|rules| rules.matched(real, is_folder));
        verdict
            .into_iter()
            .find(|verdict| !verdict.is_none())
            .is_some_and(|verdict| verdict.is_ignore())
    }

    fn is_tracked(&mut self, real: &Path) -> bool {
        (self.repository.top.as_ref()).is_some_and(|top| self.tracked.may_hold(top, real))
    }

    /// Whether a file, or all that a folder holds, is left out.
    fn is_passed_over(&mut self, real: &Path, cover: Option<Cover>) -> bool {
        match cover {
            None => false,
            Some(Cover::Hidden) => true,
            Some(Cover::Ignored) => !self.is_tracked(real),
        }
    }

    fn subfolder(
        &mut self,
        path: &Path,
        real: PathBuf,
        named: &Arc<Path>,
        cover: Option<Cover>,
    ) -> Holdings {
        if !self.is_repository(&real) || self.is_passed_over(&real, cover) {
            return self.folder(path, real, named, cover);
        }
        let inner = Repository {
            top: Some(real.clone()),
            rules: Vec::new(),
        };
        let outer = std::mem::replace(&mut self.repository, inner);
        let holdings = self.folder(path, real, named, None);
        self.repository = outer;
        holdings
    }

    fn folder(
        &mut self,
        path: &Path,
        real: PathBuf,
        named: &Arc<Path>,
        cover: Option<Cover>,
    ) -> Holdings {
        let (mut holdings, mut subfolders) = (Holdings::default(), Vec::new());
        let mut listing = match self.files.list(path) {
            Ok(listing) => listing,
            Err(error) => {
                if !self.is_passed_over(&real, cover) {
                    self.unreadable(path, named, error.into());
                    holdings.has_inputs = true;
                }
                return holdings;
            }
        };
        listing.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let outer_rules = self.repository.rules.len();
        if cover.is_none() {
            self.read_rules(&real);
        }
        self.folders.push(real.clone());
        for (name, kind) in listing {
            let child = if path == Path::new(".") {
                PathBuf::from(&name)
            } else {
                path.join(&name)
            };
            let is_folder = kind == FileType::Folder
                || (kind == FileType::Link && self.files.is_folder(&child));
            if name == ".git" || (is_folder && self.access.copies.hold(&real.join(&name))) {
                continue;
            } else if !is_folder && !is_input(&child) {
                self.inputs.other_files += 1;
                holdings.add_other(&child);
                continue;
            }
            let real = real.join(&name);
            let cover = is_hidden(Path::new(&name))
                .then_some(Cover::Hidden)
                .or(cover)
                .or_else(|| self.is_ignored(&real, is_folder).then_some(Cover::Ignored));
            if kind == FileType::Folder {
                let below = self.subfolder(&child, real, named, cover);
                if cover.is_none() || below.has_inputs {
                    subfolders.push((child, below));
                }
                continue;
            }
            holdings.has_inputs |= cover != Some(Cover::Hidden);
            match cover.filter(|_| self.is_passed_over(&real, cover)) {
                Some(_) if is_folder => {}
                Some(Cover::Ignored) => self.inputs.passed_over.ignored += 1,
                Some(Cover::Hidden) => self.inputs.passed_over.hidden += 1,
                None if kind == FileType::Link => self.link(child, named),
                None if kind == FileType::File => self.file(child, named),
                None => self.unreadable(
                    &child,
                    named,
                    Unreadable::Failed(ResolveError::NotAFile.to_string()),
                ),
            }
        }
        self.folders.pop();
        self.repository.rules.truncate(outer_rules);
        holdings.add_folders(subfolders);
        holdings
    }

    /// A link in a partner's folder must not show us the rest of the machine.
    fn link(&mut self, path: PathBuf, named: &Arc<Path>) {
        self.inputs.has_links = true;
        let why = match self
            .access
            .confine(&path, self.access.project(&path, named).as_deref())
        {
            // What lies in the named folder is reached under its own name.
            Ok(real)
                if self.files.is_folder(&real)
                    && self
                        .folders
                        .iter()
                        .any(|open| open.starts_with(&real) || real.starts_with(open)) =>
            {
                return;
            }
            Ok(real) if self.files.is_folder(&real) => {
                self.subfolder(&path, real, named, None);
                return;
            }
            Ok(real) if self.files.is_file(&real) => return self.file(path, named),
            Ok(_) => ResolveError::NotAFile,
            Err(why) => why,
        };
        self.unreadable(
            &path,
            named,
            Unreadable::Failed(format!(
                "it is a link to something that cannot be read: {why}"
            )),
        );
    }

    fn file(&mut self, path: PathBuf, named: &Arc<Path>) {
        let entry = Entry {
            path,
            naming: Naming::Found,
            named: named.clone(),
            storage: Storage::File,
        };
        if is_packed(&entry.path) {
            self.archive(entry)
        } else {
            self.inputs.entries.push(entry)
        }
    }

    fn archive(&mut self, entry: Entry) {
        let opened = if is_unsupported(&entry.path) {
            self.files
                .metadata(&entry.path)
                .and_then(|_| Err(std::io::Error::other(packed::ADVICE)))
        } else {
            Archive::open(&entry.path, self.access)
        };
        let archive = match opened {
            Ok(archive) => Arc::new(archive),
            Err(error) => {
                return self.unreadable(&entry.path, &folder_of(&entry.path).into(), error.into());
            }
        };
        self.inputs.other_files += archive.names().filter(|name| !is_input(name)).count();
        if !archive.names().any(|it| is_input(it) && !is_hidden(it)) {
            self.inputs.notices.push(Notice::NoXml(entry.path.clone()));
        }
        for name in archive.names().filter(|name| is_input(name)) {
            let path = entry.path.join(name);
            if is_hidden(name) {
                self.inputs.passed_over.hidden += 1;
            } else if is_packed(name) {
                self.unreadable(
                    &path,
                    &entry.named,
                    Unreadable::Failed(Archive::NESTED.to_owned()),
                );
            } else {
                self.inputs.entries.push(Entry {
                    path,
                    naming: Naming::Found,
                    named: entry.named.clone(),
                    storage: Storage::Member(archive.clone()),
                });
            }
        }
    }

    fn unreadable(&mut self, path: &Path, named: &Arc<Path>, reason: Unreadable) {
        let storage = Storage::Unreadable(Box::new(reason));
        self.inputs.entries.push(Entry {
            path: path.to_owned(),
            naming: Naming::Found,
            named: named.clone(),
            storage,
        });
    }
}
