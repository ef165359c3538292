//! A table that is built once and shown in a terminal, on the page, as CSV and as LaTeX.

mod csv;
mod latex;
mod text;

use gls_plan::files::printable;

use crate::study::wording::{grouped, percent, significant};

#[derive(Clone, Debug)]
pub struct Table {
    /// Names its files.
    pub stem: &'static str,
    pub title: &'static str,
    /// How to read it.
    pub note: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    /// Text that could be typed on the command line.
    Code(String),
    Flag(bool),
    Count(u64),
    /// Of 1, shown as a percentage.
    Share(f64),
    /// Of 1, shown as a percentage with two decimals.
    Gap(f64),
    /// Shown with three significant digits.
    Measured(f64),
    /// With the number of decimals to show.
    Decimal(f64, usize),
    PValue(f64),
    Missing,
}

impl Table {
    pub fn new(stem: &'static str, title: &'static str, headings: &[&str]) -> Self {
        let headings = headings.iter().map(|&heading| heading.to_owned()).collect();
        Self { stem, title, note: String::new(), headings, rows: Vec::new() }
    }

    /// Whether it has more rows than fit on a page.
    pub fn is_long(&self) -> bool {
        self.rows.len() > 40
    }

    /// Whether a column holds numbers, which align to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].number().is_some())
    }
}

impl Cell {
    pub fn count(count: usize) -> Self {
        Self::Count(count as u64)
    }

    pub fn or_missing(cell: Option<Self>) -> Self {
        cell.unwrap_or(Self::Missing)
    }

    /// In full precision.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Share(value)
            | Self::Gap(value)
            | Self::Measured(value)
            | Self::Decimal(value, _)
            | Self::PValue(value) => Some(value),
            Self::Text(_) | Self::Code(_) | Self::Flag(_) | Self::Missing => None,
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self, Self::Code(_))
    }

    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Missing)
    }

    /// Rounded for people.
    pub fn shown(&self) -> String {
        match *self {
            Self::Text(ref text) | Self::Code(ref text) => printable(text),
            Self::Flag(flag) => if flag { "yes" } else { "no" }.to_owned(),
            Self::Count(count) => grouped(count),
            Self::Share(share) => percent(share),
            Self::Gap(gap) => format!("{:.2}%", 100.0 * gap),
            Self::Measured(value) => significant(value),
            Self::Decimal(value, decimals) => format!("{value:.decimals$}"),
            Self::PValue(p) if p < 0.001 => format!("{p:.1e}"),
            Self::PValue(p) => format!("{p:.3}"),
            Self::Missing => "–".to_owned(),
        }
    }
}

#[cfg(test)]
fn table_of(names: &[&str]) -> Table {
    let rows = names.iter().map(|&name| vec![Cell::Text(name.to_owned()), Cell::PValue(0.000_125)]).collect();
    Table { rows, ..Table::new("names", "Names", &["instance name", "p-value"]) }
}
