//! The rules of a route, one in each file. A rule says by how much a route's usage breaks it, and estimates what a
//! stop would add to that in a vector of gaps. If it needs a summary at each position for that, it keeps that too.

pub(super) mod distance;
pub(super) mod duration;
mod judge;
pub(super) mod load;
pub(super) mod skills;
pub(super) mod windows;
