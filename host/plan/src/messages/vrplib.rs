//! What can be wrong with a file in VRPLIB's or Solomon's format.

#[derive(Debug, thiserror::Error)]
pub enum VrplibError {
    #[error("the window of {noun} {id} closes at {close}, before it opens at {open}")]
    Window { noun: &'static str, id: u64, open: f64, close: f64 },
    #[error("the first row is the depot, so its demand and service time must be 0")]
    FirstRowIsDepot,
    #[error("there is no {missing}: is the file cut short?")]
    CutShort { missing: &'static str },
    #[error("{other} contradicts {one} on line {line}: keep one of them")]
    Contradiction { other: &'static str, one: &'static str, line: usize },
    #[error("node {id} is a depot, so this must be 0")]
    BusyDepot { id: usize },
    #[error("the vehicle is at node {id}, which DEPOT_SECTION does not list as a depot")]
    NotADepot { id: usize },
    #[error("{keyword} was already given on line {line}")]
    GivenTwice { keyword: &'static str, line: usize },
    #[error(
        "unknown keyword {keyword}: it may be a constraint that is not supported. If it is only a remark, \
         start the line with COMMENT. The keywords are {known}"
    )]
    UnknownKeyword { keyword: String, known: String },
    #[error("{noun} {id} was already listed on line {earlier}")]
    ListedTwice { noun: &'static str, id: usize, earlier: usize },
    #[error("{noun} {id} is missing: {header} is {count}, but this section has {found} rows")]
    MissingRow { noun: &'static str, id: usize, header: &'static str, count: usize, found: usize },
    #[error("node {id} was already listed as a depot")]
    DepotTwice { id: String },
    #[error("TYPE is {name}, but there is no {section}: is the file cut short?")]
    TypeNeeds { name: String, section: &'static str },
    #[error("EDGE_WEIGHT_TYPE is EXPLICIT, but there is no EDGE_WEIGHT_SECTION")]
    NoMatrix,
    #[error("DIMENSION {count} is too large: the limit is {limit} customers with {kind}")]
    TooLarge { count: u64, limit: usize, kind: &'static str },
    #[error("the depot, node {id}, has demand {demand}: make that 0, or name another in DEPOT_SECTION")]
    DepotHasDemand { id: usize, demand: f64 },
    #[error("customer {customer} (node {id}) has demand {demand}, above the capacity of {capacity}")]
    AboveCapacity { customer: usize, id: usize, demand: f64, capacity: f64 },
    #[error("expected at least 1 vehicle, found 0: for a free fleet in a VRPLIB file, delete the line")]
    NoVehicles,
}
