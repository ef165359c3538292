//! The core's solver with a clock and threads around it.

mod deal;
mod explain;
mod limit;
mod model;
mod pace;
mod part;
mod population;
mod regions;
mod replan;
mod run;
mod team;
mod terms;
#[cfg(test)]
mod tests;
mod watch;

pub use limit::Limit;
pub use replan::Replanner;
pub use run::{Solved, as_start, solve};
pub use terms::Options;
pub use watch::Watch;
