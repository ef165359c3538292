//! Reads a VROOM problem with VROOM's meaning: every job is optional, and plans rank by the sum of their priorities,
//! then by the number of their jobs, and then by cost.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use gls_core::LOAD_KINDS;

use super::input::{self, Input, Matrices};
use super::ways::{Distances, Site, ways};
use crate::memory;
use crate::messages::{
    Error, Result, VroomError, Warning, ensure, expected, printable, quote, refuse, too_many, unsupported,
};
use crate::origin::{Identity, Vroom, VroomNode};
use crate::problem::{
    ALWAYS, Depot, Job, Loads, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, MAX_VALUE, Problem, Task, Travel, Vehicle,
};
use crate::read::{ReadOptions, Remarks};
use crate::scale::longest_road;

/// The memory that parsing takes for each byte of JSON.
const MEMORY_PER_BYTE: usize = 40;
const MOST_PRIORITY: u32 = 100;
const COST_PER_HOUR: u32 = 3600;

/// The depots at which a vehicle starts and ends.
type Ends = [Option<usize>; 2];
/// The different types of vehicle.
type Types<'t> = BTreeSet<Option<&'t String>>;

pub fn read(text: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Problem> {
    ensure!(options.capacity.is_none() && options.vehicles.is_none(), VroomError::OwnVehicles);
    let per_byte = if text.contains("\"matri") { 4 } else { MEMORY_PER_BYTE };
    memory::ensure_free(per_byte * text.len(), "reading the problem")?;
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

    let mut sites = Sites { has_matrices, ..Sites::default() };
    let ends = vehicles.iter().map(|vehicle| sites.ends_of(vehicle)).collect::<Result<Vec<_>>>()?;
    // Each depot has a place of its own.
    let depots = Vec::from_iter((0..sites.nodes.len()).map(|place| Depot { place, window: ALWAYS }));
    let (skills, load_kinds) = (Skills::of(jobs, vehicles)?, vehicles[0].capacity.len());
    let types = BTreeSet::from_iter(vehicles.iter().map(|vehicle| vehicle.kind.as_ref()));
    let job = |given: &input::Job| {
        job(given, &types, &skills, load_kinds, &mut sites)
            .map_err(|error| error.within(format!("job {}", given.id)))
    };
    let jobs = jobs.iter().map(job).collect::<Result<_>>()?;
    let Sites { nodes, places, .. } = sites;
    warn_of_shared_setups(&nodes, remarks);
    let limit = if has_matrices { MAX_MATRIX_CUSTOMERS } else { usize::MAX };
    ensure!(nodes.len() - 1 <= limit, too_many("jobs for a matrix", limit));
    let (roads, stands_for, distances) = ways(matrices, &places, vehicles, options)?;
    let mut problem = Problem { depots, jobs, has_clock: true, wants_timetable: true, ..roads };
    problem.objective.is_partial = true;

    let single = vehicles.iter().zip(ends).map(|(vehicle, ends)| {
        kind(vehicle, ends, &skills, load_kinds, stands_for)
            .map_err(|error| error.within(format!("vehicle {}", vehicle.id)))
    });
    problem.set_vehicles(single.collect::<Result<_>>()?);
    let depots = problem.depots.len();
    let name = |(index, node): (usize, &VroomNode)| match &node.description {
        _ if index < depots => format!("depot {}", node.location_index.unwrap_or(index)),
        Some(text) if !text.trim().is_empty() => format!("{} ({})", printable(text), node.id),
        _ => format!("job {}", node.id),
    };
    problem.stop_names = nodes.iter().enumerate().map(name).collect();
    rank_by_priority(&mut problem, &nodes[depots..], options)?;
    remarks.note("every job is optional, and plans rank by priorities, then by jobs served, then by cost");
    let vehicles = vehicles.iter().map(|vehicle| (vehicle.id, vehicle.description.clone())).collect();
    remarks.origin.distances_from = has_matrices.then(|| format!("the file's {}", stands_for.key()));
    remarks.origin.durations_from = has_matrices.then(|| "the file's durations".to_owned());
    remarks.origin.vroom = Some(Vroom { nodes, vehicles, distances, load_kinds });
    Ok(problem)
}

fn refuse_what_is_not_modelled(Input { jobs, shipments, vehicles, .. }: &Input) -> Result<()> {
    ensure!(shipments.is_empty(), unsupported("shipments from one stop to another", "the file"));
    ensure!(!jobs.is_empty() && !vehicles.is_empty(), VroomError::Empty);
    ensure!(jobs.len() <= MAX_CUSTOMERS, too_many("jobs", MAX_CUSTOMERS));
    let mut ids = HashSet::new();
    if let Some(job) = jobs.iter().find(|job| !ids.insert(job.id)) {
        refuse!(VroomError::SameId { id: job.id });
    }
    let way = |vehicle: &input::Vehicle| {
        (vehicle.profile.clone().unwrap_or("car".to_owned()), vehicle.speed_factor.unwrap_or(1.0))
    };
    for vehicle in vehicles {
        let (id, loads) = (vehicle.id, vehicle.capacity.len());
        let by = format!("vehicle {id}");
        ensure!(vehicle.breaks.is_empty(), unsupported("breaks", by));
        ensure!(vehicle.costs.per_task_hour == 0, unsupported("costs for task time (per_task_hour)", by));
        ensure!(loads <= LOAD_KINDS, too_many("capacities of a vehicle", LOAD_KINDS));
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

/// The nodes so far, and the different places that they are at.
#[derive(Default)]
struct Sites {
    has_matrices: bool,
    nodes: Vec<VroomNode>,
    places: Vec<Site>,
    known: HashMap<Identity, usize>,
    depots: HashMap<Identity, usize>,
}

impl Sites {
    /// Gives the node's place.
    fn add(&mut self, node: VroomNode) -> Result<usize> {
        let (index, location) = (node.location_index, node.location);
        ensure!(!self.has_matrices || index.is_some(), VroomError::NoIndex);
        ensure!(self.has_matrices || location.is_some(), VroomError::NoCoordinates);
        let key = (index, location.map(|pair| pair.map(f64::to_bits)));
        let place = *self.known.entry(key).or_insert(self.places.len());
        self.places.extend((place == self.places.len()).then_some((index, location)));
        self.nodes.push(node);
        Ok(place)
    }

    /// Adds a depot for each end of the vehicle that has none yet.
    fn ends_of(&mut self, vehicle: &input::Vehicle) -> Result<Ends> {
        let mut depot = |location: Option<[f64; 2]>, location_index: Option<usize>| {
            let node = VroomNode { location, location_index, ..VroomNode::default() };
            let known = self.depots.get(&node.identity()).copied();
            if known.is_some() || (location, location_index) == (None, None) {
                return Ok(known);
            }
            self.depots.insert(node.identity(), self.nodes.len());
            self.add(node).map(Some).map_err(|error| error.within(format!("vehicle {}", vehicle.id)))
        };
        let ends = [depot(vehicle.start, vehicle.start_index)?, depot(vehicle.end, vehicle.end_index)?];
        ensure!(ends != [None; 2], VroomError::NoEnds { id: vehicle.id });
        Ok(ends)
    }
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
    types: &Types,
    skills: &Skills,
    load_kinds: usize,
    sites: &mut Sites,
) -> Result<Job> {
    let &input::Job { id, priority, location, location_index, .. } = job;
    ensure!(priority <= MOST_PRIORITY, expected(format!("a priority from 0 to {MOST_PRIORITY}"), priority));
    let for_all_types = |by_type: &BTreeMap<String, u32>, default: u32| {
        let time = |kind: &Option<&String>| *kind.and_then(|kind| by_type.get(kind)).unwrap_or(&default);
        let times = BTreeSet::from_iter(types.iter().map(time));
        times.first().filter(|_| times.len() == 1).copied().map(f64::from).ok_or(VroomError::TimesByType)
    };
    let setup = for_all_types(&job.setup_per_type, job.setup)?;
    let service_time = setup + for_all_types(&job.service_per_type, job.service)?;
    let window = match job.time_windows.as_deref() {
        None => ALWAYS,
        Some([window]) => window.map(f64::from),
        Some([]) => refuse!(VroomError::NoWindows),
        Some(_) => refuse!(unsupported("several windows for a stop", "the job")),
    };
    let description = job.description.clone();
    let place = sites.add(VroomNode { id, description, location, location_index, setup, priority })?;
    let delivery = job.delivery.as_ref().or(job.amount.as_ref().filter(|_| job.pickup.is_none()));
    Ok(Job {
        task: Task { place, window, service_time },
        delivery: loads(delivery.map(Vec::as_slice), load_kinds, 0.0)?,
        pickup: loads(job.pickup.as_deref(), load_kinds, 0.0)?,
        skills: skills.bits(&job.skills),
        prize: None,
    })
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
        ensure!(bits.len() <= 64, too_many("groups of vehicles that skills pick out", 64));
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
        Distances::TravelTimes => refuse!(VroomError::NeedsDistances),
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
