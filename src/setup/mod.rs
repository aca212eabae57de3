//! The files with which a project starts, and its copies of files on the web.

mod baseline;
pub mod pack;
mod schemas;
mod starter;
pub mod vendor;

pub use baseline::{BASELINE_FILE, start_baseline};
pub use starter::{Service, Starter};
