//! What a planner's day has beyond the paper's problem, in the file's own units.

use anyhow::{Result, bail, ensure};
use gls_core::{Day, LOAD_KINDS};

use super::{Description, MAX_VALUE, Matrix};

/// An amount of each kind of load.
pub type Loads = [f64; LOAD_KINDS];

/// When something opens and closes.
pub const ALWAYS: [f64; 2] = [0.0, f64::INFINITY];

/// A count of seconds beyond this is a Unix time.
pub const UNIX_TIMES: f64 = 1e9;

/// What a node asks for. A depot has only a window.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct StopRules {
    pub delivery: Loads,
    pub pickup: Loads,
    pub service_time: f64,
    /// When the service must begin.
    pub window: [f64; 2],
    /// One bit for each skill.
    pub skills: u64,
    /// What it costs to leave the stop out. With `None` it is required.
    pub prize: Option<f64>,
}

impl Default for StopRules {
    fn default() -> Self {
        let none = [0.0; LOAD_KINDS];
        Self { delivery: none, pickup: none, service_time: 0.0, window: ALWAYS, skills: 0, prize: None }
    }
}

/// A kind of vehicle. A limit that it does not have is infinite or `None`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct VehicleKind {
    pub name: Option<String>,
    pub count: Option<u32>,
    pub capacity: Loads,
    /// Depots, counted from 0. Without one, the route begins or ends at a stop.
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub shift: [f64; 2],
    pub max_duration: f64,
    pub max_distance: f64,
    pub max_stops: Option<u32>,
    pub skills: u64,
    pub fixed_cost: f64,
    pub cost_per_distance: f64,
    pub cost_per_travel_time: f64,
    pub cost_per_duration: f64,
}

impl Default for VehicleKind {
    fn default() -> Self {
        Self {
            name: None,
            count: None,
            capacity: [f64::INFINITY; LOAD_KINDS],
            start: Some(0),
            end: Some(0),
            shift: ALWAYS,
            max_duration: f64::INFINITY,
            max_distance: f64::INFINITY,
            max_stops: None,
            skills: 0,
            fixed_cost: 0.0,
            cost_per_distance: 1.0,
            cost_per_travel_time: 0.0,
            cost_per_duration: 0.0,
        }
    }
}

impl VehicleKind {
    /// Whether its route costs anything but its distance.
    pub fn has_costs(&self) -> bool {
        [self.fixed_cost, self.cost_per_distance, self.cost_per_travel_time, self.cost_per_duration]
            != [0.0, 1.0, 0.0, 0.0]
    }
}

/// Where travel times come from.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Travel {
    #[default]
    AsDistance,
    /// Units of distance in a unit of time.
    Speed(f64),
    Matrix(Matrix),
}

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct DayRules {
    pub depots: usize,
    /// One for each node.
    pub stops: Vec<StopRules>,
    pub fleet: Vec<VehicleKind>,
    /// The kind of each vehicle, where the file numbers them. Otherwise they are numbered kind by kind.
    pub numbered_vehicles: Vec<usize>,
    pub travel: Travel,
    /// Whether times are seconds from midnight.
    pub has_clock: bool,
    /// Whether required stops may be left out if not all can be served.
    pub is_partial: bool,
    /// Whether prizes only say which stops to serve first, and are no part of a plan's cost.
    pub prizes_only_rank: bool,
    /// Stops that keep their numbers, but are no part of the day any more. They ascend.
    pub cancelled: Vec<u32>,
    /// For messages. They may be missing.
    pub load_names: Vec<String>,
    pub skill_names: Vec<String>,
}

impl DayRules {
    /// The same problem as a description without a day states, whose depot is this node.
    pub fn of(description: &Description, depot: usize) -> Self {
        let stop = |(node, &demand): (usize, &f64)| StopRules {
            delivery: [demand, 0.0, 0.0, 0.0],
            service_time: if node == depot { 0.0 } else { description.service_time },
            ..StopRules::default()
        };
        let mut kind = VehicleKind { count: description.vehicles, ..VehicleKind::default() };
        kind.capacity[0] = description.capacity;
        let limit =
            if description.service_time > 0.0 { &mut kind.max_duration } else { &mut kind.max_distance };
        *limit = description.max_length.unwrap_or(f64::INFINITY);
        Self {
            depots: 1,
            stops: description.demands.iter().enumerate().map(stop).collect(),
            fleet: vec![kind],
            ..Self::default()
        }
    }

    /// How many kinds of load are in use; at least one.
    pub fn load_kinds(&self) -> usize {
        let is_used =
            |load: usize| self.stops.iter().any(|stop| stop.delivery[load] + stop.pickup[load] > 0.0);
        (0..LOAD_KINDS).rposition(is_used).map_or(1, |last| last + 1).max(self.load_names.len())
    }

