//! The two solvers behind one handle.

use gls_core::{Call, DaySolver, Error, Infeasible, Point, Reason, Solver, Status, Stop};

/// One route of the plan.
#[repr(C)]
#[derive(Default)]
pub struct Route {
    /// A number from 1 that the route keeps across searches and changes, so that it can stay with its driver. A
    /// route with locked stops always keeps it. Any other takes that of the route with which it has most customers
    /// in common, among those of the last call of gls_plan.
    pub id: u32,
    /// Where its customers begin in the `stops` of gls_routes, and how many there are.
    pub offset: u32,
    pub customers: u32,
    /// How many of its first customers are locked.
    pub locked: u32,
    /// The sum of its customers' demands. On a day, it is that of their deliveries of the first kind.
    pub load: u64,
    /// The cost of its arcs, from the depot and back. On a day, it is its vehicle's fixed cost and rates.
    pub cost: u64,
    pub distance: u64,
    /// On a day: when the vehicle leaves, how long it is away, and the index of its kind.
    pub departure: u64,
    pub duration: u64,
    pub vehicle: u32,
    /// Zeros, for now.
    pub reserved: [u32; 7],
}

/// A day's solver is reached only through a table of functions, so that a program without a day links none of it.
#[expect(clippy::large_enum_variant, reason = "there is no allocator to box it with")]
pub(crate) enum Engine {
    Plain(Solver<'static>),
    Day(&'static mut dyn DayCalls),
}

/// Makes the same call on either solver.
macro_rules! on_either {
    ($engine:expr, $($call:tt)+) => {
        match $engine {
            $crate::engine::Engine::Plain(solver) => solver.$($call)+,
            $crate::engine::Engine::Day(solver) => solver.$($call)+,
        }
    };
}
pub(crate) use on_either;

pub(crate) trait DayCalls {
    /// `vehicles` has an entry for each route, or none if all are of the first kind.
    fn start_from(&mut self, stops: &[u32], vehicles: &[u32]) -> Result<(), Error>;
    fn set_iterations(&mut self, remaining: u64);
    fn step(&mut self, effort: u64) -> Status;
    fn iterations(&self) -> u64;
    fn cost(&self) -> Option<u64>;
    fn infeasibility(&self) -> Option<Infeasible>;
    fn each_entry(&self, see: &mut dyn FnMut(u32));
    fn each_route(&mut self, see: &mut dyn FnMut(Route));
    fn each_call(&mut self, see: &mut dyn FnMut(Call));
    fn each_unserved(&self, see: &mut dyn FnMut(u32, Reason));
    fn add(&mut self, point: Point, stop: &Stop) -> Result<u32, Error>;
    fn cancel(&mut self, stop: u32) -> Result<(), Error>;
    fn restore(&mut self, node: u32, stop: &Stop) -> Result<(), Error>;
    fn lock(&mut self, route: u32, stops: &[u32]) -> Result<(), Error>;
    fn unlock(&mut self, stop: u32) -> Result<(), Error>;
}

impl Engine {
    /// Shows each route's customers, and then a 0.
    pub fn each_entry(&self, see: &mut dyn FnMut(u32)) {
        match self {
            Self::Plain(solver) => solver.routes().flat_map(|route| route.chain([0])).for_each(see),
            Self::Day(solver) => solver.each_entry(see),
        }
    }

    /// The routes have no offsets yet.
    pub fn each_route(&mut self, see: &mut dyn FnMut(Route)) {
        match self {
            Self::Plain(solver) => solver.plan().for_each(|route| {
                let (id, customers, locked) =
                    (route.id(), route.stops().count() as u32, route.locked() as u32);
                see(Route {
                    id,
                    customers,
                    locked,
                    load: route.load(),
                    cost: route.cost(),
                    distance: route.cost(),
                    ..Route::default()
                });
            }),
            Self::Day(solver) => solver.each_route(see),
        }
    }
}

impl DayCalls for DaySolver<'static> {
    fn start_from(&mut self, stops: &[u32], vehicles: &[u32]) -> Result<(), Error> {
        self.start_from(
            vehicles.iter().copied().chain(core::iter::repeat(0)).zip(stops.split(|&stop| stop == 0)),
        )
    }

    fn set_iterations(&mut self, remaining: u64) {
        self.set_iterations(remaining);
    }

    fn step(&mut self, effort: u64) -> Status {
        self.step(effort)
    }

    fn iterations(&self) -> u64 {
        self.iterations()
    }

    fn cost(&self) -> Option<u64> {
        self.cost()
    }

    fn infeasibility(&self) -> Option<Infeasible> {
        self.infeasibility()
    }

    fn each_entry(&self, see: &mut dyn FnMut(u32)) {
        self.routes().flat_map(|(_, route)| route.chain([0])).for_each(see);
    }

    fn each_route(&mut self, see: &mut dyn FnMut(Route)) {
        self.plan().for_each(|route| {
            see(Route {
                id: route.id(),
                customers: route.stops().count() as u32,
                locked: route.locked() as u32,
                load: route.load()[0],
                cost: route.cost(),
                distance: route.distance(),
                departure: route.departure(),
                duration: route.duration(),
                vehicle: route.vehicle(),
                ..Route::default()
            });
        });
    }

    fn each_call(&mut self, see: &mut dyn FnMut(Call)) {
        self.plan().flat_map(|route| route.timetable()).for_each(see);
    }

    fn each_unserved(&self, see: &mut dyn FnMut(u32, Reason)) {
        self.unserved().for_each(|(stop, reason)| see(stop, reason));
    }

    fn add(&mut self, point: Point, stop: &Stop) -> Result<u32, Error> {
        self.add(point, stop)
    }

    fn cancel(&mut self, stop: u32) -> Result<(), Error> {
        self.cancel(stop)
    }

    fn restore(&mut self, node: u32, stop: &Stop) -> Result<(), Error> {
        self.restore(node, stop)
    }

    fn lock(&mut self, route: u32, stops: &[u32]) -> Result<(), Error> {
        self.lock(route, stops)
    }

    fn unlock(&mut self, stop: u32) -> Result<(), Error> {
        self.unlock(stop)
    }
}
