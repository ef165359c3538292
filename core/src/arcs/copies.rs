//! The routes that a depot arc stands for.

use crate::routes::{EMPTY_ROUTE, Routes};
use crate::target::{apply, inlined_on_hosts};

/// How many of a customer's nearest make up the routes around it.
const AROUND: usize = 10;

#[derive(Clone, Copy)]
pub(crate) enum Copies<'n> {
    /// Every route, by ascending first customer, or last customer for an arc into the depot.
    Everywhere,
    /// The routes that begin with one of these neighbours, or end with one for an arc into the depot.
    Around(&'n [u32]),
}

impl<'n> Copies<'n> {
    /// The most routes that [`around`](Self::around) lists, the empty one included.
    pub const MOST_AROUND: usize = AROUND + 1;

    pub fn around(nearest_first: &'n [u32]) -> Self {
        Self::Around(&nearest_first[..nearest_first.len().min(AROUND)])
    }

    /// The routes in the order of a scan, and then the empty one if the fleet allows.
    #[apply(inlined_on_hosts)]
    pub fn list<'s>(self, routes: &Routes<'_>, into_depot: bool, slots: &'s mut [u32]) -> &'s [u32] {
        let mut len = 0;
        match self {
            Self::Everywhere => routes.in_order(into_depot).for_each(|route| {
                slots[len] = route;
                len += 1;
            }),
            Self::Around(neighbors) => {
                for &neighbor in neighbors {
                    slots[len] = neighbor;
                    len += usize::from(routes.is_end(neighbor, into_depot));
                }
                slots[..len].iter_mut().for_each(|slot| *slot = routes.place(*slot).route);
                // What an arc into the empty route can do, some arc out of it can do too.
                if into_depot {
                    return &slots[..len];
                }
            }
        }
        slots[len] = EMPTY_ROUTE;
        &slots[..len + usize::from(routes.can_open_route())]
    }
}
