//! The input that `descend`, `solve` and `check` share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use gls_plan::files::{file_name, is_standard_input};
use gls_plan::{Instance, ReadOptions, Solution, Text, check, parse_solution};

use super::console;
use super::day::DayArgs;
use super::reading::ReadArgs;

/// Reads an instance and shows its warnings.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let instance = gls_plan::read_instance(path, options)?;
    for warning in &instance.warnings {
        console::warn(format_args!("{}: {warning}", file_name(path)));
    }
    Ok(instance)
}

/// One instance and how to read it.
#[derive(Debug, clap::Args)]
pub struct InputArgs {
    /// A VRPLIB or Solomon instance, or a CSV of stops; - for standard input
    pub file: PathBuf,
    /// The most routes allowed [default: the file's VEHICLES, or no limit]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Input")]
    pub vehicles: Option<u32>,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    day: DayArgs,
}

impl InputArgs {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            vehicles: self.vehicles,
            is_partial: self.day.partial,
            day: self.day.options(),
            ..self.reading.options()
        }
    }

    pub fn read(&self) -> Result<Instance> {
        read_instance(&self.file, &self.options())
    }

    /// The files that [`Self::read`] reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.file.as_path()].into_iter().chain(self.reading.matrix.as_deref())
    }

    pub fn read_solution(&self, path: &Path, instance: &Instance) -> Result<Solution> {
        let taken = is_standard_input(path) && self.paths().any(is_standard_input);
        ensure!(!taken, "only one of the files can come from standard input");
        parse_solution(&Text::read(path, self.reading.options().encoding)?, instance)
    }

    /// The routes of a solution to start from, which must be feasible.
    pub fn read_start(&self, path: &Path, instance: &Instance) -> Result<Vec<Vec<u32>>> {
        let mut routes = self.read_solution(path, instance)?.routes;
        let verdict = check(instance, &routes);
        // The search prices a missing road dearly, and so may well get rid of it.
        let is_plain = instance.description().day.is_none();
        if verdict.violations.len() > if is_plain { verdict.missing_roads } else { 0 } {
            bail!("{} is not a feasible start: {}", file_name(path), verdict.summary());
        }
        routes.retain(|route| !is_plain || !route.is_empty());
        Ok(routes)
    }
}
