//! How long a caller waits: for one step, for a first plan, and for a new plan after one more order.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use gls_core::{Descent, Engine, Footprint, Metric, Point, Problem, Solver, Status, Variant};
use gls_plan::{Instance, check};
use serde_json::json;

use crate::bench::{Bench, progress};
use crate::descents::PAPER_VARIANT;
use crate::scaling;
use crate::table::{Table, figure};
use crate::timing::Routes;

/// Iterations a customer for the solver whose steps are timed, and whose plan then takes new orders.
const ITERATIONS: u64 = 20;
/// New orders for each instance.
const ORDERS: usize = 100;

/// The median and the 99.9th percentile of a step, of a first plan, and of re-planning after one new order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo bench-harness latency --sizes 100 --effort 200")]
pub struct Args {
    /// Numbers of customers
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "100,1000")]
    sizes: Vec<usize>,
    /// The effort of a step
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    effort: u64,
    /// Generated instances of each size. Each gives 100 new orders, and 100 first plans
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u64).range(1..))]
    rounds: u64,
    /// Enlarge the vehicles until this many can carry all orders, and time only the first plan and the solver's steps
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..))]
    routes: Vec<u32>,
    /// The seed of the first instance and of its searches
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

/// Microseconds by the wall clock, which is what a caller sees, and takes no system call to read.
#[derive(Default)]
struct Samples(Vec<(String, Vec<f64>)>);

impl Samples {
    fn time<T>(&mut self, name: &str, call: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = call();
        let microseconds = 1e6 * began.elapsed().as_secs_f64();
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some((_, samples)) => samples.push(microseconds),
            None => self.0.push((name.to_owned(), vec![microseconds])),
        }
        result
    }
}

/// The smallest value that this many thousandths of them do not exceed.
fn percentile(sorted: &[f64], thousandths: usize) -> f64 {
    sorted[(sorted.len() * thousandths).div_ceil(1000) - 1]
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let mut table = Table::new(
        format!("Latency in microseconds. A step has an effort of {}.", args.effort),
        ["customers", "call", "samples", "median", "99th percentile", "99.9th percentile", "longest"],
    );
    for &customers in &args.sizes {
        progress(format_args!("latency: {customers} customers"));
        for (call, mut samples) in bench.pinned(|| measure(customers, args))?.0 {
            samples.sort_by(f64::total_cmp);
            let figures @ [median, p99, p999, longest] =
                [500, 990, 999, 1000].map(|share| percentile(&samples, share));
            let row = json!({
                "customers": customers, "call": call, "effort": args.effort, "samples": samples.len(),
                "median_us": median, "p99_us": p99, "p999_us": p999, "longest_us": longest,
            });
            bench.record("latency", &row)?;
            table.row(
                [customers.to_string(), call, samples.len().to_string()]
                    .into_iter()
                    .chain(figures.map(figure)),
            );
        }
    }
    bench.report(table)
}

fn measure(customers: usize, args: &Args) -> Result<Samples> {
    let mut samples = Samples::default();
    for seed in (0..args.rounds).map(|round| args.seed.wrapping_add(round)) {
        let orders = Orders::new(customers, seed)?;
        if !args.routes.is_empty() {
            time_long_routes(orders, args, seed, &mut samples)?;
            continue;
        }
        let problem = orders.problem()?;
        time_descent(&orders, args.effort, &mut samples)?;
        for footprint in [Footprint::Small, Footprint::Full] {
            // Not zeros, so that no call pays for the first touch of a page.
            let memory = &mut vec![1; Solver::bytes_needed(customers + 1, footprint)];
            let [first_plan, step, new_order] =
                ["first plan", "step", "new order"].map(|call| format!("solver, {footprint:?}: {call}"));
            // Other instances in turn, or the branch predictor would learn this one by heart.
            for other in 1..=ORDERS as u64 {
                let orders = Orders::new(customers, seed.wrapping_add(other * args.rounds))?;
                let problem = orders.problem()?;
                let solver = samples.time(&first_plan, || solved(&problem, footprint, seed, memory))?;
                orders.verify(None, &solver)?;
            }

            let mut solver = Solver::new(&problem, customers + 1, footprint, seed, memory)?;
            solver.set_iterations(ITERATIONS * customers as u64);
            while samples.time(&step, || solver.step(args.effort)) == Status::Running {}
            for late in customers + 1..orders.points.len() {
                let (point, demand) = (orders.points[late], orders.demands[late]);
                let customer =
                    samples.time(&new_order, || solver.add(point, demand).inspect(|_| solver.run()))?;
                orders.verify(Some(late), &solver)?;
                solver.cancel(customer)?;
                solver.run();
            }
        }
    }
    Ok(samples)
}

