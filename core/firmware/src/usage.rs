//! The bytes of flash, RAM and stack that this program takes, from the symbols of cortex-m-rt's linker script.
#![allow(unsafe_code, reason = "only raw reads can tell how deep the stack has been")]

use cortex_m_rt::STACK_PAINT_VALUE;

unsafe extern "C" {
    static __vector_table: u32;
    /// Where the initial values of `.data` lie: last in flash.
    static __sidata: u32;
    static __sdata: u32;
    static __edata: u32;
    /// The stack grows down from its start. Its end is also the end of all statics.
    static _stack_start: u32;
    static _stack_end: u32;
}

fn between(low: *const u32, high: *const u32) -> usize {
    high.addr() - low.addr()
}

pub fn flash() -> usize {
    between(&raw const __vector_table, &raw const __sidata) + between(&raw const __sdata, &raw const __edata)
}

/// All statics: the orders, and the memory and fields of a search.
pub fn ram() -> usize {
    between(&raw const __sdata, &raw const _stack_end)
}

/// The deepest that the stack has been since the reset, which painted it.
pub fn stack() -> usize {
    let (mut word, start) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: the words between the two symbols are aligned RAM, and the loop stops below the live frames.
    while word < start && unsafe { word.read_volatile() } == STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    between(word, start)
}
