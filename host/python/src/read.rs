//! Reads what the command reads, and tables and matrices in memory by the same rules.

use std::ffi::OsString;
use std::path::PathBuf;

use gls_host::cli::read_options;
use gls_plan::{Files, Grid, Source, Value, parse_instance};
use pyo3::prelude::*;

use crate::error::Result;
use crate::keywords::keyword_of;
use crate::problem::{Matrix, Problem};

#[derive(FromPyObject)]
pub enum Cell {
    Text(String),
    Number(f64),
}

#[derive(FromPyObject)]
pub enum Given<'py> {
    Numbers(PyRef<'py, Matrix>),
    Path(PathBuf),
    Rows(Vec<Vec<Cell>>),
}

/// What is given for a file, ready to be used without the interpreter.
enum Pending {
    Path(PathBuf),
    Ready(Source),
}

fn pending(given: Given, name: &str) -> Pending {
    let value = |cell| match cell {
        Cell::Text(text) => Value::Text(text),
        Cell::Number(number) => Value::Number(number),
    };
    match given {
        Given::Path(path) => Pending::Path(path),
        Given::Numbers(matrix) => Pending::Ready(Source::Numbers(name.to_owned(), matrix.entries.clone())),
        Given::Rows(rows) => {
            let rows = rows.into_iter().map(|row| row.into_iter().map(value).collect());
            Pending::Ready(Source::Sheets(vec![Grid::new(name, rows)]))
        }
    }
}

#[pyfunction]
pub fn read(
    py: Python,
    source: Given,
    matrix: Option<Given>,
    durations: Option<Given>,
    fleet: Option<Given>,
    flags: Vec<OsString>,
) -> Result<Problem> {
    let (options, source) = (read_options(flags, keyword_of)?, pending(source, "table"));
    let others = [(matrix, "matrix"), (durations, "durations"), (fleet, "fleet")];
    let others = others.map(|(given, name)| given.map(|given| pending(given, name)));
    let instance = py.detach(|| {
        let load = |pending| match pending {
            Pending::Path(path) => Source::read(&path, options.encoding),
            Pending::Ready(source) => Ok(source),
        };
        let (problem, [matrix, durations, fleet]) =
            (load(source)?, others.map(|other| other.map(load).transpose()));
        parse_instance(&Files { problem, matrix: matrix?, durations: durations?, fleet: fleet? }, &options)
    })?;
    Ok(Problem(instance.into()))
}
