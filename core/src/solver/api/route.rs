//! One route of the best plan, as a dispatcher needs it.

use crate::Problem;
use crate::solver::search::plan::Plan;

/// A route of the [plan](crate::Solver::plan).
#[derive(Clone, Copy)]
pub struct Route<'s> {
    id: u32,
    first: u32,
    load: u32,
    cost: u64,
    locked: usize,
    plan: Plan<'s>,
}

impl<'s> Route<'s> {
    pub(crate) fn new(problem: &Problem<'_>, plan: Plan<'s>, first: u32, (id, locked): (u32, usize)) -> Self {
        let load = plan.route(first).map(|customer| problem.demands[customer as usize]).sum();
        Self { id, first, load, cost: plan.route_cost(problem, first) as u64, locked, plan }
    }

    /// A number from 1 that the route keeps across searches and changes, so that it can stay with its driver.
    ///
    /// A route with [locked](crate::Solver::lock) stops always keeps it. Any other takes the number of the route
    /// with which it has most customers in common, among those of the last call of [`plan`](crate::Solver::plan). A
    /// new route gets the lowest number that is free, so no number exceeds a fleet limit unless you lock it so.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The customers in the order of their visits, without the depot.
    pub fn stops(&self) -> impl Iterator<Item = u32> + Clone + use<'s> {
        self.plan.route(self.first)
    }

    /// The sum of its customers' demands.
    pub fn load(&self) -> u64 {
        self.load.into()
    }

    /// The cost of its arcs, from the depot and back. Service times are no part of it.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// How many of its first stops are locked.
    pub fn locked(&self) -> usize {
        self.locked
    }
}

impl core::fmt::Debug for Route<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(out, "route {} (load {}, cost {}, {} locked) ", self.id, self.load, self.cost, self.locked)?;
        out.debug_list().entries(self.stops()).finish()
    }
}
