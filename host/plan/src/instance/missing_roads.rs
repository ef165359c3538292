//! Tells the huge values that stand for "no road" from real costs.

use super::{MAX_VALUE, Matrix};

/// The smallest value that may stand for a missing road. Smaller ones do no harm as ordinary costs.
pub const SMALLEST_MARKER: f64 = 999_999_999.0;
/// A marker is at least this many times any real cost.
const GAP: f64 = 1000.0;
/// A file uses one marker or a few, whereas large real costs all differ.
const MOST_MARKERS: usize = 3;

/// Zeroes the diagonal, makes the markers infinite, and says how many roads are missing.
pub fn settle(matrix: &mut [f64], nodes: usize) -> Option<String> {
    matrix.iter_mut().step_by(nodes + 1).for_each(|cost| *cost = 0.0);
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

/// Numbers that people and programs pick for "no road" need a smaller gap to be told from real costs.
const GAP_OF_FAMILIAR: f64 = 10.0;

/// All nines, a power of ten, or the largest of an integer type.
fn is_familiar(value: f64) -> bool {
    let is_round = |value: f64| (0..=15).any(|power| 10_f64.powi(power) == value);
    let is_binary = |value: f64| [15, 16, 31, 32].iter().any(|&bits| (1_u64 << bits) as f64 == value);
    is_round(value) || is_round(value.floor() + 1.0) || is_binary(value) || is_binary(value + 1.0)
}

/// If the largest value is a familiar marker from `smallest` up, says so, and unless `keeps_it` makes it infinite.
/// The diagonal must be 0. What [`settle`] finds is left to it.
pub fn mark_familiar(matrix: &mut [f64], smallest: f64, keeps_it: bool) -> Option<String> {
    let largest_below = |bound: f64| matrix.iter().copied().filter(|&cost| cost < bound).fold(0.0, f64::max);
    let marker =
        Some(largest_below(MAX_VALUE)).filter(|&marker| marker >= smallest && is_familiar(marker))?;
    let next = largest_below(marker);
    if next == 0.0 || marker < GAP_OF_FAMILIAR * next || marker >= SMALLEST_MARKER.max(GAP * next) {
        return None;
    }
    let count = matrix.iter().filter(|&&cost| cost == marker).count();
    if keeps_it {
        return Some(format!(
            "the matrix has {marker} for {count} of its entries, which counts as a cost: write inf for no road"
        ));
    }
    matrix.iter_mut().filter(|cost| **cost == marker).for_each(|cost| *cost = f64::INFINITY);
    Some(format!("{marker} in the matrix is read as no road"))
}

/// The nodes to which no roads lead from the first, or from which none lead back.
pub fn cut_off(matrix: &Matrix, nodes: usize) -> Vec<usize> {
    let unreached = |entry: &dyn Fn(usize, usize) -> f64| {
        let (mut waiting, mut unreached) = (vec![0], Vec::from_iter(1..nodes));
        while let Some(from) = waiting.pop() {
            waiting.extend(unreached.extract_if(.., |&mut to| entry(from, to).is_finite()));
        }
        unreached
    };
    let mut lost = unreached(&|from, to| matrix.get(from * nodes + to));
    lost.extend(unreached(&|to, from| matrix.get(from * nodes + to)));
    lost.sort_unstable();
    lost.dedup();
    lost
}
