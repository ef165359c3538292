//! The content hash. It seeds the starts and is stored in campaigns, so it must never change.

use xxhash_rust::xxh64::Xxh64;

use super::{Costs, Description, Rounding};

pub fn of(description: &Description) -> u64 {
    let mut hasher = Xxh64::new(0);
    // Adding zero turns -0 into 0.
    let mut add =
        |values: &[f64]| values.iter().for_each(|value| hasher.update(&(value + 0.0).to_le_bytes()));
    let kind = if let Costs::Formula(formula) = description.costs { formula as u8 } else { 0 };
    add(&[
        description.nodes() as f64,
        kind.into(),
        match description.rounding {
            Rounding::None => 0.0,
            Rounding::Nearest => 1.0,
            Rounding::Dimacs => 2.0,
        },
        description.capacity,
        description.vehicles.map_or(-1.0, f64::from),
        description.max_length.unwrap_or(-1.0),
        description.max_length.map_or(0.0, |_| description.service_time),
    ]);
    add(&description.demands);
    match &description.costs {
        Costs::Matrix(matrix) => matrix.iter().for_each(|cost| add(&[cost])),
        Costs::Formula(_) => add(description.coordinates.as_flattened()),
    }
    hasher.digest()
}
