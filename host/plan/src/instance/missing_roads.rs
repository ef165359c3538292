//! Tells the huge values that stand for "no road" from real costs.

use super::MAX_VALUE;

/// The smallest value that may stand for a missing road. Smaller ones do no harm as ordinary costs.
const SMALLEST_MARKER: f64 = 999_999_999.0;
/// A marker is at least this many times any real cost.
const GAP: f64 = 1000.0;
/// A file uses one marker or a few, whereas large real costs all differ.
const MOST_MARKERS: usize = 3;

/// Makes the markers infinite, and says how many there were.
pub fn mark(matrix: &mut [f64]) -> Option<String> {
    let largest_below = |bound: f64| matrix.iter().copied().filter(|&cost| cost < bound).fold(0.0, f64::max);
    let mut threshold = MAX_VALUE;
    let mut candidate = largest_below(threshold);
    for _ in 0..MOST_MARKERS {
        if candidate < SMALLEST_MARKER {
            break;
        }
        let next = largest_below(candidate);
        if next > 0.0 && candidate >= GAP * next {
            threshold = candidate;
        }
        candidate = next;
    }
    let (mut count, mut smallest) = (0, f64::INFINITY);
    for cost in matrix.iter_mut().filter(|cost| **cost >= threshold) {
        (count, smallest) = (count + 1, smallest.min(*cost));
        *cost = f64::INFINITY;
    }
    let reason =
        if smallest.is_finite() { format!(" (a cost of {smallest:e} or more)") } else { String::new() };
    (count > 0).then(|| format!("the matrix has no road{reason} for {count} of its entries"))
}
