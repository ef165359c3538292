//! What a reader has to say besides errors.

use super::error::{quote, some_of};

/// How many stops a message names.
const MOST_NAMED: usize = 3;

#[derive(Debug, Default)]
pub struct Remarks {
    /// Things that may be wrong, and may change the plan.
    pub warnings: Vec<String>,
    /// Things that were understood in a way that is not obvious.
    pub notes: Vec<String>,
}

impl Remarks {
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// One warning for all the items, if there are any. `sentence` is given a list of the first few.
    pub fn warn_of(
        &mut self,
        items: impl IntoIterator<Item = String>,
        sentence: impl FnOnce(String) -> String,
    ) {
        let list = some_of(items, MOST_NAMED);
        if !list.is_empty() {
            self.warn(sentence(list));
        }
    }
}

/// The first few names, in quotes.
pub fn names<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    some_of(names.into_iter().map(quote), 8)
}
