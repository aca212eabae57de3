//! Results as text, for people and for programs: one file for each output format.

mod causes;
#[cfg(not(target_family = "wasm"))]
pub mod certificate;
pub mod checker;
mod checkout;
pub mod concise;
mod csv;
mod detail;
#[cfg(not(target_family = "wasm"))]
pub mod diff;
pub mod fix;
mod fix_preview;
mod folders;
mod format;
mod github;
mod gitlab;
mod html;
pub mod json;
pub mod junit;
mod listing;
mod markdown;
mod oxygen;
pub mod partners;
pub mod patch;
pub mod profile;
mod sarif;
#[cfg(not(target_family = "wasm"))]
pub mod suite;
mod summary;
#[cfg(not(target_family = "wasm"))]
pub mod survey;
mod svrl;
pub mod terminal;
pub mod text;
#[cfg(not(target_family = "wasm"))]
pub mod vendor;

pub use checkout::Checkout;
pub use detail::Detail;
pub use format::{Format, RenderOptions};
