//! Bytes, encodings and spans; the [`FileSystem`] that holds files; and the [`Resolver`] through
//! which one file asks for another.

mod declaration;
mod decode;
mod encode;
mod encoding;
pub mod file_system;
mod input;
mod limits;
mod location;
mod passages;
mod path;
mod sources;
mod span;
mod uri;

pub use declaration::{Declaration, Unit};
pub use decode::{TextStream, decode_text};
pub use encode::encode_document;
pub use encoding::Encoding;
pub use file_system::{FileSystem, FileType};
pub use input::{
    Content, Input, NoFiles, Opener, Reference, ResolveError, Resolver, with_line_ends,
};
pub use limits::Limits;
pub use location::{Excerpt, Location};
pub use passages::Passage;
pub use path::{file_address, folder_of, path_text, tidy};
pub use sources::{EncodingError, Source, Sources, Text};
pub use span::{SourceId, Span};
pub use uri::{file_uri, path_of_uri};
