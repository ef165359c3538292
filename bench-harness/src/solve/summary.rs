//! The tables and the plot of `solve`'s results.

use anyhow::Result;
use serde_json::json;

use super::{OURS, Outcome, Row, SOLVERS, Solved};
use crate::bench::Bench;
use crate::python::Python;
use crate::table::{Table, figure, gap_over_seeds, grouped, mean, mean_of_all, percent};

/// Up to this many instances get a row each; of more, only those with our worst gaps.
const MAX_INSTANCE_ROWS: usize = 12;

/// Means over runs that all found a solution.
struct Means {
    gap: Option<f64>,
    seconds: f64,
    peak_mb: f64,
}

fn solved<'a>(row: &&'a Row) -> Option<&'a Solved> {
    if let Outcome::Solved(solved) = &row.outcome { Some(solved) } else { None }
}

/// None unless the solver solved every instance among the rows.
fn means(rows: &[&Row], solver: &str) -> Option<Means> {
    let own = || rows.iter().filter(|row| row.task.solver == solver);
    let runs: Vec<&Solved> = own().map(solved).collect::<Option<_>>()?;
    let complete = rows.iter().all(|row| own().any(|own| own.task.instance == row.task.instance));
    (complete && !runs.is_empty()).then(|| Means {
        gap: mean_of_all(runs.iter().map(|run| run.gap)),
        seconds: mean(runs.iter().map(|run| run.seconds)),
        peak_mb: runs.iter().map(|run| run.process.peak_mb).fold(0.0, f64::max),
    })
}

pub fn report(bench: &Bench, python: &Python, rows: &[Row]) -> Result<()> {
    let solvers: Vec<_> =
        SOLVERS.into_iter().filter(|(name, _)| rows.iter().any(|row| row.task.solver == *name)).collect();
    let mut budgets = grouped(rows, |row| row.task.budget);
    budgets.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (budget, rows) in &mut budgets {
        bench.report(by_instance(*budget, rows, &solvers))?;
        // An instance without a best-known cost has no gap, and must not blank the means of the others.
        let unknown = |row: &Row| solved(&row).is_some_and(|run| run.gap.is_none());
        let without: Vec<&str> =
            rows.iter().filter(|row| unknown(row)).map(|row| &row.task.instance[..]).collect();
        rows.retain(|row| !without.contains(&&row.task.instance[..]));
    }
    report_unsolved(bench, rows)?;

    let header =
        ["solver".to_owned()].into_iter().chain(budgets.iter().map(|(budget, _)| format!("{budget} s")));
    let mut table = Table::new(
        "Mean gap to the best-known costs ± its spread over the seeds, and mean time really taken.",
        header,
    );
    let mut curves = Vec::new();
    for &(solver, label) in &solvers {
        let point = |rows| means(rows, solver).and_then(|means| Some((means.seconds, means.gap?)));
        let points: Vec<_> = budgets.iter().map(|(_, rows)| point(rows)).collect();
        let cells = points.iter().zip(&budgets).map(|(point, (_, rows))| {
            let cell =
                |(seconds, _)| format!("{} ({} s)", gap_over_seeds(gaps(rows, solver)), figure(seconds));
            point.map_or("-".to_owned(), cell)
        });
        table.row([label.to_owned()].into_iter().chain(cells));
        let points: Vec<_> = points.into_iter().flatten().collect();
        curves.extend((!points.is_empty()).then_some((solver, label, points)));
    }
    if matches!(solvers[..], [(OURS, _), _, ..]) {
        let shares = budgets.iter().map(|(_, rows)| share_of_best_peer(rows).map_or("-".to_owned(), figure));
        table.row(["gls ÷ best peer".to_owned()].into_iter().chain(shares));
    }
    bench.report(table)?;
    report_extremes(bench, &budgets)?;

    if curves.is_empty() {
        return bench.report("No plot: no solver has a gap on every instance.");
    }
    let instances = grouped(budgets.iter().flat_map(|(_, rows)| rows), |row| row.task.instance.clone()).len();
    let title = format!("One core, {instances} instance{}", if instances == 1 { "" } else { "s" });
    python.plot(&json!({"title": title, "curves": curves}), &bench.out.join("gap-against-time.svg"))?;
    bench.report("![Gap against time](gap-against-time.svg)")
}

