//! What `solve` gains from more threads: measured on two cores, and estimated for more.

use anyhow::{Context, Result, ensure};
use gls_plan::{Options, solve};
use serde_json::json;

use crate::bench::{Bench, progress};
use crate::cases::Case;
use crate::os;
use crate::solve::{in_parallel, ours, parse_budget};
use crate::table::{Table, figure, gap_over_seeds, geometric_mean, mean};

/// What `solve` gains from a second core, and an estimate for more
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness threads --budgets 1 --teams 1,8,64")]
pub struct Args {
    /// Time limits in seconds; give none to leave out the measurement on two cores
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, default_value = "1,10")]
    #[arg(value_parser = parse_budget)]
    budgets: Vec<f64>,
    /// One thread gets these multiples of the time of two
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "1,1.7", value_parser = parse_budget)]
    factors: Vec<f64>,
    /// One run for each of these
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "1,2,3,4,5")]
    seeds: Vec<u16>,
    /// The numbers of threads to estimate for, each against the first; give none to leave out the estimate
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, default_value = "1,2,8,64")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    teams: Vec<u16>,
    /// The iterations that such a team shares
    #[arg(long, value_name = "N", default_value_t = 3_200_000, value_parser = clap::value_parser!(u64).range(65_536..))]
    team_iterations: u64,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let cases = bench.cases()?;
    for case in &cases {
        case.gap(1.0).with_context(|| format!("{} has no best-known solution beside it", case.name))?;
    }
    let runs = Vec::from_iter(args.seeds.iter().flat_map(|&seed| cases.iter().map(move |case| (seed, case))));
    args.budgets.iter().try_for_each(|&budget| measure(bench, &runs, budget, &args.factors))?;
    if args.teams.is_empty() { Ok(()) } else { estimate(bench, &runs, args) }
}

fn measure(bench: &Bench, runs: &[(u16, &Case)], budget: f64, factors: &[f64]) -> Result<()> {
    ensure!(bench.cores.len() >= 2, "comparing two threads with one takes two cores");
    let (gls_host, pair) = (bench.gls_host()?, &bench.cores[..2]);
    let gap = |(seed, case): (u16, &Case), seconds: f64, cores: &[usize]| {
        progress(format_args!("threads: {} on {} for {seconds} s", cores.len(), case.name));
        let flags = [format!("--time-limit={seconds}"), format!("--seed={seed}")];
        let gap = ours(&gls_host, case, &flags, cores)?.gap.unwrap_or(f64::NAN);
        let row = json!({"instance": case.name, "seed": seed, "threads": cores.len(), "budget": seconds, "gap": gap});
        bench.record("threads", &row).map(|()| (seed, gap))
    };
    let mut table = Table::new("Mean gap ± its spread over the seeds.", ["threads", "seconds", "gap"]);
    for seconds in factors.iter().map(|factor| factor * budget) {
        let gaps = in_parallel(pair, runs.to_vec(), |core, run| gap(run, seconds, &[core]))?;
        table.row(["1".to_owned(), figure(seconds), gap_over_seeds(gaps)]);
    }
    let gaps = runs.iter().map(|&run| gap(run, budget, pair)).collect::<Result<Vec<_>>>()?;
    table.row(["2".to_owned(), figure(budget), gap_over_seeds(gaps)]);
    bench.report(table)
}

/// One search by a team. The calling thread takes a share like any other, and also does all that the others wait
/// for. So its CPU time is what the search would take with a core for each thread.
struct Teamwork {
    seed: u16,
    gap: f64,
    iterations: f64,
    leader_seconds: f64,
    all_seconds: f64,
}

impl Teamwork {
    fn measure((seed, case): (u16, &Case), threads: u16, iterations: u64) -> Result<Self> {
        progress(format_args!("threads: a team of {threads} on {}", case.name));
        let options =
            Options { threads: threads.into(), seed: seed.into(), ..Options::repeatable(iterations) };
        let began = (os::thread_seconds()?, os::process_seconds()?);
        let solved = solve(&case.instance, &options)?;
        Ok(Self {
            seed,
            gap: case.gap(solved.verdict.cost).unwrap_or(f64::NAN),
            iterations: solved.iterations as f64,
            leader_seconds: os::thread_seconds()? - began.0,
            all_seconds: os::process_seconds()? - began.1,
        })
    }
}

fn estimate(bench: &Bench, runs: &[(u16, &Case)], args: &Args) -> Result<()> {
    let mut table = Table::new(
        format!(
            "An estimate: teams that are given {} iterations to share, had each thread a core.",
            args.team_iterations
        ),
        ["threads", "with work", "time spent waiting", "iterations a second", "gap"],
    );
    let mut first_speed = None;
    for &threads in &args.teams {
        let each = args.team_iterations / u64::from(threads);
        let works =
            runs.iter().map(|&run| Teamwork::measure(run, threads, each)).collect::<Result<Vec<_>>>()?;
        let speed = geometric_mean(works.iter().map(|work| work.iterations / work.leader_seconds));
        let busy = mean(works.iter().map(|work| work.all_seconds / work.leader_seconds / f64::from(threads)));
        table.row([
            threads.to_string(),
            figure(mean(works.iter().map(|work| work.iterations / each as f64))),
            format!("{:.0}%", 100.0 * (1.0 - busy).max(0.0)),
            format!("{} times", figure(speed / *first_speed.get_or_insert(speed))),
            gap_over_seeds(works.iter().map(|work| (work.seed, work.gap))),
        ]);
    }
    bench.report(table)
}
