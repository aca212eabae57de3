//! Digests as text.

use sha2::{Digest, Sha256};

/// Two lower-case digits for each byte.
pub fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let mut text = String::with_capacity(2 * bytes.len());
    text.extend(digits.filter_map(|it| char::from_digit(it.into(), 16)));
    text
}

/// The first 64 bits, in hexadecimal.
pub fn short_digest(digest: Sha256) -> String {
    hexadecimal(&digest.finalize()[..8])
}
