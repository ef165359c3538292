//! How to read an instance, and what to add to it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::Encoding;

use super::measure::{Dimension, Measure};
use super::{DecimalMark, Meaning};
use crate::instance::{ALWAYS, DayRules, Description, Rounding, Travel};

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
    pub(super) fn unit_of(&self, what: &str, dimension: Dimension) -> Result<Option<f64>> {
        let Some((_, unit)) = self.units.iter().rfind(|(name, _)| name == what) else { return Ok(None) };
        dimension.unit(unit).map(Some).with_context(|| format!("--unit: {what} cannot be in {unit}"))
    }
}

/// Rules for all vehicles and all stops, which replace the file's own. Any of them makes the instance a day.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DayOptions {
    pub shift: Option<[Measure; 2]>,
    pub max_duration: Option<Measure>,
    pub max_distance: Option<Measure>,
    pub max_stops: Option<u32>,
    pub service_time: Option<Measure>,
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

    pub(super) fn apply(&self, description: &mut Description, depots: &[usize]) -> Result<()> {
        description.rounding = self.rounding.unwrap_or(description.rounding);
        description.vehicles = self.vehicles.or(description.vehicles);
        if description.day.is_none() && self.makes_a_day() {
            let mixes_units = description.max_length.is_some()
                && description.service_time > 0.0
                && self.day.speed.is_some();
            ensure!(!mixes_units, "--speed cannot go with a DISTANCE that includes service times");
            description.day = Some(DayRules::of(description, depots[0]));
        }
        let metres = description.metres_per_unit();
        let Some(day) = &mut description.day else { return Ok(()) };
        day.is_partial |= self.is_partial;
        if let Some(count) = self.vehicles {
            let [kind] = &mut day.fleet[..] else {
                bail!(
                    "--vehicles is for one kind of vehicle, and there are {}: change their numbers in the file",
                    day.fleet.len()
                );
            };
            (kind.count, day.numbered_vehicles) = (Some(count), Vec::new());
        }
        self.day.apply(day, depots, metres)
    }
}

impl DayOptions {
    fn times(&self) -> impl Iterator<Item = Measure> {
        self.shift.into_iter().flatten().chain(self.max_duration).chain(self.service_time)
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

    fn apply(&self, day: &mut DayRules, depots: &[usize], metres_per_unit: Option<f64>) -> Result<()> {
        let unknown_unit =
            "the unit of this instance's distances is not known, as it is for latitude and longitude";
        if let Some(speed) = self.speed {
            let metres =
                metres_per_unit.with_context(|| format!("--speed is in km/h, but {unknown_unit}"))?;
            let has_own_times = day.stops.iter().any(|stop| stop.window != ALWAYS || stop.service_time > 0.0);
            ensure!(
                day.has_clock || !has_own_times,
                "--speed is in km/h, but the unit of this instance's times is not known"
            );
            (day.travel, day.has_clock) = (Travel::Speed(speed / 3.6 / metres), true);
        }
        let has_clock = day.has_clock;
        let lacks_travel_times = metres_per_unit.is_some() && day.travel == Travel::AsDistance;
        let time = |flag: &str, measure: Measure| match (measure.has_unit, has_clock) {
            (true, false) if lacks_travel_times => {
                bail!("{flag} needs travel times: pass --speed in km/h, or a matrix with --durations")
            }
            (true, false) => bail!(
                "{flag} has a unit, but this instance's times have none: give a bare number in its own units"
            ),
            (false, true) if measure.value > 0.0 => {
                bail!("{flag} needs a unit or a clock time, such as 10m, 8h or 08:00")
            }
            (false, false) if lacks_travel_times => {
                bail!("{flag} needs a unit, and travel times from --speed in km/h")
            }
            _ => Ok(measure.value),
        };
        let distance = |measure: Measure| match (measure.has_unit, metres_per_unit) {
            (true, None) => {
                bail!("--max-distance has a unit, but {unknown_unit}: give a bare number in its own units")
            }
            (false, Some(_)) => bail!("--max-distance needs a unit, such as 200km"),
            (_, metres) => Ok(measure.value / metres.unwrap_or(1.0)),
        };
        for kind in &mut day.fleet {
            if let Some([begins, ends]) = self.shift {
                kind.shift = [time("--shift", begins)?, time("--shift", ends)?];
            }
            kind.max_duration =
                self.max_duration.map_or(Ok(kind.max_duration), |limit| time("--max-duration", limit))?;
            kind.max_distance = self.max_distance.map_or(Ok(kind.max_distance), distance)?;
            kind.max_stops = self.max_stops.or(kind.max_stops);
            kind.fixed_cost = self.fixed_cost.unwrap_or(kind.fixed_cost);
            kind.end = kind.end.filter(|_| !self.is_open);
        }
        if let Some(service_time) = self.service_time.map(|measure| time("--service", measure)).transpose()? {
            let stops = day.stops.iter_mut().enumerate().filter(|(node, _)| !depots.contains(node));
            stops.for_each(|(_, stop)| stop.service_time = service_time);
        }
        Ok(())
    }
}
