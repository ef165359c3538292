//! Distinct whole-numbered points on a square grid.

use std::collections::HashSet;

use anyhow::Result;
use gls_plan::Instance;

use crate::study::random::Random;

pub type Place = [u32; 2];

/// The side of the X instances' grid, which holds up to this many customers.
const X_SIDE: f64 = 1_000.0;
const X_CUSTOMERS: f64 = 1_000.0;

pub struct Grid {
    /// Coordinates run from 0 to this.
    pub side: u32,
    /// In the order in which they were taken.
    pub places: Vec<Place>,
    taken: HashSet<Place>,
}

impl Grid {
    /// It grows so that customers never stand closer than in the largest X instance: rounded costs would
    /// otherwise be mostly ties.
    pub fn for_customers(customers: usize) -> Self {
        let side = X_SIDE * (customers as f64 / X_CUSTOMERS).max(1.0).sqrt();
        Self { side: side.ceil() as u32, places: Vec::new(), taken: HashSet::new() }
    }

    /// A length on the X instances' grid, stretched to this one.
    pub fn scaled(&self, length: f64) -> f64 {
        length * f64::from(self.side) / X_SIDE
    }

    pub fn centre(&self) -> Place {
        [self.side / 2; 2]
    }

    pub fn take(&mut self, place: Place) {
        if self.taken.insert(place) {
            self.places.push(place);
        }
    }

    /// Takes `count` more free places, accepting each that is drawn with the given probability.
    pub fn scatter(&mut self, count: usize, random: &mut Random, probability: impl Fn(Place) -> f64) {
        let total = self.places.len() + count;
        while self.places.len() < total {
            let place = [(); 2].map(|()| random.between(0, self.side));
            if random.fraction() < probability(place) {
                self.take(place);
            }
        }
    }

    /// The first place is the depot, and the others are customers with these demands.
    pub fn into_instance(self, name: String, demands: &[u32], capacity: u32) -> Result<Instance> {
        let points = self.places.iter().map(|place| place.map(f64::from)).collect();
        Ok(Instance::from_points(name, points, [&[0], demands].concat(), capacity)?)
    }
}
