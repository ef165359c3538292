//! The kernel's records, kept in step with the routes.

use core::ops::Range;

use super::lanes::STRINGLESS;
use super::records::{Head, Recorder, Site, Tail, reversal_savings};
use super::scalar::Scalar;
use super::simd::with_simd;
use super::tiles::{DEAREST, Key, Matrix, Plane, Tiles};
use super::vector::Vector;
use super::{Job, Lanes, Simd, Verdicts, kernel};
use crate::memory::{Arena, Need, lent_slices};
use crate::moves::Reach;
use crate::problem::{Costs, DEPOT, Extent, Ruler};
use crate::routes::{EMPTY_ROUTE, Rewritten, Routes, route_slots};
use crate::{Metric, Problem};

lent_slices! {
    struct Arrays(customers: usize) {
        keys: [Key; customers + 1],
        /// Each customer's cost from the depot, and into it.
        depot_costs: [[u32; 2]; customers + 1],
        /// The customers, then each route's start and end.
        tails: [Tail; customers + 1 + 2 * route_slots(customers)],
        /// The customers, then the same mirrored.
        heads: [Head; 2 * (customers + 1)],
        /// The version of the routes that each mirrored head shows. They are made when a depot arc asks.
        mirrored_at: [u32; customers + 1],
    }
}

pub(super) struct Tables<'m> {
    arrays: Arrays<'m>,
    simd: Simd,
    /// `None` where straight lines in `f32` do not bound the costs well.
    plane: Option<Plane>,
}

/// Runs the body with the instruction set's token and the problem's [`Tiles`], compiled for both.
macro_rules! with_tiles {
    ($tables:expr, $problem:expr, $simd:ident, $tiles:ident => $body:expr) => {
        match ($tables.plane, $problem.costs) {
            (Some($tiles), _) => with_simd!($tables.simd, $simd => $body),
            (_, Costs::Matrix(matrix)) if $problem.symmetric => {
                let $tiles = Matrix::<true>(matrix);
                with_simd!($tables.simd, $simd => $body)
            }
            (_, Costs::Matrix(matrix)) => {
                let $tiles = Matrix::<false>(matrix);
                with_simd!($tables.simd, $simd => $body)
            }
            (_, Costs::Points(..)) => {
                let $tiles = $problem;
                with_simd!($tables.simd, $simd => $body)
            }
        }
    };
}

