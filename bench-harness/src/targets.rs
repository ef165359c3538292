//! Every headline figure, in one run.

use anyhow::Result;

use crate::bench::Bench;
use crate::table::{Table, figure, grouped};
use crate::timing::CodePaths;
use crate::{campaign, descents, engines, solve};

/// Every headline figure, and the plot of gap against time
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
    let mut table = Table::new("The headline figures: times as fast.", ["what"].into_iter().chain(paths()));
    let mut add = |what: &str, values: Vec<Option<f64>>| {
        let cells = (0..speedups.len())
            .map(|path| values.get(path).copied().flatten().map_or("-".to_owned(), figure));
        table.row([what.to_owned()].into_iter().chain(cells));
    };

    let engines =
        |value: fn(&engines::Speedup) -> f64| speedups.iter().map(|path| Some(value(path))).collect();
    add("`fast` against `literal`", engines(|path| path.overall));
    let largest = format!("the same at {} customers", speedups[0].largest_instance.0);
    add(&largest, engines(|path| path.largest_instance.1));
    add("the same on the variant that gains least", engines(|path| path.slowest_variant.1));
    for (variant, found) in grouped(&descents, |found| found.variant.clone()) {
        let on = |path| found.iter().find(|found| found.path == path).map(|found| found.speedup);
        let remark = if found.iter().all(|found| found.no_worse) { "" } else { ", which ends better" };
        add(&format!("`{variant}` against PyVRP's local search{remark}"), paths().map(on).collect());
    }
    add("`run` on two threads against one", vec![Some(efficiency.two_threads)]);
    bench.report(table)?;
    campaign::study_cost(bench, (&efficiency, &races), &args.campaign, &args.sample)?;
    if args.no_solve { Ok(()) } else { solve::run(bench, &args.solve) }
}
