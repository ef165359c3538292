//! One random instance, with its costs in both forms.

use gls_core::{Metric, Point, Problem};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

const CAPACITY: u32 = 100;

pub struct Scattered {
    points: Vec<Point>,
    matrix: Vec<u32>,
    demands: Vec<u32>,
}

impl Scattered {
    pub fn new(customers: u32) -> Self {
        let mut random = SplitMix64::seed_from_u64(customers.into());
        let mut below = |bound: u32| random.next_u32() % bound;
        let nodes = || 0..=customers;
        let points: Vec<_> = nodes().map(|_| Point::new(below(1000).into(), below(1000).into())).collect();
        let demands: Vec<_> = nodes().map(|node| if node == 0 { 0 } else { 1 + below(20) }).collect();
        let plane = Problem::from_points(&points, Metric::Euclidean, &demands, CAPACITY).unwrap();
        // Detours that differ by direction.
        let arcs = nodes().flat_map(|from| nodes().map(move |to| plane.cost(from, to)));
        let matrix = arcs.map(|cost| cost + below(1 + cost / 4)).collect();
        Self { points, matrix, demands }
    }

    pub fn problems(&self) -> [Problem<'_>; 2] {
        [
            Problem::from_points(&self.points, Metric::Euclidean, &self.demands, CAPACITY).unwrap(),
            Problem::from_matrix(&self.matrix, &self.demands, CAPACITY).unwrap(),
        ]
    }
}

pub fn one_route_each(problem: &Problem) -> impl Iterator<Item = [u32; 1]> + Clone + use<> {
    (1..=problem.customers() as u32).map(|customer| [customer])
}
