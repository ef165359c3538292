//! The search that both solvers share. It decides what to work on, for how long and at which temperature. It sees
//! routes only as stored plans, and leaves all changes to the working routes to a [`Model`](model::Model).

pub(super) mod annealer;
pub(super) mod coarse;
pub(super) mod course;
mod crossover;
mod edit;
pub(super) mod engine;
pub(super) mod instance;
pub(super) mod model;
mod phases;
pub(super) mod plan;
mod population;
pub(super) mod prices;
pub(super) mod record;
mod repair;
pub(super) mod replan;
pub(super) mod savings;
mod schedule;
pub(super) mod state;
pub(super) mod strings;
mod sweeps;
pub(super) mod task;
#[cfg(feature = "std")]
pub(super) mod team;
