//! A plan as people read it: each vehicle's trip, with names, kilometres and clock times. The page, the workbook and the
//! terminal all show this.

use std::borrow::Cow;

use crate::check::{Plan, Trip, Unserved, trip_of};
use crate::messages::{format_amount, format_cost, format_time, format_window, printable, tidy};
use crate::problem::{ALWAYS, Loads, Problem, Vehicle};

pub struct Itinerary<'a> {
    pub plan: Plan<'a>,
    pub problem: &'a Problem,
    /// The vehicles that are used.
    pub tours: Vec<Tour>,
    /// Whether the times mean anything. Without a rule about time they are only the distances again.
    pub has_times: bool,
    pub has_windows: bool,
    pub has_pickups: bool,
    /// The names of the loads that there are.
    pub load_names: Vec<String>,
}

pub struct Tour {
    /// The route's number in every format, from 1.
    pub number: usize,
    /// Such as `Route 2: Van`.
    pub title: String,
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub cost: f64,
    pub trip: Trip,
}

impl Tour {
    /// The most that is aboard at any time.
    pub fn peak_load(&self) -> Loads {
        std::array::from_fn(|kind| {
            self.trip.calls.iter().map(|call| call.load[kind]).fold(self.trip.load[kind], f64::max)
        })
    }
}

impl<'a> Itinerary<'a> {
    /// The routes must be feasible.
    pub fn new(plan: Plan<'a>) -> Self {
        let problem = plan.instance.problem();
        let tour = |(index, stops): (usize, &[u32])| {
            let trip = trip_of(problem, index, stops)?;
            let Vehicle { ref name, start, end, .. } = problem.vehicles[trip.kind];
            let in_vroom = plan.instance.origin.vroom.as_ref().and_then(|vroom| vroom.vehicles.get(index));
            let in_vroom =
                in_vroom.map(|(id, name)| name.as_deref().map_or(format!("vehicle {id}"), printable));
            let name = in_vroom.or(name.clone()).map_or(String::new(), |name| format!(": {name}"));
            let (number, cost) = (index + 1, plan.verdict.routes[index].cost);
            Some(Tour { number, title: format!("Route {number}{name}"), start, end, cost, trip })
        };
        Self {
            plan,
            problem,
            tours: plan.driven().filter_map(tour).collect(),
            has_times: !plan.instance.is_plain() && problem.has_times(),
            has_windows: problem.stops().any(|stop| stop.task.window != ALWAYS),
            has_pickups: problem.jobs.iter().any(|job| job.pickup != Loads::default()),
            load_names: plan.instance.load_names(),
        }
    }

    pub fn label(&self, node: usize) -> String {
        self.plan.instance.label(node)
    }

    pub fn distance(&self, distance: f64) -> String {
        self.problem.format_distance(distance)
    }

    /// To the minute, if it is read off a clock.
    pub fn time(&self, time: f64) -> String {
        let has_clock = self.problem.has_clock;
        format_time(
            if has_clock { (time / 60.0).round() * 60.0 } else { (time * 10.0).round() / 10.0 },
            has_clock,
        )
    }

    pub fn duration(&self, time: f64) -> String {
        match (time / 60.0).round() as u64 {
            _ if !self.problem.has_clock => self.time(time),
            minutes @ ..60 => format!("{minutes} min"),
            minutes => format!("{} h {:02} min", minutes / 60, minutes % 60),
        }
    }

    /// Nothing if the node is always open.
    pub fn window(&self, node: usize) -> String {
        let window = self.problem.stop(node).task.window;
        if window == ALWAYS { String::new() } else { format_window(window, self.problem.has_clock) }
    }

    /// Such as `276 kg` and `1 pallet`, without what is 0.
    pub fn loads(&self, loads: &Loads) -> Vec<String> {
        let names = &self.load_names;
        let amounts = names.iter().zip(loads).filter(|&(_, &amount)| amount > 0.0);
        amounts.map(|(name, &amount)| with_name(&format_amount(tidy(amount)), name, names.len())).collect()
    }

