//! Times descents within this process, on each of the fast engine's code paths.

use anyhow::{Result, ensure};
use gls_core::{Descent, Engine, Problem, Simd, Variant};
use serde::{Deserialize, Serialize};

use crate::cases::Case;
use crate::os;

pub type Routes = Vec<Vec<u32>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Input {
    Coordinates,
    Matrix,
}

impl Input {
    /// The case's problem in this form, with the fleet left free as in the study.
    pub fn problem<'a>(self, case: &'a Case, matrix: &'a mut Vec<u32>) -> Result<Problem<'a>> {
        let problem = case.instance.plain().with_max_routes(None);
        if self == Self::Coordinates {
            return Ok(problem);
        }
        let nodes = || 0..=problem.customers() as u32;
        *matrix = nodes().flat_map(|from| nodes().map(move |to| problem.cost(from, to))).collect();
        let tabulated = Problem::from_matrix(matrix, problem.demands(), problem.capacity())?;
        Ok(tabulated.with_length_limit(problem.length_limit()))
    }

    pub fn name(self) -> &'static str {
        if self == Self::Matrix { "matrix" } else { "coordinates" }
    }
}

#[derive(Clone, clap::Args)]
pub struct CodePaths {
    /// The forms in which the costs are given
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "coordinates,matrix")]
    pub inputs: Vec<Input>,
    /// The instruction sets, or `best` [default: all that this CPU has]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_simd)]
    simd: Vec<Simd>,
}

impl CodePaths {
    pub fn best_only() -> Self {
        Self { inputs: vec![Input::Coordinates], simd: vec![Simd::best()] }
    }

    pub fn simd_levels(&self) -> Vec<Simd> {
        let mut all: Vec<Simd> = Simd::available().collect();
        // The best comes first.
        all.reverse();
        if self.simd.is_empty() { all } else { self.simd.clone() }
    }
}

fn parse_simd(name: &str) -> Result<Simd, String> {
    let names = || Simd::available().map(|simd| simd.name()).collect::<Vec<_>>().join(", ");
    let named = Simd::available().find(|simd| simd.name() == name);
    named.or((name == "best").then(Simd::best)).ok_or_else(|| format!("this CPU has {}", names()))
}

/// Where a descent ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub cost: f64,
    pub moves: u64,
    pub work: u64,
    /// Stands for the routes and their order.
    pub fingerprint: u64,
}

/// A descent that is set up for one variant.
pub struct Timer<'a> {
    case: &'a Case,
    variant: Variant,
    descent: Descent<'a>,
    pub set_up_seconds: f64,
}

impl<'a> Timer<'a> {
    pub fn new(
        case: &'a Case,
        problem: Problem<'a>,
        variant: Variant,
        engine: Engine,
        memory: &'a mut Vec<u8>,
    ) -> Result<Self> {
        let bytes = Descent::bytes_needed(problem.customers(), &variant, engine);
        memory.clear();
        memory.try_reserve_exact(bytes)?;
        // Written now, so that no descent pays for the first touch of a page.
        memory.resize(bytes, 0);
        let began = os::thread_seconds()?;
        let mut descent = Descent::new(&problem, &variant, engine, memory)?;
        descent.set_up(u64::MAX);
        Ok(Self { case, variant, descent, set_up_seconds: os::thread_seconds()? - began })
    }

    /// The seconds for loading the start and descending from it, and the checked result.
    pub fn descend(&mut self, start: &Routes, seed: u64) -> Result<(f64, Outcome)> {
        let began = os::thread_seconds()?;
        self.descent.start(&self.variant, start, seed)?;
        self.descent.run();
        let seconds = os::thread_seconds()? - began;

        let routes: Routes = self.descent.routes().map(<[u32]>::to_vec).collect();
        let cost = self.case.cost(&routes)?;
        let claimed = self.case.instance.cost_scale().to_real(self.descent.cost());
        ensure!(
            (claimed - cost).abs() <= 1e-5 * cost,
            "{} claims {claimed} for routes that cost {cost}",
            self.variant
        );
        let stops = routes.iter().flat_map(|route| route.iter().chain([&0]));
        let fingerprint =
            stops.fold(0u64, |hash, &stop| hash.wrapping_mul(1_000_003).wrapping_add(stop.into()));
        Ok((seconds, Outcome { cost, moves: self.descent.moves(), work: self.descent.work(), fingerprint }))
    }
}
