//! Changes to the orders and the locks of a problem that is being solved.

pub(super) mod identities;
pub(crate) mod locks;
pub(super) mod revision;
