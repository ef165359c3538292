//! A planner's day: stops with windows, and a mixed fleet at several depots.

mod stop;
mod vehicle;

pub use stop::{LOAD_KINDS, Stop, Window};
pub use vehicle::Vehicle;

use super::{Costs, Metric, Point, Problem, Ruler, cost_bound};
use crate::Error;

/// Where travel times come from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Travel<'a> {
    AsDistance,
    Speed { distance: u32, time: u32 },
    Matrix(&'a [u32]),
}

/// A routing problem with time windows, kinds of vehicle, several depots, pickups, skills and optional stops.
/// It is checked once, and borrows its data. [`DaySolver`](crate::DaySolver) shows its use.
///
/// The depots are the first nodes, and the stops follow. Distances, times, loads and costs are whole numbers in
/// units of your choice. A plan costs what its routes cost, plus the prizes of the stops that it leaves out.
#[derive(Clone, Copy, Debug)]
pub struct Day<'a> {
    /// The distances. It has no demands, and so does not know the number of nodes.
    pub(crate) map: Problem<'a>,
    pub(crate) travel: Travel<'a>,
    /// No road that is there is longer, or takes longer.
    pub(crate) longest_road: u32,
    pub(crate) slowest_road: u32,
    pub(crate) depots: usize,
    pub(crate) stops: &'a [Stop],
    pub(crate) vehicles: &'a [Vehicle],
    pub(crate) is_partial: bool,
}

impl<'a> Day<'a> {
    /// The entry of a matrix for a road that is not there. No plan takes it.
    pub const NO_ROAD: u32 = u32::MAX;
    /// The most kinds of vehicle.
    pub const MAX_VEHICLE_KINDS: usize = 1024;

    /// A day whose distances come from coordinates. `points` and `stops` have an entry for each node, and begin
    /// with so many `depots`. Travel times equal the distances until you say otherwise.
    #[inline(always)]
    pub fn from_points(
        points: &'a [Point],
        metric: Metric,
        depots: usize,
        stops: &'a [Stop],
        vehicles: &'a [Vehicle],
    ) -> Result<Self, Error> {
        check(depots, stops, vehicles, Problem::MAX_CUSTOMERS)?;
        if points.len() != stops.len() {
            return Err(Error::SizeMismatch { expected: stops.len(), found: points.len() });
        }
        let ruler = Ruler::of(metric);
        let longest = Some(cost_bound(points, &ruler)?)
            .filter(|&bound| bound < Self::NO_ROAD)
            .ok_or(Error::CostTooLarge)?;
        let map = Problem::unlimited(Costs::Points(points, ruler), &[], 0, true, longest);
        Ok(Self::new(map, longest, depots, stops, vehicles))
    }

    /// A day whose distances come from a square matrix, row after row, with zeros on its diagonal. It may be
    /// asymmetric, break the triangle inequality, and hold [`NO_ROAD`](Self::NO_ROAD). Checking it reads every
    /// entry.
    pub fn from_matrix(
        distances: &'a [u32],
        depots: usize,
        stops: &'a [Stop],
        vehicles: &'a [Vehicle],
    ) -> Result<Self, Error> {
        check(depots, stops, vehicles, Problem::MAX_MATRIX_CUSTOMERS)?;
        let nodes = stops.len();
        let longest = longest_in(distances, nodes)?;
        let lacks_roads = distances.contains(&Self::NO_ROAD);
        let bound = if lacks_roads { Self::NO_ROAD } else { longest };
        let map = Problem::unlimited(
            Costs::Matrix(distances),
            &[],
            0,
            super::is_symmetric(distances, nodes),
            bound,
        );
        Ok(Self::new(Problem { lacks_roads, ..map }, longest, depots, stops, vehicles))
    }

    #[inline(always)]
    fn new(
        map: Problem<'a>,
        longest_road: u32,
        depots: usize,
        stops: &'a [Stop],
        vehicles: &'a [Vehicle],
    ) -> Self {
        let (travel, slowest_road) = (Travel::AsDistance, longest_road);
        Self { map, travel, longest_road, slowest_road, depots, stops, vehicles, is_partial: false }
    }

