//! The input that `descend`, `solve` and `check` share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use gls_plan::files::{file_name, is_standard_input};
use gls_plan::{Instance, ReadOptions, Solution, check};

use super::console;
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
    /// A CVRPLIB instance or a CSV of stops; - for standard input
    pub file: PathBuf,
    /// The most routes allowed [default: the file's VEHICLES, or no limit]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Input")]
    pub vehicles: Option<u32>,
    #[command(flatten)]
    reading: ReadArgs,
}

impl InputArgs {
    pub fn read(&self) -> Result<Instance> {
        let mut instance = read_instance(&self.file, &self.reading.options())?;
        instance.set_vehicles(self.vehicles.or(instance.description().vehicles));
        Ok(instance)
    }

    /// The files that [`Self::read`] reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.file.as_path()].into_iter().chain(self.reading.matrix.as_deref())
    }

    pub fn read_solution(&self, path: &Path, instance: &Instance) -> Result<Solution> {
        let taken = is_standard_input(path) && self.paths().any(is_standard_input);
        ensure!(!taken, "only one of the files can come from standard input");
        gls_plan::read_solution(path, instance)
    }

    /// The non-empty routes of a solution to start from, which must be feasible.
    pub fn read_start(&self, path: &Path, instance: &Instance) -> Result<Vec<Vec<u32>>> {
        let mut routes = self.read_solution(path, instance)?.routes;
        let verdict = check(instance, &routes);
        // The search prices a missing road dearly, and so may well get rid of it.
        if verdict.violations.len() > verdict.missing_roads {
            bail!("{} is not a feasible start: {}", file_name(path), verdict.summary());
        }
        routes.retain(|route| !route.is_empty());
        Ok(routes)
    }
}
