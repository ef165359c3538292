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
    /// No vehicle can serve a required stop of a [`Day`](crate::Day), whatever else it does.
    #[error("stop {stop} cannot be served: {reason}")]
    Unservable {
        /// The stop.
        stop: u32,
        /// One of the reasons that are proofs.
        reason: Reason,
    },
}

/// Why a plan leaves a stop out. The first four are proofs that no plan can serve it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// No vehicle has all the skills that it needs.
    #[error("no vehicle with its skills")]
    NoSkills,
    /// It is too heavy for every vehicle that has its skills.
    #[error("too heavy for every vehicle")]
    TooHeavy,
    /// No roads lead to it and back.
    #[error("no road")]
    NoRoad,
    /// Even the shortest way to it and back breaks its window, or a shift or another limit of each vehicle.
    #[error("cannot be reached in its window")]
    OutOfReach,
    /// Its prize does not pay for a trip of its own, and no route passes near enough at the right time and with room.
    #[error("not worth its prize")]
    NotWorthPrize,
    /// The vehicles are busy with other stops.
    #[error("no room in this plan")]
    NoRoom,
}
