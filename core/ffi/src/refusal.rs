//! Asking why a call was refused.

use core::ptr;

use crate::cause::Cause;
use crate::code::{Code, report};
use crate::handle::Handle;
use crate::pointers::output;

/// Tells why this solver last returned GLS_REFUSED. `*subject` gets the customer or the route that the cause
/// speaks of, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_refusal(solver: *const Handle, cause: *mut Cause, subject: *mut u32) -> Code {
    let read = |Handle { refusal, .. }: &Handle| {
        // SAFETY: the caller vouches for the pointers.
        let (cause, subject) = unsafe { (output(cause, 1, "cause")?, output(subject, 1, "subject")?) };
        cause[0].write(refusal.cause);
        subject[0].write(refusal.subject);
        Ok(Code::GlsOk)
    };
    // SAFETY: the caller vouches for the pointer.
    unsafe { report(ptr::null_mut(), Handle::open(solver).and_then(read)) }
}
