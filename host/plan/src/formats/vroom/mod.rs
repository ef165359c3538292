//! Problems and plans in the JSON of VROOM, as its API document for version 1.15 describes them.

mod input;
mod read;
mod routes;
mod ways;
mod write;

pub use read::read;
pub use routes::read_routes;
pub use write::write;

/// No other problem is written in JSON.
pub fn recognizes(text: &str) -> bool {
    text.trim_start().starts_with('{')
}
