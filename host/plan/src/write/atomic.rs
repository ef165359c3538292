//! Replaces a file all at once or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::messages::{Error, Result};

/// Writes a hidden `.tmp` file beside `path`, flushes it to the disk and renames it, so that a crash or a
/// full disk leaves the old file as it was.
pub fn write_atomically(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    replace(path, content.as_ref()).map_err(|error| cannot_write(path, error))
}

/// Fails now if [`write_atomically`] is bound to, so that no long search is wasted.
pub fn ensure_writable(path: &Path) -> Result<()> {
    draft_beside(&target(path)).map(drop).map_err(|error| cannot_write(path, error))
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::from(error).within(format!("cannot write {}", path.display()))
}

/// A link stays a link: the file that it points to is replaced.
fn target(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = target(path);
    let old = fs::metadata(&path).ok();
    // Renaming over a pipe or a device would destroy it.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, content);
    }
    let mut draft = draft_beside(&path)?;
    draft.as_file_mut().write_all(content)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened like any new file, since tempfile's own would be private to its owner.
    tempfile::Builder::new().prefix(".").suffix(".tmp").make_in(folder, |draft| fs::File::create_new(draft))
}
