//! What `gls-host` needs to make several solvers work together. None of it is promised to stay.

use super::plan::{self, Plan};
use super::schedule::Run;
use super::{Solver, evolution};
use crate::routes::validate;

#[doc(hidden)]
impl Solver<'_> {
    /// Whether a search of this length keeps a population.
    pub fn evolves(customers: usize, iterations: u64) -> bool {
        evolution::size_for(customers, iterations) > 1
    }

    /// Whether the plan's stops lie in groups, whose order only a search of the whole problem can change.
    pub fn has_groups(&mut self) -> bool {
        let problem = &self.instance.problem();
        if matches!(self.phase, super::Phase::Idle) && self.best_cost.is_some() {
            let (tour, labels) = (&mut self.annealer.tour, bytemuck::cast_slice_mut(self.arrays.scratch));
            Plan(self.arrays.best).load(problem, tour);
            self.course.weigh_groups(super::strings::share_between_groups(
                problem,
                &self.neighbors,
                tour,
                labels,
            ));
        }
        self.course.has_groups()
    }

    /// Makes the search one slice of a longer annealing run, between two shares of it. Its result is then where
    /// the slice ends, which may be worse than its start.
    pub fn anneal_slice(&mut self, [from, to]: [f64; 2], iterations_per_customer: f32) {
        self.evolution = None;
        // The run is laid out so that progress from 0 to 1 covers just the slice.
        self.slice =
            Some(Run::whole(-from / (to - from), (1.0 - from) / (to - from), iterations_per_customer));
    }

    /// Offers the population another solver's solution of the same problem.
    pub fn immigrate(&mut self, routes: impl Iterator<Item: AsRef<[u32]>> + Clone) {
        let problem = &self.instance.problem();
        let annealing =
            matches!(self.phase, super::Phase::Anneal) && self.course.sweep == super::course::Sweep::Whole;
        if let Some(evolution) = self.evolution.as_mut().filter(|_| annealing)
            && validate(problem, routes.clone(), self.arrays.seen, |c| self.instance.is_present(c)).is_ok()
        {
            let words = bytemuck::cast_slice_mut(self.arrays.scratch);
            plan::store_routes(routes, words);
            evolution.immigrate(Plan(words), Plan(words).cost(problem), self.schedule.progress);
        }
    }
}
