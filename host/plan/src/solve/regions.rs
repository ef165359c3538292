//! One annealing run, shared in short rounds. In each, every thread is dealt some neighbouring routes.
//!
//! Threads then add up, where separate searches would repeat each other. Each round draws new borders, so no move
//! is barred for long.

use std::ops::Range;
use std::time::Instant;

use gls_core::{Hand, Preparation, Status, Visitor};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Limit;
use super::deal::{self, LEFT_OUT};
use super::model::{Found, Model, Route, Score, Search};
use super::pace::Pace;
use super::terms::{STEP, Terms, in_parallel};

/// Below these, too many good moves would cross a border.
const FEWEST_CUSTOMERS: usize = 50;
const FEWEST_ROUTES: usize = 6;
/// Two regions have just one border.
const FEWEST_ROUTES_IN_A_HALF: usize = 3;
/// A turn has at least so many iterations for each of its customers, and in all.
const TURN_PER_CUSTOMER: u64 = 8;
const SHORTEST_TURN: u64 = 2000;
const MOST_ROUNDS: u64 = 2000;
/// A run bears at least so many rounds in a row that yield no feasible plan.
const LEAST_PATIENCE: u64 = 2;
/// Between two meetings of the threads that make trials, each has so many iterations for each customer.
const TRIALS_PER_CUSTOMER: u64 = 32;
const MOST_MEETINGS: u64 = 16;

/// Into how many regions to cut the routes; 1 if they had better stay together.
pub(super) fn count(customers: usize, routes: usize, threads: usize) -> usize {
    let by_routes = (routes / FEWEST_ROUTES).max((routes / FEWEST_ROUTES_IN_A_HALF).min(2));
    threads.min(customers / FEWEST_CUSTOMERS).min(by_routes).max(1)
}

