//! The Cortex-M4's output and exit.

use core::panic::PanicInfo;

use cortex_m_semihosting::{debug, hio};
use cortex_m_stack::{stack_painted, stack_size};
// The logger, and the critical section that it needs.
#[cfg(feature = "defmt")]
use {cortex_m as _, defmt_semihosting as _};

use crate::output::Output;

/// Runs a program, which returns `None` if a call is refused or finds no plan, and then prints the stack's depth.
pub fn run(program: fn(&mut Output) -> Option<()>) -> ! {
    // Standard output is kept for the trace, which is binary.
    let Ok(mut stream) = hio::hstderr() else { exit(debug::EXIT_FAILURE) };
    let out = &mut Output(&mut |text| stream.write_all(text).unwrap_or_else(|()| exit(debug::EXIT_FAILURE)));
    if program(out).is_none() {
        out.text("the orders cannot be planned\n");
        exit(debug::EXIT_FAILURE)
    }
    // The reset painted the stack, so this is the deepest that it has been.
    out.number((stack_size() - stack_painted()).into()).text("\n");
    exit(debug::EXIT_SUCCESS)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

/// It leaves the message unread, so the linker drops the code that would format it.
#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    let _ = hio::hstderr().and_then(|mut stream| stream.write_all(b"panic\n"));
    exit(debug::EXIT_FAILURE)
}
