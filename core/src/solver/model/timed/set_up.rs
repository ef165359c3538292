//! What the model works out before the first plan, in pieces that can pause.

use super::Timed;
use super::records::Leg;
use super::screen::{self, Ways};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::solver::infeasible::Infeasible;

pub(super) enum SetUp {
    Begin,
    /// Each stop is tested, and gets its row of related stops.
    Stops {
        next: usize,
        slack: Leg,
        has_suspects: bool,
    },
    Ways(Ways),
    Verdict,
    Done,
}

impl Timed<'_> {
    pub(super) fn advance_set_up(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &mut Neighbors<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        let Self { rules, ledger, related, set_up, .. } = self;
        loop {
            budget.check()?;
            match set_up {
                SetUp::Begin => {
                    budget.spend(neighbors.members().len());
                    let slack = screen::slack(rules, problem, neighbors.members());
                    *set_up = SetUp::Stops { next: 0, slack, has_suspects: false };
                }
                SetUp::Stops { next, slack, has_suspects } => {
                    let Some(&stop) = neighbors.members().get(*next) else {
                        *set_up = if *has_suspects { SetUp::Ways(Ways::default()) } else { SetUp::Verdict };
                        continue;
                    };
                    let is_suspect = screen::test_directly(rules, problem, stop, *slack);
                    screen::set_suspect(ledger.scratch(), stop, is_suspect);
                    rules.weigh_prize(problem, stop);
                    budget.spend(4 * rules.kinds.len());
                    if rules.has_windows {
                        budget.spend(related.fill(rules, problem, neighbors, stop));
                    }
                    (*next, *has_suspects) = (*next + 1, *has_suspects || is_suspect);
                }
                SetUp::Ways(ways) => match ways.step(rules, problem, neighbors.members(), ledger.scratch()) {
                    Some(effort) => budget.spend(effort),
                    None => *set_up = SetUp::Verdict,
                },
                SetUp::Verdict | SetUp::Done => {
                    budget.spend(4 * neighbors.members().len());
                    (*set_up, self.has_related) = (SetUp::Done, rules.has_windows);
                    return Ok(screen::verdict(rules, neighbors.members()));
                }
            }
        }
    }
}
