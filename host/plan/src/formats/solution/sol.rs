//! Writes CVRPLIB's solution format.

use super::round_trip;
use crate::check::cost_with;
use crate::formats::printable;
use crate::instance::Instance;

/// Routes of known customers as a `.sol` file, with the cost worked out afresh in the instance's units.
/// Stop names go into comment lines, which other readers skip.
pub fn solution_text(instance: &Instance, routes: &[Vec<u32>]) -> String {
    let description = instance.description();
    let numbered = || (1..).zip(routes.iter().filter(|route| !route.is_empty()));
    let mut text = String::new();
    for (number, route) in numbered() {
        let customers: Vec<_> = route.iter().map(u32::to_string).collect();
        text += &format!("Route #{number}: {}\n", customers.join(" "));
    }
    text += &format!("Cost {}\n", description.format_cost(cost_with(instance, description.rounding, routes)));
    if !description.stop_names.is_empty() {
        for (number, route) in numbered() {
            let names: Vec<_> =
                round_trip(route).map(|node| printable(&description.stop_name(node))).collect();
            text += &format!("# {number}: {}\n", names.join(" -> "));
        }
    }
    text
}
