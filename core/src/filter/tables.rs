//! The kernel's records, kept in step with the routes.

use core::ops::Range;

use super::kernel::{self, Matrix, Plane};
use super::records::{DEAREST, Head, Key, Recorder, Tail};
use super::simd::with_simd;
use super::{Job, Lanes, Simd};
use crate::memory::{Arena, Need, lent_slices};
use crate::moves::Reach;
use crate::problem::{Costs, Extent};
use crate::routes::{EMPTY_ROUTE, Rewritten, Routes, route_slots};
use crate::{Metric, Problem};

lent_slices! {
    struct Arrays(customers: usize) {
        keys: [Key; customers + 1],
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

impl<'m> Tables<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, simd: Simd) -> Self {
        Self { arrays: Arrays::take(arena, customers), simd, plane: None }
    }

    fn set_keys(&mut self, problem: &Problem<'_>) {
        self.plane = None;
        match problem.costs {
            Costs::Points(points, metric @ (Metric::Euclidean | Metric::Ceiling))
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
        self.set_keys(problem);
        self.arrays.mirrored_at.fill(0);
        for slot in routes.in_order(false).chain([EMPTY_ROUTE]) {
            let all = 1..routes.route(slot).customers as usize + 1;
            self.record(problem, routes, slot, [(all.clone(), all)].into_iter());
        }
    }

    pub fn update(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, route: &Rewritten, reach: Reach) {
        let len = routes.route(route.slot).customers;
        if len > 0 {
            self.record(
                problem,
                routes,
                route.slot,
                route.moved.iter().map(|moved| reach.around(moved, len)),
            );
        }
    }

    /// Renews a route's ends and sites, and the tails and heads at the given indices.
    fn record(
        &mut self,
        problem: &Problem<'_>,
        routes: &Routes<'_>,
        slot: u32,
        renewed: impl Iterator<Item = (Range<usize>, Range<usize>)>,
    ) {
        let Arrays { keys, tails, heads, .. } = &mut self.arrays;
        let recorder = Recorder { problem, keys, directed: self.plane.is_none() };
        let route = routes.view::<false>(slot);
        let ends = keys.len() + 2 * slot as usize;
        tails[ends] = recorder.tail(route, 0);
        tails[ends + 1] = recorder.tail(routes.view::<true>(slot), 0);
        for (index, &customer) in (1..).zip(routes.customers(slot)) {
            tails[customer as usize].site = recorder.site(route, index);
            heads[customer as usize].site = recorder.head_site(route, index);
        }
        for (as_tail, as_head) in renewed {
            as_tail.for_each(|p| tails[route.node(p) as usize] = recorder.tail(route, p));
            as_head.for_each(|q| heads[route.node(q) as usize] = recorder.head(route, q));
        }
    }

    pub fn mirror_head(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, customer: u32) {
        let Arrays { keys, heads, mirrored_at, .. } = &mut self.arrays;
        let (route, q) = routes.locate::<true>(customer);
        if mirrored_at[customer as usize] < routes.route(route.slot).changed {
            mirrored_at[customer as usize] = routes.version();
            let recorder = Recorder { problem, keys, directed: self.plane.is_none() };
            heads[keys.len() + customer as usize] = recorder.head(route, q);
        }
    }

    pub fn judge(&self, problem: &Problem<'_>, enabled: Lanes, jobs: &mut [Job]) -> usize {
        match (self.plane, problem.costs) {
            (Some(plane), _) => self.judge_with(plane, enabled, jobs),
            (_, Costs::Matrix(matrix)) if problem.symmetric => {
                self.judge_with(Matrix::<true>(matrix), enabled, jobs)
            }
            (_, Costs::Matrix(matrix)) => self.judge_with(Matrix::<false>(matrix), enabled, jobs),
            (_, Costs::Points(..)) => self.judge_with(problem, enabled, jobs),
        }
    }

    fn judge_with(&self, tiles: impl kernel::Tiles, enabled: Lanes, jobs: &mut [Job]) -> usize {
        let records = (&*self.arrays.tails, &*self.arrays.heads);
        with_simd!(self.simd, simd => kernel::judge(simd, tiles, records, enabled, jobs))
    }
}
