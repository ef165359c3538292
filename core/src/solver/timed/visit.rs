//! A stop in the form that the search reads.

use bytemuck::{Pod, Zeroable};

use super::span::Hours;
use crate::solver::infeasible::Reason;
use crate::{LOAD_KINDS, Stop};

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
    pub hours: Hours,
    pub delivery: [u32; LOAD_KINDS],
    pub skills: u64,
    /// More than one where it stands for a string of stops.
    pub stops: u32,
    pub fitness: u8,
    required: u8,
    /// A required stop is optional for the search if the plan may be partial.
    optional: u8,
    /// Its prize is far above what a trip of its own costs.
    precious: u8,
    pub pickup: [u32; LOAD_KINDS],
    /// What the search is charged for leaving it out.
    pub prize: i64,
    /// What a trip to this stop alone costs, and the kind of vehicle that is best for that.
    pub cost_alone: f32,
    pub best_kind: u32,
}

impl Visit {
    /// `forfeit` is the charge for leaving a required stop out, if that is allowed.
    pub fn of(stop: &Stop, forfeit: Option<i64>) -> Self {
        let prize = stop.prize.map(|prize| prize.min(1 << 62) as i64).or(forfeit);
        Self {
            hours: Hours::new(stop.window, stop.service_time),
            delivery: stop.delivery,
            pickup: stop.pickup,
            skills: stop.skills,
            prize: prize.unwrap_or(0),
            stops: 1,
            fitness: fitness::SERVABLE,
            required: stop.prize.is_none().into(),
            optional: prize.is_some().into(),
            ..Self::zeroed()
        }
    }

    pub fn is_required(&self) -> bool {
        self.required != 0
    }

    pub fn is_optional(&self) -> bool {
        self.optional != 0
    }

    pub fn is_precious(&self) -> bool {
        self.precious != 0
    }

    pub fn set_precious(&mut self, is_precious: bool) {
        self.precious = is_precious.into();
    }

    pub fn is_servable(&self) -> bool {
        self.fitness == fitness::SERVABLE
    }

    /// Whether the search should serve it at nearly any cost.
    pub fn is_wanted(&self) -> bool {
        !self.is_optional() || self.is_precious() && self.is_servable()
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

    /// Forbids leaving it out.
    pub fn insist(&mut self) {
        (self.optional, self.precious) = (0, 0);
    }

    /// The larger of its delivery and its pickup, for each kind of load.
    #[inline(always)]
    pub fn demand(&self) -> [u32; LOAD_KINDS] {
        core::array::from_fn(|load| self.delivery[load].max(self.pickup[load]))
    }

    /// One visit that stands for this and the next.
    pub fn then(&self, travel_time: u32, next: &Self) -> Self {
        let sum = |a: [u32; LOAD_KINDS], b: [u32; LOAD_KINDS]| {
            core::array::from_fn(|kind| a[kind].saturating_add(b[kind]))
        };
        Self {
            hours: Hours::of(self.hours.span().then(travel_time, &next.hours.span())),
            delivery: sum(self.delivery, next.delivery),
            pickup: sum(self.pickup, next.pickup),
            skills: self.skills | next.skills,
            stops: self.stops + next.stops,
            ..*self
        }
    }
}
