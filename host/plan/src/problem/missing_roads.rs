//! Tells the huge values that stand for "no road" from real costs.

use std::sync::Arc;

use crate::messages::Warning;

/// The largest coordinate, cost or demand. Whole numbers up to it are exact in an `f64`.
pub const MAX_VALUE: f64 = 1e15;
/// The smallest value that may stand for a missing road. Smaller ones do no harm as ordinary costs.
pub const SMALLEST_MARKER: f64 = 999_999_999.0;
/// A marker is at least this many times any real cost.
const GAP: f64 = 1000.0;
/// A file uses one marker or a few, whereas large real costs all differ.
const MOST_MARKERS: usize = 3;

/// Makes the markers infinite, and says how many roads are missing. Shared entries are copied only if they change.
pub fn settle(matrix: &mut Arc<Vec<f64>>) -> Option<Warning> {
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
    let missing = matrix.iter().filter(|&&cost| cost >= threshold);
    let (count, smallest) =
        missing.fold((0, f64::INFINITY), |(count, least), &cost| (count + 1, least.min(cost)));
    let marker = smallest.is_finite().then_some(smallest);
    if marker.is_some() {
        Arc::make_mut(matrix)
            .iter_mut()
            .filter(|cost| **cost >= threshold)
            .for_each(|cost| *cost = f64::INFINITY);
    }
    (count > 0).then_some(Warning::MissingRoads { count, marker })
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
pub fn mark_familiar(matrix: &mut [f64], smallest: f64, keeps_it: bool) -> Option<Warning> {
    let largest_below = |bound: f64| matrix.iter().copied().filter(|&cost| cost < bound).fold(0.0, f64::max);
    let marker =
        Some(largest_below(MAX_VALUE)).filter(|&marker| marker >= smallest && is_familiar(marker))?;
    let next = largest_below(marker);
    if next == 0.0 || marker < GAP_OF_FAMILIAR * next || marker >= SMALLEST_MARKER.max(GAP * next) {
        return None;
    }
    let count = matrix.iter().filter(|&&cost| cost == marker).count();
    if keeps_it {
        return Some(Warning::MarkerKept { marker, count });
    }
    matrix.iter_mut().filter(|cost| **cost == marker).for_each(|cost| *cost = f64::INFINITY);
    Some(Warning::MarkerRead { marker })
}

/// The nodes to which no roads lead from the first, or from which none lead back.
pub fn cut_off(nodes: usize, distance: impl Fn(usize, usize) -> f64) -> Vec<usize> {
    let unreached = |entry: &dyn Fn(usize, usize) -> f64| {
        let (mut waiting, mut unreached) = (vec![0], Vec::from_iter(1..nodes));
        while let Some(from) = waiting.pop() {
            waiting.extend(unreached.extract_if(.., |&mut to| entry(from, to).is_finite()));
        }
        unreached
    };
    let mut lost = unreached(&distance);
    lost.extend(unreached(&|to, from| distance(from, to)));
    lost.sort_unstable();
    lost.dedup();
    lost
}
