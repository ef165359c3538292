//! An instance twice over: in its file's real numbers, and in the whole numbers that the search needs.

mod day;
mod description;
mod fingerprint;
mod fixed_point;
mod formula;
mod matrix;
pub(crate) mod missing_roads;
mod origin;
mod scale;
mod summary;
#[cfg(test)]
mod tests;
mod whole_day;

use anyhow::{Result, bail, ensure};
use gls_core::Problem;

use crate::memory;
pub use day::{ALWAYS, DayRules, Loads, StopRules, Travel, UNIX_TIMES, VehicleKind, format_amount};
pub use description::{CostUnit, Costs, Description, Rounding};
use fixed_point::FixedPoint;
pub use fixed_point::WholeCosts;
pub use formula::Formula;
pub use matrix::Matrix;
pub use origin::{Origin, OwnColumn, Value, Vroom, VroomPlace};
pub use scale::Scale;
pub use whole_day::{WholeDay, WholeTravel};

/// The most customers with coordinates.
pub const MAX_CUSTOMERS: usize = Problem::MAX_CUSTOMERS;
/// The most customers with a matrix, which takes 12 bytes an entry.
pub const MAX_MATRIX_CUSTOMERS: usize = 15_000;
/// The largest coordinate, cost or demand. Whole numbers up to it are exact in an `f64`.
pub const MAX_VALUE: f64 = 1e15;

/// A problem that owns its data. The depots are the first nodes, and the customers follow in their file's order.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Instance {
    pub name: String,
    /// What the user should know about how the file was read.
    pub warnings: Vec<String>,
    pub origin: Origin,
    description: Description,
    depot_in_file: usize,
    whole: Whole,
}

/// What an instance is built from again. Its form may change with any version.
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored(String, Vec<String>, Origin, Description, usize);

impl From<Instance> for Stored {
    fn from(Instance { name, warnings, origin, description, depot_in_file, .. }: Instance) -> Self {
        Self(name, warnings, origin, description, depot_in_file)
    }
}

impl TryFrom<Stored> for Instance {
    type Error = anyhow::Error;

    fn try_from(Stored(name, warnings, origin, description, depot_in_file): Stored) -> Result<Self> {
        let depots = Vec::from_iter(0..description.depots());
        Ok(Self { warnings, origin, depot_in_file, ..Self::new(name, description, &depots)? })
    }
}

#[derive(Clone, Debug)]
enum Whole {
    Plain(FixedPoint),
    /// With the scale of its costs.
    Day(WholeDay, Scale),
}

impl Instance {
    /// An `EUC_2D` instance. Both lists begin with the depot.
    pub fn from_points(
        name: impl Into<String>,
        points: Vec<[f64; 2]>,
        demands: Vec<u32>,
        capacity: u32,
    ) -> Result<Self> {
        let demands = demands.into_iter().map(f64::from).collect();
        let description = Description::new(Costs::Formula(Formula::Euclidean), demands, capacity.into());
        Self::new(name.into(), Description { coordinates: points, ..description }, &[0])
    }

    /// The instance described, whose depots are the nodes with these indices. Only a day can have several.
    pub fn new(name: String, mut description: Description, depots: &[usize]) -> Result<Self> {
        description.check_sizes()?;
        let nodes = description.nodes();
        description.day.iter().try_for_each(|day| day.check_sizes(nodes))?;
        ensure!(
            depots.len() == description.depots(),
            "expected {} depots, found {}",
            description.depots(),
            depots.len()
        );
        let are_first = depots.iter().copied().eq(0..depots.len());
        for (moved, &depot) in depots.iter().rev().enumerate() {
            let earlier = &depots[depots.len() - moved..];
            ensure!(
                depot < nodes && !earlier.contains(&depot),
                "there is no depot {}, or it is named twice",
                depot + 1
            );
            if !are_first {
                description.move_to_front(depot + earlier.iter().filter(|&&other| other > depot).count());
            }
        }
        memory::ensure_free(description.memory_for_scaling(), "preparing the problem")?;
        let mut warnings = Vec::from_iter(description.rounding_warning());
        warnings.extend(description.settle_matrix());
        let whole = if let Some(day) = &mut description.day {
            day.number_vehicles();
            if let Travel::Matrix(times) = &mut day.travel {
                let warning = times.untidy().and_then(|entries| missing_roads::settle(entries, nodes));
                warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
            }
            let day = description.day.as_ref().expect("it is there");
            day.check(&description)?;
            let (whole, cost_scale) = WholeDay::new(&description, day, &mut warnings)?;
            Whole::Day(whole, cost_scale)
        } else {
            description.check_demands()?;
            let fixed = FixedPoint::new(&description, &mut warnings);
            fixed.problem()?;
            Whole::Plain(fixed)
        };
        Ok(Self { name, warnings, origin: Origin::default(), description, depot_in_file: depots[0], whole })
    }

