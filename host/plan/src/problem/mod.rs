//! The one description of a problem, in real units. Every reader builds it, and all later steps read it.

mod fleet;
mod formula;
mod job;
mod matrix;
pub mod missing_roads;
mod model;
mod paper;
mod profile;
#[cfg(test)]
mod tests;
pub mod unlimited;
mod validate;
mod vehicle;
mod words;

pub use formula::{EARTH_RADIUS, Formula, GEO_RADIUS, geo_radians};
pub use job::{ALWAYS, Depot, Job, Loads, Task};
pub use matrix::{MAX_MATRIX_CUSTOMERS, Matrix};
pub use missing_roads::MAX_VALUE;
pub use model::{Objective, Places, Problem, depots_first};
pub use profile::{CostUnit, Costs, Profile, Rounding, Travel};
pub use validate::MAX_CUSTOMERS;
pub use vehicle::Vehicle;
