//! A descent that is set up once and started many times.

use std::sync::Arc;
use std::time::Instant;

use anyhow::anyhow;
use gls_core::{Engine, Status, Variant};
use gls_host::study::descend::{draw_start, reserve_memory};
use gls_plan::{Instance, check};
use pyo3::prelude::*;
use pyo3::types::PyString;
use self_cell::{MutBorrow, self_cell};

use crate::error::{NoPlanError, Result};
use crate::keywords::Keywords;
use crate::plan::{Plan, extract_routes};
use crate::problem::Problem;

/// Some hundredths of a second, after which signals are looked at.
const STEP: u64 = 4_000_000;

type Search<'a> = gls_core::Descent<'a>;

self_cell!(
    /// The core's descent, with the problem and the memory that it borrows.
    struct Owned {
        owner: (Arc<Instance>, MutBorrow<Vec<u8>>),
        #[not_covariant]
        dependent: Search,
    }
);

#[pyclass(module = "gls_vrp._native")]
pub struct Descent {
    owned: Owned,
    variant: Variant,
}

impl Descent {
    fn advance(&mut self, py: Python, step: fn(&mut Search, u64) -> Status) -> PyResult<()> {
        let owned = &mut self.owned;
        while py.detach(|| owned.with_dependent_mut(|_, search| step(search, STEP))) == Status::Running {
            py.check_signals()?;
        }
        Ok(())
    }
}

#[pymethods]
impl Descent {
    #[new]
    fn new(py: Python, problem: Problem, variant: &str) -> Result<Self> {
        problem.0.ensure_plain()?;
        let (variant, engine) = (variant.parse()?, Engine::default());
        let memory = MutBorrow::new(reserve_memory(&problem.0, &variant, engine)?);
        let owned = Owned::try_new((problem.0, memory), |(instance, memory)| {
            Search::new(&instance.plain(), &variant, engine, memory.borrow_mut())
        })?;
        let mut descent = Self { owned, variant };
        descent.advance(py, |search, effort| search.set_up(effort))?;
        Ok(descent)
    }

    /// `start` is a plan, routes, or the name of a heuristic.
    fn run(&mut self, py: Python, start: Bound<PyAny>, seed: u64) -> Result<Plan> {
        let instance = Arc::clone(&self.owned.borrow_owner().0);
        let given;
        let routes = if let Ok(plan) = start.cast::<Plan>() {
            &plan.get().routes
        } else if let Ok(name) = start.cast::<PyString>() {
            let heuristic = name.to_cow()?.parse()?;
            given = py
                .detach(|| draw_start(&instance, heuristic, seed, &Keywords))
                .map_err(NoPlanError::new_err)?;
            &given
        } else {
            given = extract_routes(&start)?;
            &given
        };
        let (began, variant) = (Instant::now(), self.variant);
        let driven = routes.iter().filter(|route| !route.is_empty());
        self.owned.with_dependent_mut(|_, search| search.start(&variant, driven, seed)).map_err(|error| {
            let verdict = check(&instance, routes);
            anyhow!(
                "this is not a feasible start: {}",
                if verdict.is_feasible() { error.to_string() } else { verdict.summary() }
            )
        })?;
        self.advance(py, |search, effort| search.step(effort))?;
        let routes = self.owned.with_dependent(|_, search| search.routes().map(<[u32]>::to_vec).collect());
        Ok(Plan::unchecked(instance, routes, began.elapsed().as_secs_f64()))
    }

    fn variant(&self) -> String {
        self.variant.to_string()
    }

    fn moves(&self) -> u64 {
        self.owned.with_dependent(|_, search| search.moves())
    }

    fn work(&self) -> u64 {
        self.owned.with_dependent(|_, search| search.work())
    }
}
