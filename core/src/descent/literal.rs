//! The reference engine: a scan that prices every shape of every arc, in order.

use core::ops::ControlFlow;

use super::pivot::Pivot;
use super::scan::Scan;
use super::search::Search;
use crate::Problem;
use crate::arcs::Arcs;
use crate::effort::{Budget, Paused};
use crate::moves::{Generator, Move, Outcome, SHAPES};
use crate::routes::Routes;
use crate::target::{IS_FIRMWARE, apply, inlined_on_hosts};

/// Runs a scan until the pivoting rule is met or the arcs end.
pub(super) fn scan(
    problem: &Problem<'_>,
    arcs: &Arcs<'_>,
    search: &mut Search<'_>,
    scan: &mut Scan,
    budget: &mut Budget,
) -> Result<(), Paused> {
    let Search { routes, pivot, scratch, .. } = search;
    let [customer_arcs, depot_arcs] = arcs.added_at(scan.level).map(|added| added.end);
    let effort = scan.shapes.len();
    loop {
        budget.check()?;
        let next_depot_arc = arcs.depot()[..depot_arcs].get(scan.depot_arc);
        let flow = match next_depot_arc {
            Some(arc) if arc.rank as usize <= scan.arc || scan.arc == customer_arcs => {
                scan.depot_arc += 1;
                let (customer, into_depot) = (arc.customer.into(), arc.is_into_depot());
                arcs.copies(customer).list(routes, into_depot, scratch.slots).iter().try_for_each(|&route| {
                    budget.spend(effort);
                    visit(problem, routes, pivot, scan, Generator::at_depot(route, customer, into_depot))
                })
            }
            _ if scan.arc < customer_arcs => {
                let [tail, head] = arcs.ends()[scan.arc].map(u32::from);
                scan.arc += 1;
                budget.spend(effort);
                visit(problem, routes, pivot, scan, Generator::Between { tail, head })
            }
            _ => ControlFlow::Break(()),
        };
        if flow.is_break() {
            return Ok(());
        }
    }
}

#[apply(inlined_on_hosts)]
fn visit(
    problem: &Problem<'_>,
    routes: &Routes<'_>,
    pivot: &mut Pivot,
    scan: &mut Scan,
    generator: Generator,
) -> ControlFlow<()> {
    scan.visits += 1;
    let mut see = |shape: usize, outcome| match outcome {
        Outcome::Gains(gain) => pivot.see(Move { generator, shape: SHAPES[shape], gain }),
        Outcome::Fruitless | Outcome::Blocked => ControlFlow::Continue(()),
    };
    // Firmware values flash above the speed of the reference.
    if IS_FIRMWARE {
        generator.price_compact(problem, routes, scan.shapes, &mut see)
    } else {
        generator.price(problem, routes, scan.shapes, see)
    }
}
