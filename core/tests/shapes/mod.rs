//! Generated problems in shapes that real deliveries have and the usual benchmarks lack. The tests and the
//! benchmark harness share them.

#![allow(dead_code, reason = "each user takes only a part")]

pub mod areas;
pub mod planted;

use gls_core::{LengthLimit, Metric, Point, Problem};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Place = [f64; 2];

/// A problem with its data. The depot comes first in each list.
#[derive(Clone)]
pub struct Shape {
    pub places: Vec<Place>,
    pub points: Vec<Point>,
    /// If this is not empty, the costs come from here.
    pub matrix: Vec<u32>,
    pub demands: Vec<u32>,
    pub capacity: u32,
    pub max_routes: Option<u32>,
    pub length_limit: Option<LengthLimit>,
}

impl Shape {
    pub fn new(places: &[Place], demands: Vec<u32>, capacity: u32) -> Self {
        let places: Vec<_> = places.iter().map(|place| place.map(f64::round)).collect();
        let points = places.iter().map(|&[x, y]| Point::new(x, y)).collect();
        Self { places, points, matrix: vec![], demands, capacity, max_routes: None, length_limit: None }
    }

    pub fn problem(&self) -> Problem<'_> {
        let problem = if self.matrix.is_empty() {
            Problem::from_points(&self.points, Metric::Euclidean, &self.demands, self.capacity)
        } else {
            Problem::from_matrix(&self.matrix, &self.demands, self.capacity)
        };
        problem.unwrap().with_max_routes(self.max_routes).with_length_limit(self.length_limit)
    }

    /// The same with a matrix, in which `change` turns each arc's ends and present cost into its new cost.
    pub fn with_matrix(self, mut change: impl FnMut(usize, usize, u32) -> u32) -> Self {
        let (problem, nodes) = (self.problem(), self.demands.len());
        let arcs = (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to)));
        let cost =
            |(from, to)| if from == to { 0 } else { change(from, to, problem.cost(from as u32, to as u32)) };
        Self { matrix: arcs.map(cost).collect(), ..self }
    }
}

/// Draws with arithmetic alone, so that a shape is the same on every platform.
pub struct Draw(Xoshiro256PlusPlus);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        least + (self.0.next_u64() % u64::from(most - least + 1)) as u32
    }

    /// From -1 to 1.
    fn signed(&mut self) -> f64 {
        f64::from(self.between(0, 1 << 20)) / f64::from(1 << 19) - 1.0
    }

    /// Anywhere in a square around the centre.
    pub fn within(&mut self, centre: Place, reach: f64) -> Place {
        centre.map(|middle| middle + reach * self.signed())
    }

    /// Near the centre, in a bell with this standard deviation.
    fn around(&mut self, centre: Place, spread: f64) -> Place {
        centre.map(|middle| middle + spread * (self.signed() + self.signed() + self.signed()))
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.between(0, last as u32) as usize));
    }
}
