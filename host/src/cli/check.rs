//! `gls-host check`.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::input::InputArgs;
use super::{Unsuccessful, console};
use crate::check::check;

/// Recompute a solution's cost and list every rule that it breaks
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The routes, in CVRPLIB's or LKH's format or as our JSON; - for standard input
    solution: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let instance = args.input.read()?;
    let solution = args.input.read_solution(&args.solution, &instance)?;
    let verdict = check(&instance, &solution.routes);
    console::print(format_args!("Cost {}\n", instance.description().format_cost(verdict.cost)))?;
    if !verdict.is_feasible() {
        bail!(Unsuccessful(verdict.summary()));
    }
    Ok(())
}
