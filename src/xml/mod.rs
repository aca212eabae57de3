//! The only user of libxml2: safe types with positions. It knows nothing of TEI.

mod bindings;
mod dom;
pub mod dtd;
mod library;
mod read;
mod tree;
pub mod validate;
pub mod write;

pub use library::libxml2_version;
#[cfg(not(target_family = "wasm"))]
pub use library::share_allocator;
pub use read::{
    Doctype, Keep, Listener, ParsedDocument, QName, ReadEnd, Tag, UnparsedEntity, Unread,
    join_address, parse, parse_parts, parse_str, read, read_dtd, with_base,
};
pub use read::{DraftAttribute, DraftElement, DraftNode, RepeatedInclude};
pub use read::{FollowPointer, XPathPointer};
pub use tree::{
    Binding, Gap, Kind, Name, NameId, Node, NodeId, Origin, Tree, XML_NAMESPACE, is_same,
};
pub use tree::{NameKey, TreeBuilder};
