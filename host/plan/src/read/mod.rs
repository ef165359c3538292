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
pub use number::parse as parse_number;
pub use options::{DayOptions, ReadOptions, SheetOptions};
pub use paths::{file_name, instance_files, is_standard_input};
pub use plan::{Solution, StatedCost, parse_solution, read_best_known, read_solution};
use remarks::Remarks;
pub use source::{Files, Source};
pub use table::{DecimalMark, Grid, is_panic_expected};
pub use text::Text;

use crate::instance::Instance;
use crate::memory;
use crate::messages::{FileError, Result, Unsettled, ensure, printable};
use crate::origin::Origin;
use crate::problem::Problem;

/// The memory that reading a VRPLIB file takes for each of its bytes.
const MEMORY_PER_BYTE: usize = 12;

/// Reads a VRPLIB file, one in Solomon's or VROOM's format, or a spreadsheet; `-` is standard input. The caller
/// shows `Instance::warnings`.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let piped = options.paths().chain([path]).filter(|path| is_standard_input(path));
    ensure!(piped.count() < 2, FileError::StandardInputTwice);
    parse_instance(&Files::read_beside(Source::read(path, options.encoding)?, options)?, options)
}

/// The same from files that have been read. The paths in `options` are not looked at.
pub fn parse_instance(files: &Files, options: &ReadOptions) -> Result<Instance> {
    let (file, mut origin, mut remarks) = (files.problem.name(), Origin::default(), Remarks::default());
    let mut problem = parse_problem(files, options, &mut origin, &mut remarks)?;
    let stem = || Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = printable(&origin.title.clone().unwrap_or_else(stem));
    let instance = options.apply(&mut problem).and_then(|()| Instance::new(name, problem));
    let mut instance = instance.map_err(|error| error.within(file))?;
    instance.warnings.splice(0..0, remarks.warnings);
    instance.origin = Origin { notes: remarks.notes, ..origin };
    Ok(instance)
}

/// Picks the reader by the content.
fn parse_problem(
    files: &Files,
    options: &ReadOptions,
    origin: &mut Origin,
    remarks: &mut Remarks,
) -> Result<Problem> {
    let Source::Text(text) = &files.problem else { return sheet::read(files, options, origin, remarks) };
    let (is_vroom, is_solomon) = (vroom::recognizes(&text.content), solomon::recognizes(&text.content));
    if !is_vroom && !is_solomon && !vrplib::recognizes(&text.content) {
        return sheet::read(files, options, origin, remarks);
    }
    ensure!(options.sheet == SheetOptions::default() && files.all().count() == 1, in &text.name, Unsettled::OnlyForSheets);
    if is_vroom {
        return text.parse(|content| vroom::read(content, options, origin, remarks));
    }
    memory::ensure_free(MEMORY_PER_BYTE * text.content.len(), "reading the problem")?;
    if is_solomon {
        return text.parse(|content| solomon::read(content, options, origin));
    }
    text.parse(|content| vrplib::read(content, options, origin, &mut remarks.warnings))
}
