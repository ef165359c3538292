//! The public solvers, and the routes that they show.

mod appraise;
mod day_route;
mod day_solver;
mod route;
mod solver;

pub use day_route::{Call, DayRoute};
pub use day_solver::DaySolver;
pub use route::Route;
pub use solver::Solver;
