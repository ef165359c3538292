//! The instance. It is filled in at run time, as real orders would be, and so counts as RAM.

use gls_core::{Error, Metric, Point, Problem};

pub const CUSTOMERS: usize = 100;
const CAPACITY: u32 = 200;

pub struct Orders {
    points: [Point; CUSTOMERS + 1],
    demands: [u32; CUSTOMERS + 1],
}

impl Orders {
    pub const fn new() -> Self {
        Self { points: [Point::new(0.0, 0.0); CUSTOMERS + 1], demands: [0; CUSTOMERS + 1] }
    }

    /// Scatters customers over a square of side 1,000 around the depot, with demands from 1 to 40.
    pub fn receive(&mut self, mut seed: u32) {
        let mut below = |bound: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) % bound
        };
        self.points[0] = Point::new(500.0, 500.0);
        for (point, demand) in self.points.iter_mut().zip(&mut self.demands).skip(1) {
            *point = Point::new(below(1000).into(), below(1000).into());
            *demand = 1 + below(40);
        }
    }

    /// Inlined, so that the compiler sees which parts of the solver this problem does without.
    #[inline(always)]
    pub fn problem(&self) -> Result<Problem<'_>, Error> {
        Problem::from_points(&self.points, Metric::Euclidean, &self.demands, CAPACITY)
    }
}
