//! The first solution: Clarke and Wright's savings, over each customer's nearest.
//!
//! A merge that is ruled out stays ruled out. So a heap of each customer's best merge, checked again when it
//! comes to the top, does the work of the sorted list of all savings.

use super::tour::Tour;
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::problem::DEPOT;

#[derive(Default)]
pub(super) struct Savings {
    seeded: bool,
    next: usize,
    len: usize,
}

const CUSTOMER_BITS: u32 = 24;

/// The customer's best merge as a heap key, and the customer that would follow it.
fn best_merge(
    problem: &Problem<'_>,
    neighbors: &Neighbors<'_>,
    tour: &Tour<'_>,
    customer: u32,
) -> Option<(u64, u32)> {
    let stop = tour.stop(customer);
    if stop.next != DEPOT && !(problem.symmetric && stop.previous == DEPOT) {
        return None;
    }
    let (route, home) = (tour.route(stop.route), i64::from(problem.cost(customer, DEPOT)));
    let empty = tour.route(tour.empty_route());
    let mut best = None;
    for &other in neighbors.of(customer) {
        let other_stop = tour.stop(other);
        let other_route = tour.route(other_stop.route);
        let at_end = other_stop.previous == DEPOT || problem.symmetric && other_stop.next == DEPOT;
        if at_end && other_stop.route != stop.route && route.room + other_route.room >= empty.room {
            let saving =
                home + i64::from(problem.cost(DEPOT, other)) - i64::from(problem.cost(customer, other));
            if saving >= 0 && route.spare_length + other_route.spare_length + saving >= empty.spare_length {
                best = best.max(Some(((saving as u64) << CUSTOMER_BITS | u64::from(customer), other)));
            }
        }
    }
    best
}

/// Joins two routes at these ends, by moving the shorter. Returns the effort.
fn merge(problem: &Problem<'_>, tour: &mut Tour<'_>, before: u32, after: u32) -> usize {
    let size = |customer| tour.route(tour.stop(customer).route).customers;
    let moves_after = size(after) <= size(before);
    let (mut anchor, mut moving) = if moves_after { (before, after) } else { (after, before) };
    let route = tour.stop(anchor).route;
    let appends =
        if tour.route(route).customers == 1 { moves_after } else { tour.stop(anchor).next == DEPOT };
    let mut effort = 0;
    while moving != DEPOT {
        let gap = tour.remove(problem, moving);
        tour.insert(moving, &tour.gap_after(problem, route, if appends { anchor } else { DEPOT }, moving));
        (anchor, moving) = (moving, gap.previous.max(gap.next));
        effort += 8;
    }
    effort
}

impl Savings {
    /// Fills an empty tour with feasible routes, however many that takes.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &Neighbors<'_>,
        tour: &mut Tour<'_>,
        heap: &mut [u64],
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        if !self.seeded {
            let members = neighbors.members();
            budget.each(&mut self.next, members.len(), |index| {
                tour.push_route(problem, [members[index]].into_iter());
                // Above any saving, and in descending order, which is a heap.
                heap[index] = (u64::MAX - index as u64) << CUSTOMER_BITS | u64::from(members[index]);
                4
            })?;
            (self.seeded, self.len) = (true, members.len());
        }
        while self.len > 0 {
            budget.check()?;
            budget.spend(16 + neighbors.row_len());
            let customer = (heap[0] & ((1 << CUSTOMER_BITS) - 1)) as u32;
            match best_merge(problem, neighbors, tour, customer) {
                Some((key, other)) if key >= heap[0] => budget.spend(merge(problem, tour, customer, other)),
                Some((key, _)) => heap[0] = key,
                None => {
                    self.len -= 1;
                    heap[0] = heap[self.len];
                }
            }
            sift_down(&mut heap[..self.len]);
        }
        Ok(())
    }
}

fn sift_down(heap: &mut [u64]) {
    let mut parent = 0;
    loop {
        let left = 2 * parent + 1;
        let child = left + usize::from(heap.get(left + 1) > heap.get(left));
        if heap.get(child) <= heap.get(parent) {
            return;
        }
        heap.swap(parent, child);
        parent = child;
    }
}
