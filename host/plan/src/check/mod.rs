//! Prices routes and tests their feasibility from the problem's own numbers, apart from the search.

mod plan;
mod routes;
mod sums;
mod trip;

pub use plan::{Call, Plan, RouteTotals, Trip, Unserved, Verdict};
pub use routes::{check, check_with};
pub use trip::{can_serve_alone, trip_of};
