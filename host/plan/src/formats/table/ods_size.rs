//! Measures an `.ods` before it is read. A few bytes of it can ask for a cell to be repeated a billion times.

use std::io::{BufReader, Read};

use anyhow::Result;
use quick_xml::events::{BytesStart, Event};

use super::workbook::ensure_within_limits;

/// What one `<text:s>` can stand for.
const MOST_SPACES: u64 = 32_767;

/// How many cells the sheets span, up to their last full row and column. Fails beyond the limits.
pub fn cells(content: impl Read) -> Result<u64> {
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