    /// The kind of the vehicle with this index. After the numbered vehicles, the kinds without a count take turns.
    pub fn kind_of(&self, vehicle: usize) -> Option<usize> {
        if self.fleet.len() == 1 {
            return Some(0);
        }
        let Some(turn) = vehicle.checked_sub(self.numbered_vehicles.len()) else {
            return Some(self.numbered_vehicles[vehicle]);
        };
        let mut unlimited = (0..self.fleet.len()).filter(|&kind| self.fleet[kind].count.is_none());
        let turn = turn.checked_rem(unlimited.clone().count())?;
        unlimited.nth(turn)
    }

    /// Puts each route, which comes with its kind, at the index of a vehicle of that kind. The others stay empty. Where
    /// there are several kinds, each must have vehicles enough.
    pub fn assign(&self, mut routes: Vec<(usize, Vec<u32>)>) -> Vec<Vec<u32>> {
        let mut waiting = vec![Vec::new(); self.fleet.len()];
        let mut left = routes.len();
        routes.drain(..).rev().for_each(|(kind, route)| waiting[kind].push(route));
        let mut assigned = Vec::new();
        while let Some(kind) = self.kind_of(assigned.len()).filter(|_| left > 0) {
            left -= usize::from(!waiting[kind].is_empty());
            assigned.push(waiting[kind].pop().unwrap_or_default());
        }
        assigned
    }

    /// A time as people read it.
    pub fn format_time(&self, time: f64) -> String {
        if !self.has_clock {
            return format_amount(time);
        }
        let seconds = self.on_the_clock(time).round() as u64;
        let clock = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
        if seconds.is_multiple_of(60) { clock } else { format!("{clock}:{:02}", seconds % 60) }
    }

    /// A Unix time counts from the midnight before it, in UTC.
    pub fn on_the_clock(&self, time: f64) -> f64 {
        if time >= UNIX_TIMES { time % 86_400.0 } else { time }
    }

    /// Such as `08:00–12:00`, `from 08:00` or `until 12:00`.
    pub fn format_window(&self, [open, close]: [f64; 2]) -> String {
        match [open, close].map(|time| self.format_time(time)) {
            [open, _] if close.is_infinite() => format!("from {open}"),
            [_, close] if open == 0.0 && self.has_clock => format!("until {close}"),
            [open, close] => format!("{open}–{close}"),
        }
    }

    /// A length of time as people read it.
    pub fn format_duration(&self, time: f64) -> String {
        match time {
            _ if !self.has_clock => format_amount(time),
            ..60.0 => format!("{} s", format_amount(time)),
            ..7200.0 => format!("{} min", format_amount((time / 6.0).round() / 10.0)),
            _ => format!("{} h", format_amount((time / 36.0).round() / 100.0)),
        }
    }

    /// Whether a route's cost is anything but its distance.
    pub fn has_costs(&self) -> bool {
        self.fleet.iter().any(VehicleKind::has_costs)
    }

    /// Whether any rule or cost is about time.
    pub fn has_times(&self) -> bool {
        let of_stop = |stop: &StopRules| stop.window != ALWAYS || stop.service_time > 0.0;
        let of_kind = |kind: &VehicleKind| {
            kind.shift != ALWAYS || kind.max_duration.is_finite() || kind.cost_per_duration > 0.0
        };
        self.travel != Travel::AsDistance || self.stops.iter().any(of_stop) || self.fleet.iter().any(of_kind)
    }

    /// Whether it asks for no more than the paper's problem, if the vehicles' costs are left aside.
    pub fn is_plain(&self) -> bool {
        self.first_feature().is_none()
    }

