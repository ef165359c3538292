//! Writes plans in the form of VROOM's output.

use serde_json::{Map, Value, json};

use super::itinerary::{Itinerary, Tour};
use super::json::json_number;
use crate::check::{Call, Plan};
use crate::origin::{Vroom, VroomNode};
use crate::problem::{Job, Loads};

/// The keys that a route and the summary share. Each is a sum over the steps or the routes.
const TOTALS: [&str; 7] = ["cost", "setup", "service", "duration", "waiting_time", "priority", "distance"];

/// What a problem in VROOM's form would say about the instance.
fn facts(itinerary: &Itinerary) -> Vroom {
    let problem = itinerary.problem;
    let place = |node: usize| VroomNode {
        id: node as u64,
        description: problem.stop_names.get(node).cloned(),
        location: problem.position_on_globe(node).map(|[north, east]| [east, north]),
        location_index: Some(node),
        ..VroomNode::default()
    };
    let vehicle = |index: usize| {
        (
            index as u64 + 1,
            itinerary.problem.kind_of(index).and_then(|kind| itinerary.problem.vehicles[kind].name.clone()),
        )
    };
    let vehicles = (0..itinerary.plan.routes.len()).map(vehicle).collect();
    Vroom {
        nodes: (0..problem.nodes()).map(place).collect(),
        vehicles,
        distances: None,
        load_kinds: itinerary.problem.load_kinds(),
    }
}

fn whole(value: f64) -> Value {
    (value.round() as u64).into()
}

struct Writer<'w> {
    itinerary: &'w Itinerary<'w>,
    facts: &'w Vroom,
}

pub fn write(plan: Plan) -> String {
    let itinerary = &Itinerary::new(plan);
    let own = plan.instance.origin.vroom.is_none().then(|| facts(itinerary));
    let writer = Writer {
        itinerary,
        facts: plan.instance.origin.vroom.as_ref().or(own.as_ref()).expect("one is there"),
    };
    let routes = Vec::from_iter(itinerary.tours.iter().map(|tour| writer.route(tour)));
    let unassigned =
        Vec::from_iter(plan.verdict.unserved.iter().map(|it| writer.step("job", it.stop as usize)));
    let mut summary = Map::new();
    for key in TOTALS.into_iter().filter(|&key| key != "distance" || writer.metres(0, 0).is_some()) {
        summary.insert(
            key.to_owned(),
            routes.iter().filter_map(|route| route[key].as_u64()).sum::<u64>().into(),
        );
    }
    let served = || itinerary.tours.iter().flat_map(|tour| &tour.trip.calls);
    writer.add_amounts(&mut summary, served);
    summary.extend(
        [("routes", routes.len().into()), ("unassigned", unassigned.len().into()), ("violations", json!([]))]
            .map(|(key, value): (&str, Value)| (key.to_owned(), value)),
    );
    json!({ "code": 0, "summary": summary, "unassigned": unassigned, "routes": routes }).to_string() + "\n"
}