    /// The same day with travel times from a matrix of the same form as one of distances.
    pub fn with_travel_times(self, times: &'a [u32]) -> Result<Self, Error> {
        if self.stops.len() > Problem::MAX_MATRIX_CUSTOMERS + 1 {
            return Err(Error::TooManyCustomers {
                customers: self.stops.len() - 1,
                limit: Problem::MAX_MATRIX_CUSTOMERS,
            });
        }
        Ok(Self { travel: Travel::Matrix(times), slowest_road: longest_in(times, self.stops.len())?, ..self })
    }

    /// The same day with vehicles that cover this distance in this time. Each arc's time is rounded up.
    pub fn with_speed(self, distance: u32, time: u32) -> Result<Self, Error> {
        let travel = Travel::Speed { distance, time };
        Ok(Self { travel, slowest_road: travel.slowest(self.longest_road, 0)?, ..self })
    }

    /// The same day, on which required stops may be left out if not all can be served. The solver then serves
    /// as many of them as it can, and lowers the cost second.
    #[must_use]
    pub const fn with_partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// The number of depots and stops together.
    pub const fn nodes(&self) -> usize {
        self.stops.len()
    }

    /// The distance between two nodes, or [`NO_ROAD`](Self::NO_ROAD).
    ///
    /// # Panics
    /// If either is not a node.
    pub fn distance(&self, from: u32, to: u32) -> u32 {
        let (from, to) = (from as usize, to as usize);
        match self.map.costs {
            Costs::Points(points, ruler) => ruler.cost(&points[from], &points[to]),
            Costs::Matrix(matrix) => matrix[from * self.nodes()..][..self.nodes()][to],
        }
    }
}

impl Travel<'_> {
    /// The longest time that a road takes, given the longest road and the longest time in a matrix.
    pub fn slowest(self, longest_road: u32, in_matrix: u32) -> Result<u32, Error> {
        match self {
            Self::AsDistance => Ok(longest_road),
            Self::Speed { distance: 0, .. } => Err(Error::Overflow),
            Self::Speed { distance, time } => {
                let slowest = (u64::from(longest_road) * u64::from(time)).div_ceil(distance.into());
                if slowest < Day::NO_ROAD.into() { Ok(slowest as u32) } else { Err(Error::Overflow) }
            }
            Self::Matrix(_) => Ok(in_matrix),
        }
    }
}

fn longest_in(matrix: &[u32], nodes: usize) -> Result<u32, Error> {
    super::check_matrix(matrix, nodes)?;
    Ok(matrix.iter().map(|&entry| if entry == Day::NO_ROAD { 0 } else { entry }).max().unwrap_or(0))
}

pub(crate) fn check_stop(node: u32, stop: &Stop) -> Result<(), Error> {
    let Window { open, close } = stop.window;
    if close < open { Err(Error::EmptyWindow { node, open, close }) } else { Ok(()) }
}

fn check(depots: usize, stops: &[Stop], vehicles: &[Vehicle], limit: usize) -> Result<(), Error> {
    if depots == 0 || depots > stops.len() {
        return Err(Error::NoDepot);
    }
    if stops.len() > limit + 1 {
        return Err(Error::TooManyCustomers { customers: stops.len() - 1, limit });
    }
    if !(1..=Day::MAX_VEHICLE_KINDS).contains(&vehicles.len()) {
        return Err(Error::VehicleKinds { kinds: vehicles.len() });
    }
    for (node, stop) in (0..).zip(stops) {
        check_stop(node, stop)?;
        if (node as usize) < depots && *stop != (Stop { window: stop.window, ..Stop::new() }) {
            return Err(Error::DepotHasOrder { node });
        }
    }
    for (vehicle, &Vehicle { start, end, shift, .. }) in (0..).zip(vehicles) {
        for depot in [start, end] {
            let hours = match depot {
                Some(depot) if depot as usize >= depots => {
                    return Err(Error::UnknownDepot { vehicle, depot });
                }
                Some(depot) => stops[depot as usize].window,
                None => Window::ALWAYS,
            };
            if shift.open.max(hours.open) > shift.close.min(hours.close) {
                return Err(Error::EmptyShift { vehicle });
            }
        }
    }
    Ok(())
}
