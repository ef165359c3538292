//! What one command asks for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gls_core::Variant;
use xxhash_rust::xxh64::xxh64;

use super::manifest::safe_stem;
use super::workbench::bytes_needed;
use super::{Folder, InstanceEntry, Scope, Settings, Source};
use crate::study::starts::Starts;

const DEFAULT_PARENT: &str = "campaigns";

/// Every variant from every start on every instance.
#[derive(Debug)]
pub struct Request {
    pub settings: Settings,
    pub sources: Vec<Source>,
    pub variants: Vec<Variant>,
    pub starts: u32,
}

impl Request {
    /// A folder of its own for each request, so that no command meets another's results unasked.
    pub fn default_folder(&self) -> PathBuf {
        let entries = self.entries();
        let instances = entries.iter().map(|entry| format!("{} {}", entry.content_hash, entry.name));
        let mut lines: Vec<_> = instances.chain(self.variants.iter().map(Variant::to_string)).collect();
        lines.sort();
        lines.dedup();
        let Settings { seed, engine, rounding } = &self.settings;
        lines.push(format!("{seed} {} {rounding:?} {}", engine.name(), self.starts));
        let label = entries.iter().map(|entry| safe_stem(&entry.set)).min().unwrap_or_default();
        let hash = xxh64(lines.join("\n").as_bytes(), 0) >> 24;
        Path::new(DEFAULT_PARENT).join(format!("{label}-{hash:010x}"))
    }

    /// Fails if an instance cannot be run, so that it never gets into a manifest.
    pub fn require_runnable(&self, threads: usize) -> Result<()> {
        let installed = installed_memory().unwrap_or(u64::MAX);
        for Source { instance, .. } in &self.sources {
            Starts::new(&instance.plain(), 0).with_context(|| instance.name.clone())?;
            let needs = self.variants.iter().map(|v| (bytes_needed(instance, v, self.settings.engine), v));
            if let Some((bytes, variant)) = needs.max_by_key(|&(bytes, _)| bytes) {
                ensure!(
                    (bytes as u64).saturating_mul(threads as u64) <= installed,
                    "{} needs {:.1} GB for each of {threads} threads with {variant}, and this machine has {:.1} \
                     GB: use fewer --threads, or variants with knn-K",
                    instance.name,
                    bytes as f64 / 1e9,
                    installed as f64 / 1e9
                );
            }
        }
        Ok(())
    }

    /// Adds this request to the campaign in a folder, or begins one.
    pub fn enter(&self, path: &Path, warn: &dyn Fn(String)) -> Result<Scope<'_>> {
        let folder = Folder::extend(path, &self.settings, &self.entries(), &self.variants, self.starts)?;
        let scope = Scope::new(&self.sources, &self.variants, self.starts, folder);
        for &(index, source) in &scope.sources {
            if let Some(damage) =
                scope.folder.store_instance(index, &source.instance, source.best_known.as_deref())?
            {
                warn(format!("{damage}; it is copied again"));
            }
        }
        Ok(scope)
    }

    /// What [`Self::enter`] would give, with nothing written.
    pub fn preview(&self, path: &Path) -> Result<Scope<'_>> {
        let folder = Folder::preview(path, &self.settings, &self.entries(), &self.variants, self.starts)?;
        Ok(Scope::new(&self.sources, &self.variants, self.starts, folder))
    }

    fn entries(&self) -> Vec<InstanceEntry> {
        self.sources.iter().map(|source| InstanceEntry::new(&source.instance, &source.set)).collect()
    }
}

/// In bytes, where the system tells.
fn installed_memory() -> Option<u64> {
    let text = std::fs::read_to_string("/proc/meminfo").ok()?;
    let kibibytes: u64 = text.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}
