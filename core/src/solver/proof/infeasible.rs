//! What a proof shows.

/// Why a problem has no solution at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Infeasible {
    /// The demands cannot be packed into the fleet.
    #[error("the demands need at least {needed} vehicles, but there are only {limit}")]
    Capacity {
        /// A lower bound on the number of routes.
        needed: u32,
        /// The fleet limit.
        limit: u32,
    },
    /// The service times alone exceed what the fleet can do within the length limit.
    #[error("the service times need at least {needed} vehicles, but there are only {limit}")]
    ServiceTime {
        /// A lower bound on the number of routes.
        needed: u32,
        /// The fleet limit.
        limit: u32,
    },
    /// Even the shortest way to a customer and back breaks the length limit.
    #[error("no route through customer {customer} is within the length limit")]
    OutOfReach {
        /// The customer.
        customer: u32,
    },
}
