//! Routes with their problem, and what `check` says about them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, anyhow};
use gls_core::Reason;
use gls_plan::files::write_atomically;
use gls_plan::{Instance, SolutionFormat, Solved, Verdict, check, read_solution, trip_of};
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::{Result, require};
use crate::keywords::Keywords;
use crate::problem::Problem;

const REASONS: [Reason; 6] = [
    Reason::NoSkills,
    Reason::TooHeavy,
    Reason::NoRoad,
    Reason::OutOfReach,
    Reason::NotWorthPrize,
    Reason::NoRoom,
];

#[pyclass(frozen, module = "gls_vrp._native")]
pub struct Plan {
    pub instance: Arc<Instance>,
    /// On a day, each is at the index of its vehicle.
    pub routes: Vec<Vec<u32>>,
    /// A descent's is worked out when it is asked for.
    verdict: OnceLock<Verdict>,
    #[pyo3(get)]
    iterations: u64,
    #[pyo3(get)]
    seconds: f64,
}

/// A stop, its arrival, start and departure, and what is aboard afterwards.
type Call = (u32, f64, f64, f64, Vec<f64>);
/// A route's cost, distance, departure and return, what it leaves with, and its calls.
type Trip = (f64, f64, f64, f64, Vec<f64>, Vec<Call>);

/// Routes from any nested iterables of whole numbers.
pub fn extract_routes(routes: &Bound<PyAny>) -> Result<Vec<Vec<u32>>> {
    let stop = |stop: Bound<PyAny>| {
        stop.extract::<u32>().map_err(|error| match error.is_instance_of::<PyOverflowError>(routes.py()) {
            true => anyhow!("there is no customer {stop}").into(),
            false => error.into(),
        })
    };
    let route = |route: Bound<PyAny>| -> Result<Vec<u32>> {
        let Ok(list) = route.cast::<PyList>() else { return route.try_iter()?.map(|it| stop(it?)).collect() };
        // A list knows its length, which matters beside a descent of a few microseconds for each stop.
        let mut stops = Vec::with_capacity(list.len());
        list.iter().try_for_each(|it| stop(it).map(|it| stops.push(it))).map(|()| stops)
    };
    routes.try_iter()?.map(|it| route(it?)).collect()
}

impl Plan {
    pub fn unchecked(instance: Arc<Instance>, routes: Vec<Vec<u32>>, seconds: f64) -> Self {
        Self { instance, routes, verdict: OnceLock::new(), iterations: 0, seconds }
    }

    pub fn solved(instance: Arc<Instance>, solved: Solved, seconds: f64) -> Self {
        Self {
            instance,
            routes: solved.routes,
            verdict: solved.verdict.into(),
            iterations: solved.iterations,
            seconds,
        }
    }

    pub fn verdict(&self) -> &Verdict {
        self.verdict.get_or_init(|| check(&self.instance, &self.routes))
    }

    fn driven(&self) -> impl Iterator<Item = (usize, &Vec<u32>)> {
        self.routes.iter().enumerate().filter(|(_, route)| !route.is_empty())
    }

    fn render(&self, format: SolutionFormat) -> anyhow::Result<Vec<u8>> {
        let verdict = self.verdict();
        let can_write = verdict.is_feasible() || format == SolutionFormat::Json;
        anyhow::ensure!(can_write, "the plan is not feasible: {}", verdict.summary());
        let details = serde_json::json!({ "iterations": self.iterations, "seconds": self.seconds });
        let plan = gls_plan::Plan { instance: &self.instance, routes: &self.routes, verdict };
        Ok(format.render(plan, &details, &Keywords)?)
    }
}

fn format_named(name: &str) -> anyhow::Result<SolutionFormat> {
    match name {
        "text" => Ok(SolutionFormat::Listing),
        "vroom" => Ok(SolutionFormat::Vroom),
        _ => SolutionFormat::of(format!("plan.{name}").as_ref()).map_err(|_| {
            anyhow!(
                "the format is {name:?}: expected sol, json, csv, geojson, svg, html, xlsx, text or vroom"
            )
        }),
    }
}

