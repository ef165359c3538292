//! Writing plans, each from a checked [`Plan`](crate::Plan) alone, and writing about problems.

mod atomic;
mod format;
mod geojson;
mod itinerary;
mod json;
mod listing;
mod map;
mod page;
mod sol;
mod stop_list;
mod summary;
mod svg;
mod vroom;
mod vrplib;
mod workbook;

pub use atomic::{ensure_writable, write_atomically};
pub use format::SolutionFormat;
pub use json::{SolutionJson, json_number};
pub use sol::solution_text;
pub use stop_list::{HEADER, LABEL};
pub use vrplib::instance_text;
