//! What the start heuristics cost and give.

use anyhow::Result;
use gls_host::study::starts::{Heuristic, Starts};
use serde_json::json;

use crate::bench::{Bench, progress};
use crate::cases::Case;
use crate::os;
use crate::table::{Table, figure, mean, percent};

/// The time, gap and repeats of the start heuristics
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cargo bench-harness starts --instances XXL --heuristics savings --starts 1"
)]
pub struct Args {
    /// The heuristics to run [default: all five]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    heuristics: Vec<Heuristic>,
    /// Starts from each heuristic, per instance
    #[arg(long, value_name = "N", default_value_t = 1_000, value_parser = clap::value_parser!(u64).range(1..))]
    starts: u64,
    /// The seed of the starts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let heuristics = if args.heuristics.is_empty() { &Heuristic::ALL } else { &args.heuristics[..] };
    let mut table = Table::new(
        format!(
            "Means over {} starts: milliseconds with set-up and redraws, gap, and repeats kept.",
            args.starts
        ),
        ["instance"].into_iter().chain(heuristics.iter().map(|heuristic| heuristic.name())),
    );
    for case in bench.cases()? {
        progress(format_args!("starts: {}", case.name));
        let cell = |&heuristic| bench.pinned(|| measure(bench, &case, heuristic, args));
        let cells = heuristics.iter().map(cell).collect::<Result<Vec<_>>>()?;
        table.row([case.name].into_iter().chain(cells));
    }
    bench.report(table)
}

fn measure(bench: &Bench, case: &Case, heuristic: Heuristic, args: &Args) -> Result<String> {
    let mut began = os::thread_seconds()?;
    let starts = Starts::new(&case.instance.plain(), args.seed)?;
    let (mut seconds, mut costs, mut repeats) = (0.0, Vec::new(), 0);
    for round in 0..args.starts {
        let start = starts.get(heuristic.start(round));
        seconds += os::thread_seconds()? - began;
        costs.push(case.cost(&start.routes)?);
        repeats += u64::from(start.repeat);
        began = os::thread_seconds()?;
    }
    let row = json!({
        "instance": case.name, "heuristic": heuristic.name(), "seconds": seconds, "costs": costs, "repeats": repeats,
    });
    bench.record("starts", &row)?;
    let milliseconds = figure(1e3 * seconds / args.starts as f64);
    Ok(format!("{milliseconds}, {}, {repeats}", percent(case.gap(mean(costs)))))
}
