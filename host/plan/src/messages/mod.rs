//! Errors, warnings and violations as values. Where a setting would help, the [`FrontEnd`] gives its name.

mod error;
mod file;
mod no_plan;
mod plan;
mod problem;
mod setting;
mod sheet;
mod unsettled;
mod violation;
mod vroom;
mod vrplib;
mod warning;
mod words;

pub use error::{Cause, Error, Result};
pub(crate) use error::{ensure, expected, refuse, too_many, unsupported};
pub use file::FileError;
pub use no_plan::NoPlan;
pub use plan::PlanError;
pub use problem::ProblemError;
pub use setting::{FrontEnd, Setting};
pub use sheet::SheetError;
pub use unsettled::Unsettled;
pub use violation::Violation;
pub(crate) use violation::first_few;
pub use vroom::VroomError;
pub use vrplib::VrplibError;
pub use warning::Warning;
pub use words::{Few, Mention, format_cost, printable, some_of, text_cell};
pub(crate) use words::{
    UNIX_TIMES, excerpt, format_amount, format_duration, format_time, format_window, names, on_the_clock,
    quote, tidy,
};
