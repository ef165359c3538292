//! How to read an instance, and what to add to it.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::{DecimalMark, Dimension, Meaning, Measure};
use crate::messages::{Result, Setting, Unsettled, ensure};
use crate::problem::{ALWAYS, Problem, Rounding, Travel};

/// How to read an instance.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Replaces the format's own rule.
    pub rounding: Option<Rounding>,
    /// What one vehicle can carry. A spreadsheet needs it; it replaces a CVRPLIB file's own.
    pub capacity: Option<f64>,
    /// How many vehicles there are. It replaces the file's own number.
    pub vehicles: Option<u32>,
    /// Distances and travel times between a spreadsheet's stops, and its vehicles.
    pub matrix: Option<PathBuf>,
    pub durations: Option<PathBuf>,
    pub fleet: Option<PathBuf>,
    /// The code page of text that is not Unicode. Without it, that is guessed.
    pub encoding: Option<&'static Encoding>,
    /// Whether required stops may be left out if not all can be served.
    pub is_partial: bool,
    /// Whether a large number that looks like a marker for "no road" stays a cost. The study needs that, since its
    /// stored results rest on it.
    pub keeps_markers: bool,
    pub sheet: SheetOptions,
    pub day: DayOptions,
}

/// The user's word on what a spreadsheet means.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SheetOptions {
    /// The sheet of a workbook that holds the stops.
    pub sheet: Option<String>,
    /// Names or ids.
    pub depots: Vec<String>,
    /// A capacity for each load, by its heading.
    pub capacities: Vec<(String, f64)>,
    /// Meanings, each with the heading of a column that has it.
    pub columns: Vec<(Meaning, String)>,
    /// Units, each after a heading, `distances` or `durations`.
    pub units: Vec<(String, String)>,
    pub decimal_mark: Option<DecimalMark>,
}

impl SheetOptions {
    /// The size of the unit that was given for `distances` or `durations`.
    pub(super) fn unit_of(&self, what: &'static str, dimension: Dimension) -> Result<Option<f64>> {
        let Some((_, unit)) = self.units.iter().rfind(|(name, _)| name == what) else { return Ok(None) };
        Ok(Some(dimension.unit(unit).ok_or_else(|| Unsettled::UnsuitedUnit { what, unit: unit.clone() })?))
    }
}

/// Rules for all vehicles and all stops, which replace the file's own. Any of them makes the instance a day.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DayOptions {
    pub shift: Option<[Measure; 2]>,
    pub max_duration: Option<Measure>,
    pub max_distance: Option<Measure>,
    pub max_stops: Option<u32>,
    pub service: Option<Measure>,
    pub fixed_cost: Option<f64>,
    /// Whether routes end at their last stop.
    pub is_open: bool,
    /// In km/h.
    pub speed: Option<f64>,
}

impl ReadOptions {
    /// The files that it names.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.matrix, &self.durations, &self.fleet].into_iter().filter_map(Option::as_deref)
    }

    pub(super) fn makes_a_day(&self) -> bool {
        self.is_partial || self.day != DayOptions::default()
    }

    pub(super) fn apply(&self, problem: &mut Problem) -> Result<()> {
        let limits_length = !problem.wants_timetable && problem.vehicles[0].max_duration.is_finite();
        ensure!(!limits_length || self.day.speed.is_none(), Unsettled::SpeedBesideLength);
        problem.rounding = self.rounding.unwrap_or(problem.rounding);
        problem.wants_timetable |= self.makes_a_day();
        problem.objective.is_partial |= self.is_partial;
        if let Some(count) = self.vehicles {
            let kinds = problem.vehicles.len();
            ensure!(kinds == 1, Unsettled::SeveralKinds { kinds });
            (problem.vehicles[0].count, problem.numbered_vehicles) = (Some(count), Vec::new());
        }
        self.day.apply(problem)
    }
}

impl DayOptions {
    fn times(&self) -> impl Iterator<Item = Measure> {
        self.shift.into_iter().flatten().chain(self.max_duration).chain(self.service)
    }

    pub(super) fn has_times(&self) -> bool {
        self.times().next().is_some()
    }

    pub(super) fn has_units_of_time(&self) -> bool {
        self.times().any(|time| time.has_unit)
    }

    pub(super) fn needs_metres(&self) -> bool {
        self.speed.is_some() || self.max_distance.is_some_and(|limit| limit.has_unit)
    }

    fn apply(&self, problem: &mut Problem) -> Result<()> {
        let metres_per_unit = problem.metres_per_unit();
        if let Some(speed) = self.speed {
            let metres = metres_per_unit.ok_or(Unsettled::SpeedNeedsUnit { of: "distances" })?;
            let has_own_times =
                problem.stops().any(|stop| stop.task.window != ALWAYS || stop.task.service_time > 0.0);
            ensure!(problem.has_clock || !has_own_times, Unsettled::SpeedNeedsUnit { of: "times" });
            (problem.profiles[0].travel, problem.has_clock) = (Travel::Speed(speed / 3.6 / metres), true);
        }
        let has_clock = problem.has_clock;
        let lacks_travel_times = metres_per_unit.is_some() && *problem.travel() == Travel::AsDistance;
        let time = |setting: Setting, measure: Measure| match (measure.has_unit, has_clock) {
            (true, false) if lacks_travel_times => Err(Unsettled::NeedsTravelTimes(setting)),
            (true, false) => Err(Unsettled::NeedsBareNumber { setting, of: "times" }),
            (false, true) if measure.value > 0.0 => Err(Unsettled::NeedsUnitOfTime(setting)),
            (false, false) if lacks_travel_times => Err(Unsettled::NeedsUnitAndSpeed(setting)),
            _ => Ok(measure.value),
        };
        let distance = |measure: Measure| match (measure.has_unit, metres_per_unit) {
            (true, None) => {
                Err(Unsettled::NeedsBareNumber { setting: Setting::MaxDistance, of: "distances" })
            }
            (false, Some(_)) => Err(Unsettled::NeedsUnitOfDistance(Setting::MaxDistance)),
            (_, metres) => Ok(measure.value / metres.unwrap_or(1.0)),
        };
        for kind in &mut problem.vehicles {
            if let Some([begins, ends]) = self.shift {
                kind.shift = [time(Setting::Shift, begins)?, time(Setting::Shift, ends)?];
            }
            kind.max_duration =
                self.max_duration.map_or(Ok(kind.max_duration), |limit| time(Setting::MaxDuration, limit))?;
            kind.max_distance = self.max_distance.map_or(Ok(kind.max_distance), distance)?;
            kind.max_stops = self.max_stops.or(kind.max_stops);
            kind.fixed_cost = self.fixed_cost.unwrap_or(kind.fixed_cost);
            kind.end = kind.end.filter(|_| !self.is_open);
        }
        if let Some(service_time) = self.service.map(|measure| time(Setting::Service, measure)).transpose()? {
            problem.jobs.iter_mut().for_each(|job| job.task.service_time = service_time);
        }
        Ok(())
    }
}
