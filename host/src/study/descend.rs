//! One descent, from a given start or a heuristic's.

use std::time::Instant;

use anyhow::{Result, bail};
use gls_core::{Descent, Engine, Variant};
use gls_plan::{FrontEnd, Instance, Setting};

use crate::study::random::mix;
use crate::study::starts::{Heuristic, Starts, TooFar};

/// Chosen by the study in `docs/replication.md`.
pub const DEFAULT_VARIANT: &str = "all:3-si:queue:knn-20";
/// How many starts are drawn in search of one that keeps the fleet limit.
const MOST_DRAWS: usize = 100;
/// Fewer are drawn on large instances, so that giving up takes about as long as with this many customers.
const MOST_CUSTOMERS_DRAWN: usize = 100_000;
/// Arcs that take more memory than this take minutes to sort.
const MOST_BYTES: usize = 8 << 30;

#[derive(Debug, serde::Serialize)]
pub struct Outcome {
    #[serde(skip)]
    pub routes: Vec<Vec<u32>>,
    pub variant: String,
    pub moves: u64,
    pub work: u64,
    /// The descent alone, without reading, building the start or finding the arcs.
    pub seconds: f64,
}

/// The first start of the heuristic that keeps the fleet limit, or why there is none. With a free fleet it
/// is the one that a campaign with this seed begins with.
pub fn draw_start(
    instance: &Instance,
    heuristic: Heuristic,
    seed: u64,
    front: &dyn FrontEnd,
) -> Result<Vec<Vec<u32>>, String> {
    let problem = instance.plain();
    let too_far = |TooFar { customer }| {
        let customer = instance.problem().mention(customer as usize);
        format!("no start can be built: a route to {customer} alone is longer than the route-length limit")
    };
    let starts = Starts::new(&problem, mix(seed, instance.problem().content_hash())).map_err(too_far)?;
    let limit = problem.max_routes().map_or(usize::MAX, |limit| limit as usize);
    let draws = (MOST_CUSTOMERS_DRAWN / problem.customers().max(1)).clamp(1, MOST_DRAWS);
    let mut fewest = usize::MAX;
    for start in (heuristic.first_start()..).step_by(Heuristic::ALL.len()).take(draws) {
        let routes = starts.get(start).routes;
        if routes.len() <= limit {
            return Ok(routes);
        }
        fewest = fewest.min(routes.len());
    }
    Err(format!(
        "{heuristic} needed at least {fewest} routes in {draws} tries, and the limit is {limit} vehicles: use \
         `gls-host solve`, which works toward the limit, or pass a start that keeps it with {}",
        front.name(Setting::Start)
    ))
}

/// The memory for a descent, or an error that says what to use instead.
pub fn reserve_memory(instance: &Instance, variant: &Variant, engine: Engine) -> Result<Vec<u8>> {
    let bytes = Descent::bytes_needed(instance.customers(), variant, engine);
    if bytes > MOST_BYTES || Vec::<u8>::new().try_reserve_exact(bytes).is_err() {
        let reason = if bytes > MOST_BYTES { "more than the limit of 8 GiB" } else { "more than is free" };
        bail!(
            "{variant} needs {:.1} GiB of memory for {} customers, {reason}: use a variant whose need grows only \
             with their number, such as all:3-si:queue:knn-20",
            bytes as f64 / f64::from(1 << 30),
            instance.customers()
        );
    }
    // Asked for again as zeroed memory, whose pages cost nothing until they are used.
    Ok(vec![0; bytes])
}

pub fn descend(
    instance: &Instance,
    variant: &Variant,
    engine: Engine,
    memory: &mut [u8],
    start: &[Vec<u32>],
    seed: u64,
) -> Result<Outcome, gls_core::Error> {
    let mut descent = Descent::new(&instance.plain(), variant, engine, memory)?;
    descent.set_up(u64::MAX);
    let began = Instant::now();
    descent.start(variant, start, seed)?;
    descent.run();
    let seconds = began.elapsed().as_secs_f64();
    let routes = descent.routes().map(<[u32]>::to_vec).collect();
    Ok(Outcome {
        routes,
        variant: variant.to_string(),
        moves: descent.moves(),
        work: descent.work(),
        seconds,
    })
}
