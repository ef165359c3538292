//! Random instances.

pub mod random;
