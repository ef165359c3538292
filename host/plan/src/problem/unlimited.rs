//! Reads numbers that may be infinite. JSON has no infinity, and writes `null` for it.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::messages::Result;

pub fn number<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    if !input.is_human_readable() {
        return f64::deserialize(input);
    }
    Ok(Option::deserialize(input)?.unwrap_or(f64::INFINITY))
}

pub fn list<'de, D: Deserializer<'de>, T: Deserialize<'de> + TryFrom<Vec<f64>>>(
    input: D,
) -> Result<T, D::Error> {
    if !input.is_human_readable() {
        return T::deserialize(input);
    }
    let numbers = Vec::<Option<f64>>::deserialize(input)?.into_iter().map(|it| it.unwrap_or(f64::INFINITY));
    T::try_from(numbers.collect()).map_err(|_| D::Error::custom("a list of numbers has the wrong length"))
}
