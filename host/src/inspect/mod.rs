//! What instances are like, judged by a good solution of each, and which sparsification would suit them.

mod measures;
mod present;

use anyhow::{Result, ensure};

pub use measures::Measures;
pub use present::{measures_json, measures_table};

use crate::campaign::Folder;
use crate::check::check;
use crate::formats::read_solution;
use crate::instance::Instance;

/// Where the measured solution came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The `.sol` beside the instance.
    File,
    Solve,
    /// The best that a campaign found.
    Campaign,
}

impl Source {
    fn name(self) -> &'static str {
        match self {
            Self::File => "file",
            Self::Solve => "solve",
            Self::Campaign => "campaign",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Inspection {
    pub name: String,
    pub set: String,
    pub customers: usize,
    pub source: Source,
    /// In the instance's units.
    pub cost: f64,
    pub measures: Measures,
}

impl Inspection {
    /// Fails unless the routes are feasible.
    pub fn new(instance: &Instance, set: &str, routes: &[Vec<u32>], source: Source) -> Result<Self> {
        let verdict = check(instance, routes);
        ensure!(verdict.is_feasible(), "the solution is not feasible: {}", verdict.summary());
        Ok(Self {
            name: instance.name.clone(),
            set: set.to_owned(),
            customers: instance.customers(),
            source,
            cost: verdict.cost,
            measures: Measures::new(&instance.problem(), routes),
        })
    }

    /// By the stored best-known solution, or else by the campaign's best.
    pub fn in_campaign(folder: &Folder, index: usize) -> Result<Self> {
        let instance = folder.instance(index)?;
        let by = |path: &std::path::Path, source| {
            let routes = read_solution(path, &instance)?.routes;
            Self::new(&instance, &folder.manifest().instances[index].set, &routes, source)
        };
        by(&folder.best_known_path(index), Source::File)
            .or_else(|_| by(&folder.best_found_path(index), Source::Campaign))
    }
}
