//! One descent: improving moves until none is left.

mod fast;
mod literal;
mod pivot;
mod queue;
mod scan;
mod schemes;
mod search;

use fast::Tracker;
pub(crate) use queue::{Neighborhood, Queue};
use schemes::Scans;
pub(crate) use search::Search;

use crate::arcs::{Arcs, Copies, Sizes};
use crate::effort::Budget;
use crate::memory::{Arena, Need};
use crate::moves::Shapes;
use crate::routes::{route_slots, validate};
use crate::{Error, Problem, Scheme, Simd, Status, Variant, bits};

/// How a descent finds its moves. All engines apply the same moves and report the same work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Prices every move of every arc in each scan: the reference.
    Literal,
    /// Skips the arcs that cannot have changed, at the price of a few bits per arc: for firmware.
    Lean,
    /// Also rules moves out with vector instructions, from tables of about 600 bytes per customer.
    Fast(Simd),
}

impl Default for Engine {
    fn default() -> Self {
        Self::Fast(Simd::best())
    }
}

impl Engine {
    const fn has_tables(self) -> bool {
        matches!(self, Self::Fast(_))
    }

    const fn simd(self) -> Option<Simd> {
        if let Self::Fast(simd) = self { Some(simd) } else { None }
    }
}

#[allow(clippy::large_enum_variant, reason = "there is no heap to box it on")]
enum Order<'m> {
    Scans(Scans<'m>),
    Queue(Queue<'m>),
}

impl<'m> Order<'m> {
    #[inline(never)]
    fn new(arena: &mut Arena<'m>, sizes: Sizes, scheme: Scheme, engine: Engine) -> Self {
        match (scheme, engine) {
            (Scheme::Queue, _) => Self::Queue(Queue::new(arena, sizes.customers)),
            (_, Engine::Literal) => Self::Scans(Scans::new(None)),
            _ => Self::Scans(Scans::new(Some(Tracker::new(arena, sizes, engine.has_tables())))),
        }
    }
}

impl Neighborhood for Arcs<'_> {
    fn heads(&self, customer: u32) -> Option<&[u32]> {
        Some(self.heads(customer))
    }

    fn costs(&self, customer: u32) -> &[u32] {
        self.costs_to_nearest(customer)
    }

    fn copies(&self, customer: u32) -> Copies<'_> {
        self.copies(customer)
    }
}

/// Granular local search from a given solution to a local optimum. Set it up once, and start it as often as
/// you like.
///
/// ```
/// use gls_core::{Descent, Engine, Metric, Point, Problem, Variant};
///
/// let points = [(0.0, 0.0), (0.0, 30.0), (40.0, 30.0), (40.0, 0.0)].map(|(x, y)| Point::new(x, y));
/// let problem = Problem::from_points(&points, Metric::Euclidean, &[0, 1, 1, 1], 3)?;
/// let variant: Variant = "all:fi:queue:knn-10".parse()?;
/// let mut memory = vec![0; Descent::bytes_needed(3, &variant, Engine::default())];
/// let mut descent = Descent::new(&problem, &variant, Engine::default(), &mut memory)?;
/// descent.start(&variant, [[1], [2], [3]], 0)?;
/// descent.run();
/// assert_eq!(descent.cost(), 140);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
pub struct Descent<'a> {
    problem: Problem<'a>,
    variant: Variant,
    arcs: Arcs<'a>,
    search: Search<'a>,
    order: Order<'a>,
    seen: &'a mut [u64],
    /// Whether a descent has been started and has not ended.
    running: bool,
}

impl<'a> Descent<'a> {
    /// The memory that [`new`](Self::new) needs. It is linear in the customers with `knn-K`, and otherwise
    /// grows with their square.
    pub const fn bytes_needed(customers: usize, variant: &Variant, engine: Engine) -> usize {
        if customers > Problem::MAX_CUSTOMERS {
            return usize::MAX;
        }
        let sizes = Sizes::of(customers, variant, engine.has_tables());
        let order = match (variant.scheme, engine) {
            (Scheme::Queue, _) => Queue::need(customers),
            (_, Engine::Literal) => Need::NOTHING,
            _ => Tracker::need(sizes, engine.has_tables()),
        };
        let seen = bits::words_for(customers + 1);
        Arcs::need(sizes)
            .and(Search::need(customers, route_slots(customers), engine.has_tables()))
            .and(order)
            .slice::<u64>(seen)
            .bytes()
    }

