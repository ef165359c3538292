//! The paper's problem: one depot, one kind of vehicle, one kind of load, and perhaps a limit on a route's length.

use xxhash_rust::xxh64::Xxh64;

use super::{ALWAYS, Costs, Job, Loads, Problem, Rounding, Task, Travel, Vehicle};
use crate::messages::Result;

impl Problem {
    /// The paper's problem, with a demand for each place. The first is the depot.
    pub fn with_demands(mut self, demands: impl IntoIterator<Item = f64>, capacity: f64) -> Result<Self> {
        self.vehicles[0].capacity[0] = capacity;
        self.set_rows(demands.into_iter().map(Job::delivering).collect(), &[0]).map(|()| self)
    }

    /// Sets VRPLIB's limit on a route's length, which includes the service times, and a service time for all jobs.
    pub fn limit_length(&mut self, limit: Option<f64>, service_time: f64) {
        if service_time > 0.0 {
            self.jobs.iter_mut().for_each(|job| job.task.service_time = service_time);
        }
        let Some(limit) = limit else { return };
        let has_service = self.jobs.iter().any(|job| job.task.service_time > 0.0);
        for kind in &mut self.vehicles {
            *if has_service { &mut kind.max_duration } else { &mut kind.max_distance } = limit;
        }
    }

    pub fn demands(&self) -> impl Iterator<Item = f64> + Clone {
        self.stops().map(|stop| stop.delivery[0])
    }

    pub fn capacity(&self) -> f64 {
        self.vehicles[0].capacity[0]
    }

    pub fn max_length(&self) -> Option<f64> {
        Some(self.vehicles[0].max_duration.min(self.vehicles[0].max_distance))
            .filter(|limit| limit.is_finite())
    }

    pub fn service_time(&self) -> f64 {
        self.jobs.first().map_or(0.0, |job| job.task.service_time)
    }

    /// The first thing that the paper's problem lacks, by name.
    ///
    /// Jobs and vehicles are compared with the paper's as a whole, so a new rule counts without being named here.
    pub(crate) fn beyond_the_paper(&self) -> Option<&'static str> {
        let (kind, service_time) = (&self.vehicles[0], self.service_time());
        let Vehicle { name, count, capacity, skills, .. } = kind.clone();
        let mut simple =
            Vehicle { name, count: count.filter(|&count| count > 0), capacity, skills, ..Vehicle::default() };
        *if service_time > 0.0 { &mut simple.max_duration } else { &mut simple.max_distance } =
            self.max_length().unwrap_or(f64::INFINITY);
        let is_simple = |job: &&Job| {
            let task = Task { place: job.task.place, window: ALWAYS, service_time };
            **job == Job { task, ..Job::delivering(job.delivery[0]) }
        };
        let others = Vec::from_iter(self.jobs.iter().filter(|job| !is_simple(job)));
        let any_job = |has: fn(&Job) -> bool| others.iter().any(|job| has(job));
        let has_own_service = others.iter().any(|job| job.task.service_time != service_time);
        let features = [
            (self.depots.len() > 1, "several depots"),
            (self.depots[0].window != ALWAYS || any_job(|job| job.task.window != ALWAYS), "time windows"),
            (self.vehicles.len() > 1, "vehicles that differ"),
            (self.objective.is_partial || any_job(|job| job.prize.is_some()), "optional customers"),
            (any_job(|job| job.pickup != Loads::default()), "pickups"),
            (any_job(|job| job.skills != 0), "skills"),
            (self.load_kinds() > 1, "several kinds of load"),
            (has_own_service || service_time > 0.0 && self.wants_timetable, "service times"),
            (!others.is_empty(), "further rules for stops"),
            (
                *kind != simple || self.wants_timetable && self.max_length().is_some(),
                "open routes, shifts, and further limits and costs of vehicles",
            ),
            (*self.travel() != Travel::AsDistance, "travel times"),
            (self.wants_timetable || !self.cancelled.is_empty(), "fleets and timetables"),
        ];
        features.into_iter().find(|&(has, _)| has).map(|(_, name)| name)
    }

    /// A hash of all that defines the paper's problem, and of nothing else: not its layout or stop names. It seeds
    /// the starts and is stored in campaigns, so it must never change.
    pub fn content_hash(&self) -> u64 {
        let mut hasher = Xxh64::new(0);
        // Adding zero turns -0 into 0.
        let mut add = |value: f64| hasher.update(&(value + 0.0).to_le_bytes());
        let kind = if let Costs::Formula(formula) = *self.costs() { formula as u8 } else { 0 };
        let header = [
            self.nodes() as f64,
            kind.into(),
            match self.rounding {
                Rounding::None => 0.0,
                Rounding::Nearest => 1.0,
                Rounding::Dimacs => 2.0,
            },
            self.capacity(),
            self.vehicles[0].count.map_or(-1.0, f64::from),
            self.max_length().unwrap_or(-1.0),
            self.max_length().map_or(0.0, |_| self.service_time()),
        ];
        header.into_iter().chain(self.demands()).for_each(&mut add);
        match self.costs() {
            Costs::Matrix(_) => self.unrounded_distances().for_each(add),
            Costs::Formula(_) => self.positions().flatten().for_each(add),
        }
        hasher.digest()
    }
}
