//! ZIP and tar archives, read in place: nothing is unpacked to disk.

use std::collections::BTreeMap;

use std::io::{self, BufReader, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use flate2::CrcReader;
use flate2::read::{DeflateDecoder, MultiGzDecoder};

use super::access::Access;
use super::content::{LARGEST_HELD, capped, has_ending, hold_if_small, too_large};
use super::handle::Files;
use crate::source::{Content, Input, Limits, ResolveError, tidy};

/// What a member costs at least, so that the limit on size also bounds their number.
const MEMBER_SIZE: u64 = 1024;
const TAR_BLOCK: u64 = 512;
/// A tar archive can only be read from its start, so this much of its text is held.
const MAX_HELD: u64 = 512 << 20;

/// The listing of an archive, and the way to each of its files.
pub struct Archive {
    /// What reports call it. Its members are `path/name`.
    pub path: PathBuf,
    members: BTreeMap<PathBuf, Member>,
    size: u64,
}

/// One file of an archive, or why it is not read.
enum Member {
    /// With its size.
    File(Content, u64),
    Refused(ResolveError),
}

pub fn is_archive(path: &Path) -> bool {
    [".zip", ".tar", ".tar.gz", ".tgz"]
        .iter()
        .any(|ending| has_ending(path, ending))
}

impl Archive {
    /// Why a member that is itself an archive is not read.
    pub const NESTED: &str = "an archive inside an archive is not opened: unpack it";

    pub fn open(path: &Path, Access { files, limits, .. }: &Access) -> io::Result<Self> {
        let mut archive = Self {
            path: path.to_owned(),
            members: BTreeMap::new(),
            size: 0,
        };
        if has_ending(path, ".zip") {
            archive.list_zip(files, limits)
        } else {
            archive.list_tar(files, limits)
        }?;
        Ok(archive)
    }

    /// Of its files and links, from its top, in order.
    pub fn names(&self) -> impl Iterator<Item = &Path> {
        self.members.keys().map(PathBuf::as_path)
    }

    pub fn has(&self, name: &Path) -> bool {
        self.members.contains_key(name)
    }

    pub fn member(&self, name: &Path, access: &Access) -> Result<io::Result<Input>, ResolveError> {
        let content = match self.content(name)?.0 {
            Content::Streamed(open) => hold_if_small(open.clone()),
            held => Ok(held.clone()),
        };
        let path = self.path.join(name);
        Ok(content.and_then(|content| access.unpacked(Input { path, content })))
    }

    /// Its bytes as they were packed, whatever its ending, and their number.
    pub fn content(&self, name: &Path) -> Result<(&Content, u64), ResolveError> {
        match self.members.get(name).ok_or(ResolveError::Missing)? {
            Member::Refused(why) => Err(why.clone()),
            Member::File(content, size) => Ok((content, *size)),
        }
    }

    fn count(&mut self, size: u64, limits: &Limits) -> io::Result<()> {
        self.size = self.size.saturating_add(size.max(MEMBER_SIZE));
        if self.size > limits.unpacked_size {
            Err(too_large(limits.unpacked_size))
        } else {
            Ok(())
        }
    }

    fn add(&mut self, name: &Path, mut member: Member) {
        let written = tidy(name);
        let name: PathBuf = written
            .components()
            .filter(|part| matches!(part, Component::Normal(_)))
            .collect();
        if name != written {
            member = Member::Refused(ResolveError::Unreadable(
                "its name leads out of the archive".into(),
            ));
        } else if self.members.contains_key(&name) {
            // Programs differ in which of the two they unpack, so a verdict on one proves nothing.
            member = Member::Refused(ResolveError::Unreadable(
                "the archive holds two files of this name".into(),
            ));
        }
        self.members.insert(name, member);
    }

    fn list_zip(&mut self, files: &Files, limits: &Limits) -> io::Result<()> {
        let mut zip = zip::ZipArchive::new(BufReader::new(files.open(&self.path)?.0))?;
        // Of archives that were joined end to end, the crate lists only the last.
        if zip.offset() > 0 && starts_as_zip(files, &self.path)? {
            return Err(io::Error::other(
                "it is several ZIP archives joined into one file: ask for each by itself",
            ));
        }
        // The crate keeps one of two members of a name, and programs differ in which they unpack.
        if count_zip_records(files, &self.path, zip.central_directory_start())? != zip.len() {
            return Err(io::Error::other("it holds two files of one name"));
        }
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            self.count(file.size(), limits)?;
            // Archives made on a Mac have UTF-8 names without saying so; some from Windows, backslashes.
            let name = str::from_utf8(file.name_raw()).map_or_else(
                |_| file.name().map(|name| name.to_string()),
                |name| Ok(name.to_owned()),
            )?;
            let name = name.replace('\\', "/");
            let is_deflated = file.compression() == zip::CompressionMethod::DEFLATE;
            let refuse =
                |reason: &str| Member::Refused(ResolveError::Unreadable(reason.to_owned()));
            let member = match file.data_start() {
                _ if name.ends_with('/') => continue,
                _ if file.is_symlink() => Member::Refused(ResolveError::NotAFile),
                _ if file.encrypted() => refuse("it is protected by a password"),
                Some(start)
                    if is_deflated || file.compression() == zip::CompressionMethod::STORE =>
                {
                    let (path, packed, size, sum) = (
                        self.path.clone(),
                        file.compressed_size(),
                        file.size(),
                        file.crc32(),
                    );
                    let files = files.clone();
                    Member::File(
                        Content::Streamed(Arc::new(move || {
                            let mut file = files.open(&path)?.0;
                            file.seek(io::SeekFrom::Start(start))?;
                            let packed = file.take(packed);
                            let bytes: Box<dyn Read> = if is_deflated {
                                Box::new(DeflateDecoder::new(packed))
                            } else {
                                Box::new(packed)
                            };
                            Ok(Box::new(Verified {
                                bytes: CrcReader::new(capped(bytes, size)),
                                sum,
                            }))
                        })),
                        size,
                    )
                }
                _ => refuse("it is packed by a method other than the usual Deflate"),
            };
            self.add(Path::new(&name), member);
        }
        Ok(())
    }

    fn list_tar(&mut self, files: &Files, limits: &Limits) -> io::Result<()> {
        let max_size = limits.unpacked_size;
        let mut tar = tar::Archive::new(tar_bytes(files, &self.path, max_size)?.take(u64::MAX));
        // Archives may be joined end to end, each with its own closing zeros.
        tar.set_ignore_zeros(true);
        let (mut held, mut end_of_members) = (0, 0);
        for entry in tar.entries()? {
            let mut entry = entry?;
            let (name, size, kind) = (
                entry.path()?.into_owned(),
                entry.size(),
                entry.header().entry_type(),
            );
            self.count(size, limits)?;
            let stored = if kind.is_gnu_sparse() {
                entry.header().entry_size()?
            } else {
                size
            };
            end_of_members = entry
                .raw_file_position()
                .saturating_add(stored)
                .div_ceil(TAR_BLOCK);
            if kind == tar::EntryType::Directory || kind.is_pax_global_extensions() {
                continue;
            }
            let member = if kind != tar::EntryType::Regular {
                Member::Refused(ResolveError::NotAFile)
            } else if size <= LARGEST_HELD && held + size <= MAX_HELD {
                let mut bytes = Vec::with_capacity(size as usize);
                entry.read_to_end(&mut bytes)?;
                held += size;
                Member::File(Content::Held(Arc::new(bytes)), size)
            } else {
                let (path, start) = (self.path.clone(), entry.raw_file_position());
                let files = files.clone();
                Member::File(
                    Content::Streamed(Arc::new(move || {
                        let mut bytes = tar_bytes(&files, &path, max_size)?;
                        io::copy(&mut bytes.by_ref().take(start), &mut io::sink())?;
                        Ok(Box::new(bytes.take(size)))
                    })),
                    size,
                )
            };
            self.add(&name, member);
        }
        // Two blocks of zeros end an archive.
        let blocks = (u64::MAX - tar.into_inner().limit()) / TAR_BLOCK;
        if blocks < end_of_members + 2 {
            return Err(io::Error::other("it is cut short"));
        }
        Ok(())
    }
}

