//! End-to-end tests of the `gls-host` binary.

mod generate;
mod report;
mod run;
mod support;
mod usage;
