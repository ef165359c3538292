//! Reads the routes of a plan in the form of VROOM's output.

use std::collections::HashMap;

use serde::Deserialize;

use super::vehicles::Numbered;
use crate::Instance;
use crate::messages::{Error, PlanError, Result};

/// The routes of a plan in VROOM's form, each with its vehicle's number from 1. `None` if the JSON is no such plan.
pub fn read_routes(text: &str, instance: &Instance) -> Result<Option<Vec<Numbered>>> {
    #[derive(Deserialize)]
    struct Output {
        routes: Vec<Route>,
    }
    #[derive(Deserialize)]
    struct Route {
        vehicle: u64,
        steps: Vec<Step>,
    }
    #[derive(Deserialize)]
    struct Step {
        #[serde(rename = "type")]
        kind: String,
        id: Option<u64>,
        job: Option<u64>,
    }
    if !text.contains("\"summary\"") || !text.contains("\"unassigned\"") || text.contains("\"feasible\"") {
        return Ok(None);
    }
    let Output { routes } =
        serde_json::from_str(text).map_err(|error| Error::json("a plan in VROOM's form", error))?;
    let facts = instance.origin.vroom.as_ref();
    let depots = instance.problem().depots.len();
    let nodes = facts.iter().flat_map(|it| it.nodes.iter().map(|node| node.id).zip(0_u32..));
    let jobs = HashMap::<_, _>::from_iter(nodes.skip(depots));
    let vehicles = facts.iter().flat_map(|it| it.vehicles.iter().map(|vehicle| vehicle.0).zip(1_u64..));
    let vehicles = HashMap::<_, _>::from_iter(vehicles);
    // Any other problem has its own numbers as ids.
    let stop = |step: Step| {
        let id = step.id.or(step.job).ok_or(PlanError::NoJobId)?;
        let node = if facts.is_some() { jobs.get(&id).copied() } else { id.try_into().ok() };
        node.ok_or(PlanError::NoSuchJob { id })
    };
    let numbered = |Route { vehicle, steps }| {
        let number = if facts.is_some() { vehicles.get(&vehicle).copied() } else { Some(vehicle) };
        let stops = steps.into_iter().filter(|step| step.kind == "job").map(stop);
        Ok((number.ok_or(PlanError::NoSuchVehicle { vehicle })?, stops.collect::<Result<_, _>>()?))
    };
    routes.into_iter().map(numbered).collect::<Result<_>>().map(Some)
}
