//! Which customers an iteration takes out, and in which order it puts them back, after Christiaens and Vanden Berghe
//! (2020). It cuts *strings* of consecutive customers out of routes that lie near each other.

use crate::random::Random;

pub(crate) const MOST_REMOVED: usize = 32;
pub(crate) const MOST_STRINGS: usize = 10;
/// A route is long from so many customers on.
pub(crate) const LONG_ROUTE: u32 = 50;

/// How many strings an iteration cuts, and how long each may be.
pub(crate) struct Cuts {
    pub strings: usize,
    pub longest: u32,
}

impl Cuts {
    /// Short routes get more and shorter strings, so that about `mean_removed` customers go in all.
    #[inline(always)]
    pub fn draw(mean_removed: f32, longest: u32, mean_route: u32, random: &mut Random) -> Self {
        let longest = mean_route.clamp(2, longest);
        let most_strings = 4.0 * mean_removed / (1 + longest) as f32 - 1.0;
        Self { strings: (1 + (random.unit() * most_strings) as usize).min(MOST_STRINGS), longest }
    }
}

/// One string: so many customers go, then so many stay, and then the rest of `len` go.
pub(crate) struct Cut {
    pub len: u32,
    pub before_spared: u32,
    pub spared: u32,
}

impl Cut {
    /// A string of at most `most` customers from a route with `size` of them.
    #[inline(always)]
    pub fn draw(most: u32, size: u32, random: &mut Random) -> Self {
        let len = 1 + random.below(size.min(most));
        let rest = size - len;
        let spared = match random.below(4) {
            _ if len == 1 || rest == 0 => 0,
            0 | 1 => 0,
            // This cuts the route at both its ends.
            2 if size < LONG_ROUTE => rest,
            _ => 1 + random.below(rest.min(3)),
        };
        Self { len, before_spared: if spared > 0 { 1 + random.below(len - 1) } else { len }, spared }
    }
}

/// Sorts the removed customers by a rank, lowest first, and those of equal rank at random.
#[inline(always)]
pub(crate) fn sort(customers: &mut [u32], rank: impl Fn(u32) -> u32, random: &mut Random) {
    let mut keys = [0_u64; MOST_REMOVED];
    for (index, (key, &customer)) in keys.iter_mut().zip(&*customers).enumerate() {
        let tie_break = u64::from(random.bits() >> 26) << 5 | index as u64;
        *key = u64::from(rank(customer)) << 31 | tie_break << 20 | u64::from(customer);
    }
    // Counting the smaller keys has no branch to mispredict.
    let keys = &keys[..customers.len()];
    for &key in keys {
        customers[keys.iter().filter(|&&other| other < key).count()] = (key & 0xf_ffff) as u32;
    }
}

/// The iterations that each customer gets while the window of `seeds` passes over it.
pub(super) const ITERATIONS_PER_VISIT: u32 = 4;

/// The customers at which iterations may begin. Where there are many, these are a window that moves on with the
/// iterations. The customers are listed in spatial order, so what the iterations touch then stays in the cache.
pub(super) fn seeds(customers: &[u32], iterations: u32) -> &[u32] {
    const WIDTH: usize = 512;
    if customers.len() < 4 * WIDTH {
        return customers;
    }
    let end = 1 + (iterations / ITERATIONS_PER_VISIT) as usize % (customers.len() + WIDTH - 1);
    &customers[end.saturating_sub(WIDTH)..end.min(customers.len())]
}
