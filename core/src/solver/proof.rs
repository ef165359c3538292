//! Proofs that no solution exists.

use crate::effort::{Budget, Paused};
use crate::problem::Costs;
use crate::{LengthLimit, Metric, Problem, bits};

/// Why a problem has no solution at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Infeasible {
    /// The demands cannot be packed into the fleet.
    #[error("the demands need at least {needed} vehicles, but there are only {limit}")]
    Capacity {
        /// A lower bound on the number of routes.
        needed: u32,
        /// The fleet limit.
        limit: u32,
    },
    /// The service times alone exceed what the fleet can do within the length limit.
    #[error("the service times need at least {needed} vehicles, but there are only {limit}")]
    ServiceTime {
        /// A lower bound on the number of routes.
        needed: u32,
        /// The fleet limit.
        limit: u32,
    },
    /// Even the shortest way to a customer and back breaks the length limit.
    #[error("no route through customer {customer} is within the length limit")]
    OutOfReach {
        /// The customer.
        customer: u32,
    },
}

/// Compares the fleet limit with lower bounds on the number of routes.
pub(super) fn fleet_too_small(problem: &Problem<'_>, customers: &[u32]) -> Option<Infeasible> {
    let limit = problem.max_routes.filter(|&limit| (limit as usize) < customers.len())?;
    let demands = customers.iter().map(|&customer| u64::from(problem.demands[customer as usize]));
    let capacity = u64::from(problem.capacity).max(1);
    let mut needed = demands.clone().sum::<u64>().div_ceil(capacity).max(1) as u32;
    // No vehicle takes more than k customers whose demands each exceed a (k + 1)th of the capacity.
    for k in 1..=8 {
        let large = demands.clone().filter(|demand| demand * u64::from(k + 1) > capacity).count() as u32;
        needed = needed.max(large.div_ceil(k));
    }
    if needed > limit {
        return Some(Infeasible::Capacity { needed, limit });
    }
    let length = problem.length_limit?;
    let per_route = length.limit.checked_div(length.service_time.into())?.max(1);
    let needed = (customers.len() as u64).div_ceil(per_route) as u32;
    (needed > limit).then_some(Infeasible::ServiceTime { needed, limit })
}

/// The search for a customer that is out of reach. Without the triangle inequality a detour can be shorter
/// than the direct way, so a proof takes shortest paths: Dijkstra's, from the depot and then to it.
#[derive(Default)]
pub(super) struct Reach {
    begun: bool,
    next: usize,
}

impl Reach {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        customers: &[u32],
        (distance, settled): (&mut [[u32; 2]], &mut [u64]),
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        let Some(LengthLimit { limit, service_time }) = problem.length_limit else { return Ok(None) };
        let beyond = |distance: &[[u32; 2]], allowance: u64| {
            let length =
                |c: u32| distance[c as usize].map(u64::from).iter().sum::<u64>() + u64::from(service_time);
            let customer = customers.iter().copied().find(|&c| length(c) > limit.saturating_add(allowance));
            customer.map(|customer| Infeasible::OutOfReach { customer })
        };
        if !self.begun {
            customers.iter().for_each(|&c| distance[c as usize] = [problem.cost(0, c), problem.cost(c, 0)]);
            // Between points, only rounding can make a detour shorter: by less than one unit per arc.
            let rounded = matches!(problem.costs, Costs::Points(_, metric) if metric != Metric::Geo);
            let plain = beyond(distance, customers.len() as u64 + 2).filter(|_| rounded);
            if plain.is_some() || beyond(distance, 0).is_none() {
                return Ok(plain);
            }
            self.begun = true;
        }
        budget.each(&mut self.next, 2 * customers.len(), |task| {
            let way = task / customers.len();
            if task % customers.len() == 0 {
                settled.fill(0);
            }
            let open = customers.iter().copied().filter(|&c| !bits::contains(settled, c as usize));
            if let Some(via) = open.min_by_key(|&c| distance[c as usize][way]) {
                bits::insert(settled, via as usize);
                let so_far = distance[via as usize][way].saturating_add(service_time);
                for &customer in customers {
                    let (from, to) = if way == 0 { (via, customer) } else { (customer, via) };
                    let known = &mut distance[customer as usize][way];
                    *known = (*known).min(so_far.saturating_add(problem.cost(from, to)));
                }
            }
            2 * customers.len()
        })?;
        Ok(beyond(distance, 0))
    }
}
