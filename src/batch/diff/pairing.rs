//! Decides which old file is compared with which new one.

use std::collections::BTreeMap;
use std::path::Path;

use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::files::{Access, Entry, Inputs, Naming};

/// The old file and the new, of which one may be missing.
pub type Pair<'a> = [Option<&'a Entry>; 2];

/// Two files make one pair, whatever their names. Folders and archives are paired by relative
/// path. `sides` holds what was found at each of `paths`.
pub fn pair_files<'a>(
    paths: [&Path; 2],
    sides: &'a [Inputs; 2],
    access: &Access,
) -> Result<Vec<Pair<'a>>, Error> {
    match [0, 1].map(|side| lone_file(paths[side], &sides[side], access)) {
        [None, None] => Ok(by_relative_path(sides)),
        [Some(file), None] | [None, Some(file)] => {
            let reason = file.input(access).err().map_or(
                "it is one file, and the other side is a folder".to_owned(),
                |reason| reason.to_string(),
            );
            Err(cannot_compare(file, reason))
        }
        files => Ok(vec![files]),
    }
}

pub(super) fn cannot_compare(entry: &Entry, reason: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "{} cannot be compared: {reason}",
        path_text(&entry.path)
    ))
}

fn lone_file<'a>(path: &Path, inputs: &'a Inputs, access: &Access) -> Option<&'a Entry> {
    match &inputs.entries[..] {
        [only] if only.naming == Naming::Named && !access.files.is_folder(path) => Some(only),
        _ => None,
    }
}

fn by_relative_path(sides: &[Inputs; 2]) -> Vec<Pair<'_>> {
    // An archive can hold one name twice, so each side's nth goes with the other's.
    let mut pairs: BTreeMap<&Path, Vec<Pair<'_>>> = BTreeMap::new();
    for (side, inputs) in sides.iter().enumerate() {
        for entry in &inputs.entries {
            let alike = pairs.entry(entry.relative_path()).or_default();
            let free = alike.iter().position(|pair| pair[side].is_none());
            let free = free.unwrap_or_else(|| {
                alike.push([None; 2]);
                alike.len() - 1
            });
            alike[free][side] = Some(entry);
        }
    }
    pairs.into_values().flatten().collect()
}
