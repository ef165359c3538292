//! Our descents against PyVRP's local search, from the same starts.

use anyhow::{Context, Result, bail};
use gls_core::{Engine, Variant};
use gls_host::study::descend::DEFAULT_VARIANT;
use gls_host::study::starts::{Heuristic, Starts};
use serde::Serialize;
use serde_json::{Value, json};

use crate::bench::{Bench, progress};
use crate::cases::Case;
use crate::python::{Python, Reply};
use crate::table::{Table, figure, geometric_mean, grouped, mean, mean_of_all, percent};
use crate::timing::{CodePaths, Routes, Timer};

pub const PAPER_VARIANT: &str = "all:fi:composite:medium";
const HEURISTICS: [Heuristic; 2] = [Heuristic::Savings, Heuristic::NearestNeighbor];

/// Our descents against PyVRP's local search, from the same starts
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness descents --variants all:fi:queue:knn-15 --simd best")]
pub struct Args {
    #[command(flatten)]
    plan: Plan,
    #[command(flatten)]
    paths: CodePaths,
}

#[derive(clap::Args)]
#[group(id = "descents")]
pub struct Plan {
    /// The variants to set against PyVRP
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_values = [PAPER_VARIANT, DEFAULT_VARIANT, "all:3-si:queue:knn-9"]
    )]
    variants: Vec<Variant>,
    /// Starts from each of savings and nearest-neighbor, per instance
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..))]
    starts: u64,
    /// The seed of those starts and of both searches
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

#[derive(Serialize)]
struct Row<'a> {
    instance: &'a str,
    start: u64,
    variant: String,
    path: String,
    ours: End,
    pyvrp: End,
}

#[derive(Clone, Copy, Serialize)]
struct End {
    seconds: f64,
    cost: f64,
    gap: Option<f64>,
}

/// One variant on one code path, against PyVRP.
pub struct Comparison {
    pub variant: String,
    pub path: String,
    pub speedup: f64,
    /// Whether it ends no worse on average, from each kind of start.
    pub no_worse: bool,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    compare(bench, &bench.cases()?, &args.plan, &args.paths).map(drop)
}

pub fn compare(bench: &Bench, cases: &[Case], plan: &Plan, paths: &CodePaths) -> Result<Vec<Comparison>> {
    let python = Python::open(bench, &["pyvrp"])?;
    let mut rows = Vec::new();
    for case in cases {
        progress(format_args!("descents: {}", case.name));
        rows.extend(bench.pinned(|| measure(bench, &python, case, plan, paths))?);
    }
    report(bench, &rows)
}

fn measure<'a>(
    bench: &Bench,
    python: &Python,
    case: &'a Case,
    plan: &Plan,
    paths: &CodePaths,
) -> Result<Vec<Row<'a>>> {
    let (numbers, starts) = starts(case, plan)?;
    let theirs = ends(python, "pyvrp", case, json!({"starts": starts, "seed": plan.seed}), bench)?;

    let (mut rows, matrix, memory) = (Vec::new(), &mut Vec::new(), &mut Vec::new());
    for &input in &paths.inputs {
        let problem = input.problem(case, matrix)?;
        for simd in paths.simd_levels() {
            for &variant in &plan.variants {
                let mut timer = Timer::new(case, problem, variant, Engine::Fast(simd), memory)?;
                // Warms the caches, as PyVRP's adapter does.
                timer.descend(&starts[0], plan.seed)?;
                for ((start, routes), &pyvrp) in numbers.iter().copied().zip(&starts).zip(&theirs) {
                    let (seconds, outcome) = timer.descend(routes, plan.seed)?;
                    let ours = End { seconds, cost: outcome.cost, gap: case.gap(outcome.cost) };
                    let path = format!("{}, {}", input.name(), simd.name());
                    rows.push(Row {
                        instance: &case.name,
                        start,
                        variant: variant.to_string(),
                        path,
                        ours,
                        pyvrp,
                    });
                }
            }
        }
    }
    rows.iter().try_for_each(|row| bench.record("descents", row))?;
    Ok(rows)
}

