//! Typed slices cut from the bytes that the caller lends.

use core::ops::Range;

use bytemuck::Pod;

use crate::Error;
use crate::target::IS_FIRMWARE;

/// Every slice begins at a multiple of this.
const WORD: usize = 8;

/// Memory for a [`Descent`](crate::Descent) or a [`Solver`](crate::Solver), sized by their `bytes_needed`. It
/// is all zeros, so a `static` of it lands in `.bss`. Any other `&mut [u8]` of that size serves as well,
/// whatever it holds.
pub struct Storage<const BYTES: usize>([u8; BYTES]);

impl<const BYTES: usize> Storage<BYTES> {
    /// Empty storage.
    pub const fn new() -> Self {
        Self([0; BYTES])
    }
}

impl<const BYTES: usize> Default for Storage<BYTES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const BYTES: usize> core::ops::Deref for Storage<BYTES> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl<const BYTES: usize> core::ops::DerefMut for Storage<BYTES> {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

/// A number of bytes. Sums saturate, so an absurd size asks for more than anyone can lend.
#[derive(Clone, Copy)]
pub(crate) struct Need(usize);

impl Need {
    pub const NOTHING: Self = Self(0);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    pub const fn slice<T>(self, len: usize) -> Self {
        let padding = if len > 0 { align_of::<T>().saturating_sub(WORD) } else { 0 };
        self.and(Self(len.saturating_mul(size_of::<T>()).div_ceil(WORD).saturating_mul(WORD)))
            .and(Self(padding))
    }

    /// With room to align the first slice.
    pub const fn bytes(self) -> usize {
        self.0.saturating_add(WORD)
    }
}

/// What is left of the caller's memory.
pub(crate) struct Arena<'m>(&'m mut [u8]);

impl<'m> Arena<'m> {
    pub fn new(memory: &'m mut [u8], needed: usize) -> Result<Self, Error> {
        let given = memory.len();
        // Cut to the need, so that a wrong `need` function fails in every test, not only in a tight fit.
        memory.get_mut(..needed).map(Self).ok_or(Error::MemoryTooSmall { needed, given })
    }

    /// The slice holds whatever the memory held before.
    pub fn take<T: Pod>(&mut self, len: usize) -> &'m mut [T] {
        if len == 0 {
            return &mut [];
        }
        let padding = self.0.as_ptr().addr().wrapping_neg() % align_of::<T>().max(WORD);
        let (taken, rest) = core::mem::take(&mut self.0)[padding..].split_at_mut(len * size_of::<T>());
        self.0 = rest;
        bytemuck::cast_slice_mut(taken)
    }
}

/// `copy_within`, without the 1.5 KB of flash that `memmove` takes on bare metal.
#[inline]
pub(crate) fn shift(words: &mut [u32], from: Range<usize>, to: usize) {
    if !IS_FIRMWARE {
        return words.copy_within(from, to);
    }
    for done in 0..from.len() {
        let offset = if to < from.start { done } else { from.len() - 1 - done };
        words[to + offset] = words[from.start + offset];
    }
}

/// Declares a struct of lent slices, with `need` and `take` made from the same lengths.
macro_rules! lent_slices {
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident($($argument:ident: $argument_type:ty),*) {
            $($(#[$field_meta:meta])* $field_vis:vis $field:ident: [$element:ty; $len:expr],)*
        }
    ) => {
        $(#[$meta])*
        $vis struct $name<'m> {
            $($(#[$field_meta])* $field_vis $field: &'m mut [$element],)*
        }

        impl<'m> $name<'m> {
            pub const fn need($($argument: $argument_type),*) -> $crate::memory::Need {
                $crate::memory::Need::NOTHING$(.slice::<$element>($len))*
            }

            pub fn take(arena: &mut $crate::memory::Arena<'m>, $($argument: $argument_type),*) -> Self {
                Self { $($field: arena.take($len),)* }
            }
        }
    };
}
pub(crate) use lent_slices;
