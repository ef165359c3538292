//! Proofs that the fleet is too small.

use crate::Problem;
use crate::solver::infeasible::Infeasible;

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
