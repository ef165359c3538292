//! Solutions as files.

mod geojson;
mod itinerary;
mod json;
mod listing;
mod map;
mod page;
mod read;
mod sol;
mod stated_cost;
mod stop_list;
mod svg;
mod vehicles;
mod workbook;

use std::path::Path;

use anyhow::{Result, bail, ensure};

pub use itinerary::{Itinerary, Tour, with_name};
pub use json::{SolutionJson, json_number};
pub use read::{Solution, parse_solution, read_best_known, read_solution};
pub use sol::solution_text;
pub use stated_cost::StatedCost;
pub use vehicles::Numbered;

use crate::check::Verdict;
use crate::instance::Instance;
use crate::memory;

/// What a solution can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolutionFormat {
    Sol,
    Json,
    Csv,
    GeoJson,
    Svg,
    Page,
    Workbook,
    /// For people at a terminal.
    Listing,
    Vroom,
}

impl SolutionFormat {
    pub const ALL: [Self; 9] = [
        Self::Sol,
        Self::Json,
        Self::Csv,
        Self::GeoJson,
        Self::Svg,
        Self::Page,
        Self::Workbook,
        Self::Listing,
        Self::Vroom,
    ];

    /// The format that a file's extension names.
    pub fn of(path: &Path) -> Result<Self> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("sol") => Self::Sol,
            Some("json") => Self::Json,
            Some("csv") => Self::Csv,
            Some("geojson") => Self::GeoJson,
            Some("svg") => Self::Svg,
            Some("html" | "htm") => Self::Page,
            Some("xlsx") => Self::Workbook,
            _ => bail!("expected a name that ends in .sol, .json, .csv, .geojson, .svg, .html or .xlsx"),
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

    /// The memory that writing takes for each stop.
    fn memory_per_stop(self, instance: &Instance) -> usize {
        match self {
            Self::Sol => 100,
            Self::Json if instance.description().day.is_none() => 200,
            Self::Csv | Self::Svg | Self::Listing => 800,
            Self::Json | Self::GeoJson => 4000,
            Self::Page | Self::Vroom => 8000,
            Self::Workbook => 400 * (20 + instance.origin.own_columns.len()),
        }
    }

    /// The file's content. `details` are further keys for JSON.
    pub fn render(self, plan: Plan, details: &impl serde::Serialize) -> Result<Vec<u8>> {
        self.ensure_suits(plan.instance)?;
        memory::ensure_free(
            self.memory_per_stop(plan.instance) * plan.instance.customers(),
            "writing the plan",
        )?;
        let text = match self {
            Self::Sol => solution_text(plan.instance, plan.routes),
            Self::Json => serde_json::to_string(&SolutionJson::new(plan, details))? + "\n",
            Self::Csv => stop_list::write(plan)?,
            Self::GeoJson => geojson::write(plan),
            Self::Svg => svg::write(plan),
            Self::Page => page::write(plan)?,
            Self::Workbook => return workbook::write(plan),
            Self::Listing => listing::write(plan),
            Self::Vroom => super::vroom::write(plan),
        };
        Ok(text.into_bytes())
    }
}

/// Routes with their instance and what `check` found. All formats but JSON need them to be feasible.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub instance: &'a Instance,
    pub routes: &'a [Vec<u32>],
    pub verdict: &'a Verdict,
}

impl<'a> Plan<'a> {
    /// The routes that have stops, each with its index.
    fn driven(self) -> impl Iterator<Item = (usize, &'a [u32])> + Clone {
        self.routes.iter().map(Vec::as_slice).enumerate().filter(|(_, route)| !route.is_empty())
    }
}

/// The depots at which the route with this index begins and ends, where it has them.
fn depots_of(instance: &Instance, index: usize) -> [Option<usize>; 2] {
    let kind = instance.description().day.as_ref().and_then(|day| Some(&day.fleet[day.kind_of(index)?]));
    kind.map_or([Some(0); 2], |kind| [kind.start, kind.end])
}

/// The nodes of the route with this index, with its depots.
fn with_depots(instance: &Instance, index: usize, route: &[u32]) -> impl Iterator<Item = usize> {
    let [start, end] = depots_of(instance, index);
    start.into_iter().chain(route.iter().map(|&customer| customer as usize)).chain(end)
}
