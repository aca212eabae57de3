//! Finds the engine of the checker page: teiproof as WebAssembly, packed by gzip.

use std::borrow::Cow;
use std::path::PathBuf;

use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::files::{Files, cannot_read};

/// A package has it inside the program, so that it goes wherever the program is copied.
/// Otherwise it lies where `scripts/build-web` leaves it, or where `TEIPROOF_ENGINE` says.
pub fn engine(files: &Files) -> Result<Cow<'static, [u8]>, Error> {
    const NAME: &str = concat!("teiproof-", env!("CARGO_PKG_VERSION"), "-engine.wasm.gz");
    let path = match std::env::var_os("TEIPROOF_ENGINE") {
        Some(path) => PathBuf::from(path),
        None => cfg_select! {
            embedded_engine => return Ok(Cow::Borrowed(include_bytes!(env!("TEIPROOF_EMBED")))),
            _ => PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "target", "web", NAME]),
        },
    };
    if !files.exists(&path) {
        let path = path_text(&path);
        return Err(Error::new(format!("this teiproof was built without the engine that the page needs, and there is no {path}")).help(format!(
            "In a clone, run scripts/build-web. Or install a released package; or download {NAME} from the release, and name it in TEIPROOF_ENGINE."
        )));
    }
    files.note_dependency(&path);
    let bytes = (files.read(&path)).map_err(|why| cannot_read("engine", &path, why))?;
    let header = flate2::read::GzDecoder::new(&*bytes).header().cloned();
    // gzip records the name that the file had.
    let name = header.as_ref().and_then(|it| it.filename());
    if name != NAME.strip_suffix(".gz").map(str::as_bytes) {
        let message = format!("{} is not the engine of this release", path_text(&path));
        return Err(Error::new(message).help(format!("It needs {NAME}.")));
    }
    Ok(bytes.into())
}
