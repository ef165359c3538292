//! What the moves of one iteration work with.

use super::{Journal, Tour};
use crate::random::Random;

/// Changes the tour in ways that the journal can undo.
pub(crate) struct Cutter<'c, 'm, C> {
    pub costs: C,
    pub tour: &'c mut Tour<'m>,
    pub journal: &'c mut Journal<'m>,
    pub random: &'c mut Random,
}
