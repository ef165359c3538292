//! Letting two routes trade their tails before a ruin.
//!
//! Short strings cannot carry a route's far end over to another route. This does, whatever the loads, and
//! leaves it to the ruin and recreate that follow to mend them.

use super::costs::ArcCosts;
use super::journal::{Cutter, Journal};
use super::tour::{NO_ROUTE, Tour};
use crate::problem::DEPOT;
use crate::solver::search::prices::Prices;
use crate::target::{apply, outlined_in_firmware};

const NEIGHBORS_TRIED: usize = 2;
/// The ruin that follows will mend most of an overload, so only this share of its price counts against a trade.
const OVERLOAD_WEIGHT: f64 = 0.1;

/// What a trade is judged by.
pub(super) struct Terms<'t> {
    pub prices: &'t Prices,
    /// The most that it may add.
    pub tolerance: f64,
    /// Whether a tail may be turned round.
    pub is_reversible: bool,
}

/// The customers from `first` to one end of its route.
#[derive(Clone, Copy)]
struct Tail {
    route: u32,
    first: u32,
    forwards: bool,
}

impl Tail {
    /// Its load and its number of customers, unless it has more than `most` or a locked one.
    fn size(self, tour: &Tour<'_>, most: usize, walked: &mut usize) -> Option<(i64, usize)> {
        let (mut customer, mut load, mut len) = (self.first, 0, 0);
        while customer != DEPOT && len < most && !tour.is_fastened(customer) {
            (load, len) = (load + i64::from(tour.stop(customer).demand), len + 1);
            customer = tour.beside(customer, self.forwards);
        }
        *walked += len;
        (customer == DEPOT).then_some((load, len))
    }

    /// Moves its first `len` customers to the end of the other tail's route at which that tail lies.
    fn move_to(
        self,
        other: Self,
        len: usize,
        costs: impl ArcCosts,
        tour: &mut Tour<'_>,
        journal: &mut Journal<'_>,
    ) {
        let mut customer = self.first;
        for _ in 0..len {
            let next = tour.beside(customer, self.forwards);
            journal.remove(tour, costs, customer);
            let previous = if other.forwards { tour.route(other.route).last } else { DEPOT };
            journal.insert(tour, customer, tour.gap_after(costs, other.route, previous, customer));
            customer = next;
        }
    }
}

/// The most customers that the journal lets change routes. Each takes two entries, and the ruin needs some too.
fn most_moved(journal: &Journal<'_>) -> usize {
    (journal.room() - 32) / 2
}

/// Gives the customers from the seed to one end of its route a route of their own. Inserting customers one by one
/// never does that where only several together repay the way from the depot. Returns how many it walked past.
pub(super) fn split(
    Cutter { costs, tour, journal, random }: Cutter<'_, '_, impl ArcCosts>,
    seed: u32,
) -> usize {
    let (own, mut walked) =
        (Tail { route: tour.stop(seed).route, first: seed, forwards: random.bits() & 1 == 0 }, 0);
    if let Some((_, len)) = own.size(tour, most_moved(journal), &mut walked) {
        own.move_to(Tail { route: tour.empty_route(), ..own }, len, costs, tour, journal);
    }
    walked
}

/// Joins the seed to a neighbour in another route, if that looks promising and the journal has room for it.
/// Returns how many customers it walked past.
#[apply(outlined_in_firmware)]
pub(super) fn trade(
    Cutter { costs, tour, journal, random }: Cutter<'_, '_, impl ArcCosts>,
    seed: u32,
    neighbors: &[u32],
    Terms { prices, tolerance, is_reversible }: Terms<'_>,
) -> usize {
    let (route, forwards) = (tour.stop(seed).route, random.bits() & 1 == 0);
    let cost = |from, to| i64::from(if forwards { costs.outward(from, to) } else { costs.outward(to, from) });
    let own = Tail { route, first: tour.beside(seed, forwards), forwards };
    // Deep inside a long route there is nothing to trade, and measuring the tail would take a long walk.
    if !tour.has_other_route(route, neighbors) || tour.is_fastened(seed) {
        return 0;
    }
    let (most, mut walked) = (most_moved(journal), 0);
    let Some((own_load, own_len)) = own.size(tour, most, &mut walked) else { return walked };
    let is_foreign = |other: u32| ![route, NO_ROUTE].contains(&tour.stop(other).route);
    let others = neighbors.iter().skip(random.below(4) as usize).filter(|&&other| is_foreign(other));
    let (mut best, mut best_value) = (None, tolerance);
    for &first in others.take(NEIGHBORS_TRIED) {
        for direction in [forwards, !forwards].into_iter().take(1 + usize::from(is_reversible)) {
            let other = Tail { route: tour.stop(first).route, first, forwards: direction };
            let stays = tour.beside(first, !direction);
            let change =
                cost(seed, first) + cost(stays, own.first) - cost(seed, own.first) - cost(stays, first);
            if change as f64 >= best_value {
                continue;
            }
            let Some((load, len)) = other.size(tour, most - own_len, &mut walked) else { continue };
            let gained = load - own_load;
            let excess = (gained - tour.route(route).room).max(-gained - tour.route(other.route).room);
            let value = change as f64 + OVERLOAD_WEIGHT * prices.overload.exactly(excess.max(0));
            if value < best_value {
                (best, best_value) = (Some((other, len)), value);
            }
        }
    }
    if let Some((other, len)) = best {
        other.move_to(own, len, costs, tour, journal);
        own.move_to(other, own_len, costs, tour, journal);
    }
    walked
}
