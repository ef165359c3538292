mod matrices;
mod sheets;
mod solutions;
mod texts;
mod tsplib;

use anyhow::Result;

use super::{ReadOptions, Text, parse_instance};
use crate::instance::Instance;

pub fn text(content: impl AsRef<[u8]>) -> Result<Text> {
    Text::decode("f".to_owned(), content.as_ref().to_vec(), None)
}

pub fn read(content: impl AsRef<[u8]>) -> Result<Instance> {
    read_with(content, &ReadOptions::default())
}

pub fn read_with(content: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Instance> {
    parse_instance(&text(content)?, None, options)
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

/// All arc costs in the file's units, row after row.
fn costs(instance: &Instance) -> Vec<f64> {
    let (description, nodes) = (instance.description(), instance.customers() + 1);
    (0..nodes * nodes).map(|cell| description.cost(cell / nodes, cell % nodes)).collect()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, expected: &str) {
    let message = format!("{:#}", result.expect_err(expected));
    assert!(message.contains(expected), "expected {expected:?} in {message:?}");
}

#[track_caller]
pub fn assert_warns(instance: &Instance, expected: &str) {
    let warnings = &instance.warnings;
    assert!(
        warnings.iter().any(|warning| warning.contains(expected)),
        "expected {expected:?} in {warnings:?}"
    );
}
