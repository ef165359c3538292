//! Routes that grow by insertion.

use super::costs::{Costs, DEPOT, Routes};
use super::shortlist::Shortlist;

/// A customer between two nodes; between the depot and itself, it opens a route. The order of the fields
/// breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Insertion {
    pub rise: i64,
    pub customer: u32,
    pub before: u32,
    pub after: u32,
    route: u32,
}

/// An arc of a route.
#[derive(Clone, Copy)]
pub struct Gap {
    pub before: u32,
    pub after: u32,
    pub cost: i64,
}

pub struct Route {
    pub gaps: Vec<Gap>,
    pub free_capacity: u32,
    /// The most that one more customer may add to the cost.
    pub max_rise: i64,
    cost: i64,
}

pub struct Plan<'a> {
    costs: &'a Costs<'a>,
    routes: Vec<Route>,
    /// The routes that have room for the smallest demand.
    open: Vec<u32>,
    smallest_demand: u32,
}

impl<'a> Plan<'a> {
    pub fn new(costs: &'a Costs<'a>) -> Self {
        let smallest_demand = costs.customers().map(|customer| costs.demand(customer)).min().unwrap_or(0);
        Self { costs, routes: Vec::new(), open: Vec::new(), smallest_demand }
    }

    /// Offers every feasible insertion of a customer, and returns the lowest rise in cost among them.
    pub fn offer(&self, customer: u32, shortlist: &mut Shortlist<Insertion>) -> i64 {
        let costs = self.costs;
        let mut lowest = costs.round_trip(customer);
        let route = self.routes.len() as u32;
        shortlist.offer(Insertion { rise: lowest, customer, before: DEPOT, after: DEPOT, route });
        let demand = costs.demand(customer);
        for &route in &self.open {
            let Route { ref gaps, free_capacity, max_rise, .. } = self.routes[route as usize];
            if demand > free_capacity {
                continue;
            }
            for &Gap { before, after, cost } in gaps {
                let rise = costs.arc_into(before, customer) + costs.arc(customer, after) - cost;
                if rise <= max_rise {
                    lowest = lowest.min(rise);
                    shortlist.offer(Insertion { rise, customer, before, after, route });
                }
            }
        }
        lowest
    }

    /// Returns the changed route, whose last two gaps are the new ones.
    pub fn insert(&mut self, Insertion { rise, customer, before, after, route: index }: Insertion) -> &Route {
        let costs = self.costs;
        if index as usize == self.routes.len() {
            let free_capacity = costs.problem.capacity();
            self.routes.push(Route { gaps: Vec::new(), free_capacity, max_rise: 0, cost: 0 });
            self.open.push(index);
        }
        let route = &mut self.routes[index as usize];
        route.gaps.retain(|gap| gap.before != before);
        for (before, after) in [(before, customer), (customer, after)] {
            route.gaps.push(Gap { before, after, cost: costs.arc(before, after) });
        }
        route.cost += rise;
        route.max_rise = costs.cost_limit(route.gaps.len()) - route.cost;
        route.free_capacity -= costs.demand(customer);
        if route.free_capacity < self.smallest_demand {
            self.open.retain(|&open| open != index);
        }
        route
    }

    pub fn into_routes(self) -> Routes {
        let mut next = vec![DEPOT; self.costs.nodes()];
        let in_order = |route: Route| {
            route.gaps.iter().for_each(|gap| next[gap.before as usize] = gap.after);
            let nodes = std::iter::successors(Some(DEPOT), |&node| Some(next[node as usize]));
            nodes.skip(1).take_while(|&node| node != DEPOT).collect()
        };
        self.routes.into_iter().map(in_order).collect()
    }
}
