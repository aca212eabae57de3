//! SSH signatures, as `ssh-keygen -Y` makes and checks them.
//!
//! A plain Ed25519 key needs no other program. For other kinds of key, certified keys,
//! passphrases and agents, `ssh-keygen` does the cryptography.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use jiff::Timestamp;
use ssh_key::public::KeyData;
use ssh_key::{Algorithm, HashAlg, LineEnding, PrivateKey, PublicKey, SshSig};

use super::signers::{Distrust, Signers};
use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::files::Files;

const NAMESPACE: &str = "teiproof";
const BEGIN: &str = "-----BEGIN SSH SIGNATURE-----\n";
const END: &str = "\n-----END SSH SIGNATURE-----";
const LINE_LENGTH: usize = 70;

/// What a certificate's signature shows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Signing {
    Unsigned,
    /// It does not fit the certificate's bytes, or is no signature of ours.
    Broken,
    /// It fits, and no list of signers was given. With the key's fingerprint.
    ByUnknownKey(String),
    /// It fits, but the list does not trust the key.
    ByUntrustedKey {
        key: String,
        why: Distrust,
    },
    Trusted {
        signer: String,
        key: String,
    },
}

pub fn signature_path(certificate: &Path) -> PathBuf {
    let mut path = certificate.as_os_str().to_owned();
    path.push(".sig");
    path.into()
}

fn read_text(path: &Path, noun: &str, files: &Files) -> Result<String, Error> {
    Ok(files.read_text(path, noun)?.replace("\r\n", "\n"))
}

/// The text of the signature file.
pub fn sign(bytes: &[u8], key: &Path, files: &Files) -> Result<String, Error> {
    let failed = |why: &str| Error::new(format!("the key {} cannot sign: {why}", path_text(key)));
    match PrivateKey::from_openssh(read_text(key, "key", files)?) {
        Ok(key) if key.algorithm() == Algorithm::Ed25519 && !key.is_encrypted() => {
            let signature = key
                .sign(NAMESPACE, HashAlg::Sha512, bytes)
                .and_then(|signature| signature.to_pem(LineEnding::LF));
            signature.map_err(|error| failed(&error.to_string()))
        }
        _ => ssh_keygen(
            "sign",
            &[("-n", NAMESPACE.as_ref()), ("-f", key.as_ref())],
            bytes,
        )?
        .map_err(|why| failed(&why)),
    }
}

/// The signers to trust, and the time at which their keys must be valid.
pub struct Trust {
    path: PathBuf,
    signers: Signers,
    at: Timestamp,
}

impl Trust {
    /// `path` is a file in the form of OpenSSH's allowed signers.
    pub fn load(path: &Path, at: Option<Timestamp>, files: &Files) -> Result<Self, Error> {
        let at = at.unwrap_or_else(Timestamp::now);
        Ok(Self {
            path: path.to_owned(),
            signers: Signers::parse(&read_text(path, "list of signers", files)?),
            // OpenSSH counts whole seconds.
            at: Timestamp::from_second(at.as_second()).unwrap_or(at),
        })
    }

    /// Names the first line of the list that cannot be parsed.
    pub fn first_error(&self) -> Option<String> {
        let (line, why) = self.signers.errors.first()?;
        let path = path_text(&self.path);
        Some(format!(
            "line {line} of the list of signers {path} cannot be parsed: {why}"
        ))
    }
}

/// `bytes` are those of the file `certificate`.
pub fn check_signature(
    certificate: &Path,
    bytes: &[u8],
    trust: Option<&Trust>,
    files: &Files,
) -> Result<Signing, Error> {
    let path = signature_path(certificate);
    if !files.exists(&path) {
        return Ok(Signing::Unsigned);
    }
    let Some(armour) = rewrapped(&read_text(&path, "signature", files)?) else {
        return Ok(Signing::Broken);
    };
    let Ok(signature) = SshSig::from_pem(&armour) else {
        return Ok(Signing::Broken);
    };
    let public = signature.public_key();
    let fits = match public {
        KeyData::Ed25519(_) => {
            (PublicKey::from(public.clone()).verify(NAMESPACE, bytes, &signature)).is_ok()
        }
        _ => fits_by_ssh_keygen(&armour, bytes)?,
    };
    if !fits {
        return Ok(Signing::Broken);
    }
    let key = fingerprint(public);
    Ok(
        match trust.map(|it| it.signers.trust(public, NAMESPACE, it.at)) {
            None => Signing::ByUnknownKey(key),
            Some(Ok(signer)) => Signing::Trusted { signer, key },
            Some(Err(why)) => Signing::ByUntrustedKey { key, why },
        },
    )
}

/// The fingerprint of the key that made `signature`, which [`sign`] has just returned.
pub fn signing_key(signature: &str) -> Result<String, Error> {
    let armour = rewrapped(&signature.replace("\r\n", "\n"));
    let parsed = armour.and_then(|armour| SshSig::from_pem(armour).ok());
    let parsed = parsed.ok_or_else(|| Error::new("the signature that was made cannot be read"))?;
    Ok(fingerprint(parsed.public_key()))
}

/// For a certified key, that of the key itself.
fn fingerprint(key: &KeyData) -> String {
    let bare = key.certificate().map_or(key, |it| it.public_key());
    bare.fingerprint(HashAlg::Sha256).to_string()
}

/// A signature file as OpenSSH writes it. Like OpenSSH, this takes lines of any length, and
/// anything after the last.
fn rewrapped(text: &str) -> Option<String> {
    let (body, _) = text.strip_prefix(BEGIN)?.split_once(END)?;
    let digits: Vec<_> = body
        .chars()
        .filter(|it| !it.is_ascii_whitespace())
        .collect();
    let lines: Vec<_> = digits.chunks(LINE_LENGTH).map(String::from_iter).collect();
    Some(format!("{BEGIN}{}{END}\n", lines.join("\n")))
}

/// For a certified key, this checks the authority's signature on the key too.
fn fits_by_ssh_keygen(armour: &str, bytes: &[u8]) -> Result<bool, Error> {
    let copy = tempfile::NamedTempFile::new()
        .and_then(|mut file| file.write_all(armour.as_bytes()).map(|()| file))
        .map_err(|error| Error::new(format!("no temporary file can be written: {error}")))?;
    let options = [("-n", NAMESPACE.as_ref()), ("-s", copy.path().as_os_str())];
    Ok(ssh_keygen("check-novalidate", &options, bytes)?.is_ok())
}

/// Its output if it succeeds, and its error message if not.
fn ssh_keygen(
    operation: &str,
    options: &[(&str, &OsStr)],
    input: &[u8],
) -> Result<Result<String, String>, Error> {
    let mut command = Command::new("ssh-keygen");
    command
        .args(["-Y", operation])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    for (option, value) in options {
        command.arg(option).arg(value);
    }
    let output = command.spawn().and_then(|mut child| {
        // If it ends before it has read all this, its exit code says why.
        let _ = child.stdin.take().map(|mut pipe| pipe.write_all(input));
        child.wait_with_output()
    });
    let output = output.map_err(|error| {
        Error::new(format!("ssh-keygen cannot be run: {error}"))
            .help("Install OpenSSH, or use an Ed25519 key with no passphrase.")
    })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(text(&output.stderr).trim().replace('\n', "; "))
    })
}
