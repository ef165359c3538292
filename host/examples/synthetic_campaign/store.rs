//! Stores made-up descents as a campaign, without any search.

use std::path::Path;

use anyhow::Result;
use gls_core::Variant;
use gls_host::study::campaign::{Folder, InstanceEntry, Row, Settings, Table};
use gls_host::study::engine::EngineChoice;
use gls_plan::Instance;

const CUSTOMERS: u32 = 200;

/// `instances` holds names and sets. `descent` gets an instance's position, a variant and a start, and gives
/// the cost, work and seconds, or `None` to leave that descent out.
pub fn store_campaign(
    path: &Path,
    instances: &[(String, &str)],
    variants: &[Variant],
    starts: u32,
    mut descent: impl FnMut(usize, &Variant, u32) -> Option<(u64, u64, f64)>,
) -> Result<()> {
    let points: Vec<_> = (0..=CUSTOMERS).map(|node| [node, node * node % 211].map(f64::from)).collect();
    let demands: Vec<u32> = (0..=CUSTOMERS).map(|node| node.min(1)).collect();
    let mut instance = Instance::from_points("synthetic", points, demands, CUSTOMERS)?;
    let entry = |(name, set): &(String, &str)| {
        instance.name.clone_from(name);
        InstanceEntry::new(&instance, set)
    };
    let entries: Vec<_> = instances.iter().map(entry).collect();
    let settings = Settings { seed: 0, engine: EngineChoice::Fast, rounding: None };
    let folder = Folder::extend(path, &settings, &entries, variants, starts)?;

    let manifest = folder.manifest();
    for index in 0..instances.len() {
        folder.store_instance(index, &instance, Some(&[(1..=CUSTOMERS).collect()]))?;
        for unit in manifest.units(index) {
            let mut rows = Vec::new();
            for variant in unit.variants.clone() {
                rows.extend((unit.starts.start..unit.starts.end.min(starts)).filter_map(|start| {
                    let (cost, work, seconds) = descent(index, &manifest.variants[variant as usize], start)?;
                    Some(Row { variant, start, cost, work, seconds, ..Row::default() })
                }));
            }
            folder.store_unit(&unit, Table { rows, best: None })?;
        }
    }
    Ok(())
}
