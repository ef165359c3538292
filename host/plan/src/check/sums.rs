//! Adding and comparing decimal fractions without the noise of their binary form.

/// What summing decimal fractions in binary can add to a load or length, as a share of it.
const NOISE: f64 = 1e-13;
/// What summing many times can add to one of them, as a share of it.
const NOISE_IN_TIMES: f64 = 1e-12;

/// Kahan's sum, whose error does not grow with the number of terms.
pub fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let (mut total, mut excess) = (0.0, 0.0);
    for value in values {
        if value.is_infinite() {
            return value;
        }
        let next = total + (value - excess);
        (total, excess) = (next, (next - total) - (value - excess));
    }
    total
}

pub fn exceeds(value: f64, limit: f64) -> bool {
    let whole = value.fract() == 0.0 && limit.fract() == 0.0;
    value > if whole { limit } else { limit * (1.0 + NOISE) }
}

pub fn is_after(time: f64, limit: f64) -> bool {
    time > limit + NOISE_IN_TIMES * limit.max(1.0) && exceeds(time, limit)
}
