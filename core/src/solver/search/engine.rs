//! A whole solver for any model. The public solvers are thin layers over it.

use super::annealer::Annealer;
use super::edit::{Edit, Lock};
use super::instance::Instance;
use super::model::Model;
use super::phases::Phases;
use super::plan::{Draft, Plan, Word};
use super::population::{self, Population};
use super::record::{Best, Record, Settled};
use super::replan::identities::Identities;
use super::replan::locks;
use super::replan::revision::Revision;
use super::state::State;
use super::sweeps::{Stage, Sweeps};
use super::task::{Scratch, SetUp, Task};
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::memory::{Arena, Need, lent_slices};
use crate::solver::footprint::Footprint;
use crate::{Error, Problem, Status, bits};

/// What decides how much memory a search takes.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub customers: usize,
    pub footprint: Footprint,
}

lent_slices! {
    struct Arrays(customers: usize) {
        best: [Word; customers + 1],
        locked: [u64; bits::words_for(customers + 1)],
        changed: [u64; bits::words_for(customers + 1)],
    }
}

impl Size {
    /// Fails unless a problem with so many customers fits.
    pub fn check(self, customers: usize) -> Result<(), Error> {
        for (customers, limit) in [(customers, self.customers), (self.customers, Problem::MAX_CUSTOMERS)] {
            if customers > limit {
                return Err(Error::TooManyCustomers { customers, limit });
            }
        }
        Ok(())
    }

    /// The memory that a search needs besides its model's.
    pub const fn need(self) -> Need {
        let Self { customers, footprint } = self;
        Instance::need(customers)
            .and(Arrays::need(customers))
            .and(Neighbors::need(customers, footprint.neighbors()))
            .and(Record::need(customers))
            .and(Scratch::need(customers))
            .and(if footprint.is_full() { population::need(customers) } else { Need::NOTHING })
            .and(Identities::need(customers))
    }
}

pub(crate) struct Search<'m, M: Model> {
    pub state: State<'m, M>,
    pub phases: Phases<'m, M>,
    identities: Identities<'m>,
}

impl<'m, M: Model> Search<'m, M> {
    /// It is inlined so that firmware builds it in its final place, and not on the stack first.
    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>, size: Size, instance: Instance<'m>, model: M, seed: u64) -> Self {
        let Size { customers, footprint } = size;
        let Arrays { best, locked, changed } = Arrays::take(arena, customers);
        locked.fill(0);
        changed.fill(0);
        let neighbors = Neighbors::new(arena, customers, footprint.neighbors());
        Self {
            state: State {
                task: Task { instance, neighbors, locked, set_up: SetUp::Due },
                model,
                annealer: Annealer::new(Record::new(arena, customers), seed),
                best: Best { words: best, cost: None, settled: Settled::No },
                scratch: Scratch::take(arena, customers),
                changed,
                preparation: None,
                iterations: 0,
            },
            phases: Phases::new(Sweeps::new(footprint.is_full().then(|| Population::new(arena, customers)))),
            identities: Identities::new(arena, customers),
        }
    }

    pub fn set_iterations(&mut self, remaining: u64) {
        self.phases.sweeps.schedule.set_remaining(remaining);
    }

    pub fn step(&mut self, effort: u64) -> Status {
        Status::of(self.phases.advance(&mut self.state, &mut Budget::new(effort)))
    }

    /// Starts over from feasible routes, each with its kind of vehicle. `cost` prices them once they are stored.
    pub fn adopt(
        &mut self,
        routes: impl Iterator<Item = (u32, impl AsRef<[u32]>)>,
        cost: impl FnOnce(&Problem<'_>, Plan<'_>) -> i64,
    ) {
        let State { task, best, annealer, .. } = &mut self.state;
        Draft(best.words).store(routes);
        (best.cost, best.settled) = (Some(cost(&task.problem(), best.plan())), Settled::No);
        annealer.record.cost = None;
        self.phases.start_from_best(&mut self.state);
    }

    /// The best plan so far, or an empty one while there is none.
    pub fn plan(&self) -> Plan<'_> {
        self.state.best().map_or(Plan(&[]), |(_, plan)| plan)
    }

    /// Gives the routes of the best plan their identities.
    pub fn identify_routes(&mut self) {
        let plan = self.state.best().map_or(Plan(&[]), |(_, plan)| plan);
        self.identities.renew(plan, self.state.task.locked);
    }

    /// The identity of the best plan's route that begins here, and how many of its stops are locked.
    pub fn identity_of(&self, first: u32) -> (u32, usize) {
        let locked = self.plan().route(first).take_while(|&stop| self.state.task.is_locked(stop));
        (self.identities.of(first), locked.count())
    }

    /// Expands the working routes if they are contracted, so that the model can take in a new customer.
    pub fn leave_coarse_view(&mut self) {
        self.phases.sweeps.leave_coarse_view(&mut self.state);
    }

    /// Adds to the best plan's cost, because the model now counts it differently. The sweep under way ends.
    pub fn raise_cost(&mut self, rise: i64) {
        self.state.keep_record();
        self.state.best.cost = self.state.best.cost.map(|cost| cost + rise);
        self.phases.sweeps.stage = Stage::Choose;
    }

    pub fn cancel(&mut self, customer: u32) -> Result<(), Error> {
        self.state.task.instance.demand(customer)?;
        if self.state.task.is_locked(customer) {
            return Err(Error::Locked { customer });
        }
        self.change(customer, None).inspect(|()| self.identities.forget(customer))
    }

    /// Gives a customer this demand, or with `None` takes it out.
    pub fn change(&mut self, customer: u32, order: Option<u32>) -> Result<(), Error> {
        self.state.keep_record();
        if self.state.best.cost.is_none() {
            self.state.task.instance.set_order(customer, order);
            self.phases.start_over();
            return Ok(());
        }
        self.revise(Edit::Order { customer, is_present: order.is_some() }, customer, order)
    }

    pub fn lock(&mut self, route: u32, stops: &[u32], vehicle: u32) -> Result<(), Error> {
        self.state.keep_record();
        let locked = locks::check(&mut self.state, &self.identities, route, stops)?;
        if let Some(&last) = stops[locked..].last() {
            let order = self.state.task.instance.demand(last).ok();
            self.revise(Edit::Lock(Lock { stops, locked, vehicle }), last, order)?;
            stops.iter().for_each(|&stop| self.identities.assign(stop, route));
        }
        Ok(())
    }

    pub fn unlock(&mut self, customer: u32) -> Result<(), Error> {
        let demand = self.state.task.instance.demand(customer)?;
        if !self.state.task.is_locked(customer) {
            return Ok(());
        }
        self.state.keep_record();
        let State { task, best, .. } = &mut self.state;
        best.plan().route(customer).for_each(|stop| task.set_locked(stop, false));
        self.revise(Edit::Unlock, customer, Some(demand))
    }

    /// `order` is the demand of `customer` afterwards. If there is no room for the edit, the error names that customer.
    fn revise(&mut self, edit: Edit<'_>, customer: u32, order: Option<u32>) -> Result<(), Error> {
        let revision = Revision { state: &mut self.state, sweeps: &mut self.phases.sweeps };
        let fits = revision.apply(edit, customer, order);
        self.phases.resume(&self.state);
        if fits { Ok(()) } else { Err(Error::NoRoom { customer }) }
    }
}
