//! Writes plans in the form of VROOM's output.

use std::borrow::Cow;

use serde_json::{Map, Value, json};

use super::itinerary::{Itinerary, Tour};
use super::json_number;
use crate::check::{Call, Plan};
use crate::origin::{Vroom, VroomNode};
use crate::problem::{Job, Loads, Problem};

/// The keys that a route and the summary share. Each is a sum over the steps or the routes.
const TOTALS: [&str; 7] = ["cost", "setup", "service", "duration", "waiting_time", "priority", "distance"];

/// What a problem in VROOM's form would say about the instance.
fn facts(problem: &Problem, vehicles: usize) -> Vroom {
    let place = |node: usize| VroomNode {
        id: node as u64,
        description: problem.stop_names.get(node).cloned(),
        location: problem.position_on_globe(node).map(|[north, east]| [east, north]),
        location_index: Some(node),
        ..VroomNode::default()
    };
    let name = |index| problem.kind_of(index).and_then(|kind| problem.vehicles[kind].name.clone());
    let vehicles = (1..).zip((0..vehicles).map(name)).collect();
    let nodes = (0..problem.nodes()).map(place).collect();
    Vroom { nodes, vehicles, distances: None, load_kinds: problem.load_kinds() }
}

fn whole(value: f64) -> Value {
    (value.round() as u64).into()
}

/// Adds the entries that are not null.
fn put<'k>(object: &mut Map<String, Value>, entries: impl IntoIterator<Item = (&'k str, Value)>) {
    object
        .extend(entries.into_iter().filter(|it| !it.1.is_null()).map(|(key, value)| (key.to_owned(), value)));
}

struct Writer<'w> {
    problem: &'w Problem,
    facts: &'w Vroom,
}

pub fn write(plan: Plan) -> String {
    let itinerary = &Itinerary::new(plan);
    let (problem, given) = (itinerary.problem, plan.instance.origin.vroom.as_ref());
    let facts = given.map_or_else(|| Cow::Owned(facts(problem, plan.routes.len())), Cow::Borrowed);
    let writer = Writer { problem, facts: &facts };
    let routes = Vec::from_iter(itinerary.tours.iter().map(|tour| writer.route(tour)));
    let unassigned =
        Vec::from_iter(plan.verdict.unserved.iter().map(|it| writer.step("job", it.stop as usize)));
    let mut summary = Map::new();
    for key in TOTALS.into_iter().filter(|&key| key != "distance" || writer.metres(0, 0).is_some()) {
        let total: u64 = routes.iter().filter_map(|route| route[key].as_u64()).sum();
        put(&mut summary, [(key, total.into())]);
    }
    writer.add_amounts(&mut summary, itinerary.tours.iter().flat_map(|tour| &tour.trip.calls));
    let counts = [("routes", json!(routes.len())), ("unassigned", json!(unassigned.len()))];
    put(&mut summary, counts.into_iter().chain([("violations", json!([]))]));
    json!({ "code": 0, "summary": summary, "unassigned": unassigned, "routes": routes }).to_string() + "\n"
}

impl Writer<'_> {
    fn metres(&self, from: usize, to: usize) -> Option<f64> {
        let problem = self.problem;
        let cell = problem.place(from) * problem.places.count + problem.place(to);
        let own = self.facts.distances.as_ref().map(|metres| metres[cell]);
        own.or_else(|| Some(problem.distance(from, to) * problem.metres_per_unit()?))
    }

    /// Null if there are no loads.
    fn loads(&self, loads: &Loads) -> Value {
        let amounts = Vec::from_iter(loads[..self.facts.load_kinds].iter().map(|&load| json_number(load)));
        json!(Some(amounts).filter(|amounts| !amounts.is_empty()))
    }

    fn add_amounts<'c>(&self, object: &mut Map<String, Value>, calls: impl Iterator<Item = &'c Call>) {
        let jobs = Vec::from_iter(calls.map(|call| self.problem.stop(call.stop as usize)));
        let total = |of: fn(&Job) -> Loads| {
            self.loads(&std::array::from_fn(|kind| jobs.iter().map(|job| of(job)[kind]).sum()))
        };
        let (delivery, pickup) = (total(|job| job.delivery), total(|job| job.pickup));
        put(object, [("amount", delivery.clone()), ("delivery", delivery), ("pickup", pickup)]);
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
        let mut step = Map::new();
        put(&mut step, entries);
        step
    }

    /// Drives the route again, since VROOM saves the setup between tasks at one place.
    fn route(&self, tour: &Tour) -> Value {
        let (problem, trip) = (self.problem, &tour.trip);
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
            put(
                &mut step,
                [("arrival", whole(arrival)), ("duration", whole(driven)), ("setup", whole(setup))],
            );
            put(
                &mut step,
                [("service", whole(service)), ("waiting_time", whole(wait)), ("load", self.loads(&load))],
            );
            put(&mut step, self.metres(0, 0).map(|_| ("distance", whole(distance))));
            put(&mut step, [("job", json!((kind == "job").then_some(place.id))), ("violations", json!([]))]);
            steps.push(step);
        }
        let totals = TOTALS.into_iter().zip([tour.cost, setups, services, driven, waits, priority, distance]);
        let totals = totals.filter(|&(key, _)| key != "distance" || self.metres(0, 0).is_some());
        let mut route = Map::from_iter(totals.map(|(key, total)| (key.to_owned(), whole(total))));
        self.add_amounts(&mut route, trip.calls.iter());
        let (id, name) = &self.facts.vehicles[tour.number - 1];
        put(&mut route, [("vehicle", json!(id)), ("description", json!(name))]);
        put(&mut route, [("steps", json!(steps)), ("violations", json!([]))]);
        route.into()
    }
}
