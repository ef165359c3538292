//! The output that `descend` and `solve` share.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use gls_plan::files::{ensure_writable, write_atomically};
use gls_plan::messages::NoPlan;
use gls_plan::{Instance, Plan, SolutionFormat, SolutionJson, Unserved, Verdict};
use serde::Serialize;

use super::console;
use super::exit::Unsuccessful;
use super::input::InputArgs;
use crate::flags::{Flags, worded};

/// Where a solution goes. Call [`Self::prepare`] before the search, and [`Self::deliver`] or
/// [`Self::fail`] after it.
#[derive(Debug, clap::Args)]
pub struct OutputArgs {
    /// Also write the routes to FILE, which ends in .sol, .json, .csv, .geojson, .svg, .html or .xlsx; may be repeated
    #[arg(help_heading = "Output", short = 'o', long = "output", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(with_format))]
    files: Vec<(PathBuf, SolutionFormat)>,
    /// Print one JSON object; short for --format json
    #[arg(help_heading = "Output", long, conflicts_with = "format")]
    json: bool,
    /// What to print [default: sol, but text on a terminal if the stops have names]
    #[arg(help_heading = "Output", long, value_enum, ignore_case = true)]
    format: Option<Printed>,
    /// Begin a .csv with a byte-order mark, which makes Excel show its accents right
    #[arg(help_heading = "Output", long)]
    bom: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Printed {
    /// A solution as CVRPLIB writes it
    Sol,
    /// Routes for people, with names, kilometres and clock times
    Text,
    /// One JSON object
    Json,
    /// JSON as VROOM writes it, also in a .json of --output
    Vroom,
}

fn with_format(path: PathBuf) -> Result<(PathBuf, SolutionFormat)> {
    Ok(SolutionFormat::of(&path).map(|format| (path, format))?)
}

impl OutputArgs {
    fn printed(&self, instance: &Instance) -> SolutionFormat {
        let is_for_people = || {
            io::stdout().is_terminal()
                && (!instance.origin.lines.is_empty() || instance.origin.vroom.is_some())
        };
        match self.format.or(self.json.then_some(Printed::Json)) {
            Some(Printed::Json) => SolutionFormat::Json,
            Some(Printed::Vroom) => SolutionFormat::Vroom,
            Some(Printed::Text) => SolutionFormat::Listing,
            None if is_for_people() => SolutionFormat::Listing,
            Some(Printed::Sol) | None => SolutionFormat::Sol,
        }
    }

    /// Passes a failure on. Programs that expect VROOM's form get it on standard output too.
    pub fn report(&self, outcome: Result<()>) -> Result<()> {
        if let (Err(error), Some(Printed::Vroom)) = (&outcome, self.format) {
            console::print_json(&serde_json::json!({ "code": 2, "error": worded(error, &Flags) }))?;
        }
        outcome
    }

    /// Fails now for any file that could not be written later, or that is part of the input.
    pub fn prepare(&self, input: &InputArgs, instance: &Instance) -> Result<()> {
        let inputs = input.paths()?;
        for (path, format) in &self.files {
            format.ensure_suits(instance).with_context(|| format!("cannot write {}", path.display()))?;
            let is_input = fs::canonicalize(path).is_ok_and(|path| {
                inputs.iter().any(|read| fs::canonicalize(read).is_ok_and(|read| read == path))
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
            return self.fail(instance, NoPlan::Rejected(verdict.violations.clone()).to_string());
        }
        // Every destination is tried before any failure is reported, so that the routes are not lost.
        let shown = self.printed(instance);
        let write = |(path, format): &(PathBuf, SolutionFormat)| {
            let format = if (*format, shown) == (SolutionFormat::Json, SolutionFormat::Vroom) {
                shown
            } else {
                *format
            };
            let mark = if self.bom && format == SolutionFormat::Csv { "\u{feff}" } else { "" };
            let mut content = format.render(plan, details, &Flags)?;
            content.splice(0..0, mark.bytes());
            Ok(write_atomically(path, content)?)
        };
        let written: Vec<_> = self.files.iter().map(write).collect();
        let printed = console::print(String::from_utf8(shown.render(plan, details, &Flags)?)?);
        if shown == SolutionFormat::Sol && console::has_reader() {
            console::note(format_args!("{}: {}", instance.name, instance.problem().rounding_in_words()));
        }
        note_unserved(plan);
        written.into_iter().chain([printed]).collect()
    }

    /// Ends with exit code 1 and the reason. No file is touched; `--json` still prints an object.
    pub fn fail(&self, instance: &Instance, reason: String) -> Result<()> {
        if self.printed(instance) == SolutionFormat::Json {
            let verdict = Verdict::no_plan();
            let plan = Plan { instance, routes: &[], verdict: &verdict };
            console::print_json(&SolutionJson::new(plan, serde_json::json!({ "reason": reason })))?;
        }
        Err(Unsuccessful(reason).into())
    }
}

/// Required stops that are left out must not go unseen. Optional ones are only counted.
fn note_unserved(Plan { instance, verdict, .. }: Plan) {
    const MOST_NAMED: usize = 20;
    let problem = instance.problem();
    let (optional, required): (Vec<_>, Vec<_>) = verdict
        .unserved
        .iter()
        .partition(|&unserved: &&Unserved| problem.stop(unserved.stop as usize).prize.is_some());
    for Unserved { stop, reason } in required.iter().take(MOST_NAMED) {
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        console::warn(format_args!("{} is left out{reason}", problem.mention(*stop as usize)));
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
