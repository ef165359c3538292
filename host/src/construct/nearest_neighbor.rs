//! `nearest-neighbor`.

use super::costs::Costs;
use super::shortlist::Shortlist;
use super::{DEPOT, Routes};
use crate::generate::random::Random;

pub fn build(costs: &Costs, random: &mut Random) -> Routes {
    let mut unrouted: Vec<u32> = costs.customers().skip(1).collect();
    let tour = std::iter::successors(Some(1), |&last| {
        if unrouted.is_empty() {
            return None;
        }
        let nearest = Shortlist::of(unrouted.iter().map(|&next| (costs.arc(last, next), next)));
        let (_, next) = nearest.pick(random);
        unrouted.retain(|&customer| customer != next);
        Some(next)
    });
    cut_into_routes(costs, tour)
}

fn cut_into_routes(costs: &Costs, tour: impl Iterator<Item = u32>) -> Routes {
    let mut routes = Routes::new();
    let (mut load, mut cost) = (0, 0);
    for next in tour {
        let (demand, alone) = (costs.demand(next), costs.round_trip(next));
        if let Some(route) = routes.last_mut() {
            let last = route[route.len() - 1];
            let rise = costs.arc(last, next) + costs.arc(next, DEPOT) - costs.arc(last, DEPOT);
            let fits =
                load + demand <= costs.problem.capacity() && cost + rise <= costs.cost_limit(route.len() + 1);
            if fits && rise <= alone {
                route.push(next);
                (load, cost) = (load + demand, cost + rise);
                continue;
            }
        }
        routes.push(vec![next]);
        (load, cost) = (demand, alone);
    }
    routes
}
