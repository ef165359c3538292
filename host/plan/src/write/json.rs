//! The JSON object of `descend`, `solve` and `check`.

use serde::Serialize;
use serde_json::{Number, Value, json};

use crate::check::{Call, Plan, RouteTotals, Unserved};
use crate::messages::tidy;
use crate::problem::Loads;

#[derive(Debug, Serialize)]
pub struct SolutionJson<'a, Details> {
    instance: &'a str,
    cost: Option<Number>,
    feasible: bool,
    rounding: &'static str,
    #[serde(flatten)]
    details: Details,
    routes: Vec<&'a [u32]>,
    /// The routes again, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    stops: Option<Vec<Vec<String>>>,
    #[serde(flatten)]
    day: Option<DayJson>,
}

/// The lists of vehicles, trips and timetables have an entry for each route.
#[derive(Debug, Serialize)]
struct DayJson {
    vehicles: Vec<usize>,
    unserved: Vec<Value>,
    trips: Vec<Value>,
    timetable: Vec<Vec<Value>>,
}

impl DayJson {
    fn new(plan @ Plan { instance, verdict, .. }: Plan) -> Self {
        let (problem, load_kinds) = (instance.problem(), instance.problem().load_kinds());
        let loads = |loads: &Loads| Vec::from_iter(loads[..load_kinds].iter().map(|&load| json_number(load)));
        let named = |stop: u32, mut entry: Value| {
            if let Some(name) = problem.stop_names.get(stop as usize) {
                entry["name"] = name.as_str().into();
            }
            entry
        };
        let unserved = |&Unserved { stop, reason }| {
            named(stop, json!({ "stop": stop, "reason": reason.map(|reason| reason.to_string()) }))
        };
        let call = |call: &Call| {
            let [arrival, start, departure] = [call.arrival, call.start, call.departure].map(json_number);
            json!({ "stop": call.stop, "arrival": arrival, "start": start, "departure": departure, "load": loads(&call.load) })
        };
        let totals = || plan.driven().map(|(index, _)| &verdict.routes[index]);
        let trip = |totals: &RouteTotals| {
            let Some(trip) = &totals.trip else { return Value::Null };
            let [cost, distance, departure, finish] =
                [totals.cost, trip.distance, trip.departure, trip.finish].map(json_number);
            json!({ "kind": trip.kind + 1, "cost": cost, "distance": distance, "departure": departure, "return": finish, "load": loads(&trip.load) })
        };
        Self {
            vehicles: plan.driven().map(|(index, _)| index + 1).collect(),
            unserved: verdict.unserved.iter().map(unserved).collect(),
            trips: totals().map(trip).collect(),
            timetable: totals()
                .map(|totals| totals.trip.iter().flat_map(|trip| &trip.calls).map(call).collect())
                .collect(),
        }
    }
}

impl<'a, Details: Serialize> SolutionJson<'a, Details> {
    /// `details` is a struct or map with the command's own keys.
    pub fn new(plan @ Plan { instance, routes, verdict }: Plan<'a>, details: Details) -> Self {
        let problem = instance.problem();
        let routes = Vec::from_iter(
            routes.iter().map(Vec::as_slice).filter(|route| instance.is_plain() || !route.is_empty()),
        );
        let names = |route: &&[u32]| route.iter().map(|&stop| problem.stop_name(stop as usize)).collect();
        Self {
            instance: &instance.name,
            cost: json_number(verdict.cost),
            feasible: verdict.is_feasible(),
            rounding: problem.rounding_name(),
            details,
            day: (!instance.is_plain()).then(|| DayJson::new(plan)),
            stops: (!problem.stop_names.is_empty()).then(|| routes.iter().map(names).collect()),
            routes,
        }
    }
}

/// A whole number without `.0`, any other without noise, and `None` for infinity.
pub fn json_number(value: f64) -> Option<Number> {
    let value = tidy(value);
    if value.fract() == 0.0 && value.abs() < i64::MAX as f64 {
        Some((value as i64).into())
    } else {
        Number::from_f64(value)
    }
}
