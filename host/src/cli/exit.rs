//! Exit codes: 0 done, 1 no feasible solution or a failed check, 2 bad input or usage.

use std::panic;

use gls_plan::Cause;

use super::console;
use crate::flags::{Flags, worded};

/// An error that exits with 1: the input was fine, but the answer is no. All others exit with 2.
///
/// `bail!(Unsuccessful(format!("…")))`
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unsuccessful(pub String);

/// What sysexits.h gives to an internal error.
const BUG: i32 = 70;

pub(super) fn code_of(result: anyhow::Result<()>) -> u8 {
    let Err(error) = result else { return 0 };
    console::error(worded(&error, &Flags));
    let cause = error.downcast_ref::<gls_plan::Error>().map(|error| &*error.cause);
    if error.is::<Unsuccessful>() || matches!(cause, Some(Cause::NoPlan(_) | Cause::BadStart(_))) {
        1
    } else {
        2
    }
}

/// The last resort: a panic on any thread ends the process with a plain message.
pub(super) fn explain_panics() {
    let with_backtrace = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if gls_plan::is_panic_expected() {
            return;
        }
        if std::env::var_os("RUST_BACKTRACE").is_some() {
            with_backtrace(info);
        }
        let place = info.location().map(|place| format!(" at {place}")).unwrap_or_default();
        console::error(format_args!(
            "a bug in gls-host {} stopped it{place}: {}\nPlease report this with the command and its input.",
            env!("CARGO_PKG_VERSION"),
            info.payload_as_str().unwrap_or("no details"),
        ));
        std::process::exit(BUG);
    }));
}