#[pymethods]
impl Plan {
    /// `kinds` has each route's kind of vehicle.
    #[staticmethod]
    fn of_routes(problem: Problem, routes: Bound<PyAny>, kinds: Option<Vec<usize>>) -> Result<Self> {
        let mut routes = extract_routes(&routes)?;
        let day = problem.0.problem();
        let known = day.vehicles.len();
        require!(
            kinds.is_some() || known == 1,
            "there are {known} kinds of vehicle: pass vehicles= with one index for each route"
        );
        let kinds = kinds.unwrap_or_else(|| vec![0; routes.len()]);
        require!(
            kinds.len() == routes.len(),
            "there are {} routes, but {} vehicles",
            routes.len(),
            kinds.len()
        );
        require!(kinds.iter().all(|&kind| kind < known), "expected vehicles from 0 to {}", known - 1);
        if known > 1 {
            let driven = Vec::from_iter(kinds.into_iter().zip(routes).filter(|(_, route)| !route.is_empty()));
            for (kind, count) in
                day.vehicles.iter().enumerate().filter_map(|(index, kind)| Some((index, kind.count?)))
            {
                let used = driven.iter().filter(|route| route.0 == kind).count();
                require!(
                    used <= count as usize,
                    "{used} routes use {}, but there are only {count}",
                    day.mention_kind(kind)
                );
            }
            routes = day.assign(driven);
        }
        Ok(Self::unchecked(problem.0, routes, 0.0))
    }

    #[staticmethod]
    fn of_file(problem: Problem, path: PathBuf) -> Result<Self> {
        let routes = read_solution(&path, &problem.0)?.routes;
        Ok(Self::unchecked(problem.0, routes, 0.0))
    }

    /// The plan whose `state` this was.
    #[staticmethod]
    fn restore(problem: Problem, state: (Vec<Vec<u32>>, Vec<Option<String>>, u64, f64)) -> Self {
        let (routes, reasons, iterations, seconds) = state;
        let mut verdict = check(&problem.0, &routes);
        for (unserved, reason) in verdict.unserved.iter_mut().zip(reasons) {
            unserved.reason = REASONS.into_iter().find(|known| Some(known.to_string()) == reason);
        }
        Self { instance: problem.0, routes, verdict: verdict.into(), iterations, seconds }
    }

    fn state(&self) -> (Vec<Vec<u32>>, Vec<Option<String>>, u64, f64) {
        (
            self.routes.clone(),
            self.unserved().into_iter().map(|(_, reason)| reason).collect(),
            self.iterations,
            self.seconds,
        )
    }

    fn problem(&self) -> Problem {
        Problem(Arc::clone(&self.instance))
    }

    fn cost(&self) -> f64 {
        self.verdict().cost
    }

    fn routes(&self) -> Vec<&Vec<u32>> {
        self.driven().map(|(_, route)| route).collect()
    }

    fn numbers(&self) -> Vec<usize> {
        self.driven().map(|(index, _)| index + 1).collect()
    }

    fn kinds(&self) -> Vec<usize> {
        self.driven().map(|(index, _)| self.instance.problem().kind_of(index).unwrap_or(0)).collect()
    }

    fn violations(&self) -> Vec<String> {
        self.verdict().violations.iter().map(ToString::to_string).collect()
    }

    fn unserved(&self) -> Vec<(u32, Option<String>)> {
        self.verdict()
            .unserved
            .iter()
            .map(|it| (it.stop, it.reason.map(|reason| reason.to_string())))
            .collect()
    }

    fn trips(&self) -> Result<Vec<Trip>> {
        let (problem, verdict) = (self.instance.problem(), self.verdict());
        require!(verdict.cost.is_finite(), "the routes cannot be driven: {}", verdict.summary());
        let kinds = problem.load_kinds();
        let trip = |(index, stops): (usize, &Vec<u32>)| {
            let trip = trip_of(problem, index, stops).context("a route cannot be driven")?;
            let calls = trip
                .calls
                .iter()
                .map(|it| (it.stop, it.arrival, it.start, it.departure, it.load[..kinds].to_vec()));
            Ok((
                verdict.routes[index].cost,
                trip.distance,
                trip.departure,
                trip.finish,
                trip.load[..kinds].to_vec(),
                calls.collect(),
            ))
        };
        self.driven().map(trip).collect()
    }

    fn text(&self, py: Python, format: &str) -> Result<String> {
        Ok(String::from_utf8(py.detach(|| self.render(format_named(format)?))?)?)
    }

    fn write(&self, py: Python, path: PathBuf, format: Option<&str>, bom: bool) -> Result<()> {
        let format = format.map_or_else(|| Ok(SolutionFormat::of(&path)?), format_named)?;
        let mark = if bom && format == SolutionFormat::Csv { "\u{feff}" } else { "" };
        py.detach(|| Ok(write_atomically(&path, [mark.as_bytes(), &self.render(format)?].concat())?))
    }
}
