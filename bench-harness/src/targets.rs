//! Every headline figure beside its target, in one run.

use anyhow::Result;

use crate::bench::Bench;
use crate::descents::{self, PAPER_VARIANT};
use crate::table::{Table, figure};
use crate::timing::CodePaths;
use crate::{campaign, engines, solve};

/// Every headline figure beside its target, and the plot of gap against time
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness targets --budgets 0.1,1,10 --jobs 2")]
pub struct Args {
    /// Leave out the solvers and their plot, which take over an hour at the default budgets
    #[arg(long)]
    no_solve: bool,
    #[command(flatten)]
    paths: CodePaths,
    #[command(flatten, next_help_heading = "As for `engines`")]
    sample: engines::Sample,
    #[command(flatten, next_help_heading = "As for `descents`")]
    descents: descents::Plan,
    #[command(flatten, next_help_heading = "As for `campaign`")]
    campaign: campaign::Plan,
    #[command(flatten, next_help_heading = "As for `solve`")]
    solve: solve::Args,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let cases = bench.cases()?;
    let descents = descents::compare(bench, &cases, &args.descents, &args.paths)?;
    let races = engines::measure(bench, &cases, &args.sample, &args.paths)?;
    let speedups = engines::report(bench, &races)?;
    let efficiency = campaign::efficiency(bench, &cases, &args.campaign)?;

    let paths = || speedups.iter().map(|speedup| &speedup.path[..]);
    let title = "The targets, judged on the first code path.";
    let mut table = Table::new(title, ["what", "target", "met"].into_iter().chain(paths()));
    let mut add = |what: &str, target: &str, met: bool, mut cells: Vec<String>| {
        cells.resize(speedups.len(), String::new());
        table.row(
            [what, target, if met { "yes" } else { "no" }]
                .into_iter()
                .chain(cells.iter().map(String::as_str)),
        );
    };
    let mut at_least = |what: &str, target: f64, values: Vec<Option<f64>>| {
        let cells = values.iter().map(|value| value.map_or("-".to_owned(), figure)).collect();
        add(what, &format!("{target} times"), values[0].is_some_and(|value| value >= target), cells);
    };

    let engines =
        |value: fn(&engines::Speedup) -> f64| speedups.iter().map(|path| Some(value(path))).collect();
    at_least("`fast` against `literal`", 20.0, engines(|path| path.overall));
    let largest = format!("the same at {} customers", speedups[0].largest_instance.0);
    at_least(&largest, 50.0, engines(|path| path.largest_instance.1));
    at_least("the same on the variant that gains least", 1.0, engines(|path| path.slowest_variant.1));

    let against_pyvrp = |variant: &str| {
        let on = |path| descents.iter().find(|found| found.variant == variant && found.path == path);
        paths().map(|path| on(path).map(|found| found.speedup)).collect()
    };
    at_least(&format!("`{PAPER_VARIANT}` against PyVRP's local search"), 8.0, against_pyvrp(PAPER_VARIANT));
    let queues =
        descents.iter().filter(|found| found.variant.contains(":queue:") && found.path == speedups[0].path);
    let best = queues.filter(|found| found.no_worse).max_by(|a, b| a.speedup.total_cmp(&b.speedup));
    let queue = best.map_or("none", |found| &found.variant);
    at_least(
        &format!("the fastest `queue` variant that ends no worse: `{queue}`"),
        25.0,
        against_pyvrp(queue),
    );

    at_least("`run` on two threads against one", 1.8, vec![Some(efficiency.two_threads)]);
    let outside = efficiency.percent_outside;
    add("share of a campaign outside descents", "under 5%", outside < 5.0, vec![format!("{outside:.1}%")]);
    bench.report(table)?;
    campaign::study_cost(bench, (&efficiency, &races), &args.campaign, &args.sample)?;
    if args.no_solve { Ok(()) } else { solve::run(bench, &args.solve) }
}
