//! Reading and writing instances and solutions. `docs/formats.md` describes the formats.

mod atomic;
mod error;
mod escape;
mod measure;
mod number;
mod options;
mod paths;
mod remarks;
mod roads;
mod sheet;
mod solomon;
mod solution;
mod source;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod tsplib;
mod vroom;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub use atomic::{ensure_writable, write_atomically};
pub use encoding_rs::Encoding;
pub(crate) use error::some_of;
pub use escape::{printable, text_cell};
pub use measure::{Dimension, Measure};
pub use number::parse as parse_number;
pub use options::{DayOptions, ReadOptions, SheetOptions};
pub use paths::{file_name, instance_files, is_standard_input};
pub use sheet::Meaning;
pub(crate) use solution::with_name;
pub use solution::{
    Plan, Solution, SolutionFormat, SolutionJson, StatedCost, json_number, parse_solution, read_best_known,
    read_solution, solution_text,
};
pub use source::Source;
pub use table::{DecimalMark, Grid, is_panic_expected};
pub use text::Text;
pub use tsplib::instance_text;

use crate::instance::{Costs, Description, Instance, Origin, missing_roads};
use crate::memory;

/// The memory that reading a VRPLIB file takes for each of its bytes.
const MEMORY_PER_BYTE: usize = 12;

/// What a reader found, with the nodes in the file's order.
struct Draft {
    name: Option<String>,
    description: Description,
    depots: Vec<usize>,
    warnings: Vec<String>,
    origin: Origin,
}

impl Draft {
    fn new(
        name: Option<String>,
        description: Description,
        depots: Vec<usize>,
        warnings: Vec<String>,
    ) -> Self {
        Self { name, description, depots, warnings, origin: Origin::default() }
    }
}

/// A problem's file, and those that go with a spreadsheet.
#[derive(Debug)]
pub struct Files {
    pub problem: Source,
    pub matrix: Option<Source>,
    pub durations: Option<Source>,
    pub fleet: Option<Source>,
}

impl Files {
    /// The problem, with the files that the options name.
    pub fn read_beside(problem: Source, options: &ReadOptions) -> Result<Self> {
        let read = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Source::read(path, options.encoding)).transpose()
        };
        Ok(Self {
            problem,
            matrix: read(&options.matrix)?,
            durations: read(&options.durations)?,
            fleet: read(&options.fleet)?,
        })
    }

    fn all(&self) -> impl Iterator<Item = &Source> {
        [&self.problem].into_iter().chain([&self.matrix, &self.durations, &self.fleet].into_iter().flatten())
    }
}

impl From<Source> for Files {
    fn from(problem: Source) -> Self {
        Self { problem, matrix: None, durations: None, fleet: None }
    }
}

/// Reads a VRPLIB file, one in Solomon's or VROOM's format, or a spreadsheet; `-` is standard input. The caller
/// shows `Instance::warnings`.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let piped = options.paths().chain([path]).filter(|path| is_standard_input(path));
    ensure!(piped.count() < 2, "only one of the files can come from standard input");
    parse_instance(&Files::read_beside(Source::read(path, options.encoding)?, options)?, options)
}

/// The same from files that have been read. The paths in `options` are not looked at.
pub fn parse_instance(files: &Files, options: &ReadOptions) -> Result<Instance> {
    let file = files.problem.name();
    let Draft { name, mut description, depots, warnings, mut origin } = draft(files, options)?;
    options.apply(&mut description, &depots).with_context(|| file.to_owned())?;
    let stem = || Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = printable(&name.unwrap_or_else(stem));
    let mut instance = Instance::new(name, description, &depots).with_context(|| file.to_owned())?;
    instance.warnings.splice(0..0, warnings);
    origin.move_to_front(&depots);
    instance.origin = origin;
    Ok(instance)
}

fn draft(files: &Files, options: &ReadOptions) -> Result<Draft> {
    let Source::Text(text) = &files.problem else { return sheet::read(files, options) };
    let (is_vroom, is_solomon) = (vroom::recognizes(&text.content), solomon::recognizes(&text.content));
    if !is_vroom && !is_solomon && !tsplib::recognizes(&text.content) {
        return sheet::read(files, options);
    }
    ensure!(
        options.sheet == SheetOptions::default() && files.all().count() == 1,
        "{}: --depot and --matrix are for spreadsheets, and so are --fleet, --durations and the flags about columns; \
         this file has its own way to say such things",
        text.name
    );
    if is_vroom {
        ensure!(
            options.capacity.or(options.vehicles.map(f64::from)).is_none(),
            "{}: change the vehicles in the file itself",
            text.name
        );
        return vroom::read(text, options);
    }
    memory::ensure_free(MEMORY_PER_BYTE * text.content.len(), "reading the problem")?;
    let mut draft = text.parse(|content| {
        if is_solomon { solomon::read(content, options) } else { tsplib::read(content, options) }
    })?;
    let nodes = draft.description.nodes();
    if let Costs::Matrix(matrix) = &mut draft.description.costs
        && let Some(matrix) = matrix.untidy()
    {
        matrix.iter_mut().step_by(nodes + 1).for_each(|cost| *cost = 0.0);
        draft.warnings.extend(missing_roads::mark_familiar(
            matrix,
            missing_roads::SMALLEST_MARKER,
            options.keeps_markers,
        ));
    }
    Ok(draft)
}
