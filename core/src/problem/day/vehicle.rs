//! What a kind of vehicle can do, and what it costs.

use super::stop::{LOAD_KINDS, Window};

/// One kind of vehicle of a [`Day`](crate::Day). Make it with [`new`](Self::new), and set the fields that you
/// need. `None` means no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vehicle {
    /// How many there are. Each makes at most one route.
    pub count: Option<u32>,
    /// For each kind of load, the most that may be aboard at any time.
    pub capacity: [Option<u32>; LOAD_KINDS],
    /// The depot that it leaves. With `None` the route begins at its first stop.
    pub start: Option<u32>,
    /// The depot that it returns to. With `None` the route ends when its last stop has been served.
    pub end: Option<u32>,
    /// It leaves and returns within this, and within the windows of its depots.
    pub shift: Window,
    /// From leaving to returning, waiting included.
    pub max_duration: Option<u64>,
    /// The longest way that it may drive.
    pub max_distance: Option<u64>,
    /// The most stops on its route.
    pub max_stops: Option<u32>,
    /// One bit for each skill that it has.
    pub skills: u64,
    /// What it costs to use it at all.
    pub fixed_cost: u64,
    /// The cost of each unit of distance.
    pub cost_per_distance: u32,
    /// The cost of each unit of time that it drives.
    pub cost_per_travel_time: u32,
    /// The cost of each unit of time from leaving to returning.
    pub cost_per_duration: u32,
}

impl Vehicle {
    /// As many as needed, from depot 0 and back, without limits, at a cost of 1 for each unit of distance.
    pub const fn new() -> Self {
        Self {
            count: None,
            capacity: [None; LOAD_KINDS],
            start: Some(0),
            end: Some(0),
            shift: Window::ALWAYS,
            max_duration: None,
            max_distance: None,
            max_stops: None,
            skills: 0,
            fixed_cost: 0,
            cost_per_distance: 1,
            cost_per_travel_time: 0,
            cost_per_duration: 0,
        }
    }
}

impl Default for Vehicle {
    fn default() -> Self {
        Self::new()
    }
}