impl Writer<'_> {
    fn metres(&self, from: usize, to: usize) -> Option<f64> {
        let problem = self.itinerary.problem;
        let own = self
            .facts
            .distances
            .as_ref()
            .map(|metres| metres[problem.place(from) * problem.places.count + problem.place(to)]);
        own.or_else(|| Some(problem.distance(from, to) * problem.metres_per_unit()?))
    }

    fn loads(&self, loads: &Loads) -> Value {
        loads[..self.facts.load_kinds].iter().map(|&load| json!(json_number(load))).collect()
    }

    fn add_amounts<'c, Calls: Iterator<Item = &'c Call>>(
        &self,
        object: &mut Map<String, Value>,
        calls: impl Fn() -> Calls,
    ) {
        for key in ["amount", "delivery", "pickup"].into_iter().filter(|_| self.facts.load_kinds > 0) {
            let of = |call: &Call| {
                let job = self.itinerary.problem.stop(call.stop as usize);
                if key == "pickup" { job.pickup } else { job.delivery }
            };
            object.insert(
                key.to_owned(),
                self.loads(&std::array::from_fn(|kind| calls().map(|call| of(call)[kind]).sum())),
            );
        }
    }

    /// What the input said about a node.
    fn step(&self, kind: &str, node: usize) -> Map<String, Value> {
        let (place, is_job) = (&self.facts.nodes[node], kind == "job");
        let entries = [
            ("type", json!(kind)),
            ("id", json!(is_job.then_some(place.id))),
            ("description", json!(place.description.as_ref().filter(|_| is_job))),
            ("location", json!(place.location)),
            ("location_index", json!(place.location_index)),
        ];
        entries
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key.to_owned(), value))
            .collect()
    }

    /// Drives the route again, since VROOM saves the setup between tasks at one place.
    fn route(&self, tour: &Tour) -> Value {
        let (problem, trip) = (self.itinerary.problem, &tour.trip);
        let last_load = trip.calls.last().map_or(trip.load, |call| call.load);
        let jobs = trip.calls.iter().map(|call| ("job", call.stop as usize, call.load));
        // Without a depot, VROOM puts the start or the end at the nearest job.
        let [first, last] = [0, trip.calls.len() - 1].map(|index| trip.calls[index].stop as usize);
        let start = ("start", tour.start.unwrap_or(first), trip.load);
        let nodes = [start].into_iter().chain(jobs).chain([("end", tour.end.unwrap_or(last), last_load)]);
        let (mut time, mut last, mut steps) = (trip.departure, None::<usize>, Vec::new());
        let [mut setups, mut services, mut driven, mut waits, mut priority, mut distance] = [0.0; 6];
        let nowhere = VroomNode::default();
        for (kind, node, load) in nodes {
            let is_stand_in = kind != "job" && node >= problem.depots.len();
            let (place, rules) = if is_stand_in {
                (&nowhere, Job::default())
            } else {
                (&self.facts.nodes[node], problem.stop(node))
            };
            let drive = last.map_or(0.0, |last| problem.travel_time(problem.rounding, last, node));
            let has_moved = last.is_none_or(|last| self.facts.nodes[last].identity() != place.identity());
            let (arrival, setup) = (time + drive, if has_moved { place.setup } else { 0.0 });
            let (wait, service) =
                ((rules.task.window[0] - arrival).max(0.0), rules.task.service_time - place.setup);
            distance += last.and_then(|last| self.metres(last, node)).unwrap_or(0.0);
            (time, last, driven) =
                (arrival + wait + setup + service, Some(node).filter(|_| !is_stand_in), driven + drive);
            (setups, services, waits, priority) =
                (setups + setup, services + service, waits + wait, priority + f64::from(place.priority));
            let mut step = self.step(kind, node);
            let times = [
                ("arrival", arrival),
                ("duration", driven),
                ("setup", setup),
                ("service", service),
                ("waiting_time", wait),
            ];
            step.extend(times.map(|(key, time)| (key.to_owned(), whole(time))));
            step.extend(self.metres(0, 0).map(|_| ("distance".to_owned(), whole(distance))));
            step.extend((kind == "job").then(|| ("job".to_owned(), place.id.into())));
            step.extend((self.facts.load_kinds > 0).then(|| ("load".to_owned(), self.loads(&load))));
            step.insert("violations".to_owned(), json!([]));
            steps.push(step);
        }
        let totals = TOTALS.into_iter().zip([tour.cost, setups, services, driven, waits, priority, distance]);
        let totals = totals.filter(|&(key, _)| key != "distance" || self.metres(0, 0).is_some());
        let mut route = Map::from_iter(totals.map(|(key, total)| (key.to_owned(), whole(total))));
        self.add_amounts(&mut route, || trip.calls.iter());
        let (id, name) = &self.facts.vehicles[tour.number - 1];
        route.extend(name.as_ref().map(|name| ("description".to_owned(), json!(name))));
        route.extend(
            [("vehicle", json!(id)), ("steps", json!(steps)), ("violations", json!([]))]
                .map(|(key, value)| (key.to_owned(), value)),
        );
        route.into()
    }
}
