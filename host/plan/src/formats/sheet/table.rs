//! Splits delimited text into rows of cells.

use csv::{ReaderBuilder, StringRecord};

pub const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Debug)]
pub struct Row {
    /// The line on which it begins.
    pub line: usize,
    record: StringRecord,
}

impl Row {
    /// The trimmed cell; empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.record.get(column).unwrap_or_default().trim();
        // Quotes that follow a space are still there.
        cell.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|inner| !inner.contains('"'))
            .unwrap_or(cell)
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        (0..self.record.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }
}

/// The rows that hold something. Comments, and Excel's `sep=;` line, are left out.
pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Only bad UTF-8, uneven rows and I/O make the reader fail, and none of them can occur here.
    let records = reader.into_records().map_while(Result::ok);
    let rows = records.map(move |record| {
        // A record's position is that of the empty lines before it.
        let (line, byte) =
            record.position().map_or((1, 0), |start| (start.line() as usize, start.byte() as usize));
        Row { line: line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count(), record }
    });
    rows.filter(|row| match row.width() {
        0 => false,
        1 => !row.cell(0).starts_with('#') && !row.cell(0).starts_with("sep="),
        _ => true,
    })
}
