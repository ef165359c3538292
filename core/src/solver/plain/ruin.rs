//! Taking strings of customers out of neighbouring routes.

use arrayvec::ArrayVec;

use super::costs::ArcCosts;
use super::journal::Cutter;
use super::tour::{NO_ROUTE, Tour};
use crate::problem::DEPOT;
use crate::random::Random;
use crate::solver::search::strings::{Cut, Cuts, LONG_ROUTE, MOST_REMOVED, MOST_STRINGS};
use crate::target::{apply, inlined_on_hosts};

const LONGEST_STRING: u32 = 7;
const MEAN_REMOVED: f32 = 8.0;

#[derive(Default)]
pub(super) struct Ruin {
    pub removed: ArrayVec<u32, MOST_REMOVED>,
    pub routes: ArrayVec<u32, MOST_STRINGS>,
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
        let Cuts { strings, longest } = Cuts::draw(MEAN_REMOVED, LONGEST_STRING, mean_route, random);
        let strings = strings.max(1 + usize::from(seeds[0] != seeds[1]));
        // Each customer takes one entry to leave and one to come back.
        let most = MOST_REMOVED.min(journal.room() / 2);
        // A long route with no other near it may be cut several times, since one string is too little to rework.
        let own = tour.stop(seeds[0]).route;
        let is_alone = tour.route(own).customers >= LONG_ROUTE && !tour.has_other_route(own, neighbors);
        for customer in seeds.iter().chain(neighbors).copied() {
            let route = tour.stop(customer).route;
            let size = tour.route(route).customers;
            let again = is_alone && size >= LONG_ROUTE;
            if route == NO_ROUTE
                || !again & self.routes.iter().fold(false, |known, &ruined| known | (ruined == route))
            {
                continue;
            }
            let most_here = longest.min((most - self.removed.len()) as u32);
            let Cut { len, before_spared, spared } = Cut::draw(most_here, size, random);
            let mut stop = window_start(tour, customer, len + spared, random);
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
