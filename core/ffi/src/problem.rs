//! A problem as C states it.

use gls_core::{Error, LengthLimit, Point};

use crate::code::{Code, Failure};
use crate::day::check_reserved;
use crate::pointers::input;

/// Where the cost of an arc comes from. Costs are whole numbers, so scale until a unit is small enough.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum Metric {
    /// The straight line between coordinates, rounded to the nearest whole number.
    GlsEuclidean = 0,
    /// The straight line, rounded up.
    GlsCeiling = 1,
    /// |dx| + |dy|, rounded to the nearest whole number.
    GlsManhattan = 2,
    /// The larger of |dx| and |dy|, rounded to the nearest whole number.
    GlsMaximum = 3,
    /// Metres over the Earth. A node's coordinates are its latitude and longitude in degrees.
    GlsGreatCircle = 4,
    /// The matrix.
    GlsMatrix = 5,
}

impl Metric {
    fn from_c(number: u32) -> Option<Self> {
        use Metric::*;
        let all = [GlsEuclidean, GlsCeiling, GlsManhattan, GlsMaximum, GlsGreatCircle, GlsMatrix];
        all.into_iter().find(|&metric| metric as u32 == number)
    }

    fn of_points(self) -> Option<gls_core::Metric> {
        Some(match self {
            Self::GlsEuclidean => gls_core::Metric::Euclidean,
            Self::GlsCeiling => gls_core::Metric::Ceiling,
            Self::GlsManhattan => gls_core::Metric::Manhattan,
            Self::GlsMaximum => gls_core::Metric::Maximum,
            Self::GlsGreatCircle => gls_core::Metric::GreatCircle { radius: 6_371_008.8 },
            Self::GlsMatrix => return None,
        })
    }

    pub(crate) fn point(self, [x, y]: [f64; 2]) -> Point {
        if self == Self::GlsGreatCircle { Point::on_globe(x, y) } else { Point::new(x, y) }
    }
}

/// A problem. Each array begins with the depot. All that you do not use must be zero, as an initialiser
/// leaves it.
#[repr(C)]
pub struct Problem {
    /// The number of customers. There is one more node than that.
    pub customers: u32,
    /// A gls_metric.
    pub metric: u32,
    /// x and y of each node in turn. Not read with GLS_MATRIX.
    pub coordinates: *const f64,
    /// With GLS_MATRIX, the cost from each node to each, row after row, with zeros on the diagonal.
    pub matrix: *const u32,
    /// The demand of each node, 0 for the depot.
    pub demands: *const u32,
    /// What one vehicle can carry.
    pub capacity: u32,
    /// The number of vehicles, or 0 for any number.
    pub max_routes: u32,
    /// The most that a route's cost and service times may add up to, or 0 for no limit.
    pub max_length: u64,
    /// What each customer adds to its route's length. It is no part of the cost.
    pub service_time: u32,
    /// Must be all zeros, unless gls_set_day has written here. Later versions take their new fields from here,
    /// so the struct's size never changes.
    pub reserved: [u32; 15],
}

pub(crate) enum Map<'a> {
    Points(&'a [Point], gls_core::Metric),
    Matrix(&'a [u32]),
}

impl Problem {
    /// Converts the coordinates into `points`, which has room for exactly the nodes, or borrows the matrix.
    pub(crate) unsafe fn map<'a>(&self, points: &'a mut [Point]) -> Result<(Map<'a>, Metric), Failure> {
        let metric = Metric::from_c(self.metric).ok_or(Failure::Argument(Code::GlsBadArgument, "metric"))?;
        let nodes = points.len();
        let Some(of_points) = metric.of_points() else {
            check_count(nodes - 1, gls_core::Problem::MAX_MATRIX_CUSTOMERS)?;
            // SAFETY: the header asks for a square matrix that outlives the solver.
            return Ok((Map::Matrix(unsafe { input(self.matrix, nodes * nodes, "matrix") }?), metric));
        };
        // SAFETY: the header asks for two coordinates for each node.
        let pairs = unsafe { input(self.coordinates.cast::<[f64; 2]>(), nodes, "coordinates") }?;
        points.iter_mut().zip(pairs).for_each(|(point, &pair)| *point = metric.point(pair));
        Ok((Map::Points(points, of_points), metric))
    }

    /// Converts the coordinates into `points` and copies the demands into `demands`. Each has room for
    /// exactly the nodes. The result borrows these two and the matrix.
    pub(crate) unsafe fn convert<'a>(
        &self,
        points: &'a mut [Point],
        demands: &'a mut [u32],
    ) -> Result<(gls_core::Problem<'a>, Metric), Failure> {
        check_reserved(&self.reserved)?;
        // SAFETY: the caller vouches for the arrays.
        let (map, metric) = unsafe { self.map(points) }?;
        // SAFETY: the header asks for a demand for each node.
        demands.copy_from_slice(unsafe { input(self.demands, demands.len(), "demands") }?);
        let problem = match map {
            Map::Points(points, metric) => {
                gls_core::Problem::from_points(points, metric, demands, self.capacity)
            }
            Map::Matrix(matrix) => gls_core::Problem::from_matrix(matrix, demands, self.capacity),
        };
        let length_limit = LengthLimit::new(self.max_length, self.service_time);
        let problem = problem
            .map_err(Failure::invalid)?
            .with_max_routes((self.max_routes > 0).then_some(self.max_routes))
            .with_length_limit((self.max_length > 0).then_some(length_limit));
        Ok((problem, metric))
    }
}

pub(crate) fn check_count(customers: usize, limit: usize) -> Result<(), Failure> {
    if customers > limit {
        Err(Failure::invalid(Error::TooManyCustomers { customers, limit }))
    } else {
        Ok(())
    }
}
