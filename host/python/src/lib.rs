//! `gls_vrp._native`: the calls behind the Python package. The package's own modules, in `../gls_vrp`, hold the public
//! names, their documentation, and the conversion of whatever users pass.

mod descent;
mod error;
mod keywords;
mod plan;
mod planner;
mod problem;
mod read;
mod search;

use std::ffi::OsString;
use std::panic;

use pyo3::prelude::*;

/// Runs `gls-host`, and gives its exit code.
#[pyfunction]
fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| gls_host::cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !gls_plan::is_panic_expected() {
            report(info);
        }
    }));
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("DEFAULT_VARIANT", gls_host::study::descend::DEFAULT_VARIANT)?;
    module.add_class::<problem::Matrix>()?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<descent::Descent>()?;
    module.add_class::<planner::Planner>()?;
    module.add_function(wrap_pyfunction!(read::read, module)?)?;
    module.add_function(wrap_pyfunction!(search::solve, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
