//! What a file says beyond the problem. The search never sees it, but people want it back in their plan.

use std::borrow::Cow;

/// What a cell holds.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Value {
    Text(String),
    Number(f64),
}

impl Value {
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(number) => number.to_string().into(),
        }
    }
}

/// A column of the planner's own, such as addresses.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct OwnColumn {
    pub heading: String,
    pub values: Vec<Value>,
}

/// A node of a problem in VROOM's form.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct VroomNode {
    pub id: u64,
    pub description: Option<String>,
    /// Longitude and latitude.
    pub location: Option<[f64; 2]>,
    pub location_index: Option<usize>,
    /// The part of its service time that VROOM calls setup.
    pub setup: f64,
    pub priority: u32,
}

/// An index in the matrices, and the bits of a location.
pub type Identity = (Option<usize>, Option<[u64; 2]>);

impl VroomNode {
    /// Equal for two nodes at one place.
    pub fn identity(&self) -> Identity {
        let location = self.location.filter(|_| self.location_index.is_none());
        (self.location_index, location.map(|location| location.map(f64::to_bits)))
    }
}

/// What VROOM's output repeats of its input.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Vroom {
    pub nodes: Vec<VroomNode>,
    /// The id and description of each vehicle.
    pub vehicles: Vec<(u64, Option<String>)>,
    /// Metres between the places, where the problem's own distances are something else.
    pub distances: Option<Vec<f64>>,
    pub load_kinds: usize,
}

/// Lists have an entry for each node, or none at all.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Origin {
    /// What the file calls its problem.
    pub title: Option<String>,
    /// Names that tell the stops apart, where some share one.
    pub labels: Vec<String>,
    /// The stops' lines in their sheet.
    pub lines: Vec<usize>,
    pub own_columns: Vec<OwnColumn>,
    /// Where distances and travel times come from, if not from the coordinates.
    pub distances_from: Option<String>,
    pub durations_from: Option<String>,
    /// The columns and sheets that have no bearing on the plan.
    pub unused: Vec<String>,
    /// What else was understood, and is no cause for a warning.
    pub notes: Vec<String>,
    pub vroom: Option<Vroom>,
}
