//! What the `defmt` feature logs. Without it these functions are empty.
#![cfg_attr(not(feature = "defmt"), expect(unused_variables))]

#[inline(always)]
pub(crate) fn applied(number: u64, gain: i64, cost: i64) {
    #[cfg(feature = "defmt")]
    defmt::trace!("move {=u64} gains {=i64}: cost {=i64}", number, gain, cost);
}

/// Levels count from 0 here, and from 1 in the log.
#[inline(always)]
pub(crate) fn level(from: usize, to: usize) {
    #[cfg(feature = "defmt")]
    if from != to {
        defmt::debug!("sparsification level {=usize}", to + 1);
    }
}

/// Logs a cost that is below all that were known.
#[inline(always)]
pub(crate) fn best(iterations: u64, known: &[Option<i64>], cost: Option<i64>) {
    #[cfg(feature = "defmt")]
    if let Some(cost) = cost.filter(|cost| known.iter().flatten().all(|known| cost < known)) {
        defmt::info!("new best after {=u64} iterations: cost {=i64}", iterations, cost);
    }
}
