//! Writes the tests' delivery areas as instances, so that `solve` can measure any solver on them.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use gls_plan::{Costs, Formula, Instance, Problem, instance_text};

use crate::bench::{Bench, progress};
use crate::shapes::Shape;
use crate::shapes::areas::{NAMES, area};

/// Write generated delivery areas, each with the best plan of some long searches
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo bench-harness areas my-areas\n  \
    cargo bench-harness solve --instances my-areas --budgets 1 --seeds 1,2,3")]
pub struct Args {
    /// The folder for the instances and their plans
    folder: PathBuf,
    /// Each seed gives other areas of the same kinds
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The time of each search for the best plan, as `gls-host solve` takes it
    #[arg(long, value_name = "TIME", default_value = "5s")]
    time_limit: String,
    /// How many such searches to make
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    searches: u64,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let gls_host = bench.gls_host()?;
    fs::create_dir_all(&args.folder).with_context(|| format!("cannot make {}", args.folder.display()))?;
    for name in NAMES {
        progress(format_args!("areas: {name}"));
        let path = args.folder.join(name).with_extension("vrp");
        fs::write(&path, instance_text(&instance(name, &area(name, args.seed))?, None))?;
        let mut plans = Vec::new();
        for search in 0..args.searches {
            let mut command = std::process::Command::new(&gls_host);
            // Seeds that no measured run can have.
            let seed = format!("--seed={}", (1 << 16) + search);
            let plan = crate::launch::output_of(command.arg("solve").arg(&path).args([
                "--time-limit",
                &args.time_limit,
                &seed,
            ]))?;
            let cost: u64 = plan.rsplit(' ').next().unwrap_or_default().parse().context("no cost")?;
            plans.push((cost, plan));
        }
        let (_, best) = plans.into_iter().min().context("no search")?;
        fs::write(path.with_extension("sol"), best + "\n")?;
    }
    Ok(())
}

fn instance(name: &str, shape: &Shape) -> Result<Instance> {
    let reals = |numbers: &[u32]| numbers.iter().copied().map(f64::from).collect::<Vec<_>>();
    let (costs, coordinates) = if shape.matrix.is_empty() {
        (Costs::Formula(Formula::Euclidean), shape.places.clone())
    } else {
        (Costs::Matrix(reals(&shape.matrix).into()), Vec::new())
    };
    let mut problem =
        Problem::new(costs, coordinates).with_demands(reals(&shape.demands), shape.capacity.into())?;
    if let Some(length) = shape.length_limit {
        problem.limit_length(Some(length.limit as f64), length.service_time.into());
    }
    Ok(Instance::new(name, problem)?)
}
