//! The paper's problem: one depot, one kind of vehicle, a capacity, and perhaps a limit on a route's length.
//!
//! Each route's load and length are all that these rules need, so the routes are linked lists.

mod bounds;
mod chains;
mod costs;
mod fleet;
mod iterate;
mod journal;
mod model;
mod placement;
mod polish;
mod reach;
mod remedies;
mod roads;
mod ruin;
mod tails;
mod tour;

pub(super) use model::Plain;
