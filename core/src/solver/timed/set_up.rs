//! What the model works out before the first plan, in pieces that can pause.

use super::related::Related;
use super::rulebook::Rules;
use super::screen::{self, Ways};
use super::usage::Leg;
use crate::effort::{Budget, Paused};
use crate::solver::search::task::Task;

pub(super) enum SetUp {
    Begin,
    /// Each stop is tested, and gets its row of related stops.
    Stops {
        next: usize,
        slack: Leg,
        has_suspects: bool,
    },
    Ways(Ways),
}

impl SetUp {
    pub fn advance(
        &mut self,
        rules: &mut Rules<'_>,
        related: &mut Related<'_>,
        Task { instance, neighbors, .. }: &mut Task<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let problem = &instance.problem();
        loop {
            budget.check()?;
            match self {
                Self::Begin => {
                    budget.spend(neighbors.members().len());
                    let slack = screen::slack(rules, problem, neighbors.members());
                    *self = Self::Stops { next: 0, slack, has_suspects: false };
                }
                Self::Stops { next, slack, has_suspects } => {
                    let Some(&stop) = neighbors.members().get(*next) else {
                        if !*has_suspects {
                            return Ok(());
                        }
                        *self = Self::Ways(Ways::default());
                        continue;
                    };
                    budget.spend(screen::find_best_kind(rules, problem, stop, neighbors.of(stop)));
                    let is_suspect = screen::test_directly(rules, problem, stop, *slack);
                    screen::set_suspect(rules, stop, is_suspect);
                    if rules.has_windows {
                        budget.spend(related.fill(rules, problem, neighbors, stop));
                    }
                    (*next, *has_suspects) = (*next + 1, *has_suspects || is_suspect);
                }
                Self::Ways(ways) => match ways.step(rules, problem, neighbors.members()) {
                    Some(effort) => budget.spend(effort),
                    None => return Ok(()),
                },
            }
        }
    }
}
