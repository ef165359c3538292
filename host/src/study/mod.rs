//! The paper's study: instances and starts, campaigns of descents, their statistics, and reports.

pub mod campaign;
pub mod descend;
pub mod engine;
pub mod generate;
pub(crate) mod inspect;
mod random;
pub(crate) mod report;
pub mod starts;
mod stats;
mod table;
pub mod wording;
