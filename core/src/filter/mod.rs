//! Rules out, in batches, the shapes of an arc that cannot improve. What passes must still be priced exactly.

mod kernel;
mod lanes;
mod records;
mod scalar;
mod simd;
mod tables;
mod tiles;
mod vector;

use core::ops::ControlFlow;

use bytemuck::{Pod, Zeroable};
pub(crate) use lanes::{BLOCKED, Lanes, lane_of, lanes_of, shapes_in};
pub use simd::Simd;
pub(crate) use simd::with_simd;
use tables::Tables;

use crate::Problem;
use crate::memory::{Arena, Need};
use crate::moves::{Change, Generator, Outcome, Reach, Shapes};
use crate::routes::Routes;
use crate::target::IS_FIRMWARE;

/// Firmware gets the same results from exact pricing, and keeps the flash that the kernel would take.
const HAS_KERNEL: bool = !IS_FIRMWARE;

/// One generator to be judged.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Job {
    /// A customer, or past those a route's start or end.
    pub tail: u32,
    /// A customer, or past those a customer of a mirrored route.
    pub head: u32,
    /// Only the kernel reads it.
    pub cost: u32,
    /// The caller's own note.
    pub target: u32,
    /// The lanes that may improve, if it has passed.
    pub lanes: Lanes,
}

/// What became of a batch, with a bit for each job.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdicts {
    /// Some lane may improve.
    pub passed: u64,
    /// Some lane might after a change anywhere in the job's routes.
    pub blocked: u64,
}

impl Job {
    #[inline]
    pub fn between(tail: u32, head: u32, cost: u32, target: usize) -> Self {
        Self { tail, head, cost, target: target as u32, lanes: 0 }
    }
}

/// The jobs for the copies of one depot arc.
#[derive(Clone, Copy)]
pub(crate) struct DepotJobs(Job);

impl DepotJobs {
    #[inline]
    pub fn copy_for(self, route: u32) -> Job {
        Job { tail: self.0.tail + 2 * route, ..self.0 }
    }
}

pub(crate) struct Filter<'m> {
    /// Without tables, each shape is priced exactly.
    tables: Option<Tables<'m>>,
    nodes: u32,
    shapes: Shapes,
    lanes: Lanes,
    reach: Reach,
}

impl<'m> Filter<'m> {
    pub const fn need(customers: usize, with_tables: bool) -> Need {
        if with_tables && HAS_KERNEL { Tables::need(customers) } else { Need::NOTHING }
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, simd: Option<Simd>) -> Self {
        let tables = simd.filter(|_| HAS_KERNEL).map(|simd| Tables::new(arena, customers, simd));
        let shapes = Shapes(0);
        Self { tables, nodes: customers as u32 + 1, shapes, lanes: 0, reach: shapes.reach() }
    }

    #[inline]
    fn tables(&mut self) -> Option<&mut Tables<'m>> {
        self.tables.as_mut().filter(|_| HAS_KERNEL)
    }

    #[inline]
    pub fn has_kernel(&self) -> bool {
        HAS_KERNEL && self.tables.is_some()
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }

    /// The effort of judging one job.
    pub fn effort(&self) -> usize {
        if self.has_kernel() { 2 } else { self.shapes.len() }
    }

    /// Must come before the first [`reset`](Self::reset), and after each change to the problem.
    pub fn set_problem(&mut self, problem: &Problem<'_>) {
        if let Some(tables) = self.tables() {
            tables.set_problem(problem);
        }
    }

    /// Prepares to judge these shapes on routes that have just been loaded.
    pub fn reset(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, shapes: Shapes) {
        (self.shapes, self.lanes, self.reach) = (shapes, lanes_of(shapes), shapes.reach());
        if let Some(tables) = self.tables() {
            tables.reset(problem, routes);
        }
    }

    pub fn update(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, change: &Change) {
        let reach = self.reach;
        if let Some(tables) = self.tables() {
            change.routes.iter().for_each(|route| tables.update(problem, routes, route, reach));
        }
    }

    #[inline(always)]
    pub fn depot_jobs(
        &mut self,
        problem: &Problem<'_>,
        routes: &Routes<'_>,
        (customer, into_depot): (u32, bool),
        target: usize,
    ) -> DepotJobs {
        let cost = self.tables().map_or(0, |tables| {
            if into_depot {
                tables.mirror_head(problem, routes, customer);
            }
            tables.depot_cost(customer, into_depot)
        });
        let mirror = u32::from(into_depot);
        DepotJobs(Job::between(self.nodes + mirror, mirror * self.nodes + customer, cost, target))
    }

    #[inline]
    pub fn generator(&self, job: &Job) -> Generator {
        match job.tail.checked_sub(self.nodes) {
            None => Generator::Between { tail: job.tail, head: job.head },
            Some(end) if end % 2 == 0 => Generator::FromStart { route: end / 2, customer: job.head },
            Some(end) => Generator::ToEnd { route: end / 2, customer: job.head - self.nodes },
        }
    }

    /// Judges up to 64 jobs.
    #[inline]
    pub fn judge(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, jobs: &mut [Job]) -> Verdicts {
        let lanes = self.lanes;
        if let Some(tables) = self.tables() {
            return tables.judge(problem, lanes, jobs);
        }
        let mut verdicts = Verdicts::default();
        for job in jobs.iter_mut().rev() {
            let verdict = self.exact(problem, routes, self.generator(job));
            job.lanes = verdict & !BLOCKED;
            verdicts.passed = 2 * verdicts.passed + u64::from(job.lanes != 0);
            verdicts.blocked = 2 * verdicts.blocked + u64::from(verdict & BLOCKED != 0);
        }
        verdicts
    }

    /// The verdict that exact pricing gives.
    pub fn exact(&self, problem: &Problem<'_>, routes: &Routes<'_>, generator: Generator) -> u32 {
        let mut verdict = 0;
        let _ = generator.price_compact(problem, routes, self.shapes, &mut |shape, outcome| {
            verdict |= match outcome {
                Outcome::Gains(_) => lane_of(shape),
                Outcome::Blocked => BLOCKED,
                Outcome::Fruitless => 0,
            };
            ControlFlow::Continue(())
        });
        verdict
    }
}
