//! What the moves of one iteration work with.

use crate::random::Random;
use crate::solver::tour::{Journal, Tour};

/// Changes the tour in ways that the journal can undo.
pub(super) struct Cutter<'c, 'm, C> {
    pub costs: C,
    pub tour: &'c mut Tour<'m>,
    pub journal: &'c mut Journal<'m>,
    pub random: &'c mut Random,
}
