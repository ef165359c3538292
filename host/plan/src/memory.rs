//! Asks for memory before a large piece of work. Rust ends the process if an ordinary allocation fails.

use crate::messages::{Cause, Result};

/// Room for the small allocations beside the large one.
const MARGIN: usize = 4 << 20;

/// Fails unless this many bytes can be had now. They are not touched, and are given back at once.
pub fn ensure_free(bytes: usize, purpose: &'static str) -> Result<()> {
    // The question takes two system calls, which small problems would notice.
    if bytes < MARGIN / 16 {
        return Ok(());
    }
    let (bytes, mut probe) = (bytes.saturating_add(MARGIN), Vec::<u8>::new());
    let outcome = probe.try_reserve_exact(bytes);
    std::hint::black_box(&probe);
    outcome.map_err(|_| Cause::OutOfMemory { bytes, purpose }.into())
}
