//! The TSPLIB format, as CVRPLIB, LKH and PyVRP use it.

mod day;
mod layout;
mod matrix;
mod nodes;
mod read;
mod write;

pub use layout::recognizes;
pub use read::read;
pub use write::instance_text;

use crate::instance::Formula;

/// The values of `EDGE_WEIGHT_TYPE` that compute costs from coordinates. `GREAT_CIRCLE` is our own, so that
/// any instance can be written and read back.
const FORMULAS: [(&str, Formula); 8] = [
    ("EUC_2D", Formula::Euclidean),
    ("EXACT_2D", Formula::Euclidean),
    ("CEIL_2D", Formula::Ceiling),
    ("ATT", Formula::Att),
    ("MAN_2D", Formula::Manhattan),
    ("MAX_2D", Formula::Maximum),
    ("GEO", Formula::Geo),
    ("GREAT_CIRCLE", Formula::GreatCircle),
];
