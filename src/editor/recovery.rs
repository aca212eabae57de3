//! Lets an ill-formed document be read, through healed copies of the files that it is made of.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::healing::Healed;
use super::open_files::OpenFiles;
use crate::source::file_system::Overlay;
use crate::source::{FileSystem, Location, encode_document};

/// Each costs one more reading of the document.
const MAX_ATTEMPTS: usize = 4;

/// Healed copies, by the real paths of their files.
pub type HealedFiles = BTreeMap<PathBuf, Rc<Healed>>;

/// While it lives, an overlay shows the copies in place of their files.
pub struct Recovery {
    overlay: Arc<Overlay>,
    pub healed: HealedFiles,
    /// The offsets in each file at which one of its copies was refused.
    faults: BTreeMap<PathBuf, Vec<usize>>,
    attempts: usize,
}

impl Recovery {
    pub fn new(overlay: &Arc<Overlay>) -> Self {
        Self {
            overlay: overlay.clone(),
            healed: HealedFiles::new(),
            faults: BTreeMap::new(),
            attempts: 0,
        }
    }

    /// Heals the file in which the parser has stopped. False if reading it again would not help.
    pub fn heal(&mut self, fault: &Location, open: &OpenFiles) -> bool {
        self.attempts += 1;
        let path = self.overlay.real_path(fault.file.as_str().as_ref());
        let Some(original) = open.read(&path).filter(|_| self.attempts <= MAX_ATTEMPTS) else {
            return false;
        };
        let faults = self.faults.entry(path.clone()).or_default();
        if let Some(refused) = self.healed.get(&path) {
            faults.push(refused.offset_in_original(refused.text.range_of(fault).start));
        }
        let healed = Healed::new(original.text.as_str(), faults);
        (self.overlay).set(&path, encode_document(healed.text.as_str()));
        self.healed.insert(path, Rc::new(healed));
        true
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.healed
            .keys()
            .for_each(|path| self.overlay.remove(path));
    }
}
