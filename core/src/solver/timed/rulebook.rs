//! A day's stops, vehicles and roads, and which rules it uses at all.

use super::kind::{KINDS_TRIED, Kind, NOWHERE};
use super::usage::Leg;
use super::visit::Visit;
use crate::problem::Costs;
use crate::problem::day::Travel;
use crate::target::{IS_FIRMWARE, apply, inlined_on_hosts};
use crate::{Day, LOAD_KINDS, Metric, Problem};

/// Overload is counted in these units for each mean demand, so that all kinds of load weigh alike.
pub(super) const MEAN_DEMAND: i64 = 1 << 20;

pub(crate) struct Rules<'m> {
    pub visits: &'m mut [Visit],
    /// The stops' own visits, while those above stand for strings of them. At other times this is scratch.
    pub(super) originals: &'m mut [Visit],
    pub(super) is_coarse: bool,
    pub kinds: &'m mut [Kind],
    pub(super) travel: Travel<'m>,
    /// The side of the matrices.
    pub(super) nodes: usize,
    /// It stands in for a missing road, and no real one is longer.
    pub(super) longest: Leg,
    /// What the search is charged for leaving a required stop out, if it may. That is more than any plan costs.
    pub(super) forfeit: Option<i64>,
    /// The most that any one stop can add to a plan's cost.
    pub(super) dearest_stop: i64,
    /// Single precision keeps times relative to this moment, which is near the first window.
    pub(super) origin: i64,
    /// The units of overload for one unit of each kind of load.
    pub(super) load_weights: [f32; LOAD_KINDS],
    /// The kinds of load from here on are not in use.
    pub(super) load_kinds: usize,
    /// Whether any stop has a window, and whether any stop or vehicle has one.
    pub(super) has_windows: bool,
    pub(super) minds_time: bool,
    pub(super) minds_duration: bool,
    pub(super) limits_distance: bool,
    pub(super) lacks_roads: bool,
    pub(super) has_pickups: bool,
    pub(super) has_optional_stops: bool,
    /// Whether every kind of vehicle ends where it starts.
    pub(super) has_round_trips: bool,
    /// Whether some kind of vehicle can run out.
    pub(super) has_scarce_kinds: bool,
}

impl Rules<'_> {
    /// Begins or ends the time in which visits stand for strings. None of those may be left out.
    pub(super) fn set_coarse(&mut self, is_coarse: bool) {
        if is_coarse {
            self.originals.copy_from_slice(self.visits);
            self.visits.iter_mut().for_each(Visit::insist);
        } else if self.is_coarse {
            self.visits.copy_from_slice(self.originals);
        }
        self.is_coarse = is_coarse;
    }

    /// The stops as the caller gave them.
    pub fn true_visits(&self) -> &[Visit] {
        if self.is_coarse { self.originals } else { self.visits }
    }

    pub fn forfeit(&self) -> i64 {
        self.forfeit.unwrap_or(0)
    }

    pub fn has_travel_matrix(&self) -> bool {
        matches!(self.travel, Travel::Matrix(_))
    }

    /// Whether a detour can be shorter than the direct way by more than rounding.
    pub(super) fn has_short_cuts(&self, problem: &Problem<'_>) -> bool {
        matches!(problem.costs, Costs::Matrix(_)) || self.has_travel_matrix()
    }

    /// Whether a route costs the same and keeps the same limits when it is driven backwards.
    pub(super) fn is_reversible(&self, problem: &Problem<'_>) -> bool {
        problem.symmetric
            && self.has_round_trips
            && !(self.has_travel_matrix() || self.has_windows || self.has_pickups)
    }

    /// The number of vehicles, unless there are as many as needed.
    pub fn fleet_size(&self) -> Option<u32> {
        let sum = self.kinds.iter().try_fold(0_u32, |sum, kind| sum.checked_add(kind.count));
        sum.filter(|&sum| sum < u32::MAX)
    }

    #[inline(always)]
    pub fn visit(&self, stop: u32) -> &Visit {
        &self.visits[stop as usize]
    }

    #[inline(always)]
    pub fn kind(&self, kind: u32) -> &Kind {
        &self.kinds[kind as usize]
    }

    /// Some of the other kinds of this one's class.
    #[inline(always)]
    pub(super) fn classmates(&self, own: u32) -> impl Iterator<Item = u32> {
        let after = move |kind: u32| Some(self.kind(kind).next_in_class.into()).filter(|&next| next != own);
        core::iter::successors(after(own), move |&kind| after(kind)).take(KINDS_TRIED)
    }

    /// All kinds, from one that the random bits of `luck` choose.
    #[inline]
    pub(super) fn kinds_from(&self, luck: u32) -> impl Iterator<Item = u32> + use<> {
        let count = self.kinds.len() as u32;
        let first = ((u64::from(luck) * u64::from(count)) >> 32) as u32;
        (first..count).chain(0..first)
    }

    /// The drive between two nodes, either of which may be `NOWHERE`.
    #[apply(inlined_on_hosts)]
    pub fn leg(&self, problem: &Problem<'_>, from: u32, to: u32) -> Leg {
        if from == NOWHERE || to == NOWHERE {
            return Leg::default();
        }
        let distance = match problem.costs {
            // Days often round in these ways, for which `Problem::cost` takes a slow path.
            Costs::Points(points, ruler)
                if !IS_FIRMWARE && matches!(ruler.metric, Metric::Floor | Metric::Ceiling) =>
            {
                ruler.metric.measure(points[from as usize].minus(&points[to as usize])) as u32
            }
            _ => problem.cost(from, to),
        };
        let time = match self.travel {
            Travel::Matrix(times) => times[from as usize * self.nodes + to as usize],
            _ => self.time_for(distance),
        };
        if distance.max(time) == Day::NO_ROAD { self.longest } else { Leg { distance, time, missing: 0 } }
    }

    /// The drives from a kind's start to one stop, and from another to its end.
    #[inline]
    pub(super) fn depot_legs(&self, problem: &Problem<'_>, kind: &Kind, first: u32, last: u32) -> [Leg; 2] {
        [self.leg(problem, kind.start, first), self.leg(problem, last, kind.end)]
    }

    /// The time for a distance, where times have no matrix of their own.
    #[inline(always)]
    pub(super) fn time_for(&self, way: u32) -> u32 {
        match self.travel {
            Travel::Speed { distance, time } => {
                (u64::from(way) * u64::from(time)).div_ceil(distance.into()) as u32
            }
            _ => way,
        }
    }

    /// The time for each unit of distance, on the whole.
    pub(super) fn pace(&self) -> f32 {
        self.longest.time.max(1) as f32 / self.longest.distance.max(1) as f32
    }

    /// A time as the routes' arrays hold it.
    #[inline(always)]
    pub(super) fn moment(&self, time: i64) -> f32 {
        (time - self.origin) as f32
    }
}
