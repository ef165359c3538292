//! A problem that is ready to be solved: valid, scaled, and with what its file said beyond it.

use crate::messages::{ProblemError, Result, Warning, ensure, expected, refuse};
use crate::origin::Origin;
use crate::problem::{Costs, Formula, Job, Loads, Problem};
use crate::scale::{Scale, Scaled};

#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    /// What the user should know about how the file was read.
    pub warnings: Vec<Warning>,
    pub origin: Origin,
    problem: Problem,
    scaled: Scaled,
}

impl Instance {
    /// An `EUC_2D` instance. Both lists begin with the depot.
    pub fn from_points(
        name: impl Into<String>,
        points: Vec<[f64; 2]>,
        demands: Vec<u32>,
        capacity: u32,
    ) -> Result<Self> {
        ensure!(points.len() == demands.len(), expected("a demand for each place", demands.len()));
        let problem = Problem::new(Costs::Formula(Formula::Euclidean), points);
        Self::new(name, problem.with_demands(demands.into_iter().map(f64::from), capacity.into())?)
    }

    pub fn new(name: impl Into<String>, mut problem: Problem) -> Result<Self> {
        problem.check_shape()?;
        problem.number_vehicles();
        problem.check_numbers()?;
        let mut warnings = Vec::from_iter(problem.rounding_warning());
        problem.settle_matrices(&mut warnings);
        let scaled = Scaled::new(&problem, &mut warnings)?;
        Ok(Self { name: name.into(), warnings, origin: Origin::default(), problem, scaled })
    }

    /// The same instance after an edit of its problem.
    pub fn edited(&self, edit: impl FnOnce(&mut Problem)) -> Result<Self> {
        let mut problem = self.problem.clone();
        edit(&mut problem);
        let (warnings, origin) = (self.warnings.clone(), self.origin.clone());
        Ok(Self { warnings, origin, ..Self::new(&self.name, problem)? })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(crate) fn scaled(&self) -> &Scaled {
        &self.scaled
    }

    /// Whether it is the paper's problem. Any other is a day, on which each route belongs to the vehicle with its index.
    pub fn is_plain(&self) -> bool {
        matches!(self.scaled, Scaled::Plain(_))
    }

    /// Fails, with the name of the first thing in the way, unless this is the paper's problem.
    pub fn ensure_plain(&self) -> Result<()> {
        let Scaled::Day { feature, .. } = self.scaled else { return Ok(()) };
        refuse!(in &self.name, ProblemError::NotPlain { feature })
    }

    /// The paper's problem in the core's whole numbers. Building it reads all the data, so keep it.
    ///
    /// # Panics
    /// Unless it [is plain](Self::is_plain).
    pub fn plain(&self) -> gls_core::Problem<'_> {
        let Scaled::Plain(whole) = &self.scaled else { panic!("a day is no plain problem") };
        whole.problem().expect("`new` has built this problem before")
    }

    /// How many there are, without those that were cancelled.
    pub fn customers(&self) -> usize {
        self.problem.jobs.len() - self.problem.cancelled.len()
    }

    /// A node as people know it, unlike any other.
    pub fn label(&self, node: usize) -> String {
        match self.origin.labels.get(node).or(self.problem.stop_names.get(node)) {
            Some(label) => label.clone(),
            None if node >= self.problem.depots.len() => format!("Customer {node}"),
            None if self.problem.depots.len() == 1 => "Depot".to_owned(),
            None => format!("Depot {node}"),
        }
    }

    /// One name for each kind of load that there is.
    pub fn load_names(&self) -> Vec<String> {
        let is_unladen = |job: &Job| [job.delivery, job.pickup] == [Loads::default(); 2];
        match self.problem.load_kinds() {
            _ if !self.problem.load_names.is_empty() => self.problem.load_names.clone(),
            _ if !self.is_plain() && self.problem.jobs.iter().all(is_unladen) => Vec::new(),
            1 => vec!["load".to_owned()],
            kinds => (0..kinds).map(|kind| format!("load {}", char::from(b'A' + kind as u8))).collect(),
        }
    }

    /// Lifts the limit on the vehicles of a plain problem, without scaling it again.
    pub fn free_the_fleet(&mut self) {
        if let Scaled::Plain(whole) = &mut self.scaled {
            (self.problem.vehicles[0].count, whole.max_routes) = (None, None);
        }
    }

    /// From the file's costs to those of the search.
    pub fn cost_scale(&self) -> Scale {
        match &self.scaled {
            Scaled::Plain(whole) => whole.cost_scale,
            Scaled::Day { day, .. } => day.cost_scale,
        }
    }
}
