//! A campaign: every variant from every start on every instance, kept in a folder. A [`Request`] enters a
//! [`Folder`], a [`Survey`] finds what is missing, and [`execute`] runs that. `docs/campaigns.md` describes
//! the folder's format.

mod claim;
mod copies;
mod estimate;
mod folder;
mod layout;
mod manifest;
mod presets;
mod progress;
mod queue;
mod request;
mod runner;
mod scope;
mod shard;
mod sources;
mod survey;
mod table;
mod timing;
mod verify;
mod workbench;

pub use estimate::{Estimate, estimate};
pub use folder::{Damage, Folder};
pub use layout::{Band, Unit};
pub use manifest::{InstanceEntry, MAX_STARTS, Manifest, Settings};
pub use presets::{Preset, Variants};
pub use request::Request;
pub use runner::{Outcome, execute};
pub use scope::Scope;
pub use shard::Shard;
pub use sources::{Source, set_name};
pub use survey::Survey;
pub use table::{Best, Row, Table};
pub use timing::Timing;
