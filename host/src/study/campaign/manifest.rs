//! `manifest.json`: what a campaign consists of. It only ever grows.

use anyhow::{Context, Result, bail, ensure};
use gls_core::Variant;
use gls_plan::{Instance, Rounding};
use serde::{Deserialize, Serialize};

use super::Timing;
use super::layout::{Band, Unit};
use crate::study::engine::EngineChoice;

/// Version 2 adds `timing`. An older program would add wall time to such a folder, so it must refuse it.
const FORMAT_VERSION: u32 = 2;
/// The most starts of a campaign.
pub const MAX_STARTS: u32 = 10_000_000;
/// Leaves room for a suffix within the 255 bytes that file systems allow.
const MAX_STEM: usize = 100;

/// What all rows of a folder have in common.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub seed: u64,
    pub engine: EngineChoice,
    /// `None` leaves it to each file.
    pub rounding: Option<Rounding>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format_version: u32,
    /// Of the program that began the campaign.
    pub tool_version: String,
    #[serde(flatten)]
    pub settings: Settings,
    #[serde(default, skip_serializing_if = "Timing::is_wall")]
    pub timing: Timing,
    /// The campaign is complete when every instance has this many starts for every variant.
    pub starts: u32,
    #[serde(with = "variant_names")]
    pub variants: Vec<Variant>,
    pub instances: Vec<InstanceEntry>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InstanceEntry {
    /// Unique in the campaign. Any text.
    pub name: String,
    /// The instance set, such as `X` or `IFG-like`. Any text.
    pub set: String,
    /// Stands for the name in paths.
    pub stem: String,
    pub content_hash: String,
    pub customers: usize,
    pub rounding: Rounding,
    /// A stored cost is the cost in the instance's units times this.
    pub cost_scale: f64,
    pub layout: Vec<Band>,
}

