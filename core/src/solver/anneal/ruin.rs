//! Taking strings of customers out of neighbouring routes, after Christiaens and Vanden Berghe (2020).

use arrayvec::ArrayVec;

use crate::problem::DEPOT;
use crate::random::Random;
use crate::solver::tour::{ArcCosts, Cutter, NO_ROUTE, Tour};
use crate::target::{apply, inlined_on_hosts};

const LONGEST_STRING: u32 = 7;
const MEAN_REMOVED: f32 = 8.0;
pub(crate) const MOST_REMOVED: usize = 32;
const MOST_ROUTES: usize = 10;
/// Walking from end to end of such a route takes too long.
const LONG_ROUTE: u32 = 50;
/// Another route is near if it has one of so many neighbours.
const NEAR: usize = 10;

#[derive(Default)]
pub(super) struct Ruin {
    pub removed: ArrayVec<u32, MOST_REMOVED>,
    pub routes: ArrayVec<u32, MOST_ROUTES>,
}

impl Ruin {
    /// Cuts a string from each of the first few routes that these customers are in.
    #[inline(always)]
    pub fn around(
        &mut self,
        Cutter { costs, tour, journal, random }: Cutter<'_, '_, impl ArcCosts>,
        seeds: [u32; 2],
        neighbors: &[u32],
        mean_route: u32,
    ) {
        self.removed.clear();
        self.routes.clear();
        let longest = mean_route.clamp(2, LONGEST_STRING);
        let most_strings = 4.0 * MEAN_REMOVED / (1 + longest) as f32 - 1.0;
        let strings = (1 + (random.unit() * most_strings) as usize)
            .clamp(1 + usize::from(seeds[0] != seeds[1]), MOST_ROUTES);
        // Each customer takes one entry to leave and one to come back.
        let most = MOST_REMOVED.min(journal.room() / 2);
        // Where a long route has no other near it, one string is too little to rework. Where it has, further strings
        // of its own would use up the turns of the others.
        let own = tour.stop(seeds[0]).route;
        let mut near = neighbors.iter().take(NEAR).map(|&other| tour.stop(other).route);
        let is_alone =
            tour.route(own).customers >= LONG_ROUTE && near.all(|route| route == own || route == NO_ROUTE);
        for customer in seeds.iter().chain(neighbors).copied() {
            let route = tour.stop(customer).route;
            let size = tour.route(route).customers;
            let again = is_alone && size >= LONG_ROUTE;
            if route == NO_ROUTE
                || !again & self.routes.iter().fold(false, |known, &ruined| known | (ruined == route))
            {
                continue;
            }
            let len = 1 + random.below(size.min(longest).min((most - self.removed.len()) as u32));
            let spared = spared(len, size, random);
            let mut stop = window_start(tour, customer, len + spared, random);
            let before_spared = if spared > 0 { 1 + random.below(len - 1) } else { len };
            for cut in 0..len {
                if cut == before_spared {
                    stop = (0..spared).fold(stop, |stop, _| tour.stop(stop).next);
                }
                let next = tour.stop(stop).next;
                if !tour.is_fastened(stop) {
                    journal.remove(tour, costs, stop);
                    self.removed.push(stop);
                }
                stop = next;
            }
            self.routes.push(route);
            if self.routes.len() == strings || self.removed.len() == most {
                break;
            }
        }
    }

    /// Adds up to `most` of these customers that were in no route before.
    #[inline]
    pub fn add_left_out(&mut self, tour: &Tour<'_>, seed: u32, neighbors: &[u32], most: usize) {
        let end = (self.removed.len() + most).min(MOST_REMOVED);
        for customer in [seed].iter().chain(neighbors).copied() {
            if self.removed.len() < end
                && tour.stop(customer).route == NO_ROUTE
                && !self.removed.contains(&customer)
            {
                self.removed.push(customer);
            }
        }
    }
}

/// How many customers in the middle of a string stay. Sparing all the rest cuts a route at both its ends.
#[inline(always)]
fn spared(len: u32, route_size: u32, random: &mut Random) -> u32 {
    let rest = route_size - len;
    match random.below(4) {
        _ if len == 1 || rest == 0 => 0,
        0 | 1 => 0,
        2 if route_size < LONG_ROUTE => rest,
        _ => 1 + random.below(rest.min(3)),
    }
}

/// The first of `len` consecutive customers that include this one.
#[apply(inlined_on_hosts)]
fn window_start(tour: &Tour<'_>, customer: u32, len: u32, random: &mut Random) -> u32 {
    let route = tour.route(tour.stop(customer).route);
    if len == route.customers {
        return route.first;
    }
    let (mut last, mut ahead) = (customer, random.below(len));
    let mut behind = len - 1;
    while ahead > 0 && tour.stop(last).next != DEPOT {
        (last, ahead, behind) = (tour.stop(last).next, ahead - 1, behind - 1);
    }
    let mut first = customer;
    while behind > 0 && tour.stop(first).previous != DEPOT {
        (first, behind) = (tour.stop(first).previous, behind - 1);
    }
    first
}
