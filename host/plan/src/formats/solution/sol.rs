//! Writes CVRPLIB's solution format.

use super::with_depots;
use crate::check::cost_with;
use crate::formats::printable;
use crate::instance::Instance;

/// Routes of known customers as a `.sol` file, with the cost worked out afresh in the instance's units.
/// Stop names go into comment lines, which other readers skip.
pub fn solution_text(instance: &Instance, routes: &[Vec<u32>]) -> String {
    let description = instance.description();
    // On a day, a route's number is that of its vehicle, and other readers count the lines.
    let numbered = || (1..).zip(routes.iter().filter(|route| description.day.is_some() || !route.is_empty()));
    let mut text = String::new();
    for (number, route) in numbered() {
        let customers: String = route.iter().map(|customer| format!(" {customer}")).collect();
        text += &format!("Route #{number}:{customers}\n");
    }
    text += &format!("Cost {}\n", description.format_cost(cost_with(instance, description.rounding, routes)));
    if !description.stop_names.is_empty() {
        for (number, route) in numbered().filter(|(_, route)| !route.is_empty()) {
            let names: Vec<_> = with_depots(instance, number - 1, route)
                .map(|node| printable(&instance.label(node)))
                .collect();
            text += &format!("# {number}: {}\n", names.join(" -> "));
        }
    }
    text
}
