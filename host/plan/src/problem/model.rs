//! The problem itself, and the ways between its nodes.

use gls_core::LOAD_KINDS;

use super::formula::decimal_degrees;
use super::{ALWAYS, CostUnit, Costs, Depot, Formula, Job, Profile, Rounding, Travel, Vehicle};
use crate::messages::{Mention, ProblemError, Result};

/// The places are numbered from 0, like the rows of a matrix.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Places {
    pub count: usize,
    /// One pair for each place. With a matrix they only serve pictures, and may be missing.
    pub coordinates: Vec<[f64; 2]>,
    /// Whether the coordinates are latitude and longitude.
    pub on_globe: bool,
}

/// How plans rank, beside the costs of their vehicles and the prizes that they miss.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Objective {
    /// Whether required jobs may be left out if not all can be served.
    pub is_partial: bool,
    /// Whether prizes only say which jobs to serve first, and are no part of a plan's cost.
    pub prizes_only_rank: bool,
}

/// A problem in its file's own units. This is the truth that costs and feasibility are reported by.
///
/// Routes list *nodes*. The depots are the first nodes, and the jobs' tasks follow in their order.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Problem {
    pub places: Places,
    /// The search takes exactly one, which all vehicles use.
    pub profiles: Vec<Profile>,
    pub depots: Vec<Depot>,
    pub jobs: Vec<Job>,
    pub vehicles: Vec<Vehicle>,
    pub objective: Objective,
    /// The kind of each vehicle, where the file numbers them. Otherwise they are numbered kind by kind.
    pub numbered_vehicles: Vec<usize>,
    /// Nodes that keep their numbers, but are no part of the problem any more. They ascend.
    pub cancelled: Vec<u32>,
    /// The unit of a matrix or a plane, if it is known.
    pub cost_unit: Option<CostUnit>,
    pub rounding: Rounding,
    /// Whether times are seconds from midnight.
    pub has_clock: bool,
    /// Whether it is planned as a day, with vehicles and timetables, even if no rule needs that.
    pub wants_timetable: bool,
    /// One for each node, or none where the numbers say it all.
    pub stop_names: Vec<String>,
    /// For messages. They may be missing.
    pub load_names: Vec<String>,
    pub skill_names: Vec<String>,
}

impl Problem {
    /// Rounded distances and one kind of vehicle without limits, but no depots or jobs yet.
    pub fn new(distances: Costs, coordinates: Vec<[f64; 2]>) -> Self {
        let count =
            if let Costs::Matrix(matrix) = &distances { matrix.entries().isqrt() } else { coordinates.len() };
        let on_globe = matches!(distances, Costs::Formula(formula) if formula.is_on_globe());
        Self {
            places: Places { count, coordinates, on_globe },
            profiles: vec![Profile { distances, travel: Travel::AsDistance }],
            vehicles: vec![Vehicle::default()],
            ..Self::default()
        }
    }

    /// Takes the nodes from a row for each place, as most files have them. `depots` are some of these rows.
    pub fn set_rows(&mut self, mut rows: Vec<Job>, depots: &[usize]) -> Result<()> {
        rows.iter_mut().enumerate().for_each(|(place, row)| row.task.place = place);
        let depot = |(node, &place): (usize, &usize)| match rows.get(place) {
            None => Err(ProblemError::NoDepot),
            Some(row) if row.is_bare() => Ok(Depot { place, window: row.task.window }),
            Some(row) if row.delivery[0] != 0.0 => {
                Err(ProblemError::DepotHasDemand { demand: row.delivery[0] })
            }
            Some(_) => Err(ProblemError::DepotHasJob(Mention {
                node,
                name: self.stop_names.get(place).cloned(),
                depots: depots.len(),
            })),
        };
        self.depots = depots.iter().enumerate().map(depot).collect::<Result<_, _>>()?;
        let mut is_depot = vec![false; rows.len()];
        depots.iter().for_each(|&place| is_depot[place] = true);
        rows.retain(|row| !is_depot[row.task.place]);
        self.jobs = rows;
        Ok(())
    }

    pub fn nodes(&self) -> usize {
        self.depots.len() + self.jobs.len()
    }

    /// What a node asks for. A depot has only its place and its window.
    pub fn stop(&self, node: usize) -> Job {
        node.checked_sub(self.depots.len()).map_or_else(|| self.depots[node].into(), |job| self.jobs[job])
    }

    /// The nodes that are no depots.
    pub fn customers(&self) -> std::ops::Range<usize> {
        self.depots.len()..self.nodes()
    }

    /// What each node asks for.
    pub fn stops(&self) -> impl Iterator<Item = Job> + Clone {
        self.depots.iter().map(|&depot| depot.into()).chain(self.jobs.iter().copied())
    }

