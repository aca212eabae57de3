//! What an editor shows of the files that are open in it: problems, quick fixes, completions and
//! the targets of pointers. It knows no protocol.
//!
//! A [`Session`] holds the unsaved text, and a project for each configuration that an open file
//! lies under. Files go by their real paths, and positions are byte offsets into a [`Text`].

mod completion;
mod cursor;
mod documents;
mod fix_all;
mod healing;
mod index;
mod markup;
mod navigation;
mod open_files;
mod problem;
mod project;
mod reading;
mod recovered;
mod recovery;
mod session;
mod settings_files;
mod text;

pub use completion::{Completion, CompletionKind};
pub use problem::{FileRange, Problem, QuickFix};
pub use session::Session;
pub use text::{ColumnUnit, Text};
