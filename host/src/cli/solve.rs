//! `gls-host solve`.

use std::path::PathBuf;
use std::sync::Arc;

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use gls_plan::{Cause, Instance, Limit, Options, Watch, check, read_best_known, solve};
use serde_json::json;

use super::falling_cost::FallingCost;
use super::input::InputArgs;
use super::output::OutputArgs;
use super::threads::threads_or_cores;
use super::{console, interrupt};
use crate::flags::Flags;

/// Checking and writing the routes, per customer.
const DELIVERY: Duration = Duration::from_nanos(800);
/// A day's routes take longer to check, and have a timetable.
const DELIVERY_OF_A_DAY: Duration = Duration::from_micros(4);
/// Loading the program before the clock starts, and ending it.
const PROCESS: Duration = Duration::from_millis(1);

/// Find the best routes that the time allows
///
/// Ctrl-C or SIGTERM ends the search early and delivers the best routes so far.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host solve X-n101-k25.vrp --time-limit 2s
  gls-host solve stops.csv --capacity 100 --vehicles 6 --output routes.csv --output routes.svg
  gls-host solve stops.csv --capacity 100 --speed 40 --shift 08:00-17:00 --service 10m --partial
  gls-host solve stops.csv --fleet fleet.csv --speed 40 -o plan.html -o plan.xlsx
  gls-host solve orders.xlsx --matrix osrm.json --column close=Deadline
  gls-host solve vroom.json --format vroom
  gls-host solve C1_10_3.vrp --rounding dimacs
  gls-host solve X-n101-k25.vrp --iterations 100000 --threads 1 --seed 7 --json")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// How long the whole command may take, such as 500ms, 2.5s or 10m [default: 1 s and 10 ms per customer,
    /// at most a minute]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<Duration>,
    /// Stop after N iterations on each thread, so that the seed and the threads fix the result
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// A feasible solution to improve; the result is never worse
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// How many threads search [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Fixes the search's random choices
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
}

fn parse_time(text: &str) -> Result<Duration> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    let time = time.context("expected a time such as 500ms, 2.5s or 10m")?;
    ensure!(time <= Limit::LONGEST, "the longest limit is a year");
    Ok(time)
}

pub fn run(args: &Args, began: Instant) -> Result<()> {
    args.output.report(plan(args, began))
}

fn plan(args: &Args, began: Instant) -> Result<()> {
    let instance = args.input.read()?;
    args.output.prepare(&args.input, &instance)?;
    for (topic, line) in instance.summary() {
        console::note(format_args!("{topic:13}{line}"));
    }
    let start = args.start.as_ref().map(|path| args.input.read_start(path, &instance)).transpose()?;
    let time =
        args.time_limit.or(args.iterations.is_none().then(|| Limit::default_time(instance.customers())));
    let limit = Limit { deadline: time.map(|time| began + time), iterations: args.iterations };
    let budget = match (args.iterations, time) {
        (None, Some(time)) => format!("{time:.1?}"),
        (iterations, _) => format!("{} iterations", iterations.unwrap_or(0)),
    };
    let watch = Arc::new(Watch::new(interrupt::stop_flag()));
    let line = FallingCost::new(Arc::clone(&watch), budget, || best_known(args, &instance));
    let delivery = if instance.is_plain() { DELIVERY } else { DELIVERY_OF_A_DAY };
    let options = Options {
        limit: limit.earlier_by(PROCESS + delivery * instance.customers() as u32),
        threads: threads_or_cores(args.threads),
        seed: args.seed,
        start: start.as_ref(),
        watch: Some(&watch),
    };
    let (outcome, interrupted) = (solve(&instance, &options), watch.is_finishing());
    let solved = match outcome {
        Ok(solved) => solved,
        Err(error) if matches!(*error.cause, Cause::NoPlan(_)) => {
            drop(line);
            return args.output.fail(&instance, error.worded(&Flags));
        }
        Err(error) => return Err(error.into()),
    };
    line.finish(solved.verdict.cost).into_iter().for_each(console::note);
    let first = watch.first_plan_at().unwrap_or_else(Instant::now) - began;
    if let Some(time) = time.filter(|&time| first > time) {
        console::warn(format_args!(
            "the first solution took {first:.1?}, longer than the time limit of {time:.1?}"
        ));
    }
    if interrupted {
        console::note("Interrupted: these are the best routes so far.");
    }
    let details = json!({ "iterations": solved.iterations, "seconds": began.elapsed().as_secs_f64() });
    args.output.deliver(solved.plan(&instance), &details)
}

/// The cost of a feasible solution beside the instance. Any other file there is none of our business.
fn best_known(args: &Args, instance: &Instance) -> Option<f64> {
    let routes = read_best_known(&args.input.file, instance).ok()??;
    Some(check(instance, &routes).cost)
}