    pub fn place(&self, node: usize) -> usize {
        node.checked_sub(self.depots.len())
            .map_or_else(|| self.depots[node].place, |job| self.jobs[job].task.place)
    }

    /// The coordinates of each node, if there are any.
    pub fn positions(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        let nodes = if self.places.coordinates.is_empty() { 0 } else { self.nodes() };
        (0..nodes).map(|node| self.places.coordinates[self.place(node)])
    }

    /// A node's latitude and longitude in decimal degrees, if it has any.
    pub fn position_on_globe(&self, node: usize) -> Option<[f64; 2]> {
        let position = *self.places.coordinates.get(self.place(node)).filter(|_| self.places.on_globe)?;
        let is_in_minutes = *self.costs() == Costs::Formula(Formula::Geo);
        Some(if is_in_minutes { position.map(decimal_degrees) } else { position })
    }

    pub fn costs(&self) -> &Costs {
        &self.profiles[0].distances
    }

    pub fn travel(&self) -> &Travel {
        &self.profiles[0].travel
    }

    /// The distance between two nodes; infinite if there is no road.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        self.distance_with(self.rounding, from, to)
    }

    /// The same under the given rounding.
    pub fn distance_with(&self, rounding: Rounding, from: usize, to: usize) -> f64 {
        if from == to { 0.0 } else { self.road(rounding, self.place(from), self.place(to)) }
    }

    /// The distance between two places.
    #[inline]
    pub fn road(&self, rounding: Rounding, from: usize, to: usize) -> f64 {
        let Places { count, coordinates, .. } = &self.places;
        let (cost, formula) = match self.costs() {
            Costs::Matrix(matrix) => (matrix.get(from * count + to), Formula::Euclidean),
            Costs::Formula(formula) => (formula.unrounded(coordinates[from], coordinates[to]), *formula),
        };
        match rounding {
            Rounding::Nearest => formula.round(cost),
            Rounding::None => cost,
            // A whole number of tenths may come out a hair too small.
            Rounding::Dimacs => (10.0 * cost + 1e-7).floor() / 10.0,
        }
    }

    /// The distance from each node to each before rounding, row after row.
    pub fn unrounded_distances(&self) -> impl Iterator<Item = f64> {
        let row = move |from| (0..self.nodes()).map(move |to| self.distance_with(Rounding::None, from, to));
        (0..self.nodes()).flat_map(row)
    }

    /// The time between two nodes under the given rounding of distances; infinite if there is no road.
    pub fn travel_time(&self, rounding: Rounding, from: usize, to: usize) -> f64 {
        match self.travel() {
            Travel::Matrix(_) if from == to => 0.0,
            Travel::Matrix(times) => times.get(self.place(from) * self.places.count + self.place(to)),
            Travel::Speed(speed) => self.distance_with(rounding, from, to) / speed,
            Travel::AsDistance => self.distance_with(rounding, from, to),
        }
    }

    /// The metres in a unit of distance, if that is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        match (self.costs(), self.cost_unit) {
            (Costs::Formula(Formula::GreatCircle), _) => Some(1.0),
            (Costs::Formula(Formula::Geo), _) => Some(1000.0),
            (_, Some(CostUnit::Metres(metres))) => Some(metres),
            _ => None,
        }
    }

    /// How many kinds of load are in use; at least one.
    pub fn load_kinds(&self) -> usize {
        let last_used =
            |job: &Job| (0..LOAD_KINDS).rposition(|load| job.delivery[load] + job.pickup[load] > 0.0);
        (self.jobs.iter().filter_map(last_used).max().unwrap_or(0) + 1).max(self.load_names.len())
    }

    /// Whether a route's cost is anything but its distance.
    pub fn has_costs(&self) -> bool {
        self.vehicles.iter().any(Vehicle::has_costs)
    }

    /// Whether any rule or cost is about time.
    pub fn has_times(&self) -> bool {
        let of_stop = |stop: Job| stop.task.window != ALWAYS || stop.task.service_time > 0.0;
        let of_kind = |kind: &Vehicle| {
            kind.shift != ALWAYS || kind.max_duration.is_finite() || kind.cost_per_duration > 0.0
        };
        *self.travel() != Travel::AsDistance || self.stops().any(of_stop) || self.vehicles.iter().any(of_kind)
    }
}

/// Puts a list with an entry for each row, or with none, in the order in which [`Problem::set_rows`] puts the nodes.
pub fn depots_first<T>(list: &mut Vec<T>, depots: &[usize]) {
    if !list.is_empty() && !depots.iter().copied().eq(0..depots.len()) {
        let mut left: Vec<_> = list.drain(..).map(Some).collect();
        list.extend(depots.iter().filter_map(|&depot| left[depot].take()));
        list.extend(left.into_iter().flatten());
    }
}
