//! Problems in the JSON of VROOM, as its API document for version 1.15 describes them.

mod input;
mod read;
mod ways;

pub use read::read;

/// No other problem is written in JSON.
pub fn recognizes(text: &str) -> bool {
    text.trim_start().starts_with('{')
}
