//! The first solution: Clarke and Wright's savings.
//!
//! The first pass joins each customer to its nearest. That never leaves a group of stops that is larger than a
//! list of neighbours, so later passes join the ends of the routes that still have room.
//!
//! A merge that is ruled out stays ruled out. So a heap of each customer's best merge, checked again when it
//! comes to the top, does the work of the sorted list of all savings.

use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::problem::{Costs, DEPOT};
use crate::solver::model::RouteModel;
use crate::solver::tour::Tour;
use crate::target::{apply, outlined_in_firmware};

#[derive(Default)]
pub(crate) struct Savings {
    /// How many customers have been given a route.
    placed: usize,
    /// How many route ends this pass joins; 0 in the first pass.
    ends: usize,
    heap_len: usize,
    routes_before_pass: usize,
    merge: Merge,
}

const INDEX_BITS: u32 = 24;
/// Points are listed in spatial order, so an end is compared only with so many before and after it.
const ENDS_COMPARED: usize = 48;

/// The best saving of joining the customer to one of the others, and that other.
fn best_merge(
    model: &impl RouteModel,
    problem: &Problem<'_>,
    tour: &Tour<'_>,
    customer: u32,
    others: &[u32],
) -> Option<(u64, u32)> {
    let (stop, reversible) = (tour.stop(customer), model.is_reversible(problem));
    if stop.next != DEPOT && !(reversible && stop.previous == DEPOT) {
        return None;
    }
    let mut best = None;
    for &other in others {
        let other_stop = tour.stop(other);
        let at_end = other_stop.previous == DEPOT || reversible && other_stop.next == DEPOT;
        if at_end && other_stop.route != stop.route {
            best = best.max(model.saving(problem, tour, customer, other).map(|saving| (saving, other)));
        }
    }
    best
}

/// Scratch with a word for each customer.
pub(crate) struct Room<'r> {
    pub heap: &'r mut [u64],
    pub ends: &'r mut [u32],
}

/// Two routes that are being joined, by moving the customers of the shorter one by one.
#[derive(Default)]
struct Merge {
    anchor: u32,
    /// The depot once all have moved.
    moving: u32,
    appends: bool,
}

impl Merge {
    fn of(tour: &Tour<'_>, before: u32, after: u32) -> Self {
        let size = |customer| tour.route(tour.stop(customer).route).customers;
        let moves_after = size(after) <= size(before);
        let (anchor, moving) = if moves_after { (before, after) } else { (after, before) };
        let appends = if size(anchor) == 1 { moves_after } else { tour.stop(anchor).next == DEPOT };
        Self { anchor, moving, appends }
    }

    /// Returns the route that the customer left.
    fn move_one(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>) -> u32 {
        let (route, left) = (tour.stop(self.anchor).route, tour.remove(problem, self.moving));
        tour.insert_after(problem, route, if self.appends { self.anchor } else { DEPOT }, self.moving);
        (self.anchor, self.moving) = (self.moving, left.previous.max(left.next));
        left.route
    }
}

impl Savings {
    /// Fills an empty tour with feasible routes, however many that takes.
    #[apply(outlined_in_firmware)]
    pub fn advance<M: RouteModel>(
        &mut self,
        model: &mut M,
        problem: &Problem<'_>,
        neighbors: &Neighbors<'_>,
        tour: &mut Tour<'_>,
        Room { heap, ends }: Room<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let members = neighbors.members();
        while let Some(&customer) = members.get(self.placed) {
            budget.check()?;
            budget.spend(4);
            if model.is_servable(customer) {
                let route = tour.empty_route();
                tour.insert_after(problem, route, DEPOT, customer);
                model.call_back(customer, true);
                model.follow_route(problem, tour, route, true);
                budget.spend(model.take_effort());
            }
            self.enter(heap);
            self.placed += 1;
        }
        let compared = if matches!(problem.costs, Costs::Matrix(_)) { members.len() } else { ENDS_COMPARED };
        loop {
            budget.check()?;
            if self.merge.moving != DEPOT {
                budget.spend(8);
                let source = self.merge.move_one(problem, tour);
                if !M::IS_PLAIN && self.merge.moving == DEPOT {
                    model.follow_route(problem, tour, source, true);
                    model.follow_route(problem, tour, tour.stop(self.merge.anchor).route, true);
                    budget.spend(model.take_effort());
                }
            } else if self.heap_len > 0 {
                let index = (heap[0] & ((1 << INDEX_BITS) - 1)) as usize;
                let (customer, others) = if self.ends == 0 {
                    (members[index], model.nearest(members[index], neighbors.of(members[index])))
                } else {
                    (ends[index], &ends[index.saturating_sub(compared)..self.ends.min(index + compared)])
                };
                budget.spend(16 + others.len());
                match best_merge(model, problem, tour, customer, others)
                    .map(|(saving, other)| (saving << INDEX_BITS | index as u64, other))
                {
                    Some((key, other)) if key >= heap[0] => self.merge = Merge::of(tour, customer, other),
                    Some((key, _)) => heap[0] = key,
                    None => {
                        self.heap_len -= 1;
                        heap[0] = heap[self.heap_len];
                    }
                }
                sift_down(&mut heap[..self.heap_len]);
            } else if self.routes_before_pass == tour.routes_in_use().len() {
                return Ok(());
            } else {
                budget.spend(members.len());
                self.begin_pass(tour, members, heap, ends);
            }
        }
    }

    /// Adds the next index to the heap. The keys are above any saving and descend, which is a heap.
    fn enter(&mut self, heap: &mut [u64]) {
        let index = self.heap_len as u64;
        heap[self.heap_len] = !index << INDEX_BITS | index;
        self.heap_len += 1;
    }

    fn begin_pass(&mut self, tour: &Tour<'_>, members: &[u32], heap: &mut [u64], ends: &mut [u32]) {
        let most_room = tour.routes_in_use().iter().fold(0, |most, &route| tour.route(route).room.max(most));
        let lightest_load = tour.route(tour.empty_route()).room - most_room;
        for &customer in members {
            let stop = tour.stop(customer);
            if stop.previous.min(stop.next) == DEPOT && tour.route(stop.route).room >= lightest_load {
                ends[self.heap_len] = customer;
                self.enter(heap);
            }
        }
        (self.ends, self.routes_before_pass) = (self.heap_len, tour.routes_in_use().len());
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
