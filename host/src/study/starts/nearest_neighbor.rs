//! `nearest-neighbor`.

use super::costs::{Costs, DEPOT, Routes};
use super::shortlist::{CHOICES, Shortlist};
use super::vantage_tree::VantageTree;
use crate::study::random::Random;

pub fn build(costs: &Costs, random: &mut Random) -> Routes {
    if costs.geometric {
        let mut unrouted = VantageTree::new(costs);
        return follow(costs, random, |last| {
            unrouted.remove(last);
            Shortlist::of(unrouted.nearest(last, CHOICES).into_iter())
        });
    }
    let mut unrouted: Vec<u32> = costs.customers().collect();
    follow(costs, random, |last| {
        if let Ok(slot) = unrouted.binary_search(&last) {
            unrouted.remove(slot);
        }
        Shortlist::of(unrouted.iter().map(|&next| (costs.arc(last, next), next)))
    })
}

/// `leave` strikes a customer off the unrouted ones, and returns those that are nearest to it.
fn follow(costs: &Costs, random: &mut Random, mut leave: impl FnMut(u32) -> Shortlist<(i64, u32)>) -> Routes {
    let tour = std::iter::successors(Some(1), |&last| {
        let nearest = leave(last);
        (!nearest.items().is_empty()).then(|| nearest.pick(random).1)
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
