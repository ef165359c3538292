//! The `queue` scheme: each iteration tries the arcs of one customer near the last changes.
//!
//! When the queue runs dry, a sweep queues every customer whose own or neighbouring routes have changed
//! since it was last tried. So the descent ends in a true local optimum of its arcs.

use core::ops::ControlFlow;

use super::search::{Finding, Search};
use crate::arcs::Copies;
use crate::effort::{Budget, Paused};
use crate::filter::{Job, Lanes, lanes_of};
use crate::memory::{Arena, Need, lent_slices};
use crate::moves::{Change, Shapes};
use crate::routes::{EMPTY_ROUTE, Routes};
use crate::target::IS_FIRMWARE;
use crate::{Problem, bits};

/// Each customer's arcs.
pub(crate) trait Neighborhood {
    /// The heads of its arcs, nearest first; `None` if it is not in the routes.
    fn heads(&self, customer: u32) -> Option<&[u32]>;

    /// The costs of those arcs, or none if they are not stored.
    fn costs(&self, _customer: u32) -> &[u32] {
        &[]
    }

    fn copies(&self, customer: u32) -> Copies<'_>;
}

lent_slices! {
    struct Arrays(customers: usize) {
        ring: [u32; customers],
        queued: [u64; bits::words_for(customers + 1)],
        /// The version of the routes at which each customer's arcs were last found fruitless.
        tried_at: [u32; customers + 1],
    }
}

pub(crate) struct Queue<'m> {
    arrays: Arrays<'m>,
    front: usize,
    len: usize,
    shapes: (Shapes, Lanes),
    /// The next customer of the sweep that is under way, counted from 0.
    sweep: usize,
    /// The version at which the last sweep ended.
    swept_at: u32,
}

