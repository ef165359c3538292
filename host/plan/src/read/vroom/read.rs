//! Reads a VROOM problem with VROOM's meaning: every job is optional, and plans rank by the sum of their priorities,
//! then by the number of their jobs, and then by cost.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use gls_core::LOAD_KINDS;

use super::input::{self, Input, Matrices};
use super::ways::{Distances, ways};
use crate::memory;
use crate::messages::{
    Cause, Error, Result, VroomError, Warning, ensure, expected, printable, quote, refuse,
};
use crate::origin::{Origin, Vroom, VroomNode};
use crate::problem::{
    ALWAYS, Depot, Job, Loads, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, MAX_VALUE, Problem, Task, Travel, Vehicle,
};
use crate::read::options::ReadOptions;
use crate::read::remarks::Remarks;
use crate::scale::longest_road;

/// The memory that parsing takes for each byte of JSON.
const MEMORY_PER_BYTE: usize = 40;
const MOST_PRIORITY: u32 = 100;
const COST_PER_HOUR: u32 = 3600;

/// The depots at which a vehicle starts and ends.
type Ends = [Option<usize>; 2];

pub fn read(
    text: &str,
    options: &ReadOptions,
    origin: &mut Origin,
    remarks: &mut Remarks,
) -> Result<Problem> {
    ensure!(options.capacity.is_none() && options.vehicles.is_none(), VroomError::OwnVehicles);
    memory::ensure_free(
        text.len() * if text.contains("\"matri") { 4 } else { MEMORY_PER_BYTE },
        "reading the problem",
    )?;
    let mut input: Input = serde_json::from_str(text)
        .map_err(|error| Error::json("a problem in VROOM's form, with jobs and vehicles", error))?;
    refuse_what_is_not_modelled(&input)?;
    warn_of_what_is_not_used(&input, remarks);
    let profile = input.vehicles[0].profile.as_deref().unwrap_or("car");
    let matrices = input
        .matrices
        .remove(profile)
        .or(input.matrix.take().map(|matrix| Matrices { durations: Some(matrix), ..Matrices::default() }));
    let (Input { jobs, vehicles, .. }, has_matrices) = (&input, matrices.is_some());

    let (mut nodes, ends) = depots(vehicles, has_matrices)?;
    let (depots, mut orders) = (nodes.len(), Vec::with_capacity(jobs.len()));
    let (skills, load_kinds) = (Skills::of(jobs, vehicles)?, vehicles[0].capacity.len());
    let types = BTreeSet::from_iter(vehicles.iter().map(|vehicle| vehicle.kind.as_ref()));
    for given in jobs {
        let read = job(given, &types, &skills, load_kinds, has_matrices);
        let (node, job) = read.map_err(|error| error.within(format!("job {}", given.id)))?;
        nodes.push(node);
        orders.push(job);
    }
    warn_of_shared_setups(&nodes, remarks);
    let (places, place_of) = places(&nodes);
    ensure!(
        !has_matrices || nodes.len() <= MAX_MATRIX_CUSTOMERS + 1,
        Cause::TooMany { what: "jobs for a matrix", limit: MAX_MATRIX_CUSTOMERS }
    );
    let (mut problem, stands_for, distances) = ways(matrices, &places, vehicles, options)?;
    problem.depots = place_of[..depots].iter().map(|&place| Depot { place, window: ALWAYS }).collect();
    orders.iter_mut().zip(&place_of[depots..]).for_each(|(job, &place)| job.task.place = place);
    (problem.jobs, problem.has_clock, problem.wants_timetable) = (orders, true, true);
    problem.objective.is_partial = true;

    let single = vehicles.iter().zip(ends).map(|(vehicle, ends)| {
        kind(vehicle, ends, &skills, load_kinds, stands_for)
            .map_err(|error| error.within(format!("vehicle {}", vehicle.id)))
    });
    problem.set_vehicles(single.collect::<Result<_>>()?);
    let name = |(index, node): (usize, &VroomNode)| match &node.description {
        _ if index < depots => format!("depot {}", node.location_index.unwrap_or(index)),
        Some(text) if !text.trim().is_empty() => format!("{} ({})", printable(text), node.id),
        _ => format!("job {}", node.id),
    };
    problem.stop_names = nodes.iter().enumerate().map(name).collect();
    rank_by_priority(&mut problem, &nodes[depots..], options)?;
    remarks.note("every job is optional, and plans rank by priorities, then by jobs served, then by cost");
    let vehicles = vehicles.iter().map(|vehicle| (vehicle.id, vehicle.description.clone())).collect();
    origin.distances_from = has_matrices.then(|| format!("the file's {}", stands_for.key()));
    origin.durations_from = has_matrices.then(|| "the file's durations".to_owned());
    origin.vroom = Some(Vroom { nodes, vehicles, distances, load_kinds });
    Ok(problem)
}

