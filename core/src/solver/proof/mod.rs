//! Proofs that no solution exists.

mod fleet;
mod reach;

pub(crate) use reach::{Labels, Reach};

use super::infeasible::Infeasible;
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};

type FleetProof = fn(&Problem<'_>, &[u32]) -> Option<Infeasible>;
type ReachProof = fn(
    &mut Reach,
    &Problem<'_>,
    &mut Neighbors<'_>,
    Labels<'_>,
    &mut Budget,
) -> Result<Option<Infeasible>, Paused>;

/// The proofs that apply to a problem. They are called through pointers, so that firmware links only those.
pub(crate) struct Proofs {
    fleet: Option<FleetProof>,
    pub reach: Option<ReachProof>,
}

impl Proofs {
    pub const NONE: Self = Self { fleet: None, reach: None };

    #[inline(always)]
    pub fn of(problem: &Problem<'_>) -> Self {
        Self {
            fleet: if problem.max_routes.is_some() { Some(fleet::too_small) } else { None },
            reach: if problem.length_limit.is_some() { Some(Reach::advance) } else { None },
        }
    }

    pub fn fleet_too_small(&self, problem: &Problem<'_>, customers: &[u32]) -> Option<Infeasible> {
        self.fleet?(problem, customers)
    }
}
