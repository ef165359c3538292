//! Solutions as files.

mod read;
mod sol;

pub use read::{Solution, StatedCost, parse_solution, read_solution};
pub use sol::solution_text;
