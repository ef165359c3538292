//! `gls-host check`.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, bail};
use gls_plan::files::{file_name, json_number};
use gls_plan::{Plan, Rounding, SolutionJson, StatedCost, check};
use serde::Serialize;

use super::input::InputArgs;
use super::{Unsuccessful, console};

/// Recompute a solution's cost and list every rule that it breaks
///
/// Exits with 1 if the solution is infeasible, or if the cost that it states is not its cost.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host check X-n101-k25.vrp X-n101-k25.sol
  gls-host check CMT6.vrp CMT6.sol --rounding none
  gls-host check stops.csv routes.csv --capacity 100")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The routes, in CVRPLIB's or LKH's format or as our JSON or CSV; - for standard input
    solution: PathBuf,
    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
}

#[derive(Serialize)]
struct Details<'a> {
    stated_cost: Option<serde_json::Number>,
    cost_matches: Option<bool>,
    matches_with_rounding: Option<Rounding>,
    violations: &'a [String],
}

pub fn run(args: &Args) -> Result<()> {
    let instance = args.input.read()?;
    let solution = args.input.read_solution(&args.solution, &instance)?;
    let verdict = check(&instance, &solution.routes);
    let plan = Plan { instance: &instance, routes: &solution.routes, verdict: &verdict };
    let wrong_cost = solution.stated_cost.filter(|stated| !stated.agrees_with(verdict.cost));
    let explanation =
        wrong_cost.and_then(|stated| stated.rounding_that_explains(&instance, &solution.routes));
    if args.json {
        let details = Details {
            stated_cost: solution.stated_cost.and_then(|stated| json_number(stated.value)),
            cost_matches: solution.stated_cost.map(|_| wrong_cost.is_none()),
            matches_with_rounding: explanation,
            violations: &verdict.violations,
        };
        console::print_json(&SolutionJson::new(plan, details))?;
    } else {
        console::print(fmt::from_fn(|out| write_findings(out, plan, solution.stated_cost)))?;
    }

    let mut failures = Vec::from_iter((!verdict.is_feasible()).then(|| "is not feasible".to_owned()));
    failures.extend(wrong_cost.map(|stated| format!("does not cost the {} that it states", stated.value)));
    if !failures.is_empty() {
        let hint = match explanation {
            Some(Rounding::None) => "; that is its cost without rounding, so try --rounding none",
            Some(Rounding::Nearest) => "; that is its cost with rounding, so try --rounding nearest",
            None => "",
        };
        bail!(Unsuccessful(format!("{} {}{hint}", file_name(&args.solution), failures.join(" and "))));
    }
    Ok(())
}

fn write_findings(out: &mut fmt::Formatter, plan: Plan, stated: Option<StatedCost>) -> fmt::Result {
    let Plan { instance, routes, verdict } = plan;
    let description = instance.description();
    let cost =
        if verdict.cost.is_finite() { description.format_cost(verdict.cost) } else { "undefined".to_owned() };
    writeln!(out, "Instance     {}", instance.name)?;
    writeln!(out, "Routes       {}", routes.iter().filter(|route| !route.is_empty()).count())?;
    writeln!(out, "Cost         {cost} ({})", description.rounding_in_words())?;
    match stated {
        Some(stated) if stated.agrees_with(verdict.cost) => {
            writeln!(out, "Stated cost  {} (agrees)", stated.value)?
        }
        Some(stated) => writeln!(out, "Stated cost  {} (differs)", stated.value)?,
        None => writeln!(out, "Stated cost  none")?,
    }
    writeln!(out, "Feasible     {}", if verdict.is_feasible() { "yes" } else { "no" })?;
    verdict.violations.iter().try_for_each(|violation| writeln!(out, "  - {violation}"))
}
