//! From a problem to the core's whole numbers. Wherever that is inexact it errs on the safe side: routes that keep the
//! scaled limits keep the real ones.

mod day;
mod distances;
mod factor;
mod plain;
#[cfg(test)]
mod tests;

pub use day::{WholeDay, WholeTravel};
pub use distances::{WholeCosts, longest_road};
pub use factor::Scale;
pub use plain::WholePlain;

use crate::messages::{Result, Warning};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub enum Scaled {
    Plain(WholePlain),
    /// `feature` is the first thing that makes it a day.
    Day {
        day: WholeDay,
        feature: &'static str,
    },
}

impl Scaled {
    /// This alone decides whether a problem is plain.
    pub fn new(problem: &Problem, warnings: &mut Vec<Warning>) -> Result<Self> {
        Ok(match problem.beyond_the_paper() {
            None => Self::Plain(WholePlain::new(problem, warnings)?),
            Some(feature) => Self::Day { day: WholeDay::new(problem, warnings)?, feature },
        })
    }
}
