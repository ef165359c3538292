//! Finds out what a folder has of a request, and what is left to do.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::{Best, Damage, Row, Scope, Shard, Unit};

#[derive(Debug, Default)]
pub struct Survey {
    /// Units with the number of descents that they lack, the smallest instance first.
    pub(super) pending: Vec<(Unit, u64)>,
    /// The request's descents that the folder has.
    pub stored: u64,
    /// Their units are pending.
    pub damaged: Vec<Damage>,
    pub(super) findings: Findings,
}

/// What rows tell beyond their numbers, by instance.
#[derive(Debug, Default)]
pub(super) struct Findings {
    pub best: BTreeMap<usize, Best>,
    pub repeated_starts: BTreeMap<usize, u64>,
}

impl Findings {
    /// Takes in rows that it has not seen. Returns whether their best is the instance's new best.
    pub fn record(&mut self, scope: &Scope, instance: usize, rows: &[Row], best: Option<&Best>) -> bool {
        // All variants share a start, so one of them speaks for all.
        let counts =
            |row: &&Row| row.repeated_start && row.variant == scope.variants[0] && row.start < scope.starts;
        let repeats = rows.iter().filter(counts).count() as u64;
        if repeats > 0 {
            *self.repeated_starts.entry(instance).or_default() += repeats;
        }
        let better = best.filter(|&best| self.best.get(&instance).is_none_or(|known| best < known));
        better.map(|best| self.best.insert(instance, best.clone())).is_some()
    }
}

impl Survey {
    /// Reads each of the shard's files in full, since only that shows damage.
    pub fn take(scope: &Scope, shard: Shard) -> Self {
        let survey = Mutex::new(Self::default());
        shard.units(scope).par_bridge().for_each(|unit| {
            let read = scope.folder.read_unit(&unit);
            let variants = scope.variants_in(&unit);
            let asked = |row: &&Row| row.start < scope.starts && variants.binary_search(&row.variant).is_ok();
            let stored = read.as_ref().map_or(0, |table| table.rows.iter().filter(asked).count() as u64);
            let missing = scope.descents_in(&unit) - stored;

            let mut survey = locked(&survey);
            survey.stored += stored;
            match read {
                Ok(table) => {
                    _ = survey.findings.record(scope, unit.instance, &table.rows, table.best.as_ref())
                }
                Err(damage) => survey.damaged.push(damage),
            }
            if missing > 0 {
                survey.pending.push((unit, missing));
            }
        });
        let mut survey = std::mem::take(&mut *locked(&survey));
        survey.damaged.sort_by(|a, b| a.path.cmp(&b.path));
        survey.pending.sort_by_key(|(unit, _)| {
            (scope.weight(unit.instance), unit.instance, unit.variants.start, unit.starts.start)
        });
        survey
    }

    /// The number of descents left to do.
    pub fn missing(&self) -> u64 {
        self.pending.iter().map(|(_, missing)| missing).sum()
    }

    /// The same, each by its [`Scope::weight`].
    pub(super) fn missing_weight(&self, scope: &Scope) -> u64 {
        self.pending.iter().map(|(unit, missing)| missing * scope.weight(unit.instance)).sum()
    }
}

/// A panic ends the process, so no lock is ever found poisoned.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
