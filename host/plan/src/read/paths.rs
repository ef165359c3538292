//! What the paths on a command line stand for.

use std::fs;
use std::path::{Path, PathBuf};

use crate::messages::{Error, FileError, Result, ensure};

const INSTANCE_EXTENSIONS: [&str; 2] = ["vrp", "csv"];

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// The paths, with each folder replaced by the instance files right in it, by name.
pub fn instance_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let has_extension =
        |path: &Path, known: &str| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(known));
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let entries = fs::read_dir(path).and_then(|entries| entries.map(|e| Ok(e?.path())).collect());
            let mut found: Vec<PathBuf> = entries
                .map_err(|error| Error::from(error).within(format!("cannot read {}", path.display())))?;
            found.retain(|file| {
                let hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
                !hidden
                    && !file.is_dir()
                    && INSTANCE_EXTENSIONS.iter().any(|known| has_extension(file, known))
            });
            ensure!(!found.is_empty(), FileError::NoInstances { folder: path.display().to_string() });
            found.sort();
            files.extend(found);
        } else {
            // A pattern such as X/X-n10* brings each instance's solution along.
            let solves = |other: &PathBuf| other != path && other.with_extension("sol") == *path;
            if !paths.iter().any(solves) {
                files.push(path.clone());
            }
        }
    }
    Ok(files)
}
