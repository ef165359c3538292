//! The five randomised start heuristics, and the numbered sequence of starts that they make.

mod best_insertion;
mod costs;
mod heuristic;
mod insertion;
mod nearest_neighbor;
mod plan;
mod repeats;
mod savings;
mod shortlist;
#[cfg(test)]
mod tests;
mod vantage_tree;

use std::sync::{Mutex, OnceLock, PoisonError};

use gls_core::Problem;

pub use heuristic::{Heuristic, UnknownHeuristic};
pub use repeats::Start;

use crate::study::random::{Random, mix};
use best_insertion::Neighborhoods;
use costs::{Costs, Routes};
use repeats::{Ledger, Witness};
use savings::Savings;

/// Every heuristic may have to give a customer a route of its own, and this customer's would be too long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no start can be built: a route to customer {customer} alone is longer than the route-length limit allows"
)]
pub struct TooFar {
    pub customer: u32,
}

/// Starts 0, 1, … of one problem. Each depends on the problem, the seed and its number alone: ask for them in
/// any order, from any thread. Of a start that could be repeated it keeps a few bytes, and of others nothing.
pub struct Starts<'a> {
    costs: Costs<'a>,
    seed: u64,
    savings: OnceLock<Savings>,
    neighborhoods: OnceLock<Neighborhoods>,
    witnesses: [OnceLock<Witness>; Heuristic::ALL.len()],
    ledgers: [Mutex<Ledger>; Heuristic::ALL.len()],
}

impl<'a> Starts<'a> {
    pub fn new(problem: &Problem<'a>, seed: u64) -> Result<Self, TooFar> {
        let costs = Costs::new(*problem);
        if let Some(customer) = costs.customers().find(|&c| costs.round_trip(c) > costs.cost_limit(1)) {
            return Err(TooFar { customer });
        }
        Ok(Self {
            costs,
            seed,
            savings: OnceLock::new(),
            neighborhoods: OnceLock::new(),
            witnesses: Default::default(),
            ledgers: Default::default(),
        })
    }

    /// Start number `start`, which comes from [`Heuristic::of_start`].
    pub fn get(&self, start: u64) -> Start {
        let heuristic = Heuristic::of_start(start);
        let round = start / Heuristic::ALL.len() as u64;
        let draw = |round: u64, attempt: u8| self.draw(heuristic, mix(round, attempt.into()));
        if round == 0 {
            return Start { routes: draw(0, 0), repeat: false };
        }
        // Savings makes few choices that matter, so it repeats itself even where its results lie far apart.
        if heuristic != Heuristic::Savings {
            let routes = draw(round, 0);
            let witness = self.witnesses[heuristic as usize].get_or_init(|| Witness::new(&draw(0, 0)));
            if witness.rules_out_repeat(&routes) {
                return Start { routes, repeat: false };
            }
        }
        self.ledgers[heuristic as usize].lock().unwrap_or_else(PoisonError::into_inner).settle(round, draw)
    }

    fn draw(&self, heuristic: Heuristic, stream: u64) -> Routes {
        let seed = mix(mix(self.seed, heuristic as u64), stream);
        let (costs, random) = (&self.costs, &mut Random::new(seed));
        if costs.customers().is_empty() {
            return Routes::new();
        }
        let mut routes = match heuristic {
            Heuristic::NearestNeighbor => nearest_neighbor::build(costs, random),
            Heuristic::NearestInsertion => insertion::nearest(costs, random),
            Heuristic::RandomInsertion => insertion::random(costs, random),
            Heuristic::BestInsertion => best_insertion::build(
                costs,
                self.neighborhoods.get_or_init(|| Neighborhoods::new(costs)),
                random,
            ),
            Heuristic::Savings => self.savings.get_or_init(|| Savings::new(costs)).build(costs, seed),
        };
        routes.sort_unstable_by_key(|route| route[0]);
        routes
    }
}
