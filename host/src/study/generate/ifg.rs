//! Instances after the description of those by Irnich, Funke and Grünert (2006).

use anyhow::{Result, ensure};
use gls_plan::Instance;

use super::check_customers;
use super::grid::Grid;
use crate::study::random::{Random, mix};

const SIZES: [usize; 9] = [250, 300, 400, 500, 600, 700, 800, 900, 1_000];
const LAMBDAS: [u32; 4] = [25, 50, 75, 100];
const MIN_DEMAND: u32 = 10;
const MAX_DEMAND: u32 = 30;
const MEAN_DEMAND: u32 = (MIN_DEMAND + MAX_DEMAND) / 2;

/// The number of customers and λ of the study's 36 instances, by ascending size.
pub fn ifg_study() -> impl Iterator<Item = (usize, u32)> + Clone {
    SIZES.into_iter().flat_map(|customers| LAMBDAS.map(|lambda| (customers, lambda)))
}

/// Uniform customers around a central depot, with vehicles that carry `lambda` mean demands.
pub fn ifg_like(customers: usize, lambda: u32, seed: u64) -> Result<Instance> {
    check_customers(customers)?;
    ensure!((2..=1_000_000).contains(&lambda), "lambda must be from 2 to 1000000, not {lambda}");
    let random = &mut Random::new(mix(mix(seed, customers as u64), lambda.into()));
    let mut grid = Grid::for_customers(customers);
    grid.take(grid.centre());
    grid.scatter(customers, random, |_| 1.0);
    let demands: Vec<u32> = (0..customers).map(|_| random.between(MIN_DEMAND, MAX_DEMAND)).collect();
    let name = format!("IFG-like-n{}-l{lambda}-s{seed}", customers + 1);
    grid.into_instance(name, &demands, lambda * MEAN_DEMAND)
}
