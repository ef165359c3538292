//! End-to-end tests of the `gls-host` binary.

mod check;
mod days;
mod descend;
mod generate;
mod handover;
mod inputs;
mod inspect;
mod output;
mod promises;
mod public_instances;
mod report;
mod run;
mod solve;
mod support;
mod usage;
