//! Reads the routes of a plan in the form of VROOM's output.

use std::collections::HashMap;

use serde::Deserialize;

use super::vehicles::Numbered;
use crate::instance::Instance;
use crate::messages::{Error, PlanError, Result, refuse};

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
    let jobs = HashMap::<_, _>::from_iter(
        facts
            .iter()
            .flat_map(|it| it.nodes.iter().zip(0_u32..).skip(depots))
            .map(|(place, node)| (place.id, node)),
    );
    let vehicles = HashMap::<_, _>::from_iter(
        facts
            .iter()
            .flat_map(|it| it.vehicles.iter().zip(1_u64..))
            .map(|(vehicle, number)| (vehicle.0, number)),
    );
    let mut numbered = Vec::new();
    for Route { vehicle, steps } in routes {
        let Some(number) = vehicles.get(&vehicle).copied().or(facts.is_none().then_some(vehicle)) else {
            refuse!(PlanError::NoSuchVehicle { vehicle });
        };
        let stop = |step: Step| match step.id.or(step.job) {
            Some(id)
                if let Some(node) =
                    jobs.get(&id).copied().or(id.try_into().ok().filter(|_| facts.is_none())) =>
            {
                Ok(node)
            }
            id => refuse!(PlanError::NoSuchJob {
                id: id.map_or("without an id".to_owned(), |id| id.to_string())
            }),
        };
        numbered.push((
            number,
            steps.into_iter().filter(|step| step.kind == "job").map(stop).collect::<Result<_>>()?,
        ));
    }
    Ok(Some(numbered))
}
