//! What a call reports: a code, and on request a sentence.

use core::ffi::{CStr, c_char};
use core::fmt::{self, Write};

use gls_core::{Error, Infeasible};

/// What came of a call. Errors are negative, and leave the plan as it was. More may be added.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum Code {
    /// The call did all that was asked.
    GlsOk = 0,
    /// The step's effort ran out before the search ended.
    GlsRunning = 1,
    /// A pointer is null.
    GlsNullPointer = -1,
    /// A pointer is not aligned for its type, or the buffer not to GLS_ALIGNMENT.
    GlsMisaligned = -2,
    /// The buffer or the room for the routes is too small.
    GlsTooSmall = -3,
    /// The solver does not come from gls_init, or its buffer was moved or overwritten.
    GlsNotASolver = -4,
    /// A number is out of range, or the problem is not valid.
    GlsBadArgument = -5,
    /// The routes or the change cannot be accepted. gls_refusal tells why.
    GlsRefused = -6,
    /// No feasible plan has been found so far.
    GlsNoPlan = -7,
    /// It is proven that there is no feasible plan.
    GlsInfeasible = -8,
}

const MESSAGES: [(Code, &CStr); 10] = [
    (Code::GlsOk, c"done"),
    (Code::GlsRunning, c"the search has not ended"),
    (Code::GlsNullPointer, c"a pointer is null"),
    (Code::GlsMisaligned, c"a pointer is misaligned"),
    (Code::GlsTooSmall, c"the memory given is too small"),
    (Code::GlsNotASolver, c"the solver does not come from gls_init, or was moved or overwritten"),
    (Code::GlsBadArgument, c"an argument is not valid"),
    (Code::GlsRefused, c"the routes or the change cannot be accepted"),
    (Code::GlsNoPlan, c"no feasible plan has been found so far"),
    (Code::GlsInfeasible, c"there is no feasible plan"),
];

fn message(code: i32) -> &'static CStr {
    MESSAGES.iter().find(|&&(known, _)| known as i32 == code).map_or(c"unknown code", |&(_, text)| text)
}

/// What a code means, as a string that lives for ever.
#[unsafe(no_mangle)]
pub extern "C" fn gls_message(code: i32) -> *const c_char {
    message(code).as_ptr()
}

/// The particulars of an error, such as "customer 3 has demand 50, above the capacity of 40".
#[repr(C)]
pub struct Why {
    /// Ends with a zero byte. It is empty if there was no error.
    pub text: [c_char; 160],
}

/// An error on its way to the caller.
pub(crate) enum Failure {
    Plain(Code),
    /// With the name of the argument to blame.
    Argument(Code, &'static str),
    Core(Code, Error),
    Infeasible(Infeasible),
}

impl Failure {
    pub fn refused(error: Error) -> Self {
        Self::Core(Code::GlsRefused, error)
    }

    pub fn invalid(error: Error) -> Self {
        Self::Core(Code::GlsBadArgument, error)
    }

    fn code(&self) -> Code {
        match *self {
            Self::Plain(code) | Self::Argument(code, _) | Self::Core(code, _) => code,
            Self::Infeasible(_) => Code::GlsInfeasible,
        }
    }

    fn explain(&self, out: &mut impl Write) -> fmt::Result {
        let general = message(self.code() as i32).to_str().unwrap_or_default();
        match self {
            Self::Plain(_) => out.write_str(general),
            Self::Argument(_, name) => write!(out, "{general}: {name}"),
            Self::Core(_, error) => write!(out, "{error}"),
            Self::Infeasible(proof) => write!(out, "{proof}"),
        }
    }
}

/// Turns a call's result into its code, and explains it in `why` unless that is null.
pub(crate) unsafe fn report(why: *mut Why, result: Result<Code, Failure>) -> Code {
    if !why.is_null() {
        let mut explanation = Why { text: [0; _] };
        if let Err(failure) = &result {
            // One byte is kept for the final zero.
            let mut text = heapless::String::<159>::new();
            let _cut_short = failure.explain(&mut text);
            explanation.text.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte as c_char);
        }
        // SAFETY: the caller vouches for it, and characters have no alignment.
        unsafe { why.write(explanation) };
    }
    result.unwrap_or_else(|failure| failure.code())
}
