//! The declarations of libxml2. The `libxml` crate does not build for WebAssembly, so there the
//! build script makes them from the same headers.

#![cfg_attr(target_family = "wasm", allow(nonstandard_style, clippy::all))]

#[cfg(not(target_family = "wasm"))]
pub(super) use libxml::bindings::*;

#[cfg(target_family = "wasm")]
include!(concat!(env!("OUT_DIR"), "/libxml2.rs"));
