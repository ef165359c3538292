//! Ruin and recreate on linked routes: where the plain solver spends its time.

use super::costs::{ArcCosts, Fastest};
use super::journal::{Cutter, Journal};
use super::placement::{Placement, Vicinity};
use super::ruin::Ruin;
use super::tails::{self, Terms};
use super::tour::{LONGEST_WALK, NO_ROUTE, Route, Tour};
use crate::effort::Budget;
use crate::problem::DEPOT;
use crate::solver::search::annealer::{Aim, Annealer};
use crate::solver::search::model::Batch;
use crate::solver::search::strings;
use crate::solver::search::task::Task;

/// The effort of an iteration, for each change that it makes to the tour.
const EFFORT_PER_CHANGE: usize = 16;
/// The share of iterations that begin by splitting a route in two, on whole routes and on contracted ones.
const SPLITS: f32 = 0.03;
const COARSE_SPLITS: f32 = 0.05;
/// The share of iterations that look for a trade of tails, and the most that it may add, in short arcs.
const TAIL_TRADES: f32 = 0.5;
const TAIL_TOLERANCE: f64 = 8.0;

/// Runs a batch of iterations. Returns how many the budget allowed.
pub(super) fn run<'m>(
    routes: (&mut Tour<'m>, &mut Journal<'m>),
    task: &Task<'_>,
    annealer: &mut Annealer<'_>,
    batch: Batch<'_>,
    budget: &mut Budget,
) -> u32 {
    let problem = &task.problem();
    match Fastest::of(problem) {
        Fastest::Symmetric(costs) => run_with(costs, routes, task, annealer, batch, budget),
        Fastest::Asymmetric(costs) => run_with(costs, routes, task, annealer, batch, budget),
        Fastest::Plane(costs) => run_with(costs, routes, task, annealer, batch, budget),
        Fastest::General => run_with(problem, routes, task, annealer, batch, budget),
    }
}

#[inline(never)]
fn run_with<'m>(
    costs: impl ArcCosts,
    (tour, journal): (&mut Tour<'m>, &mut Journal<'m>),
    task: &Task<'_>,
    annealer: &mut Annealer<'_>,
    Batch { seeds, iterations, customers }: Batch<'_>,
    budget: &mut Budget,
) -> u32 {
    let (neighbors, is_reversible, mut ruin) = (&task.neighbors, task.problem().symmetric, Ruin::default());
    let splits = match annealer.aim {
        Aim::Feasibility => 0.0,
        Aim::Regrouping => COARSE_SPLITS,
        Aim::LowCost | Aim::Squeezing => SPLITS,
    };
    for done in 0..iterations {
        if budget.check().is_err() {
            return done;
        }
        let limit = annealer.prices.value(tour.totals) + annealer.tolerance(tour.totals);
        let Annealer { record, random, prices, .. } = annealer;
        let mut seed = random.pick(seeds);
        let mut far_seed = seed;
        // To mend a route, ruin it together with one that has room, wherever that lies.
        if annealer.aim == Aim::Feasibility && !tour.totals.is_feasible() && random.bits() & 3 != 0 {
            let mut any_in = |wanted: &dyn Fn(&Route) -> bool| {
                tour.any_route(random, wanted).map(|route| tour.any_customer(route, random))
            };
            seed = any_in(&|route| route.room < 0 || route.spare_length < 0).unwrap_or(seed);
            far_seed = any_in(&|route| route.room > 0 && route.spare_length > 0).unwrap_or(seed);
            budget.spend(tour.routes_in_use().len() + LONGEST_WALK as usize / 4);
        }
        debug_assert_ne!(tour.stop(seed).route, NO_ROUTE);
        let mean_route = (customers / tour.routes_in_use().len().max(1)) as u32;
        let (luck, near) = (random.unit(), neighbors.of(seed));
        if luck >= 1.0 - splits && tour.can_open_route() {
            budget.spend(tails::split(Cutter { costs, tour, journal, random }, seed) / 2);
        } else if luck < TAIL_TRADES {
            let terms =
                Terms { prices, tolerance: TAIL_TOLERANCE * f64::from(annealer.scale), is_reversible };
            budget.spend(tails::trade(Cutter { costs, tour, journal, random }, seed, near, terms) / 2);
        }
        ruin.around(Cutter { costs, tour, journal, random }, [seed, far_seed], near, mean_route);

        // The customers go back in a random order, the heaviest first, the farthest first or the nearest first.
        let order = random.below(11);
        let rank = |customer| match order {
            0..4 => 0,
            4..8 => !tour.stop(customer).demand,
            8..10 => !costs.outward(DEPOT, customer),
            _ => costs.outward(DEPOT, customer),
        };
        strings::sort(&mut ruin.removed, rank, random);
        let (mut allowance, mut is_accepted) = (limit - prices.value(tour.totals), true);
        for &customer in &ruin.removed {
            let (neighbors, luck) = (neighbors.of(customer), random.bits());
            let vicinity = Vicinity { neighbors, ruined: &ruin.routes, allowance, luck };
            let gap = Placement::new(costs, tour, prices, customer).cheapest_nearby(vicinity);
            if let Some(gap) = gap {
                journal.insert(tour, customer, gap);
            }
            // Inserting hardly ever lowers the value, so an iteration that is over the limit is lost.
            allowance = limit - prices.value(tour.totals);
            is_accepted = gap.is_some() & (allowance >= 0.0);
            if !is_accepted {
                break;
            }
        }
        budget.spend(EFFORT_PER_CHANGE * journal.len().max(1));
        if is_accepted {
            journal.keep(record);
            budget.spend(record.offer(tour.totals, |customer| tour.word(customer)));
        } else {
            journal.undo(tour);
        }
        prices.observe(tour.totals);
    }
    iterations
}
