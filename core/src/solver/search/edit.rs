//! Carrying a change to the orders or the locks over to a stored solution.

use super::model::Model;
use super::plan::{Draft, Plan, Word};
use super::prices::Prices;
use super::record::Record;
use super::state;
use super::task::Task;
use crate::problem::DEPOT;

/// A route with this kind of vehicle is to begin with these stops. So many of them are locked already.
#[derive(Clone, Copy)]
pub(crate) struct Lock<'l> {
    pub stops: &'l [u32],
    pub locked: usize,
    pub vehicle: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Edit<'e> {
    /// The customer has come, gone, or changed its demand, as the problem already shows.
    Order {
        customer: u32,
        is_present: bool,
    },
    Lock(Lock<'e>),
    /// The locks are already as they should be.
    Unlock,
}

impl Edit<'_> {
    /// Makes the changed plan the working routes, where it may break limits. The record serves as scratch. Returns
    /// whether every customer that needs a place has one.
    pub fn apply(
        self,
        plan: Plan<'_>,
        task: &Task<'_>,
        model: &mut impl Model,
        record: &mut Record<'_>,
    ) -> bool {
        let mut draft = record.close();
        draft.fill(task.instance.nodes(), |customer| plan.0[customer as usize]);
        let (mut is_complete, mut homeless) = (true, None);
        match self {
            Self::Order { customer, is_present }
                if !is_present || must_move(draft.plan(), task, customer) =>
            {
                draft.remove(customer);
                homeless = is_present.then_some(customer);
            }
            Self::Lock(lock) => is_complete = place(lock, &mut draft, task),
            Self::Order { .. } | Self::Unlock => {}
        }
        state::load(model, task, draft.plan());
        is_complete
            && homeless
                .is_none_or(|customer| model.insert(task, &Prices::PROHIBITIVE, customer, task.customers()))
    }

    /// Sets the locks that this edit adds, or takes them back.
    pub fn set_locks(self, task: &mut Task<'_>, are_set: bool) {
        if let Self::Lock(Lock { stops, locked, .. }) = self {
            stops[locked..].iter().for_each(|&stop| task.set_locked(stop, are_set));
        }
    }
}

/// Whether a customer is in no route yet, or in one that its new demand overloads.
fn must_move(plan: Plan<'_>, task: &Task<'_>, customer: u32) -> bool {
    let problem = task.problem();
    let load = |first| plan.route(first).map(|stop| u64::from(problem.demands[stop as usize])).sum::<u64>();
    !plan.serves(customer)
        || !task.is_locked(customer)
            && plan.first_of(customer).is_some_and(|it| load(it) > problem.capacity.into())
}

/// Moves the stops of a lock to the start of a route. Returns whether there was a route for them.
fn place(Lock { stops, locked, vehicle }: Lock<'_>, draft: &mut Draft<'_>, task: &Task<'_>) -> bool {
    if locked == 0 {
        let (plan, head) = (draft.plan(), stops[0]);
        // The new locks are set already, so they must not count here.
        let is_free = |first: &u32| !task.is_locked(*first) || stops.contains(first);
        let may_open = task.problem().max_routes.is_none_or(|most| plan.firsts().count() < most as usize);
        let own = plan.first_of(head).filter(is_free);
        let first = own.or(may_open.then_some(DEPOT)).or_else(|| plan.firsts().find(is_free));
        let Some(first) = first else { return false };
        if first != head {
            draft.remove(head);
            draft.0[head as usize] = Word::new(first, None);
            if first != DEPOT {
                draft.set_vehicle(first, None);
            }
        }
    }
    draft.set_vehicle(stops[0], Some(vehicle));
    for (&previous, &stop) in stops.iter().zip(&stops[1..]) {
        if draft.plan().next(previous) != stop {
            draft.remove(stop);
            draft.0[stop as usize] = Word::new(draft.plan().next(previous), None);
            draft.set_next(previous, stop);
        }
    }
    true
}
