//! The first plan: savings, repairs until it is feasible, and a descent.

mod fleet;
mod polish;
pub(crate) mod quench;
mod repair;
mod roads;
mod savings;

pub(crate) use polish::Polish;
pub(crate) use repair::{Progress, Remedies, Repair};
pub(crate) use savings::{Room, Savings};
