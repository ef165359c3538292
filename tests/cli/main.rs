//! End-to-end tests of the `gls-host` binary.

mod support;
mod usage;
