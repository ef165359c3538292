//! The input that `descend`, `solve` and `check` share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::error::ContextKind;
use clap::{Args, FromArgMatches};
use gls_plan::files::{file_name, is_standard_input};
use gls_plan::messages::FileError;
use gls_plan::{Instance, ReadOptions, Solution, Source, as_start, parse_solution};

use super::console;
use super::day::DayArgs;
use super::reading::{ReadArgs, SHEETS};
use crate::flags::Flags;

/// Reads an instance and shows its warnings.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let instance = gls_plan::read_instance(path, options)?;
    for warning in &instance.warnings {
        console::warn(format_args!("{}: {}", file_name(path), warning.worded(&Flags)));
    }
    Ok(instance)
}

/// What the flags of `solve` say about reading. The Python package passes its keywords as these, and `rename`
/// turns a flag that is at fault back into its keyword.
pub fn read_options(flags: Vec<OsString>, rename: fn(&str) -> String) -> Result<ReadOptions> {
    let command = InputArgs::augment_args(clap::Command::new("read").no_binary_name(true));
    let matches = command.try_get_matches_from(flags.into_iter().chain(["-".into()])).map_err(|error| {
        let mut message = error.render().to_string();
        if let Some(usage) = error.get(ContextKind::InvalidArg).map(ToString::to_string) {
            message =
                message.replace(&format!("'{usage}'"), &rename(usage.split(' ').next().unwrap_or(&usage)));
        }
        anyhow!("{}", message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default())
    })?;
    InputArgs::from_arg_matches(&matches)?.options()
}

/// One instance and how to read it.
#[derive(Debug, clap::Args)]
pub struct InputArgs {
    /// A VRPLIB or Solomon instance, a CSV or workbook of stops, or a VROOM problem; - for standard input
    pub file: PathBuf,
    /// The most routes allowed [default: the file's VEHICLES, or no limit]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Input")]
    pub vehicles: Option<u32>,
    #[command(flatten)]
    reading: ReadArgs,
    /// A sheet with a row for each kind of vehicle [default: a workbook's sheet called fleet]
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    fleet: Option<PathBuf>,
    /// Travel times between a spreadsheet's stops, in any form that --matrix takes
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    durations: Option<PathBuf>,
    #[command(flatten)]
    day: DayArgs,
}

impl InputArgs {
    pub fn options(&self) -> Result<ReadOptions> {
        Ok(ReadOptions {
            vehicles: self.vehicles,
            fleet: self.fleet.clone(),
            durations: self.durations.clone(),
            is_partial: self.day.partial,
            keeps_markers: false,
            day: self.day.options(),
            ..self.reading.options()?
        })
    }

    pub fn read(&self) -> Result<Instance> {
        read_instance(&self.file, &self.options()?)
    }

    /// The files that [`Self::read`] reads.
    pub fn paths(&self) -> Result<Vec<PathBuf>> {
        Ok(self.options()?.paths().chain([self.file.as_path()]).map(Path::to_owned).collect())
    }

    pub fn read_solution(&self, path: &Path, instance: &Instance) -> Result<Solution> {
        let taken = is_standard_input(path) && self.paths()?.iter().any(|path| is_standard_input(path));
        ensure!(!taken, FileError::StandardInputTwice);
        Ok(parse_solution(&Source::read(path, self.options()?.encoding)?, instance)?)
    }

    /// The routes of a solution to start from, which must be feasible.
    pub fn read_start(&self, path: &Path, instance: &Instance) -> Result<Vec<Vec<u32>>> {
        let routes = self.read_solution(path, instance)?.routes;
        as_start(instance, routes)
            .map_err(|verdict| anyhow!("{} is not a feasible start: {}", file_name(path), verdict.summary()))
    }
}
