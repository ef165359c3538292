//! Feasibility and cost, worked out from nothing but the cost of each arc.

use crate::model::length;
use crate::{Model, Routes};

impl Model {
    /// The cost of the routes, or `None` if they are not feasible.
    pub fn cost_of(&self, routes: &Routes) -> Option<u64> {
        let problem = self.problem().expect("the core accepted the problem");
        let mut visited = routes.concat();
        visited.sort_unstable();
        let load = |route: &[u32]| route.iter().map(|&c| u64::from(self.demands[c as usize])).sum::<u64>();
        let fits = |route: &Vec<u32>| {
            load(route) <= self.capacity.into()
                && self
                    .length_limit
                    .is_none_or(|most| length(&problem, route, most.service_time) <= most.limit)
        };
        let vehicles = routes.iter().filter(|route| !route.is_empty()).count();
        let feasible = visited.into_iter().eq(self.customers())
            && routes.iter().all(fits)
            && self.max_routes.is_none_or(|most| vehicles <= most as usize);
        feasible.then(|| routes.iter().map(|route| length(&problem, route, 0)).sum())
    }
}
