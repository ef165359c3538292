//! The keys of a VROOM problem. Those that we do not know land in `other`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

pub type Other = BTreeMap<String, IgnoredAny>;
pub type Square = Vec<Vec<u32>>;

#[derive(Deserialize)]
pub struct Input {
    #[serde(default)]
    pub jobs: Vec<Job>,
    #[serde(default)]
    pub shipments: Vec<IgnoredAny>,
    pub vehicles: Vec<Vehicle>,
    #[serde(default)]
    pub matrices: BTreeMap<String, Matrices>,
    /// The older form of the profile `car`'s durations.
    pub matrix: Option<Square>,
    #[serde(flatten)]
    pub other: Other,
}

#[derive(Default, Deserialize)]
pub struct Matrices {
    pub durations: Option<Square>,
    pub distances: Option<Square>,
    pub costs: Option<Square>,
    #[serde(flatten)]
    pub other: Other,
}

#[derive(Deserialize)]
pub struct Job {
    pub id: u64,
    pub description: Option<String>,
    pub location: Option<[f64; 2]>,
    pub location_index: Option<usize>,
    #[serde(default)]
    pub setup: u32,
    #[serde(default)]
    pub service: u32,
    #[serde(default)]
    pub setup_per_type: BTreeMap<String, u32>,
    #[serde(default)]
    pub service_per_type: BTreeMap<String, u32>,
    /// The older name of `delivery`.
    pub amount: Option<Vec<u64>>,
    pub delivery: Option<Vec<u64>>,
    pub pickup: Option<Vec<u64>>,
    #[serde(default)]
    pub skills: Vec<u32>,
    #[serde(default)]
    pub priority: u32,
    pub time_windows: Option<Vec<[u32; 2]>>,
    #[serde(flatten)]
    pub other: Other,
}

#[derive(Deserialize)]
pub struct Vehicle {
    pub id: u64,
    pub profile: Option<String>,
    pub description: Option<String>,
    pub start: Option<[f64; 2]>,
    pub start_index: Option<usize>,
    pub end: Option<[f64; 2]>,
    pub end_index: Option<usize>,
    #[serde(default)]
    pub capacity: Vec<u64>,
    #[serde(default)]
    pub costs: Costs,
    #[serde(default)]
    pub skills: Vec<u32>,
    #[serde(rename = "type")]
    pub kind: Option<String>,
    pub time_window: Option<[u32; 2]>,
    #[serde(default)]
    pub breaks: Vec<IgnoredAny>,
    pub speed_factor: Option<f64>,
    pub max_tasks: Option<u64>,
    pub max_travel_time: Option<u32>,
    pub max_distance: Option<u32>,
    #[serde(default)]
    pub steps: Vec<IgnoredAny>,
    #[serde(flatten)]
    pub other: Other,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Costs {
    pub fixed: u32,
    pub per_hour: Option<u32>,
    pub per_task_hour: u32,
    pub per_km: u32,
    #[serde(flatten)]
    pub other: Other,
}
