//! What a walk has to say besides its files, such as that a partner's folder holds no XML.

use crate::source::path_text;
use std::fmt;
use std::path::{Path, PathBuf};

/// What projects call the folders that are not meant to hold TEI.
const SUPPORT_FOLDERS: &str = "assets audio bin build css dist doc docs documentation facs \
    facsimile facsimiles figures fonts graphics html icons image images img js lib logs media \
    node_modules out output pdf pdfs pictures public reports resources scans schema schemas \
    scripts site src static styles target temp templates test tests thumbnails tmp tools vendor \
    video web www";
/// The endings of programs, style sheets, schemas and settings.
const TOOL_ENDINGS: &str = "bat css dtd ent ipynb java js php pl py r rb rnc rng rs sch scss sh \
    toml ts xpl xq xql xqm xquery xsd xsl xslt yaml yml";
/// The endings of what a partner may send in place of TEI.
const TEXT_ENDINGS: &str = "doc docx epub mrc odt pdf rtf sgm sgml xls xlsx";

/// One thing that a walk has to say.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Notice {
    /// A folder or an archive in which no file is an input.
    NoXml(PathBuf),
    /// Git could not list what a repository tracks.
    GitFailed { top: PathBuf, why: String },
}

impl Notice {
    /// The folder or archive that it finds without XML.
    pub fn without_xml(&self) -> Option<&Path> {
        match self {
            Self::NoXml(path) => Some(path),
            Self::GitFailed { .. } => None,
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoXml(path) => write!(
                out,
                "no XML file is in {}, so nothing in it was checked: ask for its TEI files, or \
                 list it under `exclude` in teiproof.yaml",
                path_text(path)
            ),
            Self::GitFailed { top, why } => write!(
                out,
                "files that .gitignore names are checked too, since it is not known which of \
                 them the repository {} tracks ({why})",
                path_text(top)
            ),
        }
    }
}

/// The kinds of file below a folder.
#[derive(Default)]
pub(super) struct Holdings {
    /// Also set by inputs that are ignored or cannot be read, since a report tells of those.
    pub has_inputs: bool,
    has_tools: bool,
    has_texts: bool,
    /// The folders without inputs that stand where a partner's would.
    pub without_xml: Vec<PathBuf>,
}

fn is_listed(list: &str, word: Option<&std::ffi::OsStr>) -> bool {
    word.is_some_and(|word| list.split(' ').any(|it| word.eq_ignore_ascii_case(it)))
}

impl Holdings {
    /// Notes a file that is no input.
    pub fn add_other(&mut self, file: &Path) {
        self.has_tools |= is_listed(TOOL_ENDINGS, file.extension());
        self.has_texts |= is_listed(TEXT_ENDINGS, file.extension());
    }

    /// Adds the subfolders, after all the files. Partners' folders are those at the top, and
    /// further down for as long as a single folder holds all the inputs.
    pub fn add_folders(&mut self, folders: Vec<(PathBuf, Self)>) {
        let with_inputs = folders.iter().filter(|(_, it)| it.has_inputs).count();
        let looks_deeper = !self.has_inputs && with_inputs == 1;
        for (path, below) in folders {
            if !below.has_inputs && !below.supports_a_project(&path) {
                self.without_xml.push(path);
            } else if below.has_inputs && looks_deeper {
                self.without_xml.extend(below.without_xml);
            }
            self.has_inputs |= below.has_inputs;
            self.has_tools |= below.has_tools;
            self.has_texts |= below.has_texts;
        }
    }

    fn supports_a_project(&self, folder: &Path) -> bool {
        is_listed(SUPPORT_FOLDERS, folder.file_name()) || (self.has_tools && !self.has_texts)
    }
}
