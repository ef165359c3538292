//! Room off the stack for a search's own fields, which take about a kilobyte.
//!
//! A program with one search needs only a `static_cell::StaticCell`. That would borrow the search's memory
//! for ever, and here the other search needs it next.
#![allow(unsafe_code, reason = "a static cannot name the lifetime of what it holds for a while")]

use core::mem::MaybeUninit;

#[repr(align(8))]
pub struct Slot<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Slot<BYTES> {
    pub const fn new() -> Self {
        Self(MaybeUninit::zeroed())
    }

    pub fn hold<T>(&mut self, value: T) -> &mut T {
        const { assert!(size_of::<T>() <= BYTES && align_of::<T>() <= align_of::<Self>()) };
        // SAFETY: the bytes are enough, aligned, borrowed for as long as the result, and may hold anything.
        let room = unsafe { &mut *self.0.as_mut_ptr().cast::<MaybeUninit<T>>() };
        room.write(value)
    }
}
