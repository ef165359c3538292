//! Plans 100 customers, with a variant from the paper and with the anytime solver.
//!
//! Built for a Cortex-M4 it has no allocator and prints through the debugger. Built for the host it prints
//! the plans that the board must match.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
mod board;
mod orders;
mod output;
mod plans;

#[cfg(not(target_os = "none"))]
fn main() {
    let out = &mut output::Output(&mut |text| print!("{}", String::from_utf8_lossy(text)));
    plans::Planner::new().print_plans(out).expect("the orders can be planned");
}
