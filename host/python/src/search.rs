//! Runs a search without the interpreter's lock, and stays alert to Ctrl-C and to the progress callback meanwhile.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::anyhow;
use gls_plan::{Instance, Limit, Options, Watch, as_start};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::Result;
use crate::plan::Plan;
use crate::problem::Problem;

/// How often signals are looked at and the callback is called.
const POLL: Duration = Duration::from_millis(25);
/// How long an interrupted search is waited for if it has no plan yet.
const PATIENCE: Duration = Duration::from_millis(100);
/// A search within these ends long before anyone could press a key, so it is not worth a thread.
const QUICK_CUSTOMERS: usize = 500;
const QUICK_ITERATIONS: u64 = 30_000;
/// An iteration on a day takes up to this many times as long.
const SLOWNESS_OF_DAYS: u64 = 6;
/// Checking the routes, per customer.
const CHECKING: Duration = Duration::from_nanos(300);

/// The time limit in seconds, the iterations, the seed, the threads and the callback.
#[derive(FromPyObject)]
pub struct Budget<'py>(Option<f64>, Option<u64>, u64, Option<u16>, Option<Bound<'py, PyAny>>);

/// What a search ended with, and the exception that ended it early, if one did.
pub type Outcome<T> = (Option<T>, Option<PyErr>);

impl Budget<'_> {
    /// Gives `work`'s result with the seconds that it took.
    pub fn spend<T: Send + 'static>(
        self,
        py: Python,
        instance: &Instance,
        work: impl FnOnce(Options) -> gls_plan::messages::Result<T> + Send + 'static,
    ) -> Result<Outcome<(T, f64)>> {
        static CORES: OnceLock<usize> = OnceLock::new();
        let (Self(seconds, iterations, seed, threads, callback), began) = (self, Instant::now());
        let customers = instance.customers();
        let time = seconds.map(|seconds| {
            let time = Duration::try_from_secs_f64(seconds).ok().filter(|&time| time <= Limit::LONGEST);
            time.ok_or_else(|| anyhow!("time_limit is {seconds}: expected seconds from 0 up to a year"))
        });
        let time = time.transpose()?.or(iterations.is_none().then(|| Limit::default_time(customers)));
        let limit = Limit { deadline: time.map(|time| began + time), iterations }
            .earlier_by(CHECKING * customers as u32);
        let threads =
            threads.map_or_else(|| *CORES.get_or_init(|| gls_host::cli::threads_or_cores(None)), usize::from);

        let watch = Arc::new(Watch::default());
        let theirs = Arc::clone(&watch);
        let run = move || {
            let began = Instant::now();
            let result = work(Options { limit, threads, seed, start: None, watch: Some(&theirs) })?;
            Ok::<_, gls_plan::Error>((result, began.elapsed().as_secs_f64()))
        };
        let quick = QUICK_ITERATIONS / if instance.is_plain() { 1 } else { SLOWNESS_OF_DAYS };
        let is_short =
            iterations.is_some_and(|it| it <= quick && threads <= 2) || time.is_some_and(|time| time <= POLL);
        if is_short && customers <= QUICK_CUSTOMERS && callback.is_none() {
            return Ok((Some(py.detach(run)?), None));
        }
        let (sender, mut receiver) = mpsc::channel();
        thread::Builder::new()
            .spawn(move || sender.send(run()))
            .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let mut raised: Option<(PyErr, Instant)> = None;
        loop {
            let receiver = &mut receiver;
            let received = py.detach(move || receiver.recv_timeout(POLL));
            if raised.is_none() {
                let wants_to_stop = py.check_signals().and_then(|()| match (&callback, watch.cost()) {
                    (Some(callback), Some(cost)) if !watch.is_finishing() => {
                        callback.call1((cost, began.elapsed().as_secs_f64()))?.is_truthy()
                    }
                    _ => Ok(false),
                });
                if !matches!(wants_to_stop, Ok(false)) {
                    watch.finish();
                }
                raised = wants_to_stop.err().map(|error| (error, Instant::now()));
            }
            match (received, raised.take()) {
                (Ok(result), None) => return Ok((Some(result?), None)),
                (Ok(result), Some((error, _))) => return Ok((result.ok(), Some(error))),
                (Err(RecvTimeoutError::Disconnected), _) => {
                    let message = "a bug in gls-vrp stopped the search: please report it";
                    return Err(PyRuntimeError::new_err(message).into());
                }
                (_, Some((error, when))) if when.elapsed() > PATIENCE && watch.cost().is_none() => {
                    watch.cancel();
                    return Ok((None, Some(error)));
                }
                (_, waiting) => raised = waiting,
            }
        }
    }
}

#[pyfunction]
pub fn solve(py: Python, problem: Problem, budget: Budget, start: Option<&Plan>) -> Result<Outcome<Plan>> {
    let start = start.map(|start| as_start(&problem.0, start.routes.clone())).transpose();
    let start = start.map_err(|verdict| anyhow!("this is not a feasible start: {}", verdict.summary()))?;
    let instance = Arc::clone(&problem.0);
    let work =
        move |options: Options| gls_plan::solve(&instance, &Options { start: start.as_ref(), ..options });
    let (result, raised) = budget.spend(py, &problem.0, work)?;
    Ok((result.map(|(solved, seconds)| Plan::solved(problem.0, solved, seconds)), raised))
}
