//! The granular descent, run on a stored solution.

use crate::arcs::{Copies, Neighbors};
use crate::descent::{Neighborhood, Queue, Search};
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need};
use crate::moves::Shapes;
use crate::solver::model::Instance;
use crate::solver::tour::{Plan, plan};
use crate::target::{apply, outlined_in_firmware};
use crate::{Operators, Problem, Rule, Simd, bits};

/// How many of a customer's neighbours generate moves.
const NEAREST: usize = 12;
/// What a move on long routes must gain for each customer that it rewrites, in the annealer's scale.
const LEAST_GAIN: f32 = 0.0002;

struct Nearest<'n> {
    instance: &'n Instance<'n>,
    neighbors: &'n Neighbors<'n>,
}

impl Neighborhood for Nearest<'_> {
    fn heads(&self, customer: u32) -> Option<&[u32]> {
        let Self { instance, neighbors } = self;
        instance.is_present(customer).then(|| &neighbors.of(customer)[..neighbors.row_len().min(NEAREST)])
    }

    fn copies(&self, customer: u32) -> Copies<'_> {
        Copies::around(self.neighbors.of(customer))
    }
}

pub(crate) struct Polish<'m> {
    search: Search<'m>,
    queue: Queue<'m>,
}

impl<'m> Polish<'m> {
    pub const fn need(customers: usize, with_tables: bool) -> Need {
        Search::need(customers, Copies::MOST_AROUND, with_tables)
            .and(Queue::need(customers))
            .slice::<u64>(bits::words_for(customers + 1))
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, with_tables: bool) -> Self {
        let mut search = Search::new(arena, customers, Copies::MOST_AROUND, with_tables.then(Simd::best));
        search.restrictions.locked = arena.take(bits::words_for(customers + 1));
        Self { search, queue: Queue::new(arena, customers) }
    }

    #[apply(outlined_in_firmware)]
    pub fn begin(&mut self, problem: &Problem<'_>, plan: Plan<'_>, locked: &[u64], scale: f32) {
        self.search.restrictions.locked.copy_from_slice(locked);
        self.search.restrictions.gain_per_customer = scale * LEAST_GAIN;
        self.search.routes.clear();
        plan.firsts().for_each(|first| self.search.routes.push(problem, plan.route(first)));
        let shapes = Shapes::of(Operators::ALL);
        self.search.filter.set_problem(problem);
        self.search.begin(problem, shapes, Rule::Best, 0);
        self.queue.begin(shapes);
    }

    /// Looks only around this customer's route: the rest was locally optimal before that changed.
    pub fn focus_on(&mut self, customer: u32) {
        let routes = &mut self.search.routes;
        self.queue.assume_tried_at(routes.version());
        routes.touch(routes.place(customer).route);
    }

    /// Runs to the local optimum, then stores it and returns its cost.
    pub fn advance(
        &mut self,
        instance: &Instance<'_>,
        neighbors: &Neighbors<'_>,
        words: &mut [u32],
        budget: &mut Budget,
    ) -> Result<i64, Paused> {
        self.queue.advance(
            &instance.problem(),
            &Nearest { instance, neighbors },
            &mut self.search,
            budget,
        )?;
        let routes = &self.search.routes;
        plan::store_routes(routes.in_order(false).map(|slot| routes.customers(slot)), words);
        Ok(routes.cost())
    }
}
