//! One scan, as both engines see it.

use crate::filter::Lanes;
use crate::moves::Shapes;

/// One pass over the arcs of a level, and how far it has come.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub level: usize,
    pub shapes: Shapes,
    pub lanes: Lanes,
    /// The next customer arc and the next depot arc.
    pub arc: usize,
    pub depot_arc: usize,
    /// The arcs and copies visited. The fast engine works this out only when the scan ends.
    pub visits: u64,
}
