//! End-to-end tests of the `gls-host` binary.

mod generate;
mod report;
mod support;
mod usage;
