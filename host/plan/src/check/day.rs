//! Drives one route of a day by the clock, and sees which rules it breaks.

use super::{RouteTotals, exceeds, sum, tidy};
use crate::instance::{ALWAYS, DayRules, Description, Loads, Rounding, VehicleKind, format_amount};

/// What summing many times can add to one of them, as a share of it.
const NOISE_IN_TIMES: f64 = 1e-12;

/// A vehicle's time at one stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub stop: u32,
    pub arrival: f64,
    pub start: f64,
    pub departure: f64,
    /// What is aboard afterwards.
    pub load: Loads,
}

/// A vehicle's day.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    /// Its index in the fleet.
    pub kind: usize,
    pub distance: f64,
    pub travel_time: f64,
    /// The earliest departure that gives the shortest duration, and the return that follows from it.
    pub departure: f64,
    pub finish: f64,
    /// What is aboard when it leaves.
    pub load: Loads,
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy)]
pub(super) struct Driver<'d> {
    pub description: &'d Description,
    pub day: &'d DayRules,
    pub rounding: Rounding,
    /// The route's number, from 1.
    pub number: usize,
    pub kind: usize,
    pub stops: &'d [u32],
}

fn is_after(time: f64, limit: f64) -> bool {
    time > limit + NOISE_IN_TIMES * limit.max(1.0) && exceeds(time, limit)
}

