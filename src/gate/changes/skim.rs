//! Shows that a change does not reach an unchanged file, at a fraction of the cost of checking it.
//! It holds for profiles that do not [look at other files](crate::profile::Profile::looks_at_other_files).

use std::sync::atomic::{AtomicBool, Ordering};

use memchr::memmem::Finder;

use super::{ChangeImpact, Changes};
use crate::source::{Content, path_text};
use crate::workspace::files::Entry;
use crate::workspace::{CheckedFile, Status, Worker};
use crate::xml::Node;

/// What the bytes of a file must hold, if it refers to any other in a way that a change can reach.
pub struct Skimmer<'c> {
    changes: &'c Changes,
    /// Whether files have schemas of their own, of which their bytes do not tell enough.
    follows_xml_model: bool,
    /// Bytes only suggest a header, and a run in which no file has one must not pass.
    has_read_a_header: AtomicBool,
    doctype: Finder<'static>,
    include: Finder<'static>,
    prefix: Finder<'static>,
    header: Finder<'static>,
}

impl<'c> Skimmer<'c> {
    /// `None` if a file has been deleted: a rule may work out its name from anything.
    pub fn new(changes: &'c Changes, follows_xml_model: bool) -> Option<Self> {
        changes.deleted.is_empty().then(|| Self {
            changes,
            follows_xml_model,
            has_read_a_header: AtomicBool::new(false),
            doctype: Finder::new("<!DOCTYPE"),
            include: Finder::new("include"),
            prefix: Finder::new("prefixDef"),
            header: Finder::new("teiHeader"),
        })
    }

    /// All that a run needs of a file that it will not report. `None` if it must be checked.
    pub fn unaffected(&self, worker: &mut Worker, entry: &Entry) -> Option<CheckedFile> {
        if entry.stored_path().is_none() || self.changes.touch(&entry.path) {
            return None;
        }
        let mut file = self.by_its_bytes(worker, entry).or_else(|| {
            let (file, document) = worker.read_parts_and_schemas(entry)?;
            let is_reached = document
                .tree()
                .document()
                .subtree()
                .any(is_prefix_for_files);
            (!is_reached && self.changes.impact_on(&entry.path, &file) == ChangeImpact::None)
                .then_some(file)
        })?;
        file.report.path = path_text(&entry.path);
        if file.report.headers > 0 {
            file.report.status = Status::Pass;
            self.has_read_a_header.store(true, Ordering::Relaxed);
        }
        Some(file)
    }

    fn by_its_bytes(&self, worker: &Worker, entry: &Entry) -> Option<CheckedFile> {
        if self.follows_xml_model || !self.has_read_a_header.load(Ordering::Relaxed) {
            return None;
        }
        let Content::Held(bytes) = entry.input(worker.access()).ok()?.content else {
            return None;
        };
        // This fails in UTF-16 too.
        self.header.find(&bytes)?;
        let is_a_tag = |at: usize| matches!(bytes[..at].last(), Some(b'<' | b':'));
        let refers = self.include.find_iter(&bytes).any(is_a_tag)
            || self.doctype.find(&bytes).is_some()
            || self.prefix.find(&bytes).is_some();
        let mut file = CheckedFile::default();
        file.report.headers = 1;
        (!refers).then_some(file)
    }
}

fn is_prefix_for_files(node: Node<'_>) -> bool {
    let is_local = |it: &str| {
        !["#", "http:", "https:"]
            .iter()
            .any(|start| it.starts_with(start))
    };
    node.local_name() == "prefixDef" && node.attribute("replacementPattern").is_some_and(is_local)
}