/// The first node at each different place, and the place of each node.
fn places(nodes: &[VroomNode]) -> (Vec<&VroomNode>, Vec<usize>) {
    let (mut places, mut known) = (Vec::new(), HashMap::new());
    let place_of = Vec::from_iter(nodes.iter().map(|node| {
        *known.entry((node.location_index, node.location.map(|pair| pair.map(f64::to_bits)))).or_insert_with(
            || {
                places.push(node);
                places.len() - 1
            },
        )
    }));
    (places, place_of)
}

fn refuse_what_is_not_modelled(Input { jobs, shipments, vehicles, .. }: &Input) -> Result<()> {
    ensure!(
        shipments.is_empty(),
        Cause::Unsupported { what: "shipments from one stop to another", by: "the file".into() }
    );
    ensure!(!jobs.is_empty() && !vehicles.is_empty(), VroomError::Empty);
    ensure!(jobs.len() <= MAX_CUSTOMERS, Cause::TooMany { what: "jobs", limit: MAX_CUSTOMERS });
    let mut ids = HashSet::new();
    if let Some(job) = jobs.iter().find(|job| !ids.insert(job.id)) {
        refuse!(VroomError::SameId { id: job.id });
    }
    let way = |vehicle: &input::Vehicle| {
        (vehicle.profile.clone().unwrap_or("car".to_owned()), vehicle.speed_factor.unwrap_or(1.0))
    };
    for vehicle in vehicles {
        let (id, loads) = (vehicle.id, vehicle.capacity.len());
        let unsupported = |what| Cause::Unsupported { what, by: format!("vehicle {id}") };
        ensure!(vehicle.breaks.is_empty(), unsupported("breaks"));
        ensure!(vehicle.costs.per_task_hour == 0, unsupported("costs for task time (per_task_hour)"));
        ensure!(loads <= LOAD_KINDS, in format!("vehicle {id}"), Cause::TooMany { what: "capacities", limit: LOAD_KINDS });
        ensure!(way(vehicle) == way(&vehicles[0]), VroomError::SeveralProfiles { first: vehicles[0].id, id });
    }
    Ok(())
}

fn warn_of_what_is_not_used(input: &Input, remarks: &mut Remarks) {
    let of_vehicles = input.vehicles.iter().flat_map(|vehicle| [&vehicle.other, &vehicle.costs.other]);
    let others = input
        .jobs
        .iter()
        .map(|job| &job.other)
        .chain(of_vehicles)
        .chain(input.matrices.values().map(|it| &it.other));
    // The options are for VROOM's server.
    let keys = BTreeSet::from_iter(
        others.chain([&input.other]).flat_map(BTreeMap::keys).filter(|&key| key != "options"),
    );
    remarks.warn_of(keys.into_iter().map(|key| quote(key)), Warning::UnusedKeys);
    let with_steps = input.vehicles.iter().filter(|vehicle| !vehicle.steps.is_empty());
    remarks.warn_of(with_steps.map(|vehicle| vehicle.id.to_string()), Warning::UnusedSteps);
}

fn place(location: Option<[f64; 2]>, index: Option<usize>, has_matrices: bool) -> Result<VroomNode> {
    ensure!(!has_matrices || index.is_some(), VroomError::NoIndex);
    ensure!(has_matrices || location.is_some(), VroomError::NoCoordinates);
    Ok(VroomNode { location, location_index: index, ..VroomNode::default() })
}

