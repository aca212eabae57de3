//! One editor's open files, their projects and their problems.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::completion::{Completions, complete};
use super::documents::Documents;
use super::markup::Vocabulary;
use super::open_files::{OpenFiles, SaveState};
use super::problem::{FileRange, Locator, Problem, QuickFix};
use super::project::{Project, Root, Verify};
use super::reading::Reading;
use super::settings_files::{self, is_yaml};
use super::text::Text;
use super::{fix_all, navigation};
use crate::source::FileSystem;

/// Bytes of a project's files that are looked through before its first problems are given. In a
/// larger project, a part is checked alone until the document that includes it has been found.
const FIRST_SCAN: u64 = 8 << 20;
/// Bytes that are looked through between two looks at the editor's messages.
const SCAN_STEP: u64 = 128 << 10;

/// A project, and the results that last until it is loaded again.
struct OpenProject {
    project: Project,
    documents: Documents,
    of_yaml_files: BTreeMap<PathBuf, Vec<Rc<Problem>>>,
}

/// The state of one editor. A change only marks work as due; [`Self::update`] does it.
pub struct Session {
    open: OpenFiles,
    verify: Verify,
    /// The folders that the editor has open.
    folders: Vec<PathBuf>,
    /// The root of each open file.
    roots: BTreeMap<PathBuf, Root>,
    projects: BTreeMap<Root, OpenProject>,
    problems: BTreeMap<PathBuf, Vec<Rc<Problem>>>,
    is_outdated: bool,
}

impl Session {
    pub fn new(disk: Arc<dyn FileSystem>, verify: Verify) -> Self {
        Self {
            open: OpenFiles::new(disk),
            verify,
            folders: Vec::new(),
            roots: BTreeMap::new(),
            projects: BTreeMap::new(),
            problems: BTreeMap::new(),
            is_outdated: false,
        }
    }

