//! Writes an instance.

use std::fmt::{self, Formatter};

use super::FORMULAS;
use crate::formats::printable;
use crate::instance::{Costs, Description, Formula, Instance, Rounding};

/// A plain instance as a CVRPLIB file, with the depot first and without stop names. Read back with the default
/// options, it has the same content hash.
pub fn instance_text(instance: &Instance, comment: Option<&str>) -> String {
    let description = instance.description();
    fmt::from_fn(|out| {
        writeln!(out, "NAME : {}", printable(&instance.name))?;
        if let Some(comment) = comment {
            writeln!(out, "COMMENT : {}", printable(comment))?;
        }
        write_headers(out, description)?;
        write_sections(out, description)
    })
    .to_string()
}

fn write_headers(out: &mut Formatter, description: &Description) -> fmt::Result {
    writeln!(out, "TYPE : CVRP\nDIMENSION : {}", description.nodes())?;
    let (weight_type, usual_rounding) = match (&description.costs, description.rounding) {
        (Costs::Matrix(_), _) => ("EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX", Rounding::None),
        (Costs::Formula(Formula::Euclidean), Rounding::None) => ("EXACT_2D", Rounding::None),
        (Costs::Formula(formula), _) => {
            let (name, _) =
                FORMULAS.iter().find(|(_, known)| known == formula).expect("every formula has a name");
            (*name, Rounding::Nearest)
        }
    };
    writeln!(out, "EDGE_WEIGHT_TYPE : {weight_type}")?;
    if description.rounding != usual_rounding {
        writeln!(out, "ROUNDING : {}", description.rounding.name().to_uppercase())?;
    }
    writeln!(out, "CAPACITY : {}", description.capacity)?;
    if let Some(vehicles) = description.vehicles {
        writeln!(out, "VEHICLES : {vehicles}")?;
    }
    if let Some(limit) = description.max_length {
        writeln!(out, "DISTANCE : {limit}\nSERVICE_TIME : {}", description.service_time)?;
    }
    Ok(())
}

fn write_sections(out: &mut Formatter, description: &Description) -> fmt::Result {
    if let Costs::Matrix(matrix) = &description.costs {
        writeln!(out, "EDGE_WEIGHT_SECTION")?;
        for (count, cost) in (1..).zip(matrix.iter()) {
            write!(out, "{cost}{}", if count % description.nodes() == 0 { '\n' } else { ' ' })?;
        }
    }
    if !description.coordinates.is_empty() {
        writeln!(out, "NODE_COORD_SECTION")?;
        for (id, [x, y]) in (1..).zip(&description.coordinates) {
            writeln!(out, "{id} {x} {y}")?;
        }
    }
    writeln!(out, "DEMAND_SECTION")?;
    for (id, demand) in (1..).zip(&description.demands) {
        writeln!(out, "{id} {demand}")?;
    }
    writeln!(out, "DEPOT_SECTION\n1\n-1\nEOF")
}