/// The different places at which vehicles start or end, and each vehicle's two.
fn depots(vehicles: &[input::Vehicle], has_matrices: bool) -> Result<(Vec<VroomNode>, Vec<Ends>)> {
    let (mut places, mut known, mut all) = (Vec::new(), HashMap::new(), Vec::new());
    for vehicle in vehicles {
        let mut ends = [None; 2];
        for (end, (location, index)) in
            ends.iter_mut().zip([(vehicle.start, vehicle.start_index), (vehicle.end, vehicle.end_index)])
        {
            if location.is_some() || index.is_some() {
                let place = place(location, index, has_matrices)
                    .map_err(|error| error.within(format!("vehicle {}", vehicle.id)))?;
                *end = Some(*known.entry(place.identity()).or_insert_with(|| {
                    places.push(place);
                    places.len() - 1
                }));
            }
        }
        ensure!(ends != [None; 2], VroomError::NoEnds { id: vehicle.id });
        all.push(ends);
    }
    Ok((places, all))
}

fn loads(amounts: Option<&[u64]>, kinds: usize, missing: f64) -> Result<Loads> {
    let amounts = amounts.unwrap_or_default();
    ensure!(
        amounts.is_empty() && missing == 0.0 || amounts.len() == kinds,
        expected(format!("{kinds} amounts as in the first vehicle's capacity"), amounts.len())
    );
    Ok(std::array::from_fn(|kind| amounts.get(kind).map_or(missing, |&amount| amount as f64)))
}

fn job(
    job: &input::Job,
    types: &BTreeSet<Option<&String>>,
    skills: &Skills,
    load_kinds: usize,
    has_matrices: bool,
) -> Result<(VroomNode, Job)> {
    ensure!(
        job.priority <= MOST_PRIORITY,
        expected(format!("a priority from 0 to {MOST_PRIORITY}"), job.priority)
    );
    let for_all_types = |by_type: &BTreeMap<String, u32>, default: u32| -> Result<f64> {
        let times = BTreeSet::from_iter(
            types.iter().map(|kind| *kind.and_then(|kind| by_type.get(kind)).unwrap_or(&default)),
        );
        ensure!(times.len() == 1, VroomError::TimesByType);
        Ok(times.first().copied().map_or(0.0, f64::from))
    };
    let setup = for_all_types(&job.setup_per_type, job.setup)?;
    let window = match job.time_windows.as_deref() {
        None => ALWAYS,
        Some([window]) => window.map(f64::from),
        Some([]) => refuse!(VroomError::NoWindows),
        Some(_) => refuse!(Cause::Unsupported { what: "several windows for a stop", by: "the job".into() }),
    };
    let delivery = job.delivery.as_ref().or(job.amount.as_ref().filter(|_| job.pickup.is_none()));
    let stop = Job {
        delivery: loads(delivery.map(Vec::as_slice), load_kinds, 0.0)?,
        pickup: loads(job.pickup.as_deref(), load_kinds, 0.0)?,
        task: Task {
            place: 0,
            window,
            service_time: setup + for_all_types(&job.service_per_type, job.service)?,
        },
        skills: skills.bits(&job.skills),
        prize: None,
    };
    let place = place(job.location, job.location_index, has_matrices)?;
    Ok((
        VroomNode {
            id: job.id,
            description: job.description.clone(),
            setup,
            priority: job.priority,
            ..place
        },
        stop,
    ))
}

fn warn_of_shared_setups(places: &[VroomNode], remarks: &mut Remarks) {
    let mut uses = HashMap::<_, usize>::new();
    places.iter().for_each(|place| *uses.entry(place.identity()).or_default() += 1);
    let shared = places.iter().filter(|place| place.setup > 0.0 && uses[&place.identity()] > 1);
    remarks.warn_of(shared.map(|place| place.id.to_string()), Warning::SharedSetup);
}

/// The bit of each skill that a job needs. Skills that the same vehicles have share one.
struct Skills(BTreeMap<u32, u32>);

