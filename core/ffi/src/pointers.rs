//! Raw pointers, checked as far as they can be.

use core::mem::MaybeUninit;
use core::slice;

use crate::code::{Code, Failure};

pub(crate) fn check<T>(pointer: *const T, len: usize, name: &'static str) -> Result<(), Failure> {
    let code = match pointer {
        _ if pointer.is_null() => Code::GlsNullPointer,
        _ if !pointer.is_aligned() => Code::GlsMisaligned,
        _ if len > isize::MAX as usize / size_of::<T>() => Code::GlsBadArgument,
        _ => return Ok(()),
    };
    Err(Failure::Argument(code, name))
}

pub(crate) unsafe fn input<'a, T>(
    pointer: *const T,
    len: usize,
    name: &'static str,
) -> Result<&'a [T], Failure> {
    check(pointer, len, name)?;
    // SAFETY: the caller vouches for what was not checked.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// Room for results, which C need not have initialised.
pub(crate) unsafe fn output<'a, T>(
    pointer: *mut T,
    len: usize,
    name: &'static str,
) -> Result<&'a mut [MaybeUninit<T>], Failure> {
    check(pointer, len, name)?;
    // SAFETY: the caller vouches for what was not checked.
    Ok(unsafe { slice::from_raw_parts_mut(pointer.cast(), len) })
}
