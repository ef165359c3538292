//! Which locks can be set, and which routes keep those that are.

use super::identities::Identities;
use crate::Error;
use crate::problem::DEPOT;
use crate::solver::search::state::State;

/// Fails unless the route with this identity may begin with these stops. Returns how many of them are locked already.
pub(in crate::solver::search) fn check<M>(
    state: &mut State<'_, M>,
    identities: &Identities<'_>,
    route: u32,
    stops: &[u32],
) -> Result<usize, Error> {
    state.best.cost.ok_or(Error::NoPlan)?;
    if !identities.is_possible(route) {
        return Err(Error::UnknownRoute { route });
    }
    state.scratch.seen.fill(0);
    state.task.instance.tick_off(stops, state.scratch.seen)?;
    let locked = locked_start_of(state, stops)?;
    let Some(&first) = stops.first() else { return Ok(0) };
    // The stops and the identity must both be free, or else belong together.
    let clashes =
        |&other: &u32| state.task.is_locked(other) && (other == first) != (identities.of(other) == route);
    state.best.plan().firsts().find(clashes).map_or(Ok(locked), |customer| Err(Error::Locked { customer }))
}

/// How many of a route's customers are locked, if it leaves them where they are. They must all be known.
pub(crate) fn locked_start_of<M>(state: &State<'_, M>, route: &[u32]) -> Result<usize, Error> {
    let (task, best) = (&state.task, state.best.plan());
    let (mut previous, mut locked) = (DEPOT, 0);
    for &customer in route {
        let due = if task.is_locked(previous) { best.next(previous) } else { DEPOT };
        if task.is_locked(due) && due != customer {
            return Err(Error::Locked { customer: due });
        }
        if task.is_locked(customer) {
            if due != customer && !(previous == DEPOT && best.is_first(customer)) {
                return Err(Error::Locked { customer });
            }
            locked += 1;
        }
        previous = customer;
    }
    Ok(locked)
}
