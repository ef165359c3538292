//! The routes that a depot arc stands for.

use crate::routes::{EMPTY_ROUTE, Routes};

/// How many of a customer's nearest make up the routes around it.
const AROUND: usize = 5;

#[derive(Clone, Copy)]
pub(crate) enum Copies<'n> {
    /// Every route, by ascending first customer, or last customer for an arc into the depot.
    Everywhere,
    /// The customer's own route, then those of these neighbours.
    Around(&'n [u32]),
}

impl<'n> Copies<'n> {
    pub fn around(nearest_first: &'n [u32]) -> Self {
        Self::Around(&nearest_first[..nearest_first.len().min(AROUND)])
    }

    /// The routes in the order of a scan, and then the empty one if the fleet allows.
    #[inline]
    pub fn list<'s>(
        self,
        routes: &Routes<'_>,
        customer: u32,
        into_depot: bool,
        slots: &'s mut [u32],
    ) -> &'s [u32] {
        let mut len = 0;
        match self {
            Self::Everywhere => routes.in_order(into_depot).for_each(|route| {
                slots[len] = route;
                len += 1;
            }),
            Self::Around(neighbors) => {
                (slots[0], len) = (routes.place(customer).route, 1);
                for &neighbor in neighbors {
                    let route = routes.place(neighbor).route;
                    slots[len] = route;
                    len +=
                        usize::from(slots[..len].iter().fold(true, |new, &listed| new & (listed != route)));
                }
            }
        }
        slots[len] = EMPTY_ROUTE;
        &slots[..len + usize::from(routes.can_open_route())]
    }
}