fn starts_as_zip(files: &Files, path: &Path) -> io::Result<bool> {
    let mut start = [0; 4];
    files.open(path)?.0.read_exact(&mut start)?;
    Ok(start == *b"PK\x03\x04")
}

/// Follows the central directory from `start`: APPNOTE, section 4.3.12.
fn count_zip_records(files: &Files, path: &Path, start: u64) -> io::Result<usize> {
    let mut file = BufReader::new(files.open(path)?.0);
    file.seek(io::SeekFrom::Start(start))?;
    let (mut record, mut count) = ([0; 46], 0);
    while file.read_exact(&mut record).is_ok() && record.starts_with(b"PK\x01\x02") {
        let lengths =
            [28, 30, 32].map(|at| i64::from(u16::from_le_bytes([record[at], record[at + 1]])));
        file.seek_relative(lengths.iter().sum())?;
        count += 1;
    }
    Ok(count)
}

fn tar_bytes(files: &Files, path: &Path, max_size: u64) -> io::Result<Box<dyn Read>> {
    let file = BufReader::new(files.open(path)?.0);
    Ok(if has_ending(path, ".tar") {
        Box::new(file)
    } else {
        Box::new(capped(MultiGzDecoder::new(file), max_size))
    })
}

/// Fails at its end if the bytes are not those that were packed.
struct Verified<R> {
    bytes: CrcReader<R>,
    sum: u32,
}

impl<R: Read> Read for Verified<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer)? {
            0 if !buffer.is_empty() && self.bytes.crc().sum() != self.sum => Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "it is damaged: its checksum is wrong",
            )),
            length => Ok(length),
        }
    }
}
