//! What a route asks of its vehicle.

use bytemuck::{Pod, Zeroable};

use super::visit::Visit;
use crate::LOAD_KINDS;

pub(crate) type Load = [i64; LOAD_KINDS];

/// One drive.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Leg {
    pub distance: u32,
    pub time: u32,
    /// 1 if there is no such road.
    pub missing: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Usage {
    /// The most that is aboard at any time.
    pub load: Load,
    pub skills: u64,
    pub stops: u32,
    pub missing_roads: u32,
    pub distance: i64,
    pub travel_time: i64,
    pub service_time: i64,
    /// The waiting that no later departure avoids. It is 0 if no vehicle minds its duration.
    pub waiting: i64,
    pub lateness: i64,
}

impl Usage {
    pub fn duration(&self) -> i64 {
        self.travel_time + self.service_time + self.waiting
    }

    #[inline(always)]
    pub fn add_leg(&mut self, leg: Leg) {
        self.distance += i64::from(leg.distance);
        self.travel_time += i64::from(leg.time);
        self.missing_roads += leg.missing;
    }

    #[inline(always)]
    pub fn drop_leg(&mut self, leg: Leg) {
        self.distance -= i64::from(leg.distance);
        self.travel_time -= i64::from(leg.time);
        self.missing_roads -= leg.missing;
    }

    /// Adds all of a visit that does not depend on its place in the route. That leaves out its pickups.
    #[inline(always)]
    pub fn add_visit(&mut self, visit: &Visit) {
        self.load = core::array::from_fn(|kind| self.load[kind] + i64::from(visit.delivery[kind]));
        (self.skills, self.stops) = (self.skills | visit.skills, self.stops + visit.stops);
        self.service_time += visit.hours.service;
    }
}
