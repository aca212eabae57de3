//! Paths as text: tidied, and as reports give them.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// With `/` on every system. Bytes that are not UTF-8 are spelt out, as in `M\xE4rz`, so that two
/// files never share a name.
pub fn path_text(path: impl AsRef<OsStr>) -> String {
    let mut text = String::new();
    for chunk in path.as_ref().as_encoded_bytes().utf8_chunks() {
        match MAIN_SEPARATOR {
            '/' => text.push_str(chunk.valid()),
            separator => text.push_str(&chunk.valid().replace(separator, "/")),
        }
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

/// Without `.`, and without any `..` that a name before it cancels, as URIs have it.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match (component, tidy.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    tidy
}

/// The folder of `file`, in a form that the system can open.
pub fn folder_of(file: &Path) -> &Path {
    file.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The `file:` address of an absolute path. Letters outside ASCII stay as they are.
pub fn file_address(path: &Path) -> String {
    let mut address = "file://".to_owned();
    for part in path.components().filter(|it| *it != Component::RootDir) {
        address.push('/');
        for character in path_text(part).chars() {
            match character {
                ' ' | '%' | '#' | '?' => address += &format!("%{:02X}", u32::from(character)),
                _ => address.push(character),
            }
        }
    }
    address
}