impl<'m> Queue<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        Self {
            arrays: Arrays::take(arena, customers),
            front: 0,
            len: 0,
            shapes: (Shapes(0), 0),
            sweep: 0,
            swept_at: 0,
        }
    }

    /// Begins with every customer untried.
    pub fn begin(&mut self, shapes: Shapes) {
        self.arrays.queued.fill(0);
        self.arrays.tried_at.fill(0);
        (self.front, self.len, self.shapes, self.sweep, self.swept_at) =
            (0, 0, (shapes, lanes_of(shapes)), 0, 0);
    }

    /// Takes all arcs to have been fruitless at this version of the routes.
    pub fn assume_tried_at(&mut self, version: u32) {
        self.arrays.tried_at.fill(version);
    }

    fn push(&mut self, customer: u32) {
        if !bits::contains(self.arrays.queued, customer as usize) {
            bits::insert(self.arrays.queued, customer as usize);
            let (back, capacity) = (self.front + self.len, self.arrays.ring.len());
            self.arrays.ring[if back < capacity { back } else { back - capacity }] = customer;
            self.len += 1;
        }
    }

    fn pop(&mut self) -> u32 {
        let customer = self.arrays.ring[self.front];
        bits::assign(self.arrays.queued, customer as usize, false);
        self.front = if self.front + 1 < self.arrays.ring.len() { self.front + 1 } else { 0 };
        self.len -= 1;
        customer
    }

    /// Runs to the end of the descent.
    #[inline(always)]
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        arcs: &impl Neighborhood,
        search: &mut Search<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        // Firmware keeps one copy of the loop for all kinds of neighbourhood.
        if IS_FIRMWARE {
            self.descend(problem, arcs as &dyn Neighborhood, search, budget)
        } else {
            self.descend(problem, arcs, search, budget)
        }
    }

    #[inline(never)]
    fn descend(
        &mut self,
        problem: &Problem<'_>,
        arcs: &(impl Neighborhood + ?Sized),
        search: &mut Search<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        loop {
            if self.len == 0 || self.sweep > 0 {
                if self.swept_at == search.routes.version() {
                    return Ok(());
                }
                self.sweep(problem.customers(), arcs, &search.routes, budget)?;
                continue;
            }
            budget.check()?;
            let customer = self.pop();
            let visits = self.try_customer(problem, arcs, search, customer);
            search.work += (visits * self.shapes.0.len()) as u64;
            budget.spend(8 + visits * search.filter.effort());
            match search.apply_best(problem) {
                Some(change) => {
                    budget.spend(search.effort_of(&change));
                    self.push_around(&search.routes, &change);
                }
                None => self.arrays.tried_at[customer as usize] = search.routes.version(),
            }
        }
    }

    fn sweep(
        &mut self,
        customers: usize,
        arcs: &(impl Neighborhood + ?Sized),
        routes: &Routes<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let changed = |customer: u32| routes.route(routes.place(customer).route).changed;
        let mut next = self.sweep;
        let progress = budget.each(&mut next, customers, |index| {
            let customer = index as u32 + 1;
            let Some(heads) = arcs.heads(customer) else { return 1 };
            let tried_at = self.arrays.tried_at[customer as usize];
            let stale = match arcs.copies(customer) {
                Copies::Everywhere => routes.version() > tried_at,
                Copies::Around(_) => {
                    let own = changed(customer).max(routes.route(EMPTY_ROUTE).changed);
                    own > tried_at
                        || heads.iter().fold(0, |newest, &head| changed(head).max(newest)) > tried_at
                }
            };
            if stale {
                self.push(customer);
            }
            1 + heads.len() / 4
        });
        self.sweep = next;
        progress.map(|()| self.swept_at = routes.version())
    }

    /// Queues the customers on either side of each place where the move cut or joined a route.
    fn push_around(&mut self, routes: &Routes<'_>, change: &Change) {
        for rewritten in &change.routes {
            let customers = routes.customers(rewritten.slot);
            for boundary in rewritten.moved.iter().flat_map(|moved| [moved.start, moved.end]) {
                let after = boundary as usize - 1;
                customers[after.saturating_sub(1)..customers.len().min(after + 1)]
                    .iter()
                    .for_each(|&c| self.push(c));
            }
        }
    }

    /// One scan: the customer's arcs to others, from the depot, and into it. Returns how many it visited.
    fn try_customer(
        &self,
        problem: &Problem<'_>,
        arcs: &(impl Neighborhood + ?Sized),
        search: &mut Search<'_>,
        customer: u32,
    ) -> usize {
        let (heads, costs) = (arcs.heads(customer).unwrap_or_default(), arcs.costs(customer));
        let (slots, mut batch) =
            (core::mem::take(&mut search.scratch.slots), Batch { shapes: self.shapes, len: 0, visits: 0 });
        let mut scan = || {
            let needs_costs = search.filter.has_kernel();
            batch.add(problem, search, heads.len(), |rank| {
                let priced = || if needs_costs { problem.cost(customer, heads[rank]) } else { 0 };
                Job::between(customer, heads[rank], costs.get(rank).copied().unwrap_or_else(priced), 0)
            })?;
            for into_depot in [false, true] {
                let copies = arcs.copies(customer).list(&search.routes, into_depot, slots);
                if !copies.is_empty() {
                    let jobs = search.filter.depot_jobs(problem, &search.routes, (customer, into_depot), 0);
                    batch.add(problem, search, copies.len(), |index| jobs.copy_for(copies[index]))?;
                }
            }
            batch.try_all(problem, search)
        };
        let _: ControlFlow<()> = scan();
        search.scratch.slots = slots;
        batch.visits
    }
}

/// The jobs of one scan that wait to be tried.
struct Batch {
    shapes: (Shapes, Lanes),
    len: usize,
    visits: usize,
}

impl Batch {
    #[inline(always)]
    fn add(
        &mut self,
        problem: &Problem<'_>,
        search: &mut Search<'_>,
        count: usize,
        job: impl Fn(usize) -> Job,
    ) -> ControlFlow<()> {
        let mut done = 0;
        loop {
            let room = &mut search.scratch.jobs[self.len..];
            let taken = room.len().min(count - done);
            for (place, index) in room.iter_mut().zip(done..count) {
                *place = job(index);
            }
            (self.len, done) = (self.len + taken, done + taken);
            if done == count {
                return ControlFlow::Continue(());
            }
            self.try_all(problem, search)?;
        }
    }

    fn try_all(&mut self, problem: &Problem<'_>, search: &mut Search<'_>) -> ControlFlow<()> {
        let len = core::mem::take(&mut self.len);
        let flow = search.try_jobs(problem, len, self.shapes, &mut Finding::default());
        self.visits += flow.break_value().unwrap_or(len);
        flow.map_break(drop)
    }
}
