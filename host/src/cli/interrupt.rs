//! SIGINT and SIGTERM. SIGHUP is left alone, so that `nohup` works.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// What a shell gives to a process that SIGINT ended.
pub const INTERRUPTED: i32 = 130;

/// A flag that the first signal sets. A second one ends the process at once.
pub fn stop_flag() -> Arc<AtomicBool> {
    let stop = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        // They run in this order. Where no handler can be set, a signal ends the process as it always would.
        _ = flag::register_conditional_shutdown(signal, INTERRUPTED, Arc::clone(&stop));
        _ = flag::register(signal, Arc::clone(&stop));
    }
    stop
}
