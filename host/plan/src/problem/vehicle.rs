//! The vehicles.

use gls_core::LOAD_KINDS;

use super::{ALWAYS, Loads, unlimited};

/// A kind of vehicle. A limit that it does not have is infinite or `None`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Vehicle {
    pub name: Option<String>,
    pub count: Option<u32>,
    #[serde(deserialize_with = "unlimited::list")]
    pub capacity: Loads,
    /// Depots, counted from 0. Without one, the route begins or ends at a stop.
    pub start: Option<usize>,
    pub end: Option<usize>,
    #[serde(deserialize_with = "unlimited::list")]
    pub shift: [f64; 2],
    #[serde(deserialize_with = "unlimited::number")]
    pub max_duration: f64,
    #[serde(deserialize_with = "unlimited::number")]
    pub max_distance: f64,
    pub max_stops: Option<u32>,
    pub skills: u64,
    pub fixed_cost: f64,
    pub cost_per_distance: f64,
    pub cost_per_travel_time: f64,
    pub cost_per_duration: f64,
}

impl Default for Vehicle {
    fn default() -> Self {
        Self {
            name: None,
            count: None,
            capacity: [f64::INFINITY; LOAD_KINDS],
            start: Some(0),
            end: Some(0),
            shift: ALWAYS,
            max_duration: f64::INFINITY,
            max_distance: f64::INFINITY,
            max_stops: None,
            skills: 0,
            fixed_cost: 0.0,
            cost_per_distance: 1.0,
            cost_per_travel_time: 0.0,
            cost_per_duration: 0.0,
        }
    }
}

impl Vehicle {
    /// Whether its route costs anything but its distance.
    pub fn has_costs(&self) -> bool {
        [self.fixed_cost, self.cost_per_distance, self.cost_per_travel_time, self.cost_per_duration]
            != [0.0, 1.0, 0.0, 0.0]
    }

    /// Its limits on a route, given how a length of time and a distance are written.
    pub fn limits_in_words(&self, time: impl Fn(f64) -> String, way: impl Fn(f64) -> String) -> Vec<String> {
        let limits = [
            self.max_duration.is_finite().then(|| time(self.max_duration)),
            self.max_distance.is_finite().then(|| way(self.max_distance)),
            self.max_stops.map(|most| format!("{most} stops")),
        ];
        limits.into_iter().flatten().map(|limit| format!("at most {limit}")).collect()
    }
}
