//! Boils a campaign's rows down to a few numbers for each variant and instance.
//!
//! Success depends on the target, which is only known after the last row. So the files are read twice, one
//! at a time, which keeps memory small however many rows there are.

use anyhow::{Result, ensure};
use gls_core::Variant;
use rayon::prelude::*;

use super::{Clock, Options};
use crate::study::campaign::{Folder, InstanceEntry};
use crate::study::starts::Heuristic;
use crate::study::stats::{Successes, highest_successful_cost};

/// The part of a campaign on which its variants can be compared fairly.
pub struct Sample<'a> {
    pub folder: &'a Folder,
    pub options: Options,
    /// Those that have any descent. All of the report's variant numbers are positions in this list.
    pub variants: Vec<Variant>,
    /// Never empty.
    pub outcomes: Vec<Outcome<'a>>,
    /// The number of descents in the folder, used or not.
    pub stored: u64,
    pub absent_variants: Vec<String>,
    pub absent_instances: Vec<String>,
    /// Paths.
    pub damaged: Vec<String>,
}

/// One instance's results, from the starts that every variant has finished.
pub struct Outcome<'a> {
    /// Its position in the manifest.
    pub index: usize,
    pub entry: &'a InstanceEntry,
    pub starts: Vec<u32>,
    pub repeats_starts: bool,
    pub target: u64,
    /// In the instance's own units, if a solution lay beside it.
    pub best_known: Option<f64>,
    pub by_variant: Vec<Runs>,
    pub by_heuristic: [Yield; Heuristic::ALL.len()],
}

/// One variant's descents on one instance.
#[derive(Clone, Copy, Default)]
pub struct Runs {
    by_work: Successes,
    by_seconds: Successes,
    pub total_cost: f64,
}

impl Runs {
    pub fn by(&self, clock: Clock) -> &Successes {
        if clock == Clock::Work { &self.by_work } else { &self.by_seconds }
    }
}

/// What one start heuristic led to.
#[derive(Clone, Copy, Default)]
pub struct Yield {
    pub descents: u64,
    pub successes: u64,
    pub reached_target: bool,
}

impl<'a> Sample<'a> {
    pub fn read(folder: &'a Folder, options: &Options) -> Result<Self> {
        let manifest = folder.manifest();
        let indices = 0..manifest.instances.len();
        let surveys: Vec<Survey> = indices.into_par_iter().map(|index| Survey::new(folder, index)).collect();
        let is_present = |variant: usize| surveys.iter().any(|survey| survey.has_variant[variant]);
        let (present, absent): (Vec<usize>, Vec<usize>) =
            (0..manifest.variants.len()).partition(|&v| is_present(v));

        let outcomes = surveys.par_iter().map(|survey| survey.outcome(folder, &present, options));
        let outcomes: Vec<Option<Outcome<'a>>> = outcomes.collect::<Result<_>>()?;
        let left_out = outcomes.iter().zip(&manifest.instances).filter(|(outcome, _)| outcome.is_none());
        let sample = Self {
            folder,
            options: *options,
            variants: present.iter().map(|&variant| manifest.variants[variant]).collect(),
            stored: surveys
                .iter()
                .flat_map(|survey| &survey.by_start)
                .map(|start| u64::from(start.variants))
                .sum(),
            absent_variants: absent.iter().map(|&variant| manifest.variants[variant].to_string()).collect(),
            absent_instances: left_out.map(|(_, entry)| entry.name.clone()).collect(),
            damaged: surveys.into_iter().flat_map(|survey| survey.damaged).collect(),
            outcomes: outcomes.into_iter().flatten().collect(),
        };
        ensure!(
            !sample.outcomes.is_empty(),
            "the campaign in {} is too incomplete to report on: no instance has a start that every variant has \
             finished{}. To finish it, run: {}",
            folder.path().display(),
            sample.damaged.first().map(|path| format!(", and {path} is damaged")).unwrap_or_default(),
            folder.finishing_command(),
        );
        Ok(sample)
    }

