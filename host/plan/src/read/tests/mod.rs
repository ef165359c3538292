mod days;
mod matrices;
mod replies;
mod sheets;
mod solutions;
mod texts;
mod vroom;
mod vrplib;
mod workbooks;

use super::{Files, ReadOptions, SheetOptions, Source, Text, parse_instance};
use crate::messages::Result;
use crate::{Instance, Problem};

pub fn text(content: impl AsRef<[u8]>) -> Result<Text> {
    Text::decode("f".to_owned(), content.as_ref().to_vec(), None)
}

pub fn read(content: impl AsRef<[u8]>) -> Result<Instance> {
    read_with(content, &ReadOptions::default())
}

pub fn read_with(content: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Instance> {
    read_files([Some(content.as_ref()), None, None, None], options)
}

pub fn source(content: impl AsRef<[u8]>) -> Result<Source> {
    Source::decode("f".to_owned(), content.as_ref().to_vec(), None)
}

/// The problem, its matrix, its durations and its fleet.
fn read_files(contents: [Option<&[u8]>; 4], options: &ReadOptions) -> Result<Instance> {
    let [problem, matrix, durations, fleet] = contents.map(|content| content.map(source).transpose());
    parse_instance(
        &Files { problem: problem?.unwrap(), matrix: matrix?, durations: durations?, fleet: fleet? },
        options,
    )
}

fn with_roads(stops: &str, matrix: &str) -> Result<Instance> {
    read_files([Some(stops.as_bytes()), Some(matrix.as_bytes()), None, None], &sheet_options())
}

fn sheet_with(content: impl AsRef<[u8]>, sheet: SheetOptions) -> Result<Instance> {
    read_with(content, &ReadOptions { sheet, ..sheet_options() })
}

fn columns(meanings: &[(&str, &str)]) -> SheetOptions {
    let columns = meanings.iter().map(|&(meaning, heading)| (meaning.parse().unwrap(), heading.to_owned()));
    SheetOptions { columns: columns.collect(), ..SheetOptions::default() }
}

#[track_caller]
fn quiet(instance: Result<Instance>) -> Instance {
    let instance = instance.unwrap();
    assert_eq!(instance.warnings, []);
    instance
}

/// A CVRPLIB file with these headers and places, in which every customer demands 1.
pub fn with_places(headers: &str, places: &[&str]) -> String {
    let rows: String = (1..).zip(places).map(|(id, place)| format!("{id} {place}\n")).collect();
    format!("{headers}\nNODE_COORD_SECTION\n{rows}{}", unit_demands(places.len()))
}

pub fn with_matrix(headers: &str, nodes: usize, numbers: &str) -> String {
    format!("{headers}\nEDGE_WEIGHT_SECTION\n{numbers}\n{}", unit_demands(nodes))
}

fn unit_demands(nodes: usize) -> String {
    let rows: String = (2..=nodes).map(|id| format!("{id} 1\n")).collect();
    format!("CAPACITY : 10\nDIMENSION : {nodes}\nDEMAND_SECTION\n1 0\n{rows}")
}

fn sheet_options() -> ReadOptions {
    ReadOptions { capacity: Some(5000.0), ..ReadOptions::default() }
}

fn sheet(content: impl AsRef<[u8]>) -> Result<Instance> {
    read_with(content, &sheet_options())
}

/// A sheet's problem, apart from the order of its rows and the heading of its load.
fn essence(instance: &Instance) -> Problem {
    let mut problem = Problem { load_names: Vec::new(), ..instance.problem().clone() };
    problem.places.coordinates = problem.positions().collect();
    problem.set_rows(problem.stops().collect(), &[0]).unwrap();
    problem
}

pub fn warnings(instance: &Instance) -> Vec<String> {
    instance.warnings.iter().map(|warning| warning.worded(&())).collect()
}

/// All arc costs in the file's units, row after row.
fn costs(instance: &Instance) -> Vec<f64> {
    let (problem, nodes) = (instance.problem(), instance.customers() + 1);
    (0..nodes * nodes).map(|cell| problem.distance(cell / nodes, cell % nodes)).collect()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, expected: &str) {
    let message = result.expect_err(expected).to_string();
    assert!(message.contains(expected), "expected {expected:?} in {message:?}");
}

#[track_caller]
pub fn assert_warns(instance: &Instance, expected: &str) {
    let warnings = warnings(instance);
    assert!(
        warnings.iter().any(|warning| warning.contains(expected)),
        "expected {expected:?} in {warnings:?}"
    );
}
