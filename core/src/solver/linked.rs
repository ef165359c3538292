//! The parts of the solver that only some problems need.
//!
//! They are called through pointers, which are set only where the problem or the footprint asks for them. If the
//! compiler can see both, it finds the other pointers unused, and the linker leaves their code out of the firmware.

use super::anneal::Annealer;
use super::edit::Edit;
use super::evolution::{Evolution, Origin};
use super::plan::Plan;
use super::proof::{self, Labels, Reach};
use super::schedule::{Run, Schedule};
use super::tour::Tour;
use super::{Footprint, Infeasible, fleet, roads};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::random::Random;

/// One step of a special repair. It returns the effort, or `None` if nothing is left to mend.
pub(super) type Step = fn(&Problem<'_>, &mut Tour<'_>, &[u32], &mut Random) -> Option<usize>;
type Proof = fn(
    &mut Reach,
    &Problem<'_>,
    &mut Neighbors<'_>,
    Labels<'_>,
    &mut Budget,
) -> Result<Option<Infeasible>, Paused>;
type NextRun =
    fn(&mut Evolution<'_>, &Problem<'_>, &Neighbors<'_>, &mut Annealer<'_>, &Schedule) -> (Run, Origin);
type Revise = fn(&mut Evolution<'_>, &Problem<'_>, &[u32], Edit<'_>, Plan<'_>, &mut Annealer<'_>) -> bool;

#[derive(Clone, Copy)]
pub(super) struct Linked {
    pub population: Option<&'static Population>,
    pub fleet: Option<&'static Fleet>,
    pub roads: Option<&'static Roads>,
    pub reach: Option<Proof>,
}

pub(super) struct Population {
    pub begin: fn(&mut Evolution<'_>, &Problem<'_>, &Schedule) -> Run,
    pub next_run: NextRun,
    pub revise: Revise,
}

pub(super) struct Fleet {
    pub too_small: fn(&Problem<'_>, &[u32]) -> Option<Infeasible>,
    pub dissolve: fn(&Problem<'_>, &Neighbors<'_>, &mut Annealer<'_>, &mut u32) -> usize,
    pub pack: Step,
}

pub(super) struct Roads {
    pub missing: fn(&Problem<'_>, &Tour<'_>, &[u32]) -> usize,
    pub cut: fn(&Problem<'_>, &mut Tour<'_>, u32) -> usize,
    pub connect: Step,
}

const POPULATION: Population = Population {
    begin: |evolution, problem, schedule| evolution.begin(problem, schedule),
    next_run: |evolution, problem, neighbors, annealer, schedule| {
        evolution.next_run(problem, neighbors, annealer, schedule)
    },
    revise: |evolution, problem, customers, edit, best, annealer| {
        evolution.revise(problem, customers, edit, best, annealer)
    },
};
const FLEET: Fleet =
    Fleet { too_small: proof::fleet_too_small, dissolve: fleet::dissolve, pack: fleet::pack };
const ROADS: Roads = Roads { missing: roads::missing, cut: roads::cut, connect: roads::connect };

impl Linked {
    #[inline(always)]
    pub fn of(problem: &Problem<'_>, footprint: Footprint) -> Self {
        Self {
            population: if footprint.is_full() { Some(&POPULATION) } else { None },
            fleet: if problem.max_routes.is_some() { Some(&FLEET) } else { None },
            roads: if problem.lacks_roads { Some(&ROADS) } else { None },
            reach: if problem.length_limit.is_some() { Some(Reach::advance) } else { None },
        }
    }

    pub fn fleet_too_small(&self, problem: &Problem<'_>, customers: &[u32]) -> Option<Infeasible> {
        (self.fleet?.too_small)(problem, customers)
    }
}
