//! Finding inputs, opening them, confining what they refer to, and the one way to write a file.

mod access;
mod address;
mod archive;
mod catalog;
mod content;
mod copies;
mod data;
mod digests;
mod editable;
mod entry;
mod file_kind;
mod git;
mod handle;
mod output;
mod resolver;
pub mod stored;
mod walk;

pub use access::{Access, CONFIGURATION_FILE};
pub use address::readings;
pub use archive::{Archive, is_archive};
pub use catalog::Catalogs;
pub use copies::{Copies, CopyState, LockEntry, web_address};
pub use data::{DataFiles, DocumentEnvironment};
pub use editable::Uneditable;
pub use entry::{Entry, Naming, Unreadable};
pub use git::{Git, GitError, path_of};
pub use handle::{Files, cannot_read};
pub use output::{Output, OutputKind, Outputs};
pub use walk::{Ignoring, Inputs, PassedOver, discover, is_input};
