//! The seam between the shared search and the two kinds of route.

use super::annealer::{Annealer, Units};
use super::coarse::Strings;
use super::plan::Word;
use super::prices::{Prices, Totals};
use super::record::Best;
use super::task::{Scratch, Task};
use crate::effort::{Budget, Paused};
use crate::solver::infeasible::Infeasible;

/// Some iterations at one temperature.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'b> {
    /// The customers that they may begin at.
    pub seeds: &'b [u32],
    pub iterations: u32,
    /// How many customers the working routes were loaded for.
    pub customers: usize,
}

/// What one step of a remedy came to.
pub(crate) enum Outcome {
    /// It prepared the routes, and does not count as an iteration.
    Prepared,
    Iterated,
    /// The remedy has nothing more to do.
    Finished,
}

/// The working routes of a search, with all rules about them. They may break limits.
///
/// A call that can pause is repeated until it returns `Ok`. `is_new` is true only the first time.
#[allow(unused_variables, reason = "the names document the arguments")]
pub(crate) trait Model {
    /// A way to mend routes other than annealing. The default one begins each round of repairs.
    type Remedy: Copy + Default;

    /// A proof that there is no plan, if one pass over the customers can find it.
    fn refute(&self, task: &Task<'_>) -> Option<Infeasible> {
        None
    }

    /// Works out what the model needs to know besides the neighbours. That may prove that there is no plan.
    fn set_up(
        &mut self,
        task: &mut Task<'_>,
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        Ok(None)
    }

    /// Makes first routes, or proves that there is no plan. `words` is further scratch.
    fn build(
        &mut self,
        task: &mut Task<'_>,
        scratch: &mut Scratch<'_>,
        words: &mut [Word],
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused>;

    /// Replaces the working routes with these, each with its kind of vehicle. If the fleet is too small for them, the
    /// last ones are dropped. Those of the `customers` that are then in no route count as left out.
    fn load(
        &mut self,
        task: &Task<'_>,
        routes: impl Iterator<Item = (u32, impl Iterator<Item = u32>)>,
        customers: &[u32],
    );

    /// Shrinks each string of the working routes to the one customer that stands for it, until the next `load`.
    fn contract(&mut self, task: &Task<'_>, strings: &Strings<'_>);

    /// Puts a customer that is in no route where it adds least, looking at least `beside` these. Returns whether it
    /// was placed or may stay out.
    fn insert(&mut self, task: &Task<'_>, prices: &Prices, customer: u32, beside: &[u32]) -> bool;

    /// The customer's place in the working routes, as a stored plan holds it.
    fn word(&self, customer: u32) -> Word;

    fn totals(&self) -> Totals;

    fn units(&self, task: &Task<'_>) -> Units;

    /// Ruins and recreates the routes a batch of times, and offers the results to the annealer's record. This is
    /// where a solver spends its time. Returns how many iterations the budget allowed.
    fn iterate(
        &mut self,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        batch: Batch<'_>,
        budget: &mut Budget,
    ) -> u32;

    /// How many missing roads the routes take, where those are only very expensive and break no limit.
    fn missing_roads(&self, task: &Task<'_>) -> usize {
        0
    }

    /// What to try now that annealing has stalled in this round of repairs.
    fn choose_remedy(&self, task: &Task<'_>, round: u32) -> Option<Self::Remedy>;

    fn apply_remedy(
        &mut self,
        remedy: &mut Self::Remedy,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        budget: &mut Budget,
    ) -> Outcome;

    /// Makes the best plan locally optimal, if the model has a descent. `scale` is the length of a short arc.
    fn polish(
        &mut self,
        task: &Task<'_>,
        best: &mut Best<'_>,
        scale: f32,
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        Ok(())
    }

    /// Exchanges the number of vehicles of each kind with these. It takes effect with the next `load`.
    #[cfg(feature = "std")]
    fn swap_fleet(&mut self, counts: &mut [u32]);

    /// What the cost includes for leaving this customer out, if it is a required one.
    #[cfg(feature = "std")]
    fn forfeit_of(&self, customer: u32) -> i64 {
        0
    }
}
