//! The checker page that `pack` writes: its markup and scripts, and the results that its engine
//! draws into it.

#[cfg(not(target_family = "wasm"))]
mod page;
pub mod results;
pub mod wording;

#[cfg(not(target_family = "wasm"))]
pub use page::page;
