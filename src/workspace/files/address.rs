//! From the address that one file gives for another to the paths that it may mean.

use std::path::{Component, Path, PathBuf, Prefix, is_separator};

use percent_encoding::percent_decode_str;

use crate::source::{ResolveError, folder_of, path_text, tidy};

pub(super) fn is_hidden(path: &Path) -> bool {
    path.components().any(|component| matches!(component, Component::Normal(name) if name.as_encoded_bytes().starts_with(b".")))
}

/// The server and share of a path on a Windows network, in lower case.
pub(super) fn share(path: &Path) -> Option<String> {
    match path.components().next()? {
        Component::Prefix(it) if !matches!(it.kind(), Prefix::Disk(_)) => {
            Some(path_text(it.as_os_str()).to_lowercase())
        }
        _ => None,
    }
}

/// As a URI first; then as the plain path that people write, with a `%` or backslashes in it.
pub fn readings(from: &Path, target: &str) -> Result<Vec<PathBuf>, ResolveError> {
    let path = local_part(target, cfg!(windows))?;
    // `from` may be `folder/.`, which stands for any file in that folder.
    let is_folder = matches!(
        from.as_os_str().as_encoded_bytes(),
        [.., separator, b'.'] if is_separator(char::from(*separator))
    );
    let folder = if is_folder { from } else { folder_of(from) };
    let spellings = [
        percent_decode_str(path).decode_utf8_lossy(),
        path.into(),
        path.replace('\\', "/").into(),
    ];
    let mut readings: Vec<_> = spellings
        .iter()
        .map(|spelling| tidy(&folder.join(&**spelling)))
        .collect();
    readings.dedup();
    Ok(readings)
}

fn local_part(target: &str, is_windows: bool) -> Result<&str, ResolveError> {
    let is_scheme = |word: &str| {
        word.len() > 1
            && word
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-'))
    };
    let path = match target.split_once(':') {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
            let local = rest
                .strip_prefix("//localhost")
                .or_else(|| rest.strip_prefix("//"));
            local.filter(|path| path.starts_with('/')).unwrap_or(rest)
        }
        Some((scheme, _)) if is_scheme(scheme) => return Err(ResolveError::Remote),
        _ => target,
    };
    // RFC 8089, appendix E, has these forms for drives and shares.
    match path.as_bytes() {
        [b'/', b'/', b'/', ..] | [b'/', _, b':', ..] if is_windows => Ok(&path[1..]),
        [b'\\', b'\\', ..] if is_windows => Ok(path),
        [b'/', b'/', ..] | [b'\\', b'\\', ..] => Err(ResolveError::Remote),
        _ => Ok(path),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_has_drives_and_shares() {
        for (target, path) in [
            ("file:///C:/a.xml", "C:/a.xml"),
            (r"C:\a.xml", r"C:\a.xml"),
            ("file://///host/share/a.xml", "//host/share/a.xml"),
            (r"\\host\share\a.xml", r"\\host\share\a.xml"),
        ] {
            assert_eq!(local_part(target, true), Ok(path));
        }
        assert_eq!(local_part("//host/a.xml", true), Err(ResolveError::Remote));
    }

    #[test]
    fn addresses_are_read_as_uris_and_then_as_paths() {
        let read = |from: &str, target| readings(Path::new(from), target);
        assert_eq!(
            read("a/b.xml", "../../c%20d.xml").unwrap(),
            ["../c d.xml", "../c%20d.xml"].map(PathBuf::from)
        );
        assert_eq!(
            read("a/.", "b\\c.xml").unwrap(),
            ["a/b\\c.xml", "a/b/c.xml"].map(PathBuf::from)
        );
        assert_eq!(
            read("b.xml", "file:///x/../../y").unwrap(),
            [PathBuf::from("/y")]
        );
        for remote in [
            "https://example.invalid/a",
            "//example.invalid/a",
            "file://example.invalid/a",
            "urn:x:y",
        ] {
            assert_eq!(read("b.xml", remote), Err(ResolveError::Remote));
        }
    }
}
