//! A file as it was read: text, or the sheets of a workbook.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Encoding;

use super::table::{is_workbook, read_workbook};
use super::{Grid, Table, Text, file_name, is_standard_input};
use crate::memory;
use crate::messages::{FileError, Result, ensure};
use crate::problem::Matrix;

const MAX_FILE_BYTES: u64 = 2 << 30;

#[derive(Debug)]
pub enum Source {
    Text(Text),
    /// There is at least one.
    Sheets(Vec<Grid>),
    /// A square of numbers that a program holds, with what messages call it.
    Numbers(String, Matrix),
}

impl Source {
    /// Reads a file, or standard input for `-`. `code_page` is for text that is not Unicode.
    pub fn read(path: &Path, code_page: Option<&'static Encoding>) -> Result<Self> {
        let name = file_name(path);
        let bytes = read_bytes(path).map_err(|error| error.within(format!("cannot read {name}")))?;
        Self::decode(name, bytes, code_page)
    }

    pub fn decode(name: String, bytes: Vec<u8>, code_page: Option<&'static Encoding>) -> Result<Self> {
        if is_workbook(&bytes) {
            read_workbook(&name, &bytes).map(Self::Sheets)
        } else {
            Text::decode(name, bytes, code_page).map(Self::Text)
        }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        match self {
            Self::Text(text) => &text.name,
            Self::Numbers(name, _) => name,
            Self::Sheets(grids) => {
                grids[0].name.rsplit_once(", sheet ").map_or(&grids[0].name, |(file, _)| file)
            }
        }
    }

    pub(super) fn tables(&self) -> Vec<Table<'_>> {
        match self {
            Self::Text(text) => vec![Table::Delimited(text, b',')],
            Self::Numbers(..) => Vec::new(),
            Self::Sheets(grids) => grids.iter().map(Table::Grid).collect(),
        }
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let (source, size): (Box<dyn Read>, u64) = if is_standard_input(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), FileError::Folder);
        (Box::new(file), metadata.len())
    };
    ensure!(size <= MAX_FILE_BYTES, FileError::TooLarge);
    memory::ensure_free(size as usize, "its content")?;
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MAX_FILE_BYTES, FileError::TooLarge);
    Ok(bytes)
}

/// A problem's file, and those that go with a spreadsheet.
#[derive(Debug)]
pub struct Files {
    pub problem: Source,
    pub matrix: Option<Source>,
    pub durations: Option<Source>,
    pub fleet: Option<Source>,
}

impl Files {
    pub(super) fn all(&self) -> impl Iterator<Item = &Source> {
        [&self.problem].into_iter().chain([&self.matrix, &self.durations, &self.fleet].into_iter().flatten())
    }
}

impl From<Source> for Files {
    fn from(problem: Source) -> Self {
        Self { problem, matrix: None, durations: None, fleet: None }
    }
}
