//! Granular local search for the capacitated vehicle routing problem.
#![no_std]
#![warn(missing_docs)]

mod error;
mod problem;
mod variant;

pub use error::Error;
pub use problem::{LengthLimit, Metric, Point, Problem};
pub use variant::{Operator, Operators, ParseVariantError, Rule, Scheme, Sparsification, Variant};
