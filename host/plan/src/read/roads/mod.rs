//! Distances and travel times between a sheet's stops, from a table or from the reply of a routing service.

mod cells;
mod entries;
mod list;
mod reply;
mod sanity;
mod square;
mod table;
mod units;

pub use entries::{Entries, Roads};
pub use reply::read as read_json;
pub use sanity::check;
pub use table::{of_numbers, read_table};
pub use units::{guess_distance_unit, guess_time_unit};
