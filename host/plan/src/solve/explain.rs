//! Why a search has no plan, in the problem's own terms.

use gls_core::Infeasible;

use crate::Instance;
use crate::check::can_serve_alone;
use crate::messages::{NoPlan, Result, ensure, some_of};
use crate::problem::{Costs, missing_roads};
use crate::scale::Scaled;

/// The search of a plain problem takes a missing road for a dear one, and so would never see this by itself.
pub fn check_roads(instance: &Instance) -> Result<()> {
    let problem = instance.problem();
    if instance.is_plain() && matches!(problem.costs(), Costs::Matrix(_)) {
        let lost = missing_roads::cut_off(problem.nodes(), |from, to| problem.distance(from, to));
        ensure!(lost.is_empty(), NoPlan::CutOff(some_of(lost.iter().map(|&stop| problem.mention(stop)), 3)));
    }
    Ok(())
}

pub fn explain(instance: &Instance, proof: Option<Infeasible>, iterations: u64) -> NoPlan {
    let problem = instance.problem();
    let Some(proof) = proof else {
        let too_far = (1..problem.nodes()).find(|&stop| is_too_far(instance, stop));
        return NoPlan::NotFound { iterations, too_far: too_far.map(|stop| problem.mention(stop)) };
    };
    let stop = match proof {
        Infeasible::OutOfReach { customer: stop } | Infeasible::Unservable { stop, .. } => {
            Some(problem.mention(stop as usize))
        }
        _ => None,
    };
    NoPlan::Proven { proof, stop, holds_unscaled: holds_unscaled(instance, proof) }
}

fn is_too_far(instance: &Instance, stop: usize) -> bool {
    let problem = instance.problem();
    let round_trip = problem.distance(0, stop) + problem.distance(stop, 0) + problem.service_time();
    instance.is_plain() && problem.max_length().is_some_and(|limit| round_trip > limit)
}

/// The search rounds real numbers to the safe side, so its proof may hang on that rounding.
fn holds_unscaled(instance: &Instance, proof: Infeasible) -> bool {
    let problem = instance.problem();
    match (proof, instance.scaled()) {
        (Infeasible::Unservable { stop, .. }, _) => !can_serve_alone(problem, stop),
        (Infeasible::Capacity { .. }, Scaled::Day { day, .. }) => day.has_exact_loads,
        (Infeasible::Capacity { limit, .. }, Scaled::Plain(whole)) => {
            problem.demands().all(|demand| whole.load_scale.keeps(demand))
                || problem.demands().sum::<f64>() > problem.capacity() * f64::from(limit)
        }
        (Infeasible::ServiceTime { limit, .. }, _) => {
            let most_stops = (problem.max_length().unwrap_or(f64::INFINITY) / problem.service_time()).floor();
            instance.customers() as f64 > most_stops * f64::from(limit)
        }
        (Infeasible::OutOfReach { customer }, _) => is_too_far(instance, customer as usize),
        _ => false,
    }
}
