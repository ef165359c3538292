//! The instances and solutions in a campaign's folder, which make it self-contained.

use std::fs;

use anyhow::{Result, bail, ensure};
use gls_plan::{Instance, ReadOptions, check, instance_text, read_instance, read_solution, solution_text};

use super::folder::{lock, write};
use super::verify::Verifier;
use super::{Best, Damage, Folder, InstanceEntry};
use crate::flags::{Flags, worded};

impl Folder {
    /// Reads the copy of an instance.
    pub fn instance(&self, index: usize) -> Result<Instance, Damage> {
        let (path, entry) = (self.instance_path(index), &self.manifest().instances[index]);
        let read = || {
            let mut instance =
                read_instance(&path, &ReadOptions { keeps_markers: true, ..ReadOptions::default() })?;
            let found = InstanceEntry::new(&instance, &entry.set);
            ensure!(found.content_hash == entry.content_hash, "its content hash is not the manifest's");
            instance.name.clone_from(&entry.name);
            Ok(instance)
        };
        read().map_err(|error| Damage { reason: worded(&error, &Flags), path })
    }

    /// The cost of the solution that lay beside an instance, in the instance's units. `None` if there was none, or
    /// if a copy is damaged.
    pub fn best_known_cost(&self, index: usize) -> Option<f64> {
        let path = Some(self.best_known_path(index)).filter(|path| path.exists())?;
        let instance = self.instance(index).ok()?;
        let verdict = check(&instance, &read_solution(&path, &instance).ok()?.routes);
        verdict.is_feasible().then_some(verdict.cost)
    }

    /// Copies an instance and its best-known routes, unless they are there. Returns what it repaired.
    pub fn store_instance(
        &self,
        index: usize,
        instance: &Instance,
        best_known: Option<&[Vec<u32>]>,
    ) -> Result<Option<Damage>> {
        let damage = self.instance(index).err();
        let existed = damage.as_ref().is_some_and(|damage| damage.path.exists());
        if let Some(Damage { path, .. }) = &damage {
            write(path, instance_text(instance, None))?;
        }
        if let Some(routes) = best_known {
            let (path, text) = (self.best_known_path(index), solution_text(instance, routes));
            if !fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) {
                write(&path, text)?;
            }
        }
        Ok(damage.filter(|_| existed))
    }

    /// Keeps a solution unless the folder has one as good.
    pub fn offer_best(&self, index: usize, instance: &Instance, offer: &Best) -> Result<()> {
        let path = self.best_found_path(index);
        let _lock = lock(self.path(), &path);
        let stored = read_solution(&path, instance).map_err(anyhow::Error::from).and_then(|solution| {
            let routes = solution.routes.iter().map(Vec::as_slice);
            let cost = Verifier::default().cost(&instance.plain(), routes)?;
            Ok(Best { cost, routes: solution.routes })
        });
        if stored.is_ok_and(|stored| stored <= *offer) {
            return Ok(());
        }
        let verdict = check(instance, &offer.routes);
        if !verdict.is_feasible() {
            bail!("the best solution of {} is not feasible: {}", instance.name, verdict.summary());
        }
        write(&path, solution_text(instance, &offer.routes))
    }
}
