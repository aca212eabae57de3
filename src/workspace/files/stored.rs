//! Reads the JSON files that teiproof writes, each of which begins with its version.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::handle::Files;
use crate::diagnostic::Error;
use crate::source::path_text;

/// The one field that every version has.
#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

/// `noun` is what the file should be, such as "baseline".
pub fn read<T: DeserializeOwned>(
    path: &Path,
    files: &Files,
    noun: &str,
    version: u32,
) -> Result<T, Error> {
    let file = path_text(path);
    let text = files.read_text(path, noun)?;
    let foreign = |error: serde_json::Error| {
        if text.lines().any(|line| line.starts_with("<<<<<<< ")) {
            return Error::new(format!("the {noun} {file} has the marks of a git conflict"))
                .help("take one side of the conflict, and then write the file again");
        }
        Error::new(format!("{file} is not a {noun} of teiproof's: {error}"))
    };
    let found = serde_json::from_str::<Versioned>(&text).map_err(foreign)?;
    if found.version != u64::from(version) {
        let error = Error::new(format!(
            "the {noun} {file} is in version {} of the format, and this teiproof reads version {version}",
            found.version
        ));
        let is_newer = found.version > u64::from(version);
        return Err(error.maybe_help(is_newer.then(|| "install a newer teiproof".to_owned())));
    }
    serde_json::from_str(&text).map_err(foreign)
}
