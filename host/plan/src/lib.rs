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
//! let text = SolutionFormat::Sol.render(solved.plan(&instance), &())?;
//! assert!(text.ends_with(b"Cost 220\n"));
//! # Ok::<(), anyhow::Error>(())
//! ```
//!
//! | step | with |
//! | --- | --- |
//! | read a file, or build a problem in memory | [`read_instance`] and [`ReadOptions`], or [`Instance::new`] and [`Description`] |
//! | solve, with a progress callback and a way to stop | [`solve()`] and [`Options`] |
//! | check any routes | [`read_solution`] and [`check()`] |
//! | write | [`SolutionFormat::render`] |
//!
//! Nothing here prints. This crate serves the `gls-host` command, and its interface may still change. To link
//! the search alone, with an interface that stays, use `gls-core`.

mod check;
mod formats;
mod instance;
mod memory;
mod solve;

pub use check::{Call, RouteTotals, Trip, Unserved, Verdict, check, trip_of};
pub use formats::{
    DayOptions, DecimalMark, Dimension, Encoding, Files, Grid, Meaning, Measure, Plan, ReadOptions,
    SheetOptions, Solution, SolutionFormat, SolutionJson, Source, StatedCost, Text, instance_text,
    is_panic_expected, parse_instance, parse_solution, read_best_known, read_instance, read_solution,
    solution_text,
};
pub use instance::{
    ALWAYS, CostUnit, Costs, DayRules, Description, Formula, Instance, Loads, MAX_CUSTOMERS,
    MAX_MATRIX_CUSTOMERS, Matrix, Origin, OwnColumn, Rounding, Scale, StopRules, Travel, Value, VehicleKind,
};
pub use memory::OutOfMemory;
pub use solve::{Limit, Options, Replanner, Solved, Unsolved, solve};

/// Helpers for a program that names, lists and writes files of its own in the same way.
pub mod files {
    pub use crate::formats::{
        ensure_writable, file_name, instance_files, is_standard_input, json_number, parse_number, printable,
        text_cell, write_atomically,
    };
}
