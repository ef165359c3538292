//! Writes an instance.

use std::fmt::{self, Formatter};

use crate::Instance;
use crate::messages::printable;
use crate::problem::{Costs, Formula, Problem, Rounding};

/// A plain instance as a CVRPLIB file, with the depot first and without stop names. Read back with the default
/// options, it has the same content hash.
pub fn instance_text(instance: &Instance, comment: Option<&str>) -> String {
    let problem = instance.problem();
    fmt::from_fn(|out| {
        writeln!(out, "NAME : {}", printable(&instance.name))?;
        if let Some(comment) = comment {
            writeln!(out, "COMMENT : {}", printable(comment))?;
        }
        write_headers(out, problem)?;
        write_sections(out, problem)
    })
    .to_string()
}

fn write_headers(out: &mut Formatter, problem: &Problem) -> fmt::Result {
    writeln!(out, "TYPE : CVRP\nDIMENSION : {}", problem.nodes())?;
    let (weight_type, usual_rounding) = match (problem.costs(), problem.rounding) {
        (Costs::Matrix(_), _) => ("EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX", Rounding::None),
        (Costs::Formula(Formula::Euclidean), Rounding::None) => ("EXACT_2D", Rounding::None),
        (Costs::Formula(formula), _) => {
            let (name, _) =
                Formula::NAMES.iter().find(|(_, known)| known == formula).expect("every formula has a name");
            (*name, Rounding::Nearest)
        }
    };
    writeln!(out, "EDGE_WEIGHT_TYPE : {weight_type}")?;
    if problem.rounding != usual_rounding {
        writeln!(out, "ROUNDING : {}", problem.rounding.name().to_uppercase())?;
    }
    writeln!(out, "CAPACITY : {}", problem.capacity())?;
    if let Some(vehicles) = problem.vehicles[0].count {
        writeln!(out, "VEHICLES : {vehicles}")?;
    }
    if let Some(limit) = problem.max_length() {
        writeln!(out, "DISTANCE : {limit}\nSERVICE_TIME : {}", problem.service_time())?;
    }
    Ok(())
}

fn write_sections(out: &mut Formatter, problem: &Problem) -> fmt::Result {
    if let Costs::Matrix(_) = problem.costs() {
        writeln!(out, "EDGE_WEIGHT_SECTION")?;
        for (count, cost) in (1..).zip(problem.unrounded_distances()) {
            write!(out, "{cost}{}", if count % problem.nodes() == 0 { '\n' } else { ' ' })?;
        }
    }
    if !problem.places.coordinates.is_empty() {
        writeln!(out, "NODE_COORD_SECTION")?;
        for (id, [x, y]) in (1..).zip(problem.positions()) {
            writeln!(out, "{id} {x} {y}")?;
        }
    }
    writeln!(out, "DEMAND_SECTION")?;
    for (id, demand) in (1..).zip(problem.demands()) {
        writeln!(out, "{id} {demand}")?;
    }
    writeln!(out, "DEPOT_SECTION\n1\n-1\nEOF")
}
