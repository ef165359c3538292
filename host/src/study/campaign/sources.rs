//! Where a campaign's instances come from: files, folders, and the copies in a campaign's own folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use gls_plan::files::{file_name, instance_files, is_standard_input};
use gls_plan::{Costs, Instance, ReadOptions, read_best_known, read_instance};

use super::Folder;
use crate::flags::Flags;

pub(super) const IFG_LIKE: &str = "IFG-like";

/// An instance with a free fleet, and what a campaign keeps beside it.
#[derive(Clone, Debug)]
pub struct Source {
    pub instance: Instance,
    pub set: String,
    pub best_known: Option<Vec<Vec<u32>>>,
}

impl Source {
    pub(super) fn new(instance: Instance, set: &str) -> Self {
        Self { instance, set: set.to_owned(), best_known: None }
    }

    /// Reads files, and the instance files in folders. An instance that comes twice is taken once.
    pub fn read_all(paths: &[PathBuf], options: &ReadOptions, warn: &dyn Fn(String)) -> Result<Vec<Self>> {
        let (mut sources, mut seen) = (Vec::<Self>::new(), Vec::<(PathBuf, u64)>::new());
        for path in instance_files(paths)? {
            let source =
                Self::read(&path, options, &|warning| warn(format!("{}: {warning}", file_name(&path))))?;
            let (name, hash) = (&source.instance.name, source.instance.problem().content_hash());
            if let Some(index) = sources.iter().position(|other| other.instance.name == *name) {
                let (first, second) = (file_name(&seen[index].0), file_name(&path));
                ensure!(
                    seen[index].1 == hash,
                    "{first} and {second} are different instances, both named {name:?}: change the NAME of one"
                );
                continue;
            }
            if let Some((twin, _)) = seen.iter().find(|(_, other)| *other == hash) {
                let (first, second) = (file_name(twin), file_name(&path));
                warn(format!("{first} and {second} are the same problem, which will count twice"));
            }
            seen.push((path, hash));
            sources.push(source);
        }
        Ok(sources)
    }

    /// The instances that a campaign has already.
    pub fn stored_in(folder: &Folder) -> Result<Vec<Self>> {
        let entries = folder.manifest().instances.iter().enumerate();
        entries
            .map(|(index, entry)| match folder.instance(index) {
                Ok(instance) => Ok(Self::new(instance, &entry.set)),
                Err(damage) => bail!("{damage}. To restore it, name the instance's file or --preset again"),
            })
            .collect()
    }

    fn read(path: &Path, options: &ReadOptions, warn: &dyn Fn(String)) -> Result<Self> {
        let mut instance = read_instance(path, options)?;
        instance.ensure_plain()?;
        if let Costs::Matrix(matrix) = instance.problem().costs() {
            ensure!(
                matrix.iter().all(|cost| cost.is_finite()),
                "{}: the matrix has missing roads, which the study's starts may take: give every arc a cost",
                file_name(path)
            );
        }
        instance.warnings.drain(..).for_each(|warning| warn(warning.worded(&Flags)));
        if let Some(vehicles) = instance.problem().vehicles[0].count {
            warn(format!("the study leaves the fleet free, so VEHICLES : {vehicles} is ignored"));
            instance.free_the_fleet();
        }
        let best_known = read_best_known(path, &instance).unwrap_or_else(|error| {
            warn(format!("the solution beside it is left out: {}", error.worded(&Flags)));
            None
        });
        Ok(Self { set: set_name(&instance.name, path), instance, best_known })
    }
}

/// The paper's two sets are known by their instances' names, and any other by its folder.
pub fn set_name(instance: &str, path: &Path) -> String {
    if instance.strip_prefix("X-n").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        return "X".to_owned();
    }
    if instance.starts_with(IFG_LIKE) {
        return IFG_LIKE.to_owned();
    }
    let folder = || {
        let parent = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
        Some(gls_plan::files::printable(&parent.file_name()?.to_string_lossy()))
    };
    folder().filter(|_| !is_standard_input(path)).unwrap_or_else(|| "other".to_owned())
}
