//! Stops and kinds of vehicle in the form that the search reads, and what a route uses of its vehicle.

use bytemuck::{Pod, Zeroable};

use super::span::{NEVER, Span};
use crate::solver::infeasible::Reason;
use crate::{LOAD_KINDS, Stop, Vehicle, Window};

/// The start or end of a route that has no depot there.
pub(super) const NOWHERE: u32 = u32::MAX;

pub(crate) type Load = [i64; LOAD_KINDS];

/// How far a stop gets in the tests of the vehicle that suits it best.
pub(super) mod fitness {
    pub const NO_SKILLS: u8 = 1;
    pub const TOO_HEAVY: u8 = 2;
    pub const NO_ROAD: u8 = 3;
    pub const OUT_OF_REACH: u8 = 4;
    /// Nothing proves that it cannot be served.
    pub const SERVABLE: u8 = 5;
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Visit {
    pub span: Span,
    pub delivery: [u32; LOAD_KINDS],
    pub pickup: [u32; LOAD_KINDS],
    pub skills: u64,
    /// What the search is charged for leaving it out.
    pub prize: i64,
    /// More than one where it stands for a string of them.
    pub stops: u32,
    pub fitness: u8,
    /// Flags. A required stop is optional for the search if the plan may be partial.
    required: u8,
    optional: u8,
    /// Its prize is far above what a trip of its own costs.
    precious: u8,
}

impl Visit {
    /// `forfeit` is the charge for a required stop, if those may be left out.
    pub fn of(stop: &Stop, forfeit: Option<i64>) -> Self {
        let prize = stop.prize.map(|prize| prize.min(1 << 62) as i64).or(forfeit);
        Self {
            span: Span::at(stop.window, stop.service_time),
            delivery: stop.delivery,
            pickup: stop.pickup,
            skills: stop.skills,
            prize: prize.unwrap_or(0),
            stops: 1,
            fitness: fitness::SERVABLE,
            required: stop.prize.is_none().into(),
            optional: prize.is_some().into(),
            precious: 0,
        }
    }

    pub fn is_required(&self) -> bool {
        self.required != 0
    }

    #[inline]
    pub fn is_optional(&self) -> bool {
        self.optional != 0
    }

    #[inline]
    pub fn is_precious(&self) -> bool {
        self.precious != 0
    }

    pub fn set_precious(&mut self, is_precious: bool) {
        self.precious = is_precious.into();
    }

    #[inline]
    pub fn is_servable(&self) -> bool {
        self.fitness == fitness::SERVABLE
    }

    /// The proof that it cannot be served, if there is one.
    pub fn obstacle(&self) -> Option<Reason> {
        match self.fitness {
            fitness::NO_SKILLS => Some(Reason::NoSkills),
            fitness::TOO_HEAVY => Some(Reason::TooHeavy),
            fitness::NO_ROAD => Some(Reason::NoRoad),
            fitness::OUT_OF_REACH => Some(Reason::OutOfReach),
            _ => None,
        }
    }

    pub fn insist(&mut self) {
        (self.optional, self.precious) = (0, 0);
    }

    /// One visit that stands for this and the next.
    pub fn then(&self, travel_time: u32, next: &Self) -> Self {
        let sum = |a: [u32; LOAD_KINDS], b: [u32; LOAD_KINDS]| {
            core::array::from_fn(|kind| a[kind].saturating_add(b[kind]))
        };
        Self {
            span: self.span.then(travel_time, &next.span),
            delivery: sum(self.delivery, next.delivery),
            pickup: sum(self.pickup, next.pickup),
            skills: self.skills | next.skills,
            stops: self.stops + next.stops,
            ..*self
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Kind {
    /// When it may leave, and when it may be back.
    pub leaving: Span,
    pub returning: Span,
    pub capacity: Load,
    pub max_duration: i64,
    pub max_distance: i64,
    pub max_stops: i64,
    pub skills: u64,
    pub fixed_cost: i64,
    pub per_distance: i64,
    pub per_travel_time: i64,
    pub per_duration: i64,
    /// What a unit of distance costs, with its travel time unless that comes from a matrix.
    pub rate: f64,
    pub start: u32,
    pub end: u32,
    pub count: u32,
    /// How many routes of the tour have it.
    pub booked: u32,
    /// Kinds with the same depots and hours form a class, in which a route's usage is the same for all. This is
    /// the first kind of the class, and the next one in a ring.
    pub class: u32,
    pub next_in_class: u32,
}

impl Kind {
    pub fn of(vehicle: &Vehicle, nodes: &[Stop]) -> Self {
        let hours = |depot: Option<u32>| {
            let (shift, depot) =
                (vehicle.shift, depot.map_or(Window::ALWAYS, |depot| nodes[depot as usize].window));
            Span::at(Window::new(shift.open.max(depot.open), shift.close.min(depot.close)), 0)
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

    #[inline]
    pub fn is_free(&self) -> bool {
        self.booked < self.count
    }

    pub fn has_class_of(&self, other: &Self) -> bool {
        (self.start, self.end, self.leaving, self.returning)
            == (other.start, other.end, other.leaving, other.returning)
    }

    pub fn minds_time(&self) -> bool {
        self.leaving.has_window()
            || self.returning.has_window()
            || self.max_duration < NEVER
            || self.per_duration > 0
    }

    #[inline(always)]
    pub fn cost_of(&self, usage: &Usage) -> i64 {
        self.fixed_cost
            + self.per_distance * usage.distance
            + self.per_travel_time * usage.travel_time
            + self.per_duration * usage.duration
    }
}

/// One drive.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Leg {
    pub distance: u32,
    pub time: u32,
    /// 1 if there is no such road.
    pub missing: u32,
}

/// What a route asks of its vehicle.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Usage {
    pub distance: i64,
    pub travel_time: i64,
    /// These two are 0 if no rule of the day minds time.
    pub duration: i64,
    pub lateness: i64,
    /// The most that is aboard at any time.
    pub load: Load,
    pub skills: u64,
    pub stops: u32,
    pub missing_roads: u32,
}

impl Usage {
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

    /// Without its pickups, whose effect depends on its place in the route.
    #[inline(always)]
    pub fn add_visit(&mut self, visit: &Visit) {
        self.load = core::array::from_fn(|kind| self.load[kind] + i64::from(visit.delivery[kind]));
        (self.skills, self.stops) = (self.skills | visit.skills, self.stops + visit.stops);
    }

    #[inline(always)]
    pub fn set_times(&mut self, whole: &Span) {
        (self.duration, self.lateness) = (whole.duration, whole.lateness);
    }
}
