//! Shows that a change does not reach an unchanged file, at a fraction of the cost of checking it.
//! It holds for profiles that do not [look at other files](crate::profile::Profile::looks_at_other_files).

use std::ffi::OsStr;

use memchr::memmem::Finder;
use percent_encoding::percent_decode_str;

use super::{ChangeImpact, Changes};
use crate::source::{Content, path_text};
use crate::workspace::files::Entry;
use crate::workspace::{CheckedFile, Status, Worker};
use crate::xml::{Kind, Node};
use crate::xpath::composed;

/// What the bytes of a file must hold, if it refers to any other in a way that a change can reach.
pub struct Skimmer<'c> {
    changes: &'c Changes,
    /// Whether files have schemas of their own, of which their bytes do not tell enough.
    follows_xml_model: bool,
    doctype: Finder<'static>,
    include: Finder<'static>,
    prefix: Finder<'static>,
    header: Finder<'static>,
}

impl<'c> Skimmer<'c> {
    pub fn new(changes: &'c Changes, follows_xml_model: bool) -> Self {
        Self {
            changes,
            follows_xml_model,
            doctype: Finder::new("<!DOCTYPE"),
            include: Finder::new("include"),
            prefix: Finder::new("prefixDef"),
            header: Finder::new("teiHeader"),
        }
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
                .any(|it| self.may_lead_to_a_change(it));
            (!is_reached && self.changes.impact_on(&entry.path, &file) == ChangeImpact::None)
                .then_some(file)
        })?;
        file.report.path = path_text(&entry.path);
        if file.report.headers > 0 {
            file.report.status = Status::Pass;
        }
        Some(file)
    }

    fn by_its_bytes(&self, worker: &Worker, entry: &Entry) -> Option<CheckedFile> {
        if self.follows_xml_model || !self.changes.deleted.is_empty() {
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

    /// A `prefixDef` for local files, or a value with the name of a deleted file.
    fn may_lead_to_a_change(&self, node: Node<'_>) -> bool {
        if node.is_element() {
            let is_local = |it: &str| {
                !["#", "http:", "https:"]
                    .iter()
                    .any(|start| it.starts_with(start))
            };
            return node.local_name() == "prefixDef"
                && node.attribute("replacementPattern").is_some_and(is_local);
        }
        let deleted = &self.changes.deleted;
        matches!(node.kind(), Kind::Attribute | Kind::Text) && !deleted.is_empty() && {
            let value = composed(node.value());
            let pieces = value
                .split(['/', '\\', '#', '?'])
                .flat_map(|it| it.split_ascii_whitespace().chain([it.trim()]));
            let mut names =
                pieces.flat_map(|it| [it.into(), percent_decode_str(it).decode_utf8_lossy()]);
            names.any(|it| deleted.contains(OsStr::new(&*it)))
        }
    }
}
