//! `nearest-insertion` and `random-insertion`, which choose a customer first and then its place.

use super::costs::{Costs, Routes};
use super::plan::Plan;
use super::shortlist::Shortlist;
use crate::study::random::Random;

pub fn nearest(costs: &Costs, random: &mut Random) -> Routes {
    let mut plan = Plan::new(costs);
    // Each with its distance from the nearest routed customer.
    let mut unrouted: Vec<(i64, u32)> = costs.customers().skip(1).map(|c| (i64::MAX, c)).collect();
    let mut customer = 1;
    loop {
        place(&mut plan, customer, random);
        if unrouted.is_empty() {
            return plan.into_routes();
        }
        let closest = Shortlist::of(unrouted.iter_mut().enumerate().map(|(slot, (distance, other))| {
            *distance = costs.arc(customer, *other).min(*distance);
            (*distance, *other, slot)
        }));
        let (_, _, slot) = closest.pick(random);
        (_, customer) = unrouted.swap_remove(slot);
    }
}

pub fn random(costs: &Costs, random: &mut Random) -> Routes {
    let mut plan = Plan::new(costs);
    let mut unrouted: Vec<u32> = costs.customers().collect();
    while !unrouted.is_empty() {
        let customer = unrouted.swap_remove(random.index(unrouted.len()));
        place(&mut plan, customer, random);
    }
    plan.into_routes()
}

fn place(plan: &mut Plan, customer: u32, random: &mut Random) {
    let mut cheapest = Shortlist::new();
    plan.offer(customer, &mut cheapest);
    plan.insert(cheapest.pick(random));
}