    /// The first thing that the paper's problem lacks, by name.
    pub fn feature(&self) -> &'static str {
        self.first_feature().unwrap_or("fleets and costs of vehicles")
    }

    fn first_feature(&self) -> Option<&'static str> {
        let any_stop = |has: fn(&StopRules) -> bool| self.stops.iter().any(has);
        let any_kind = |has: fn(&VehicleKind) -> bool| self.fleet.iter().any(has);
        let features = [
            (self.depots > 1, "several depots"),
            (any_stop(|stop| stop.window != ALWAYS), "time windows"),
            (self.fleet.len() > 1, "vehicles that differ"),
            (any_stop(|stop| stop.prize.is_some()) || self.is_partial, "optional customers"),
            (any_stop(|stop| stop.pickup != [0.0; LOAD_KINDS]), "pickups"),
            (any_stop(|stop| stop.skills != 0), "skills"),
            (self.load_kinds() > 1, "demands with several dimensions"),
            (any_kind(|kind| kind.start.is_none() || kind.end.is_none()), "open routes"),
            (any_kind(|kind| kind.shift != ALWAYS), "shifts"),
            (any_kind(|kind| kind.max_duration.is_finite()), "limits on a route's duration"),
            (any_kind(|kind| kind.max_distance.is_finite()), "limits on a route's distance"),
            (any_kind(|kind| kind.max_stops.is_some()), "limits on a route's stops"),
            (any_stop(|stop| stop.service_time > 0.0), "service times"),
            (self.travel != Travel::AsDistance, "travel times"),
        ];
        features.into_iter().find(|&(has, _)| has).map(|(_, name)| name)
    }

    pub(super) fn check_sizes(&self, nodes: usize) -> Result<()> {
        ensure!(self.stops.len() == nodes, "expected the rules of {nodes} nodes, found {}", self.stops.len());
        ensure!((1..=nodes).contains(&self.depots), "there is no depot");
        if let Travel::Matrix(times) = &self.travel {
            ensure!(
                times.entries() == nodes * nodes,
                "expected {} travel times, found {}",
                nodes * nodes,
                times.entries()
            );
            ensure!(times.iter().all(|time| time >= 0.0), "a travel time is negative or no number");
        }
        ensure!(
            !matches!(self.travel, Travel::Speed(speed) if !(1e-9..=MAX_VALUE).contains(&speed)),
            "the speed must be above 0"
        );
        let (kinds, most) = (self.fleet.len(), Day::MAX_VEHICLE_KINDS);
        ensure!(
            (1..=most).contains(&kinds),
            "there are {kinds} kinds of vehicle, but there must be from 1 to {most}"
        );
        ensure!(
            self.numbered_vehicles.iter().all(|&kind| kind < kinds),
            "a vehicle has a kind that does not exist"
        );
        Ok(())
    }

    pub(super) fn number_vehicles(&mut self) {
        if self.numbered_vehicles.is_empty() && self.fleet.len() > 1 {
            for (index, kind) in self.fleet.iter().enumerate() {
                let count = (kind.count.unwrap_or(0) as usize).min(self.stops.len());
                self.numbered_vehicles.extend(std::iter::repeat_n(index, count));
            }
        }
    }

    /// A kind of vehicle as a message names it.
    pub fn mention_kind(&self, kind: usize) -> String {
        match (&self.fleet[kind].name, self.numbered_vehicles.iter().position(|&other| other == kind)) {
            (Some(name), _) => format!("vehicle {name:?}"),
            _ if self.fleet.len() == 1 => "the vehicle".to_owned(),
            (None, first) => format!("vehicle {}", first.unwrap_or(kind) + 1),
        }
    }

    /// The depots must be the first nodes by now.
    pub(super) fn check(&self, description: &Description) -> Result<()> {
        let in_range = |value: &f64| (0.0..=MAX_VALUE).contains(value);
        for (node, stop) in self.stops.iter().enumerate() {
            let (name, [open, close]) = (|| description.mention(node), stop.window);
            let amounts = stop
                .delivery
                .iter()
                .chain(&stop.pickup)
                .chain([&stop.service_time, &open])
                .chain(&stop.prize);
            ensure!(
                amounts.clone().all(in_range) && close >= 0.0,
                "{} has a number that is not between 0 and {MAX_VALUE:e}",
                name()
            );
            ensure!(
                open <= close,
                "the window of {} closes at {}, before it opens at {}",
                name(),
                self.format_time(close),
                self.format_time(open)
            );
            let is_bare = *stop == StopRules { window: stop.window, ..StopRules::default() };
            ensure!(
                node >= self.depots || is_bare,
                "{} may have a window, but no load, service time, skill or prize",
                name()
            );
        }
        for (index, kind) in self.fleet.iter().enumerate() {
            let (name, [begins, ends]) = (self.mention_kind(index), kind.shift);
            let costs = [
                kind.fixed_cost,
                kind.cost_per_distance,
                kind.cost_per_travel_time,
                kind.cost_per_duration,
                begins,
            ];
            let mut limits = kind.capacity.into_iter().chain([kind.max_duration, kind.max_distance, ends]);
            ensure!(
                costs.iter().all(in_range) && limits.all(|limit| limit >= 0.0),
                "{name} has a number that is not between 0 and {MAX_VALUE:e}"
            );
            ensure!(
                begins <= ends,
                "the shift of {name} ends at {}, before it begins at {}",
                self.format_time(ends),
                self.format_time(begins)
            );
            for depot in [kind.start, kind.end].into_iter().flatten() {
                let Some(&StopRules { window: [open, close], .. }) = self.stops[..self.depots].get(depot)
                else {
                    bail!("{name} is at depot {}, but there are only {}", depot + 1, self.depots);
                };
                ensure!(
                    begins.max(open) <= ends.min(close),
                    "{} is closed during the whole shift of {name}",
                    description.mention(depot)
                );
            }
        }
        Ok(())
    }
}

/// With up to three decimals, or three digits if it is smaller than those show.
pub fn format_amount(amount: f64) -> String {
    let rounded: f64 = if amount.abs() < 0.1 { format!("{amount:.2e}") } else { format!("{amount:.3}") }
        .parse()
        .unwrap_or(amount);
    rounded.to_string()
}
