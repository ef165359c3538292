//! Reading and writing instances and solutions. `docs/formats.md` describes the formats.

mod atomic;
mod error;
mod escape;
mod measure;
mod number;
mod options;
mod paths;
mod sheet;
mod solomon;
mod solution;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod tsplib;

use std::path::Path;

use anyhow::{Context, Result, ensure};

pub use atomic::{ensure_writable, write_atomically};
pub use encoding_rs::Encoding;
pub use escape::{printable, text_cell};
pub use measure::Measure;
pub use number::parse as parse_number;
pub use options::{DayOptions, ReadOptions};
pub use paths::{file_name, instance_files, is_standard_input};
pub use solution::{
    Plan, Solution, SolutionFormat, SolutionJson, StatedCost, json_number, parse_solution, read_best_known,
    read_solution, solution_text,
};
pub use text::Text;
pub use tsplib::instance_text;

use crate::instance::{Description, Instance};

/// What a reader found, with the nodes in the file's order.
struct Draft {
    name: Option<String>,
    description: Description,
    depots: Vec<usize>,
    warnings: Vec<String>,
}

/// Reads a VRPLIB file, one in Solomon's format, or a spreadsheet; `-` is standard input. The caller shows
/// `Instance::warnings`.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let twice = is_standard_input(path) && options.matrix.as_deref().is_some_and(is_standard_input);
    ensure!(!twice, "only one of the files can come from standard input");
    let text = Text::read(path, options.encoding)?;
    let matrix = options.matrix.as_ref().map(|path| Text::read(path, options.encoding)).transpose()?;
    parse_instance(&text, matrix.as_ref(), options)
}

/// The same from text. `matrix` stands for the file that `options.matrix` names.
pub fn parse_instance(text: &Text, matrix: Option<&Text>, options: &ReadOptions) -> Result<Instance> {
    let is_solomon = solomon::recognizes(&text.content);
    let Draft { name, mut description, depots, warnings } = if is_solomon || tsplib::recognizes(&text.content)
    {
        ensure!(
            options.depot.is_none() && matrix.is_none(),
            "{}: --depot and --matrix are for spreadsheets; this file has DEPOT_SECTION and EDGE_WEIGHT_SECTION for that",
            text.name
        );
        text.parse(
            |content| {
                if is_solomon { solomon::read(content, options) } else { tsplib::read(content, options) }
            },
        )?
    } else {
        sheet::read(text, matrix, options)?
    };
    options.apply(&mut description, &depots).with_context(|| text.name.clone())?;
    let stem = || Path::new(&text.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = printable(&name.unwrap_or_else(stem));
    let mut instance = Instance::new(name, description, &depots).with_context(|| text.name.clone())?;
    instance.warnings.splice(0..0, warnings);
    Ok(instance)
}