/// Each run's seed and gap.
fn gaps(rows: &[&Row], solver: &str) -> impl Iterator<Item = (u16, f64)> {
    let own = rows.iter().filter(move |row| row.task.solver == solver);
    own.filter_map(|row| Some((row.task.seed, solved(row)?.gap?)))
}

fn report_extremes(bench: &Bench, budgets: &[(f64, Vec<&Row>)]) -> Result<()> {
    let mut table = Table::new("Our single runs.", ["budget", "reach the best-known cost", "worst gap"]);
    for (budget, rows) in budgets {
        let gaps = Vec::from_iter(gaps(rows, OURS).map(|(_, gap)| gap));
        let reached = mean_of_all(gaps.iter().map(|&gap| Some(if gap < 1e-6 { 100.0 } else { 0.0 })));
        table.row([format!("{budget} s"), percent(reached), percent(gaps.into_iter().reduce(f64::max))]);
    }
    bench.report(table)
}

fn share_of_best_peer(rows: &[&Row]) -> Option<f64> {
    let peers = SOLVERS.iter().filter(|(solver, _)| *solver != OURS);
    let best = peers.filter_map(|(solver, _)| means(rows, solver)?.gap).min_by(f64::total_cmp)?;
    Some(means(rows, OURS)?.gap? / best).filter(|share| share.is_finite())
}

fn by_instance(budget: f64, rows: &[&Row], solvers: &[(&str, &str)]) -> Table {
    let mut instances = grouped(rows.iter().copied(), |row| row.task.instance.clone());
    let mut title = format!("At {budget} s: gap, seconds and the process's peak MB");
    if instances.len() > MAX_INSTANCE_ROWS {
        let gap = |rows: &[&Row]| means(rows, solvers[0].0).and_then(|means| means.gap).unwrap_or(f64::MIN);
        instances.sort_by(|a, b| gap(&b.1).total_cmp(&gap(&a.1)));
        title += &format!(", on the {MAX_INSTANCE_ROWS} worst of {} for {}", instances.len(), solvers[0].1);
    }
    let mut table =
        Table::new(title + ".", ["instance"].into_iter().chain(solvers.iter().map(|&(_, label)| label)));
    for (name, rows) in instances.into_iter().take(MAX_INSTANCE_ROWS) {
        let cell =
            |Means { gap, seconds, peak_mb }| format!("{}, {}, {peak_mb:.0}", percent(gap), figure(seconds));
        let cells = solvers.iter().map(|(solver, _)| means(&rows, solver).map_or("-".to_owned(), cell));
        table.row([name].into_iter().chain(cells));
    }
    table
}

fn report_unsolved(bench: &Bench, rows: &[Row]) -> Result<()> {
    let unsolved = rows.iter().filter_map(|Row { task, outcome }| match outcome {
        Outcome::Unsolved { unsolved } => Some((&task.solver, task.budget, unsolved.lines().next()?)),
        Outcome::Solved(_) => None,
    });
    let groups = grouped(unsolved, |&key| key);
    let mut table = Table::new("Runs without a solution.", ["solver", "budget", "runs", "reason"]);
    for ((solver, budget, reason), runs) in &groups {
        table.row([solver.as_str(), &format!("{budget} s"), &runs.len().to_string(), *reason]);
    }
    if groups.is_empty() { Ok(()) } else { bench.report(table) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peer_that_misses_an_instance_has_no_mean() {
        let row = |(solver, instance, gap): (&str, &str, Option<f64>)| {
            let process = json!({"wall_seconds": 1, "cpu_seconds": 1, "peak_mb": 1});
            let mut row = match gap {
                Some(gap) => json!({"cost": 1, "gap": gap, "seconds": 1, "process": process}),
                None => json!({"unsolved": "none in time"}),
            };
            (row["solver"], row["instance"], row["budget"], row["seed"]) =
                (json!(solver), json!(instance), json!(1), json!(1));
            serde_json::from_value::<Row>(row).unwrap()
        };
        let rows = [
            ("gls", "a", Some(1.0)),
            ("gls", "b", Some(2.0)),
            ("pyvrp", "a", Some(4.0)),
            ("pyvrp", "b", Some(8.0)),
            ("hygese", "a", Some(0.1)),
            ("hygese", "b", None),
            ("commiv", "a", Some(0.1)),
        ];
        assert_eq!(share_of_best_peer(&rows.map(row).each_ref()), Some(0.25));
    }
}
