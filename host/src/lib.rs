//! The implementation of the `gls-host` command. Its commands, flags and JSON keys are stable; this
//! library exists for the binary and the benchmarks, and is not. To link the search, use `gls-core`.
#![doc(hidden)]

pub mod campaign;
pub mod check;
pub mod cli;
pub mod construct;
mod descend;
pub mod engine;
pub mod formats;
pub mod generate;
mod inspect;
pub mod instance;
mod random;
mod report;
mod solve;
mod stats;
mod table;
mod wording;
