//! The engine's one entry point, and its calls into report/checker/worker/main.js.

use std::cell::RefCell;
use std::io;
use std::sync::Arc;

use super::host::{Blob, Host};
use super::request;
use super::session::Session;

#[link(wasm_import_module = "teiproof")]
unsafe extern "C" {
    fn read_blob(blob: u32, start: *mut u8, length: usize) -> bool;
    fn make_blob(start: *const u8, length: usize) -> u32;
    fn progress(done: usize, total: usize, path: *const u8, length: usize);
}

/// The worker that runs this module.
struct Browser;

impl Host for Browser {
    fn read(&self, Blob { blob, size }: Blob) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; usize::try_from(size).map_err(io::Error::other)?];
        // SAFETY: the worker writes within the range that it is given, and keeps no view of it.
        match unsafe { read_blob(blob, bytes.as_mut_ptr(), bytes.len()) } {
            true => Ok(bytes),
            false => Err(io::Error::other(
                "it was changed or moved after you chose it, so choose it again",
            )),
        }
    }

    fn keep(&self, bytes: &[u8]) -> Blob {
        // SAFETY: the worker only copies the range.
        let blob = unsafe { make_blob(bytes.as_ptr(), bytes.len()) };
        Blob {
            blob,
            size: bytes.len() as u64,
        }
    }

    fn progress(&self, done: usize, total: usize, path: &str) {
        // SAFETY: as above.
        unsafe { progress(done, total, path.as_ptr(), path.len()) }
    }
}

/// From the blob of a request to that of its answer.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
extern "C" fn answer(blob: u32, size: u32) -> u32 {
    thread_local!(static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) });
    let request = Browser.read(Blob {
        blob,
        size: size.into(),
    });
    let answer = SESSION.with_borrow_mut(|session| {
        request::answer(session, Arc::new(Browser), &request.unwrap_or_default())
    });
    Browser.keep(answer.to_string().as_bytes()).blob
}
