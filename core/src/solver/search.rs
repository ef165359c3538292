//! A solver for any route model. The public solvers are thin layers over it.

use super::Footprint;
use super::anneal::Annealer;
use super::build::{Polish, Remedies};
use super::evolve::{Evolution, Population};
use super::model::{Instance, RouteModel};
use super::phases::Phases;
use super::proof::Proofs;
use super::replan::{Edit, Identities, Lock, Revision, locks};
use super::state::{Goal, Scratch, State};
use super::sweeps::Sweeps;
use super::tour::{Best, Plan, Settled};
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::memory::{Arena, Need};
use crate::{Error, Problem, Status};

/// What decides how much memory a search takes.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub customers: usize,
    pub footprint: Footprint,
}

impl Size {
    /// Fails unless a problem with so many customers fits.
    #[inline(always)]
    pub fn check(self, customers: usize) -> Result<(), Error> {
        for (customers, limit) in [(customers, self.customers), (self.customers, Problem::MAX_CUSTOMERS)] {
            if customers > limit {
                return Err(Error::TooManyCustomers { customers, limit });
            }
        }
        Ok(())
    }
}

pub(crate) struct Search<'m, M> {
    pub state: State<'m, M>,
    pub phases: Phases<'m, M>,
    pub identities: Identities<'m>,
}

impl<'m, M: RouteModel> Search<'m, M> {
    pub const fn need(Size { customers, footprint }: Size) -> Need {
        Instance::need(customers)
            .and(Neighbors::need(customers, footprint.neighbors()))
            .and(Annealer::<M>::need(customers, footprint.journal()))
            .slice::<u32>(customers + 1)
            .and(Scratch::need(customers))
            .and(Polish::need(if M::IS_PLAIN { customers } else { 0 }, M::IS_PLAIN && footprint.is_full()))
            .and(if footprint.is_full() { Evolution::need(customers) } else { Need::NOTHING })
            .and(Identities::need(customers))
    }

    #[inline(always)]
    pub fn new(
        arena: &mut Arena<'m>,
        Size { customers, footprint }: Size,
        problem: &Problem<'m>,
        instance: Instance<'m>,
        model: M,
        seed: u64,
    ) -> Self {
        Self {
            state: State {
                instance,
                neighbors: Neighbors::new(arena, customers, footprint.neighbors()),
                annealer: Annealer::new(arena, customers, footprint.journal(), seed, model),
                best: Best::new(arena.take(customers + 1)),
                scratch: Scratch::take(arena, customers),
                goal: Goal::BestPlan,
                iterations: 0,
            },
            phases: Phases::new(
                if M::IS_PLAIN { Proofs::of(problem) } else { Proofs::NONE },
                Remedies::of(problem),
                Polish::new(
                    arena,
                    if M::IS_PLAIN { customers } else { 0 },
                    M::IS_PLAIN && footprint.is_full(),
                ),
                Sweeps::new(footprint.is_full().then(|| Population::new(arena, customers))),
            ),
            identities: Identities::new(arena, customers),
        }
    }

    pub fn step(&mut self, effort: u64) -> Status {
        Status::of(self.phases.advance(&mut self.state, &mut Budget::new(effort)))
    }

    /// Starts over from the feasible plan that has just been stored as the best.
    pub fn adopt(&mut self, cost: i64) {
        let State { best, annealer, .. } = &mut self.state;
        (best.cost, best.settled, annealer.record.cost) = (Some(cost), Settled::No, None);
        self.phases.start_from_best(&mut self.state);
    }

    /// The best plan so far; an empty one while there is none.
    pub fn plan(&self) -> Plan<'_> {
        self.state.best().map_or(Plan(&[]), |(_, plan)| plan)
    }

    /// Gives the routes of the best plan their identities.
    pub fn identify_routes(&mut self) {
        let plan = self.state.best().map_or(Plan(&[]), |(_, plan)| plan);
        self.identities.renew(plan, self.state.annealer.tour.locks());
    }

    pub fn cancel(&mut self, customer: u32) -> Result<(), Error> {
        self.state.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        if self.state.annealer.tour.is_locked(customer) {
            return Err(Error::Locked { customer });
        }
        self.change(customer, None).inspect(|()| self.identities.forget(customer))
    }

    /// Gives a customer this demand, or with `None` takes it out.
    pub fn change(&mut self, customer: u32, order: Option<u32>) -> Result<(), Error> {
        self.state.keep_record();
        if self.state.best.cost.is_none() {
            self.state.instance.set_order(customer, order);
            self.phases.start_over();
            return Ok(());
        }
        self.revise(Edit::Order { customer, is_present: order.is_some() }, customer, order)
    }

    pub fn lock(&mut self, route: u32, stops: &[u32], vehicle: u32) -> Result<(), Error> {
        self.state.keep_record();
        let locked = locks::check(&mut self.state, &self.identities, route, stops)?;
        if let Some(&last) = stops[locked..].last() {
            self.revise(Edit::lock(Lock { stops, locked, vehicle }), last, self.state.instance.order(last))?;
            stops.iter().for_each(|&stop| self.identities.assign(stop, route));
        }
        Ok(())
    }

    pub fn unlock(&mut self, customer: u32) -> Result<(), Error> {
        let demand = self.state.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        if !self.state.annealer.tour.is_locked(customer) {
            return Ok(());
        }
        self.state.keep_record();
        let State { best, annealer, .. } = &mut self.state;
        best.plan().route(customer).for_each(|stop| annealer.tour.set_locked(stop, false));
        self.revise(Edit::Unlock, customer, Some(demand))
    }

    /// `customer` is the one to blame.
    fn revise(&mut self, edit: Edit<'_>, customer: u32, order: Option<u32>) -> Result<(), Error> {
        let Phases { sweeps, remedies, proofs, .. } = &mut self.phases;
        let fits = Revision { state: &mut self.state, sweeps, remedies, proofs }.apply(edit, customer, order);
        self.phases.resume(&self.state);
        if fits { Ok(()) } else { Err(Error::NoRoom { customer }) }
    }
}
