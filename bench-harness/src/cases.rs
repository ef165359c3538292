//! The instances to measure on, with their best-known costs.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use gls_plan::files::write_atomically;
use gls_plan::{
    Costs, Instance, ReadOptions, Rounding, Violation, check, instance_text, read_instance, read_solution,
};

/// Every eleventh X instance by size.
const TEN: &str = "X-n101-k25 X-n153-k22 X-n204-k19 X-n256-k16 X-n308-k13 \
                   X-n376-k94 X-n480-k70 X-n613-k62 X-n783-k48 X-n1001-k43";

/// Where in the data folder a name is looked for. `CVRP` is the layout of PyVRP/Instances.
const SUBFOLDERS: [&str; 6] = ["", "X", "XXL", "classic", "CVRP", "CVRP/XXL"];

pub struct Case {
    pub name: String,
    pub path: PathBuf,
    pub instance: Instance,
    best_known: Option<f64>,
}

impl Case {
    /// Reads it with the rounding under which the solution beside it has its stated cost.
    fn read(path: PathBuf) -> Result<Self> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let solution_path = path.with_extension("sol");
        for rounding in [None, Some(Rounding::None), Some(Rounding::Dimacs)] {
            let instance = read_instance(&path, &ReadOptions { rounding, ..ReadOptions::default() })?;
            // Sets of days share their instances' names.
            let set = path.parent().and_then(Path::file_name).filter(|_| !instance.is_plain());
            let name = set.map_or(name.clone(), |set| format!("{}-{name}", set.display()));
            if !solution_path.exists() {
                return Ok(Self { name, path, instance, best_known: None });
            }
            let solution = read_solution(&solution_path, &instance)?;
            let cost = check(&instance, &solution.routes).cost;
            if solution.stated_cost.is_none_or(|stated| {
                stated.factor(&instance, instance.problem().rounding, &solution.routes).is_some()
            }) {
                return Ok(Self { name, path, instance, best_known: Some(cost) });
            }
        }
        bail!("the routes in {} do not have their stated cost, rounded or not", solution_path.display())
    }

    /// Writes a generated instance into the folder.
    pub fn store(instance: Instance, folder: &Path) -> Result<Self> {
        let path = folder.join(format!("{}.vrp", instance.name));
        write_atomically(&path, instance_text(&instance, None))?;
        Ok(Self { name: instance.name.clone(), path, instance, best_known: None })
    }

    /// The cost of feasible routes, recomputed from the file's numbers.
    pub fn cost(&self, routes: &[Vec<u32>]) -> Result<f64> {
        let verdict = check(&self.instance, routes);
        ensure!(verdict.is_feasible(), "infeasible routes for {}: {}", self.name, verdict.summary());
        Ok(verdict.cost)
    }

    /// The cost of routes that a peer calls feasible. All but their times are checked again.
    pub fn cost_of_peer(&self, routes: &[Vec<u32>]) -> Result<f64> {
        let verdict = check(&self.instance, routes);
        let is_about_time = |violation: &Violation| {
            matches!(
                violation,
                Violation::Late { .. } | Violation::EndsLate { .. } | Violation::LastsTooLong { .. }
            )
        };
        ensure!(
            verdict.violations.iter().all(is_about_time),
            "infeasible routes for {}: {}",
            self.name,
            verdict.summary()
        );
        Ok(verdict.cost)
    }

    /// In percent above the best-known cost.
    pub fn gap(&self, cost: f64) -> Option<f64> {
        self.best_known.map(|best| 100.0 * (cost - best) / best)
    }

    pub fn has_whole_costs(&self) -> bool {
        let problem = self.instance.problem();
        problem.rounding == Rounding::Nearest
            || matches!(problem.costs(), Costs::Matrix(matrix) if matrix.iter().all(|cost| cost.fract() == 0.0))
    }

    pub fn rounding_flag(&self) -> String {
        format!("--rounding={}", self.instance.problem().rounding.name())
    }
}

/// The instances that the words name, by ascending size.
pub fn select(data: Option<&Path>, words: &[String]) -> Result<Vec<Case>> {
    let mut paths = Vec::new();
    for word in words {
        collect(data, word, &mut paths)?;
    }
    paths.sort();
    paths.dedup();
    let mut cases = paths.into_iter().map(Case::read).collect::<Result<Vec<_>>>()?;
    ensure!(!cases.is_empty(), "there are no .vrp files in {}", words.join(", "));
    cases.sort_by_key(|case| case.instance.customers());
    Ok(cases)
}

fn collect(data: Option<&Path>, word: &str, paths: &mut Vec<PathBuf>) -> Result<()> {
    let (names, folder) = if word == "ten" {
        (TEN.to_owned(), None)
    } else {
        let path = find(data, word)?;
        if path.is_dir() {
            let entries = fs::read_dir(&path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            paths.extend(entries.into_iter().filter(|path| path.extension() == Some("vrp".as_ref())));
            return Ok(());
        }
        if !word.ends_with(".txt") {
            paths.push(path);
            return Ok(());
        }
        (fs::read_to_string(&path)?, path.parent().map(Path::to_owned))
    };
    for name in names.split_whitespace() {
        let beside_list = folder.as_ref().map(|folder| folder.join(name)).filter(|path| path.is_file());
        paths.push(beside_list.map_or_else(|| find(data, name), Ok)?);
    }
    Ok(())
}

fn find(data: Option<&Path>, name: &str) -> Result<PathBuf> {
    if Path::new(name).exists() {
        return Ok(name.into());
    }
    let data = data.with_context(|| format!("cannot find {name}: pass --data DIR or set CVRPLIB_DIR"))?;
    let places = SUBFOLDERS.into_iter().map(|folder| data.join(folder));
    let mut candidates = places.flat_map(|folder| [folder.join(name), folder.join(format!("{name}.vrp"))]);
    candidates.find(|path| path.exists()).with_context(|| format!("cannot find {name} in {}", data.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stated_cost_settles_the_rounding_and_infeasible_routes_have_no_cost() {
        let folder = tempfile::tempdir().unwrap();
        let instance = Instance::from_points("one", vec![[0.0, 0.0], [1.0, 1.0]], vec![0, 1], 1).unwrap();
        Case::store(instance, folder.path()).unwrap();
        let with_cost = |cost: &str| {
            fs::write(folder.path().join("one.sol"), format!("Route #1: 1\nCost {cost}\n")).unwrap();
            select(Some(folder.path()), &["one".to_owned()]).map(|mut cases| cases.remove(0))
        };
        assert_eq!(with_cost("2.83").unwrap().rounding_flag(), "--rounding=none");
        assert!(with_cost("5").is_err());
        let case = with_cost("2").unwrap();
        assert_eq!((case.rounding_flag().as_str(), case.gap(3.0)), ("--rounding=nearest", Some(50.0)));
        assert!(case.cost(&[]).unwrap_err().to_string().contains("not visited"));
    }
}
