//! A kind of vehicle in the form that the search reads.

use bytemuck::{Pod, Zeroable};

use super::span::{Hours, NEVER};
use super::usage::{Load, Usage};
use crate::{Stop, Vehicle, Window};

/// The start or end of a route that has no depot there.
pub(super) const NOWHERE: u32 = u32::MAX;
/// Where there are more kinds of vehicle than this, one decision tries only so many.
pub(super) const KINDS_TRIED: usize = 16;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Kind {
    /// When it may leave, and when it may be back.
    pub leaving: Hours,
    pub returning: Hours,
    pub capacity: Load,
    pub max_duration: i64,
    pub max_distance: i64,
    pub max_stops: i64,
    pub skills: u64,
    pub fixed_cost: i64,
    pub per_distance: i64,
    pub per_travel_time: i64,
    pub per_duration: i64,
    /// The largest capacity for the first kind of load in its class.
    pub class_capacity: i64,
    pub start: u32,
    pub end: u32,
    pub count: u32,
    /// Kinds with the same depots and hours form a class, in which a route's usage is the same for all. This is
    /// the first kind of the class, and the next one in a ring.
    pub class: u16,
    pub next_in_class: u16,
}

impl Kind {
    pub fn of(vehicle: &Vehicle, nodes: &[Stop]) -> Self {
        let hours = |depot: Option<u32>| {
            let (shift, depot) =
                (vehicle.shift, depot.map_or(Window::ALWAYS, |depot| nodes[depot as usize].window));
            Hours::new(Window::new(shift.open.max(depot.open), shift.close.min(depot.close)), 0)
        };
        let limit = |limit: Option<u64>| limit.map_or(NEVER, |limit| limit.min(NEVER as u64) as i64);
        Self {
            leaving: hours(vehicle.start),
            returning: hours(vehicle.end),
            capacity: vehicle.capacity.map(|capacity| limit(capacity.map(u64::from))),
            max_duration: limit(vehicle.max_duration),
            max_distance: limit(vehicle.max_distance),
            max_stops: limit(vehicle.max_stops.map(u64::from)),
            skills: vehicle.skills,
            fixed_cost: vehicle.fixed_cost.min(1 << 62) as i64,
            per_distance: vehicle.cost_per_distance.into(),
            per_travel_time: vehicle.cost_per_travel_time.into(),
            per_duration: vehicle.cost_per_duration.into(),
            start: vehicle.start.unwrap_or(NOWHERE),
            end: vehicle.end.unwrap_or(NOWHERE),
            count: if vehicle.max_stops == Some(0) { 0 } else { vehicle.count.unwrap_or(u32::MAX) },
            ..Self::zeroed()
        }
    }

    pub fn has_class_of(&self, other: &Self) -> bool {
        (self.start, self.end, self.leaving, self.returning)
            == (other.start, other.end, other.leaving, other.returning)
    }

    #[inline]
    pub fn has_skills(&self, skills: u64) -> bool {
        skills & !self.skills == 0
    }

    #[inline(always)]
    pub fn cost_of(&self, usage: &Usage) -> i64 {
        self.fixed_cost
            + self.per_distance * usage.distance
            + self.per_travel_time * usage.travel_time
            + self.per_duration * usage.duration()
    }
}
