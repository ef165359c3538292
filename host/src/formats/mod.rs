//! Reading and writing instances and solutions. `docs/formats.md` describes the formats.

mod atomic;
mod error;
mod escape;
mod number;
mod paths;
mod sheet;
mod solution;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod tsplib;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

pub use atomic::{ensure_writable, write_atomically};
pub use escape::{printable, text_cell};
pub use paths::{file_name, instance_files, is_standard_input};
pub use solution::{
    Plan, Solution, SolutionFormat, SolutionJson, StatedCost, json_number, parse_solution, read_best_known,
    read_solution, solution_text,
};
pub use text::Text;
pub use tsplib::instance_text;

use crate::instance::{Description, Instance, Rounding};

/// How to read an instance.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ReadOptions {
    /// Whether each arc's cost is rounded [default: nearest, but none for EXACT_2D, a matrix, and x/y in a
    /// spreadsheet]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Input")]
    pub rounding: Option<Rounding>,
    /// What one vehicle can carry. A spreadsheet needs it; it replaces a CVRPLIB file's own
    #[arg(long, value_name = "Q", value_parser = parse_capacity, help_heading = "Input")]
    pub capacity: Option<f64>,
    /// The name or id of a spreadsheet's depot [default: its first row]
    #[arg(long, value_name = "STOP", help_heading = "Input")]
    pub depot: Option<String>,
    /// Road costs between a spreadsheet's stops: a CSV table, or the reply of OSRM's table service
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub matrix: Option<PathBuf>,
    /// The code page of text that is not Unicode, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Input")]
    pub encoding: Option<&'static Encoding>,
}

fn parse_capacity(text: &str) -> Result<f64, &'static str> {
    number::parse(text)
        .filter(|&capacity| capacity > 0.0)
        .ok_or("expected a number above 0, such as 100 or 7.5")
}

fn parse_encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}

/// What a reader found, with the nodes in the file's order.
struct Draft {
    name: Option<String>,
    description: Description,
    depot: usize,
    warnings: Vec<String>,
}

/// Reads a CVRPLIB file or a spreadsheet; `-` is standard input. The caller shows `Instance::warnings`.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let twice = is_standard_input(path) && options.matrix.as_deref().is_some_and(is_standard_input);
    ensure!(!twice, "only one of the files can come from standard input");
    let text = Text::read(path, options.encoding)?;
    let matrix = options.matrix.as_ref().map(|path| Text::read(path, options.encoding)).transpose()?;
    parse_instance(&text, matrix.as_ref(), options)
}

/// The same from text. `matrix` stands for the file that `options.matrix` names.
pub fn parse_instance(text: &Text, matrix: Option<&Text>, options: &ReadOptions) -> Result<Instance> {
    let Draft { name, mut description, depot, warnings } = if tsplib::recognizes(&text.content) {
        ensure!(
            options.depot.is_none() && matrix.is_none(),
            "{}: --depot and --matrix are for spreadsheets; this file has DEPOT_SECTION and EDGE_WEIGHT_SECTION for that",
            text.name
        );
        text.parse(|content| tsplib::read(content, options))?
    } else {
        sheet::read(text, matrix, options)?
    };
    description.rounding = options.rounding.unwrap_or(description.rounding);
    let stem = || Path::new(&text.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = printable(&name.unwrap_or_else(stem));
    let mut instance = Instance::new(name, description, depot).with_context(|| text.name.clone())?;
    instance.warnings.splice(0..0, warnings);
    Ok(instance)
}
