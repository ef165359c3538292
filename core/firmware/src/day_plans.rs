//! A day's orders, and the search for their routes.

use core::mem::MaybeUninit;

use gls_core::{Day, DaySolver, Error, Footprint, Metric, Point, Status, Stop, Storage, Vehicle, Window};
use static_alloc::Bump;

use crate::output::Output;

const NODES: usize = 51;
const KINDS: usize = 2;
const ITERATIONS: u64 = 2000;
/// The effort between two chances to do something else.
const SLICE: u64 = 1000;

/// All the RAM that the program has besides its stack.
pub struct Planner {
    points: [Point; NODES],
    /// These are written only when the orders come, so that they take no flash.
    stops: Bump<[Stop; NODES]>,
    memory: Storage<{ DaySolver::bytes_needed(NODES, KINDS, Footprint::Small) }>,
    /// Room off the stack for the solver's own fields.
    slot: Bump<[u64; size_of::<Result<DaySolver, Error>>().div_ceil(8)]>,
    vehicles: Bump<[Vehicle; KINDS]>,
}

fn vehicle(count: u32, capacity: u32, fixed_cost: u64) -> Vehicle {
    let mut vehicle = Vehicle::new();
    (vehicle.count, vehicle.capacity[0], vehicle.fixed_cost) = (Some(count), Some(capacity), fixed_cost);
    vehicle.shift = Window::new(0, 6000);
    vehicle
}

fn order(demand: u32, opens: u32) -> Stop {
    let mut stop = Stop::new();
    (stop.delivery[0], stop.service_time, stop.window) = (demand, 60, Window::new(opens, opens + 900));
    stop
}

impl Planner {
    pub const fn new() -> Self {
        let points = [Point::new(0.0, 0.0); NODES];
        Self {
            points,
            stops: Bump::uninit(),
            memory: Storage::new(),
            slot: Bump::uninit(),
            vehicles: Bump::uninit(),
        }
    }

    /// `None` if a call is refused or finds no plan.
    pub fn print_plans(&mut self, out: &mut Output) -> Option<()> {
        let solver = self.solver()?;
        finish(solver, "day", out)?;
        change_orders(solver)?;
        finish(solver, "day after two changes", out)
    }

    /// Scatters stops over a square of side 1,000 around the depot. It is not inlined, so that its stack is
    /// free again.
    #[inline(never)]
    fn solver(&mut self) -> Option<&mut DaySolver<'_>> {
        let mut seed = 1_u32;
        let mut below = |bound: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) % bound
        };
        let stops = self.stops.leak(MaybeUninit::uninit()).ok()?.write([const { Stop::new() }; NODES]);
        self.points[0] = Point::new(500.0, 500.0);
        for (point, stop) in self.points.iter_mut().zip(&mut *stops).skip(1) {
            *point = Point::new(below(1000).into(), below(1000).into());
            *stop = order(1 + below(40), below(4000));
        }
        let vehicles = self.vehicles.leak([vehicle(8, 150, 200), vehicle(2, 300, 350)]).ok()?;
        let day = Day::from_points(&self.points, Metric::Euclidean, 1, stops, vehicles).ok()?;
        let room = self.slot.leak(MaybeUninit::uninit()).ok()?;
        room.write(DaySolver::new(&day, NODES, Footprint::Small, 1, &mut self.memory)).as_mut().ok()
    }
}

#[inline(never)]
fn change_orders(solver: &mut DaySolver) -> Option<u32> {
    solver.cancel(17).ok()?;
    solver.add(Point::new(250.0, 750.0), &order(30, 2000)).ok()
}

fn finish(solver: &mut DaySolver, title: &str, out: &mut Output) -> Option<()> {
    solver.set_iterations(ITERATIONS);
    while solver.step(SLICE) == Status::Running {}
    out.plan(title, solver.cost()?, solver.routes().map(|(_, stops)| stops));
    Some(())
}
