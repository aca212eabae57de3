//! How `xml:base` changes an address.

use crate::xml::{Node, XML_NAMESPACE};

/// Applies each `xml:base` in force at `node` to a reference.
pub fn with_base(node: Node<'_>, href: &str) -> String {
    let around = std::iter::once(node).chain(node.ancestors());
    let bases = around.filter_map(|it| it.attribute_node(XML_NAMESPACE, "base"));
    bases.fold(href.to_owned(), |target, base| join(base.value(), &target))
}

/// `target` as seen from `base` (RFC 3986, section 5.2). Either may be relative.
pub fn join(base: &str, target: &str) -> String {
    if scheme(target).is_some() {
        return target.to_owned();
    }
    let scheme = scheme(base).unwrap_or_default();
    if target.starts_with("//") {
        return format!("{scheme}{target}");
    }
    let base = base.split(['?', '#']).next().unwrap_or_default();
    let after_scheme = &base[scheme.len()..];
    let host_length = after_scheme
        .strip_prefix("//")
        .map_or(0, |rest| 2 + rest.find('/').unwrap_or(rest.len()));
    let (site, path) = base.split_at(scheme.len() + host_length);
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let joined = match name {
        _ if target.starts_with('/') => target.to_owned(),
        "." | ".." => format!("{path}/{target}"),
        _ => format!("{folder}{target}"),
    };
    if host_length == 0 {
        format!("{site}{joined}")
    } else {
        format!("{site}/{}", without_dots(&joined))
    }
}

/// With its colon.
fn scheme(address: &str) -> Option<&str> {
    let end = address.find([':', '/', '?', '#'])?;
    Some(&address[..=end]).filter(|scheme| scheme.ends_with(':'))
}

/// A path from the top of a site, without `.` and `..`, which no catalog entry would match.
fn without_dots(path: &str) -> String {
    let mut segments = Vec::new();
    for segment in path.strip_prefix('/').unwrap_or(path).split('/') {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

#[cfg(test)]
mod tests {
    #[test]
    fn addresses_are_joined_as_uris() {
        for (base, target, joined) in [
            ("a/b.xml", "c", "a/c"),
            ("b.xml", "../c", "../c"),
            ("..", "c", "../c"),
            ("a/", "/c", "/c"),
            ("a/", "urn:c", "urn:c"),
            ("file:///a/b", "c", "file:///a/c"),
            ("http://example.org", "c", "http://example.org/c"),
            ("http://example.org/a/b?x/y", "../c", "http://example.org/c"),
            ("http://example.org/a/b", "/c", "http://example.org/c"),
            (
                "http://example.org/a",
                "//example.net/c",
                "http://example.net/c",
            ),
        ] {
            assert_eq!(super::join(base, target), joined);
        }
    }
}
