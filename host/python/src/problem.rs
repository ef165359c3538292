//! A problem, and how it is built from arrays.

use std::sync::Arc;

use gls_plan::{
    Costs, DayRules, Description, Formula, Instance, Loads, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, Rounding,
    StopRules, Travel, VehicleKind,
};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::error::{Result, require};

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
        let most = MAX_MATRIX_CUSTOMERS;
        require!(
            nodes <= most + 1,
            "{nodes} stops are too many: the limit is {most} customers with a matrix"
        );
        Ok(Self { nodes, entries: gls_plan::Matrix::with_room(nodes)? })
    }

    /// Appends whole rows, whose diagonal is 0.
    fn extend(&mut self, name: &str, rows: PyReadonlyArray1<f64>) -> Result<()> {
        let rows = rows.as_slice()?;
        if let Some(index) = rows.iter().position(|entry| entry.is_nan() || *entry < 0.0) {
            let cell = self.entries.entries() + index;
            let (row, column) = (cell / self.nodes.max(1), cell % self.nodes.max(1));
            require!(
                false,
                "{name}[{row}, {column}] is {}: expected 0 or more, or inf where there is no road",
                rows[index]
            );
        }
        Ok(self.entries.extend(rows)?)
    }
}

/// `gls_vrp.Vehicle` in plain numbers.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Vehicle {
    name: Option<String>,
    count: Option<u32>,
    capacity: Loads,
    start: Option<usize>,
    end: Option<usize>,
    shift: [f64; 2],
    max_duration: f64,
    max_distance: f64,
    max_stops: Option<u32>,
    skills: u64,
    fixed_cost: f64,
    cost_per_distance: f64,
    cost_per_travel_time: f64,
    cost_per_duration: f64,
}

/// Moves the fields between two structs that name them alike.
macro_rules! convert {
    ($value:expr, $from:ident => $to:ident) => {
        convert!($value, $from => $to: name count capacity start end shift max_duration max_distance max_stops skills
            fixed_cost cost_per_distance cost_per_travel_time cost_per_duration)
    };
    ($value:expr, $from:ident => $to:ident: $($field:ident)+) => {{
        let $from { $($field),+ } = $value;
        $to { $($field),+ }
    }};
}

/// The numbers in a row of stops: the deliveries, the pickups, the service time, the window, and a prize or NaN.
pub type StopRow = [f64; 12];

pub fn stop_rules(row: &StopRow, skills: u64) -> StopRules {
    let loads = |first: usize| std::array::from_fn(|kind| row[first + kind]);
    let [.., service_time, open, close, prize] = *row;
    StopRules {
        delivery: loads(0),
        pickup: loads(4),
        service_time,
        window: [open, close],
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
    vehicles: Vec<Vehicle>,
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
            Some(name) => {
                let known = Rounding::ALL.into_iter().find(|rounding| rounding.name() == name);
                known.ok_or_else(|| {
                    anyhow::anyhow!("rounding is {name:?}: expected \"none\", \"nearest\" or \"dimacs\"")
                })?
            }
        };
        let skills = parts.skills.into_iter().chain(std::iter::repeat(0));
        let day = DayRules {
            depots: parts.depots,
            stops: rows.iter().zip(skills).map(|(row, skills)| stop_rules(row, skills)).collect(),
            fleet: parts
                .vehicles
                .into_iter()
                .map(|vehicle| convert!(vehicle, Vehicle => VehicleKind))
                .collect(),
            has_clock: is_in_metres && travel != Travel::AsDistance,
            travel,
            is_partial: parts.partial,
            skill_names: parts.skill_names,
            ..DayRules::default()
        };
        require!(
            !is_in_metres || day.has_clock || !day.has_times(),
            "with latitudes and longitudes, times need a speed in km/h, or durations in seconds"
        );
        let is_plain = |kind: &&VehicleKind| {
            day.is_plain()
                && !day.has_costs()
                && kind.count != Some(0)
                && [kind.start, kind.end] == [Some(0); 2]
        };
        let plain = day.fleet.first().filter(is_plain);
        let demands = day.stops.iter().map(|stop| stop.delivery[0]).collect();
        let description = Description {
            rounding,
            coordinates: parts.places.as_slice()?.as_chunks().0.to_vec(),
            on_globe: parts.on_globe,
            stop_names: parts.names.iter().map(|name| gls_plan::files::printable(name)).collect(),
            vehicles: plain.and_then(|kind| kind.count),
            ..Description::new(costs, demands, plain.map_or(f64::INFINITY, |kind| kind.capacity[0]))
        };
        let description = Description { day: plain.is_none().then_some(day), ..description };
        let (name, depots) =
            (gls_plan::files::printable(&parts.name), Vec::from_iter(0..parts.depots.min(rows.len() + 1)));
        Ok(Self(py.detach(|| Instance::new(name, description, &depots))?.into()))
    }

    #[staticmethod]
    fn from_bytes(py: Python, bytes: &[u8]) -> Result<Self> {
        Ok(Self(py.detach(|| postcard::from_bytes::<Instance>(bytes))?.into()))
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(postcard::to_stdvec(&*self.0)?)
    }

    fn name(&self) -> &str {
        &self.0.name
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }

    fn summary(&self) -> Vec<(&'static str, String)> {
        self.0.summary()
    }

    fn depots(&self) -> usize {
        self.0.description().depots()
    }

    fn stops(&self) -> usize {
        self.0.customers()
    }

    fn names(&self) -> Vec<String> {
        let description = self.0.description();
        (0..description.nodes()).map(|node| description.stop_name(node)).collect()
    }

    fn lines(&self) -> Vec<usize> {
        self.0.origin.lines.clone()
    }

    fn load_kinds(&self) -> usize {
        self.0.description().day.as_ref().map_or(1, DayRules::load_kinds)
    }

    fn skill_names(&self) -> Vec<String> {
        self.0.description().day.iter().flat_map(|day| day.skill_names.clone()).collect()
    }

    fn vehicles(&self) -> Vec<Vehicle> {
        self.0
            .description()
            .as_day()
            .fleet
            .iter()
            .map(|kind| convert!(kind.clone(), VehicleKind => Vehicle))
            .collect()
    }

    fn is_on_globe(&self) -> bool {
        self.0.description().on_globe
    }

    fn distance(&self, start: usize, end: usize) -> Result<f64> {
        let description = self.0.description();
        require!(start.max(end) < description.nodes(), "there is no node {}", start.max(end));
        Ok(description.cost(start, end))
    }
}
