//! A campaign: every variant from every start on every instance, kept in a folder. `docs/campaigns.md`
//! describes the folder's format.

mod copies;
mod folder;
mod layout;
mod manifest;
mod table;
mod verify;

pub use folder::{Damage, Folder};
pub use layout::{Band, Unit};
pub use manifest::{EngineChoice, InstanceEntry, MAX_STARTS, Manifest, Settings};
pub use table::{Best, Row, Table};
