//! The fast engine against the literal one.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use gls_core::{Engine, Problem, Variant};
use gls_host::study::starts::{Heuristic, Starts};
use serde::{Deserialize, Serialize};

use crate::bench::{Bench, progress, recorded};
use crate::cases::Case;
use crate::table::{Table, figure, geometric_mean, grouped};
use crate::timing::{CodePaths, Input, Outcome, Routes, Timer};

/// The fast engine against the literal one, with equal results
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness engines --simd best --inputs coordinates")]
pub struct Args {
    #[command(flatten)]
    pub sample: Sample,
    #[command(flatten)]
    pub paths: CodePaths,
}

#[derive(clap::Args)]
pub struct Sample {
    /// How many of the paper's 510 variants to sample
    #[arg(long, value_name = "N", default_value_t = 17, value_parser = clap::value_parser!(u16).range(1..=510))]
    sample: u16,
    /// A variant to take in place of the sample; may be repeated
    #[arg(long = "only-variant", value_name = "SPEC")]
    only_variants: Vec<Variant>,
    /// Start every variant from each of these [default: the five take turns]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    heuristics: Vec<Heuristic>,
    /// The seed of the starts and of r-K-fi
    #[arg(long, value_name = "S", default_value_t = 0)]
    start_seed: u64,
    /// Take the literal engine's results from an earlier run's folder where it has them; for tuning
    #[arg(long, value_name = "DIR")]
    literal_from: Option<PathBuf>,
}

/// One descent on one code path, by both engines.
#[derive(Serialize, Deserialize)]
pub struct Row {
    #[serde(flatten)]
    task: Task,
    simd: String,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub literal_seconds: f64,
    pub fast_seconds: f64,
}

impl Row {
    pub fn input(&self) -> Input {
        self.task.input
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Task {
    instance: String,
    customers: usize,
    variant: String,
    heuristic: String,
    seed: u64,
    input: Input,
}

/// One code path's speed over the literal engine's.
pub struct Speedup {
    pub path: String,
    pub overall: f64,
    pub largest_instance: (usize, f64),
    pub slowest_variant: (String, f64),
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    report(bench, &measure(bench, &bench.cases()?, &args.sample, &args.paths)?).map(drop)
}

/// The numbers of operator sets, rules, schemes and strengths are coprime, so stepping through all four at once
/// visits each variant once, and any prefix holds the options of each choice equally often.
fn balanced_variants() -> impl Iterator<Item = Variant> {
    let paper: Vec<Variant> = Variant::of_paper().collect();
    (0..paper.len()).map(move |step| paper[((step % 17 * 5 + step % 5) * 2 + step % 2) * 3 + step % 3])
}

pub fn measure(bench: &Bench, cases: &[Case], sample: &Sample, paths: &CodePaths) -> Result<Vec<Row>> {
    let earlier: Vec<Row> =
        sample.literal_from.as_ref().map_or(Ok(Vec::new()), |dir| recorded(dir, "engines"))?;
    let mut variants = sample.only_variants.clone();
    if variants.is_empty() {
        variants.extend(balanced_variants().take(sample.sample.into()));
    }
    bench.pinned(|| {
        let mut rows = Vec::new();
        for (case_number, case) in (0..).zip(cases) {
            progress(format_args!("engines: {}", case.name));
            let starts = Starts::new(&case.instance.plain(), sample.start_seed)?;
            for &input in &paths.inputs {
                let matrix = &mut Vec::new();
                let problem = input.problem(case, matrix)?;
                for (number, &variant) in (0..).zip(&variants) {
                    // The extra step after five variants keeps a rule from always meeting one heuristic.
                    let in_turn = [Heuristic::of_start(case_number + number + number / 5)];
                    for heuristic in
                        if sample.heuristics.is_empty() { &in_turn } else { &sample.heuristics[..] }
                    {
                        let task = Task {
                            instance: case.name.clone(),
                            customers: problem.customers(),
                            variant: variant.to_string(),
                            heuristic: heuristic.to_string(),
                            seed: sample.start_seed,
                            input,
                        };
                        let start = starts.get(heuristic.first_start()).routes;
                        for row in (Race { case, problem, variant, start }).run(task, paths, &earlier)? {
                            bench.record("engines", &row)?;
                            rows.push(row);
                        }
                    }
                }
            }
        }
        Ok(rows)
    })
}

struct Race<'a> {
    case: &'a Case,
    problem: Problem<'a>,
    variant: Variant,
    start: Routes,
}

impl Race<'_> {
    fn run(&self, task: Task, paths: &CodePaths, earlier: &[Row]) -> Result<Vec<Row>> {
        let descend = |engine| {
            Timer::new(self.case, self.problem, self.variant, engine, &mut Vec::new())?
                .descend(&self.start, task.seed)
        };
        let (literal_seconds, expected) = match earlier.iter().find(|row| row.task == task) {
            Some(row) => (row.literal_seconds, row.outcome.clone()),
            None => descend(Engine::Literal)?,
        };
        let mut rows = Vec::new();
        for level in paths.simd_levels() {
            let ((fast_seconds, outcome), simd) = (descend(Engine::Fast(level))?, level.name().to_owned());
            ensure!(
                outcome == expected,
                "the engines differ on {task:?}\nliteral: {expected:?}\n{simd}: {outcome:?}"
            );
            rows.push(Row { task: task.clone(), simd, outcome, literal_seconds, fast_seconds });
        }
        Ok(rows)
    }
}

