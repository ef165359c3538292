//! Rows of cells, from delimited text or from a sheet of a workbook. What they mean is for the readers to say.

mod decimals;
mod delimited;
mod heading;
mod limits;
mod row;
mod workbook;

use std::borrow::Cow;

pub use decimals::{DecimalMark, Evidence, Notation, is_number};
pub use delimited::DELIMITERS;
pub use heading::{Heading, normalized};
pub use row::{Cell, Grid, Row};
pub use workbook::{is_panic_expected, is_workbook, read as read_workbook};

use super::Text;
use crate::messages::Result;

#[derive(Clone, Copy, Debug)]
pub enum Table<'a> {
    /// With its delimiter.
    Delimited(&'a Text, u8),
    Grid(&'a Grid),
}

impl<'a> Table<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Delimited(text, _) => &text.name,
            Self::Grid(grid) => &grid.name,
        }
    }

    pub fn delimiter(self) -> Option<u8> {
        if let Self::Delimited(_, delimiter) = self { Some(delimiter) } else { None }
    }

    /// The table under each delimiter that it might have.
    pub fn readings(self) -> Vec<Self> {
        match self {
            Self::Delimited(text, _) => DELIMITERS.map(|delimiter| Self::Delimited(text, delimiter)).into(),
            Self::Grid(_) => vec![self],
        }
    }

    /// The rows that hold something.
    pub fn rows(self) -> Box<dyn Iterator<Item = Cow<'a, Row>> + 'a> {
        match self {
            Self::Delimited(text, delimiter) => {
                Box::new(delimited::rows(&text.content, delimiter).map(Cow::Owned))
            }
            Self::Grid(grid) => Box::new(grid.rows.iter().map(Cow::Borrowed)),
        }
    }

    /// Roughly how many bytes and how many rows it has.
    pub fn size(self) -> (usize, usize) {
        match self {
            Self::Delimited(text, _) => (text.content.len(), text.content.lines().count()),
            Self::Grid(grid) => {
                (grid.rows.iter().map(|row| row.record.as_slice().len()).sum(), grid.rows.len())
            }
        }
    }

    pub fn merged(self) -> &'a [(usize, usize)] {
        if let Self::Grid(grid) = self { &grid.merged } else { &[] }
    }

    /// `line 7` or `row 7`.
    pub fn mention(self, line: usize) -> String {
        format!("{} {line}", if self.delimiter().is_some() { "line" } else { "row" })
    }

    /// Makes an error point into this table.
    pub fn locate<T>(self, parsed: Result<T>) -> Result<T> {
        parsed.map_err(|error| match self {
            Self::Delimited(text, _) => text.locate(error),
            Self::Grid(grid) => error.locate(&grid.name, "row", |line| {
                let row = grid.rows.iter().find(|row| row.line == line);
                Vec::from_iter(row.iter().flat_map(|row| row.cells())).join(" | ")
            }),
        })
    }
}