    /// The path by which the other methods know a file.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        self.open.overlay.real_path(path)
    }

    /// The folders that the editor has open. Each stands for the project of the files below it
    /// that have no configuration and lie in no repository.
    pub fn set_folders(&mut self, folders: &[PathBuf]) {
        self.folders = folders.iter().map(|it| self.real_path(it)).collect();
    }

    /// For a file that has just been opened or saved.
    pub fn set_saved(&mut self, path: &Path, text: Rc<Text>) {
        self.open.set(path, text, SaveState::Saved);
        self.assign_roots();
        self.invalidate(path);
        self.scan_again();
    }

    pub fn set_edited(&mut self, path: &Path, text: Rc<Text>) {
        self.open.set(path, text, SaveState::Edited);
        self.invalidate(path);
    }

    pub fn close(&mut self, path: &Path) {
        self.open.close(path);
        self.assign_roots();
        self.invalidate(path);
        self.scan_again();
    }

    pub fn text(&self, path: &Path) -> Option<&Rc<Text>> {
        Some(&self.open.get(path)?.text)
    }

    /// Drops all but the open texts, after a failure that may have left the rest unsound.
    pub fn reset(&mut self) {
        self.projects.clear();
        self.problems.clear();
        self.is_outdated = false;
    }

    /// Looks for files that have changed on disk, and loads changed settings again. It is meant
    /// for a pause in typing.
    pub fn poll(&mut self) {
        self.assign_roots();
        let mut changed = BTreeSet::new();
        for it in self.projects.values_mut() {
            if it.project.reload_if_outdated(&self.open) {
                (it.documents, it.of_yaml_files) = Default::default();
                self.is_outdated = true;
            }
            changed.extend(it.documents.changed_files(&*self.open.overlay));
        }
        changed.iter().for_each(|path| self.invalidate(path));
    }

    /// Whether [`Self::update`] has anything to do.
    pub fn is_outdated(&self) -> bool {
        self.is_outdated
    }

    /// Whether [`Self::scan`] has.
    pub fn is_scanning(&self) -> bool {
        self.projects.values().any(|it| it.project.is_scanning())
    }

    /// Looks through a few more of the files that are not open.
    pub fn scan(&mut self) {
        let mut projects = self.projects.values_mut().map(|it| &mut it.project);
        if let Some(project) = projects.find(|it| it.is_scanning()) {
            let generation = project.index.generation;
            project.scan(&self.open, SCAN_STEP);
            self.is_outdated |= project.index.generation != generation;
        }
    }

    /// Brings the problems up to date.
    pub fn update(&mut self) {
        if !std::mem::take(&mut self.is_outdated) {
            return;
        }
        let mut by_root = BTreeMap::<&Root, Vec<&Path>>::new();
        for (path, root) in &self.roots {
            by_root.entry(root).or_default().push(path);
        }
        self.projects.retain(|root, _| by_root.contains_key(root));
        let mut all = Vec::new();
        for (root, paths) in by_root {
            let project = self
                .projects
                .entry(root.clone())
                .or_insert_with(|| OpenProject {
                    project: Project::new(root.clone(), &self.open, self.verify),
                    documents: Documents::default(),
                    of_yaml_files: BTreeMap::new(),
                });
            all.extend(project.problems(&paths, &self.open));
        }
        self.problems.clear();
        // Each document that includes a part finds the same faults in it.
        let mut seen = BTreeSet::new();
        for problem in &all {
            let FileRange { path, range, .. } = &problem.place;
            if seen.insert((path, range.start, &problem.code, &problem.message)) {
                (self.problems.entry(path.clone()).or_default()).push(problem.clone());
            }
        }
    }

    /// By file, as of the last [`Self::update`]. Files that are not open may have some too.
    pub fn problems(&self) -> &BTreeMap<PathBuf, Vec<Rc<Problem>>> {
        &self.problems
    }

    pub fn complete(&mut self, path: &Path, offset: usize) -> Option<Completions> {
        let text = self.text(path)?.clone();
        complete(text.as_str(), offset, || self.read(path))
    }

    /// The target of the pointer at an offset.
    pub fn target(&mut self, path: &Path, offset: usize) -> Option<FileRange> {
        let reading = self.read(path)?;
        let location = navigation::target(self.text(path)?.as_str(), offset, &reading)?;
        let files = &self.projects.get(self.roots.get(path)?)?.project.files;
        Locator::new(files, &self.open, reading.recovery.healed.clone()).place(&location)
    }

    pub fn fix_all(&mut self, path: &Path) -> Option<QuickFix> {
        self.update();
        let it = self.projects.get(self.roots.get(path)?)?;
        fix_all::fix_all(&it.project, &it.documents.holding(path), path, &self.open)
    }

    fn read(&mut self, path: &Path) -> Option<Reading> {
        self.update();
        self.open.get(path).filter(|it| it.is_exact)?;
        let OpenProject {
            project, documents, ..
        } = self.projects.get_mut(self.roots.get(path)?)?;
        let mut documents = documents.holding(path).into_iter();
        documents.find_map(|document| Reading::new(project, document, path, &self.open))
    }

    fn assign_roots(&mut self) {
        let root_of = |path| Root::of(path, &self.folders, &*self.open.overlay);
        let roots = self
            .open
            .paths()
            .map(|path| (path.to_owned(), root_of(path)))
            .collect();
        self.is_outdated |= self.roots != roots;
        self.roots = roots;
    }

    fn invalidate(&mut self, path: &Path) {
        self.is_outdated = true;
        for it in self.projects.values_mut() {
            it.project.invalidate(path);
            it.documents.invalidate(path);
            it.of_yaml_files.remove(path);
        }
    }

    fn scan_again(&mut self) {
        self.projects
            .values_mut()
            .for_each(|it| it.project.scan_again());
    }
}

impl OpenProject {
    fn problems(&mut self, paths: &[&Path], open: &OpenFiles) -> Vec<Rc<Problem>> {
        let project = &mut self.project;
        let (yaml, others): (Vec<&Path>, Vec<&Path>) = paths.iter().partition(|it| is_yaml(it));
        let may_be_tei = |path: &&Path| open.vocabulary(path) != Some(Vocabulary::Foreign);
        if others.iter().any(may_be_tei) && project.need_scan() {
            project.scan(open, FIRST_SCAN);
        }
        let mut problems = self.documents.problems(project, &others, open);
        for path in yaml {
            let known = self
                .of_yaml_files
                .entry(path.to_owned())
                .or_insert_with(|| {
                    let problems = settings_files::problems_of(project, path, open);
                    problems.into_iter().map(Rc::new).collect()
                });
            problems.extend(known.iter().cloned());
        }
        let of_project = settings_files::problems_of_project(project, &others, open);
        problems.extend(of_project.into_iter().map(Rc::new));
        problems
    }
}
