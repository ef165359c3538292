//! What a reader finds beside the problem.

use crate::messages::{Few, Warning, some_of};
use crate::origin::Origin;

/// How many stops a message names.
const MOST_NAMED: usize = 3;

#[derive(Debug, Default)]
pub struct Remarks {
    /// Things that may be wrong, and may change the plan.
    pub warnings: Vec<Warning>,
    pub origin: Origin,
}

impl Remarks {
    pub fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning);
    }

    /// Says what was understood in a way that is not obvious.
    pub fn note(&mut self, note: impl Into<String>) {
        self.origin.notes.push(note.into());
    }

    /// One warning for all the items, if there are any. `warning` is given a list of the first few.
    pub fn warn_of(&mut self, items: impl IntoIterator<Item = String>, warning: impl FnOnce(Few) -> Warning) {
        let list = some_of(items, MOST_NAMED);
        if !list.is_empty() {
            self.warn(warning(list));
        }
    }
}
