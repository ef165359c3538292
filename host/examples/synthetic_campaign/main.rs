//! Makes up a campaign of the paper's 510 variants, to measure `report` at a scale that would take days to
//! search: `cargo run --release --example synthetic_campaign -- DIR INSTANCES STARTS`.

mod store;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use gls_core::{Rule, Variant};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Parser)]
struct Args {
    dir: PathBuf,
    instances: usize,
    starts: u32,
}

fn main() -> Result<()> {
    let Args { dir, instances, starts } = Args::parse();
    let set_of = |index: usize| if index % 4 == 3 { "small-set" } else { "large-set" };
    let instances: Vec<_> =
        (0..instances).map(|index| (format!("synthetic-{index}"), set_of(index))).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut fraction = || random.next_u32() as f64 / f64::from(u32::MAX);
    // More operators find better solutions with more work, and best improvement only adds work.
    store::store_campaign(&dir, &instances, &Vec::from_iter(Variant::of_paper()), starts, |_, variant, _| {
        let operators = variant.operators.iter().count() as f64;
        let cost = 100_000.0 * (1.0 + 8.0 * fraction().sqrt() / operators.powi(2));
        let work = 1e6 * operators * (1.0 + fraction()) * if variant.rule == Rule::Best { 3.0 } else { 1.0 };
        Some((cost as u64, work as u64, work * 1e-9 * (1.0 + fraction())))
    })
}
