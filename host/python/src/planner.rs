//! A plan that follows changes to its orders.

use std::sync::Arc;

use gls_plan::{Options, Replanner, Solved};
use pyo3::prelude::*;

use crate::error::Result;
use crate::plan::Plan;
use crate::problem::{StopRow, job};
use crate::search::Budget;

#[pyclass(module = "gls_vrp._native")]
pub struct Planner {
    state: Arc<Replanner>,
    seconds: f64,
}

impl Planner {
    /// Gives the exception that cut the search short, if one did.
    fn change(
        &mut self,
        py: Python,
        budget: Budget,
        change: impl FnOnce(&Replanner, &Options) -> gls_plan::messages::Result<Replanner> + Send + 'static,
    ) -> Result<Option<PyErr>> {
        let before = Arc::clone(&self.state);
        let (result, raised) =
            budget.spend(py, &self.state.instance, move |options| change(&before, &options))?;
        if let Some((after, seconds)) = result {
            (self.state, self.seconds) = (after.into(), seconds);
        }
        Ok(raised)
    }
}

#[pymethods]
impl Planner {
    #[new]
    fn new(plan: &Plan) -> Result<Self> {
        let (routes, verdict) = (plan.routes.clone(), plan.verdict().clone());
        let solved = Solved { routes, verdict, iterations: 0 };
        Ok(Self { state: Replanner::new(&plan.instance, solved)?.into(), seconds: 0.0 })
    }

    fn plan(&self) -> Plan {
        Plan::solved(Arc::clone(&self.state.instance), self.state.solved.clone(), self.seconds)
    }

    fn add(
        &mut self,
        py: Python,
        place: [f64; 2],
        row: StopRow,
        skills: u64,
        name: Option<String>,
        budget: Budget,
    ) -> Result<Option<PyErr>> {
        let name = name.as_deref().map(gls_plan::files::printable);
        self.change(py, budget, move |state, options| state.add(place, job(&row, skills), name, options))
    }

    fn cancel(&mut self, py: Python, stop: u32, budget: Budget) -> Result<Option<PyErr>> {
        self.change(py, budget, move |state, options| state.cancel(stop, options))
    }

    fn restore(&mut self, py: Python, stop: u32, budget: Budget) -> Result<Option<PyErr>> {
        self.change(py, budget, move |state, options| state.restore(stop, options))
    }

    fn improve(&mut self, py: Python, budget: Budget) -> Result<Option<PyErr>> {
        self.change(py, budget, Replanner::improve)
    }

    fn lock(&mut self, stop: u32) -> Result<()> {
        Ok(Arc::make_mut(&mut self.state).lock(stop)?)
    }

    fn unlock(&mut self, stop: u32) -> Result<()> {
        Ok(Arc::make_mut(&mut self.state).unlock(stop)?)
    }

    fn locked(&self) -> Vec<u32> {
        self.state.locked().collect()
    }

    fn nodes(&self) -> usize {
        self.state.instance.problem().nodes()
    }
}