    /// The number of descents in use.
    pub fn descents(&self) -> u64 {
        self.outcomes.iter().map(|outcome| outcome.starts.len() as u64 * self.variants.len() as u64).sum()
    }
}

impl Outcome<'_> {
    /// In the instance's own units.
    pub fn real_target(&self) -> f64 {
        self.target as f64 / self.entry.cost_scale
    }

    /// How far the target lies above the best-known cost, as a share of that.
    pub fn target_gap(&self) -> Option<f64> {
        self.best_known.filter(|&best| best > 0.0).map(|best| self.real_target() / best - 1.0)
    }

    pub fn successes(&self) -> u64 {
        self.by_heuristic.iter().map(|one| one.successes).sum()
    }
}

/// What the first reading of an instance's files finds.
struct Survey {
    index: usize,
    by_start: Vec<StartSurvey>,
    has_variant: Vec<bool>,
    damaged: Vec<String>,
}

#[derive(Clone, Copy)]
struct StartSurvey {
    variants: u32,
    lowest_cost: u64,
}

impl Survey {
    fn new(folder: &Folder, index: usize) -> Self {
        let has_variant = vec![false; folder.manifest().variants.len()];
        let mut survey = Self { index, by_start: Vec::new(), has_variant, damaged: Vec::new() };
        for rows in folder.rows(index) {
            let rows = rows.inspect_err(|damage| survey.damaged.push(damage.path.display().to_string()));
            for row in rows.unwrap_or_default() {
                let start = row.start as usize;
                if start >= survey.by_start.len() {
                    survey.by_start.resize(start + 1, StartSurvey { variants: 0, lowest_cost: u64::MAX });
                }
                survey.by_start[start].variants += 1;
                survey.by_start[start].lowest_cost = row.cost.min(survey.by_start[start].lowest_cost);
                survey.has_variant[row.variant as usize] = true;
            }
        }
        survey
    }

    /// The second reading. `None` if the variants have no start in common.
    fn outcome<'a>(
        &self,
        folder: &'a Folder,
        variants: &[usize],
        options: &Options,
    ) -> Result<Option<Outcome<'a>>> {
        let is_common = |start: u32| {
            self.by_start.get(start as usize).is_some_and(|start| start.variants as usize == variants.len())
        };
        let starts: Vec<u32> = (0..self.by_start.len() as u32).filter(|&start| is_common(start)).collect();
        let Some(target) = starts.iter().map(|&start| self.by_start[start as usize].lowest_cost).min() else {
            return Ok(None);
        };
        let threshold = highest_successful_cost(target, options.gamma);
        let mut outcome = Outcome {
            index: self.index,
            entry: &folder.manifest().instances[self.index],
            starts,
            repeats_starts: false,
            target,
            best_known: folder.best_known_cost(self.index),
            by_variant: vec![Runs::default(); variants.len()],
            by_heuristic: Default::default(),
        };
        let mut positions = vec![None; self.has_variant.len()];
        variants.iter().enumerate().for_each(|(position, &variant)| positions[variant] = Some(position));

        // The first reading has named the damaged files.
        for row in folder.rows(self.index).flatten().flatten().filter(|row| is_common(row.start)) {
            let Some(position) = positions[row.variant as usize] else { continue };
            let runs = &mut outcome.by_variant[position];
            runs.by_work.record(row.work as f64, row.cost <= threshold);
            runs.by_seconds.record(row.seconds, row.cost <= threshold);
            runs.total_cost += row.cost as f64;
            outcome.repeats_starts |= row.repeated_start;
            let source = &mut outcome.by_heuristic[Heuristic::of_start(row.start.into()) as usize];
            source.descents += 1;
            source.successes += u64::from(row.cost <= threshold);
            source.reached_target |= row.cost == target;
        }
        let descents: u64 = outcome.by_heuristic.iter().map(|one| one.descents).sum();
        ensure!(
            descents == outcome.starts.len() as u64 * variants.len() as u64,
            "the files of {} changed while they were read: try again",
            outcome.entry.stem
        );
        Ok(Some(outcome))
    }
}
