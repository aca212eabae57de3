//! `anyURI`: a reference of RFC 2396 and 2732, once spaces and foreign letters are escaped.

use std::net::Ipv6Addr;

const BRACKETS: [char; 2] = ['[', ']'];

/// Why `text` is no URI reference, if it is not.
pub fn syntax_error(text: &str) -> Option<&'static str> {
    let is_plain = |text: &str| {
        !text
            .bytes()
            .any(|it| matches!(it, b'#' | b'%' | b':' | b'[' | b']'))
    };
    let mut starts = ["#", "https://", "http://"].into_iter();
    if is_plain(starts.find_map(|it| text.strip_prefix(it)).unwrap_or(text)) {
        return None;
    }
    let (text, fragment) = text.split_once('#').unwrap_or((text, ""));
    if fragment.contains('#') {
        return Some("it has more than one #");
    }
    let mut rest = text;
    if let Some((scheme, after)) = text.split_once(':')
        && !scheme.contains(['/', '?'])
    {
        if !is_scheme(scheme) {
            return Some("what stands before its first colon is not a scheme such as https");
        }
        if after.is_empty() {
            return Some("nothing follows its colon");
        }
        if !after.starts_with('/') {
            return escape_error(after).or(escape_error(fragment));
        }
        rest = after;
    }
    let (mut path, query) = rest.split_once('?').unwrap_or((rest, ""));
    if let Some(after) = path.strip_prefix("//") {
        let authority;
        (authority, path) = after.split_at(after.find('/').unwrap_or(after.len()));
        if !authority.contains(BRACKETS) {
            if let Some(error) = escape_error(authority) {
                return Some(error);
            }
        } else if !is_ipv6_server(authority) {
            return Some("its host has a square bracket");
        }
    }
    if path.contains(BRACKETS) {
        return Some("a square bracket in its path must be written %5B or %5D");
    }
    escape_error(path)
        .or(escape_error(query))
        .or(escape_error(fragment))
}

/// As [`syntax_error`], and `//` must lead to something.
pub fn is_reference(text: &str) -> bool {
    let hostless = text
        .strip_suffix("//")
        .is_some_and(|before| before.is_empty() || before.strip_suffix(':').is_some_and(is_scheme));
    !hostless && syntax_error(text).is_none()
}

/// Whether it has a scheme, and no fragment.
pub fn is_absolute(text: &str) -> bool {
    let has_scheme = text.split_once(':').is_some_and(|it| is_scheme(it.0));
    has_scheme && !text.contains('#') && is_reference(text)
}

pub fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
}

fn escape_error(text: &str) -> Option<&'static str> {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    (!text.split('%').skip(1).all(is_escape)).then_some("a % in it must be written %25")
}

fn is_ipv6_server(authority: &str) -> bool {
    let (user, server) = authority.split_once('@').unwrap_or(("", authority));
    let Some((host, port)) = server
        .strip_prefix('[')
        .and_then(|rest| rest.split_once(']'))
    else {
        return false;
    };
    let (address, scope) = host.split_once('%').unwrap_or((host, "none"));
    let is_port = |digits: &str| {
        digits.is_empty()
            || (digits.bytes().all(|b| b.is_ascii_digit()) && digits.parse::<i32>().is_ok())
    };
    !user.contains(BRACKETS)
        && escape_error(user).is_none()
        && address.parse::<Ipv6Addr>().is_ok()
        && !scope.is_empty()
        && scope
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
        && (port.is_empty() || port.strip_prefix(':').is_some_and(is_port))
}
