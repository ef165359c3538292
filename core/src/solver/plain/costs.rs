//! Arc costs for the solver's inner loop, which is compiled once for each way of finding them.

use crate::problem::{Costs, Ruler};
use crate::target::IS_FIRMWARE;
use crate::{Metric, Point, Problem};

pub(crate) trait ArcCosts: Copy {
    fn outward(self, from: u32, to: u32) -> u32;

    /// The same cost, for a caller that asks about one `to` many times.
    #[inline(always)]
    fn inward(self, from: u32, to: u32) -> u32 {
        self.outward(from, to)
    }
}

/// Any problem.
impl ArcCosts for &Problem<'_> {
    #[inline(always)]
    fn outward(self, from: u32, to: u32) -> u32 {
        self.cost(from, to)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a, const SYMMETRIC: bool> {
    entries: &'a [u32],
    nodes: usize,
}

impl<const SYMMETRIC: bool> ArcCosts for Matrix<'_, SYMMETRIC> {
    #[inline(always)]
    fn outward(self, from: u32, to: u32) -> u32 {
        self.entries[from as usize * self.nodes..][..self.nodes][to as usize]
    }

    /// If it can be, from the row that is in the cache already.
    #[inline(always)]
    fn inward(self, from: u32, to: u32) -> u32 {
        if SYMMETRIC { self.outward(to, from) } else { self.outward(from, to) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Plane<'a>(&'a [Point]);

impl ArcCosts for Plane<'_> {
    #[inline(always)]
    fn outward(self, from: u32, to: u32) -> u32 {
        Ruler::EUCLIDEAN.cost(&self.0[from as usize], &self.0[to as usize])
    }

    /// In the order of `outward`, so that the compiler sees that the two are one.
    #[inline(always)]
    fn inward(self, from: u32, to: u32) -> u32 {
        self.outward(to, from)
    }
}

pub(crate) enum Fastest<'a> {
    Symmetric(Matrix<'a, true>),
    Asymmetric(Matrix<'a, false>),
    Plane(Plane<'a>),
    General,
}

impl<'a> Fastest<'a> {
    pub fn of(problem: &Problem<'a>) -> Self {
        let nodes = problem.demands.len();
        match problem.costs {
            // Firmware keeps the flash that the special cases would take.
            _ if IS_FIRMWARE => Self::General,
            Costs::Matrix(entries) if problem.symmetric => Self::Symmetric(Matrix { entries, nodes }),
            Costs::Matrix(entries) => Self::Asymmetric(Matrix { entries, nodes }),
            Costs::Points(points, Ruler { metric: Metric::Euclidean, .. }) => Self::Plane(Plane(points)),
            Costs::Points(..) => Self::General,
        }
    }
}