impl<'m> Tables<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, simd: Simd) -> Self {
        Self { arrays: Arrays::take(arena, customers), simd, plane: None }
    }

    pub fn set_problem(&mut self, problem: &Problem<'_>) {
        for (costs, node) in self.arrays.depot_costs.iter_mut().zip(0..=problem.customers() as u32) {
            let out = problem.cost(DEPOT, node);
            *costs = [out, if problem.symmetric { out } else { problem.cost(node, DEPOT) }];
        }
        self.plane = None;
        match problem.costs {
            Costs::Points(points, Ruler { metric: metric @ (Metric::Euclidean | Metric::Ceiling), .. })
                if problem.cost_bound < DEAREST as u32 =>
            {
                // Measured from a corner, a coordinate is off by at most 2⁻²⁴ of the longest arc. The
                // differences, squares, root and offset add less than seven such errors.
                let error = (problem.cost_bound + 1) as f32 / (1 << 20) as f32;
                let rounding = if metric == Metric::Ceiling { 1.0 } else { 0.5 };
                self.plane = Some(Plane { offset: rounding - error });
                let corner = Extent::of(points).low;
                for (key, point) in self.arrays.keys.iter_mut().zip(points) {
                    *key = [0, 1].map(|axis| ((point.0[axis] - corner[axis]) as f32).to_bits() as i32);
                }
            }
            costs => {
                let nodes = problem.demands.len() as i32;
                let row = if matches!(costs, Costs::Matrix(_)) { nodes } else { 1 };
                self.arrays.keys.iter_mut().zip(0..nodes).for_each(|(key, node)| *key = [node * row, node]);
            }
        }
    }

    /// Records routes that have just been loaded.
    pub fn reset(&mut self, problem: &Problem<'_>, routes: &Routes<'_>) {
        self.arrays.mirrored_at.fill(0);
        for slot in routes.in_order(false).chain([EMPTY_ROUTE]) {
            let all = Some(1..routes.route(slot).customers + 1).filter(|all| !all.is_empty());
            self.record(problem, routes, slot, all.as_slice(), Reach::NONE);
        }
    }

    pub fn update(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, route: &Rewritten, reach: Reach) {
        if routes.route(route.slot).customers > 0 {
            self.record(problem, routes, route.slot, &route.moved, reach);
        }
    }

    fn record(
        &mut self,
        problem: &Problem<'_>,
        routes: &Routes<'_>,
        slot: u32,
        moved: &[Range<u32>],
        reach: Reach,
    ) {
        let Arrays { keys, tails, heads, .. } = &mut self.arrays;
        let capacity = problem.capacity;
        with_tiles!(self, problem, simd, tiles => {
            record(Recorder { simd, tiles, keys, capacity }, (tails, heads), routes, slot, moved, reach)
        })
    }

    #[inline]
    pub fn depot_cost(&self, customer: u32, into_depot: bool) -> u32 {
        self.arrays.depot_costs[customer as usize][usize::from(into_depot)]
    }

    #[inline(never)]
    pub fn mirror_head(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, customer: u32) {
        let Arrays { keys, heads, mirrored_at, .. } = &mut self.arrays;
        let (route, q) = routes.locate::<true>(customer);
        if mirrored_at[customer as usize] < routes.route(route.slot).changed {
            mirrored_at[customer as usize] = routes.version();
            let (head, capacity) = (&mut heads[keys.len() + customer as usize], problem.capacity);
            with_tiles!(self, problem, simd, tiles => {
                let recorder = Recorder { simd, tiles, keys, capacity };
                *head = recorder.records(route, q, &mut recorder.window_before(route, q)).1;
            });
        }
    }

    pub fn judge(&self, problem: &Problem<'_>, enabled: Lanes, jobs: &mut [Job]) -> Verdicts {
        let records = (&*self.arrays.tails, &*self.arrays.heads);
        with_tiles!(self, problem, simd, tiles => match simd.level() {
            fearless_simd::Level::Fallback(_) => kernel::judge(Scalar, tiles, records, enabled, jobs),
            _ => kernel::judge(Vector(simd), tiles, records, enabled, jobs),
        })
    }
}

/// Renews a route's ends and sites, and the tails and heads within reach of its moved pieces.
#[inline(always)]
fn record<S: fearless_simd::Simd, T: Tiles>(
    recorder: Recorder<'_, S, T>,
    (tails, heads): (&mut [Tail], &mut [Head]),
    routes: &Routes<'_>,
    slot: u32,
    moved: &[Range<u32>],
    reach: Reach,
) {
    let (route, customers) = (routes.view::<false>(slot), routes.customers(slot));
    let mut site = recorder.site(route, 1);
    let total = site.rest;
    for (&customer, &load) in customers.iter().zip(routes.loads(slot)) {
        heads[customer as usize].site = site;
        site = Site { index: site.index + 1, rest: total - load as i32, ..site };
        tails[customer as usize].site = site;
    }
    if !T::SYMMETRIC {
        for (q, &customer) in (1..).zip(customers) {
            let (tail, head) = (&mut tails[route.node(q - 1) as usize], &mut heads[customer as usize]);
            [tail.inverted_saving[STRINGLESS], head.behind.saving[STRINGLESS]] = reversal_savings(route, q);
        }
    }
    // The depot's own records are never read, so what falls to it needs no test.
    for moved in moved {
        let (as_tail, as_head) = reach.around(moved, customers.len() as u32);
        let links = as_head.start.min(as_tail.start + 1)..as_head.end.max(as_tail.end + 1);
        let mut window = recorder.window_before(route, links.start);
        for q in links {
            let (tail, head) = recorder.records(route, q, &mut window);
            (tails[route.node(q - 1) as usize], heads[route.node(q) as usize]) = (tail, head);
        }
    }
    let (ends, mirrored) = (recorder.keys.len() + 2 * slot as usize, routes.view::<true>(slot));
    tails[ends] = recorder.records(route, 1, &mut recorder.window_before(route, 1)).0;
    tails[ends + 1] = recorder.records(mirrored, 1, &mut recorder.window_before(mirrored, 1)).0;
}
