//! End-to-end tests of the `gls-host` binary.

mod generate;
mod support;
mod usage;
