//! A day's plan that follows changes to its orders.
//!
//! Each change scales the day afresh and gives it a new solver. A solver that lived on would keep the first day's
//! scales, under which a later order might be too heavy, too precise or too late to be told apart.

use std::sync::Arc;

use gls_core::Status;

use super::model::{Model, Search};
use super::pace::Pace;
use super::run::{check_found, with_kinds};
use super::terms::{STEP, Terms};
use super::{Options, Solved};
use crate::Instance;
use crate::check::{Verdict, check};
use crate::messages::{Cause, Mention, NoPlan, PlanError, Result, ensure, refuse};
use crate::origin::Value;
use crate::problem::{Costs, Job, Problem, Task, Travel};

/// A feasible plan with its locks. A change gives a new one, so a change that is refused loses nothing.
#[derive(Clone, Debug)]
pub struct Replanner {
    pub instance: Arc<Instance>,
    pub solved: Solved,
    /// For each vehicle, the stops with which its route must begin.
    locked: Vec<Vec<u32>>,
}

/// What one search takes in.
#[derive(Clone, Copy)]
enum Change {
    Nothing,
    Arrival(u32),
    Departure(u32),
}

impl Replanner {
    /// The routes must be feasible. A plain problem becomes the day that it is.
    pub fn new(instance: &Instance, solved: Solved) -> Result<Self> {
        ensure!(solved.verdict.is_feasible(), PlanError::NotFeasible(solved.verdict.violations));
        let instance = instance.edited(|problem| problem.wants_timetable = true)?;
        let verdict = Verdict { unserved: solved.verdict.unserved, ..check(&instance, &solved.routes) };
        Ok(Self { instance: instance.into(), solved: Solved { verdict, ..solved }, locked: Vec::new() })
    }

    /// Adds a stop, which gets the next number.
    pub fn add(&self, place: [f64; 2], job: Job, name: Option<String>, options: &Options) -> Result<Self> {
        let problem = self.instance.problem();
        let has_matrix =
            matches!(problem.costs(), Costs::Matrix(_)) || matches!(problem.travel(), Travel::Matrix(_));
        ensure!(!has_matrix, PlanError::NewPlaceInMatrix);
        ensure!(self.instance.origin.vroom.is_none(), PlanError::NewJobInVroom);
        let stop = problem.nodes();
        // No more vehicles of a kind have numbers than there are nodes, so one more node may need more.
        let (fleet, numbered) = (&problem.vehicles, &problem.numbered_vehicles);
        let lacks_one = |&kind: &usize| {
            let have = numbered.iter().filter(|&&other| other == kind).count();
            fleet.len() > 1 && have < (fleet[kind].count.unwrap_or(0) as usize).min(stop + 1)
        };
        let (more, mut before) = (Vec::from_iter((0..fleet.len()).filter(lacks_one)), self.clone());
        for by_vehicle in
            [&mut before.solved.routes, &mut before.locked].into_iter().filter(|it| it.len() > numbered.len())
        {
            by_vehicle.splice(numbered.len()..numbered.len(), more.iter().map(|_| Vec::new()));
        }
        let job = Job { task: Task { place: problem.places.count, ..job.task }, ..job };
        let label = name.clone().unwrap_or_else(|| stop.to_string());
        let mut instance = self.instance.edited(|problem| {
            if name.is_some() || !problem.stop_names.is_empty() {
                problem.stop_names =
                    (0..stop).map(|node| problem.stop_name(node)).chain([label.clone()]).collect();
            }
            problem.jobs.push(job);
            problem.places.count += 1;
            problem.places.coordinates.push(place);
            problem.numbered_vehicles.extend(more);
        })?;
        let origin = &mut instance.origin;
        origin.labels.extend((!origin.labels.is_empty()).then_some(label));
        origin.own_columns.iter_mut().for_each(|column| column.values.push(Value::Text(String::new())));
        before.search(instance.into(), Change::Arrival(stop as u32), options)
    }

    pub fn cancel(&self, stop: u32, options: &Options) -> Result<Self> {
        let Err(index) = self.instance.problem().cancelled.binary_search(&self.known(stop)?) else {
            refuse!(PlanError::CancelledAlready(self.mention(stop)));
        };
        ensure!(!self.locked().any(|it| it == stop), PlanError::Locked(self.mention(stop)));
        let instance = self.instance.edited(|problem| problem.cancelled.insert(index, stop))?;
        self.search(instance.into(), Change::Departure(stop), options)
    }

    pub fn restore(&self, stop: u32, options: &Options) -> Result<Self> {
        let Ok(index) = self.instance.problem().cancelled.binary_search(&self.known(stop)?) else {
            refuse!(PlanError::NotCancelled(self.mention(stop)));
        };
        let instance = self.instance.edited(|problem| _ = problem.cancelled.remove(index))?;
        self.search(instance.into(), Change::Arrival(stop), options)
    }

    pub fn improve(&self, options: &Options) -> Result<Self> {
        self.search(Arc::clone(&self.instance), Change::Nothing, options)
    }

    /// Fixes the stop's route up to and including it.
    pub fn lock(&mut self, stop: u32) -> Result<()> {
        let (vehicle, position) = self.find(stop)?;
        self.locked.resize(self.locked.len().max(vehicle + 1), Vec::new());
        if self.locked[vehicle].len() <= position {
            self.locked[vehicle] = self.solved.routes[vehicle][..=position].to_vec();
        }
        Ok(())
    }

    /// Frees the stop and those after it.
    pub fn unlock(&mut self, stop: u32) -> Result<()> {
        let (vehicle, position) = self.find(stop)?;
        self.locked.get_mut(vehicle).into_iter().for_each(|locked| locked.truncate(position));
        Ok(())
    }

