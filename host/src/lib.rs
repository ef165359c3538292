//! The implementation of the `gls-host` command. Its commands, flags and JSON keys are stable; this
//! library exists for the binary, the Python package and the benchmarks, and is not. To link the search, use `gls-core`.
#![doc(hidden)]

pub mod cli;
pub mod flags;
pub mod study;
