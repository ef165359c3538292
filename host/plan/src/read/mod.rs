//! Reading problems and plans. `docs/formats.md` describes the formats.

mod meaning;
mod measure;
mod number;
mod options;
mod paths;
mod plan;
mod remarks;
mod roads;
mod sheet;
mod solomon;
mod source;
mod stops;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod vroom;
mod vrplib;

use std::path::Path;

pub use encoding_rs::Encoding;
pub use meaning::Meaning;
pub use measure::{Dimension, Measure};
use number::Quantity;
pub use number::parse as parse_number;
pub use options::{DayOptions, ReadOptions, SheetOptions};
pub use paths::{file_name, instance_files, is_standard_input};
pub use plan::{Solution, StatedCost, parse_solution, read_best_known, read_solution};
use remarks::Remarks;
pub use source::{Files, Source};
use stops::Stops;
use table::{Cell, Heading, Notation, Row, Table, is_number, normalized};
pub use table::{DecimalMark, Grid, is_panic_expected};
pub use text::Text;

use crate::messages::{FileError, Result, Unsettled, ensure, printable};
use crate::problem::Problem;
use crate::{Instance, memory};

/// The memory that reading a VRPLIB file takes for each of its bytes.
const MEMORY_PER_BYTE: usize = 12;

/// Reads a VRPLIB file, one in Solomon's or VROOM's format, or a spreadsheet; `-` is standard input. The caller
/// shows `Instance::warnings`.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let piped = options.paths().chain([path]).filter(|path| is_standard_input(path));
    ensure!(piped.count() < 2, FileError::StandardInputTwice);
    let read = |path: &Path| Source::read(path, options.encoding);
    let (problem, others) = (read(path)?, [&options.matrix, &options.durations, &options.fleet]);
    let [matrix, durations, fleet] = others.map(|path| path.as_deref().map(read).transpose());
    parse_instance(&Files { problem, matrix: matrix?, durations: durations?, fleet: fleet? }, options)
}

/// The same from files that have been read. The paths in `options` are not looked at.
pub fn parse_instance(files: &Files, options: &ReadOptions) -> Result<Instance> {
    let (file, mut remarks) = (files.problem.name(), Remarks::default());
    let mut problem = parse_problem(files, options, &mut remarks)?;
    let stem = || Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = printable(&remarks.origin.title.clone().unwrap_or_else(stem));
    let instance = options.apply(&mut problem).and_then(|()| Instance::new(name, problem));
    let mut instance = instance.map_err(|error| error.within(file))?;
    instance.warnings.splice(0..0, remarks.warnings);
    instance.origin = remarks.origin;
    Ok(instance)
}

/// Picks the reader by the content.
fn parse_problem(files: &Files, options: &ReadOptions, remarks: &mut Remarks) -> Result<Problem> {
    let Source::Text(text) = &files.problem else { return sheet::read(files, options, remarks) };
    let (is_vroom, is_solomon) = (vroom::recognizes(&text.content), solomon::recognizes(&text.content));
    if !is_vroom && !is_solomon && !vrplib::recognizes(&text.content) {
        return sheet::read(files, options, remarks);
    }
    let is_alone = options.sheet == SheetOptions::default() && files.all().count() == 1;
    ensure!(is_alone, in &text.name, Unsettled::OnlyForSheets);
    if is_vroom {
        return text.parse(|content| vroom::read(content, options, remarks));
    }
    memory::ensure_free(MEMORY_PER_BYTE * text.content.len(), "reading the problem")?;
    let read = if is_solomon { solomon::read } else { vrplib::read };
    text.parse(|content| read(content, options, remarks))
}