    /// A descent that is not yet set up and has no routes. Only `queue` with `knn-K` takes more than 65,535
    /// customers.
    #[inline]
    pub fn new(
        problem: &Problem<'a>,
        variant: &Variant,
        engine: Engine,
        memory: &'a mut [u8],
    ) -> Result<Self, Error> {
        let customers = problem.customers();
        let sizes = Sizes::of(customers, variant, engine.has_tables());
        sizes.check()?;
        let arena = &mut Arena::new(memory, Self::bytes_needed(customers, variant, engine))?;
        let mut search = Search::new(arena, customers, route_slots(customers), engine.simd());
        search.filter.set_problem(problem);
        Ok(Self {
            problem: *problem,
            variant: *variant,
            arcs: Arcs::new(arena, sizes, variant),
            search,
            order: Order::new(arena, sizes, variant.scheme, engine),
            seen: arena.take(bits::words_for(customers + 1)),
            running: false,
        })
    }

    /// Spends about this much effort on finding the generator arcs. [`step`](Self::step) does what is left.
    pub fn set_up(&mut self, effort: u64) -> Status {
        Status::of(self.arcs.build(&self.problem, &mut Budget::new(effort)))
    }

    /// Begins a descent from these feasible routes, with any variant that
    /// [shares arcs](Variant::shares_arcs_with) with the first. Only `r-K-fi` uses the seed. After an error,
    /// the descent is as it was.
    pub fn start(
        &mut self,
        variant: &Variant,
        routes: impl IntoIterator<Item: AsRef<[u32]>, IntoIter: Clone>,
        seed: u64,
    ) -> Result<(), Error> {
        if !variant.shares_arcs_with(&self.variant) {
            return Err(Error::OtherArcs);
        }
        let routes = routes.into_iter();
        validate(&self.problem, routes.clone(), self.seen, |_| true)?;
        self.search.routes.clear();
        routes.for_each(|route| self.search.routes.push(&self.problem, route.as_ref().iter().copied()));
        let shapes = Shapes::of(variant.operators);
        self.search.begin(&self.problem, shapes, variant.rule, seed);
        match &mut self.order {
            Order::Scans(scans) => scans.begin(variant),
            Order::Queue(queue) => queue.begin(shapes),
        }
        self.running = true;
        Ok(())
    }

    /// Advances by about this much effort, where a unit is what it takes to price one move. However the effort
    /// is sliced, the result is the same, and the routes are feasible after every step.
    pub fn step(&mut self, effort: u64) -> Status {
        let Self { problem, arcs, search, order, running, .. } = self;
        let budget = &mut Budget::new(effort);
        let progress = arcs.build(problem, budget).and_then(|()| match order {
            _ if !*running => Ok(()),
            Order::Scans(scans) => scans.advance(problem, arcs, search, budget),
            Order::Queue(queue) => queue.advance(problem, arcs, search, budget),
        });
        *running &= progress.is_err();
        Status::of(progress)
    }

    /// Runs to the local optimum.
    pub fn run(&mut self) {
        while self.step(u64::MAX) == Status::Running {}
    }

    /// The cost of the current routes.
    pub fn cost(&self) -> u64 {
        self.search.routes.cost() as u64
    }

    /// The number of moves applied since the start.
    pub fn moves(&self) -> u64 {
        self.search.moves
    }

    /// The number of moves that the literal engine would have tried in the scans that have ended.
    pub fn work(&self) -> u64 {
        self.search.work
    }

    /// The current routes without the depot, by ascending first customer.
    pub fn routes(&self) -> impl Iterator<Item = &[u32]> + Clone {
        let routes = &self.search.routes;
        routes.in_order(false).map(|slot| routes.customers(slot))
    }
}
