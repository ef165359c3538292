//! Writes CVRPLIB's solution format.

use crate::Instance;
use crate::check::{Plan, check};
use crate::messages::{format_cost, printable};

/// Routes of known customers as a `.sol` file, with the cost worked out afresh in the instance's units.
pub fn solution_text(instance: &Instance, routes: &[Vec<u32>]) -> String {
    write(Plan { instance, routes, verdict: &check(instance, routes) })
}

/// Stop names go into comment lines, which other readers skip.
pub fn write(plan @ Plan { instance, routes, verdict }: Plan) -> String {
    let problem = instance.problem();
    // On a day, a route's number is that of its vehicle, and other readers count the lines.
    let numbered = || {
        (1..).zip(routes.iter().enumerate().filter(|(_, route)| !instance.is_plain() || !route.is_empty()))
    };
    let mut text = String::new();
    for (number, (_, route)) in numbered() {
        let customers: String = route.iter().map(|customer| format!(" {customer}")).collect();
        text += &format!("Route #{number}:{customers}\n");
    }
    text += &format!("Cost {}\n", format_cost(verdict.cost));
    if !problem.stop_names.is_empty() {
        for (number, (index, _)) in numbered().filter(|(_, (_, route))| !route.is_empty()) {
            let names: Vec<_> =
                plan.with_depots(index).map(|node| printable(&instance.label(node))).collect();
            text += &format!("# {number}: {}\n", names.join(" -> "));
        }
    }
    text
}
