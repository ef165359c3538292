//! What the Python package adds to the work itself.

use anyhow::Result;

use crate::bench::Bench;
use crate::descents;
use crate::python::Python;
use crate::table::{Table, figure};

/// The Python package: the cost of a call, the copies of a matrix, and its descent against PyVRP's
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  cargo bench-harness python --starts 5")]
pub struct Args {
    /// The stops of the matrix
    #[arg(long, value_name = "N", default_value_t = 5000)]
    matrix_size: usize,
    #[command(flatten)]
    plan: descents::Plan,
}

pub fn run(bench: &Bench, args: &Args) -> Result<()> {
    let python = Python::with_our_package(bench)?;
    let mut calls = Table::new(
        "A call on 100 customers: median microseconds.",
        ["call", "the work itself", "added by Python"],
    );
    for (call, work, added) in python.measure::<Vec<(String, f64, f64)>>(&["calls"], bench)? {
        calls.row([call, figure(1e6 * work), figure(1e6 * added)]);
    }
    bench.report(calls)?;
    let title =
        format!("Solving with a matrix of {} stops: the growth of the peak memory.", args.matrix_size);
    let mut copies = Table::new(&title, ["entries", "bytes for each", "times the array"]);
    for entries in ["int64", "int32", "whole float64", "float64"] {
        let (bytes, times) = python.measure(&["matrix", entries, &args.matrix_size.to_string()], bench)?;
        copies.row([entries.to_owned(), figure(bytes), figure(times)]);
    }
    bench.report(copies)?;
    descents::compare_from_python(bench, &python, &args.plan)
}
