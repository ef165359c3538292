//! Plans 50 stops with time windows, for two kinds of vehicle, and again after two changes.
#![cfg_attr(target_os = "none", no_std, no_main)]

use gls_core::{Day, DaySolver, Error, Footprint, Metric, Point, Status, Stop, Storage, Vehicle, Window};
use gls_firmware::{DEPOT, Orders, Output, SLICE};
use static_cell::{ConstStaticCell, StaticCell};

const NODES: usize = 51;
const KINDS: usize = 2;
const SEED: u32 = 1;
const ITERATIONS: u64 = 2000;

static POINTS: ConstStaticCell<[Point; NODES]> = ConstStaticCell::new([Point::new(0.0, 0.0); _]);
/// A new stop is not all zeros, so the stops are written at run time and take no flash.
static STOPS: StaticCell<[Stop; NODES]> = StaticCell::new();
static VEHICLES: StaticCell<[Vehicle; KINDS]> = StaticCell::new();
static MEMORY: ConstStaticCell<Storage<{ DaySolver::bytes_needed(NODES, KINDS, Footprint::Small) }>> =
    ConstStaticCell::new(Storage::new());
static SOLVER: StaticCell<Result<DaySolver, Error>> = StaticCell::new();

#[cfg_attr(target_os = "none", cortex_m_rt::entry)]
fn main() -> ! {
    gls_firmware::run(|out| {
        let solver = new_solver()?;
        finish(solver, "day", out)?;
        change_orders(solver)?;
        finish(solver, "day after two changes", out)
    })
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

/// It is not inlined, so that its stack is free again for the search.
#[inline(never)]
fn new_solver() -> Option<&'static mut DaySolver<'static>> {
    let (points, mut orders) = (POINTS.take(), Orders(SEED));
    let stops = STOPS.uninit().write([const { Stop::new() }; NODES]);
    points[0] = DEPOT;
    for node in 1..NODES {
        let (point, demand) = orders.receive();
        (points[node], stops[node]) = (point, order(demand, orders.below(4000)));
    }
    let vehicles = VEHICLES.init([vehicle(8, 150, 200), vehicle(2, 300, 350)]);
    let day = Day::from_points(points, Metric::Euclidean, 1, stops, vehicles).ok()?;
    let room = SOLVER.uninit();
    room.write(DaySolver::new(&day, NODES, Footprint::Small, SEED.into(), MEMORY.take())).as_mut().ok()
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
