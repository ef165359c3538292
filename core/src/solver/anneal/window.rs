//! Where iterations begin.

/// The iterations that each customer gets while the window passes over it.
pub(crate) const ITERATIONS_PER_VISIT: u32 = 4;

/// Among many customers, which are in spatial order, iterations begin in a window that moves on
/// with them, so that what they touch is in the cache.
pub(crate) fn seeds(customers: &[u32], iterations: u32) -> &[u32] {
    const WIDTH: usize = 512;
    if customers.len() < 4 * WIDTH {
        return customers;
    }
    let end = 1 + (iterations / ITERATIONS_PER_VISIT) as usize % (customers.len() + WIDTH - 1);
    &customers[end.saturating_sub(WIDTH)..end.min(customers.len())]
}
