//! One route of a day's best plan, with its timetable.

use crate::solver::search::plan::Plan;
use crate::solver::timed::Rules;
use crate::{LOAD_KINDS, Problem};

/// A route of the [plan](crate::DaySolver::plan).
#[derive(Clone, Copy)]
pub struct DayRoute<'s> {
    problem: Problem<'s>,
    rules: &'s Rules<'s>,
    plan: Plan<'s>,
    first: u32,
    id: u32,
    locked: usize,
    cost: u64,
    distance: u64,
    departure: u64,
    duration: u64,
}

/// A vehicle's time at one stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The stop's node.
    pub stop: u32,
    /// When the vehicle gets there.
    pub arrival: u64,
    /// When the service begins, which is later if the window is not yet open.
    pub start: u64,
    /// When the service ends.
    pub departure: u64,
    /// What is aboard afterwards.
    pub load: [u64; LOAD_KINDS],
}

impl<'s> DayRoute<'s> {
    pub(super) fn new(
        problem: Problem<'s>,
        rules: &'s Rules<'s>,
        plan: Plan<'s>,
        first: u32,
        (id, locked): (u32, usize),
    ) -> Self {
        let kind = rules.kind(plan.vehicle(first));
        let (usage, times) = rules.walk(rules.true_visits(), &problem, kind, plan.route(first));
        let (cost, distance) = (rules.judge(kind, &usage).cost as u64, usage.distance as u64);
        let (departure, duration) = (times.earliest as u64, times.duration as u64);
        Self { problem, rules, plan, first, id, locked, cost, distance, departure, duration }
    }

    /// A number from 1 that the route keeps across searches and changes, as [`Route::id`](crate::Route::id)
    /// does. Its kind of vehicle may change until it has locked stops.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The index of its kind of vehicle in the day's list.
    pub fn vehicle(&self) -> u32 {
        self.plan.vehicle(self.first)
    }

    /// The stops in the order of their visits, without depots.
    pub fn stops(&self) -> impl Iterator<Item = u32> + Clone + use<'s> {
        self.plan.route(self.first)
    }

    /// How many of its first stops are locked.
    pub fn locked(&self) -> usize {
        self.locked
    }

    /// Its vehicle's fixed cost and rates together.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// The way that it drives.
    pub fn distance(&self) -> u64 {
        self.distance
    }

    /// When the vehicle leaves: the earliest time that gives the route its shortest duration.
    pub fn departure(&self) -> u64 {
        self.departure
    }

    /// The time from leaving to returning, waiting included.
    pub fn duration(&self) -> u64 {
        self.duration
    }

    /// What is aboard when the vehicle leaves.
    pub fn load(&self) -> [u64; LOAD_KINDS] {
        let visits = self.stops().map(|stop| &self.rules.true_visits()[stop as usize]);
        visits.fold([0; LOAD_KINDS], |load, visit| {
            core::array::from_fn(|kind| load[kind] + u64::from(visit.delivery[kind]))
        })
    }

    /// The vehicle's time at each stop in turn.
    pub fn timetable(&self) -> impl Iterator<Item = Call> + Clone + use<'s> {
        let Self { problem, rules, departure, .. } = *self;
        let leaving = Call {
            stop: rules.kind(self.vehicle()).start,
            arrival: 0,
            start: 0,
            departure,
            load: self.load(),
        };
        self.stops().scan(leaving, move |last, stop| {
            let visit = &rules.true_visits()[stop as usize];
            let arrival = last.departure + u64::from(rules.leg(&problem, last.stop, stop).time);
            let start = arrival.max(visit.hours.open as u64);
            let load = core::array::from_fn(|kind| {
                last.load[kind] - u64::from(visit.delivery[kind]) + u64::from(visit.pickup[kind])
            });
            *last = Call { stop, arrival, start, departure: start + visit.hours.service as u64, load };
            Some(*last)
        })
    }
}

impl core::fmt::Debug for DayRoute<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            out,
            "route {} (vehicle kind {}, cost {}, {} locked) ",
            self.id,
            self.vehicle(),
            self.cost,
            self.locked
        )?;
        out.debug_list().entries(self.stops()).finish()
    }
}
