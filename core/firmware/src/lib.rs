//! What the three programs share.
//!
//! Built for a Cortex-M4, a program has no allocator and prints through the debugger. Built for the host, it
//! prints the plans that the board must match.
#![cfg_attr(target_os = "none", no_std)]

#[cfg(target_os = "none")]
mod board;
mod orders;
mod output;

#[cfg(target_os = "none")]
pub use board::run;
pub use orders::{DEPOT, Orders};
pub use output::Output;

/// The effort between two chances to do something else.
pub const SLICE: u64 = 1000;

/// Runs a program, which returns `None` if a call is refused or finds no plan.
#[cfg(not(target_os = "none"))]
pub fn run(program: fn(&mut Output) -> Option<()>) -> ! {
    let out = &mut Output(&mut |text| print!("{}", String::from_utf8_lossy(text)));
    program(out).expect("the orders can be planned");
    std::process::exit(0)
}
