//! The JSON object of `descend`, `solve` and `check`.

use serde::Serialize;
use serde_json::Number;

use super::Plan;
use crate::check::tidy;

#[derive(Debug, Serialize)]
pub struct SolutionJson<'a, Details> {
    instance: &'a str,
    cost: Option<Number>,
    feasible: bool,
    rounding: &'static str,
    #[serde(flatten)]
    details: Details,
    routes: &'a [Vec<u32>],
    /// The routes again, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    stops: Option<Vec<Vec<String>>>,
}

impl<'a, Details: Serialize> SolutionJson<'a, Details> {
    /// `details` is a struct or map with the command's own keys.
    pub fn new(Plan { instance, routes, verdict }: Plan<'a>, details: Details) -> Self {
        let description = instance.description();
        let names =
            |route: &Vec<u32>| route.iter().map(|&stop| description.stop_name(stop as usize)).collect();
        Self {
            instance: &instance.name,
            cost: json_number(verdict.cost),
            feasible: verdict.is_feasible(),
            rounding: description.rounding_name(),
            details,
            routes,
            stops: (!description.stop_names.is_empty()).then(|| routes.iter().map(names).collect()),
        }
    }
}

/// A whole number without `.0`, any other without noise, and `None` for infinity.
pub fn json_number(value: f64) -> Option<Number> {
    if value.fract() == 0.0 && value.abs() < i64::MAX as f64 {
        Some((value as i64).into())
    } else {
        Number::from_f64(tidy(value))
    }
}
