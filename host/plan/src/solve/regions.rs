//! One annealing run, cut into rounds in which groups of neighbouring routes are improved apart.
//!
//! Threads then add up, where separate searches would repeat each other. Each round draws new borders.

use std::ops::Range;

use gls_core::Reason;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::job::{Job, in_parallel};
use super::model::{Found, Model, Route, Score};
use super::pace::{Limit, Pace};
use super::part::Part;

/// A stop that is left out is dealt out like a route of its own, with this kind of vehicle.
const LEFT_OUT: u32 = u32::MAX;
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
    model: &Model<'_>,
    mut routes: Vec<Route>,
    regions: usize,
    random: &mut impl Rng,
    groups: &mut Vec<Vec<Route>>,
) {
    if regions == 1 || routes.len() < 2 {
        return groups.push(routes);
    }
    let distance = |from: u32, route: &[u32]| -> i64 {
        [1, 2, 3]
            .iter()
            .map(|quarter| i64::from(model.distance(from, route[quarter * route.len() / 4])))
            .sum()
    };
    let mut any = || {
        let route = &routes[random.next_u32() as usize % routes.len()].stops;
        route[route.len() / 2]
    };
    let here = any();
    let there =
        [any(), any(), any()].into_iter().max_by_key(|&other| model.distance(here, other)).unwrap_or(here);
    routes.sort_by_cached_key(|route| distance(here, &route.stops) - distance(there, &route.stops));
    let near_regions = regions / 2;
    let mut wanted = routes.iter().map(|route| route.stops.len()).sum::<usize>() * near_regions / regions;
    let near = routes.iter().take_while(|route| {
        let fits = route.stops.len() / 2 < wanted;
        wanted = wanted.saturating_sub(route.stops.len());
        fits
    });
    let far = routes.split_off(near.count().clamp(1, routes.len() - 1));
    divide(model, routes, near_regions, random, groups);
    divide(model, far, regions - near_regions, random, groups);
}

struct Round<'r> {
    job: &'r Job<'r>,
    model: &'r Model<'r>,
    /// Where in the annealing run the round begins and ends.
    share: Range<f64>,
    iterations_per_customer: u64,
}

/// Where a stretch leaves some routes.
struct Annealed {
    /// With the stops that are left out.
    routes: Vec<Route>,
    /// By how much their score rose.
    rise: Score,
    iterations: u64,
}

fn with_left_out(found: Found) -> Vec<Route> {
    let left_out = found.unserved.iter().map(|&(stop, _)| Route { stops: vec![stop], kind: LEFT_OUT });
    found.routes.into_iter().chain(left_out).collect()
}

fn driven(routes: &[Route]) -> Vec<Route> {
    routes.iter().filter(|route| route.kind != LEFT_OUT).cloned().collect()
}

fn sum(one: Score, other: Score) -> Score {
    Score { forfeits: one.forfeits + other.forfeits, cost: one.cost + other.cost }
}

const NO_RISE: Score = Score { forfeits: 0, cost: 0 };

impl Round<'_> {
    fn anneal(&self, routes: &[Route], fleet: &[Option<u32>], limit: Limit, seed: u64) -> Annealed {
        if self.job.must_stop() {
            return Annealed { routes: routes.to_vec(), rise: NO_RISE, iterations: 0 };
        }
        let customers = routes.iter().flat_map(|route| route.stops.iter().copied()).collect();
        let part = Part::new(*self.model, customers, fleet, limit.expected_iterations());
        let model = part.model();
        let mut memory = model.memory();
        let mut solver = model.solver(seed, &mut memory);
        solver.start_from(&part.to_part(&driven(routes))).expect("the start came from a search");
        let before = solver.found().expect("it has a start").score;
        solver.take_stretch(self.share.clone(), self.iterations_per_customer as f32);
        solver.run();
        Pace::begin(&mut solver, limit, self.job.stop).run(&mut solver, None, &|_| ());
        solver.set_iterations(0);
        solver.run();
        let found = part.to_whole(solver.found().expect("it had a start"));
        let rise = sum(found.score, Score { forfeits: -before.forfeits, cost: -before.cost });
        Annealed { routes: with_left_out(found), rise, iterations: solver.iterations() }
    }

    /// Each region has the vehicles of its routes, and an equal share of those that are spare.
    fn fleet_of(&self, groups: &[Vec<Route>], region: usize) -> Vec<Option<u32>> {
        let mut fleet = self.model.fleet();
        let (mut own, mut in_use) = (vec![0; fleet.len()], vec![0; fleet.len()]);
        for (index, group) in groups.iter().enumerate() {
            for route in group.iter().filter(|route| route.kind != LEFT_OUT) {
                in_use[route.kind as usize] += 1;
                own[route.kind as usize] += u64::from(index == region);
            }
        }
        for (kind, count) in fleet.iter_mut().enumerate() {
            let share = |spare: u64| (spare + ((region + kind) % groups.len()) as u64) / groups.len() as u64;
            *count = count.map(|count| (own[kind] + share(u64::from(count) - in_use[kind])) as u32);
        }
        fleet
    }

    /// With fewer regions than threads, several try one region and the best counts.
    fn run(&self, groups: &[Vec<Route>], limit: Limit, first_seed: u64) -> Annealed {
        let mut results = in_parallel(&mut Vec::from_iter(0..self.job.threads), |&mut thread| {
            let (region, seed) = (thread % groups.len(), self.job.seed_of(first_seed + thread as u64));
            (region, self.anneal(&groups[region], &self.fleet_of(groups, region), limit, seed))
        });
        let iterations = results.iter().map(|(_, annealed)| annealed.iterations).sum();
        results.sort_by_key(|(region, annealed)| (*region, annealed.rise));
        results.dedup_by_key(|(region, _)| *region);
        let rise = results.iter().map(|(_, annealed)| annealed.rise).fold(NO_RISE, sum);
        let routes = results.into_iter().flat_map(|(_, annealed)| annealed.routes).collect();
        Annealed { routes, rise, iterations }
    }
}

/// Returns the best routes, and the iterations of all threads.
pub(super) fn search(job: &Job<'_>, model: &Model<'_>, mut start: Found) -> (Vec<Route>, u64) {
    let customers = model.customers().len();
    let regions = count(customers, start.routes.len(), job.threads);
    let mut left = job.limit.earlier_by(job.last_descent);
    let iterations_per_customer =
        left.expected_iterations().saturating_mul(regions as u64) / customers as u64;
    let rounds =
        (iterations_per_customer / ITERATIONS_PER_CUSTOMER_AND_ROUND).clamp(*ROUNDS.start(), *ROUNDS.end());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(job.seed_of(0));
    let (mut score, mut best, mut iterations) = (start.score, (start.score, start.routes.clone()), 0);
    // No region can serve a stop that the whole day provably cannot.
    start.unserved.retain(|(_, reason)| matches!(reason, Reason::NoRoom | Reason::NotWorthPrize));
    let mut routes = with_left_out(start);
    for round in (0..rounds).take_while(|_| !job.must_stop()) {
        let mut groups = Vec::new();
        divide(model, routes, regions, &mut random, &mut groups);
        let share = round as f64 / rounds as f64..(round + 1) as f64 / rounds as f64;
        let limit = left.take_share((rounds - round) as usize);
        let annealed =
            Round { job, model, share, iterations_per_customer }.run(&groups, limit, (round + 1) << 32);
        (score, routes, iterations) =
            (sum(score, annealed.rise), annealed.routes, iterations + annealed.iterations);
        if score < best.0 {
            (job.report)(score.cost as u64);
            best = (score, driven(&routes));
        }
    }
    (best.1, iterations)
}