    /// What a route comes to, in a few phrases.
    pub fn facts(&self, tour: &Tour) -> Vec<String> {
        let Trip { calls, distance, departure, finish, kind, .. } = &tour.trip;
        let distance = self.distance(*distance);
        let distance = if distance.contains(' ') { distance } else { format!("distance {distance}") };
        let mut facts = vec![count(calls.len(), "stop"), distance];
        let [leaves, returns] = [*departure, *finish].map(|time| self.time(time));
        facts.extend(
            self.has_times.then(|| format!("{leaves} to {returns} ({})", self.duration(finish - departure))),
        );
        for ((name, peak), capacity) in
            self.load_names.iter().zip(tour.peak_load()).zip(self.problem.vehicles[*kind].capacity)
        {
            let limit =
                if capacity.is_finite() { format!(" of {}", format_amount(capacity)) } else { String::new() };
            facts.push(with_name(&(format_amount(tidy(peak)) + &limit), name, usize::MAX));
        }
        facts.extend(self.problem.has_costs().then(|| format!("cost {}", self.money(tour.cost))));
        facts
    }

    pub fn money(&self, cost: f64) -> String {
        if cost >= 1.0 && cost.fract() != 0.0 { format!("{cost:.2}") } else { format_cost(cost) }
    }

    /// What the whole plan comes to, as pairs of a name and a figure.
    pub fn totals(&self) -> Vec<(&'static str, String)> {
        let trips = || self.tours.iter().map(|tour| &tour.trip);
        let (served, all) =
            (trips().map(|trip| trip.calls.len()).sum::<usize>(), self.plan.instance.customers());
        let mut totals = vec![
            ("Routes", self.tours.len().to_string()),
            ("Stops", if served == all { all.to_string() } else { format!("{served} of {all}") }),
            (self.problem.distance_name(), self.distance(trips().map(|trip| trip.distance).sum())),
        ];
        totals.extend(self.has_times.then(|| {
            ("Time on the road", self.duration(trips().map(|trip| trip.finish - trip.departure).sum()))
        }));
        let has_prizes = self.problem.jobs.iter().any(|stop| stop.prize.is_some());
        totals.extend(
            (self.problem.has_costs() || has_prizes).then(|| ("Cost", self.money(self.plan.verdict.cost))),
        );
        totals
    }

    /// The stops that are left out, each with its reason.
    pub fn left_out(&self) -> impl Iterator<Item = (usize, String)> {
        self.plan.verdict.unserved.iter().map(|&Unserved { stop, reason }| {
            (stop as usize, reason.map_or("not in any route".to_owned(), |reason| reason.to_string()))
        })
    }

    /// What the planner's own columns say about a node, each with its heading.
    pub fn details(&self, node: usize) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        let columns = self.plan.instance.origin.own_columns.iter();
        columns
            .map(move |column| (&column.heading[..], column.values[node].text()))
            .filter(|(_, text)| !text.is_empty())
    }
}

/// `1 stop` or `3 stops`.
pub fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// An amount with its load's name, which may be a unit, as in `12 kg`, or have one, as in `Weight (kg)`. Where there
/// is one kind of load, a name that says nothing is left out.
pub fn with_name(amount: &str, name: &str, kinds: usize) -> String {
    let in_brackets = name.split_once(['(', '[']).map(|(_, unit)| unit.trim_end_matches([')', ']']));
    let is_vague = ["load", "demand", "quantity", "qty", "weight", "volume", "amount"]
        .iter()
        .any(|word| name.to_lowercase().starts_with(word));
    match in_brackets {
        Some(unit) => format!("{amount} {unit}"),
        None if is_vague && kinds == 1 => amount.to_owned(),
        None if is_vague => format!("{name} {amount}"),
        None if amount == "1" && name.ends_with("xes") => format!("1 {}", &name[..name.len() - 2]),
        None if amount == "1" && !name.ends_with("ss") => {
            format!("1 {}", name.strip_suffix('s').unwrap_or(name))
        }
        None => format!("{amount} {name}"),
    }
}
