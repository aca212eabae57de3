//! The reader's files as a file system. An archive becomes a folder of its name, so that its
//! files have the paths that the command gives them, and can be changed.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::host::Host;
use super::request::PageFile;
use crate::source::file_system::Memory;
use crate::source::{FileSystem, Input, Limits};
use crate::workspace::files::{Access, Archive, Files, is_archive, is_input};

/// The working folder.
pub(super) const FOLDER: &str = "/files";
/// A file is read whole, and a browser gives WebAssembly no more than 4 GiB.
const MAX_SIZE: u64 = 250_000_000;
/// Such a file, chosen by itself, is there for the others to read.
const SUPPORT_ENDINGS: [&str; 7] = ["dtd", "ent", "mod", "rng", "rnc", "sch", "xsl"];

/// Gives the paths that a user of the command would name.
pub(super) fn install(
    memory: &Memory,
    files: &[PageFile],
    limits: Limits,
    host: &Arc<dyn Host>,
) -> Vec<PathBuf> {
    for file in files {
        let (path, content, host) = (Path::new(&file.path), file.content, host.clone());
        let fetch = move || match content {
            None => Err(io::Error::other("this browser is not allowed to open it")),
            Some(blob) if blob.size > MAX_SIZE => Err(too_large()),
            Some(blob) => host.read(blob).map(Arc::<[u8]>::from),
        };
        let size = content.map_or(0, |it| it.size);
        // Where it cannot be unpacked, the check says why.
        if !is_archive(path)
            || fetch()
                .and_then(|it| unpack(memory, path, it, limits))
                .is_err()
        {
            memory.set_lazily(path, size, fetch);
        }
    }
    let tops = files
        .iter()
        .filter_map(|it| Path::new(&it.path).iter().next());
    let tops = tops.map(|name| Path::new(".").join(name));
    let is_support = |path: &Path| {
        let ending = path.extension().unwrap_or_default();
        SUPPORT_ENDINGS
            .iter()
            .any(|it| ending.eq_ignore_ascii_case(it))
            && memory.is_file(path)
    };
    let (support, named): (BTreeSet<_>, BTreeSet<_>) = tops.partition(|it| is_support(it));
    Vec::from_iter(if named.is_empty() { support } else { named })
}

/// Makes a file unreadable, so that the report lists it with this reason.
pub(super) fn refuse(memory: &Memory, path: &Path, reason: impl ToString) {
    let reason = reason.to_string();
    memory.set_lazily(path, 0, move || Err(io::Error::other(reason.clone())));
}

fn too_large() -> io::Error {
    let megabytes = MAX_SIZE / 1_000_000;
    io::Error::other(format!(
        "it is larger than {megabytes} MB, which is too much for a browser"
    ))
}

fn unpack(memory: &Memory, path: &Path, bytes: Arc<[u8]>, limits: Limits) -> io::Result<()> {
    let apart = Memory::new(FOLDER);
    apart.set_lazily(path, bytes.len() as u64, move || Ok(bytes.clone()));
    let archive = Archive::open(path, &Access::new(&Files::new(Arc::new(apart)), limits))?;
    if !archive.names().any(is_input) {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    for name in archive.names() {
        let path = path.join(name);
        match archive.content(name) {
            _ if is_archive(name) => refuse(memory, &path, Archive::NESTED),
            Err(why) => refuse(memory, &path, why),
            Ok((_, MAX_SIZE..)) => refuse(memory, &path, too_large()),
            Ok((content, size)) => {
                let input = Input {
                    path: path.clone(),
                    content: content.clone(),
                };
                memory.set_lazily(path, size, move || Ok(input.bytes()?[..].into()));
            }
        }
    }
    Ok(())
}
