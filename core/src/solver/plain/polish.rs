//! The granular descent, run on a stored solution.

use crate::arcs::Copies;
use crate::descent::{Neighborhood, Queue, Search};
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need};
use crate::moves::Shapes;
use crate::solver::search::plan::Draft;
use crate::solver::search::record::{Best, Settled};
use crate::solver::search::task::Task;
use crate::{Operators, Rule, Simd, bits};

/// How many of a customer's neighbours generate moves.
const NEAREST: usize = 12;
/// What a move on long routes must gain for each customer that it rewrites, in the annealer's scale.
const LEAST_GAIN: f32 = 0.0002;

impl Neighborhood for Task<'_> {
    fn heads(&self, customer: u32) -> Option<&[u32]> {
        let Self { instance, neighbors, .. } = self;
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

    pub fn begin(&mut self, task: &Task<'_>, best: &Best<'_>, scale: f32) {
        let (problem, search, shapes) = (&task.problem(), &mut self.search, Shapes::of(Operators::ALL));
        search.restrictions.locked.copy_from_slice(task.locked);
        search.restrictions.gain_per_customer = scale * LEAST_GAIN;
        search.routes.clear();
        best.plan().routes().for_each(|(_, customers)| search.routes.push(problem, customers));
        search.filter.set_problem(problem);
        search.begin(problem, shapes, Rule::Best, 0);
        self.queue.begin(shapes);
        // If the rest is locally optimal, only the moves around this one route need a look.
        if let Settled::ButForRouteOf(customer) = best.settled {
            self.queue.assume_tried_at(search.routes.version());
            search.routes.touch(search.routes.place(customer).route);
        }
    }

    /// Runs to the local optimum, and makes that the best plan.
    pub fn advance(
        &mut self,
        task: &Task<'_>,
        best: &mut Best<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        self.queue.advance(&task.problem(), task, &mut self.search, budget)?;
        let routes = &self.search.routes;
        Draft(best.words).store(routes.in_order(false).map(|slot| (0, routes.customers(slot))));
        (best.cost, best.settled) = (Some(routes.cost()), Settled::Wholly);
        Ok(())
    }
}
