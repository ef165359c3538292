//! A child of two solutions. The *donor* gives a few neighbouring routes, which replace those of the *receiver* that
//! they cover most. The idea is Nagata and Kobayashi's selective route exchange (2010).

use bytemuck::{Pod, Zeroable};

use super::model::Model;
use super::plan::Plan;
use super::state::State;
use crate::memory::lent_slices;
use crate::problem::DEPOT;
use crate::random::Random;

/// A route is named by its first customer, whose entry holds what is known of the route.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    /// The customer's route in the receiver and in the donor.
    kept: u32,
    given: u32,
    /// Of the receiver's route: how many customers it has, or 0 if it is dropped, and how many of them are given.
    size: u32,
    covered: u32,
    /// Of the donor's route: one of the constants below, and how much it overlaps the routes covered so far.
    state: u32,
    overlap: f32,
}

const MOST_ROUTES_GIVEN: u32 = 8;

/// A donor's route is novel if it links customers that the receiver has in different routes.
const SHARED: u32 = 0;
const NOVEL: u32 = 1;
const GIVEN: u32 = 2;

lent_slices! {
    pub(crate) struct Crossover(customers: usize) {
        entries: [Entry; customers + 1],
        /// The customers of the routes that the last crossover disturbed.
        pub disturbed: [u32; customers],
    }
}

impl Crossover<'_> {
    /// Makes the child the working routes. Returns how many customers it disturbed, or 0 if the parents group them alike.
    pub fn cross(&mut self, [receiver, donor]: [Plan<'_>; 2], state: &mut State<'_, impl Model>) -> usize {
        let State { task, model, annealer, .. } = state;
        let customers = task.customers();
        self.label(receiver, donor);
        let given = self.choose_gift(donor, customers, &mut annealer.random);
        if given == 0 {
            return 0;
        }
        self.drop_most_covered(receiver, given, task.problem().max_routes.is_some(), &mut annealer.random);

        let entries = &*self.entries;
        let is_given = |customer: u32| entries[entries[customer as usize].given as usize].state == GIVEN;
        let gift = donor.firsts().filter(|&first| is_given(first)).map(|first| (donor, first, true));
        let kept = receiver.firsts().filter(|&first| entries[first as usize].size > 0);
        let routes = gift.chain(kept.map(|first| (receiver, first, false))).map(|(plan, first, is_gift)| {
            (plan.vehicle(first), plan.route(first).filter(move |&customer| is_given(customer) == is_gift))
        });
        model.load(task, routes, customers);
        let mut disturbed = 0;
        for &customer in customers {
            self.disturbed[disturbed] = customer;
            let is_covered =
                receiver.serves(customer) && entries[entries[customer as usize].kept as usize].covered > 0;
            disturbed += usize::from(is_covered || is_given(customer));
            if !model.word(customer).is_served() && receiver.serves(customer) {
                model.insert(task, &annealer.prices, customer, task.neighbors.of(customer));
            }
        }
        disturbed
    }

    fn label(&mut self, receiver: Plan<'_>, donor: Plan<'_>) {
        let entries = &mut self.entries[..receiver.0.len()];
        entries.fill(Entry { state: SHARED, ..Entry::zeroed() });
        for first in receiver.firsts() {
            let size = receiver.route(first).map(|customer| entries[customer as usize].kept = first).count();
            entries[first as usize].size = size as u32;
        }
        for first in donor.firsts() {
            for customer in donor.route(first) {
                entries[customer as usize].given = first;
                let next = donor.next(customer);
                if next != DEPOT && entries[next as usize].kept != entries[customer as usize].kept {
                    entries[first as usize].state = NOVEL;
                }
            }
        }
    }

    /// Marks a few novel routes of the donor that between them nearly cover whole routes of the receiver.
    fn choose_gift(&mut self, donor: Plan<'_>, customers: &[u32], random: &mut Random) -> u32 {
        let entries = &mut *self.entries;
        let novel = donor.firsts().filter(|&first| entries[first as usize].state == NOVEL).count() as u32;
        let wanted = 1 + random.below((novel / 2).min(MOST_ROUTES_GIVEN));
        let mut next = donor
            .firsts()
            .filter(|&first| entries[first as usize].state == NOVEL)
            .nth(random.below(novel) as usize);
        let mut given = 0;
        while let Some(first) = next.filter(|_| given < wanted) {
            (entries[first as usize].state, given) = (GIVEN, given + 1);
            donor
                .route(first)
                .for_each(|customer| entries[entries[customer as usize].kept as usize].covered += 1);
            for &customer in customers {
                let Entry { kept, given, .. } = entries[customer as usize];
                let kept = entries[kept as usize];
                entries[given as usize].overlap += kept.covered as f32 / kept.size.max(1) as f32;
            }
            let mut most = 0.0;
            next = None;
            for first in donor.firsts() {
                let entry = &mut entries[first as usize];
                let overlap = core::mem::take(&mut entry.overlap) * (1.0 + 0.3 * random.unit());
                if entry.state == NOVEL && overlap > most {
                    (most, next) = (overlap, Some(first));
                }
            }
        }
        given
    }

    /// Drops as many of the receiver's routes as it is given, or now and then those that are mostly covered.
    fn drop_most_covered(&mut self, receiver: Plan<'_>, given: u32, keep_count: bool, random: &mut Random) {
        let by_cover = !keep_count && random.unit() < 0.3;
        for dropped in 0.. {
            let cover = |first: u32| {
                let Entry { size, covered, .. } = self.entries[first as usize];
                (covered << 16).checked_div(size).unwrap_or(0)
            };
            let Some(first) = receiver.firsts().max_by_key(|&first| cover(first)) else { return };
            let wanted =
                if by_cover { dropped + 1 < given || cover(first) > 1 << 15 } else { dropped < given };
            if !wanted || cover(first) == 0 {
                return;
            }
            self.entries[first as usize].size = 0;
        }
    }
}
