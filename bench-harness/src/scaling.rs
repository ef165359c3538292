//! How time and memory grow with the number of customers.

use std::path::Path;

use anyhow::Result;
use gls_core::{Descent, Engine, Variant};
use gls_host::study::generate::{Demands, Depot, Positions, XOptions, x_style};
use gls_host::study::starts::{Heuristic, Starts};
use gls_plan::Instance;
use serde_json::json;

use crate::bench::{Bench, progress};
use crate::cases::Case;
use crate::descents::PAPER_VARIANT;
use crate::solve;
use crate::table::{Table, figure, geometric_mean};
use crate::timing::Timer;

/// How the time and memory of a descent and of `solve` grow, on generated instances
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo bench-harness scaling --solve-sizes 100000 --descent-sizes")]
pub struct Args {
    /// Numbers of customers for descents; give none to leave them out
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, default_value = "100,1000,10000")]
    descent_sizes: Vec<usize>,
    /// The variants of those descents
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values = [PAPER_VARIANT, "all:fi:queue:knn-10"])]
    variants: Vec<Variant>,
    /// Starts from each of savings and nearest-neighbor
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    starts: u64,
    /// Numbers of customers for `solve`; give none to leave it out
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, default_value = "10000,30000,100000")]
    solve_sizes: Vec<usize>,
    /// Iterations of `solve` for each customer
    #[arg(long, value_name = "N", default_value_t = 20)]
    iterations_per_customer: usize,
    /// The seed of the instances and of the searches
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let folder = tempfile::tempdir()?;
    if !args.descent_sizes.is_empty() {
        bench.report(bench.pinned(|| descents(bench, args, folder.path()))?)?;
    }
    if !args.solve_sizes.is_empty() {
        bench.report(solves(bench, args, folder.path())?)?;
    }
    Ok(())
}

/// Instances that differ in nothing but their size.
pub fn instance(customers: usize, seed: u64) -> Result<Instance> {
    let options = XOptions {
        depot: Some(Depot::Central),
        positions: Some(Positions::Random),
        demands: Some(Demands::LargeVaried),
        route_size: Some(15.0),
    };
    x_style(customers, &options, seed)
}

fn generate(customers: usize, seed: u64, folder: &Path) -> Result<Case> {
    progress(format_args!("scaling: {customers} customers"));
    Case::store(instance(customers, seed)?, folder)
}

fn descents(bench: &Bench, args: &Args, folder: &Path) -> Result<Table> {
    let mut table = Table::new(
        "One descent by size: geometric means of milliseconds, and the memory that the core asks for.",
        ["variant", "customers", "set-up", "from savings", "from nearest-neighbor", "MB"],
    );
    for &customers in &args.descent_sizes {
        let case = generate(customers, args.seed, folder)?;
        let problem = case.instance.plain();
        let starts = Starts::new(&problem, args.seed)?;
        for &variant in &args.variants {
            let memory = &mut Vec::new();
            let mut timer = Timer::new(&case, problem, variant, Engine::default(), memory)?;
            let bytes = Descent::bytes_needed(customers, &variant, Engine::default());
            let mut cells =
                vec![variant.to_string(), customers.to_string(), figure(1e3 * timer.set_up_seconds)];
            for heuristic in [Heuristic::Savings, Heuristic::NearestNeighbor] {
                let descend =
                    |round| Ok(timer.descend(&starts.get(heuristic.start(round)).routes, args.seed)?.0);
                let seconds = (0..args.starts).map(descend).collect::<Result<Vec<f64>>>()?;
                let row = json!({
                    "variant": variant.to_string(), "customers": customers, "heuristic": heuristic.name(),
                    "set_up_seconds": timer.set_up_seconds, "seconds": seconds, "bytes": bytes,
                });
                bench.record("scaling-descents", &row)?;
                cells.push(figure(1e3 * geometric_mean(seconds)));
            }
            table.row(cells.into_iter().chain([figure(bytes as f64 / 1e6)]));
        }
    }
    Ok(table)
}

fn solves(bench: &Bench, args: &Args, folder: &Path) -> Result<Table> {
    let gls_host = bench.gls_host()?;
    let longer = format!("with {} iterations a customer", args.iterations_per_customer);
    let mut table = Table::new(
        "`solve` by size: seconds of the whole process on one core.",
        ["customers", "first solution", &longer, "cost saved by them", "peak MB"],
    );
    for &customers in &args.solve_sizes {
        let case = generate(customers, args.seed, folder)?;
        let solve = |iterations: usize| {
            let flags = [format!("--iterations={iterations}"), format!("--seed={}", args.seed)];
            let solved = solve::ours(&gls_host, &case, &flags, &bench.cores[..1])?;
            let row = json!({"customers": customers, "iterations": iterations, "result": solved});
            bench.record("scaling-solve", &row).map(|()| solved)
        };
        let (first, later) = (solve(0)?, solve(customers * args.iterations_per_customer)?);
        let saved = format!("{:.2}%", 100.0 * (1.0 - later.cost / first.cost));
        table.row([
            customers.to_string(),
            figure(first.seconds),
            figure(later.seconds),
            saved,
            figure(later.process.peak_mb),
        ]);
    }
    Ok(table)
}
