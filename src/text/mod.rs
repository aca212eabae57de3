//! Plain text: XML's names and white space, digests in hexadecimal, and the wording of messages.

pub mod characters;
mod hexadecimal;
mod nearest;
mod space;
mod wording;

pub use characters::{is_name, is_ncname, is_nmtoken};
pub use hexadecimal::{hexadecimal, short_digest};
pub use nearest::{nearest, nearest_where};
pub use space::{collapse, is_blank, is_space, tokens};
pub use wording::{capitalised, counted, did_you_mean, series, shortened};
