//! The study's statistics, on plain numbers: who is faster than whom, and how sure that is.

mod bootstrap;
mod dominance;
mod duels;
mod groups;
mod profile;
mod success;
mod times;
mod wilcoxon;

pub use bootstrap::{RESAMPLES, non_dominated_shares};
pub use dominance::{Dominance, Pareto};
pub use duels::standings;
pub use groups::grouped_by_key;
pub use profile::{Profile, profiles};
pub use success::{Successes, highest_successful_cost};
pub use times::{Times, Unsolved};
pub use wilcoxon::fewest_pairs;
