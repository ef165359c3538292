//! Solutions as files.

mod geojson;
mod json;
mod read;
mod sol;
mod stop_list;
mod svg;

use std::path::Path;

use anyhow::{Result, bail, ensure};

pub use json::{SolutionJson, json_number};
pub use read::{Solution, StatedCost, parse_solution, read_best_known, read_solution};
pub use sol::solution_text;

use crate::check::Verdict;
use crate::instance::Instance;

/// What a solution can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolutionFormat {
    Sol,
    Json,
    Csv,
    GeoJson,
    Svg,
}

impl SolutionFormat {
    pub const ALL: [Self; 5] = [Self::Sol, Self::Json, Self::Csv, Self::GeoJson, Self::Svg];

    /// The format that a file's extension names.
    pub fn of(path: &Path) -> Result<Self> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("sol") => Self::Sol,
            Some("json") => Self::Json,
            Some("csv") => Self::Csv,
            Some("geojson") => Self::GeoJson,
            Some("svg") => Self::Svg,
            _ => bail!("expected a name that ends in .sol, .json, .csv, .geojson or .svg"),
        })
    }

    /// Fails if the instance lacks what this format shows.
    pub fn ensure_suits(self, instance: &Instance) -> Result<()> {
        let description = instance.description();
        ensure!(
            self != Self::GeoJson || description.on_globe,
            "GeoJSON needs latitude and longitude, which the instance does not have"
        );
        ensure!(
            self != Self::Svg || !description.coordinates.is_empty(),
            "a picture needs coordinates, which the instance does not have"
        );
        Ok(())
    }

    /// The file's content. `details` are further keys for JSON.
    pub fn render(self, plan: Plan, details: &impl serde::Serialize) -> Result<String> {
        self.ensure_suits(plan.instance)?;
        Ok(match self {
            Self::Sol => solution_text(plan.instance, plan.routes),
            Self::Json => serde_json::to_string(&SolutionJson::new(plan, details))? + "\n",
            Self::Csv => stop_list::write(plan)?,
            Self::GeoJson => geojson::write(plan),
            Self::Svg => svg::write(plan),
        })
    }
}

/// Routes with their instance and what `check` found. All formats but JSON need them to be feasible.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub instance: &'a Instance,
    pub routes: &'a [Vec<u32>],
    pub verdict: &'a Verdict,
}

/// A route's nodes from the depot to the depot.
fn round_trip(route: &[u32]) -> impl Iterator<Item = usize> {
    [0].into_iter().chain(route.iter().map(|&customer| customer as usize)).chain([0])
}
