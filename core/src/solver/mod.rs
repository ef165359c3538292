//! The anytime solvers.
//!
//! `search` is what both share. It works on routes through the trait `Model`, which `plain` implements for the paper's
//! problem and `timed` for a day. `api` puts a public face on each pair.

mod api;
mod footprint;
mod infeasible;
mod plain;
mod search;
mod timed;

pub use api::{Call, DayRoute, DaySolver, Route, Solver};
pub use footprint::Footprint;
pub use infeasible::{Infeasible, Reason};
#[cfg(feature = "std")]
pub use search::{course::Preparation, team::Hand, team::Teammate, team::Visitor};
