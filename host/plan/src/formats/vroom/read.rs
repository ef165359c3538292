//! Reads a VROOM problem with VROOM's meaning: every job is optional, and plans rank by the sum of their priorities,
//! then by the number of their jobs, and then by cost.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use anyhow::{Context, Result, bail, ensure};
use gls_core::LOAD_KINDS;

use super::input::{Input, Job, Matrices, Vehicle};
use super::ways::{Distances, Ways, ways};
use crate::formats::error::{InputError, quote};
use crate::formats::remarks::Remarks;
use crate::formats::{Draft, ReadOptions, Text, printable};
use crate::instance::{
    ALWAYS, DayRules, Description, Loads, MAX_CUSTOMERS, MAX_VALUE, Origin, Rounding, StopRules, Travel,
    VehicleKind, Vroom, VroomPlace,
};
use crate::memory;

/// The memory that parsing takes for each byte of JSON.
const MEMORY_PER_BYTE: usize = 40;
const MOST_PRIORITY: u32 = 100;
const COST_PER_HOUR: u32 = 3600;

/// The depots at which a vehicle starts and ends.
type Ends = [Option<usize>; 2];

pub fn read(text: &Text, options: &ReadOptions) -> Result<Draft> {
    let has_matrix = text.content.contains("\"matri");
    memory::ensure_free(
        text.content.len() * if has_matrix { 4 } else { MEMORY_PER_BYTE },
        "reading the problem",
    )?;
    let input = text.parse(|content| {
        serde_json::from_str(content).map_err(|error| {
            InputError::new(
                error.line(),
                format!("expected a problem in VROOM's form, with jobs and vehicles: {error}"),
            )
        })
    })?;
    convert(input, options).with_context(|| text.name.clone())
}

fn convert(mut input: Input, options: &ReadOptions) -> Result<Draft> {
    let mut remarks = Remarks::default();
    refuse_what_is_not_modelled(&input)?;
    warn_of_what_is_not_used(&input, &mut remarks);
    let profile = input.vehicles[0].profile.as_deref().unwrap_or("car");
    let matrices = input
        .matrices
        .remove(profile)
        .or(input.matrix.take().map(|matrix| Matrices { durations: Some(matrix), ..Matrices::default() }));
    let (Input { jobs, vehicles, .. }, has_matrices) = (&input, matrices.is_some());

    let (mut places, ends) = depots(vehicles, has_matrices)?;
    let depots = places.len();
    let mut stops = vec![StopRules::default(); depots];
    let (skills, load_kinds) = (Skills::of(jobs, vehicles)?, vehicles[0].capacity.len());
    let types = BTreeSet::from_iter(vehicles.iter().map(|vehicle| vehicle.kind.as_ref()));
    for job in jobs {
        let (place, stop) = stop(job, &types, &skills, load_kinds, has_matrices)
            .with_context(|| format!("job {}", job.id))?;
        places.push(place);
        stops.push(stop);
    }
    warn_of_shared_setups(&places, &mut remarks);
    let Ways { costs, travel, unit, metres, stands_for } = ways(matrices, &places, vehicles, options)?;

    let mut day =
        DayRules { depots, stops, travel, has_clock: true, is_partial: true, ..DayRules::default() };
    for (vehicle, ends) in vehicles.iter().zip(ends) {
        let kind = kind(vehicle, ends, &skills, load_kinds, stands_for)
            .with_context(|| format!("vehicle {}", vehicle.id))?;
        let same =
            day.fleet.iter().position(|other| *other == VehicleKind { count: other.count, ..kind.clone() });
        day.fleet.extend(same.is_none().then_some(kind));
        let (index, most) = (same.unwrap_or(day.fleet.len() - 1), gls_core::Day::MAX_VEHICLE_KINDS);
        ensure!(index < most, "there are more than the limit of {most} different vehicles");
        day.fleet[index].count = Some(day.fleet[index].count.unwrap_or(0) + 1);
        day.numbered_vehicles.push(index);
    }
    let coordinates = places
        .iter()
        .map(|place| place.location.map(|[east, north]| [north, east]))
        .collect::<Option<Vec<_>>>();
    let name = |(node, place): (usize, &VroomPlace)| match &place.description {
        _ if node < depots => format!("depot {}", place.location_index.unwrap_or(node)),
        Some(description) if !description.trim().is_empty() => {
            format!("{} ({})", printable(description), place.id)
        }
        _ => format!("job {}", place.id),
    };
    let coordinates = coordinates.unwrap_or_default();
    let mut description = Description {
        rounding: if has_matrices { Rounding::None } else { Rounding::Nearest },
        cost_unit: unit,
        // Beside matrices, locations are only passed through, and need not be degrees.
        on_globe: !coordinates.is_empty()
            && coordinates.iter().all(|place| place[0].abs() <= 90.0 && place[1].abs() <= 180.0),
        coordinates,
        stop_names: places.iter().enumerate().map(name).collect(),
        ..Description::new(costs, vec![0.0; places.len()], f64::INFINITY)
    };
    ensure!(has_matrices || description.on_globe, "a location is not [longitude, latitude] in degrees");
    rank_by_priority(&mut day, &places, &description, options)?;
    description.day = Some(day);
    let vehicles = vehicles.iter().map(|vehicle| (vehicle.id, vehicle.description.clone())).collect();
    remarks.note("every job is optional, and plans rank by priorities, then by jobs served, then by cost");
    let origin = Origin {
        distances_from: has_matrices.then(|| format!("the file's {}", stands_for.key())),
        durations_from: has_matrices.then(|| "the file's durations".to_owned()),
        notes: remarks.notes,
        vroom: Some(Vroom { places, vehicles, distances: metres, load_kinds }),
        ..Origin::default()
    };
    Ok(Draft { origin, ..Draft::new(None, description, (0..depots).collect(), remarks.warnings) })
}

