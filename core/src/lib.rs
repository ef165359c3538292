//! Granular local search for the capacitated vehicle routing problem.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "std")]
extern crate std;

mod arcs;
mod bits;
mod descent;
mod effort;
mod error;
mod filter;
mod memory;
mod moves;
mod problem;
mod random;
mod routes;
mod variant;

pub use descent::{Descent, Engine};
pub use effort::Status;
pub use error::Error;
pub use filter::Simd;
pub use memory::Storage;
pub use problem::{LengthLimit, Metric, Point, Problem};
pub use variant::{Operator, Operators, ParseVariantError, Rule, Scheme, Sparsification, Variant};
