//! What the engine asks of the page.

use std::io;

use serde::{Deserialize, Serialize};

/// Bytes that the browser holds.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Blob {
    pub blob: u32,
    pub size: u64,
}

/// The page's side of the engine.
pub(super) trait Host: Send + Sync {
    fn read(&self, blob: Blob) -> io::Result<Vec<u8>>;

    fn keep(&self, bytes: &[u8]) -> Blob;

    /// If the engine fails before the next call, the page blames the file at `path`.
    fn progress(&self, done: usize, total: usize, path: &str);
}
