//! Benchmarks of gls, and of other solvers beside it. `README.md` gives each one's method.

mod areas;
mod bench;
mod campaign;
mod cases;
mod descents;
mod engines;
mod latency;
mod launch;
mod machine;
mod os;
mod package;
mod python;
mod scaling;
#[path = "../../core/tests/shapes/mod.rs"]
mod shapes;
mod solve;
mod starts;
mod table;
mod targets;
mod threads;
mod timing;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use gls_host::cli::console;

use bench::Bench;

/// Benchmarks of gls, and of other solvers beside it
#[derive(Parser)]
#[command(after_help = "Example:\n  cargo bench-harness targets --data ~/cvrplib")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: bench::Options,
}

#[derive(Subcommand)]
enum Command {
    Engines(engines::Args),
    Descents(descents::Args),
    Solve(solve::Args),
    Summarize(solve::SummarizeArgs),
    Threads(threads::Args),
    Areas(areas::Args),
    Starts(starts::Args),
    Scaling(scaling::Args),
    Latency(latency::Args),
    Campaign(campaign::Args),
    Python(package::Args),
    Targets(targets::Args),
    #[command(hide = true)]
    Launch(launch::Args),
}

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse()) else { return ExitCode::SUCCESS };
    console::note(format_args!("error: {error:#}"));
    ExitCode::from(2)
}

fn run(Cli { command, options }: Cli) -> Result<()> {
    let bench = || Bench::open(options);
    match command {
        Command::Engines(args) => engines::run(&bench()?, &args),
        Command::Descents(args) => descents::run(&bench()?, &args),
        Command::Solve(args) => solve::run(&bench()?, &args),
        Command::Summarize(args) => solve::summarize(&bench()?, &args),
        Command::Threads(args) => threads::run(&bench()?, &args),
        Command::Areas(args) => areas::run(&bench()?, &args),
        Command::Starts(args) => starts::run(&bench()?, &args),
        Command::Scaling(args) => scaling::run(&bench()?, &args),
        Command::Latency(args) => latency::run(&bench()?, &args),
        Command::Campaign(args) => campaign::run(&bench()?, &args),
        Command::Python(args) => package::run(&bench()?, &args),
        Command::Targets(args) => targets::run(&bench()?, &args),
        Command::Launch(args) => launch::run(&args),
    }
}
