//! The formats of a plan.

use std::path::Path;

use serde::Serialize;

use super::{SolutionJson, geojson, listing, page, sol, stop_list, svg, vroom, workbook};
use crate::check::Plan;
use crate::messages::{FrontEnd, PlanError, Result, ensure, refuse};
use crate::{Instance, memory};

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
            _ => refuse!(PlanError::UnknownExtension),
        })
    }

    /// Fails if the instance lacks what this format shows.
    pub fn ensure_suits(self, instance: &Instance) -> Result<()> {
        let problem = instance.problem();
        ensure!(self != Self::GeoJson || problem.places.on_globe, PlanError::NotOnGlobe);
        ensure!(self != Self::Svg || !problem.places.coordinates.is_empty(), PlanError::NoCoordinates);
        Ok(())
    }

    /// The memory that writing takes for each stop.
    fn memory_per_stop(self, instance: &Instance) -> usize {
        match self {
            Self::Sol => 100,
            Self::Json if instance.is_plain() => 200,
            Self::Csv | Self::Svg | Self::Listing => 800,
            Self::Json | Self::GeoJson => 4000,
            Self::Page | Self::Vroom => 8000,
            Self::Workbook => 400 * (20 + instance.origin.own_columns.len()),
        }
    }

    /// The file's content. `details` are further keys for JSON, and `front` words the warnings on a page.
    pub fn render(self, plan: Plan, details: &impl Serialize, front: &dyn FrontEnd) -> Result<Vec<u8>> {
        self.ensure_suits(plan.instance)?;
        let bytes = self.memory_per_stop(plan.instance) * plan.instance.customers();
        memory::ensure_free(bytes, "writing the plan")?;
        let text = match self {
            Self::Sol => sol::write(plan),
            Self::Json => serde_json::to_string(&SolutionJson::new(plan, details))? + "\n",
            Self::Csv => return stop_list::write(plan),
            Self::GeoJson => geojson::write(plan),
            Self::Svg => svg::write(plan),
            Self::Page => page::write(plan, front)?,
            Self::Workbook => return workbook::write(plan),
            Self::Listing => listing::write(plan),
            Self::Vroom => vroom::write(plan),
        };
        Ok(text.into_bytes())
    }
}
