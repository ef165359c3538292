//! Splits delimited text into rows of cells.

use csv::ReaderBuilder;

use super::Row;
use crate::messages::Result;

pub const DELIMITERS: [u8; 4] = *b",;\t|";

/// The rows that hold something. Comments, Excel's `sep=;` line and Markdown's fences are left out.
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
        let empty_lines = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { line: line + empty_lines, record, is_number: Vec::new() }
    });
    rows.filter(|row| match row.width() {
        0 => false,
        1 => !["#", "sep=", "```"].iter().any(|start| row.cell(0).starts_with(start)),
        _ => true,
    })
}
