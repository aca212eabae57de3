//! One spelling for each path, on systems that take several.

use std::path::{Component, Path, PathBuf};

/// Windows gives a real path as `\\?\C:\…` or `\\?\UNC\host\…`. In that form `/` divides nothing,
/// and it has no beginning in common with any path that a person writes.
pub(super) fn without_verbatim_prefix(real: PathBuf) -> PathBuf {
    let Some(rest) = real.to_str().and_then(|it| it.strip_prefix(r"\\?\")) else {
        return real;
    };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None if rest.as_bytes().get(1) == Some(&b':') => rest.into(),
        None => real,
    }
}

/// `path` with its last names as `real` has them, as far as they differ in case alone.
pub(super) fn in_case_of(path: &Path, real: &Path) -> PathBuf {
    let folded = |it: &Component<'_>| it.as_os_str().to_string_lossy().to_lowercase();
    let mut parts = Vec::from_iter(path.components());
    for (part, real) in parts.iter_mut().rev().zip(real.components().rev()) {
        if folded(part) != folded(&real) {
            break;
        }
        *part = real;
    }
    parts.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_their_verbatim_prefix() {
        for (real, plain) in [
            (r"\\?\C:\a\b.xml", r"C:\a\b.xml"),
            (r"\\?\UNC\host\share\b.xml", r"\\host\share\b.xml"),
            (r"\\?\Volume{1}\b.xml", r"\\?\Volume{1}\b.xml"),
            ("/a/b.xml", "/a/b.xml"),
        ] {
            assert_eq!(without_verbatim_prefix(real.into()), Path::new(plain));
        }
    }

    #[test]
    fn only_letter_case_is_taken_over() {
        for (path, real, spelt) in [
            ("../BRIEFE/ÄB.xml", "/x/Briefe/äb.xml", "../Briefe/äb.xml"),
            ("A/link/B.xml", "/a/target/b.xml", "A/link/b.xml"),
            (".", "/x", "."),
        ] {
            assert_eq!(in_case_of(path.as_ref(), real.as_ref()), Path::new(spelt));
        }
    }
}