fn refuse_what_is_not_modelled(Input { jobs, shipments, vehicles, .. }: &Input) -> Result<()> {
    ensure!(shipments.is_empty(), "shipments from one stop to another are not supported");
    ensure!(!jobs.is_empty() && !vehicles.is_empty(), "expected at least one job and one vehicle");
    ensure!(jobs.len() <= MAX_CUSTOMERS, "there are too many jobs: the limit is {MAX_CUSTOMERS}");
    let mut ids = HashSet::new();
    if let Some(job) = jobs.iter().find(|job| !ids.insert(job.id)) {
        bail!("two jobs have the id {}", job.id);
    }
    let way = |vehicle: &Vehicle| {
        (vehicle.profile.clone().unwrap_or("car".to_owned()), vehicle.speed_factor.unwrap_or(1.0))
    };
    for vehicle in vehicles {
        let (id, loads) = (vehicle.id, vehicle.capacity.len());
        ensure!(vehicle.breaks.is_empty(), "breaks are not supported, and vehicle {id} has some");
        ensure!(
            vehicle.costs.per_task_hour == 0,
            "costs for task time (per_task_hour) are not supported, and vehicle {id} has one"
        );
        ensure!(loads <= LOAD_KINDS, "vehicle {id} has {loads} capacities: the limit is {LOAD_KINDS}");
        ensure!(
            way(vehicle) == way(&vehicles[0]),
            "more than one matrix profile is not supported, and vehicles {} and {id} differ in profile or speed_factor",
            vehicles[0].id
        );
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
    remarks.warn_of(keys.into_iter().map(|key| quote(key)), |list| format!("keys not used: {list}"));
    let with_steps = input.vehicles.iter().filter(|vehicle| !vehicle.steps.is_empty());
    remarks.warn_of(with_steps.map(|vehicle| vehicle.id.to_string()), |list| {
        format!("the steps of vehicle {list} are not used: pass a plan to begin from with --start")
    });
}

fn place(location: Option<[f64; 2]>, index: Option<usize>, has_matrices: bool) -> Result<VroomPlace> {
    ensure!(!has_matrices || index.is_some(), "with custom matrices, each place needs its index");
    ensure!(has_matrices || location.is_some(), "without custom matrices, each place needs its coordinates");
    Ok(VroomPlace { location, location_index: index, ..VroomPlace::default() })
}

/// The different places at which vehicles start or end, and each vehicle's two.
fn depots(vehicles: &[Vehicle], has_matrices: bool) -> Result<(Vec<VroomPlace>, Vec<Ends>)> {
    let (mut places, mut known, mut all) = (Vec::new(), HashMap::new(), Vec::new());
    for vehicle in vehicles {
        let mut ends = [None; 2];
        for (end, (location, index)) in
            ends.iter_mut().zip([(vehicle.start, vehicle.start_index), (vehicle.end, vehicle.end_index)])
        {
            if location.is_some() || index.is_some() {
                let place = place(location, index, has_matrices)
                    .with_context(|| format!("vehicle {}", vehicle.id))?;
                *end = Some(*known.entry(place.identity()).or_insert_with(|| {
                    places.push(place);
                    places.len() - 1
                }));
            }
        }
        ensure!(ends != [None; 2], "vehicle {} has neither a start nor an end", vehicle.id);
        all.push(ends);
    }
    Ok((places, all))
}

fn loads(amounts: Option<&[u64]>, kinds: usize, missing: f64) -> Result<Loads> {
    let amounts = amounts.unwrap_or_default();
    ensure!(
        amounts.is_empty() && missing == 0.0 || amounts.len() == kinds,
        "expected {kinds} amounts as in the first vehicle's capacity, found {}",
        amounts.len()
    );
    Ok(std::array::from_fn(|kind| amounts.get(kind).map_or(missing, |&amount| amount as f64)))
}

fn stop(
    job: &Job,
    types: &BTreeSet<Option<&String>>,
    skills: &Skills,
    load_kinds: usize,
    has_matrices: bool,
) -> Result<(VroomPlace, StopRules)> {
    ensure!(
        job.priority <= MOST_PRIORITY,
        "expected a priority from 0 to {MOST_PRIORITY}, found {}",
        job.priority
    );
    let for_all_types = |by_type: &BTreeMap<String, u32>, default: u32| {
        let times = BTreeSet::from_iter(
            types.iter().map(|kind| *kind.and_then(|kind| by_type.get(kind)).unwrap_or(&default)),
        );
        ensure!(
            times.len() == 1,
            "times that differ by vehicle (service_per_type, setup_per_type) are not supported"
        );
        Ok(times.first().copied().map_or(0.0, f64::from))
    };
    let setup = for_all_types(&job.setup_per_type, job.setup)?;
    let window = match job.time_windows.as_deref() {
        None => ALWAYS,
        Some([window]) => window.map(f64::from),
        Some([]) => bail!("time_windows is empty: leave it out to allow any time"),
        Some(_) => bail!("several windows for a stop are not supported"),
    };
    let delivery = job.delivery.as_ref().or(job.amount.as_ref().filter(|_| job.pickup.is_none()));
    let stop = StopRules {
        delivery: loads(delivery.map(Vec::as_slice), load_kinds, 0.0)?,
        pickup: loads(job.pickup.as_deref(), load_kinds, 0.0)?,
        service_time: setup + for_all_types(&job.service_per_type, job.service)?,
        window,
        skills: skills.bits(&job.skills),
        prize: None,
    };
    let place = place(job.location, job.location_index, has_matrices)?;
    Ok((
        VroomPlace {
            id: job.id,
            description: job.description.clone(),
            setup,
            priority: job.priority,
            ..place
        },
        stop,
    ))
}

fn warn_of_shared_setups(places: &[VroomPlace], remarks: &mut Remarks) {
    let mut uses = HashMap::<_, usize>::new();
    places.iter().for_each(|place| *uses.entry(place.identity()).or_default() += 1);
    let shared = places.iter().filter(|place| place.setup > 0.0 && uses[&place.identity()] > 1);
    remarks.warn_of(shared.map(|place| place.id.to_string()), |list| {
        format!("the search allows for the setup of job {list} even right after a task at the same place, so a plan that needs that time is missed")
    });
}

/// The bit of each skill that a job needs. Skills that the same vehicles have share one.
struct Skills(BTreeMap<u32, u32>);

impl Skills {
    fn of(jobs: &[Job], vehicles: &[Vehicle]) -> Result<Self> {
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
            "the skills pick out {} different groups of vehicles: the limit is 64",
            bits.len()
        );
        Ok(skills)
    }

    fn bits(&self, skills: &[u32]) -> u64 {
        skills.iter().filter_map(|skill| self.0.get(skill)).fold(0, |bits, bit| bits | 1 << bit)
    }
}

