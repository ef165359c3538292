//! What a program needs to make several solvers work together. The core itself starts no thread.

use super::anneal::course::Sweep;
use super::anneal::schedule::Run;
use super::evolve;
use super::model::{Plain, RouteModel};
use super::search::Search;
use super::state::Goal;
use super::sweeps::Stage;
use super::tour::{Plan, plan};
use crate::routes::validate;

/// How several solvers should share a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Division {
    /// Each searches the whole problem with a population, and now and then they [`offer`](Team::offer) each other their best.
    Islands,
    /// Each takes some neighbouring routes for one [stretch](Team::take_stretch) of a common run. Then the routes are
    /// dealt out anew.
    Regions,
    /// Each searches the whole problem alone, and the best counts. The stops lie in groups, and a region could not pass
    /// one on to a route outside it.
    Apart,
}

/// One solver as a member of a team.
pub struct Team<'t, 'a>(&'t mut Search<'a, Plain>);

impl<'t, 'a> Team<'t, 'a> {
    pub(super) fn new(search: &'t mut Search<'a, Plain>) -> Self {
        Self(search)
    }

    /// The division that suits a search of so many iterations on each thread. Ask once the first plan is
    /// [`Done`](crate::Status::Done).
    pub fn division(self, iterations: u64) -> Division {
        division(self.0, iterations)
    }

    /// Makes each search from now on one stretch of a longer run that has so many iterations for each customer. The range
    /// is the stretch's share of that run, between 0 and 1. The solver's plan is then where the stretch ends, which may be
    /// worse than its start.
    pub fn take_stretch(self, share: core::ops::Range<f64>, iterations_per_customer: f32) {
        take_stretch(self.0, share, iterations_per_customer);
    }

    /// Offers the population a teammate's plan of the same problem. It ignores one that is not feasible.
    pub fn offer(self, routes: impl IntoIterator<Item: AsRef<[u32]>, IntoIter: Clone>) {
        let (Search { state, phases, .. }, routes) = (self.0, routes.into_iter());
        let (problem, sweeps) = (&state.instance.problem(), &mut phases.sweeps);
        let is_annealing = sweeps.stage == Stage::Anneal && sweeps.course.sweep == Sweep::Whole;
        if let Some(population) = sweeps.population.as_mut().filter(|_| is_annealing)
            && validate(problem, routes.clone(), state.scratch.seen, |c| state.instance.is_present(c)).is_ok()
        {
            let words = bytemuck::cast_slice_mut(state.scratch.words);
            plan::store_routes(routes, words);
            population.evolution.immigrate(Plan(words), Plan(words).cost(problem), sweeps.schedule.progress);
        }
    }
}

fn division(Search { state, phases, .. }: &mut Search<'_, impl RouteModel>, iterations: u64) -> Division {
    if phases.sweeps.population.is_some()
        && evolve::size_for(state.instance.problem().customers(), iterations) > 1
    {
        return Division::Islands;
    }
    if phases.is_idle() && state.best.cost.is_some() {
        state.load_best();
        phases.sweeps.weigh_groups(state);
    }
    if phases.sweeps.course.has_groups() { Division::Apart } else { Division::Regions }
}

fn take_stretch(
    search: &mut Search<'_, impl RouteModel>,
    share: core::ops::Range<f64>,
    iterations_per_customer: f32,
) {
    let from = if share.start > 0.0 { share.start.min(0.999) } else { 0.0 };
    let length = (share.end.min(1.0) - from).max(0.001);
    search.phases.sweeps.population = None;
    // The run is laid out so that progress from 0 to 1 covers just the stretch.
    search.state.goal =
        Goal::Stretch(Run::whole(-from / length, (1.0 - from) / length, iterations_per_customer.max(1.0)));
}
