//! The VRPLIB format, which CVRPLIB, LKH and PyVRP built on that of TSPLIB.

mod day;
mod layout;
mod matrix;
mod nodes;
mod read;

pub use layout::recognizes;
pub use read::read;