    pub fn locked(&self) -> impl Iterator<Item = u32> {
        self.locked.iter().flatten().copied()
    }

    fn mention(&self, stop: u32) -> Mention {
        self.instance.problem().mention(stop as usize)
    }

    fn known(&self, stop: u32) -> Result<u32> {
        let known = self.instance.problem().customers();
        ensure!(known.contains(&(stop as usize)), PlanError::NoSuchCustomer { stop, known });
        Ok(stop)
    }

    fn find(&self, stop: u32) -> Result<(usize, usize)> {
        let stop = self.known(stop)?;
        let mut routes = self.solved.routes.iter().enumerate();
        let found =
            routes.find_map(|(vehicle, route)| Some((vehicle, route.iter().position(|&it| it == stop)?)));
        found.ok_or_else(|| PlanError::InNoRoute(self.mention(stop)).into())
    }

    fn search(&self, instance: Arc<Instance>, change: Change, options: &Options) -> Result<Self> {
        let (problem, model) = (instance.problem(), Model::of(&instance));
        crate::memory::ensure_free(model.bytes_needed(), "the search")?;
        let (mut memory, terms) = (model.memory(), Terms::new(options, 0, instance.cost_scale()));
        let mut search = model.solver(terms.seed_of(0), &mut memory);
        let Search::Day(solver, whole) = &mut search else { unreachable!("`new` made it a day") };

        // The solver begins with the day as it was.
        let (arriving, leaving) = match change {
            Change::Nothing => (None, None),
            Change::Arrival(stop) => (Some(stop), None),
            Change::Departure(stop) => (None, Some(stop)),
        };
        problem
            .cancelled
            .iter()
            .copied()
            .filter(|&stop| Some(stop) != leaving)
            .chain(arriving)
            .try_for_each(|stop| solver.cancel(stop))?;
        let start = with_kinds(problem, &self.solved.routes);
        let driven =
            start.iter().filter(|route| !route.stops.is_empty()).map(|route| (route.kind, &route.stops[..]));
        solver.start_from(driven).map_err(Cause::BadStart)?;
        let ids = Vec::from_iter(solver.plan().map(|route| (route.stops().next(), route.id())));
        for locked in self.locked.iter().filter(|locked| !locked.is_empty()) {
            let (_, id) = ids.iter().find(|(first, _)| *first == Some(locked[0])).ok_or(PlanError::Lost)?;
            solver.lock(*id, locked)?;
        }
        let outcome = match change {
            Change::Nothing => Ok(()),
            Change::Arrival(stop) => solver.restore(stop, &whole.stops[stop as usize]),
            Change::Departure(stop) => solver.cancel(stop),
        };
        outcome.map_err(|error| match error {
            gls_core::Error::NoRoom { customer } | gls_core::Error::DemandAboveCapacity { customer, .. } => {
                Cause::from(NoPlan::AfterChange(problem.mention(customer as usize)))
            }
            error => error.into(),
        })?;
        Pace::begin(&mut search, terms.limit, &terms).run(&mut search, None);
        search.set_iterations(0);
        while !terms.must_stop() && search.step(STEP) == Status::Running {}

        let found = search.found().ok_or(PlanError::Lost)?;
        let routes = self.on_their_vehicles(
            problem,
            found.routes.into_iter().map(|route| (route.kind as usize, route.stops)).collect(),
        );
        let verdict = check_found(problem, check(&instance, &routes), &found.unserved)?;
        let solved = Solved { routes, verdict, iterations: search.iterations() };
        Ok(Self { instance: Arc::clone(&instance), solved, locked: self.locked.clone() })
    }

    /// Gives each route the vehicle that had its locked stops, or else most of its stops, or else a free one.
    fn on_their_vehicles(&self, problem: &Problem, routes: Vec<(usize, Vec<u32>)>) -> Vec<Vec<u32>> {
        let mut vehicle_of = vec![None; problem.nodes()];
        for (vehicle, route) in self.solved.routes.iter().enumerate() {
            route.iter().for_each(|&stop| vehicle_of[stop as usize] = Some(vehicle));
        }
        let mut claims = Vec::new();
        for (index, (kind, stops)) in routes.iter().enumerate() {
            let mut earlier = Vec::from_iter(stops.iter().filter_map(|&stop| vehicle_of[stop as usize]));
            earlier.sort_unstable();
            for same in earlier.chunk_by(|a, b| a == b).filter(|same| problem.kind_of(same[0]) == Some(*kind))
            {
                let is_locked =
                    self.locked.get(same[0]).is_some_and(|locked| locked.first() == stops.first());
                claims.push((std::cmp::Reverse((is_locked, same.len())), index, same[0]));
            }
        }
        claims.sort_unstable();
        let (mut routes, mut placed) = (routes, vec![Vec::new(); self.solved.routes.len()]);
        for (_, index, vehicle) in claims {
            if placed[vehicle].is_empty() {
                placed[vehicle] = std::mem::take(&mut routes[index].1);
            }
        }
        for (kind, stops) in routes.into_iter().filter(|(_, stops)| !stops.is_empty()) {
            let is_free = |&vehicle: &usize| {
                problem
                    .kind_of(vehicle)
                    .is_none_or(|it| it == kind && placed.get(vehicle).is_none_or(Vec::is_empty))
            };
            let vehicle = (0..).find(is_free).expect("the numbers have no end");
            placed.resize(placed.len().max(vehicle + 1), Vec::new());
            placed[vehicle] = stops;
        }
        placed
    }
}
