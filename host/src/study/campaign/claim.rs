//! Keeps two commands in one folder from running the same unit at once.

use std::fs::{self, File, TryLockError};
use std::path::PathBuf;

use super::folder::LOCKS_FOLDER;
use super::{Folder, Unit};

/// A lock that ends when it is dropped, or with the process. It only saves work: without it, rows that come twice
/// are still stored once. So where the file system has no locks, every claim is granted.
pub(super) struct Claim(Option<(File, PathBuf)>);

impl Claim {
    /// `None` if another process is at work on the unit.
    pub fn take(folder: &Folder, unit: &Unit) -> Option<Self> {
        let name = format!("{}-{}-{}", unit.instance, unit.variants.start, unit.starts.start);
        let locks = folder.path().join(LOCKS_FOLDER);
        let path = locks.join(name);
        let opened =
            fs::create_dir_all(locks).and_then(|()| File::options().create(true).append(true).open(&path));
        let Ok(file) = opened else { return Some(Self(None)) };
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => None,
            Ok(()) | Err(TryLockError::Error(_)) => Some(Self(Some((file, path)))),
        }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        // A whole study would otherwise leave 100,000 empty files.
        if let Some((_, path)) = &self.0 {
            _ = fs::remove_file(path);
        }
    }
}
