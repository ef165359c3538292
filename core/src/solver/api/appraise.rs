//! Checking and pricing routes that the caller gives.

use crate::solver::search::state::State;
use crate::solver::timed::Timed;
use crate::{Error, bits};

/// What the search is charged for these routes, if they are feasible. `counts` is scratch for each kind of vehicle.
pub(super) fn appraise<R: AsRef<[u32]>>(
    State { task, model, scratch, .. }: &mut State<'_, Timed<'_>>,
    counts: &mut [u32],
    routes: impl Iterator<Item = (u32, R)>,
) -> Result<i64, Error> {
    let (problem, rules, mut cost) = (&task.problem(), &model.rules, 0);
    scratch.seen.fill(0);
    counts.fill(0);
    for (route, (vehicle, stops)) in (1..).zip(routes).filter(|(_, (_, stops))| !stops.as_ref().is_empty()) {
        task.instance.tick_off(stops.as_ref(), scratch.seen)?;
        let count = counts.get_mut(vehicle as usize).filter(|count| **count < rules.kind(vehicle).count);
        *count.ok_or(Error::NoVehicle { route, vehicle })? += 1;
        let kind = rules.kind(vehicle);
        let (usage, _) = rules.walk(rules.true_visits(), problem, kind, stops.as_ref().iter().copied());
        let value = rules.judge(kind, &usage);
        if !value.is_feasible() {
            return Err(Error::RouteInfeasible { route });
        }
        cost += value.cost;
    }
    for customer in task.instance.present().filter(|&stop| !bits::contains(scratch.seen, stop as usize)) {
        let visit = &rules.true_visits()[customer as usize];
        if task.is_locked(customer) {
            return Err(Error::Locked { customer });
        } else if !visit.is_optional() {
            return Err(Error::MissingCustomer { customer });
        }
        cost += visit.prize;
    }
    Ok(cost)
}
