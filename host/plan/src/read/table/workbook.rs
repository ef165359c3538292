//! Reads the sheets of an `.xlsx`, `.xls` or `.ods` file.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};
use zip::ZipArchive;

use super::limits::{MOST_BYTES, ensure_within_limits, ods_cells};
use super::{Grid, Row};
use crate::memory;
use crate::messages::{FileError, Result, ensure, quote, refuse, too_many};
use crate::origin::Value;
use crate::read::text::clean;

const MOST_PARTS: usize = 10_000;
/// The memory that reading takes for each unpacked byte, and for each cell of an `.ods`.
const MEMORY_PER_BYTE: usize = 4;
const MEMORY_PER_CELL: usize = 100;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });

/// Whether a panic on this thread will be caught and become an error about the file. A panic hook should then keep
/// quiet.
pub fn is_panic_expected() -> bool {
    IS_GUARDED.get()
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The visible sheets that hold something.
pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<Grid>> {
    // calamine panics on some damaged files.
    IS_GUARDED.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(|| sheets(bytes)));
    IS_GUARDED.set(false);
    let mut grids = outcome
        .unwrap_or_else(|_| Err(FileError::Damaged.into()))
        .map_err(|error| error.within(format!("{name}: cannot read this workbook")))?;
    grids.retain(|grid| !grid.rows.is_empty());
    ensure!(!grids.is_empty(), in name, FileError::EmptyWorkbook);
    grids.iter_mut().for_each(|grid| grid.name = format!("{name}, sheet {}", quote(&grid.title)));
    Ok(grids)
}

fn sheets(bytes: &[u8]) -> Result<Vec<Grid>> {
    let mut collector = Collector::default();
    if bytes.starts_with(COMPOUND_FILE) {
        memory::ensure_free(8 * MEMORY_PER_BYTE * bytes.len(), "reading it")?;
        let mut book =
            Xls::new(Cursor::new(bytes)).map_err(|error| FileError::Unopened { error: error.to_string() })?;
        for title in visible_titles(&book) {
            collector.add_range(&title, &book.worksheet_range(&title)?)?;
            collector.add_merged(&book.merge_cells_by_sheet_name(&title)?);
        }
        return Ok(collector.grids);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| FileError::Damaged)?;
    memory::ensure_free(MEMORY_PER_BYTE * unpacked_size(&mut archive)?, "reading it")?;
    if let Ok(content) = archive.by_name("content.xml") {
        memory::ensure_free(MEMORY_PER_CELL * ods_cells(content)? as usize, "reading it")?;
        let mut book = Ods::new(Cursor::new(bytes))?;
        for title in visible_titles(&book) {
            collector.add_range(&title, &book.worksheet_range(&title)?)?;
        }
        return Ok(collector.grids);
    }
    let Ok(mut book) = Xlsx::new(Cursor::new(bytes)) else {
        refuse!(FileError::OtherArchive);
    };
    ensure!(!book.sheets_metadata().is_empty(), FileError::NoSheets);
    for title in visible_titles(&book) {
        collector.begin(&title);
        // Cell by cell, since a range would fill the space between two that lie far apart.
        let mut cells = book.worksheet_cells_reader(&title)?;
        while let Some(cell) = cells.next_cell()? {
            if *cell.get_value() != DataRef::Empty {
                let (row, column) = cell.get_position();
                collector.add(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        }
        drop(cells);
        collector.add_merged(&book.merge_cells_by_sheet_name(&title)?);
    }
    Ok(collector.grids)
}

fn visible_titles<'b>(book: &impl Reader<Cursor<&'b [u8]>>) -> Vec<String> {
    let sheets = book.sheets_metadata().iter();
    let shown =
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    shown.map(|sheet| sheet.name.clone()).collect()
}

/// Unpacks everything, since the sizes that an archive states may be false.
fn unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<usize> {
    let too_large = || FileError::UnpacksTooFar { mebibytes: MOST_BYTES >> 20 };
    ensure!(archive.len() <= MOST_PARTS, too_many("parts in it", MOST_PARTS));
    ensure!(archive.decompressed_size().is_none_or(|stated| stated <= MOST_BYTES.into()), too_large());
    let mut size = 0;
    for part in 0..archive.len() {
        let mut part = archive.by_index(part)?.take(MOST_BYTES + 1 - size);
        size += io::copy(&mut part, &mut io::sink()).map_err(|_| FileError::Damaged)?;
        ensure!(size <= MOST_BYTES, too_large());
    }
    Ok(size as usize)
}

#[derive(Default)]
struct Collector {
    grids: Vec<Grid>,
    cells: u64,
    bytes: u64,
}

impl Collector {
    fn begin(&mut self, title: &str) {
        self.grids.push(Grid { title: title.to_owned(), ..Grid::default() });
    }

    fn add_range(&mut self, title: &str, range: &calamine::Range<Data>) -> Result<()> {
        self.begin(title);
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .try_for_each(|(row, column, data)| self.add(top as usize + row, left as usize + column, data))
    }

    /// The cells must come in reading order.
    fn add(&mut self, row: usize, column: usize, data: &Data) -> Result<()> {
        let value = value(data);
        let (text, rows) = (value.text(), &mut self.grids.last_mut().expect("a sheet was begun").rows);
        if text.trim().is_empty() {
            return Ok(());
        }
        if rows.last().is_none_or(|last| last.line <= row) {
            rows.push(Row { line: row + 1, ..Row::default() });
        }
        let last = rows.last_mut().expect("there is a row now");
        ensure!(last.line == row + 1 && last.record.len() <= column, FileError::CellsOutOfOrder);
        self.cells += (column + 1 - last.record.len()) as u64;
        self.bytes += text.len() as u64;
        ensure_within_limits(self.cells, self.bytes)?;
        (last.record.len()..column).for_each(|_| last.push(&Value::Text(String::new())));
        last.push(&value);
        Ok(())
    }

    fn add_merged(&mut self, areas: &[Dimensions]) {
        let tall = areas.iter().filter(|area| area.end.0 > area.start.0);
        let corners = tall.map(|area| (area.start.0 as usize + 1, area.start.1 as usize));
        self.grids.last_mut().expect("a sheet was begun").merged.extend(corners);
    }
}

/// Times and dates become the text that a CSV would hold.
fn value(data: &Data) -> Value {
    Value::Text(match data {
        Data::Int(number) => return Value::Number(*number as f64),
        // A spreadsheet shows 15 digits, and beyond them a formula's result is noise.
        Data::Float(number) => return Value::Number(format!("{number:.14e}").parse().unwrap_or(*number)),
        Data::DateTime(moment) => moment_text(moment),
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(duration) => clock_text(duration.as_secs_f64()),
            Err(_) => text.clone(),
        },
        Data::String(text) => clean(text.clone()),
        _ => data.to_string(),
    })
}

fn moment_text(moment: &ExcelDateTime) -> String {
    // A time of day that passes midnight has a day's part, but is no date in January 1900.
    if moment.is_duration() || moment.as_f64() < 7.0 {
        return clock_text(moment.as_f64() * 86_400.0);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    match moment.as_f64().fract() {
        0.0 => format!("{year:04}-{month:02}-{day:02}"),
        share => format!("{year:04}-{month:02}-{day:02} {}", clock_text(share * 86_400.0)),
    }
}

fn clock_text(seconds: f64) -> String {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    let clock = format!("{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds.is_multiple_of(60) { clock } else { format!("{clock}:{:02}", seconds % 60) }
}
