//! The core's two kinds of problem and solver behind one face, so that the clock and the threads serve both.

use gls_core::{Day, DaySolver, Error, Footprint, Infeasible, Problem, Reason, Solver, Status, Teammate};

use crate::Instance;
use crate::messages::Result;
use crate::scale::{Scaled, WholeDay, WholePlain};

/// A route with its kind of vehicle, which is 0 in a plain problem.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    pub stops: Vec<u32>,
    pub kind: u32,
}

/// What plans are ranked by: first the required stops that they leave out, and then their cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub forfeits: i64,
    pub cost: i64,
}

/// A feasible solution.
#[derive(Clone)]
pub struct Found {
    pub score: Score,
    pub routes: Vec<Route>,
    pub unserved: Vec<(u32, Reason)>,
}

#[derive(Clone, Copy)]
pub enum Model<'a> {
    Plain(Problem<'a>, &'a WholePlain),
    Day(Day<'a>, &'a WholeDay),
}

impl<'a> Model<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        match instance.scaled() {
            Scaled::Plain(whole) => Self::of_plain(whole),
            Scaled::Day { day, .. } => Self::of_day(day),
        }
    }

    pub fn of_plain(data: &'a WholePlain) -> Self {
        Self::Plain(data.problem().expect("it was built before, or is a part of one that was"), data)
    }

    pub fn of_day(data: &'a WholeDay) -> Self {
        Self::Day(data.day().expect("the day was built before, or is a part of one that was"), data)
    }

    /// The numbers of the customers.
    pub fn customers(&self) -> std::ops::Range<u32> {
        match self {
            Self::Plain(problem, _) => 1..problem.customers() as u32 + 1,
            Self::Day(day, data) => data.depots as u32..day.nodes() as u32,
        }
    }

    pub fn distance(&self, from: u32, to: u32) -> u32 {
        match self {
            Self::Plain(problem, _) => problem.cost(from, to),
            Self::Day(day, _) => day.distance(from, to),
        }
    }

    /// How many vehicles there are of each kind.
    pub fn fleet(&self) -> Vec<Option<u32>> {
        match self {
            Self::Plain(problem, _) => vec![problem.max_routes()],
            Self::Day(_, data) => data.vehicles.iter().map(|vehicle| vehicle.count).collect(),
        }
    }

    pub fn bytes_needed(&self) -> usize {
        match self {
            Self::Plain(problem, _) => Solver::bytes_needed(problem.customers(), Footprint::Full),
            Self::Day(day, data) => {
                DaySolver::bytes_needed(day.nodes(), data.vehicles.len(), Footprint::Full)
            }
        }
    }

    pub fn memory(&self) -> Vec<u8> {
        vec![0; self.bytes_needed()]
    }

    /// The memory must come from [`memory`](Self::memory).
    pub fn solver(&self, seed: u64, memory: &'a mut [u8]) -> Search<'a> {
        let search = match *self {
            Self::Plain(problem, _) => {
                Solver::new(&problem, problem.customers(), Footprint::Full, seed, memory)
                    .map(|solver| Search::Plain(Box::new(solver)))
            }
            Self::Day(day, data) => DaySolver::new(&day, day.nodes(), Footprint::Full, seed, memory)
                .map(|solver| Search::Day(Box::new(solver), data)),
        };
        search.expect("the memory was sized for it, and its numbers were scaled to fit")
    }
}

pub enum Search<'a> {
    Plain(Box<Solver<'a>>),
    Day(Box<DaySolver<'a>>, &'a WholeDay),
}

/// Makes the same call on either solver.
macro_rules! on_either {
    ($search:expr, $($call:tt)+) => {
        match $search {
            Search::Plain(solver) => solver.$($call)+,
            Search::Day(solver, _) => solver.$($call)+,
        }
    };
}

fn bare(routes: &[Route]) -> impl Iterator<Item = &[u32]> + Clone {
    routes.iter().map(|route| &route.stops[..])
}

fn with_kinds(routes: &[Route]) -> impl Iterator<Item = (u32, &[u32])> + Clone {
    routes.iter().map(|route| (route.kind, &route.stops[..]))
}

impl<'a> Search<'a> {
    pub fn set_iterations(&mut self, remaining: u64) {
        on_either!(self, set_iterations(remaining));
    }

    pub fn step(&mut self, effort: u64) -> Status {
        on_either!(self, step(effort))
    }

    pub fn iterations(&self) -> u64 {
        on_either!(self, iterations())
    }

    pub fn cost(&self) -> Option<u64> {
        on_either!(self, cost())
    }

    pub fn infeasibility(&self) -> Option<Infeasible> {
        on_either!(self, infeasibility())
    }

    pub fn teammate(&mut self) -> &mut (dyn Teammate + 'a) {
        on_either!(self, teammate())
    }

    pub fn start_from(&mut self, routes: &[Route]) -> Result<(), Error> {
        match self {
            Self::Plain(solver) => solver.start_from(bare(routes)),
            Self::Day(solver, _) => solver.start_from(with_kinds(routes)),
        }
    }

    pub fn found(&self) -> Option<Found> {
        let cost = self.cost()? as i64;
        Some(match self {
            Self::Plain(solver) => {
                let routes = solver.routes().map(|stops| Route { stops: stops.collect(), kind: 0 }).collect();
                Found { score: Score { forfeits: 0, cost }, routes, unserved: Vec::new() }
            }
            Self::Day(solver, data) => {
                let routes =
                    solver.routes().map(|(kind, stops)| Route { stops: stops.collect(), kind }).collect();
                let unserved: Vec<_> = solver.unserved().collect();
                let forfeits =
                    unserved.iter().filter(|&&(stop, _)| data.stops[stop as usize].prize.is_none()).count()
                        as i64;
                Found { score: Score { forfeits, cost }, routes, unserved }
            }
        })
    }
}
