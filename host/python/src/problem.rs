//! A problem, and how it is built from arrays.

use std::sync::Arc;

use anyhow::anyhow;
use gls_plan::files::printable;
use gls_plan::{Costs, Formula, Instance, Job, MAX_CUSTOMERS, Rounding, Task, Travel, Vehicle};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pythonize::{depythonize, pythonize};

use crate::error::{Result, require};
use crate::keywords::Keywords;

/// Is filled a few rows at a time, so that no array of any type or layout is ever converted whole.
#[pyclass(module = "gls_vrp._native")]
pub struct Matrix {
    nodes: usize,
    pub entries: gls_plan::Matrix,
}

#[pymethods]
impl Matrix {
    #[new]
    fn new(nodes: usize) -> Result<Self> {
        Ok(Self { nodes, entries: gls_plan::Matrix::with_room(nodes)? })
    }

    /// Appends whole rows, whose diagonal is 0.
    fn extend(&mut self, name: &str, rows: PyReadonlyArray1<f64>) -> Result<()> {
        let rows = rows.as_slice()?;
        if let Some(index) = rows.iter().position(|entry| entry.is_nan() || *entry < 0.0) {
            let cell = self.entries.entries() + index;
            let (row, column) = (cell / self.nodes.max(1), cell % self.nodes.max(1));
            let entry = format!("{name}[{row}, {column}] is {}", rows[index]);
            return Err(anyhow!("{entry}: expected 0 or more, or inf where there is no road").into());
        }
        Ok(self.entries.extend(rows)?)
    }
}

/// The numbers in a row of stops: the deliveries, the pickups, the service time, the window, and a prize or NaN.
pub type StopRow = [f64; 12];

pub fn job(row: &StopRow, skills: u64) -> Job {
    let loads = |first: usize| std::array::from_fn(|kind| row[first + kind]);
    let [.., service_time, open, close, prize] = *row;
    Job {
        delivery: loads(0),
        pickup: loads(4),
        task: Task { place: 0, window: [open, close], service_time },
        skills,
        prize: (!prize.is_nan()).then_some(prize),
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Parts<'py> {
    name: String,
    places: PyReadonlyArray2<'py, f64>,
    on_globe: bool,
    distances: Option<PyRef<'py, Matrix>>,
    durations: Option<PyRef<'py, Matrix>>,
    speed: Option<f64>,
    rounding: Option<String>,
    depots: usize,
    stops: PyReadonlyArray2<'py, f64>,
    skills: Vec<u64>,
    skill_names: Vec<String>,
    names: Vec<String>,
    /// A dict for each `gls_vrp.Vehicle`, with the fields of `gls_plan::Vehicle`.
    vehicles: Bound<'py, PyAny>,
    partial: bool,
}

#[pyclass(frozen, from_py_object, module = "gls_vrp._native")]
#[derive(Clone)]
pub struct Problem(pub Arc<Instance>);

#[pymethods]
impl Problem {
    #[staticmethod]
    fn build(py: Python, parts: Bound<PyAny>) -> Result<Self> {
        let parts: Parts = parts.extract()?;
        let rows: &[StopRow] = parts.stops.as_slice()?.as_chunks().0;
        require!(
            rows.len() <= MAX_CUSTOMERS + 1,
            "there are too many stops: the limit is {MAX_CUSTOMERS} customers"
        );
        // Taking the entries leaves the instance their only owner, which may then tidy them in place.
        let take = |matrix: Option<PyRef<Matrix>>| -> Result<_> {
            let Some(matrix) = matrix.map(Py::from) else { return Ok(None) };
            Ok(Some(std::mem::replace(
                &mut matrix.try_borrow_mut(py).map_err(PyErr::from)?.entries,
                Vec::new().into(),
            )))
        };
        let travel =
            take(parts.durations)?.map(Travel::Matrix).or(parts.speed.map(Travel::Speed)).unwrap_or_default();
        let formula = if parts.on_globe { Formula::GreatCircle } else { Formula::Euclidean };
        let costs = take(parts.distances)?.map_or(Costs::Formula(formula), Costs::Matrix);
        let is_in_metres = costs == Costs::Formula(Formula::GreatCircle);
        let rounding = match parts.rounding {
            None if is_in_metres => Rounding::Nearest,
            None => Rounding::None,
            Some(name) => Rounding::named(&name).ok_or_else(|| {
                anyhow!("rounding is {name:?}: expected \"none\", \"nearest\" or \"dimacs\"")
            })?,
        };
        let skills = parts.skills.into_iter().chain(std::iter::repeat(0));
        let mut problem = gls_plan::Problem {
            vehicles: depythonize::<Vec<Vehicle>>(&parts.vehicles).map_err(PyErr::from)?,
            rounding,
            has_clock: is_in_metres && travel != Travel::AsDistance,
            stop_names: parts.names.iter().map(|name| printable(name)).collect(),
            skill_names: parts.skill_names,
            ..gls_plan::Problem::new(costs, parts.places.as_slice()?.as_chunks().0.to_vec())
        };
        (problem.places.on_globe, problem.profiles[0].travel) = (parts.on_globe, travel);
        problem.objective.is_partial = parts.partial;
        let depots = Vec::from_iter(0..parts.depots.min(rows.len() + 1));
        problem.set_rows(rows.iter().zip(skills).map(|(row, skills)| job(row, skills)).collect(), &depots)?;
        require!(
            !is_in_metres || problem.has_clock || !problem.has_times(),
            "with latitudes and longitudes, times need a speed in km/h, or durations in seconds"
        );
        problem.wants_timetable =
            problem.has_times() || problem.vehicles.iter().any(|kind| kind.max_distance.is_finite());
        let name = printable(&parts.name);
        Ok(Self(py.detach(|| Instance::new(name, problem))?.into()))
    }

    #[staticmethod]
    fn from_bytes(py: Python, bytes: &[u8]) -> Result<Self> {
        let (name, problem, warnings, origin): (String, _, _, _) =
            py.detach(|| postcard::from_bytes(bytes))?;
        let mut instance = py.detach(|| Instance::new(name, problem))?;
        (instance.warnings, instance.origin) = (warnings, origin);
        Ok(Self(instance.into()))
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(postcard::to_stdvec(&(&self.0.name, self.0.problem(), &self.0.warnings, &self.0.origin))?)
    }

    fn name(&self) -> &str {
        &self.0.name
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings.iter().map(|warning| warning.worded(&Keywords)).collect()
    }

    fn summary(&self) -> Vec<(&'static str, String)> {
        self.0.summary()
    }

    fn depots(&self) -> usize {
        self.0.problem().depots.len()
    }

    fn stops(&self) -> usize {
        self.0.customers()
    }

    fn names(&self) -> Vec<String> {
        let problem = self.0.problem();
        (0..problem.nodes()).map(|node| problem.stop_name(node)).collect()
    }

    fn lines(&self) -> Vec<usize> {
        self.0.origin.lines.clone()
    }

    fn load_kinds(&self) -> usize {
        self.0.problem().load_kinds()
    }

    fn skill_names(&self) -> Vec<String> {
        self.0.problem().skill_names.clone()
    }

    fn vehicles<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(py, &self.0.problem().vehicles)?)
    }

    fn is_on_globe(&self) -> bool {
        self.0.problem().places.on_globe
    }

    fn distance(&self, start: usize, end: usize) -> Result<f64> {
        let problem = self.0.problem();
        require!(start.max(end) < problem.nodes(), "there is no node {}", start.max(end));
        Ok(problem.distance(start, end))
    }
}
