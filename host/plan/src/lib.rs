//! Vehicle routing from a planner's files: read, solve, check and write.
//!
//! ```
//! use gls_plan::{Instance, Options, SolutionFormat, solve};
//!
//! // The depot comes first. `read_instance` makes the same from a file.
//! let places = vec![[0.0, 0.0], [0.0, 30.0], [40.0, 30.0], [-50.0, 0.0]];
//! let instance = Instance::from_points("monday", places, vec![0, 4, 5, 8], 10)?;
//! let solved = solve(&instance, &Options::repeatable(1000))?;
//! assert_eq!(solved.verdict.cost, 220.0);
//! let text = SolutionFormat::Sol.render(solved.plan(&instance), &(), &())?;
//! assert!(text.ends_with(b"Cost 220\n"));
//! # Ok::<(), gls_plan::Error>(())
//! ```
//!
//! | step | with |
//! | --- | --- |
//! | read a file, or build a problem in memory | [`read_instance`] and [`ReadOptions`], or [`Instance::new`] and [`Problem`] |
//! | solve, and follow or cancel that from another thread | [`solve()`], [`Options`] and [`Watch`] |
//! | check any routes | [`read_solution`] and [`check()`] |
//! | write | [`SolutionFormat::render`] |
//! | word an error or a warning for your users | [`Error::worded`] and [`FrontEnd`] |
//!
//! Nothing here prints. This crate serves the `gls-host` command, and its interface may still change. To link
//! the search alone, with an interface that stays, use `gls-core`.

mod check;
mod instance;
mod memory;
pub mod messages;
mod origin;
mod problem;
mod read;
mod scale;
mod solve;
mod write;

pub use check::{Call, Plan, RouteTotals, Trip, Unserved, Verdict, check, trip_of};
pub use instance::Instance;
pub use messages::{Cause, Error, FrontEnd, Setting, Violation, Warning, format_cost};
pub use origin::{Origin, OwnColumn, Value};
pub use problem::{
    ALWAYS, CostUnit, Costs, Depot, Formula, Job, Loads, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, Matrix,
    Objective, Places, Problem, Profile, Rounding, Task, Travel, Vehicle,
};
pub use read::{
    DayOptions, DecimalMark, Dimension, Encoding, Files, Grid, Meaning, Measure, ReadOptions, SheetOptions,
    Solution, Source, StatedCost, Text, is_panic_expected, parse_instance, parse_solution, read_best_known,
    read_instance, read_solution,
};
pub use scale::Scale;
pub use solve::{Limit, Options, Replanner, Solved, Watch, as_start, solve};
pub use write::{SolutionFormat, SolutionJson, instance_text, solution_text};

/// Helpers for a program that names, lists and writes files of its own in the same way.
pub mod files {
    pub use crate::messages::{printable, text_cell};
    pub use crate::read::{file_name, instance_files, is_standard_input, parse_number};
    pub use crate::write::{ensure_writable, json_number, write_atomically};
}