/// The same comparison, with our descent called from Python too.
pub fn compare_from_python(bench: &Bench, python: &Python, plan: &Plan) -> Result<()> {
    let (cases, mut rows) = (bench.cases()?, Vec::new());
    for case in &cases {
        progress(format_args!("descents from Python: {}", case.name));
        let (numbers, starts) = starts(case, plan)?;
        let theirs = ends(python, "pyvrp", case, json!({"starts": starts, "seed": plan.seed}), bench)?;
        for variant in plan.variants.iter().map(Variant::to_string) {
            let ours = ends(
                python,
                "gls_vrp",
                case,
                json!({"starts": starts, "seed": plan.seed, "variant": variant}),
                bench,
            )?;
            for ((&start, ours), &pyvrp) in numbers.iter().zip(ours).zip(&theirs) {
                rows.push(Row {
                    instance: &case.name,
                    start,
                    variant: variant.clone(),
                    path: "from Python".to_owned(),
                    ours,
                    pyvrp,
                });
            }
        }
    }
    rows.iter().try_for_each(|row| bench.record("python-descents", row))?;
    report(bench, &rows).map(drop)
}

/// The starts, after their numbers.
fn starts(case: &Case, plan: &Plan) -> Result<(Vec<u64>, Vec<Routes>)> {
    let source = Starts::new(&case.instance.plain(), plan.seed)?;
    let numbers = (0..plan.starts).flat_map(|round| HEURISTICS.map(|kind| kind.start(round)));
    Ok(numbers.map(|number| (number, source.get(number).routes)).unzip())
}

fn ends(python: &Python, package: &str, case: &Case, job: Value, bench: &Bench) -> Result<Vec<End>> {
    let reply = python.run(package, case, job, bench.cores[0], None)?.reply();
    let answers = match reply.with_context(|| format!("{package} failed"))? {
        Reply::Answers(answers) => answers,
        Reply::Unsupported(reason) => bail!("{}: {reason}", case.name),
    };
    let mut ends = Vec::new();
    for answer in answers {
        let cost =
            case.cost(&answer.routes.with_context(|| format!("it ended infeasible on {}", case.name))?)?;
        ends.push(End { seconds: answer.seconds, cost, gap: case.gap(cost) });
    }
    Ok(ends)
}

fn from<'a>(rows: &[&'a Row<'a>], kind: Heuristic) -> impl Iterator<Item = &'a Row<'a>> {
    rows.iter().copied().filter(move |row| Heuristic::of_start(row.start) == kind)
}

fn report(bench: &Bench, rows: &[Row]) -> Result<Vec<Comparison>> {
    let cells = |rows: &[&Row], side: fn(&Row) -> End| {
        HEURISTICS.map(|kind| {
            let milliseconds = geometric_mean(from(rows, kind).map(|row| 1e3 * side(row).seconds));
            let gap = mean_of_all(from(rows, kind).map(|row| side(row).gap));
            format!("{} ms, {}", figure(milliseconds), percent(gap))
        })
    };
    let mut table = Table::new(
        "One descent: geometric mean of the time without set-up, and mean gap at the end.",
        ["search", "path", "from savings", "from nearest-neighbor", "times as fast", "ends no worse"],
    );
    let groups = grouped(rows, |row| (row.variant.clone(), row.path.clone()));
    let [savings, nearest] = cells(&groups[0].1, |row| row.pyvrp);
    table.row(["PyVRP", "matrix", &savings, &nearest, "1", ""]);
    let mut comparisons = Vec::new();
    for ((variant, path), rows) in groups {
        let speedup = geometric_mean(rows.iter().map(|row| row.pyvrp.seconds / row.ours.seconds));
        // Without a best-known cost, PyVRP's own serves as the scale.
        let excess = |Row { ours, pyvrp, .. }: &Row| match ours.gap.zip(pyvrp.gap) {
            Some((ours, theirs)) => ours - theirs,
            None => 100.0 * (ours.cost / pyvrp.cost - 1.0),
        };
        let no_worse = HEURISTICS.iter().all(|&kind| mean(from(&rows, kind).map(excess)) <= 0.0);
        let [savings, nearest] = cells(&rows, |row| row.ours);
        table.row([
            variant.as_str(),
            &path,
            &savings,
            &nearest,
            &figure(speedup),
            if no_worse { "yes" } else { "no" },
        ]);
        comparisons.push(Comparison { variant, path, speedup, no_worse });
    }
    bench.report(table)?;
    Ok(comparisons)
}
