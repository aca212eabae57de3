//! A conformance checker and test harness for TEI headers.
//!
//! The product is the `teiproof` command. The library offers only [`testing`], for the tests of
//! exporters that are written in Rust.

#![deny(unsafe_code)]
// The browser's engine is the same crate without its other front ends.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
mod batch;
#[cfg(not(target_family = "wasm"))]
mod certificate;
mod check;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod datatypes;
mod diagnostic;
mod diff;
#[cfg(not(target_family = "wasm"))]
mod editor;
mod export;
mod extract;
mod fix;
mod formats;
#[cfg(fuzzing)]
pub mod fuzzing;
mod gate;
mod grammar;
mod html;
#[cfg(not(target_family = "wasm"))]
mod lsp;
mod profile;
mod report;
mod schematron;
#[cfg(not(target_family = "wasm"))]
mod setup;
mod source;
#[cfg(not(target_family = "wasm"))]
mod suite;
mod survey;
mod tei;
#[cfg(not(target_family = "wasm"))]
pub mod testing;
mod text;
mod web;
mod workspace;
#[allow(unsafe_code)]
mod xml;
mod xpath;
mod yaml;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main;
