//! The solver behind a C interface. `include/gls.h` is made from these files.
//!
//! Every function here needs the same of its caller: a pointer that is neither null nor misaligned points
//! to as many live elements as the header says, and nothing else uses them during the call.
#![cfg_attr(target_os = "none", no_std)]
#![allow(unsafe_code, reason = "C passes raw pointers")]
#![allow(clippy::enum_variant_names, reason = "the prefix is for C, which has one namespace")]
#![allow(clippy::missing_safety_doc, reason = "the one contract is stated above")]

mod cause;
mod code;
mod engine;
mod handle;
mod pointers;
mod problem;
mod search;

// The header lists the functions in the order of their modules.
mod changes;
mod dispatch;
mod refusal;

// Those of a day come last.
mod day;
mod day_calls;
mod day_solver;

/// Only a bug in the core can get here. A watchdog or a debugger must take over.
#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
