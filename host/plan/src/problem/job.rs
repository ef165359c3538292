//! What is to be done, and where routes begin and end.

use gls_core::LOAD_KINDS;

use super::unlimited;

/// An amount of each kind of load.
pub type Loads = [f64; LOAD_KINDS];

/// When something opens and closes.
pub const ALWAYS: [f64; 2] = [0.0, f64::INFINITY];

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Depot {
    pub place: usize,
    /// When vehicles may leave and return.
    #[serde(deserialize_with = "unlimited::list")]
    pub window: [f64; 2],
}

/// A vehicle's stay at a place. Any number of tasks may share their place.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Task {
    pub place: usize,
    /// When the service must begin.
    #[serde(deserialize_with = "unlimited::list")]
    pub window: [f64; 2],
    pub service_time: f64,
}

impl Default for Task {
    fn default() -> Self {
        Self { place: 0, window: ALWAYS, service_time: 0.0 }
    }
}

/// An order, which one vehicle serves or which is left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Job {
    pub task: Task,
    pub delivery: Loads,
    pub pickup: Loads,
    /// One bit for each skill.
    pub skills: u64,
    /// What it costs to leave the job out. With `None` it is required.
    pub prize: Option<f64>,
}

impl Job {
    pub fn delivering(demand: f64) -> Self {
        Self { delivery: [demand, 0.0, 0.0, 0.0], ..Self::default() }
    }

    /// Whether it says no more than a depot can.
    pub fn is_bare(&self) -> bool {
        *self == Self::from(Depot { place: self.task.place, window: self.task.window })
    }
}

impl From<Depot> for Job {
    fn from(Depot { place, window }: Depot) -> Self {
        Self { task: Task { place, window, service_time: 0.0 }, ..Self::default() }
    }
}
