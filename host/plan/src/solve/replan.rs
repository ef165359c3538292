//! A day's plan that follows changes to its orders.
//!
//! Each change scales the day afresh and gives it a new solver. A solver that lived on would keep the first day's
//! scales, under which a later order might be too heavy, too precise or too late to be told apart.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail, ensure};
use gls_core::{Error, Status};

use super::job::Job;
use super::model::{Model, Search};
use super::pace::{Pace, STEP};
use super::{Options, Solved, Unsolved, check_found, with_kinds};
use crate::check::check;
use crate::instance::{Costs, DayRules, Description, Instance, StopRules, Travel, Value};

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
        ensure!(solved.verdict.is_feasible(), "the plan is not feasible: {}", solved.verdict.summary());
        let instance = changed(instance, |_, _| ())?;
        let verdict =
            crate::Verdict { unserved: solved.verdict.unserved, ..check(&instance, &solved.routes) };
        Ok(Self { instance: instance.into(), solved: Solved { verdict, ..solved }, locked: Vec::new() })
    }

    fn day(&self) -> &DayRules {
        self.instance.description().day.as_ref().expect("`new` made it a day")
    }

    /// Adds a stop, which gets the next number.
    pub fn add(
        &self,
        place: [f64; 2],
        rules: StopRules,
        name: Option<String>,
        options: &Options,
    ) -> Result<Self> {
        let description = self.instance.description();
        let has_matrix =
            matches!(description.costs, Costs::Matrix(_)) || matches!(self.day().travel, Travel::Matrix(_));
        ensure!(
            !has_matrix,
            "a matrix has no roads to a new place: give it a row from the start, cancel it, and restore it later"
        );
        ensure!(self.instance.origin.vroom.is_none(), "a problem in VROOM's form cannot take new jobs");
        let stop = description.nodes();
        // No more vehicles of a kind have numbers than there are nodes, so one more node may need more.
        let (fleet, numbered) = (&self.day().fleet, &self.day().numbered_vehicles);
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
        let label = name.clone().unwrap_or_else(|| stop.to_string());
        let mut instance = changed(&self.instance, |description, day| {
            if name.is_some() || !description.stop_names.is_empty() {
                description.stop_names =
                    (0..stop).map(|node| description.stop_name(node)).chain([label.clone()]).collect();
            }
            description.coordinates.push(place);
            description.demands.push(rules.delivery[0]);
            day.stops.push(rules);
            day.numbered_vehicles.extend(more);
        })?;
        let origin = &mut instance.origin;
        origin.labels.extend((!origin.labels.is_empty()).then_some(label));
        origin.own_columns.iter_mut().for_each(|column| column.values.push(Value::Text(String::new())));
        before.search(instance.into(), Change::Arrival(stop as u32), options)
    }

    pub fn cancel(&self, stop: u32, options: &Options) -> Result<Self> {
        ensure!(
            self.day().cancelled.binary_search(&self.known(stop)?).is_err(),
            "{} is cancelled already",
            self.mention(stop)
        );
        ensure!(
            !self.locked.iter().flatten().any(|&it| it == stop),
            "{} is locked: unlock it first",
            self.mention(stop)
        );
        let instance = changed(&self.instance, |_, day| {
            day.cancelled.insert(day.cancelled.partition_point(|&it| it < stop), stop)
        })?;
        self.search(instance.into(), Change::Departure(stop), options)
    }

    pub fn restore(&self, stop: u32, options: &Options) -> Result<Self> {
        let Ok(index) = self.day().cancelled.binary_search(&self.known(stop)?) else {
            bail!("{} is not cancelled", self.mention(stop));
        };
        let instance = changed(&self.instance, |_, day| _ = day.cancelled.remove(index))?;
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

    fn mention(&self, stop: u32) -> String {
        self.instance.description().mention(stop as usize)
    }

    fn known(&self, stop: u32) -> Result<u32> {
        let stops = self.day().depots..self.day().stops.len();
        ensure!(
            stops.contains(&(stop as usize)),
            "there is no customer {stop}: they are {} to {}",
            stops.start,
            stops.end - 1
        );
        Ok(stop)
    }

    fn find(&self, stop: u32) -> Result<(usize, usize)> {
        let stop = self.known(stop)?;
        let mut routes = self.solved.routes.iter().enumerate();
        let found =
            routes.find_map(|(vehicle, route)| Some((vehicle, route.iter().position(|&it| it == stop)?)));
        found.with_context(|| format!("{} is in no route", self.mention(stop)))
    }

    fn search(&self, instance: Arc<Instance>, change: Change, options: &Options) -> Result<Self> {
        let (description, whole) = (instance.description(), instance.whole_day().expect("it is a day"));
        let (model, day) = (Model::of_day(whole), description.day.as_ref().expect("it is a day"));
        crate::memory::ensure_free(model.bytes_needed(), "the search")?;
        let (mut memory, began) = (model.memory(), Instant::now());
        let report = &|cost| (options.progress)(instance.cost_scale().to_real(cost));
        let job = Job::new(options, 0, report);
        let mut search = model.solver(job.seed_of(0), &mut memory);
        let Search::Day(solver, _) = &mut search else { unreachable!("the model is a day") };

        // The solver begins with the day as it was.
        let (arriving, leaving) = match change {
            Change::Nothing => (None, None),
            Change::Arrival(stop) => (Some(stop), None),
            Change::Departure(stop) => (None, Some(stop)),
        };
        day.cancelled
            .iter()
            .copied()
            .filter(|&stop| Some(stop) != leaving)
            .chain(arriving)
            .try_for_each(|stop| solver.cancel(stop))?;
        let start = with_kinds(description, &self.solved.routes);
        let driven =
            start.iter().filter(|route| !route.stops.is_empty()).map(|route| (route.kind, &route.stops[..]));
        solver.start_from(driven).map_err(Unsolved::BadStart)?;
        let ids = Vec::from_iter(solver.plan().map(|route| (route.stops().next(), route.id())));
        for locked in self.locked.iter().filter(|locked| !locked.is_empty()) {
            let (_, id) = ids
                .iter()
                .find(|(first, _)| *first == Some(locked[0]))
                .context("a locked stop is not first")?;
            solver.lock(*id, locked)?;
        }
        let outcome = match change {
            Change::Nothing => Ok(()),
            Change::Arrival(stop) => solver.restore(stop, &whole.stops[stop as usize]),
            Change::Departure(stop) => solver.cancel(stop),
        };
        outcome.map_err(|error| match error {
            Error::NoRoom { customer } | Error::DemandAboveCapacity { customer, .. } => {
                let stop = description.mention(customer as usize);
                anyhow!(Unsolved::NoPlan(format!("no feasible plan was found with this change to {stop}")))
            }
            error => error.into(),
        })?;
        Pace::begin(&mut search, job.limit, job.stop).run(&mut search, None, job.report);
        search.set_iterations(0);
        while !job.must_stop() && search.step(STEP) == Status::Running {}

        let found = search.found().context("the search lost its plan")?;
        let routes = self.on_their_vehicles(
            day,
            found.routes.into_iter().map(|route| (route.kind as usize, route.stops)).collect(),
        );
        let verdict = check_found(description, check(&instance, &routes), &found.unserved)?;
        let solved = Solved { routes, verdict, iterations: search.iterations(), first_solution_at: began };
        Ok(Self { instance: Arc::clone(&instance), solved, locked: self.locked.clone() })
    }

    /// Gives each route the vehicle that had its locked stops, or else most of its stops, or else a free one.
    fn on_their_vehicles(&self, day: &DayRules, routes: Vec<(usize, Vec<u32>)>) -> Vec<Vec<u32>> {
        let mut vehicle_of = vec![None; day.stops.len()];
        for (vehicle, route) in self.solved.routes.iter().enumerate() {
            route.iter().for_each(|&stop| vehicle_of[stop as usize] = Some(vehicle));
        }
        let mut claims = Vec::new();
        for (index, (kind, stops)) in routes.iter().enumerate() {
            let mut earlier = Vec::from_iter(stops.iter().filter_map(|&stop| vehicle_of[stop as usize]));
            earlier.sort_unstable();
            for same in earlier.chunk_by(|a, b| a == b).filter(|same| day.kind_of(same[0]) == Some(*kind)) {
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
                day.kind_of(vehicle)
                    .is_none_or(|it| it == kind && placed.get(vehicle).is_none_or(Vec::is_empty))
            };
            let vehicle = (0..).find(is_free).expect("the numbers have no end");
            placed.resize(placed.len().max(vehicle + 1), Vec::new());
            placed[vehicle] = stops;
        }
        placed
    }
}

/// The instance as a day, after an edit.
fn changed(instance: &Instance, edit: impl FnOnce(&mut Description, &mut DayRules)) -> Result<Instance> {
    let mut description = instance.description().clone();
    let mut day = description.day.take().unwrap_or_else(|| DayRules::of(&description, 0));
    edit(&mut description, &mut day);
    description.day = Some(day);
    instance.with_description(description)
}
