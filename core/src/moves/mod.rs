//! Moves: what they are, what they cost, and how they are made. Pricing never changes the routes.

mod apply;
mod price;
mod restrictions;
mod shape;

use core::ops::ControlFlow;

pub(crate) use apply::Change;
pub(crate) use price::Outcome;
pub(crate) use restrictions::{Restrictions, SHORT_ROUTE};
pub(crate) use shape::{MAX_STRING, Reach, SHAPES, Shape, Shapes};

use crate::Problem;
use crate::routes::{MIRROR_COPY, Routes, View};

/// A generator arc, or one route's copy of a depot arc.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Generator {
    Between { tail: u32, head: u32 },
    FromStart { route: u32, customer: u32 },
    ToEnd { route: u32, customer: u32 },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub generator: Generator,
    pub shape: Shape,
    /// By how much the cost falls.
    pub gain: i64,
}

/// The two ends of a generator in their routes: i at index `p` of `tail`, and j at index `q` of `head`.
#[derive(Clone, Copy)]
struct Ends<'r, const MIRROR: bool> {
    tail: View<'r, MIRROR>,
    p: usize,
    head: View<'r, MIRROR>,
    q: usize,
}

impl<'r, const MIRROR: bool> Ends<'r, MIRROR> {
    #[inline]
    fn of(routes: &'r Routes<'r>, generator: Generator) -> Self {
        let ((tail, p), customer) = match generator {
            Generator::Between { tail, head } => (routes.locate(tail), head),
            Generator::FromStart { route, customer } | Generator::ToEnd { route, customer } => {
                ((routes.view(route), 0), customer)
            }
        };
        let (head, q) = routes.locate(customer);
        if !MIRROR_COPY && matches!(generator, Generator::ToEnd { .. }) {
            return Self { tail: tail.mirrored(), p, head: head.mirrored(), q: head.len() + 1 - q };
        }
        Self { tail, p, head, q }
    }

    #[inline]
    fn in_one_route(self) -> bool {
        self.tail.slot == self.head.slot
    }

    /// The index just before string B.
    #[inline]
    fn before_b(self, b: usize, inverted: bool) -> usize {
        if inverted { self.q - b } else { self.q - 1 }
    }

    #[inline]
    fn price_each(
        self,
        problem: &Problem<'_>,
        shapes: Shapes,
        mut see: impl FnMut(usize, Outcome) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        shapes.indices().try_for_each(|index| see(index, self.price(problem, SHAPES[index])))
    }
}

impl Generator {
    pub fn at_depot(route: u32, customer: u32, into_depot: bool) -> Self {
        if into_depot { Self::ToEnd { route, customer } } else { Self::FromStart { route, customer } }
    }

    /// Prices these shapes in order, and shows `see` each one's index and outcome until it breaks off.
    #[inline]
    pub fn price(
        self,
        problem: &Problem<'_>,
        routes: &Routes<'_>,
        shapes: Shapes,
        see: impl FnMut(usize, Outcome) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match self {
            Self::ToEnd { .. } if MIRROR_COPY => {
                Ends::<true>::of(routes, self).price_each(problem, shapes, see)
            }
            _ => Ends::<false>::of(routes, self).price_each(problem, shapes, see),
        }
    }

    /// The same, compiled only once: for callers that are not hot enough to earn a copy of their own.
    #[inline(never)]
    pub fn price_compact(
        self,
        problem: &Problem<'_>,
        routes: &Routes<'_>,
        shapes: Shapes,
        see: &mut dyn FnMut(usize, Outcome) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.price(problem, routes, shapes, see)
    }
}