fn solved<'a>(
    problem: &Problem<'a>,
    footprint: Footprint,
    seed: u64,
    memory: &'a mut [u8],
) -> Result<Solver<'a>> {
    let mut solver = Solver::new(problem, problem.customers(), footprint, seed, memory)?;
    solver.run();
    Ok(solver)
}

fn time_long_routes(mut orders: Orders, args: &Args, seed: u64, samples: &mut Samples) -> Result<()> {
    let memory = &mut vec![1; Solver::bytes_needed(orders.customers, Footprint::Full)];
    for &routes in &args.routes {
        // With room for one order more than its share, no vehicle too many is needed.
        let demands = orders.demands[..=orders.customers].iter();
        orders.capacity = demands.clone().sum::<u32>() / routes + demands.max().unwrap_or(&0);
        let problem = orders.problem()?;
        let [first_plan, step] = ["first plan", "step"].map(|call| format!("{routes} routes: {call}"));
        orders
            .verify(None, &samples.time(&first_plan, || solved(&problem, Footprint::Full, seed, memory))?)?;

        let mut solver = Solver::new(&problem, orders.customers, Footprint::Full, seed, memory)?;
        solver.set_iterations(ITERATIONS * orders.customers as u64);
        while samples.time(&step, || solver.step(args.effort)) == Status::Running {}
        orders.verify(None, &solver)?;
    }
    Ok(())
}

fn time_descent(orders: &Orders, effort: u64, samples: &mut Samples) -> Result<()> {
    let variant: Variant = PAPER_VARIANT.parse()?;
    let memory = &mut vec![1; Descent::bytes_needed(orders.customers, &variant, Engine::default())];
    let mut descent = Descent::new(&orders.problem()?, &variant, Engine::default(), memory)?;
    while samples.time("descent: step of set-up", || descent.set_up(effort)) == Status::Running {}
    descent.start(&variant, (1..=orders.customers as u32).map(|customer| [customer]), 0)?;
    while samples.time("descent: step", || descent.step(effort)) == Status::Running {}
    orders.verify_routes(None, &descent.routes().map(<[u32]>::to_vec).collect(), descent.cost())
}

/// A generated instance whose last customers order late.
struct Orders {
    customers: usize,
    places: Vec<[f64; 2]>,
    points: Vec<Point>,
    demands: Vec<u32>,
    capacity: u32,
}

impl Orders {
    fn new(customers: usize, seed: u64) -> Result<Self> {
        let instance = scaling::instance(customers + ORDERS, seed)?;
        let places = instance.problem().places.coordinates.clone();
        let points = places.iter().map(|&[x, y]| Point::new(x, y)).collect();
        let problem = instance.plain();
        let (demands, capacity) = (problem.demands().to_vec(), problem.capacity());
        Ok(Self { customers, places, points, demands, capacity })
    }

    fn problem(&self) -> Result<Problem<'_>> {
        let nodes = ..=self.customers;
        Ok(Problem::from_points(&self.points[nodes], Metric::Euclidean, &self.demands[nodes], self.capacity)?)
    }

    fn verify(&self, late: Option<usize>, solver: &Solver) -> Result<()> {
        let cost = solver.cost().context("the solver has no plan")?;
        self.verify_routes(late, &solver.routes().map(Vec::from_iter).collect(), cost)
    }

    fn verify_routes(&self, late: Option<usize>, routes: &Routes, cost: u64) -> Result<()> {
        let nodes = (0..=self.customers).chain(late);
        let (places, demands) = nodes.map(|node| (self.places[node], self.demands[node])).unzip();
        let verdict = check(&Instance::from_points("orders", places, demands, self.capacity)?, routes);
        ensure!(verdict.is_feasible() && verdict.cost == cost as f64, "a wrong plan: {}", verdict.summary());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentile_is_a_sample() {
        let sorted: Vec<f64> = (1..=2000).map(f64::from).collect();
        assert_eq!([500, 999, 1000].map(|share| percentile(&sorted, share)), [1000.0, 1998.0, 2000.0]);
        assert_eq!(percentile(&[7.0], 500), 7.0);
    }
}
