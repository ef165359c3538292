//! One annealing run, cut into rounds in which groups of neighbouring routes are improved apart.
//!
//! Threads then add up, where separate searches would repeat each other. Each round draws new borders.

use std::ops::Range;

use gls_core::Problem;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::job::{Found, Job, Routes, in_parallel, solver_for};
use super::pace::{Limit, Pace};
use super::part::Part;

/// Below these, too many good moves would cross a border.
const FEWEST_CUSTOMERS: usize = 100;
const FEWEST_ROUTES: usize = 6;
/// Setting a region up costs about as much as four iterations per customer.
const ITERATIONS_PER_CUSTOMER_AND_ROUND: u64 = 80;
const ROUNDS: std::ops::RangeInclusive<u64> = 6..=40;

/// Into how many regions to cut the routes; 1 if they had better stay together.
pub(super) fn count(customers: usize, routes: usize, threads: usize) -> usize {
    threads.min(customers / FEWEST_CUSTOMERS).min(routes / FEWEST_ROUTES).max(1)
}

/// Cuts the routes into groups of about equal size, again and again between two that lie far apart.
fn divide(
    problem: &Problem<'_>,
    mut routes: Routes,
    regions: usize,
    random: &mut impl Rng,
    groups: &mut Vec<Routes>,
) {
    if regions == 1 || routes.len() < 2 {
        return groups.push(routes);
    }
    let distance = |from: u32, route: &[u32]| -> i64 {
        [1, 2, 3].iter().map(|quarter| i64::from(problem.cost(from, route[quarter * route.len() / 4]))).sum()
    };
    let mut any = || {
        let route = &routes[random.next_u32() as usize % routes.len()];
        route[route.len() / 2]
    };
    let here = any();
    let there =
        [any(), any(), any()].into_iter().max_by_key(|&other| problem.cost(here, other)).unwrap_or(here);
    routes.sort_by_cached_key(|route| distance(here, route) - distance(there, route));
    let near_regions = regions / 2;
    let mut wanted = routes.iter().map(Vec::len).sum::<usize>() * near_regions / regions;
    let near = routes.iter().take_while(|route| {
        let fits = route.len() / 2 < wanted;
        wanted = wanted.saturating_sub(route.len());
        fits
    });
    let far = routes.split_off(near.count().clamp(1, routes.len() - 1));
    divide(problem, routes, near_regions, random, groups);
    divide(problem, far, regions - near_regions, random, groups);
}

struct Round<'r> {
    job: &'r Job<'r>,
    problem: &'r Problem<'r>,
    /// Where in the annealing run the round begins and ends.
    share: Range<f64>,
    iterations_per_customer: u64,
}

/// Where a stretch leaves some routes.
struct Annealed {
    routes: Routes,
    /// By how much their cost rose.
    rise: i64,
    iterations: u64,
}

impl Round<'_> {
    fn anneal(&self, routes: &Routes, spare_vehicles: Option<u32>, limit: Limit, seed: u64) -> Annealed {
        if self.job.must_stop() {
            return Annealed { routes: routes.clone(), rise: 0, iterations: 0 };
        }
        let max_routes = spare_vehicles.map(|spare| spare + routes.len() as u32);
        let part = Part::new(*self.problem, routes.concat(), max_routes, limit.expected_iterations());
        let mut memory = part.memory();
        let mut solver = solver_for(&part.problem(), seed, &mut memory, Some(&part.to_part(routes)));
        let before = solver.cost().expect("it has a start");
        solver.team().take_stretch(self.share.clone(), self.iterations_per_customer as f32);
        solver.run();
        Pace::begin(&mut solver, limit, self.job.stop).run(&mut solver, None, &|_| ());
        solver.set_iterations(0);
        solver.run();
        let Found { cost, routes } = Found::of(&solver).expect("it had a start");
        let rise = cost as i64 - before as i64;
        Annealed { routes: part.to_whole(&routes), rise, iterations: solver.iterations() }
    }

    /// With fewer regions than threads, several try one region and the best counts.
    fn run(&self, groups: &[Routes], limit: Limit, first_seed: u64) -> Annealed {
        let in_use = groups.iter().map(Vec::len).sum::<usize>() as u32;
        let spare = self.problem.max_routes().map(|limit| (limit - in_use) as usize);
        let mut results = in_parallel(&mut Vec::from_iter(0..self.job.threads), |&mut thread| {
            let region = thread % groups.len();
            let spare = spare.map(|spare| ((spare + region) / groups.len()) as u32);
            (region, self.anneal(&groups[region], spare, limit, self.job.seed_of(first_seed + thread as u64)))
        });
        let iterations = results.iter().map(|(_, annealed)| annealed.iterations).sum();
        results.sort_by_key(|(region, annealed)| (*region, annealed.rise));
        results.dedup_by_key(|(region, _)| *region);
        let rise = results.iter().map(|(_, annealed)| annealed.rise).sum();
        let routes = results.into_iter().flat_map(|(_, annealed)| annealed.routes).collect();
        Annealed { routes, rise, iterations }
    }
}

pub(super) fn search(job: &Job<'_>, problem: &Problem<'_>, start: Found) -> (Found, u64) {
    let customers = problem.customers();
    let regions = count(customers, start.routes.len(), job.threads);
    let mut left = job.limit.earlier_by(job.last_descent);
    let iterations_per_customer =
        left.expected_iterations().saturating_mul(regions as u64) / customers as u64;
    let rounds =
        (iterations_per_customer / ITERATIONS_PER_CUSTOMER_AND_ROUND).clamp(*ROUNDS.start(), *ROUNDS.end());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(job.seed_of(0));
    let (mut current, mut best, mut iterations) = (start.clone(), start, 0);
    for round in (0..rounds).take_while(|_| !job.must_stop()) {
        let mut groups = Vec::new();
        divide(problem, current.routes, regions, &mut random, &mut groups);
        let share = round as f64 / rounds as f64..(round + 1) as f64 / rounds as f64;
        let limit = left.take_share((rounds - round) as usize);
        let annealed =
            Round { job, problem, share, iterations_per_customer }.run(&groups, limit, (round + 1) << 32);
        current = Found { cost: current.cost.saturating_add_signed(annealed.rise), routes: annealed.routes };
        iterations += annealed.iterations;
        if current.cost < best.cost {
            (job.report)(current.cost);
            best = current.clone();
        }
    }
    (best, iterations)
}
