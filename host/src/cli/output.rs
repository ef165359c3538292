//! The output that `descend` and `solve` share.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use gls_plan::files::{ensure_writable, write_atomically};
use gls_plan::{Instance, Plan, SolutionFormat, SolutionJson, Unserved, Verdict};
use serde::Serialize;

use super::input::InputArgs;
use super::{Unsuccessful, console};

/// Where a solution goes. Call [`Self::prepare`] before the search, and [`Self::deliver`] or
/// [`Self::fail`] after it.
#[derive(Debug, clap::Args)]
pub struct OutputArgs {
    /// Also write the routes to FILE, which ends in .sol, .json, .csv, .geojson or .svg; may be repeated
    #[arg(help_heading = "Output", short = 'o', long = "output", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(with_format))]
    files: Vec<(PathBuf, SolutionFormat)>,
    /// Print one JSON object instead of a CVRPLIB solution
    #[arg(help_heading = "Output", long)]
    pub json: bool,
}

fn with_format(path: PathBuf) -> Result<(PathBuf, SolutionFormat)> {
    SolutionFormat::of(&path).map(|format| (path, format))
}

impl OutputArgs {
    /// Fails now for any file that could not be written later, or that is part of the input.
    pub fn prepare(&self, input: &InputArgs, instance: &Instance) -> Result<()> {
        for (path, format) in &self.files {
            format.ensure_suits(instance).with_context(|| format!("cannot write {}", path.display()))?;
            let is_input = fs::canonicalize(path).is_ok_and(|path| {
                input.paths().any(|read| fs::canonicalize(read).is_ok_and(|read| read == path))
            });
            ensure!(!is_input, "--output {} would replace the input: choose another name", path.display());
            ensure_writable(path)?;
        }
        Ok(())
    }

    /// Prints and writes checked routes. Those that failed the check, as by taking a missing road, end in
    /// [`Self::fail`]. `details` is a struct of further JSON keys.
    pub fn deliver(
        &self,
        plan @ Plan { instance, verdict, .. }: Plan,
        details: &impl Serialize,
    ) -> Result<()> {
        if !verdict.is_feasible() {
            return self.fail(
                instance,
                format!("found no feasible solution: in the best one, {}", verdict.summary()),
            );
        }
        // Every destination is tried before any failure is reported, so that the routes are not lost.
        let write = |(path, format): &(PathBuf, SolutionFormat)| {
            write_atomically(path, format.render(plan, details)?)
        };
        let written: Vec<_> = self.files.iter().map(write).collect();
        let format = if self.json { SolutionFormat::Json } else { SolutionFormat::Sol };
        let printed = console::print(format.render(plan, details)?);
        if !self.json && console::has_reader() {
            console::note(format_args!("{}: {}", instance.name, instance.description().rounding_in_words()));
        }
        note_unserved(plan);
        written.into_iter().chain([printed]).collect()
    }

    /// Ends with exit code 1 and the reason. No file is touched; `--json` still prints an object.
    pub fn fail(&self, instance: &Instance, reason: String) -> Result<()> {
        if self.json {
            let verdict = Verdict::failure(reason.clone());
            let plan = Plan { instance, routes: &[], verdict: &verdict };
            console::print_json(&SolutionJson::new(plan, serde_json::json!({ "reason": reason })))?;
        }
        Err(Unsuccessful(reason).into())
    }
}

/// Required stops that are left out must not go unseen. Optional ones are only counted.
fn note_unserved(Plan { instance, verdict, .. }: Plan) {
    const MOST_NAMED: usize = 20;
    let (description, Some(day)) = (instance.description(), &instance.description().day) else { return };
    let (optional, required): (Vec<_>, Vec<_>) = verdict
        .unserved
        .iter()
        .partition(|&unserved: &&Unserved| day.stops[unserved.stop as usize].prize.is_some());
    for Unserved { stop, reason } in required.iter().take(MOST_NAMED) {
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        console::warn(format_args!("{} is left out{reason}", description.mention(*stop as usize)));
    }
    if let Some(more @ 1..) = required.len().checked_sub(MOST_NAMED) {
        console::warn(format_args!("{more} more stops are left out: --json lists them all"));
    }
    if !optional.is_empty() {
        console::note(format_args!(
            "Optional stops left out: {}. --json lists them with their reasons.",
            optional.len()
        ));
    }
}
