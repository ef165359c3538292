//! Runs what a survey found missing, on all of rayon's threads, and stores it.

use std::collections::BTreeMap;
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::{Context, Result};

use super::progress::Progress;
use super::queue::{Job, Lane, Queue};
use super::survey::{Findings, locked};
use super::workbench::Workbench;
use super::{Best, Row, Scope, Survey, Table, Unit};

/// How often to look again at units that another process is at work on, and after how many looks to say so.
const PATIENCE: Duration = Duration::from_millis(50);
const SILENT_LOOKS: u32 = 100;

#[derive(Debug, Default)]
pub struct Outcome {
    /// The descents that this call stored.
    pub descents: u64,
    /// Their summed time.
    pub descent_seconds: f64,
    /// For each instance that has any, how many of the shard's starts repeat an earlier one.
    pub repeated_starts: BTreeMap<String, u64>,
}

/// Once `stop` is set, each thread ends its descent, and all that is finished is stored. An error sets it.
///
/// Units that another process is at work on come last. By then it has finished them, or left them to this one.
pub fn execute(scope: &Scope, mut survey: Survey, stop: &AtomicBool, note: &dyn Fn(&str)) -> Result<Outcome> {
    // A kill may have come between storing a unit and storing its best solution.
    for (&index, best) in &survey.findings.best {
        scope.folder.offer_best(index, scope.instance(index), best)?;
    }
    let (findings, outcome) = (&Mutex::new(mem::take(&mut survey.findings)), &Mutex::default());
    let progress = &Progress::new(survey.missing(), survey.missing_weight(scope));
    let mut pending = survey.pending;
    for look in 0.. {
        let queue = Mutex::new(Queue::new(scope, progress, pending));
        pending = Runner { scope, queue, progress, stop, findings, outcome }.run()?;
        if pending.is_empty() || stop.load(Ordering::Relaxed) {
            break;
        }
        if look == SILENT_LOOKS {
            progress.aside(|| note("Waiting for another command that is at work in this folder."));
        }
        std::thread::sleep(PATIENCE);
    }

    let name = |index: usize| scope.folder.manifest().instances[index].name.clone();
    let repeated_starts = locked(findings).repeated_starts.iter().map(|(&i, &n)| (name(i), n)).collect();
    Ok(Outcome { repeated_starts, ..mem::take(&mut *locked(outcome)) })
}

struct Runner<'a> {
    scope: &'a Scope<'a>,
    queue: Mutex<Queue<'a>>,
    progress: &'a Progress,
    stop: &'a AtomicBool,
    findings: &'a Mutex<Findings>,
    outcome: &'a Mutex<Outcome>,
}

/// A descent to run: a start, and the position of a variant.
type Task<'a> = (Arc<Lane<'a>>, u32);

impl<'a> Runner<'a> {
    /// Works through the queue. Returns the units that it had to pass over.
    fn run(self) -> Result<Vec<(Unit, u64)>> {
        let ends =
            rayon::broadcast(|_| self.work().inspect_err(|_| self.stop.store(true, Ordering::Relaxed)));
        let unfinished = ends.into_iter().collect::<Result<Vec<_>>>()?;
        let newest = locked(&self.queue).newest_job();
        unfinished.into_iter().flatten().chain(newest).try_for_each(|job| self.store(&job))?;
        Ok(mem::take(&mut locked(&self.queue).passed_over))
    }

    /// One thread's share. Returns the job that it was stopped in, if any.
    fn work(&self) -> Result<Option<Arc<Job<'a>>>> {
        let manifest = self.scope.folder.manifest();
        let variant_at = |position: u32| manifest.variants[position as usize];
        let mut memory = Vec::new();
        let mut next = self.next_task(None)?;
        while let Some((lane, _)) = &next {
            let (instance, subject) = (lane.job.unit.instance, &lane.job.subject);
            let (name, weight) = (&manifest.instances[instance].name, self.scope.weight(instance));
            let variants = self.scope.variants.iter().copied().map(variant_at);
            let mut bench = Workbench::new(subject, variants, manifest.settings.engine, &mut memory)
                .with_context(|| name.clone())?;
            while let Some((lane, position)) =
                next.as_ref().filter(|(lane, _)| lane.job.unit.instance == instance)
            {
                if self.stop.load(Ordering::Relaxed) {
                    return Ok(Some(Arc::clone(&lane.job)));
                }
                let variant = variant_at(*position);
                if !bench.prepare(&variant).with_context(|| format!("{variant} on {name}"))? {
                    break;
                }
                let row = bench.descend(&variant, lane.number, lane.start(), manifest.timing).with_context(
                    || format!("a bug in gls-host: {variant} failed from start {} on {name}", lane.number),
                )?;
                self.record(&lane.job, Row { variant: *position, ..row }, &bench)?;
                self.progress.advance(1, weight);
                next = self.next_task(next.map(|(lane, _)| lane))?;
            }
        }
        Ok(None)
    }

    fn next_task(&self, mut lane: Option<Arc<Lane<'a>>>) -> Result<Option<Task<'a>>> {
        loop {
            if let Some(task) = lane.and_then(|lane| lane.take().map(|variant| (lane, variant))) {
                return Ok(Some(task));
            }
            lane = locked(&self.queue).next_lane()?;
            if lane.is_none() {
                return Ok(None);
            }
        }
    }

    /// Adds a row to its job, and stores the job if that was the last.
    fn record(&self, job: &Job, row: Row, bench: &Workbench) -> Result<()> {
        let mut results = locked(&job.results);
        results.rows.push(row);
        let beats = |best: &Best| {
            let routes = best.routes.iter().map(Vec::as_slice);
            row.cost.cmp(&best.cost).then_with(|| bench.routes().cmp(routes)).is_lt()
        };
        if results.best.as_ref().is_none_or(beats) {
            results.best =
                Some(Best { cost: row.cost, routes: bench.routes().map(<[u32]>::to_vec).collect() });
        }
        let complete = results.rows.len() == job.rows;
        drop(results);
        if complete { self.store(job) } else { Ok(()) }
    }

    fn store(&self, job: &Job) -> Result<()> {
        let table: Table = mem::take(&mut *locked(&job.results));
        if table.rows.is_empty() {
            return Ok(());
        }
        let (folder, instance) = (&self.scope.folder, job.unit.instance);
        let improved = locked(self.findings).record(self.scope, instance, &table.rows, table.best.as_ref());
        let best = table.best.clone().filter(|_| improved);
        {
            let mut outcome = locked(self.outcome);
            outcome.descents += table.rows.len() as u64;
            outcome.descent_seconds += table.rows.iter().map(|row| row.seconds).sum::<f64>();
        }
        folder
            .store_unit(&job.unit, table)
            .and_then(|()| {
                best.map_or(Ok(()), |best| folder.offer_best(instance, job.subject.instance, &best))
            })
            .context("the campaign has stopped, and the same command will carry on from what is stored")
    }
}
