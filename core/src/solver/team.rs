//! What a program needs to make several solvers work together. The core itself starts no thread.

use super::anneal::course::Sweep;
use super::anneal::schedule::Run;
use super::model::RouteModel;
use super::search::Search;
use super::state::{Goal, State};
use super::sweeps::{Stage, Sweeps};
use super::tour::{Plan, plan};
use super::{DaySolver, Solver, evolve};
use crate::routes::validate;

/// How several solvers should share a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Division {
    /// Each searches the whole problem with a population, and now and then they [`offer`](Team::offer) each
    /// other their best.
    Islands,
    /// Each takes some neighbouring routes for one [stretch](Team::take_stretch) of a common run. Then the routes are
    /// dealt out anew.
    Regions,
    /// Each searches the whole problem alone, and the best counts. The stops lie in groups, and a region could
    /// not pass one on to a route outside it.
    Apart,
}

/// One solver as a member of a team.
pub struct Team<'t, S>(pub(super) &'t mut S);

impl Team<'_, Solver<'_>> {
    /// The division that suits a search of so many iterations on each thread. Ask once the first plan is
    /// [`Done`](crate::Status::Done).
    pub fn division(self, iterations: u64) -> Division {
        division(&mut self.0.0, iterations)
    }

    /// Makes each search from now on one stretch of a longer run that has so many iterations for each customer.
    /// The range is the stretch's share of that run, between 0 and 1. The solver's plan is then where the
    /// stretch ends, which may be worse than its start.
    pub fn take_stretch(self, share: core::ops::Range<f64>, iterations_per_customer: f32) {
        take_stretch(&mut self.0.0, share, iterations_per_customer);
    }

    /// Offers the population a teammate's plan of the same problem. It ignores one that is not feasible.
    pub fn offer(self, routes: impl IntoIterator<Item: AsRef<[u32]>, IntoIter: Clone>) {
        let (search, routes) = (&mut self.0.0, routes.into_iter());
        let State { instance, scratch, .. } = &mut search.state;
        let problem = &instance.problem();
        if takes_offers(&search.phases.sweeps)
            && validate(problem, routes.clone(), scratch.seen, |c| instance.is_present(c)).is_ok()
        {
            let words = bytemuck::cast_slice_mut(scratch.words);
            plan::store_routes(routes, words);
            immigrate(&mut search.phases.sweeps, Plan(words), Plan(words).cost(problem));
        }
    }
}

/// The same calls for a day. Its routes come with their kinds of vehicle.
impl Team<'_, DaySolver<'_>> {
    /// The division that suits a search of so many iterations on each thread.
    pub fn division(self, iterations: u64) -> Division {
        division(&mut self.0.search, iterations)
    }

    /// Makes each search from now on one stretch of a longer run.
    pub fn take_stretch(self, share: core::ops::Range<f64>, iterations_per_customer: f32) {
        take_stretch(&mut self.0.search, share, iterations_per_customer);
    }

    /// Offers the population a teammate's plan of the same day. It ignores one that is not feasible.
    pub fn offer<R: AsRef<[u32]>>(self, routes: impl IntoIterator<Item = (u32, R), IntoIter: Clone>) {
        let routes = routes.into_iter();
        if takes_offers(&self.0.search.phases.sweeps)
            && let Ok(cost) = self.0.appraise(routes.clone())
        {
            let words = bytemuck::cast_slice_mut(self.0.search.state.scratch.words);
            plan::store_with_vehicles(routes, words);
            immigrate(&mut self.0.search.phases.sweeps, Plan(words), cost);
        }
    }
}

/// Only then is the scratch free.
fn takes_offers<M>(sweeps: &Sweeps<'_, M>) -> bool {
    sweeps.stage == Stage::Anneal && sweeps.course.sweep == Sweep::Whole
}

fn immigrate<M>(sweeps: &mut Sweeps<'_, M>, plan: Plan<'_>, cost: i64) {
    if let Some(population) = &mut sweeps.population {
        population.evolution.immigrate(plan, cost, sweeps.schedule.progress);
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