impl Driver<'_> {
    fn vehicle(&self) -> &VehicleKind {
        &self.day.fleet[self.kind]
    }

    /// When the vehicle may be at one end of its route.
    fn hours(&self, depot: Option<usize>) -> [f64; 2] {
        let ([begins, ends], [open, close]) =
            (self.vehicle().shift, depot.map_or(ALWAYS, |depot| self.day.stops[depot].window));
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

    /// The calls and the end of a trip that leaves at this time, late or not.
    fn drive(&self, departure: f64, load: Loads, times: &[f64]) -> (Vec<Call>, f64) {
        let mut last = Call { stop: 0, arrival: departure, start: departure, departure, load };
        let mut calls = Vec::with_capacity(self.stops.len());
        for (&stop, time) in self.stops.iter().zip(times) {
            let (rules, arrival) = (&self.day.stops[stop as usize], last.departure + time);
            let start = arrival.max(rules.window[0]);
            let load = std::array::from_fn(|kind| {
                let aboard = last.load[kind] - rules.delivery[kind] + rules.pickup[kind];
                // Taking decimal fractions off one by one leaves noise where 0 should be.
                if aboard.abs() < 1e-12 * load[kind] { 0.0 } else { aboard }
            });
            last = Call { stop, arrival, start, departure: start + rules.service_time, load };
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
            delay = delay.min(waited + (self.day.stops[call.stop as usize].window[1] - call.start).max(0.0));
        }
        waited += finish - calls.last().map_or(earliest, |call| call.departure) - times[calls.len()];
        earliest + delay.min(waited.max(0.0))
    }

    /// The route must have a stop.
    pub fn check(&self, violations: &mut Vec<String>) -> RouteTotals {
        let Self { description, day, rounding, number, .. } = *self;
        let along = |length: &dyn Fn(usize, usize) -> f64| {
            Vec::from_iter(self.arcs().map(|arc| arc.map_or(0.0, |(from, to)| length(from, to))))
        };
        let distances = along(&|from, to| description.cost_with(rounding, from, to));
        let times = along(&|from, to| description.travel_time(rounding, from, to));
        let load = std::array::from_fn(|kind| {
            sum(self.stops.iter().map(|&stop| day.stops[stop as usize].delivery[kind]))
        });
        let mut missing_roads = 0;
        for ((arc, distance), time) in self.arcs().zip(&distances).zip(&times) {
            if let Some((from, to)) = arc.filter(|_| (distance + time).is_infinite()) {
                let (from, to) = (description.mention(from), description.mention(to));
                violations
                    .push(format!("route {number} goes from {from} to {to}, where the matrix has no road"));
                missing_roads += 1;
            }
        }
        if missing_roads > 0 {
            return RouteTotals { cost: f64::INFINITY, load: load[0], trip: None, missing_roads };
        }
        let departure = self.best_departure(load, &times);
        let (calls, finish) = self.drive(departure, load, &times);
        let (distance, travel_time) = (sum(distances.into_iter()), sum(times.into_iter()));
        let trip = Trip { kind: self.kind, distance, travel_time, departure, finish, load, calls };
        violations.extend(self.broken_rules(&trip).into_iter().map(|rule| format!("route {number} {rule}")));
        let vehicle = self.vehicle();
        let driving = vehicle.cost_per_distance * distance + vehicle.cost_per_travel_time * travel_time;
        let cost = vehicle.fixed_cost + driving + vehicle.cost_per_duration * (finish - departure);
        RouteTotals { cost, load: load[0], trip: Some(trip), missing_roads }
    }

    fn overload(&self, aboard: &Loads, when: impl Fn() -> String) -> Option<String> {
        let capacity = &self.vehicle().capacity;
        let kind = (0..aboard.len()).find(|&kind| exceeds(tidy(aboard[kind]), capacity[kind]))?;
        let unit = match self.day.load_names.get(kind) {
            Some(name) => format!(" {name}"),
            None if self.day.load_kinds() > 1 => format!(" of load {}", kind + 1),
            None => String::new(),
        };
        let (excess, capacity) = (format_amount(aboard[kind] - capacity[kind]), capacity[kind]);
        Some(format!(
            "carries {}{unit} {}, {excess} above the capacity of {capacity}",
            tidy(aboard[kind]),
            when()
        ))
    }

    /// In the order of the trip. Only the first overload and the first delay are named, since the others follow
    /// from them.
    fn broken_rules(&self, trip: &Trip) -> Vec<String> {
        let (Self { description, day, .. }, vehicle) = (*self, self.vehicle());
        let mut broken = Vec::from_iter(self.overload(&trip.load, || "when it leaves".to_owned()));
        let (mut is_overloaded, mut is_late) = (!broken.is_empty(), false);
        for call in &trip.calls {
            let (name, rules) = (|| description.mention(call.stop as usize), &day.stops[call.stop as usize]);
            let lacking = rules.skills & !vehicle.skills;
            if lacking != 0 {
                broken.push(match day.skill_names.get(lacking.trailing_zeros() as usize) {
                    Some(skill) => format!("serves {}, but its vehicle lacks the skill {skill:?}", name()),
                    None => format!("serves {}, which its vehicle may not serve", name()),
                });
            }
            if !is_late && is_after(call.start, rules.window[1]) {
                let (start, close, delay) = (
                    day.format_time(call.start),
                    day.format_time(rules.window[1]),
                    day.format_duration(call.start - rules.window[1]),
                );
                broken.push(format!(
                    "reaches {} at {start}, {delay} after its window closes at {close}",
                    name()
                ));
                is_late = true;
            }
            if let Some(overload) =
                self.overload(&call.load, || format!("after {}", name())).filter(|_| !is_overloaded)
            {
                broken.push(overload);
                is_overloaded = true;
            }
        }
        let (last_moment, duration) = (self.hours(vehicle.end)[1], trip.finish - trip.departure);
        if !is_late && is_after(trip.finish, last_moment) {
            let what = vehicle
                .end
                .filter(|_| last_moment < vehicle.shift[1])
                .map_or("its shift ends".to_owned(), |depot| {
                    format!("{} closes", description.mention(depot))
                });
            let (finish, delay) =
                (day.format_time(trip.finish), day.format_duration(trip.finish - last_moment));
            broken
                .push(format!("ends at {finish}, {delay} after {what} at {}", day.format_time(last_moment)));
        }
        if is_after(trip.finish, trip.departure + vehicle.max_duration) {
            let [duration, excess, limit] = [duration, duration - vehicle.max_duration, vehicle.max_duration]
                .map(|time| day.format_duration(time));
            broken.push(format!("lasts {duration}, {excess} above the limit of {limit}"));
        }
        if exceeds(trip.distance, vehicle.max_distance) {
            let [distance, excess, limit] =
                [trip.distance, trip.distance - vehicle.max_distance, vehicle.max_distance]
                    .map(format_amount);
            broken.push(format!("has length {distance}, {excess} above the limit of {limit}"));
        }
        if let Some(limit) = vehicle.max_stops.filter(|&limit| self.stops.len() > limit as usize) {
            broken.push(format!(
                "has {} stops, {} above the limit of {limit}",
                self.stops.len(),
                self.stops.len() - limit as usize
            ));
        }
        broken
    }
}
