//! A coarse view of the routes, in which one customer stands for each short string of them.
//!
//! An iteration moves about eight customers, to places beside their nearest. So it can never move a village, or
//! change the order of two. With the routes contracted to a few customers of each village, the same search does both.

use super::plan::{Draft, Plan, Word};
use super::task::Task;
use crate::Problem;
use crate::problem::DEPOT;
use crate::random::Random;

/// A customer belongs to the group of so many of its nearest.
const TIES: usize = 6;
/// No string holds a link that costs more than this share of an average string.
const LONG_LINK: f32 = 0.3;

/// The distance that a plan drives between groups of stops that lie apart. `labels` is scratch.
pub(super) fn distance_between_groups(task: &Task<'_>, plan: Plan<'_>, labels: &mut [[u32; 2]]) -> f32 {
    // The groups are found by union and find. A label holds the customer's parent in the tree of its group, and at the
    // root also the shortest link by which the plan leaves the group.
    fn root(labels: &mut [[u32; 2]], mut customer: u32) -> u32 {
        while labels[customer as usize][0] != customer {
            let grandparent = labels[labels[customer as usize][0] as usize][0];
            (labels[customer as usize][0], customer) = (grandparent, grandparent);
        }
        customer
    }
    let (problem, neighbors) = (task.problem(), &task.neighbors);
    (0..).zip(labels.iter_mut()).for_each(|(node, label)| *label = [node, u32::MAX]);
    let ties = |customer| &neighbors.of(customer)[..neighbors.row_len().min(TIES)];
    for &customer in task.customers() {
        // Among many stops at one address, the nearest are an arbitrary few. The route ties those together.
        let next = Some(plan.next(customer)).filter(|&next| next != DEPOT);
        for other in ties(customer).iter().copied().chain(next) {
            // A lone farm has people of two villages for its nearest, but must not make the villages one group.
            let reach = ties(other).last().map_or(0, |&farthest| problem.cost(other, farthest));
            if problem.cost(customer, other) / 2 <= reach {
                let (group, other_group) = (root(labels, customer), root(labels, other));
                labels[group as usize][0] = other_group;
            }
        }
    }
    for &customer in task.customers() {
        let (group, next) = (root(labels, customer), plan.next(customer));
        if root(labels, next) != group && plan.serves(customer) {
            let exit = &mut labels[group as usize][1];
            *exit = (*exit).min(problem.cost(customer, next));
        }
    }
    // A single group has one exit too, so the longest does not count.
    let exits = labels.iter().map(|label| label[1]).filter(|&exit| exit < u32::MAX);
    let (sum, longest) =
        exits.fold((0, 0), |(sum, longest), exit| (sum + i64::from(exit), exit.max(longest)));
    (sum - i64::from(longest)) as f32
}

/// The strings that a plan has been cut into. The middle customer of each stands for it.
pub(crate) struct Strings<'s> {
    /// For a middle customer the first of its string, and for each customer the next in its string.
    links: &'s mut [[u32; 2]],
    /// The routes through the middle customers.
    draft: Draft<'s>,
}

impl<'s> Strings<'s> {
    /// `links` must last from `cut` until `expand`.
    pub(super) fn new(links: &'s mut [u64], draft: Draft<'s>) -> Self {
        Self { links: bytemuck::cast_slice_mut(links), draft }
    }

    pub fn plan(&self) -> Plan<'_> {
        self.draft.plan()
    }

    /// The customers that this one stands for.
    pub fn of(&self, middle: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(self.links[middle as usize][0]), |&customer| {
            Some(self.links[customer as usize][1]).filter(|&next| next != DEPOT)
        })
    }

    /// Cuts the draft's routes at their long links, and at random into strings of about `mean_len` customers.
    pub(super) fn cut(&mut self, task: &Task<'_>, mean_len: u32, random: &mut Random) {
        let (problem, customers, Self { links, draft }) = (task.problem(), task.customers(), self);
        let inner = |&customer: &u32| match draft.plan().next(customer) {
            DEPOT => 0,
            next => i64::from(problem.cost(customer, next)),
        };
        let mean_link = customers.iter().map(inner).sum::<i64>() as f32 / customers.len() as f32;
        let long_link = (mean_link * mean_len as f32 * LONG_LINK) as u32;
        // Later passes over the plan must not take a middle customer for the first of a route that is still uncut.
        customers.iter().for_each(|&customer| links[customer as usize][0] = DEPOT);
        for &customer in customers {
            let vehicle = draft.0[customer as usize].vehicle();
            let mut first =
                if vehicle.is_some() && links[customer as usize][0] == DEPOT { customer } else { DEPOT };
            let mut previous = None;
            while first != DEPOT {
                let (mut last, mut middle, mut len) = (first, first, 1);
                let mut load = u64::from(problem.demands[first as usize]);
                let after = loop {
                    let next = draft.plan().next(last);
                    load += u64::from(problem.demands[next as usize]);
                    let ends = next == DEPOT || task.is_locked(last) || problem.cost(last, next) > long_link;
                    if ends || load > problem.capacity.into() || random.below(mean_len) == 0 {
                        break next;
                    }
                    draft.0[last as usize] = Word::LEFT_OUT;
                    (links[last as usize][1], last, len) = (next, next, len + 1);
                    middle = if len % 2 == 0 { links[middle as usize][1] } else { middle };
                };
                draft.0[last as usize] = Word::LEFT_OUT;
                (links[last as usize][1], links[middle as usize][0]) = (DEPOT, first);
                draft.0[middle as usize] = Word::new(DEPOT, vehicle.filter(|_| previous.is_none()));
                previous.replace(middle).inspect(|&previous| draft.set_next(previous, middle));
                first = after;
            }
        }
    }

    /// Puts each string in the place of the customer that stands for it. If `is_reversible`, it goes whichever way
    /// round is shorter. `middles` are the customers of the contracted routes.
    pub(super) fn expand(&mut self, problem: &Problem<'_>, middles: &[u32], is_reversible: bool) {
        for &start in middles {
            // A route that is done has the depot here, so that it is not expanded twice.
            if self.links[start as usize][0] == DEPOT {
                continue;
            }
            let Some(vehicle) = self.draft.0[start as usize].vehicle() else { continue };
            let (mut previous, mut middle) = (DEPOT, start);
            while middle != DEPOT {
                let (after, first) = (self.plan().next(middle), self.links[middle as usize][0]);
                let last = self.of(middle).last().unwrap_or(first);
                let way = |enters, leaves| {
                    u64::from(problem.cost(previous, enters)) + u64::from(problem.cost(leaves, after))
                };
                let turns = is_reversible && way(last, first) < way(first, last);
                let (mut before, mut customer) = (DEPOT, first);
                while customer != DEPOT {
                    let next = self.links[customer as usize][1];
                    self.draft.0[customer as usize] = Word::new(if turns { before } else { next }, None);
                    (before, customer) = (customer, next);
                }
                let (enters, leaves) = if turns { (last, first) } else { (first, last) };
                match previous {
                    DEPOT => self.draft.set_vehicle(enters, Some(vehicle)),
                    _ => self.draft.set_next(previous, enters),
                }
                self.links[middle as usize][0] = DEPOT;
                (previous, middle) = (leaves, after);
            }
        }
    }
}
