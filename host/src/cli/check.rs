//! `gls-host check`.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, bail};
use gls_plan::files::{file_name, json_number};
use gls_plan::{Instance, Plan, Rounding, SolutionJson, StatedCost, check, format_cost};
use serde::Serialize;

use super::console;
use super::exit::Unsuccessful;
use super::input::InputArgs;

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
    /// The routes, in CVRPLIB's, LKH's or VROOM's format, or as our JSON, CSV or workbook; - for standard input
    solution: PathBuf,
    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
}

#[derive(Serialize)]
struct Details {
    stated_cost: Option<serde_json::Number>,
    cost_matches: Option<bool>,
    matches_with_rounding: Option<Rounding>,
    violations: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let mut instance = args.input.read()?;
    let solution = args.input.read_solution(&args.solution, &instance)?;
    let factor_for = |instance: &Instance| {
        solution.stated_cost?.factor(instance, instance.problem().rounding, &solution.routes)
    };
    let mut explanation = solution
        .stated_cost
        .filter(|_| factor_for(&instance).is_none())
        .and_then(|stated| stated.rounding_that_explains(&instance, &solution.routes));
    // Files of days do not say how their distances are rounded, but a solution's cost does.
    let options = args.input.options()?;
    let is_unsettled =
        options.rounding.is_none() && !instance.is_plain() && instance.problem().rounding == Rounding::None;
    if let Some(rounding) = explanation.take_if(|_| is_unsettled) {
        console::note(format_args!(
            "The stated cost is that with --rounding {}, so the check uses it.",
            rounding.name()
        ));
        instance = instance.edited(|problem| problem.rounding = rounding)?;
    }
    let (verdict, factor) = (check(&instance, &solution.routes), factor_for(&instance));
    let plan = Plan { instance: &instance, routes: &solution.routes, verdict: &verdict };
    let wrong_cost = solution.stated_cost.filter(|_| factor.is_none());
    if args.json {
        let details = Details {
            stated_cost: solution.stated_cost.and_then(|stated| json_number(stated.value)),
            cost_matches: solution.stated_cost.map(|_| wrong_cost.is_none()),
            matches_with_rounding: explanation,
            violations: verdict.violations.iter().map(ToString::to_string).collect(),
        };
        console::print_json(&SolutionJson::new(plan, details))?;
    } else {
        console::print(fmt::from_fn(|out| write_findings(out, plan, solution.stated_cost, factor)))?;
    }

    let mut failures = Vec::from_iter((!verdict.is_feasible()).then(|| "is not feasible".to_owned()));
    failures.extend(wrong_cost.map(|stated| format!("does not cost the {} that it states", stated.value)));
    if !failures.is_empty() {
        let hint = match explanation {
            Some(Rounding::None) => "; that is its cost without rounding, so try --rounding none",
            Some(Rounding::Nearest) => "; that is its cost with rounding, so try --rounding nearest",
            Some(Rounding::Dimacs) => {
                "; that is its cost with arcs cut to one decimal, so try --rounding dimacs"
            }
            None => "",
        };
        bail!(Unsuccessful(format!("{} {}{hint}", file_name(&args.solution), failures.join(" and "))));
    }
    Ok(())
}

fn write_findings(
    out: &mut fmt::Formatter,
    plan: Plan,
    stated: Option<StatedCost>,
    factor: Option<f64>,
) -> fmt::Result {
    let Plan { instance, routes, verdict } = plan;
    let problem = instance.problem();
    let cost = if verdict.cost.is_finite() { format_cost(verdict.cost) } else { "undefined".to_owned() };
    writeln!(out, "Instance     {}", instance.name)?;
    writeln!(out, "Routes       {}", routes.iter().filter(|route| !route.is_empty()).count())?;
    writeln!(out, "Cost         {cost} ({})", problem.rounding_in_words())?;
    match (stated, factor) {
        (Some(stated), Some(1.0)) => writeln!(out, "Stated cost  {} (agrees)", stated.value)?,
        (Some(stated), Some(factor)) => {
            writeln!(out, "Stated cost  {} (agrees, times {factor})", stated.value)?
        }
        (Some(stated), None) => writeln!(out, "Stated cost  {} (differs)", stated.value)?,
        (None, _) => writeln!(out, "Stated cost  none")?,
    }
    if !verdict.unserved.is_empty() {
        writeln!(out, "Left out     {}", verdict.unserved.len())?;
    }
    writeln!(out, "Feasible     {}", if verdict.is_feasible() { "yes" } else { "no" })?;
    verdict.violations.iter().try_for_each(|violation| writeln!(out, "  - {violation}"))
}
