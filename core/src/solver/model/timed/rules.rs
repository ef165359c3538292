//! What a route costs with a kind of vehicle, and by how much it breaks the rules.

use bytemuck::Zeroable;

use super::records::{Kind, Leg, Load, NOWHERE, Usage, Visit, fitness};
use super::span::{NEVER, Span};
use crate::problem::day::Travel;
use crate::solver::infeasible::Reason;
use crate::solver::tour::{ArcCosts, Totals};
use crate::{Day, LOAD_KINDS, Problem};

/// Overload is counted in these units for each mean demand, so that all kinds of load weigh alike.
pub(super) const MEAN_DEMAND: i64 = 1 << 20;
const PER_LACKING_SKILL: i64 = 8 * MEAN_DEMAND;
/// No one excess counts more than this, so that their sum cannot overflow.
const MOST_EXCESS: i64 = 1 << 38;
/// A prize is precious if it pays for so many trips of the stop's own.
const PRECIOUS_TRIPS: i64 = 4;

pub(crate) struct Rules<'m> {
    pub visits: &'m mut [Visit],
    /// The stops' own visits, while those above stand for strings of them.
    pub(super) originals: &'m mut [Visit],
    pub is_coarse: bool,
    pub kinds: &'m mut [Kind],
    pub(super) travel: Travel<'m>,
    /// The side of the matrices.
    pub(super) nodes: usize,
    /// It stands in for a missing road, and no real one is longer.
    pub(super) longest: Leg,
    /// What the search is charged for leaving a required stop out, if it may: more than any plan costs.
    pub(super) forfeit: Option<i64>,
    /// The most that any one stop can add to a plan's cost.
    pub(super) dearest_stop: i64,
    pub(super) load_weights: [f32; LOAD_KINDS],
    /// The kinds of load from here on are not in use.
    pub load_kinds: usize,
    pub minds_time: bool,
    pub has_windows: bool,
    pub lacks_roads: bool,
    pub has_pickups: bool,
    pub has_optional_stops: bool,
}

