//! Drives one route of a day by the clock, and sees which rules it breaks.

use super::sums::{exceeds, is_after, sum};
use super::{Call, RouteTotals, Trip};
use crate::messages::{Violation, tidy};
use crate::problem::{ALWAYS, Loads, Problem, Rounding, Vehicle};

#[derive(Clone, Copy)]
pub(super) struct Driver<'d> {
    pub problem: &'d Problem,
    pub rounding: Rounding,
    /// The route's number, from 1.
    pub route: usize,
    pub kind: usize,
    pub stops: &'d [u32],
}

impl Driver<'_> {
    fn vehicle(&self) -> &Vehicle {
        &self.problem.vehicles[self.kind]
    }

    /// When the vehicle may be at one end of its route.
    fn hours(&self, depot: Option<usize>) -> [f64; 2] {
        let ([begins, ends], [open, close]) =
            (self.vehicle().shift, depot.map_or(ALWAYS, |depot| self.problem.depots[depot].window));
        [begins.max(open), ends.min(close)]
    }

    /// The drive to each stop, and the one home. Those from or to no depot are `None`.
    fn arcs(&self) -> impl Iterator<Item = Option<(usize, usize)>> {
        let stops = || self.stops.iter().map(|&stop| Some(stop as usize));
        [self.vehicle().start]
            .into_iter()
            .chain(stops())
            .zip(stops().chain([self.vehicle().end]))
            .map(|(from, to)| from.zip(to))
    }

    /// The length of each drive.
    pub fn along(&self, length: impl Fn(usize, usize) -> f64) -> impl Iterator<Item = f64> {
        self.arcs().map(move |arc| arc.map_or(0.0, |(from, to)| length(from, to)))
    }

    pub fn missing_roads(&self, lengths: impl Iterator<Item = f64>) -> impl Iterator<Item = Violation> {
        let Self { problem, route, .. } = *self;
        let missing =
            self.arcs().zip(lengths).filter_map(|(arc, length)| arc.filter(|_| length.is_infinite()));
        missing.map(move |(from, to)| Violation::NoRoad {
            route,
            from: problem.mention(from),
            to: problem.mention(to),
        })
    }

    /// The calls and the end of a trip that leaves at this time, late or not.
    fn drive(&self, departure: f64, load: Loads, times: &[f64]) -> (Vec<Call>, f64) {
        let mut last = Call { stop: 0, arrival: departure, start: departure, departure, load };
        let mut calls = Vec::with_capacity(self.stops.len());
        for (&stop, time) in self.stops.iter().zip(times) {
            let (rules, arrival) = (self.problem.stop(stop as usize), last.departure + time);
            let start = arrival.max(rules.task.window[0]);
            let load = std::array::from_fn(|kind| {
                let aboard = last.load[kind] - rules.delivery[kind] + rules.pickup[kind];
                // Taking decimal fractions off one by one leaves noise where 0 should be.
                if aboard.abs() < 1e-12 * load[kind] { 0.0 } else { aboard }
            });
            last = Call { stop, arrival, start, departure: start + rules.task.service_time, load };
            calls.push(last);
        }
        (calls, (last.departure + times[self.stops.len()]).max(self.hours(self.vehicle().end)[0]))
    }

    /// Leaving later saves waiting, until there is none left or some window would close.
    fn best_departure(&self, load: Loads, times: &[f64]) -> f64 {
        let [earliest, latest] = self.hours(self.vehicle().start);
        let (calls, finish) = self.drive(earliest, load, times);
        let (mut waited, mut delay) = (0.0, latest - earliest);
        for call in &calls {
            waited += call.start - call.arrival;
            delay = delay
                .min(waited + (self.problem.stop(call.stop as usize).task.window[1] - call.start).max(0.0));
        }
        waited += finish - calls.last().map_or(earliest, |call| call.departure) - times[calls.len()];
        earliest + delay.min(waited.max(0.0))
    }

    /// The route must have a stop.
    pub fn check(&self, violations: &mut Vec<Violation>) -> RouteTotals {
        let (Self { problem, rounding, stops, .. }, vehicle) = (*self, self.vehicle());
        let legs = Vec::from_iter(self.along(|from, to| problem.distance_with(rounding, from, to)));
        let times = Vec::from_iter(self.along(|from, to| problem.travel_time(rounding, from, to)));
        let load = std::array::from_fn(|kind| {
            sum(stops.iter().map(|&stop| problem.stop(stop as usize).delivery[kind]))
        });
        let before = violations.len();
        violations
            .extend(self.missing_roads(legs.iter().zip(&times).map(|(distance, time)| distance + time)));
        if violations.len() > before {
            return RouteTotals { cost: f64::INFINITY, load: load[0], trip: None };
        }
        let departure = self.best_departure(load, &times);
        let (calls, finish) = self.drive(departure, load, &times);
        let (distance, travel_time) = (sum(legs.iter().copied()), sum(times.into_iter()));
        let trip = Trip { kind: self.kind, distance, travel_time, departure, finish, load, calls, legs };
        violations.extend(self.broken_rules(&trip));
        let driving = vehicle.cost_per_distance * distance + vehicle.cost_per_travel_time * travel_time;
        let cost = vehicle.fixed_cost + driving + vehicle.cost_per_duration * (finish - departure);
        RouteTotals { cost, load: load[0], trip: Some(trip) }
    }

    /// `after` is the stop after which this is aboard, if the vehicle has left.
    fn overload(&self, aboard: &Loads, after: Option<usize>) -> Option<Violation> {
        let (Self { problem, route, .. }, capacity) = (*self, &self.vehicle().capacity);
        let kind = (0..aboard.len()).find(|&kind| exceeds(tidy(aboard[kind]), capacity[kind]))?;
        let name = problem.load_names.get(kind).cloned();
        let name = name.or_else(|| (problem.load_kinds() > 1).then(|| format!("of load {}", kind + 1)));
        let after = after.map(|stop| problem.mention(stop));
        Some(Violation::Overload { route, load: aboard[kind], capacity: capacity[kind], name, after })
    }

    /// In the order of the trip. Only the first overload and the first delay are named, since the others follow
    /// from them.
    fn broken_rules(&self, trip: &Trip) -> Vec<Violation> {
        let (Self { problem, route, stops, .. }, vehicle) = (*self, self.vehicle());
        let (&Trip { departure, finish, distance, .. }, has_clock) = (trip, problem.has_clock);
        let mut broken = Vec::from_iter(self.overload(&trip.load, None));
        let (mut is_overloaded, mut is_late) = (!broken.is_empty(), false);
        for &Call { stop, start, ref load, .. } in &trip.calls {
            let (node, job) = (stop as usize, problem.stop(stop as usize));
            let (lacking, close) = (job.skills & !vehicle.skills, job.task.window[1]);
            if lacking != 0 {
                let skill = problem.skill_names.get(lacking.trailing_zeros() as usize).cloned();
                broken.push(Violation::LacksSkill { route, stop: problem.mention(node), skill });
            }
            if !is_late && is_after(start, close) {
                broken.push(Violation::Late { route, stop: problem.mention(node), start, close, has_clock });
                is_late = true;
            }
            if !is_overloaded && let Some(overload) = self.overload(load, Some(node)) {
                broken.push(overload);
                is_overloaded = true;
            }
        }
        let close = self.hours(vehicle.end)[1];
        if !is_late && is_after(finish, close) {
            let depot = vehicle.end.filter(|_| close < vehicle.shift[1]).map(|depot| problem.mention(depot));
            broken.push(Violation::EndsLate { route, depot, finish, close, has_clock });
        }
        if is_after(finish, departure + vehicle.max_duration) {
            let (duration, limit) = (finish - departure, vehicle.max_duration);
            broken.push(Violation::LastsTooLong { route, duration, limit, has_clock });
        }
        if exceeds(distance, vehicle.max_distance) {
            broken.push(Violation::DrivesTooFar { route, distance, limit: vehicle.max_distance });
        }
        if let Some(limit) = vehicle.max_stops.filter(|&limit| stops.len() > limit as usize) {
            broken.push(Violation::TooManyStops { route, stops: stops.len(), limit });
        }
        broken
    }
}

/// The trip of the route with this index, if it can be driven. Its stops must be known customers.
pub fn trip_of(problem: &Problem, index: usize, stops: &[u32]) -> Option<Trip> {
    let (rounding, route, kind) = (problem.rounding, index + 1, problem.kind_of(index)?);
    Driver { problem, rounding, route, kind, stops }.check(&mut Vec::new()).trip
}

/// Whether some vehicle could serve this stop by a trip of its own.
pub fn can_serve_alone(problem: &Problem, stop: u32) -> bool {
    (0..problem.vehicles.len()).filter(|&kind| problem.vehicles[kind].count != Some(0)).any(|kind| {
        let mut violations = Vec::new();
        Driver { problem, rounding: problem.rounding, route: 1, kind, stops: &[stop] }.check(&mut violations);
        violations.is_empty()
    })
}
