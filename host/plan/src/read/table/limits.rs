//! The limits that keep a small workbook from unpacking into a huge one.

use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use crate::messages::{FileError, Result, ensure};

/// The limit on the unpacked file, and again on the text of its cells.
pub(super) const MOST_BYTES: u64 = 256 << 20;
/// Empty cells count if a full one follows them in their row.
pub(super) const MOST_CELLS: u64 = 10_000_000;
/// What one `<text:s>` can stand for.
const MOST_SPACES: u64 = 32_767;

/// How many cells the sheets of an `.ods` span, up to their last full row and column. Fails beyond the limits, since
/// a few bytes can ask for a cell to be repeated a billion times.
pub fn ods_cells(content: impl Read) -> Result<u64> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let (mut earlier_cells, mut bytes) = (0, 0);
    let (mut rows, mut columns, mut height, mut width) = (0, 0, 0, 0);
    let (mut row_repeats, mut cell_repeats) = (1, 1);
    loop {
        buffer.clear();
        let mut text = 0;
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(earlier_cells + height * width),
            Event::Text(content) => text = content.len() as u64,
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "table" => (earlier_cells, rows, height, width) = (earlier_cells + height * width, 0, 0, 0),
                "table-row" => {
                    row_repeats = count(&tag, "number-rows-repeated");
                    (rows, columns) = (rows + row_repeats, 0);
                }
                "table-cell" | "covered-table-cell" => {
                    cell_repeats = count(&tag, "number-columns-repeated");
                    columns += cell_repeats;
                    let holds = |name: &str| name.contains("value") || name.contains("formula");
                    if tag.attributes().flatten().any(|attribute| holds(attribute.key.as_ref())) {
                        (height, width, text) = (rows, width.max(columns), tag.len() as u64 / 8);
                    }
                }
                "s" => text = count(&tag, "c").min(MOST_SPACES),
                _ => {}
            },
            _ => {}
        }
        if rows == height {
            bytes = text.saturating_mul(row_repeats * cell_repeats).saturating_add(bytes);
        }
        ensure_within_limits(height.saturating_mul(width).saturating_add(earlier_cells), bytes)?;
    }
}

fn count(tag: &BytesStart, name: &str) -> u64 {
    let attribute = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name);
    attribute.and_then(|attribute| attribute.value.parse::<u64>().ok()).unwrap_or(1).min(1 << 24)
}

pub(super) fn ensure_within_limits(cells: u64, bytes: u64) -> Result<()> {
    ensure!(cells <= MOST_CELLS, FileError::TooManyCells { limit: MOST_CELLS });
    ensure!(bytes <= MOST_BYTES, FileError::TooMuchText { mebibytes: MOST_BYTES >> 20 });
    Ok(())
}
