//! `--dry-run`: times a sample of the missing descents, and scales it up.

use std::time::{Duration, Instant};

use anyhow::Result;
use rayon::prelude::*;
use serde::Serialize;

use super::workbench::{Subject, Workbench};
use super::{Scope, Survey, Timing};
use crate::study::random::mix;
use crate::study::starts::Heuristic;

const SAMPLED_INSTANCES: usize = 24;
/// An instance's sample ends with the first round that begins after this.
const SAMPLE_TIME: Duration = Duration::from_millis(300);
const MOST_ROUNDS: u64 = 100;

// Fitted to the files of small campaigns.
const BYTES_PER_ROW: u64 = 14;
const BYTES_PER_FILE: u64 = 1_400;
/// For the names of a file's variants.
const BYTES_PER_VARIANT: u64 = 8;
/// For a file's best solution.
const BYTES_PER_CUSTOMER: u64 = 4;

/// What is left to do.
#[derive(Debug, Default, Serialize)]
pub struct Estimate {
    pub descents: u64,
    pub sampled_descents: u64,
    pub core_hours: f64,
    pub files: u64,
    pub disk_bytes: u64,
}

/// Mean seconds on one instance.
struct Sample {
    instance: usize,
    descents: u64,
    per_descent: f64,
    per_start: f64,
}

pub fn estimate(scope: &Scope, survey: &Survey) -> Result<Estimate> {
    let mut instances: Vec<_> = survey.pending.iter().map(|(unit, _)| unit.instance).collect();
    instances.dedup();
    // They ascend in size, and the largest matter most.
    let stride = instances.len().div_ceil(SAMPLED_INSTANCES).max(1);
    let chosen = instances.par_iter().rev().step_by(stride);
    let samples = chosen.map(|&instance| sample(scope, instance)).collect::<Result<Vec<_>>>()?;

    let sampled_descents = samples.iter().map(|sample| sample.descents).sum();
    let mut estimate = Estimate { sampled_descents, ..Estimate::default() };
    for (unit, missing) in &survey.pending {
        let weight = scope.weight(unit.instance);
        let distance = |s: &&Sample| (s.instance != unit.instance, scope.weight(s.instance).abs_diff(weight));
        let Some(like) = samples.iter().min_by_key(distance) else { continue };
        let variants = scope.variants_in(unit).len() as u64;
        let seconds = *missing as f64 * (like.per_descent + like.per_start / variants as f64);
        let customers = scope.instance(unit.instance).customers() as u64;
        estimate.descents += missing;
        estimate.core_hours += seconds * weight as f64 / scope.weight(like.instance) as f64 / 3600.0;
        estimate.files += 1;
        estimate.disk_bytes += BYTES_PER_FILE
            + BYTES_PER_ROW * missing
            + BYTES_PER_VARIANT * variants
            + BYTES_PER_CUSTOMER * customers;
    }
    Ok(estimate)
}

/// In rounds of one random variant from each heuristic's start.
fn sample(scope: &Scope, instance: usize) -> Result<Sample> {
    let manifest = scope.folder.manifest();
    let subject = Subject::new(scope.instance(instance), manifest.settings.seed)?;
    let heuristics = scope.starts.min(Heuristic::ALL.len() as u32);
    let build = || (0..heuristics).map(|number| subject.starts.get(number.into())).collect::<Vec<_>>();
    // The first time also builds tables that all later starts share.
    build();
    let began = Instant::now();
    let starts = build();
    let per_start = began.elapsed().as_secs_f64() / f64::from(heuristics);

    let variants: Vec<_> =
        scope.variants.iter().map(|&position| manifest.variants[position as usize]).collect();
    let (mut memory, mut descents, mut seconds) = (Vec::new(), 0, 0.0);
    loop {
        let mut bench =
            Workbench::new(&subject, variants.iter().copied(), manifest.settings.engine, &mut memory)?;
        loop {
            let (round, number) = (descents / u64::from(heuristics), descents % u64::from(heuristics));
            if number == 0 && (seconds > SAMPLE_TIME.as_secs_f64() || round == MOST_ROUNDS) {
                return Ok(Sample { instance, descents, per_descent: seconds / descents as f64, per_start });
            }
            let variant = &variants[(mix(instance as u64, descents) % variants.len() as u64) as usize];
            if !bench.prepare(variant)? {
                break;
            }
            seconds +=
                bench.descend(variant, number as u32, &starts[number as usize], Timing::best())?.seconds;
            descents += 1;
        }
    }
}