impl Rules<'_> {
    /// Begins or ends the time in which visits stand for strings. None of those may be left out.
    pub fn set_coarse(&mut self, is_coarse: bool) {
        if is_coarse {
            self.originals.copy_from_slice(self.visits);
            self.visits.iter_mut().for_each(Visit::insist);
        } else {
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

    /// The number of vehicles, unless there are as many as needed.
    pub fn fleet_size(&self) -> Option<u32> {
        self.kinds
            .iter()
            .try_fold(0_u32, |sum, kind| sum.checked_add(kind.count))
            .filter(|&sum| sum < u32::MAX)
    }

    #[inline(always)]
    pub fn visit(&self, stop: u32) -> &Visit {
        &self.visits[stop as usize]
    }

    #[inline(always)]
    pub fn kind(&self, kind: u32) -> &Kind {
        &self.kinds[kind as usize]
    }

    /// The other kinds of this one's class.
    #[inline(always)]
    pub fn classmates(&self, own: u32) -> impl Iterator<Item = (u32, &Kind)> {
        let after = move |index: u32| Some(self.kind(index).next_in_class).filter(|&next| next != own);
        core::iter::successors(after(own), move |&index| after(index)).map(|index| (index, self.kind(index)))
    }

    /// The drive between two nodes, either of which may be `NOWHERE`.
    #[inline(always)]
    pub fn leg(&self, costs: impl ArcCosts, from: u32, to: u32) -> Leg {
        if from == NOWHERE || to == NOWHERE {
            Leg::zeroed()
        } else {
            self.timed(costs.outward(from, to), from, to)
        }
    }

    /// The same, for a caller that asks about one stop `to` many times.
    #[inline(always)]
    pub fn leg_into(&self, costs: impl ArcCosts, from: u32, to: u32) -> Leg {
        if from == NOWHERE { Leg::zeroed() } else { self.timed(costs.inward(from, to), from, to) }
    }

    /// The same, given the distance.
    #[inline(always)]
    pub fn leg_over(&self, distance: u32, from: u32, to: u32) -> Leg {
        if self.has_travel_matrix() && (from == NOWHERE || to == NOWHERE) {
            Leg::zeroed()
        } else {
            self.timed(distance, from, to)
        }
    }

    #[inline(always)]
    fn timed(&self, distance: u32, from: u32, to: u32) -> Leg {
        let time = match self.travel {
            Travel::Matrix(times) => times[from as usize * self.nodes + to as usize],
            _ => self.time_for(distance),
        };
        if distance.max(time) == Day::NO_ROAD { self.longest } else { Leg { distance, time, missing: 0 } }
    }

    /// The time for a distance, where it has no matrix of its own.
    #[inline(always)]
    pub fn time_for(&self, way: u32) -> u32 {
        match self.travel {
            Travel::Speed { distance, time } => {
                (u64::from(way) * u64::from(time)).div_ceil(distance.into()) as u32
            }
            _ => way,
        }
    }

    /// Time for each unit of distance, on the whole.
    pub fn pace(&self) -> f32 {
        self.longest.time.max(1) as f32 / self.longest.distance.max(1) as f32
    }

    /// What a route of the tour with these stops asks of the vehicle.
    pub fn walk(&self, costs: impl ArcCosts, kind: &Kind, stops: impl Iterator<Item = u32>) -> Usage {
        self.walk_past(self.visits, costs, kind, stops).0
    }

    /// The same for any visits, with the route's times from leaving to returning.
    pub fn walk_past(
        &self,
        visits: &[Visit],
        costs: impl ArcCosts,
        kind: &Kind,
        stops: impl Iterator<Item = u32>,
    ) -> (Usage, Span) {
        let (mut usage, mut span, mut from) = (Usage::zeroed(), kind.leaving, kind.start);
        // By how much the load has changed since the start, and the most that it has risen.
        let (mut change, mut rise) = (Load::zeroed(), Load::zeroed());
        for stop in stops {
            let (leg, visit) = (self.leg(costs, from, stop), &visits[stop as usize]);
            usage.add_leg(leg);
            usage.add_visit(visit);
            (span, from) = (span.then(leg.time, &visit.span), stop);
            for load in 0..self.load_kinds {
                change[load] += i64::from(visit.pickup[load]) - i64::from(visit.delivery[load]);
                rise[load] = rise[load].max(change[load]);
            }
        }
        let leg = self.leg(costs, from, kind.end);
        usage.add_leg(leg);
        usage.load = core::array::from_fn(|load| usage.load[load] + rise[load]);
        span = span.then(leg.time, &kind.returning);
        if self.minds_time {
            usage.set_times(&span);
        }
        (usage, span)
    }

    /// What a route with only this stop asks, given its two drives.
    #[inline(always)]
    pub fn alone(&self, kind: &Kind, visit: &Visit, [out, back]: [Leg; 2]) -> Usage {
        let load = core::array::from_fn(|load| visit.delivery[load].max(visit.pickup[load]).into());
        let mut usage = Usage { load, skills: visit.skills, stops: visit.stops, ..Usage::zeroed() };
        usage.add_leg(out);
        usage.add_leg(back);
        if self.minds_time {
            usage.set_times(&kind.leaving.then(out.time, &visit.span).then(back.time, &kind.returning));
        }
        usage
    }

    #[inline(always)]
    pub fn round_trip(&self, costs: impl ArcCosts, kind: &Kind, stop: u32) -> [Leg; 2] {
        [self.leg_into(costs, kind.start, stop), self.leg(costs, stop, kind.end)]
    }

    /// How far a stop gets in a vehicle's tests, given its two drives.
    pub fn fitness(&self, kind: &Kind, visit: &Visit, legs: [Leg; 2]) -> u8 {
        let usage = self.alone(kind, visit, legs);
        let value = self.judge(kind, &usage);
        match () {
            () if kind.count == 0 || visit.skills & !kind.skills != 0 => fitness::NO_SKILLS,
            () if value.overload > 0 => fitness::TOO_HEAVY,
            () if usage.missing_roads > 0 => fitness::NO_ROAD,
            () if value.overtime > 0 => fitness::OUT_OF_REACH,
            () => fitness::SERVABLE,
        }
    }

    /// The least that a trip to this stop alone costs with any vehicle that could carry it.
    fn cost_alone(&self, problem: &Problem<'_>, stop: u32) -> i64 {
        let visit = &self.true_visits()[stop as usize];
        let value = |kind| self.judge(kind, &self.alone(kind, visit, self.round_trip(problem, kind, stop)));
        let values = self.kinds.iter().filter(|kind| kind.count > 0).map(value);
        values.filter(|value| value.overload == 0).map(|value| value.cost).min().unwrap_or(NEVER)
    }

    /// Why a plan has left this stop out.
    pub fn reason_for(&self, problem: &Problem<'_>, stop: u32) -> Reason {
        let visit = &self.true_visits()[stop as usize];
        let is_wanted = || visit.is_required() || visit.prize > self.cost_alone(problem, stop);
        visit.obstacle().unwrap_or_else(|| if is_wanted() { Reason::NoRoom } else { Reason::NotWorthPrize })
    }

    pub fn weigh_prize(&mut self, problem: &Problem<'_>, stop: u32) {
        let visit = self.visit(stop);
        let is_precious = visit.is_optional()
            && (visit.is_required() || visit.prize / PRECIOUS_TRIPS > self.cost_alone(problem, stop));
        self.visits[stop as usize].set_precious(is_precious);
    }

    /// An excess of one kind of load, in units of overload.
    #[inline(always)]
    pub fn weigh(&self, load: usize, excess: i64) -> i64 {
        if excess > 0 { ((excess as f32 * self.load_weights[load]) as i64 + 1).min(MOST_EXCESS) } else { 0 }
    }

    #[inline(always)]
    pub fn overload(&self, kind: &Kind, usage: &Usage) -> i64 {
        let mut overload = MEAN_DEMAND * (i64::from(usage.stops) - kind.max_stops).max(0);
        for load in 0..self.load_kinds.min(LOAD_KINDS) {
            overload += self.weigh(load, usage.load[load] - kind.capacity[load]);
        }
        let lacking = usage.skills & !kind.skills;
        if lacking != 0 {
            overload += PER_LACKING_SKILL * i64::from(lacking.count_ones());
        }
        overload
    }

    /// A route's cost. Its overload also counts stops and skills, and its overtime also distance and missing roads.
    #[inline(always)]
    pub fn judge(&self, kind: &Kind, usage: &Usage) -> Totals {
        let mut overtime = usage.lateness + (usage.duration - usage.lateness - kind.max_duration).max(0);
        if usage.distance > kind.max_distance || usage.missing_roads > 0 {
            let too_far = (usage.distance - kind.max_distance).max(0);
            overtime += (too_far as f32 * self.pace()) as i64 + i64::from(too_far > 0);
            overtime += i64::from(usage.missing_roads) * (1 + i64::from(self.longest.time));
        }
        Totals { cost: kind.cost_of(usage), overload: self.overload(kind, usage), overtime }
    }
}
