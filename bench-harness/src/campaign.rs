//! What a campaign of the 510 variants costs.

use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use gls_core::Variant;
use gls_host::study::campaign::Folder;
use gls_host::study::generate::{ifg_like, ifg_study};
use serde::Serialize;
use serde_json::Value;

use crate::bench::{Bench, progress};
use crate::cases::Case;
use crate::engines::{self, Row, Sample};
use crate::launch::{self, Usage};
use crate::table::{Table, figure};
use crate::timing::{CodePaths, Input};

const STUDY_X_INSTANCES: f64 = 100.0;
const STUDY_STARTS: f64 = 5_000.0;

/// `run` on two threads against one, its time outside descents, and the cost of the full study
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness campaign --campaign-starts 10")]
pub struct Args {
    #[command(flatten)]
    plan: Plan,
    #[command(flatten, next_help_heading = "The sample that prices the literal engine")]
    sample: Sample,
}

#[derive(clap::Args)]
#[group(id = "campaign")]
pub struct Plan {
    /// Starts per instance in each campaign; a multiple of five weighs the heuristics equally
    #[arg(long, value_name = "N", default_value_t = 5)]
    campaign_starts: u32,
    /// Sizes of the IFG-like sample, in which λ takes turns; give none to leave out the cost of the study
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, default_value = "300,500,700,900")]
    ifg_sizes: Vec<usize>,
}

#[derive(Serialize)]
struct Campaign {
    instances: usize,
    threads: usize,
    process: Usage,
    descents: u64,
    descent_seconds: f64,
    work: u64,
    cost: u64,
}

pub struct Efficiency {
    pub two_threads: f64,
    alone: Campaign,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let cases = bench.cases()?;
    let efficiency = efficiency(bench, &cases, &args.plan)?;
    if args.plan.ifg_sizes.is_empty() {
        return Ok(());
    }
    let literal = engines::measure(bench, &cases, &args.sample, &CodePaths::best_only())?;
    study_cost(bench, (&efficiency, &literal), &args.plan, &args.sample)
}

/// Scales up what was measured on the X instances, and the same on a sample of the IFG-like ones.
pub fn study_cost(bench: &Bench, on_x: (&Efficiency, &[Row]), plan: &Plan, sample: &Sample) -> Result<()> {
    if plan.ifg_sizes.is_empty() {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let sizes = plan.ifg_sizes.iter().zip(ifg_study().cycle()).map(|(&size, (_, lambda))| (size, lambda));
    let store = |(customers, lambda)| Case::store(ifg_like(customers, lambda, 0)?, folder.path());
    let ifg = sizes.map(store).collect::<Result<Vec<_>>>()?;
    let on_ifg = campaign(bench, &ifg, plan, 1)?;
    let literal_on_ifg = engines::measure(bench, &ifg, sample, &CodePaths::best_only())?;

    let mut table = Table::new(
        "The full study (510 variants, 5,000 starts) in core-hours, estimated from samples.",
        ["set", "instances", "sampled", "fast", "literal"],
    );
    let mut totals = [0.0; 2];
    let sets = [
        ("X", STUDY_X_INSTANCES, &on_x.0.alone, on_x.1),
        ("IFG-like", ifg_study().count() as f64, &on_ifg, &literal_on_ifg[..]),
    ];
    for (name, instances, campaign, rows) in sets {
        // Work counts what the literal engine does, so a few of its descents price all that the campaign made.
        let rows = Vec::from_iter(rows.iter().filter(|row| row.input() == Input::Coordinates));
        ensure!(!rows.is_empty(), "the cost of the study needs `--inputs coordinates`, or no `--ifg-sizes`");
        let seconds_per_work = rows.iter().map(|row| row.literal_seconds).sum::<f64>()
            / rows.iter().map(|row| row.outcome.work as f64).sum::<f64>();
        let outside = campaign.process.wall_seconds - campaign.descent_seconds;
        let scale = instances * Variant::of_paper().count() as f64 * STUDY_STARTS / campaign.descents as f64;
        let hours = [campaign.descent_seconds, seconds_per_work * campaign.work as f64]
            .map(|descents| scale * (descents + outside) / 3600.0);
        totals = [totals[0] + hours[0], totals[1] + hours[1]];
        table.row([
            name,
            &instances.to_string(),
            &campaign.instances.to_string(),
            &figure(hours[0]),
            &figure(hours[1]),
        ]);
    }
    table.row(["both", "", "", &figure(totals[0]), &figure(totals[1])]);
    bench.report(table)
}

pub fn efficiency(bench: &Bench, cases: &[Case], plan: &Plan) -> Result<Efficiency> {
    ensure!(bench.cores.len() >= 2, "comparing two threads with one takes two cores");
    let (alone, pair) = (campaign(bench, cases, plan, 1)?, campaign(bench, cases, plan, 2)?);
    ensure!((alone.work, alone.cost) == (pair.work, pair.cost), "one thread and two gave different results");
    let mut table = Table::new(
        format!("`run`: {} descents on {} instances.", alone.descents, cases.len()),
        ["threads", "seconds", "speed-up", "outside descents", "peak MB"],
    );
    let speedup = |run: &Campaign| alone.process.wall_seconds / run.process.wall_seconds;
    let outside =
        |run: &Campaign| 100.0 * (1.0 - run.descent_seconds / run.process.wall_seconds / run.threads as f64);
    for run in [&alone, &pair] {
        let [seconds, speedup, peak] =
            [run.process.wall_seconds, speedup(run), run.process.peak_mb].map(figure);
        table.row([run.threads.to_string(), seconds, speedup, format!("{:.1}%", outside(run)), peak]);
    }
    bench.report(table)?;
    Ok(Efficiency { two_threads: speedup(&pair), alone })
}

fn campaign(bench: &Bench, cases: &[Case], plan: &Plan, threads: usize) -> Result<Campaign> {
    progress(format_args!("campaign: {} instances, --threads {threads}", cases.len()));
    let scratch = tempfile::tempdir_in(&bench.out)?;
    let out = scratch.path().join("campaign");
    let mut command = Command::new(bench.gls_host()?);
    command.arg("run").args(cases.iter().map(|case| &case.path)).arg("--out").arg(&out).arg("--json");
    command.args([format!("--starts={}", plan.campaign_starts), format!("--threads={threads}")]);
    let finished = launch::measure(&command, &bench.cores[..threads], None)?;
    finished.reply::<Value>().with_context(|| format!("{command:?} failed"))?;

    let (instances, process) = (cases.len(), finished.usage);
    let mut sums =
        Campaign { instances, threads, process, descents: 0, descent_seconds: 0.0, work: 0, cost: 0 };
    let folder = Folder::open(&out)?;
    for batch in (0..folder.manifest().instances.len()).flat_map(|instance| folder.rows(instance)) {
        for row in batch.map_err(|damage| anyhow!("{}: {}", damage.path.display(), damage.reason))? {
            sums.descents += 1;
            sums.descent_seconds += row.seconds;
            sums.work += row.work;
            sums.cost += row.cost;
        }
    }
    bench.record("campaign", &sums)?;
    Ok(sums)
}