    /// The same instance with another rounding.
    pub fn with_rounding(&self, rounding: Rounding) -> Result<Self> {
        self.with_description(Description { rounding, ..self.description.clone() })
    }

    /// Another problem from the same file. Its depots must come first.
    pub(crate) fn with_description(&self, description: Description) -> Result<Self> {
        Stored(self.name.clone(), self.warnings.clone(), self.origin.clone(), description, self.depot_in_file)
            .try_into()
    }

    /// Fails, with the name of the first thing in the way, unless this is the paper's problem.
    pub fn ensure_plain(&self) -> Result<()> {
        if let Some(day) = &self.description.day {
            bail!(
                "{}: {} are not part of the paper's problem: only `solve` and `check` take them",
                self.name,
                day.feature()
            );
        }
        Ok(())
    }

    fn plain(&self) -> &FixedPoint {
        let Whole::Plain(fixed) = &self.whole else { panic!("a day is no plain problem") };
        fixed
    }

    /// The problem for the search. Building it reads all the data, so keep it.
    ///
    /// # Panics
    /// If [`ensure_plain`](Self::ensure_plain) would fail.
    pub fn problem(&self) -> Problem<'_> {
        let problem = self.plain().problem().expect("`new` has built this problem before");
        problem.with_max_routes(self.description.vehicles)
    }

    pub(crate) fn whole_day(&self) -> Option<&WholeDay> {
        if let Whole::Day(day, _) = &self.whole { Some(day) } else { None }
    }

    /// The instance in its file's units, with the depot first.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// How many there are, without those that were cancelled.
    pub fn customers(&self) -> usize {
        self.description.nodes() - self.description.depots() - self.description.cancelled().len()
    }

    /// A node as people know it, unlike any other.
    pub fn label(&self, node: usize) -> String {
        match self.origin.labels.get(node).or(self.description.stop_names.get(node)) {
            Some(label) => label.clone(),
            None if node >= self.description.depots() => format!("Customer {node}"),
            None if self.description.depots() == 1 => "Depot".to_owned(),
            None => format!("Depot {node}"),
        }
    }

    /// One name for each kind of load that there is.
    pub fn load_names(&self) -> Vec<String> {
        let is_unladen = |day: &DayRules| {
            day.stops.iter().all(|stop| stop.delivery == stop.pickup && stop.pickup == [0.0; 4])
        };
        match self.description.day.as_ref().map(|day| if is_unladen(day) { 0 } else { day.load_kinds() }) {
            _ if !self.origin.load_names.is_empty() => self.origin.load_names.clone(),
            None | Some(1) => vec!["load".to_owned()],
            Some(kinds) => (0..kinds).map(|kind| format!("load {}", char::from(b'A' + kind as u8))).collect(),
        }
    }

    /// How many nodes the file lists before the depot.
    pub fn depot_in_file(&self) -> usize {
        self.depot_in_file
    }

    /// Sets the fleet limit of a plain problem, or frees the fleet.
    pub fn set_vehicles(&mut self, vehicles: Option<u32>) {
        self.description.vehicles = vehicles;
    }

    /// From the file's costs to those of the search.
    pub fn cost_scale(&self) -> Scale {
        if let Whole::Day(_, scale) = self.whole { scale } else { self.plain().cost_scale }
    }

    /// From the file's demands to those of [`Self::problem`].
    pub fn load_scale(&self) -> Scale {
        self.plain().load_scale
    }

    /// A hash of all that defines a plain problem, and of nothing else: not its name, layout or stop names.
    /// It is the same on every platform and in every version.
    pub fn content_hash(&self) -> u64 {
        fingerprint::of(&self.description)
    }
}
