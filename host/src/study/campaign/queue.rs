//! Hands out descents to threads. A thread takes one start and runs all of a unit's variants from it. When
//! no start is left, it joins another thread's, so that all finish together.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::Result;

use super::claim::Claim;
use super::progress::Progress;
use super::workbench::Subject;
use super::{Scope, Table, Unit};
use crate::study::starts::Start;

/// A unit under way.
pub(super) struct Job<'a> {
    pub unit: Unit,
    pub subject: Arc<Subject<'a>>,
    /// What the unit's file has already, ascending.
    stored: Vec<(u32, u32)>,
    /// How many rows make the job complete.
    pub rows: usize,
    pub results: Mutex<Table>,
    _claim: Claim,
}

/// A job's descents from one start.
pub(super) struct Lane<'a> {
    pub job: Arc<Job<'a>>,
    pub number: u32,
    start: OnceLock<Start>,
    variants: Vec<u32>,
    taken: AtomicUsize,
}

impl Lane<'_> {
    /// Built by the first thread that needs it.
    pub fn start(&self) -> &Start {
        self.start.get_or_init(|| self.job.subject.starts.get(self.number.into()))
    }

    /// A variant that no thread has taken yet.
    pub fn take(&self) -> Option<u32> {
        self.variants.get(self.taken.fetch_add(1, Ordering::Relaxed)).copied()
    }

    fn left(&self) -> usize {
        self.variants.len().saturating_sub(self.taken.load(Ordering::Relaxed))
    }
}

pub(super) struct Queue<'a> {
    scope: &'a Scope<'a>,
    progress: &'a Progress,
    /// Units, with the number of descents that they lacked.
    pending: std::vec::IntoIter<(Unit, u64)>,
    /// Those that another process was at work on.
    pub passed_over: Vec<(Unit, u64)>,
    /// The newest job, with the starts that are not handed out yet.
    current: Option<(Arc<Job<'a>>, Range<u32>)>,
    under_way: Vec<Arc<Lane<'a>>>,
}

impl<'a> Queue<'a> {
    pub fn new(scope: &'a Scope<'a>, progress: &'a Progress, pending: Vec<(Unit, u64)>) -> Self {
        Self {
            scope,
            progress,
            pending: pending.into_iter(),
            passed_over: Vec::new(),
            current: None,
            under_way: Vec::new(),
        }
    }

    /// `None` once every descent is taken.
    pub fn next_lane(&mut self) -> Result<Option<Arc<Lane<'a>>>> {
        self.under_way.retain(|lane| lane.left() > 0);
        loop {
            if let Some(lane) = self.fresh_lane() {
                self.under_way.push(Arc::clone(&lane));
                return Ok(Some(lane));
            }
            match self.pending.next() {
                Some((unit, lacked)) => match Claim::take(&self.scope.folder, &unit) {
                    Some(claim) => self.open(&unit, lacked, claim)?,
                    None => self.passed_over.push((unit, lacked)),
                },
                None => return Ok(self.under_way.iter().max_by_key(|lane| lane.left()).cloned()),
            }
        }
    }

    pub fn newest_job(&self) -> Option<Arc<Job<'a>>> {
        self.current.as_ref().map(|(job, _)| Arc::clone(job))
    }

    fn fresh_lane(&mut self) -> Option<Arc<Lane<'a>>> {
        let (job, starts) = self.current.as_mut()?;
        starts.find_map(|number| {
            let variants: Vec<_> = missing(self.scope, &job.unit, &job.stored, number).collect();
            let (job, start, taken) = (Arc::clone(job), OnceLock::new(), AtomicUsize::new(0));
            (!variants.is_empty()).then(|| Arc::new(Lane { job, number, start, variants, taken }))
        })
    }

    fn open(&mut self, unit: &Unit, lacked: u64, claim: Claim) -> Result<()> {
        let scope = self.scope;
        let subject = match self.current.take() {
            Some((job, _)) if job.unit.instance == unit.instance => Arc::clone(&job.subject),
            _ => {
                Arc::new(Subject::new(scope.instance(unit.instance), scope.folder.manifest().settings.seed)?)
            }
        };
        // The survey has named any damage.
        let table = scope.folder.read_unit(unit).unwrap_or_default();
        let stored: Vec<_> = table.rows.iter().map(|row| (row.variant, row.start)).collect();
        let rows = scope.starts_in(unit).map(|start| missing(scope, unit, &stored, start).count()).sum();
        self.progress.advance(lacked.saturating_sub(rows as u64), scope.weight(unit.instance));
        let results = Mutex::new(Table { rows: Vec::with_capacity(rows), best: None });
        let job = Job { unit: unit.clone(), subject, stored, rows, results, _claim: claim };
        self.current = Some((Arc::new(job), scope.starts_in(unit)));
        Ok(())
    }
}

fn missing(scope: &Scope, unit: &Unit, stored: &[(u32, u32)], start: u32) -> impl Iterator<Item = u32> {
    scope
        .variants_in(unit)
        .iter()
        .copied()
        .filter(move |&variant| stored.binary_search(&(variant, start)).is_err())
}
