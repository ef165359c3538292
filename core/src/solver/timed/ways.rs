//! The distances and times between one stop and a vector of gaps.

use super::floats::{Floats, WIDEST};
use super::kind::NOWHERE;
use super::pool::{DISTANCE, Detour, Gaps, MISSING, NODE, PLACE, TIME};
use super::rulebook::Rules;
use crate::problem::Costs;
use crate::problem::day::Travel;
use crate::{Metric, Problem};

/// Added before rounding down, this rounds up.
const ALMOST_ONE: f32 = 0.9999;
/// Up to this share of the radius, two terms of a series give the way over the globe to within a hundred-thousandth.
const SMALL_ANGLE: f64 = 0.2;

/// The fastest way to estimate a vector of distances.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ways {
    /// The straight line plus `bias`, rounded down.
    Plane {
        bias: f32,
    },
    /// The chord, lengthened to the arc.
    Globe {
        radius: f32,
    },
    Matrix,
    /// One exact drive after the other.
    OneByOne,
}

/// The ways through a stop for a vector of gaps.
pub(super) struct Detours<F> {
    pub distance: Detour<F>,
    pub time: Detour<F>,
    /// By how many the missing roads rise.
    pub missing: F,
}

impl Ways {
    pub fn of(rules: &Rules<'_>, problem: &Problem<'_>) -> Self {
        match problem.points().map(|(_, metric)| metric) {
            _ if rules.lacks_roads => Self::OneByOne,
            None => Self::Matrix,
            Some(Metric::Euclidean) => Self::Plane { bias: 0.5 },
            Some(Metric::Floor) => Self::Plane { bias: 1.0 - ALMOST_ONE },
            Some(Metric::Ceiling) => Self::Plane { bias: ALMOST_ONE },
            Some(Metric::GreatCircle { radius }) if f64::from(problem.cost_bound) < SMALL_ANGLE * radius => {
                Self::Globe { radius: radius as f32 }
            }
            Some(_) => Self::OneByOne,
        }
    }

    /// How many coordinates each position needs.
    #[inline(always)]
    pub fn axes(self) -> usize {
        match self {
            Self::Plane { .. } => 2,
            Self::Globe { .. } => 3,
            Self::Matrix | Self::OneByOne => 0,
        }
    }

    /// A node's coordinates in units of distance. They count from the first node, to keep them small.
    #[inline(always)]
    pub fn place(self, problem: &Problem<'_>, node: u32) -> [f32; 3] {
        let scale = if let Self::Globe { radius } = self { radius.into() } else { 1.0 };
        match problem.costs {
            Costs::Points(points, _) if node != NOWHERE => {
                points[node as usize].minus(&points[0]).map(|offset| (scale * offset) as f32)
            }
            _ => [0.0; 3],
        }
    }
}

/// One stop, as the gaps see it.
#[derive(Clone, Copy)]
pub(super) struct Target<'t> {
    pub rules: &'t Rules<'t>,
    pub problem: &'t Problem<'t>,
    pub ways: Ways,
    pub stop: u32,
    pub place: [f32; 3],
}

