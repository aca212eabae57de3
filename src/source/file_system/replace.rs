//! Writing a file on disk whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{PoisonError, RwLock};

use super::{Fill, Ownership};
use crate::source::folder_of;

/// Held for reading by each write under way.
static WRITES: RwLock<()> = RwLock::new(());

/// Makes missing folders and follows a link. The new file takes the owner, permissions and
/// extended attributes of the old.
pub(super) fn replace(path: &Path, ownership: Ownership, fill: Fill<'_>) -> io::Result<()> {
    let write = |file: &File| {
        let mut out = BufWriter::new(file);
        fill(&mut out).and_then(|()| out.flush())
    };
    let existing = path.metadata().ok();
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return write(&File::create(path)?);
    }
    let _under_way = WRITES.read().unwrap_or_else(PoisonError::into_inner);
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    fs::create_dir_all(folder_of(&path))?;
    let builder = &mut tempfile::Builder::new();
    // As for any new file, the user's umask narrows this.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let file = builder
        .tempfile_in(folder_of(&path))
        .map_err(|error| io::Error::from(error.kind()))?;
    if let Some(existing) = &existing {
        let copied = copy_owner_and_attributes(&path, existing, file.as_file());
        if ownership == Ownership::MustStay {
            copied?;
        }
        file.as_file().set_permissions(existing.permissions())?;
    }
    write(file.as_file())?;
    // Only a file that replaces another has anything to lose in a crash.
    if existing.is_some() {
        file.as_file().sync_data()?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(unix)]
fn copy_owner_and_attributes(from: &Path, metadata: &Metadata, to: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let lost = |what: &str, error| io::Error::other(format!("it would lose {what}: {error}"));
    let (owner, new) = ((metadata.uid(), metadata.gid()), to.metadata()?);
    if (new.uid(), new.gid()) != owner {
        fchown(to, Some(owner.0), Some(owner.1)).map_err(|it| lost("its owner or group", it))?;
    }
    // A file system without extended attributes cannot list them.
    for name in xattr::list(from).into_iter().flatten() {
        let value = xattr::get(from, &name)?;
        if let Some(value) =
            value.filter(|it| to.get_xattr(&name).ok().flatten().as_ref() != Some(it))
        {
            let what = format!("its extended attribute {}", name.display());
            to.set_xattr(&name, &value).map_err(|it| lost(&what, it))?;
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn copy_owner_and_attributes(_: &Path, _: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

/// Waits for the writes under way, and lets no other begin. For a process about to end.
pub fn finish_writes() {
    std::mem::forget(WRITES.write());
}