/// Returns the best routes. The first solver has the `start`, and the others are ready.
pub(super) fn search(
    terms: &Terms<'_>,
    model: &Model<'_>,
    solvers: &mut [Search<'_>],
    mut start: Found,
) -> Vec<Route> {
    let (customers, mut left) = (model.customers().len() as u64, terms.limit.earlier_by(terms.last_descent));
    let regions = count(customers as usize, start.routes.len(), solvers.len());
    let all_iterations = left.expected_iterations().saturating_mul(regions as u64);
    for preparation in [Preparation::Squeezing, Preparation::Trials] {
        let share = solvers[0].teammate().share_for(preparation, all_iterations);
        if share > 0.0 {
            start = prepare(terms, solvers, start, preparation, &mut left, share.into());
        }
    }

    let solvers = &mut solvers[..regions];
    in_parallel(solvers, |solver| {
        solver.start_from(&start.routes).expect("the start came from a search");
        while solver.teammate().get_ready(STEP) == Status::Running {}
        solver.teammate().begin_run();
    });
    let turn = (TURN_PER_CUSTOMER * customers / regions as u64).max(SHORTEST_TURN);
    let rounds = (left.expected_iterations() / turn).clamp(1, MOST_ROUNDS);
    let iterations_per_customer = left.expected_iterations() as f32 * regions as f32 / customers as f32;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(terms.seed_of(0));
    let mut best = (start.score, start.routes.clone());
    let mut routes = start.routes;
    routes.extend(start.unserved.iter().map(|&(stop, _)| Route { stops: vec![stop], kind: LEFT_OUT }));
    // Handing on an excess helps where vehicles are full. But a round yields a plan only if every region keeps its
    // limits, and the more regions there are, the likelier it is that one of them never does again.
    let patience = (rounds / regions as u64).max(LEAST_PATIENCE);
    let (mut last_plan, mut rounds_without_plan, mut is_strict) = (routes.clone(), 0, false);
    for round in (0..rounds).take_while(|_| !terms.must_stop()) {
        if rounds_without_plan >= patience {
            (routes, is_strict) = (last_plan.clone(), true);
        }
        let mut groups = Vec::new();
        deal::divide(model, routes, regions, &mut random, &mut groups);
        let fleets = deal::fleets(model, &groups, round as usize);
        let limit = left.take_share((rounds - round) as usize);
        let share = round as f64 / rounds as f64..(round + 1) as f64 / rounds as f64;
        let round = Round { terms, limit, share, iterations_per_customer, is_strict };
        let mut hands: Vec<_> = solvers.iter_mut().zip(groups).zip(fleets).collect();
        let turns =
            in_parallel(&mut hands, |((solver, routes), fleet)| round.take_turn(solver, routes, fleet));
        let (ends, records): (Vec<_>, Vec<_>) =
            turns.into_iter().map(|turn| (turn.routes, turn.record)).unzip();
        routes = ends.into_iter().flatten().collect();
        let Some(records) = records.into_iter().collect::<Option<Vec<_>>>() else {
            rounds_without_plan += 1;
            continue;
        };
        let total = |of: fn(&Score) -> i64| records.iter().map(|(score, _)| of(score)).sum();
        let score = Score { forfeits: total(|it| it.forfeits), cost: total(|it| it.cost) };
        (last_plan, rounds_without_plan) = (records.into_iter().flat_map(|record| record.1).collect(), 0);
        if score < best.0 {
            terms.report(score.cost as u64);
            best = (score, last_plan.iter().filter(|route| route.kind != LEFT_OUT).cloned().collect());
        }
    }
    best.1
}

/// Lets each thread prepare the plan on its own, for at most this share of what is `left`. All go on from the best.
fn prepare(
    terms: &Terms<'_>,
    solvers: &mut [Search<'_>],
    mut best: Found,
    preparation: Preparation,
    left: &mut Limit,
    share: f64,
) -> Found {
    let stops = best.routes.iter().map(|route| route.stops.len() as u64).sum::<u64>().max(1);
    let (mut granted, before) = (left.take(share), solvers[0].iterations());
    let all = granted.iterations;
    // A meeting would throw away what a squeeze has learned about the stops.
    let most_meetings = if preparation == Preparation::Trials { MOST_MEETINGS } else { 1 };
    let meetings = (granted.expected_iterations() / (TRIALS_PER_CUSTOMER * stops)).clamp(1, most_meetings);
    for shares in (1..=meetings as usize).rev().take_while(|_| !terms.must_stop()) {
        let limit = granted.take_share(shares);
        let results = in_parallel(solvers, |solver| {
            solver.teammate().keep_to(Some(preparation));
            solver.start_from(&best.routes).expect("the start came from a search");
            Pace::begin(solver, limit, terms).run(solver, None);
            solver.set_iterations(0);
            solver.teammate().keep_to(None);
            solver.found()
        });
        best = results.into_iter().flatten().min_by_key(|found| found.score).unwrap_or(best);
    }
    let unspent = all.map_or(0, |all| all.saturating_sub(solvers[0].iterations() - before));
    left.iterations = left.iterations.map(|iterations| iterations + unspent);
    best
}

struct Round<'r> {
    terms: &'r Terms<'r>,
    limit: Limit,
    /// Where in the annealing run the round begins and ends.
    share: Range<f64>,
    iterations_per_customer: f32,
    /// Whether a turn that ends beyond a limit hands on its best feasible state instead.
    is_strict: bool,
}

/// Where a turn leaves some routes. The stops that are left out are among them.
struct Turn {
    /// They may break limits.
    routes: Vec<Route>,
    /// The turn's best feasible state.
    record: Option<(Score, Vec<Route>)>,
}

impl Round<'_> {
    fn take_turn(&self, solver: &mut Search<'_>, dealt: &[Route], fleet: &mut [u32]) -> Turn {
        let mut customers = Vec::from_iter(dealt.iter().flat_map(|route| &route.stops).copied());
        customers.sort_unstable();
        let driven = dealt.iter().filter(|route| route.kind != LEFT_OUT);
        let hand = Hand {
            routes: &mut driven.map(|route| (route.kind, &route.stops[..])),
            customers: &customers,
            fleet,
            iterations_per_customer: self.iterations_per_customer,
            most_iterations: self.limit.iterations.unwrap_or(u64::MAX),
        };
        let (solver, began, Range { start, end }) = (solver.teammate(), Instant::now(), &self.share);
        solver.take_turn(hand, &mut |done| {
            let spent = self.limit.share_spent(began, done).filter(|_| !self.terms.is_stopped())?;
            Some(start + spent * (end - start))
        });

        let record = solver.record(&customers).map(|(forfeits, cost)| {
            (Score { forfeits, cost }, gather(&customers, |visit| solver.show_record(visit)))
        });
        let routes = match &record {
            Some((_, routes)) if self.is_strict && !solver.ended_within_limits() => routes.clone(),
            _ => gather(&customers, |visit| solver.show_working_routes(visit)),
        };
        Turn { routes, record }
    }
}

/// The routes that are shown, and one for each of the customers that they leave out.
fn gather(customers: &[u32], show: impl FnOnce(Visitor<'_>)) -> Vec<Route> {
    let mut routes = Vec::new();
    show(&mut |kind, stops| routes.push(Route { stops: stops.collect(), kind }));
    if routes.iter().map(|route| route.stops.len()).sum::<usize>() < customers.len() {
        let mut served = Vec::from_iter(routes.iter().flat_map(|route| &route.stops).copied());
        served.sort_unstable();
        let left_out = customers.iter().filter(|stop| served.binary_search(stop).is_err());
        routes.extend(left_out.map(|&stop| Route { stops: vec![stop], kind: LEFT_OUT }));
    }
    routes
}
