//! Rows of cells, and a sheet of them in memory.

use std::borrow::Cow;

use csv::StringRecord;

use crate::origin::Value;

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The line on which it begins, or its number in a sheet.
    pub line: usize,
    pub(super) record: StringRecord,
    /// Which cells a workbook stores as numbers. Those have a decimal point, whatever its language.
    pub(super) is_number: Vec<bool>,
}

/// A cell on its way to being a number or a time.
#[derive(Clone, Debug)]
pub struct Cell<'a> {
    /// With the digits and signs of ASCII.
    pub text: Cow<'a, str>,
    pub is_number: bool,
    pub line: usize,
}

impl Cell<'_> {
    /// A piece of this cell.
    pub fn part<'p>(&self, text: &'p str) -> Cell<'p> {
        Cell { text: text.trim().into(), is_number: self.is_number, line: self.line }
    }
}

impl Row {
    pub(super) fn push(&mut self, value: &Value) {
        self.record.push_field(&value.text());
        self.is_number.push(matches!(value, Value::Number(_)));
    }

    /// The trimmed cell; empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.record.get(column).unwrap_or_default().trim();
        // Quotes that follow a space are still there.
        cell.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|inner| self.is_number.is_empty() && !inner.contains('"'))
            .unwrap_or(cell)
    }

    pub fn figure(&self, column: usize) -> Cell<'_> {
        let is_number = self.is_number.get(column) == Some(&true);
        Cell { text: in_ascii(self.cell(column)), is_number, line: self.line }
    }

    pub fn value(&self, column: usize) -> Value {
        let number = self.figure(column).is_number.then(|| self.cell(column).parse().ok()).flatten();
        number.map_or_else(|| Value::Text(self.cell(column).to_owned()), Value::Number)
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        (0..self.record.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }
}

/// Replaces full-width and Arabic digits and signs. Unicode's own folding would also turn 2² into 22.
fn in_ascii(text: &str) -> Cow<'_, str> {
    let from = |c: char, zero: u32, base: u8| char::from(base + (c as u32 - zero) as u8);
    let plain = |c: char| match c {
        '～' | '〜' => '-',
        '\u{ff01}'..='\u{ff5e}' => from(c, 0xff01, b'!'),
        '\u{660}'..='\u{669}' => from(c, 0x660, b'0'),
        '\u{6f0}'..='\u{6f9}' => from(c, 0x6f0, b'0'),
        '\u{66b}' => '.',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(plain).collect() }
}

/// A sheet of a workbook, or a table that a program holds in memory.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// What messages call it.
    pub name: String,
    /// What its tab says.
    pub title: String,
    pub(super) rows: Vec<Row>,
    /// Cells that are merged with those below them, as their row's number and their column.
    pub(super) merged: Vec<(usize, usize)>,
}

impl Grid {
    /// The rows count from 1.
    pub fn new(name: impl Into<String>, rows: impl IntoIterator<Item = Vec<Value>>) -> Self {
        let row = |(line, values): (usize, Vec<Value>)| {
            let mut row = Row { line, ..Row::default() };
            values.iter().for_each(|value| row.push(value));
            row
        };
        let rows = (1..).zip(rows).map(row).filter(|row| row.width() > 0).collect();
        Self { name: name.into(), rows, ..Self::default() }
    }
}