impl Skills {
    fn of(jobs: &[input::Job], vehicles: &[input::Vehicle]) -> Result<Self> {
        let mut holders = BTreeMap::from_iter(
            jobs.iter().flat_map(|job| &job.skills).map(|&skill| (skill, BTreeSet::new())),
        );
        for (index, vehicle) in vehicles.iter().enumerate() {
            vehicle
                .skills
                .iter()
                .for_each(|skill| holders.get_mut(skill).into_iter().for_each(|it| _ = it.insert(index)));
        }
        let mut bits = HashMap::new();
        let numbered = holders.into_iter().map(|(skill, holders)| {
            let next = bits.len() as u32;
            (skill, *bits.entry(holders).or_insert(next))
        });
        let skills = Self(numbered.collect());
        ensure!(
            bits.len() <= 64,
            Cause::TooMany { what: "groups of vehicles that skills pick out", limit: 64 }
        );
        Ok(skills)
    }

    fn bits(&self, skills: &[u32]) -> u64 {
        skills.iter().filter_map(|skill| self.0.get(skill)).fold(0, |bits, bit| bits | 1 << bit)
    }
}

fn kind(
    vehicle: &input::Vehicle,
    [start, end]: Ends,
    skills: &Skills,
    load_kinds: usize,
    distances: Distances,
) -> Result<Vehicle> {
    let (costs, per_hour) = (&vehicle.costs, vehicle.costs.per_hour.unwrap_or(COST_PER_HOUR));
    let counts_metres = costs.per_km > 0 || vehicle.max_distance.is_some();
    let has_limit = vehicle.max_travel_time.is_some();
    let (limit, cost_per_distance, cost_per_travel_time) = match distances {
        Distances::Metres if !has_limit => {
            (vehicle.max_distance, f64::from(costs.per_km) / 1000.0, f64::from(per_hour) / 3600.0)
        }
        Distances::TravelTimes if !counts_metres => {
            (vehicle.max_travel_time, 0.0, f64::from(per_hour) / 3600.0)
        }
        Distances::Costs if !counts_metres && !has_limit && per_hour == COST_PER_HOUR => (None, 1.0, 0.0),
        Distances::Costs => refuse!(VroomError::RatesBesideCosts),
        Distances::Metres => refuse!(VroomError::TravelTimeNeedsMatrices),
        Distances::TravelTimes => {
            refuse!(VroomError::NeedsDistances)
        }
    };
    Ok(Vehicle {
        capacity: loads(Some(&vehicle.capacity), load_kinds, f64::INFINITY)?,
        start,
        end,
        shift: vehicle.time_window.map_or(ALWAYS, |window| window.map(f64::from)),
        max_distance: limit.map_or(f64::INFINITY, f64::from),
        max_stops: vehicle.max_tasks.and_then(|most| most.try_into().ok()),
        skills: skills.bits(&vehicle.skills),
        fixed_cost: costs.fixed.into(),
        cost_per_distance,
        cost_per_travel_time,
        ..Vehicle::default()
    })
}

/// With equal priorities, a partial plan already ranks as VROOM's does. Otherwise each job gets a prize above any
/// plan's cost, and each point of priority one above all those prizes together.
fn rank_by_priority(problem: &mut Problem, jobs: &[VroomNode], options: &ReadOptions) -> Result<()> {
    if jobs.iter().all(|job| job.priority == jobs[0].priority) {
        return Ok(());
    }
    let longest = longest_road(problem);
    let slowest = match problem.travel() {
        Travel::Matrix(times) => times.longest(),
        _ => longest * 3.6 / options.day.speed.unwrap_or(1.0),
    };
    let dearest = |kind: &Vehicle| {
        kind.fixed_cost + 2.0 * (kind.cost_per_distance * longest + kind.cost_per_travel_time * slowest)
    };
    let count = jobs.len() as f64;
    let job = (count * problem.vehicles.iter().map(dearest).fold(1.0, f64::max)).ceil();
    ensure!(job * count * f64::from(MOST_PRIORITY + 1) <= MAX_VALUE, VroomError::CannotRank);
    for (stop, place) in problem.jobs.iter_mut().zip(jobs) {
        stop.prize = Some(job * (1.0 + count * f64::from(place.priority)));
    }
    problem.objective.prizes_only_rank = true;
    Ok(())
}