fn speedup<'a>(rows: impl IntoIterator<Item = &'a &'a Row>) -> f64 {
    geometric_mean(rows.into_iter().map(|row| row.literal_seconds / row.fast_seconds))
}

pub fn report(bench: &Bench, rows: &[Row]) -> Result<Vec<Speedup>> {
    let paths = grouped(rows, |row| format!("{}, {}", row.task.input.name(), row.simd));
    let breakdowns: [(&str, Label); 3] = [
        ("instance", |task| &task.instance),
        ("start", |task| &task.heuristic),
        ("variant", |task| &task.variant),
    ];
    for (what, label) in breakdowns {
        let header =
            [what, "literal ms", "fast ms"].into_iter().chain(paths.iter().map(|(path, _)| &path[..]));
        let mut table =
            Table::new(format!("Speed-up of `fast` by {what}; times are for {}.", paths[0].0), header);
        for (name, first) in grouped(paths[0].1.iter().copied(), |&row| label(&row.task)) {
            let literal = geometric_mean(first.iter().map(|row| 1e3 * row.literal_seconds));
            let ratios =
                paths.iter().map(|(_, rows)| speedup(rows.iter().filter(|row| label(&row.task) == name)));
            let figures = [literal, literal / speedup(&first)].into_iter().chain(ratios).map(figure);
            table.row([name.to_owned()].into_iter().chain(figures));
        }
        bench.report(table)?;
    }

    let title =
        format!("`fast` against `literal`: geometric means of {} equal descents each.", paths[0].1.len());
    let speedups: Vec<Speedup> = paths.into_iter().map(|(path, rows)| Speedup::of(path, &rows)).collect();
    let largest = format!("at {} customers", speedups[0].largest_instance.0);
    let mut table = Table::new(title, ["path", "speed-up", &largest, "least", "on variant"]);
    for Speedup { path, overall, largest_instance, slowest_variant: (variant, least) } in &speedups {
        table.row([path, &figure(*overall), &figure(largest_instance.1), &figure(*least), variant]);
    }
    bench.report(table)?;
    Ok(speedups)
}

type Label = fn(&Task) -> &str;

impl Speedup {
    fn of(path: String, rows: &[&Row]) -> Self {
        let customers = rows.iter().map(|row| row.task.customers).max().unwrap_or(0);
        let largest = speedup(rows.iter().filter(|row| row.task.customers == customers));
        let variants = grouped(rows, |row| row.task.variant.clone()).into_iter();
        let slowest = variants.map(|(name, rows)| (name, speedup(rows))).min_by(|a, b| a.1.total_cmp(&b.1));
        Self {
            path,
            overall: speedup(rows),
            largest_instance: (customers, largest),
            slowest_variant: slowest.unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_sample_is_balanced_and_grows_to_all_variants() {
        assert_eq!(balanced_variants().collect::<HashSet<_>>(), Variant::of_paper().collect());
        for (choice, options) in [17, 5, 2, 3].into_iter().enumerate() {
            let option = |variant: &Variant| variant.to_string().split(':').nth(choice).map(str::to_owned);
            let groups = grouped(balanced_variants().take(17), option);
            assert_eq!(groups.len(), options);
            assert!(groups.iter().all(|(_, group)| group.len() >= 17 / options));
        }
    }
}
