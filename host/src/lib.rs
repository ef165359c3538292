//! The implementation of the `gls-host` command. Its commands, flags and JSON keys are stable; this
//! library exists for the binary and the benchmarks, and is not. To link the search, use `gls-core`.
#![doc(hidden)]

pub mod campaign;
pub mod check;
pub mod cli;
pub mod construct;
pub mod descend;
pub mod formats;
pub mod generate;
pub mod inspect;
pub mod instance;
pub mod report;
pub mod solve;
pub mod stats;
