//! One thread's descents on one instance, each set up once and used for many variants and starts.

use anyhow::{Context, Result, ensure};
use gls_core::{Descent, Engine, Problem, Variant};
use gls_plan::Instance;

use super::verify::Verifier;
use super::{Row, Timing};
use crate::study::engine::EngineChoice;
use crate::study::random::mix;
use crate::study::starts::{Start, Starts};

/// How much a thread may hold of arc lists that it is not using just now.
const SPARE_BYTES: usize = 256 << 20;
/// Keeps the draws of `r-K-fi` apart from those that built the start.
const RULE_STREAM: u64 = u64::MAX;

pub(super) fn bytes_needed(instance: &Instance, variant: &Variant, choice: EngineChoice) -> usize {
    Descent::bytes_needed(instance.customers(), variant, choice.engine())
}

/// What all threads share of an instance.
pub(super) struct Subject<'a> {
    pub instance: &'a Instance,
    pub starts: Starts<'a>,
    problem: Problem<'a>,
    seed: u64,
}

impl<'a> Subject<'a> {
    pub fn new(instance: &'a Instance, campaign_seed: u64) -> Result<Self> {
        let (problem, seed) = (instance.plain(), mix(campaign_seed, instance.problem().content_hash()));
        Ok(Self { instance, starts: Starts::new(&problem, seed)?, problem, seed })
    }
}

pub(super) struct Workbench<'a> {
    problem: Problem<'a>,
    seed: u64,
    engine: Engine,
    free: &'a mut [u8],
    /// Each with the variant that it was set up for.
    descents: Vec<(Variant, Descent<'a>)>,
    last: usize,
    verifier: Verifier,
}

impl<'a> Workbench<'a> {
    /// Grows `memory` so that any of the variants fits, and all of them at once unless that is a lot.
    pub fn new<'i: 'a>(
        subject: &Subject<'i>,
        variants: impl Iterator<Item = Variant>,
        choice: EngineChoice,
        memory: &'a mut Vec<u8>,
    ) -> Result<Self> {
        let mut leaders: Vec<Variant> = Vec::new();
        for variant in variants {
            if !leaders.iter().any(|leader| leader.shares_arcs_with(&variant)) {
                leaders.push(variant);
            }
        }
        let needs = || leaders.iter().map(|leader| bytes_needed(subject.instance, leader, choice));
        let largest = needs().max().unwrap_or(0);
        let bytes = needs().fold(0, usize::saturating_add).min(largest.saturating_add(SPARE_BYTES));
        if memory.len() < bytes {
            *memory = Vec::new();
            memory.try_reserve_exact(bytes).with_context(|| format!("cannot get {bytes} bytes of memory"))?;
            memory.resize(bytes, 0);
        }
        let Subject { problem, seed, .. } = *subject;
        let verifier = Verifier::default();
        Ok(Self {
            problem,
            seed,
            engine: choice.engine(),
            free: memory,
            descents: Vec::new(),
            last: 0,
            verifier,
        })
    }

    /// Sets up the variant's arcs unless they are there. False if only a new workbench has room for them.
    pub fn prepare(&mut self, variant: &Variant) -> Result<bool> {
        if let Some(index) = self.descents.iter().position(|(leader, _)| leader.shares_arcs_with(variant)) {
            self.last = index;
            return Ok(true);
        }
        let bytes = Descent::bytes_needed(self.problem.customers(), variant, self.engine);
        let Some(memory) = self.free.split_off_mut(..bytes) else { return Ok(false) };
        let mut descent = Descent::new(&self.problem, variant, self.engine, memory)?;
        descent.set_up(u64::MAX);
        self.last = self.descents.len();
        self.descents.push((*variant, descent));
        Ok(true)
    }

    /// Runs, times and verifies a descent of the variant last prepared. The row's `variant` is left at 0.
    pub fn descend(&mut self, variant: &Variant, number: u32, start: &Start, timing: Timing) -> Result<Row> {
        let (_, descent) = &mut self.descents[self.last];
        let seed = mix(mix(self.seed, RULE_STREAM), number.into());
        let (started, seconds) =
            timing.measure(|| descent.start(variant, &start.routes, seed).map(|()| descent.run()));
        started?;
        let seconds = seconds.context("this system cannot measure a thread's CPU time")?;

        let cost =
            self.verifier.cost(&self.problem, descent.routes()).context("its result is not feasible")?;
        ensure!(cost == descent.cost(), "its result costs {cost}, not {}", descent.cost());
        let (moves, work) = (descent.moves(), descent.work());
        Ok(Row { variant: 0, start: number, repeated_start: start.repeat, cost, moves, work, seconds })
    }

    /// The result of the last descent.
    pub fn routes(&self) -> impl Iterator<Item = &[u32]> {
        self.descents[self.last].1.routes()
    }
}
