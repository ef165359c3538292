//! Putting a failed search into words.

use gls_core::Infeasible;

use super::Unsolved;
use crate::instance::{Description, Instance};

/// Why there are no routes, in the file's own terms.
pub fn explain(instance: &Instance, unsolved: &Unsolved) -> String {
    let description = instance.description();
    let Unsolved::Infeasible(proof) = *unsolved else {
        return format!("{unsolved}: allow more time, more vehicles or longer routes");
    };
    let reason = match proof {
        Infeasible::OutOfReach { customer } => {
            format!("no route through {} is within the length limit", description.mention(customer as usize))
        }
        _ => proof.to_string(),
    };
    if holds_unscaled(instance, proof) {
        format!("the instance is provably infeasible: {reason}")
    } else {
        format!("found no feasible solution, though one may just fit: with the numbers rounded up, {reason}")
    }
}

/// The search rounds real numbers to the safe side, so its proof may hang on that rounding.
fn holds_unscaled(instance: &Instance, proof: Infeasible) -> bool {
    let description @ Description { demands, capacity, service_time, .. } = instance.description();
    let max_length = description.max_length.unwrap_or(f64::INFINITY);
    match proof {
        Infeasible::Capacity { limit, .. } => {
            let scale = instance.load_scale();
            demands.iter().all(|&demand| scale.keeps(demand))
                || demands.iter().sum::<f64>() > capacity * f64::from(limit)
        }
        Infeasible::ServiceTime { limit, .. } => {
            instance.customers() as f64 > (max_length / service_time).floor() * f64::from(limit)
        }
        Infeasible::OutOfReach { customer } => {
            description.cost(0, customer as usize) + description.cost(customer as usize, 0) + service_time
                > max_length
        }
        _ => false,
    }
}
