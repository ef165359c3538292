//! `gls-host descend`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use gls_core::Variant;
use gls_plan::files::is_standard_input;
use gls_plan::{Plan, ReadOptions, check};

use super::input::{InputArgs, read_instance};
use super::output::OutputArgs;
use crate::flags::Flags;
use crate::study::descend::{DEFAULT_VARIANT, descend, draw_start, reserve_memory};
use crate::study::engine::EngineChoice;
use crate::study::starts::Heuristic;

/// Run one local search from a start to its local optimum
///
/// This shows what one variant does on the problem of the paper, which has one depot, one kind of vehicle and
/// no time windows. For any other problem, and for the best routes in a given time, use `solve`.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host descend X-n101-k25.vrp
  gls-host descend X-n101-k25.vrp --start first.sol --variant '2/2*/rel/ex:bi:vnd:strong' --json
  gls-host descend stops.csv --capacity 100 --output routes.svg")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// A solution file, or nearest-neighbor, nearest-insertion, random-insertion, best-insertion or savings
    #[arg(long, value_name = "FILE|HEURISTIC", default_value = "savings")]
    #[arg(value_parser = PathBufValueParser::new().try_map(Start::parse))]
    start: Start,
    /// The search, as OPERATORS:RULE:SCHEME:STRENGTH
    ///
    /// OPERATORS: all, or some of 2, 2*, rel, ex, strel, stex and stexi joined by /. RULE: fi, K-fi, r-K-fi,
    /// K-si or bi. SCHEME: composite, vnd or queue. STRENGTH: strong, medium, weak, knn-K or factors such as
    /// 0.01/0.1, with +depot to keep all depot arcs, or +depot-0.3 to keep that share.
    #[arg(long, value_name = "SPEC", default_value = DEFAULT_VARIANT)]
    variant: Variant,
    /// How moves are found
    #[arg(long, value_enum, default_value_t)]
    engine: EngineChoice,
    /// Fixes the heuristic's start and the draws of r-K-fi
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Debug)]
enum Start {
    Heuristic(Heuristic),
    File(PathBuf),
}

impl Start {
    fn parse(path: PathBuf) -> Result<Self> {
        match path.to_string_lossy().parse() {
            Ok(heuristic) => Ok(Self::Heuristic(heuristic)),
            Err(unknown) => {
                let is_file = path.exists() || path.extension().is_some() || is_standard_input(&path);
                ensure!(is_file, "there is no such file, and it is an {unknown}");
                Ok(Self::File(path))
            }
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let instance =
        read_instance(&args.input.file, &ReadOptions { keeps_markers: true, ..args.input.options()? })?;
    instance.ensure_plain()?;
    args.output.prepare(&args.input, &instance)?;
    let engine = args.engine.engine();
    let mut memory = reserve_memory(&instance, &args.variant, engine)?;
    let start = match &args.start {
        Start::File(path) => args.input.read_start(path, &instance)?,
        Start::Heuristic(heuristic) => match draw_start(&instance, *heuristic, args.seed, &Flags) {
            Ok(routes) => routes,
            Err(reason) => return args.output.fail(&instance, reason),
        },
    };
    let outcome = descend(&instance, &args.variant, engine, &mut memory, &start, args.seed)
        .context("the search cannot take this start (figures are in its own, scaled units)")?;
    let routes = Vec::from_iter(outcome.routes.iter().filter(|route| !route.is_empty()).cloned());
    args.output
        .deliver(Plan { instance: &instance, routes: &routes, verdict: &check(&instance, &routes) }, &outcome)
}
