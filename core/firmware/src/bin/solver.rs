//! Plans 100 customers with the anytime solver, and again after three changes.
#![cfg_attr(target_os = "none", no_std, no_main)]

use gls_core::{Error, Footprint, Metric, Point, Problem, Solver, Status, Storage};
use gls_firmware::{DEPOT, Orders, Output, SLICE};
use static_cell::{ConstStaticCell, StaticCell};

const CUSTOMERS: usize = 100;
const CAPACITY: u32 = 200;
const SEED: u32 = 1;
const ITERATIONS: u64 = 2000;

static MEMORY: ConstStaticCell<Storage<{ Solver::bytes_needed(CUSTOMERS, Footprint::Small) }>> =
    ConstStaticCell::new(Storage::new());
static SOLVER: StaticCell<Result<Solver, Error>> = StaticCell::new();

#[cfg_attr(target_os = "none", cortex_m_rt::entry)]
fn main() -> ! {
    gls_firmware::run(|out| {
        let solver = new_solver()?;
        take_orders(solver)?;
        solver.set_iterations(ITERATIONS);
        finish(solver, "solver", out)?;
        change_orders(solver)?;
        finish(solver, "solver after three changes", out)
    })
}

/// A solver that knows only the depot. It is not inlined, so that its stack is free again for the search.
#[inline(never)]
fn new_solver() -> Option<&'static mut Solver<'static>> {
    let problem = Problem::from_points(&[DEPOT], Metric::Euclidean, &[0], CAPACITY).ok()?;
    let room = SOLVER.uninit();
    room.write(Solver::new(&problem, CUSTOMERS, Footprint::Small, SEED.into(), MEMORY.take())).as_mut().ok()
}

/// The solver keeps each order that it is given, so the program needs no list of its own.
#[inline(never)]
fn take_orders(solver: &mut Solver) -> Option<()> {
    let mut orders = Orders(SEED);
    for _ in 0..CUSTOMERS {
        let (point, demand) = orders.receive();
        solver.add(point, demand).ok()?;
    }
    Some(())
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
