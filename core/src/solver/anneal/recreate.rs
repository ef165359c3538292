//! The order in which removed customers are put back.

use crate::problem::DEPOT;
use crate::random::Random;
use crate::solver::tour::{ArcCosts, Tour};
use crate::target::{apply, inlined_on_hosts, outlined_in_firmware};

/// Shuffles the customers, and most of the time then sorts them by demand or by distance from the depot,
/// unless the model has `ranks` of its own.
#[apply(inlined_on_hosts)]
#[apply(outlined_in_firmware)]
pub(crate) fn order(
    costs: impl ArcCosts,
    tour: &Tour<'_>,
    customers: &mut [u32],
    ranks: Option<impl Fn(u32) -> u32>,
    random: &mut Random,
) {
    let mut keys = [0_u64; super::ruin::MOST_REMOVED];
    let rule = random.below(11);
    for (index, (key, &customer)) in keys.iter_mut().zip(&*customers).enumerate() {
        let rank = match rule {
            _ if let Some(rank) = &ranks => rank(customer),
            0..4 => 0,
            4..8 => !tour.stop(customer).demand,
            8..10 => !costs.outward(DEPOT, customer),
            _ => costs.outward(DEPOT, customer),
        };
        *key = u64::from(rank) << 31
            | u64::from(random.bits() >> 26) << 25
            | (index as u64) << 20
            | u64::from(customer);
    }
    // Counting ranks has no branch to mispredict.
    let keys = &keys[..customers.len()];
    for &key in keys {
        customers[keys.iter().filter(|&&other| other < key).count()] = (key & 0xf_ffff) as u32;
    }
}