fn kind(
    vehicle: &Vehicle,
    [start, end]: Ends,
    skills: &Skills,
    load_kinds: usize,
    distances: Distances,
) -> Result<VehicleKind> {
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
        Distances::Costs => bail!(
            "beside a matrix of costs, per_hour, per_km, max_distance and max_travel_time are not supported"
        ),
        Distances::Metres => bail!("max_travel_time is supported only with custom matrices"),
        Distances::TravelTimes => {
            bail!(
                "per_km and max_distance need a matrix of distances, and are not supported together with max_travel_time"
            )
        }
    };
    Ok(VehicleKind {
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
        ..VehicleKind::default()
    })
}

/// With equal priorities, a partial plan already ranks as VROOM's does. Otherwise each job gets a prize above any
/// plan's cost, and each point of priority one above all those prizes together.
fn rank_by_priority(
    day: &mut DayRules,
    places: &[VroomPlace],
    description: &Description,
    options: &ReadOptions,
) -> Result<()> {
    let jobs = &places[day.depots..];
    if jobs.iter().all(|job| job.priority == jobs[0].priority) {
        return Ok(());
    }
    let longest = description.longest_road();
    let slowest = match &day.travel {
        Travel::Matrix(times) => times.longest(),
        _ => longest * 3.6 / options.day.speed.unwrap_or(1.0),
    };
    let dearest = |kind: &VehicleKind| {
        kind.fixed_cost + 2.0 * (kind.cost_per_distance * longest + kind.cost_per_travel_time * slowest)
    };
    let count = jobs.len() as f64;
    let job = (count * day.fleet.iter().map(dearest).fold(1.0, f64::max)).ceil();
    ensure!(
        job * count * f64::from(MOST_PRIORITY + 1) <= MAX_VALUE,
        "with priorities, the jobs are too many or too dear to rank exactly"
    );
    for (stop, place) in day.stops[day.depots..].iter_mut().zip(jobs) {
        stop.prize = Some(job * (1.0 + count * f64::from(place.priority)));
    }
    day.prizes_only_rank = true;
    Ok(())
}
