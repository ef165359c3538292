//! `best-insertion`. Each customer keeps a lower bound on its cheapest insertion, so that a step prices only
//! the few customers who could be among the five cheapest.

use super::costs::{Costs, DEPOT, Routes};
use super::plan::{Insertion, Plan, Route};
use super::shortlist::Shortlist;
use crate::study::random::Random;

/// The nearest fifth of each customer's fellow customers, given by the last of them.
pub struct Neighborhoods(Vec<(i64, u32)>);

impl Neighborhoods {
    pub fn new(costs: &Costs) -> Self {
        let size = (costs.customers().len() - 1).div_ceil(5);
        let last = |customer| costs.nearest(customer, size).pop().unwrap_or_default();
        Self([(0, DEPOT)].into_iter().chain(costs.customers().map(last)).collect())
    }

    fn holds(&self, costs: &Costs, customer: u32, other: u32) -> bool {
        (costs.arc(customer, other), other) <= self.0[customer as usize]
    }
}

struct Unrouted {
    customer: u32,
    /// Whether it is in the neighbourhood of a routed customer.
    near: bool,
    /// No feasible insertion of it raises the cost by less.
    bound: i64,
}

pub fn build(costs: &Costs, neighborhoods: &Neighborhoods, random: &mut Random) -> Routes {
    let mut plan = Plan::new(costs);
    let first = costs.customers().min_by_key(|&customer| costs.arc(DEPOT, customer));
    let mut unrouted: Vec<Unrouted> = costs
        .customers()
        .map(|customer| Unrouted {
            customer,
            near: Some(customer) == first,
            bound: costs.round_trip(customer),
        })
        .collect();
    while !unrouted.is_empty() {
        let insertion = cheapest(&plan, &mut unrouted).pick(random);
        if let Some(slot) = unrouted.iter().position(|entry| entry.customer == insertion.customer) {
            unrouted.swap_remove(slot);
        }
        lower_bounds(costs, plan.insert(insertion), insertion.rise, &mut unrouted);
        for entry in unrouted.iter_mut().filter(|entry| !entry.near) {
            entry.near = neighborhoods.holds(costs, insertion.customer, entry.customer);
        }
    }
    plan.into_routes()
}

/// The five cheapest insertions of the customers whose turn it is. It tightens the bounds of those it prices.
fn cheapest(plan: &Plan, unrouted: &mut [Unrouted]) -> Shortlist<Insertion> {
    let any_near = unrouted.iter().any(|entry| entry.near);
    let key = |entry: &Unrouted| (entry.near || !any_near).then_some((entry.bound, entry.customer));
    let mut cheapest = Shortlist::<Insertion>::new();
    let mut price = |entry: &mut Unrouted| {
        if key(entry).is_some_and(|key| cheapest.bar().is_none_or(|bar| key < (bar.rise, bar.customer))) {
            entry.bound = plan.offer(entry.customer, &mut cheapest);
        }
    };
    // The lowest bounds go first, and leave a bar that few of the others pass.
    let likely = Shortlist::of(unrouted.iter().enumerate().filter_map(|(slot, e)| Some((key(e)?, slot))));
    let mut slots: Vec<usize> = likely.items().iter().map(|&(_, slot)| slot).collect();
    slots.iter().for_each(|&slot| price(&mut unrouted[slot]));
    slots.sort_unstable();
    let mut rest = 0;
    for end in slots.into_iter().chain([unrouted.len()]) {
        unrouted[rest..end].iter_mut().for_each(&mut price);
        rest = end + 1;
    }
    cheapest
}

/// Accounts for the insertions that a change to this route has made possible.
fn lower_bounds(costs: &Costs, route: &Route, rise: i64, unrouted: &mut [Unrouted]) {
    // A shortcut makes the route shorter, and then what was too long may fit in any of its gaps.
    let shortened = rise < 0 && costs.problem.length_limit().is_some();
    for gap in &route.gaps[if shortened { 0 } else { route.gaps.len() - 2 }..] {
        for entry in unrouted.iter_mut() {
            let customer = entry.customer;
            let rise = costs.arc(gap.before, customer) + costs.arc_into(customer, gap.after) - gap.cost;
            let fits = (rise <= route.max_rise) & (costs.demand(customer) <= route.free_capacity);
            entry.bound = entry.bound.min(if fits { rise } else { i64::MAX });
        }
    }
}
