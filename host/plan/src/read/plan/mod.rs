//! Reading plans.

mod routes;
mod stated_cost;
mod stop_list;
mod vehicles;
mod vroom;

pub use routes::{Solution, parse_solution, read_best_known, read_solution};
pub use stated_cost::StatedCost;
