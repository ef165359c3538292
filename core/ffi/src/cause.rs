//! Why a call was refused, as numbers.

use gls_core::Error;

/// What lay behind a GLS_REFUSED. More may be added.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Cause {
    /// No call has been refused.
    GlsCauseNone = 0,
    /// None of the causes below. The text of gls_why tells more.
    GlsCauseOther = 1,
    /// No feasible plan was found with this change to the customer. It may fit after other changes.
    GlsCauseNoRoom = 2,
    /// The customer's demand is above the capacity.
    GlsCauseTooHeavy = 3,
    /// There is no such customer, or it is cancelled.
    GlsCauseUnknownCustomer = 4,
    /// The customer is listed twice, or is restored without having been cancelled.
    GlsCauseRepeatedCustomer = 5,
    /// The routes leave the customer out.
    GlsCauseMissingCustomer = 6,
    /// The customer is locked in its place.
    GlsCauseLocked = 7,
    /// The solver has as many customers as gls_init made room for.
    GlsCauseTooManyCustomers = 8,
    /// The coordinates are not finite, or lie too far from the others.
    GlsCauseBadPlace = 9,
    /// The costs come from a matrix, so no customer can be added by its coordinates.
    GlsCauseNoCoordinates = 10,
    /// The route, counted from 1 in the list given, carries too much.
    GlsCauseRouteOverloaded = 11,
    /// The route, counted in the same way, is too long.
    GlsCauseRouteTooLong = 12,
    /// There are more routes than vehicles.
    GlsCauseTooManyRoutes = 13,
    /// No route can have this identity.
    GlsCauseUnknownRoute = 14,
    /// The stop's window closes before it opens.
    GlsCauseEmptyWindow = 15,
    /// The route, counted from 1 in the list given, has a kind of vehicle of which none is left.
    GlsCauseNoVehicle = 16,
    /// The route, counted in the same way, breaks a rule of the day.
    GlsCauseRouteInfeasible = 17,
    /// The stop's times or costs are too large to count.
    GlsCauseOverflow = 18,
}

#[derive(Clone, Copy)]
pub(crate) struct Refusal {
    pub cause: Cause,
    pub subject: u32,
}

impl Refusal {
    pub(crate) const NONE: Self = Self { cause: Cause::GlsCauseNone, subject: 0 };

    pub fn of(error: Error) -> Self {
        let (cause, subject) = match error {
            Error::NoRoom { customer } => (Cause::GlsCauseNoRoom, customer),
            Error::DemandAboveCapacity { customer, .. } => (Cause::GlsCauseTooHeavy, customer),
            Error::UnknownCustomer { customer } => (Cause::GlsCauseUnknownCustomer, customer),
            Error::RepeatedCustomer { customer } => (Cause::GlsCauseRepeatedCustomer, customer),
            Error::MissingCustomer { customer } => (Cause::GlsCauseMissingCustomer, customer),
            Error::Locked { customer } => (Cause::GlsCauseLocked, customer),
            Error::TooManyCustomers { .. } => (Cause::GlsCauseTooManyCustomers, 0),
            Error::BadCoordinate { .. } | Error::CostTooLarge => (Cause::GlsCauseBadPlace, 0),
            Error::NoCoordinates => (Cause::GlsCauseNoCoordinates, 0),
            Error::RouteOverloaded { route, .. } => (Cause::GlsCauseRouteOverloaded, route),
            Error::RouteTooLong { route, .. } => (Cause::GlsCauseRouteTooLong, route),
            Error::TooManyRoutes { .. } => (Cause::GlsCauseTooManyRoutes, 0),
            Error::UnknownRoute { route } => (Cause::GlsCauseUnknownRoute, route),
            Error::EmptyWindow { node, .. } => (Cause::GlsCauseEmptyWindow, node),
            Error::NoVehicle { route, .. } => (Cause::GlsCauseNoVehicle, route),
            Error::RouteInfeasible { route } => (Cause::GlsCauseRouteInfeasible, route),
            Error::Overflow => (Cause::GlsCauseOverflow, 0),
            _ => (Cause::GlsCauseOther, 0),
        };
        Self { cause, subject }
    }
}
