//! Why a call was refused.

/// Why a call was refused. Nodes are numbered as in [`Problem`](crate::Problem), routes from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There is not even a depot.
    #[error("the problem has no nodes: node 0 must be the depot")]
    NoDepot,
    /// The points or the matrix do not have the size that the demands imply.
    #[error("expected {expected} points or matrix entries to go with the demands, found {found}")]
    SizeMismatch { expected: usize, found: usize },
    /// The problem is too large for this kind of costs or search.
    #[error("{customers} customers are more than the limit of {limit}")]
    TooManyCustomers { customers: usize, limit: usize },
    /// A coordinate is infinite or not a number.
    #[error("node {node} has a coordinate that is not finite")]
    BadCoordinate { node: u32 },
    /// Some arc could cost more than [`Problem::MAX_ARC_COST`](crate::Problem::MAX_ARC_COST).
    #[error("the points lie too far apart: an arc may cost at most 4294967295")]
    CostTooLarge,
    /// The matrix has a cost from a node to itself.
    #[error("the matrix's diagonal must be 0, but is not at node {node}")]
    NonZeroDiagonal { node: u32 },
    /// The capacity exceeds [`Problem::MAX_CAPACITY`](crate::Problem::MAX_CAPACITY).
    #[error("capacity {capacity} is above the limit of 2147483647")]
    CapacityTooLarge { capacity: u32 },
    /// Node 0 has a demand.
    #[error("the depot has demand {demand}, but must have none")]
    DepotHasDemand { demand: u32 },
    /// No vehicle can serve this customer.
    #[error("customer {customer} has demand {demand}, above the capacity of {capacity}")]
    DemandAboveCapacity { customer: u32, demand: u32, capacity: u32 },
    /// The memory lent is too small.
    #[error("{needed} bytes of memory are needed, but only {given} were given")]
    MemoryTooSmall { needed: usize, given: usize },
    /// The number is not a customer of the problem.
    #[error("there is no customer {customer}")]
    UnknownCustomer { customer: u32 },
    /// A customer appears twice.
    #[error("customer {customer} is visited more than once")]
    RepeatedCustomer { customer: u32 },
    /// A customer is in no route.
    #[error("customer {customer} is not visited")]
    MissingCustomer { customer: u32 },
    /// A route carries too much.
    #[error("route {route} carries {load}, above the capacity of {capacity}")]
    RouteOverloaded { route: u32, load: u64, capacity: u32 },
    /// A route is too long.
    #[error("route {route} has length {length}, above the limit of {limit}")]
    RouteTooLong { route: u32, length: u64, limit: u64 },
    /// The routes need more vehicles than there are.
    #[error("{routes} routes are more than the limit of {limit}")]
    TooManyRoutes { routes: u32, limit: u32 },
    /// A customer cannot be added by its coordinates, because the costs come from a matrix.
    #[error("the costs come from a matrix, so only a cancelled customer can be added")]
    NoCoordinates,
    /// No feasible plan with this change was found.
    #[error("no feasible plan was found with this change to customer {customer}")]
    NoRoom { customer: u32 },
    /// The variant needs other generator arcs than the ones that the descent was set up with.
    #[error("the variant needs other generator arcs than this descent was set up with")]
    OtherArcs,
    /// The point was made for the plane and the metric is for the globe, or the reverse.
    #[error("node {node} does not go with the metric: one is for the plane and the other for the globe")]
    WrongKindOfPoint { node: u32 },
    /// The call would move or drop a stop that is [locked](crate::Solver::lock).
    #[error("customer {customer} is locked in its place")]
    Locked { customer: u32 },
    /// Stops can be locked only once there is a plan.
    #[error("there is no plan yet in which to lock stops")]
    NoPlan,
    /// No route can have this identity.
    #[error("there is no route {route}: identities run from 1 to the most customers")]
    UnknownRoute { route: u32 },
    /// A window closes before it opens.
    #[error("the window of node {node} closes at {close}, before it opens at {open}")]
    EmptyWindow { node: u32, open: u32, close: u32 },
    /// A depot has a load, a service time, skills or a prize.
    #[error("node {node} is a depot, which may have a window and nothing else")]
    DepotHasOrder { node: u32 },
    /// There is no kind of vehicle, or there are too many.
    #[error("there are {kinds} kinds of vehicle, but there must be from 1 to 1024")]
    VehicleKinds { kinds: usize },
    /// A vehicle starts or ends at a node that is no depot. Kinds of vehicle count from 0.
    #[error("vehicle kind {vehicle} starts or ends at node {depot}, which is no depot")]
    UnknownDepot { vehicle: u32, depot: u32 },
    /// A shift ends before it begins, or lies outside a depot's window.
    #[error("vehicle kind {vehicle} has no time in its shift at which its depot is open")]
    EmptyShift { vehicle: u32 },
    /// A travel time or the cost of a plan could be too large to count.
    #[error("the times or costs could overflow: use coarser units")]
    Overflow,
    /// A route names a kind of vehicle that does not exist, or of which none is left.
    #[error("route {route} needs a vehicle of kind {vehicle}, but none is left")]
    NoVehicle { route: u32, vehicle: u32 },
    /// A route breaks a window or a limit of its vehicle, lacks a skill, or takes a missing road.
    #[error(
        "route {route} breaks a window or a limit of its vehicle, lacks a skill, or takes a missing road"
    )]
    RouteInfeasible { route: u32 },
}
