//! A coarse view of the tour, in which one customer stands for each short string of them.
//!
//! An iteration moves about eight customers, to places beside their nearest. So it can never move a village, or
//! change the order of two. With the tour contracted to a few customers of each village, the same search does both.

use crate::Problem;
use crate::arcs::Neighbors;
use crate::problem::DEPOT;
use crate::random::Random;
use crate::solver::model::RouteModel;
use crate::solver::tour::{NO_ROUTE, Tour};

/// How many of its nearest tie a customer to its group.
const TIES: usize = 6;
/// No string holds a link that costs more than this share of an average string.
const LONG_LINK: f32 = 0.3;

/// The share of its `distance` that the plan spends on getting to groups of stops that lie apart. `labels` is
/// scratch.
pub(crate) fn share_between_groups(
    problem: &Problem<'_>,
    neighbors: &Neighbors<'_>,
    tour: &Tour<'_>,
    distance: f32,
    labels: &mut [[u32; 2]],
) -> f32 {
    // Each customer's label is its parent in a tree of its group, and at the root the shortest link out of it.
    fn root(labels: &mut [[u32; 2]], mut customer: u32) -> u32 {
        while labels[customer as usize][0] != customer {
            let grandparent = labels[labels[customer as usize][0] as usize][0];
            (labels[customer as usize][0], customer) = (grandparent, grandparent);
        }
        customer
    }
    (0..).zip(labels.iter_mut()).for_each(|(node, label)| *label = [node, u32::MAX]);
    let ties = |customer| &neighbors.of(customer)[..neighbors.row_len().min(TIES)];
    for &customer in neighbors.members() {
        // Among many stops at one address, the nearest are an arbitrary few. The route ties those together.
        let next = Some(tour.stop(customer).next).filter(|&next| next != DEPOT);
        for other in ties(customer).iter().copied().chain(next) {
            // A lone farm has villagers for its nearest, but does not make two villages one.
            let reach = ties(other).last().map_or(0, |&farthest| problem.cost(other, farthest));
            if problem.cost(customer, other) / 2 <= reach {
                let (group, other_group) = (root(labels, customer), root(labels, other));
                labels[group as usize][0] = other_group;
            }
        }
    }
    for &customer in neighbors.members() {
        let (group, next) = (root(labels, customer), tour.stop(customer).next);
        if root(labels, next) != group && tour.stop(customer).route != NO_ROUTE {
            let exit = &mut labels[group as usize][1];
            *exit = (*exit).min(problem.cost(customer, next));
        }
    }
    let exits = labels.iter().map(|label| label[1]).filter(|&exit| exit < u32::MAX);
    let (sum, longest) =
        exits.fold((0, 0), |(sum, longest), exit| (sum + i64::from(exit), exit.max(longest)));
    (sum - i64::from(longest)) as f32 / distance.max(1.0)
}

/// What the contracted customers are to become again. Each entry has the first customer of the string that this
/// customer stands for, and the next customer of the string that it is in.
pub(crate) struct Strings<'s>(pub &'s mut [[u32; 2]]);

impl Strings<'_> {
    /// Cuts the routes at their long links, and at random into strings of about `mean_len` customers. The middle
    /// customer of each stays, with the load and the length of them all.
    pub fn contract<M: RouteModel>(
        &mut self,
        model: &mut M,
        problem: &Problem<'_>,
        tour: &mut Tour<'_>,
        customers: &[u32],
        mean_len: u32,
        random: &mut Random,
    ) {
        let mut between_customers = 0;
        for &customer in customers {
            let stop = tour.stop(customer);
            if stop.next != DEPOT && stop.route != NO_ROUTE {
                between_customers += i64::from(problem.cost(customer, stop.next));
            }
        }
        let long_link =
            (between_customers as f32 / customers.len() as f32 * mean_len as f32 * LONG_LINK) as u32;
        for rank in 0..tour.routes_in_use().len() {
            let mut first = tour.route(tour.routes_in_use()[rank]).first;
            while first != DEPOT {
                let (mut last, mut middle, mut len) = (first, first, 1);
                let mut load = u64::from(tour.stop(first).demand);
                loop {
                    let next = tour.stop(last).next;
                    load += u64::from(tour.stop(next).demand);
                    let ends =
                        next == DEPOT || tour.is_fastened(last) || problem.cost(last, next) > long_link;
                    if ends || load > problem.capacity.into() || random.below(mean_len) == 0 {
                        break;
                    }
                    (self.0[last as usize][1], last, len) = (next, next, len + 1);
                    middle = if len % 2 == 0 { tour.stop(middle).next } else { middle };
                }
                (self.0[last as usize][1], self.0[middle as usize][0]) = (DEPOT, first);
                first = tour.stop(last).next;
                if len > 1 {
                    if !M::IS_PLAIN {
                        model.absorb(problem, middle, self.string_of(middle));
                    }
                    self.absorb(problem, tour, middle);
                }
            }
        }
    }

    fn string_of(&self, middle: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(self.0[middle as usize][0]), |&customer| {
            Some(self.0[customer as usize][1]).filter(|&next| next != DEPOT)
        })
    }

    fn absorb(&self, problem: &Problem<'_>, tour: &mut Tour<'_>, middle: u32) {
        let route = tour.stop(middle).route;
        let (before, mut customer) = (*tour.route(route), self.0[middle as usize][0]);
        while customer != DEPOT {
            if customer != middle {
                tour.remove(problem, customer);
            }
            customer = self.0[customer as usize][1];
        }
        let after = *tour.route(route);
        let demand = tour.stop(middle).demand + (after.room - before.room) as u32;
        let length = i64::from(tour.service_time(middle)) + after.spare_length - before.spare_length;
        tour.set_burden(middle, demand, length.clamp(0, u32::MAX.into()) as u32);
    }

    /// Puts each string in the place of the customer that stands for it, whichever way round is shorter.
    pub fn expand(&self, problem: &Problem<'_>, tour: &mut Tour<'_>, standing: &[u32], reversible: bool) {
        for &middle in standing {
            if tour.is_fastened(middle) {
                continue;
            }
            tour.reset_burden(problem, middle);
            let (gap, first) = (tour.remove(problem, middle), self.0[middle as usize][0]);
            let mut last = middle;
            while self.0[last as usize][1] != DEPOT {
                last = self.0[last as usize][1];
            }
            let links = |enters, leaves| {
                u64::from(problem.cost(gap.previous, enters)) + u64::from(problem.cost(leaves, gap.next))
            };
            let turns = reversible && links(last, first) < links(first, last);
            let (mut previous, mut customer) = (gap.previous, first);
            while customer != DEPOT {
                debug_assert_eq!(tour.stop(customer).route, NO_ROUTE);
                tour.insert_after(problem, gap.route, previous, customer);
                (previous, customer) =
                    (if turns { previous } else { customer }, self.0[customer as usize][1]);
            }
        }
    }
}
