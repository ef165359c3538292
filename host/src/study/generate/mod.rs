//! Random instances. The same arguments give the same instance on every platform.

mod grid;
mod ifg;
#[cfg(test)]
mod tests;
mod x;

use anyhow::{Result, ensure};
use gls_plan::MAX_CUSTOMERS;

pub use ifg::{ifg_like, ifg_study};
pub use x::{Demands, Depot, Positions, XOptions, x_style};

fn check_customers(customers: usize) -> Result<()> {
    ensure!(
        (1..=MAX_CUSTOMERS).contains(&customers),
        "the number of customers must be from 1 to {MAX_CUSTOMERS}, not {customers}"
    );
    Ok(())
}
