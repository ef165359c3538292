//! The part of a folder's campaign that a request covers.

use std::collections::HashSet;

use gls_core::Variant;
use gls_plan::Instance;

use super::{Folder, Source, Unit};

#[derive(Debug)]
pub struct Scope<'a> {
    pub folder: Folder,
    /// With their positions in the manifest, the largest first.
    pub(super) sources: Vec<(usize, &'a Source)>,
    /// Positions in the manifest, ascending.
    pub(super) variants: Vec<u32>,
    pub(super) starts: u32,
}

impl<'a> Scope<'a> {
    pub(super) fn new(sources: &'a [Source], variants: &[Variant], starts: u32, folder: Folder) -> Self {
        let manifest = folder.manifest();
        let named = |name: &str| sources.iter().find(|source| source.instance.name == name);
        let entries = manifest.instances.iter().enumerate();
        let mut sources: Vec<_> =
            entries.filter_map(|(index, entry)| Some((index, named(&entry.name)?))).collect();
        sources.sort_by_key(|(_, source)| {
            (std::cmp::Reverse(source.instance.customers()), &source.instance.name)
        });
        let asked: HashSet<_> = variants.iter().collect();
        let variants =
            (0..).zip(&manifest.variants).filter(|(_, v)| asked.contains(v)).map(|(index, _)| index);
        Self { sources, variants: variants.collect(), starts, folder }
    }

    pub(super) fn instance(&self, index: usize) -> &'a Instance {
        let found = self.sources.iter().find(|(position, _)| *position == index);
        &found.expect("units come from the scope's own instances").1.instance
    }

    /// The units that hold any of the request's descents. Their order does not depend on that of the
    /// command's arguments.
    pub(super) fn units(&self) -> impl Iterator<Item = Unit> + '_ {
        let all = self.sources.iter().flat_map(|&(index, _)| self.folder.manifest().units(index));
        all.filter(|unit| self.descents_in(unit) > 0)
    }

    pub(super) fn variants_in(&self, unit: &Unit) -> &[u32] {
        let [from, to] =
            [unit.variants.start, unit.variants.end].map(|end| self.variants.partition_point(|&v| v < end));
        &self.variants[from..to]
    }

    pub(super) fn starts_in(&self, unit: &Unit) -> std::ops::Range<u32> {
        unit.starts.start..unit.starts.end.min(self.starts)
    }

    pub(super) fn descents_in(&self, unit: &Unit) -> u64 {
        self.variants_in(unit).len() as u64 * self.starts_in(unit).len() as u64
    }

    /// Roughly in proportion to the time of one descent. In whole numbers, so that all machines agree on it.
    pub(super) fn weight(&self, instance: usize) -> u64 {
        let size = self.folder.manifest().instances[instance].customers as u64 + 10;
        size * (size * size.isqrt()).isqrt() / 100 + 1
    }

    /// Whether the folder's campaign has more than the request asks for.
    pub fn is_partial(&self) -> bool {
        let asked = self.sources.len() as u64 * self.variants.len() as u64 * u64::from(self.starts);
        asked < self.folder.manifest().descents()
    }
}
