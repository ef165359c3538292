//! An instance: costs, demands and limits, checked once.

pub(crate) mod day;
mod metric;

pub(crate) use metric::{Extent, Ruler};
pub use metric::{Metric, Point};

use crate::Error;
use crate::target::{apply, inlined_on_hosts};

/// The depot's node number.
pub(crate) const DEPOT: u32 = 0;
/// A matrix's largest cost stands for a missing road if it is this many times the next.
const MISSING_ROAD_FACTOR: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Costs<'a> {
    Points(&'a [Point], Ruler),
    Matrix(&'a [u32]),
}

/// A limit on each route's cost plus its service times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthLimit {
    /// The most that one route may take.
    pub limit: u64,
    /// What each customer adds to its route's length. It is no part of the cost.
    pub service_time: u32,
}

impl LengthLimit {
    /// A limit on each route's cost plus `service_time` for each of its customers.
    pub const fn new(limit: u64, service_time: u32) -> Self {
        Self { limit, service_time }
    }

    /// The length of a route with this cost and this many customers.
    pub(crate) fn length(self, cost: i64, customers: usize) -> u64 {
        cost as u64 + u64::from(self.service_time) * customers as u64
    }
}

/// A capacitated vehicle routing problem over borrowed data. Node 0 is the depot and nodes 1 to n are the
/// customers. Arc costs are `u32` and totals are 64 bits wide, so no sum overflows.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub(crate) costs: Costs<'a>,
    pub(crate) demands: &'a [u32],
    pub(crate) capacity: u32,
    pub(crate) max_routes: Option<u32>,
    pub(crate) length_limit: Option<LengthLimit>,
    pub(crate) symmetric: bool,
    /// No arc costs more.
    pub(crate) cost_bound: u32,
    /// Whether `cost_bound` is so far above all other costs that it must stand for a missing road.
    pub(crate) lacks_roads: bool,
}

impl<'a> Problem<'a> {
    /// The most that one arc can cost.
    pub const MAX_ARC_COST: u32 = u32::MAX;
    /// The largest capacity.
    pub const MAX_CAPACITY: u32 = i32::MAX as u32;
    /// The most customers with coordinates.
    pub const MAX_CUSTOMERS: usize = 1_000_000;
    /// The most customers with a matrix.
    pub const MAX_MATRIX_CUSTOMERS: usize = 46_000;

    /// A problem whose costs come from coordinates. Both slices begin with the depot, whose demand is 0.
    #[inline(always)]
    pub fn from_points(
        points: &'a [Point],
        metric: Metric,
        demands: &'a [u32],
        capacity: u32,
    ) -> Result<Self, Error> {
        check_demands(demands, capacity, Self::MAX_CUSTOMERS)?;
        if points.len() != demands.len() {
            return Err(Error::SizeMismatch { expected: demands.len(), found: points.len() });
        }
        let ruler = Ruler::of(metric);
        let cost_bound = cost_bound(points, &ruler)?;
        Ok(Self::unlimited(Costs::Points(points, ruler), demands, capacity, true, cost_bound))
    }

    /// A problem whose costs come from a square matrix, row after row, with zeros on its diagonal. It may
    /// be asymmetric and may break the triangle inequality. Checking it reads every entry.
    ///
    /// Give all missing roads one cost, at least 16 times any other. The [`Solver`](crate::Solver) then makes a
    /// special effort to do without them, but a plan that uses one still counts as feasible.
    pub fn from_matrix(matrix: &'a [u32], demands: &'a [u32], capacity: u32) -> Result<Self, Error> {
        check_demands(demands, capacity, Self::MAX_MATRIX_CUSTOMERS)?;
        let nodes = demands.len();
        check_matrix(matrix, nodes)?;
        let symmetric = is_symmetric(matrix, nodes);
        let cost_bound = matrix.iter().copied().max().unwrap_or(0);
        let next_largest = matrix.iter().map(|&cost| if cost < cost_bound { cost } else { 0 }).max();
        let lacks_roads =
            next_largest.is_some_and(|cost| (1..=cost_bound / MISSING_ROAD_FACTOR).contains(&cost));
        Ok(Self {
            lacks_roads,
            ..Self::unlimited(Costs::Matrix(matrix), demands, capacity, symmetric, cost_bound)
        })
    }

