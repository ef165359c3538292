//! Putting a failed search into words.

use gls_core::Infeasible;

use super::team::Failure;
use crate::check::can_serve_alone;
use crate::formats::some_of;
use crate::instance::{Costs, Description, Instance, missing_roads};

/// Why there are no routes, in the file's own terms.
pub fn explain(instance: &Instance, failure: &Failure) -> String {
    with_advice(&cause(instance, failure))
}

pub fn with_advice(cause: &str) -> String {
    format!("{cause}. With --partial, as many stops as possible are served")
}

/// The search of a plain problem takes a missing road for a dear one, and so would never see this by itself.
pub fn cut_off(description: &Description) -> Option<String> {
    let (Costs::Matrix(matrix), None) = (&description.costs, &description.day) else { return None };
    let stops =
        missing_roads::cut_off(matrix, description.nodes()).into_iter().map(|stop| description.mention(stop));
    let list = Some(some_of(stops, 3)).filter(|list| !list.is_empty())?;
    Some(with_advice(&format!(
        "the instance is provably infeasible: the matrix has no road to {list} and back"
    )))
}

fn cause(instance: &Instance, failure: &Failure) -> String {
    let description = instance.description();
    let Failure::Infeasible(proof) = *failure else {
        return match (1..description.nodes()).find(|&stop| is_too_far(description, stop)) {
            Some(stop) => format!(
                "{failure}: the direct way to {} and back is above the length limit",
                description.mention(stop)
            ),
            None => format!("{failure}: allow more time, more vehicles or longer routes"),
        };
    };
    let reason = match proof {
        Infeasible::OutOfReach { customer } => {
            format!("no route through {} is within the length limit", description.mention(customer as usize))
        }
        Infeasible::Unservable { stop, reason } => {
            format!("{} cannot be served: {reason}", description.mention(stop as usize))
        }
        _ => proof.to_string(),
    };
    if holds_unscaled(instance, proof) {
        format!("the instance is provably infeasible: {reason}")
    } else {
        format!("found no feasible solution, though one may just fit: with the numbers rounded up, {reason}")
    }
}

fn is_too_far(description: &Description, stop: usize) -> bool {
    let round_trip = description.cost(0, stop) + description.cost(stop, 0) + description.service_time;
    description.day.is_none() && description.max_length.is_some_and(|limit| round_trip > limit)
}

/// The search rounds real numbers to the safe side, so its proof may hang on that rounding.
fn holds_unscaled(instance: &Instance, proof: Infeasible) -> bool {
    let description @ Description { demands, capacity, service_time, .. } = instance.description();
    let max_length = description.max_length.unwrap_or(f64::INFINITY);
    match proof {
        Infeasible::Unservable { stop, .. } => !can_serve_alone(description, stop),
        Infeasible::Capacity { .. } if description.day.is_some() => {
            instance.whole_day().is_some_and(|day| day.has_exact_loads)
        }
        Infeasible::Capacity { limit, .. } => {
            let scale = instance.load_scale();
            demands.iter().all(|&demand| scale.keeps(demand))
                || demands.iter().sum::<f64>() > capacity * f64::from(limit)
        }
        Infeasible::ServiceTime { limit, .. } => {
            instance.customers() as f64 > (max_length / service_time).floor() * f64::from(limit)
        }
        Infeasible::OutOfReach { customer } => is_too_far(description, customer as usize),
        _ => false,
    }
}