impl Manifest {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            tool_version: env!("CARGO_PKG_VERSION").to_owned(),
            settings,
            timing: Timing::best(),
            starts: 0,
            variants: Vec::new(),
            instances: Vec::new(),
        }
    }

    pub(super) fn parse(text: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u32,
        }
        let Versioned { format_version } = serde_json::from_slice(text)?;
        ensure!(
            (1..=FORMAT_VERSION).contains(&format_version),
            "it has format version {format_version}, and this gls-host reads versions 1 to {FORMAT_VERSION}"
        );
        let manifest: Self = serde_json::from_slice(text)?;
        ensure!(manifest.starts <= MAX_STARTS, "it has more than {MAX_STARTS} starts");
        for entry in &manifest.instances {
            entry.validate(manifest.variants.len()).with_context(|| format!("instance {:?}", entry.name))?;
        }
        Ok(manifest)
    }

    /// The number of descents in the complete campaign.
    pub fn descents(&self) -> u64 {
        self.instances.len() as u64 * self.variants.len() as u64 * u64::from(self.starts)
    }

    /// An instance's units. Each variant meets its starts in ascending order.
    pub fn units(&self, instance: usize) -> impl Iterator<Item = Unit> + '_ {
        self.instances[instance].layout.iter().flat_map(move |band| band.units(instance, self.starts))
    }

    /// Fails with each difference.
    pub(super) fn require_settings(&self, asked: &Settings, instances: &[InstanceEntry]) -> Result<()> {
        let stored = &self.settings;
        let mut differences = Vec::new();
        if stored.seed != asked.seed {
            differences.push(format!("--seed {}, not {}", stored.seed, asked.seed));
        }
        if stored.engine != asked.engine {
            differences.push(format!("--engine {}, not {}", stored.engine.name(), asked.engine.name()));
        }
        // Naming the rounding that the files have anyway is no difference.
        let all_have = |entries: &[InstanceEntry], rounding| entries.iter().all(|e| e.rounding == rounding);
        let same_rounding = match (stored.rounding, asked.rounding) {
            (None, Some(rounding)) => all_have(&self.instances, rounding),
            (Some(rounding), None) => all_have(instances, rounding),
            (stored, asked) => stored == asked,
        };
        if !same_rounding {
            let [stored, asked] = [stored, asked].map(|settings| match settings.rounding {
                Some(rounding) => format!("--rounding {}", rounding.name()),
                None => "each file's own rounding".to_owned(),
            });
            differences.push(format!("{stored}, not {asked}"));
        }
        ensure!(differences.is_empty(), "it was made with {}", differences.join(", and with "));
        Ok(())
    }

    /// The position of an instance, which is added unless it is there. `entry.stem` is chosen here.
    pub(super) fn add_instance(&mut self, mut entry: InstanceEntry) -> Result<usize> {
        if let Some(index) = self.instances.iter().position(|stored| stored.name == entry.name) {
            let stored = &self.instances[index].content_hash;
            if *stored != entry.content_hash {
                bail!(
                    "it holds another instance named {:?} (content hash {stored}, not {})",
                    entry.name,
                    entry.content_hash
                );
            }
            return Ok(index);
        }
        let plain = safe_stem(&entry.name);
        entry.stem.clone_from(&plain);
        // Some file systems ignore case.
        let mut number = 1;
        while self.instances.iter().any(|stored| stored.stem.eq_ignore_ascii_case(&entry.stem)) {
            number += 1;
            entry.stem = format!("{plain}-{number}");
        }
        self.instances.push(entry);
        Ok(self.instances.len() - 1)
    }

    /// Adds what is new, and lays out units for all that has none.
    pub(super) fn add_variants(&mut self, variants: &[Variant]) {
        // Variants that share their arcs go side by side, so that a narrow unit sets up only one list.
        for leader in variants {
            if !self.variants.contains(leader) {
                for variant in variants.iter().filter(|variant| variant.shares_arcs_with(leader)) {
                    if !self.variants.contains(variant) {
                        self.variants.push(*variant);
                    }
                }
            }
        }
        for entry in &mut self.instances {
            let new = entry.layout.last().map_or(0, |band| band.variants.end)..self.variants.len() as u32;
            if !new.is_empty() {
                entry.layout.push(Band::new(new, entry.customers, self.settings.engine));
            }
        }
    }
}

impl InstanceEntry {
    /// With no stem and no layout yet.
    pub fn new(instance: &Instance, set: &str) -> Self {
        Self {
            name: instance.name.clone(),
            set: set.to_owned(),
            stem: String::new(),
            content_hash: format!("{:016x}", instance.problem().content_hash()),
            customers: instance.customers(),
            rounding: instance.problem().rounding,
            cost_scale: instance.cost_scale().factor(),
            layout: Vec::new(),
        }
    }

    fn validate(&self, variants: usize) -> Result<()> {
        ensure!(!self.stem.is_empty() && self.stem.chars().all(is_safe), "its stem is no plain file name");
        let covered = self.layout.iter().try_fold(0, |first, band| {
            let sized = band.variants_per_unit > 0 && band.starts_per_unit > 0;
            (sized && band.variants.start == first && first < band.variants.end).then_some(band.variants.end)
        });
        ensure!(covered == Some(variants as u32), "its layout does not cover the variants");
        Ok(())
    }
}

fn is_safe(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

/// Begins with a letter or digit, since pandas skips what begins with `_` and shells misread `-`.
pub(super) fn safe_stem(name: &str) -> String {
    let stem: String = name.chars().take(MAX_STEM).map(|c| if is_safe(c) { c } else { '_' }).collect();
    match stem.trim_matches(['-', '_']) {
        "" => "instance".to_owned(),
        stem => stem.to_owned(),
    }
}

mod variant_names {
    use gls_core::Variant;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(variants: &[Variant], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(variants.iter().map(Variant::to_string))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Variant>, D::Error> {
        let parse =
            |name: &String| name.parse().map_err(|error| D::Error::custom(format!("{name}: {error}")));
        Vec::deserialize(deserializer)?.iter().map(parse).collect()
    }
}
