//! An instance twice over: in its file's real numbers, and in the whole numbers that the search needs.

mod description;
mod fingerprint;
mod fixed_point;
mod formula;
mod missing_roads;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};
use gls_core::Problem;

pub use description::{Costs, Description, Rounding};
use fixed_point::FixedPoint;
pub use fixed_point::Scale;
pub use formula::Formula;

/// The most customers with coordinates.
pub const MAX_CUSTOMERS: usize = Problem::MAX_CUSTOMERS;
/// The most customers with a matrix, which takes 12 bytes an entry.
pub const MAX_MATRIX_CUSTOMERS: usize = 15_000;
/// The largest coordinate, cost or demand. Whole numbers up to it are exact in an `f64`.
pub const MAX_VALUE: f64 = 1e15;

/// A problem that owns its data. Node 0 is the depot, and the customers follow in their file's order.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    /// What the user should know about how the file was read.
    pub warnings: Vec<String>,
    description: Description,
    depot_in_file: usize,
    fixed: FixedPoint,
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
        Self::new(name.into(), Description { coordinates: points, ..description }, 0)
    }

    /// The instance described, whose depot is the node with index `depot`.
    pub fn new(name: String, mut description: Description, depot: usize) -> Result<Self> {
        description.check_sizes()?;
        ensure!(depot < description.nodes(), "there is no depot");
        description.move_to_front(depot);
        let mut warnings = Vec::from_iter(description.rounding_warning());
        warnings.extend(description.settle_matrix());
        description.check_demands()?;
        let fixed = FixedPoint::new(&description, &mut warnings);
        fixed.problem()?;
        Ok(Self { name, warnings, description, depot_in_file: depot, fixed })
    }

    /// The problem for the search. Building it reads all the data, so keep it.
    pub fn problem(&self) -> Problem<'_> {
        let problem = self.fixed.problem().expect("`new` has built this problem before");
        problem.with_max_routes(self.description.vehicles)
    }

    /// The instance in its file's units, with the depot first.
    pub fn description(&self) -> &Description {
        &self.description
    }

    pub fn customers(&self) -> usize {
        self.description.nodes() - 1
    }

    /// How many nodes the file lists before the depot.
    pub fn depot_in_file(&self) -> usize {
        self.depot_in_file
    }

    /// Sets the fleet limit, or frees the fleet.
    pub fn set_vehicles(&mut self, vehicles: Option<u32>) {
        self.description.vehicles = vehicles;
    }

    /// From the file's costs to those of [`Self::problem`].
    pub fn cost_scale(&self) -> Scale {
        self.fixed.cost_scale
    }

    /// From the file's demands to those of [`Self::problem`].
    pub fn load_scale(&self) -> Scale {
        self.fixed.load_scale
    }

    /// A hash of all that defines the problem, and of nothing else: not its name, layout or stop names.
    /// It is the same on every platform and in every version.
    pub fn content_hash(&self) -> u64 {
        fingerprint::of(&self.description)
    }
}
