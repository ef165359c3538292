//! What instances are like, judged by a good solution of each, and which sparsification would suit them.

mod measures;
mod present;

use std::path::Path;

use anyhow::{Result, ensure};
use gls_plan::files::file_name;
use gls_plan::{Instance, Options, check, read_best_known, read_solution, solve};

pub use measures::Measures;
pub use present::{measures_json, measures_table};

use crate::flags::Flags;
use crate::study::campaign::{Folder, set_name};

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
    fn new(instance: &Instance, set: &str, routes: &[Vec<u32>], source: Source) -> Result<Self> {
        let verdict = check(instance, routes);
        ensure!(verdict.is_feasible(), "the solution is not feasible: {}", verdict.summary());
        Ok(Self {
            name: instance.name.clone(),
            set: set.to_owned(),
            customers: instance.customers(),
            source,
            cost: verdict.cost,
            measures: Measures::new(&instance.plain(), routes),
        })
    }

    fn by_stored(instance: &Instance, set: &str, solution: &Path, source: Source) -> Result<Self> {
        Self::new(instance, set, &read_solution(solution, instance)?.routes, source)
    }

    /// By the `.sol` beside the instance's file, or else by a short search.
    pub fn of_file(path: &Path, instance: &Instance, warn: impl Fn(String)) -> Result<Self> {
        let set = set_name(&instance.name, path);
        match read_best_known(path, instance) {
            Ok(Some(routes)) => return Self::new(instance, &set, &routes, Source::File),
            Ok(None) => {}
            Err(error) => warn(format!(
                "a short search stands in for the solution beside {}: {}",
                file_name(path),
                error.worded(&Flags)
            )),
        }
        Self::new(instance, &set, &short_search(instance)?, Source::Solve)
    }

    /// By the stored best-known solution, or else by the campaign's best.
    pub fn in_campaign(folder: &Folder, index: usize) -> Result<Self> {
        let (instance, set) = (folder.instance(index)?, &folder.manifest().instances[index].set);
        Self::by_stored(&instance, set, &folder.best_known_path(index), Source::File)
            .or_else(|_| Self::by_stored(&instance, set, &folder.best_found_path(index), Source::Campaign))
    }
}

/// Counted in iterations, not in seconds, so that the measures can be repeated.
fn short_search(instance: &Instance) -> Result<Vec<Vec<u32>>> {
    let options = Options::repeatable(20_000 + 10 * instance.customers() as u64);
    Ok(solve(instance, &options)?.routes)
}
