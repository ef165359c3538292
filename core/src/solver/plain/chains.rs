//! The tour while the savings put it together.

use super::tour::Tour;
use crate::Problem;
use crate::arcs::Neighbors;
use crate::problem::DEPOT;
use crate::solver::search::savings::Chains;

/// Two routes that are being joined, by moving the customers of the shorter one by one.
#[derive(Default)]
pub(super) struct Merge {
    anchor: u32,
    /// It is the depot once all have moved.
    moving: u32,
    appends: bool,
}

pub(super) struct Joiner<'j, 'm> {
    pub problem: &'j Problem<'j>,
    pub neighbors: &'j Neighbors<'j>,
    pub tour: &'j mut Tour<'m>,
    pub merge: &'j mut Merge,
}

impl Joiner<'_, '_> {
    fn saving(&self, from: u32, to: u32) -> Option<u64> {
        let tour = &*self.tour;
        let (first, second) = (tour.route(tour.stop(from).route), tour.route(tour.stop(to).route));
        let empty = tour.route(tour.empty_route());
        if first.room + second.room < empty.room {
            return None;
        }
        let cost = |from, to| i64::from(self.problem.cost(from, to));
        let saving = cost(from, DEPOT) + cost(DEPOT, to) - cost(from, to);
        (saving >= 0 && first.spare_length + second.spare_length + saving >= empty.spare_length)
            .then_some(saving as u64)
    }
}

impl Chains for Joiner<'_, '_> {
    fn open(&mut self, customer: u32) -> usize {
        self.tour.insert_after(self.problem, self.tour.empty_route(), DEPOT, customer);
        4
    }

    fn best_join(&self, from: u32, others: &[u32]) -> Option<(u64, u32)> {
        let (stop, is_reversible) = (self.tour.stop(from), self.problem.symmetric);
        if stop.next != DEPOT && !(is_reversible && stop.previous == DEPOT) {
            return None;
        }
        let may_follow = |&&other: &&u32| {
            let other = self.tour.stop(other);
            (other.previous == DEPOT || is_reversible && other.next == DEPOT) && other.route != stop.route
        };
        others.iter().filter(may_follow).filter_map(|&other| Some((self.saving(from, other)?, other))).max()
    }

    fn join(&mut self, from: u32, to: u32) -> usize {
        let tour = &*self.tour;
        let size = |customer| tour.route(tour.stop(customer).route).customers;
        let moves_second = size(to) <= size(from);
        let (anchor, moving) = if moves_second { (from, to) } else { (to, from) };
        let appends = if size(anchor) == 1 { moves_second } else { tour.stop(anchor).next == DEPOT };
        *self.merge = Merge { anchor, moving, appends };
        0
    }

    fn go_on_joining(&mut self) -> Option<usize> {
        let Merge { anchor, moving, appends } = *self.merge;
        (moving != DEPOT).then(|| {
            let (route, left) = (self.tour.stop(anchor).route, self.tour.remove(self.problem, moving));
            self.tour.insert_after(self.problem, route, if appends { anchor } else { DEPOT }, moving);
            *self.merge = Merge { anchor: moving, moving: left.previous.max(left.next), appends };
            8
        })
    }

    fn count(&self) -> usize {
        self.tour.routes_in_use().len()
    }

    fn open_ends(&self) -> impl Fn(u32) -> bool {
        let tour = &*self.tour;
        let most_room = tour.routes_in_use().iter().fold(0, |most, &route| tour.route(route).room.max(most));
        let lightest_load = tour.route(tour.empty_route()).room - most_room;
        move |customer| {
            let stop = tour.stop(customer);
            stop.previous.min(stop.next) == DEPOT && tour.route(stop.route).room >= lightest_load
        }
    }

    fn nearest(&self, customer: u32) -> &[u32] {
        self.neighbors.of(customer)
    }
}
