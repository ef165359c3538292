//! SIGINT and SIGTERM.

use std::sync::atomic::{AtomicBool, Ordering};

/// What a shell gives to a process that SIGINT ended.
pub const INTERRUPTED: i32 = 130;

/// A flag that the first signal sets. A second one ends the process at once.
pub fn stop_flag() -> &'static AtomicBool {
    static STOP: AtomicBool = AtomicBool::new(false);
    // Where no handler can be set, a signal ends the process as it always would.
    _ = ctrlc::try_set_handler(|| {
        if STOP.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
    });
    &STOP
}