impl Target<'_> {
    /// Only the first `count` lanes need be right. The `open_ends` are the lanes whose gap begins nowhere, and those whose gap
    /// ends nowhere.
    #[inline(always)]
    pub fn detours<F: Floats>(
        &self,
        gaps: Gaps<'_, F>,
        count: usize,
        open_ends: Option<[u32; 2]>,
    ) -> Detours<F> {
        let distances = match (self.ways, self.problem.costs) {
            (Ways::Plane { bias }, _) => {
                let [into, out_of] = self.straight_lines(gaps, 2);
                [(into + bias).rounded_down(), (out_of + bias).rounded_down()]
            }
            (Ways::Globe { radius }, _) => {
                let ([into, out_of], curve) = (self.straight_lines(gaps, 3), 1.0 / (24.0 * radius * radius));
                [
                    (into * (into * into * curve + 1.0) + 0.5).rounded_down(),
                    (out_of * (out_of * out_of * curve + 1.0) + 0.5).rounded_down(),
                ]
            }
            (Ways::Matrix, Costs::Matrix(matrix)) => {
                self.look_up(gaps, count, matrix, self.problem.symmetric)
            }
            _ => return self.one_by_one(gaps, count),
        };
        let distance = gaps.detour(distances, DISTANCE, open_ends);
        let time = match self.rules.travel {
            Travel::AsDistance => distance,
            Travel::Speed { distance, time } => {
                let ([into, out_of], pace) = (distances, time as f32 / distance as f32);
                gaps.detour(
                    [(into * pace + ALMOST_ONE).rounded_down(), (out_of * pace + ALMOST_ONE).rounded_down()],
                    TIME,
                    open_ends,
                )
            }
            Travel::Matrix(times) => gaps.detour(self.look_up(gaps, count, times, false), TIME, open_ends),
        };
        Detours { distance, time, missing: gaps.floats.all(0.0) }
    }

    #[inline(always)]
    fn straight_lines<F: Floats>(&self, gaps: Gaps<'_, F>, axes: usize) -> [F; 2] {
        let (before, after) = (gaps.before(PLACE) - self.place[0], gaps.after(PLACE) - self.place[0]);
        let (mut into, mut out_of) = (before * before, after * after);
        for axis in 1..axes {
            let (before, after) =
                (gaps.before(PLACE + axis) - self.place[axis], gaps.after(PLACE + axis) - self.place[axis]);
            (into, out_of) = (into + before * before, out_of + after * after);
        }
        [into.root(), out_of.root()]
    }

    #[inline(always)]
    fn look_up<F: Floats>(
        &self,
        gaps: Gaps<'_, F>,
        count: usize,
        matrix: &[u32],
        is_symmetric: bool,
    ) -> [F; 2] {
        let (side, stop) = (self.rules.nodes, self.stop as usize);
        let (nodes, row) =
            (&gaps.pool.from(NODE, gaps.position)[..=count.min(F::WIDTH)], &matrix[stop * side..][..side]);
        let (mut into, mut out_of) = ([0; WIDEST], [0; WIDEST + 1]);
        // `NOWHERE` must stay inside the matrix too.
        for (entry, &node) in out_of.iter_mut().zip(nodes) {
            *entry = row[(node as usize).min(row.len() - 1)];
        }
        if is_symmetric {
            return [gaps.floats.convert(&out_of), gaps.floats.convert(&out_of[1..])];
        }
        for (entry, &node) in into.iter_mut().zip(&nodes[..nodes.len() - 1]) {
            *entry = matrix[(node as usize * side + stop).min(matrix.len() - 1)];
        }
        [gaps.floats.convert(&into), gaps.floats.convert(&out_of[1..])]
    }

    #[inline(always)]
    fn one_by_one<F: Floats>(&self, gaps: Gaps<'_, F>, count: usize) -> Detours<F> {
        let (nodes, mut cells) = (gaps.pool.from(NODE, gaps.position), [[0; WIDEST]; 5]);
        for lane in 0..count.min(F::WIDTH) {
            let into = self.rules.leg(self.problem, nodes[lane], self.stop);
            let out_of = self.rules.leg(self.problem, self.stop, nodes[lane + 1]);
            let values =
                [into.distance, out_of.distance, into.time, out_of.time, into.missing + out_of.missing];
            cells.iter_mut().zip(values).for_each(|(cells, value)| cells[lane] = value);
        }
        let floats = gaps.floats;
        let missing = if self.rules.lacks_roads { gaps.across(MISSING) } else { floats.all(0.0) };
        Detours {
            distance: Detour {
                into: floats.convert(&cells[0]),
                out_of: floats.convert(&cells[1]),
                across: gaps.across(DISTANCE),
            },
            time: Detour {
                into: floats.convert(&cells[2]),
                out_of: floats.convert(&cells[3]),
                across: gaps.across(TIME),
            },
            missing: floats.convert(&cells[4]) - missing,
        }
    }
}