    #[inline(always)]
    fn unlimited(
        costs: Costs<'a>,
        demands: &'a [u32],
        capacity: u32,
        symmetric: bool,
        cost_bound: u32,
    ) -> Self {
        Self {
            costs,
            demands,
            capacity,
            max_routes: None,
            length_limit: None,
            symmetric,
            cost_bound,
            lacks_roads: false,
        }
    }

    /// The same problem with at most this many routes, or with a free fleet.
    #[must_use]
    pub fn with_max_routes(self, max_routes: Option<u32>) -> Self {
        Self { max_routes, ..self }
    }

    /// The same problem with this limit on each route's length, or with none.
    #[must_use]
    pub fn with_length_limit(self, length_limit: Option<LengthLimit>) -> Self {
        Self { length_limit, ..self }
    }

    /// The number of customers.
    #[inline]
    pub fn customers(&self) -> usize {
        self.demands.len() - 1
    }

    /// Each node's demand, the depot's first.
    #[inline]
    pub fn demands(&self) -> &'a [u32] {
        self.demands
    }

    /// What one vehicle can carry.
    #[inline]
    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// The points and their metric, unless the costs come from a matrix.
    pub fn points(&self) -> Option<(&'a [Point], Metric)> {
        if let Costs::Points(points, ruler) = self.costs { Some((points, ruler.metric)) } else { None }
    }

    /// The fleet limit.
    pub fn max_routes(&self) -> Option<u32> {
        self.max_routes
    }

    /// The route-length limit.
    #[inline]
    pub fn length_limit(&self) -> Option<LengthLimit> {
        self.length_limit
    }

    /// Whether every arc costs the same in both directions.
    pub fn is_symmetric(&self) -> bool {
        self.symmetric
    }

    pub(crate) fn is_missing_road(&self, cost: u32) -> bool {
        self.lacks_roads && cost == self.cost_bound
    }

    /// The cost of the arc between two nodes; 0 from a node to itself.
    ///
    /// # Panics
    /// Like indexing, if either number is not a node.
    #[apply(inlined_on_hosts)]
    pub fn cost(&self, from: u32, to: u32) -> u32 {
        let (from, to) = (from as usize, to as usize);
        match self.costs {
            Costs::Points(points, ref ruler) => ruler.cost(&points[from], &points[to]),
            Costs::Matrix(matrix) => {
                let nodes = self.demands.len();
                matrix[from * nodes..][..nodes][to]
            }
        }
    }
}

fn check_matrix(matrix: &[u32], nodes: usize) -> Result<(), Error> {
    if matrix.len() != nodes * nodes {
        return Err(Error::SizeMismatch { expected: nodes * nodes, found: matrix.len() });
    }
    match (0..nodes).find(|&node| matrix[node * nodes + node] != 0) {
        Some(node) => Err(Error::NonZeroDiagonal { node: node as u32 }),
        None => Ok(()),
    }
}

fn is_symmetric(matrix: &[u32], nodes: usize) -> bool {
    (0..nodes).all(|i| (0..i).all(|j| matrix[i * nodes + j] == matrix[j * nodes + i]))
}

fn check_demands(demands: &[u32], capacity: u32, limit: usize) -> Result<(), Error> {
    let (&demand, customers) = demands.split_first().ok_or(Error::NoDepot)?;
    if customers.len() > limit {
        return Err(Error::TooManyCustomers { customers: customers.len(), limit });
    }
    if capacity > Problem::MAX_CAPACITY {
        return Err(Error::CapacityTooLarge { capacity });
    }
    if demand != 0 {
        return Err(Error::DepotHasDemand { demand });
    }
    match (1..).zip(customers).find(|&(_, &demand)| demand > capacity) {
        Some((customer, &demand)) => Err(Error::DemandAboveCapacity { customer, demand, capacity }),
        None => Ok(()),
    }
}

/// A cost that no arc between these points exceeds.
pub(crate) fn cost_bound(points: &[Point], ruler: &Ruler) -> Result<u32, Error> {
    if let Some(node) = points.iter().position(|Point(point)| !point.iter().all(|c| c.is_finite())) {
        return Err(Error::BadCoordinate { node: node as u32 });
    }
    if let Some(node) = points.iter().position(|point| !point.suits(ruler.metric)) {
        return Err(Error::WrongKindOfPoint { node: node as u32 });
    }
    let longest = ruler.measure(Extent::of(points).sides());
    if (0.0..f64::from(Problem::MAX_ARC_COST) + 1.0).contains(&longest) {
        Ok(longest as u32)
    } else {
        Err(Error::CostTooLarge)
    }
}
