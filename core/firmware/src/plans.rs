//! The two searches, one after the other in the same memory.

use core::mem::MaybeUninit;

use gls_core::{
    Descent, Engine, Error, Footprint, Operators, Point, Rule, Scheme, Solver, Sparsification, Status,
    Storage, Variant,
};
use static_alloc::Bump;

use crate::orders::{CUSTOMERS, Orders};
use crate::output::Output;

/// `all:fi:composite:strong`, without the flash that parsing it would take.
const VARIANT: Variant = Variant::new(Operators::ALL, Rule::First, Scheme::Composite, Sparsification::STRONG);
/// The host takes the reference, so that a match means something.
const ENGINE: Engine = if cfg!(target_os = "none") { Engine::Lean } else { Engine::Literal };
const SEED: u32 = 1;
const ITERATIONS: u64 = 2000;
/// The effort between two chances to do something else.
const SLICE: u64 = 1000;

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

const MEMORY: usize = larger(
    Descent::bytes_needed(CUSTOMERS, &VARIANT, ENGINE),
    Solver::bytes_needed(CUSTOMERS, Footprint::Small),
);
const FIELDS: usize = larger(size_of::<Result<Descent, Error>>(), size_of::<Result<Solver, Error>>());

/// Room off the stack for a search's own fields, which take about a kilobyte.
///
/// A program with one search needs only a `static_cell::StaticCell`. That would borrow the search's memory
/// for ever, and here the other search needs it next.
struct Slot(Bump<[u64; FIELDS.div_ceil(8)]>);

impl Slot {
    /// Taken before the search is built, which then passes through the stack only once.
    fn room<T>(&mut self) -> Option<&mut MaybeUninit<T>> {
        self.0.reset();
        self.0.leak(MaybeUninit::uninit()).ok()
    }
}

/// All the RAM that the program has besides its stack.
pub struct Planner {
    orders: Orders,
    memory: Storage<MEMORY>,
    slot: Slot,
}

impl Planner {
    pub const fn new() -> Self {
        Self { orders: Orders::new(), memory: Storage::new(), slot: Slot(Bump::uninit()) }
    }

    /// `None` if a call is refused or finds no plan.
    pub fn print_plans(&mut self, out: &mut Output) -> Option<()> {
        self.orders.receive(SEED);
        descend(self.descent()?, out)?;
        solve(self.solver()?, out)
    }

    // These are not inlined, so that the stack which one needs is free again for the next.
    #[inline(never)]
    fn descent(&mut self) -> Option<&mut Descent<'_>> {
        let problem = self.orders.problem().ok()?;
        self.slot.room()?.write(Descent::new(&problem, &VARIANT, ENGINE, &mut self.memory)).as_mut().ok()
    }

    #[inline(never)]
    fn solver(&mut self) -> Option<&mut Solver<'_>> {
        let problem = self.orders.problem().ok()?;
        let room = self.slot.room()?;
        let solver = Solver::new(&problem, CUSTOMERS, Footprint::Small, SEED.into(), &mut self.memory);
        room.write(solver).as_mut().ok()
    }
}

#[inline(never)]
fn descend(descent: &mut Descent, out: &mut Output) -> Option<()> {
    let one_route_each = (1..CUSTOMERS as u32 + 1).map(|customer| [customer]);
    descent.start(&VARIANT, one_route_each, SEED.into()).ok()?;
    while descent.step(SLICE) == Status::Running {}
    out.plan("descent", descent.cost(), descent.routes().map(|route| route.iter().copied()));
    Some(())
}

fn solve(solver: &mut Solver, out: &mut Output) -> Option<()> {
    solver.set_iterations(ITERATIONS);
    finish(solver, "solver", out)?;
    change_orders(solver)?;
    finish(solver, "solver after three changes", out)
}

#[inline(never)]
fn change_orders(solver: &mut Solver) -> Option<u32> {
    solver.cancel(17).ok()?;
    solver.set_demand(42, 120).ok()?;
    solver.add(Point::new(250.0, 750.0), 30).ok()
}

fn finish(solver: &mut Solver, title: &str, out: &mut Output) -> Option<()> {
    while solver.step(SLICE) == Status::Running {}
    out.plan(title, solver.cost()?, solver.routes());
    Some(())
}
