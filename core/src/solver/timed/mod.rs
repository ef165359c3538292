//! A planner's day: windows, kinds of vehicle, several depots, pickups, skills and prizes.
//!
//! A route is a stretch of several parallel arrays, so that a vector of its gaps can be priced at once. Those prices
//! are estimates in single precision, and only choose the gap. What a route costs and whether it keeps the rules is
//! always worked out in whole numbers before a change is kept.

mod build;
mod chains;
mod fleet;
mod floats;
mod intake;
mod iterate;
mod kind;
mod model;
mod placement;
mod pool;
mod prizes;
mod recreate;
mod related;
mod routes;
mod ruin;
mod rulebook;
mod rules;
mod screen;
mod set_up;
mod span;
mod squeeze;
mod tails;
mod units;
mod usage;
mod visit;
mod ways;
mod work;

pub(super) use model::Timed;
pub(super) use rulebook::Rules;
