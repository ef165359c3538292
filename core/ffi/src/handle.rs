//! A solver in the caller's buffer: the handle, then points and demands, then the core's memory.

use core::ffi::c_void;
use core::{ptr, slice};

use gls_core::{Error, Point, Solver};

use crate::cause::Refusal;
use crate::code::{Code, Failure, Why, report};
use crate::day::Day;
use crate::engine::Engine;
use crate::pointers::{check, input, output};
use crate::problem::{Metric, Problem, check_count};

/// The buffer's address must be a multiple of this, as malloc's results and arrays of uint64_t are.
pub const GLS_ALIGNMENT: usize = 8;

const _: () = assert!(align_of::<Handle>() <= GLS_ALIGNMENT && align_of::<Point>() <= GLS_ALIGNMENT);

/// How much memory a solver takes. The routes depend on this choice, but not on the platform.
#[repr(u32)]
pub enum Footprint {
    /// For firmware.
    GlsSmall = 0,
    /// For the best routes.
    GlsFull = 1,
}

/// A solver. It lives in the buffer that gls_init was given, and needs no clean-up.
pub struct Handle {
    /// A scrambled copy of the handle's own address, which tells it from other bytes and from a moved handle.
    seal: usize,
    pub(crate) metric: Metric,
    pub(crate) refusal: Refusal,
    /// It lives as long as C keeps the buffer and the matrix.
    pub(crate) solver: Engine,
}

impl Handle {
    fn seal(handle: *const Self) -> usize {
        handle.addr() ^ 0x676c_7321
    }

    pub(crate) unsafe fn open<'a>(handle: *const Self) -> Result<&'a Self, Failure> {
        check(handle, 1, "solver")?;
        // SAFETY: the caller vouches for the bytes, and any of them make a number.
        if unsafe { (*handle).seal } != Self::seal(handle) {
            return Err(Failure::Plain(Code::GlsNotASolver));
        }
        // SAFETY: only `gls_init` seals, and only a whole handle.
        Ok(unsafe { &*handle })
    }

    /// Makes a call on the solver, and reports on it.
    pub(crate) unsafe fn call(
        handle: *mut Self,
        why: *mut Why,
        call: impl FnOnce(&mut Self) -> Result<Code, Failure>,
    ) -> Code {
        let noting_refusals = |handle: &mut Self| {
            call(handle).inspect_err(|failure| {
                if let Failure::Core(Code::GlsRefused, error) = *failure {
                    handle.refusal = Refusal::of(error);
                }
            })
        };
        // SAFETY: the handle is whole once it opens, and the caller vouches that nothing else uses it or `why`.
        unsafe { report(why, Self::open(handle).map(drop).and_then(|()| noting_refusals(&mut *handle))) }
    }
}

pub(crate) fn footprint_of(number: u32) -> Result<gls_core::Footprint, Failure> {
    match number {
        _ if number == Footprint::GlsSmall as u32 => Ok(gls_core::Footprint::Small),
        _ if number == Footprint::GlsFull as u32 => Ok(gls_core::Footprint::Full),
        _ => Err(Failure::Argument(Code::GlsBadArgument, "footprint")),
    }
}

/// The first reserved word of a problem that has a day. The link follows it.
pub(crate) const TAG: u32 = 0x6461_7921;
pub(crate) const LINK_WORDS: usize = size_of::<Link>() / size_of::<u32>();

/// It names the function that makes the solver, so that only a program that calls `gls_set_day` links that.
pub(crate) struct Link {
    pub day: *const Day,
    pub make: Make,
}

type Make = unsafe fn(&Request<'_>, *const Day) -> Result<(Engine, Metric), Failure>;

/// The arguments of `gls_init`.
pub(crate) struct Request<'r> {
    pub buffer: *mut c_void,
    size: usize,
    pub problem: &'r Problem,
    pub max_customers: usize,
    pub footprint: u32,
    pub seed: u64,
}

impl Request<'_> {
    /// Checks the buffer, and zeroes as much of it as is needed. Rust may not borrow the uninitialised bytes
    /// that malloc returns.
    pub unsafe fn clear(&self, needed: usize) -> Result<(), Failure> {
        check_count(self.problem.customers as usize, self.max_customers)?;
        check(self.buffer.cast::<u8>(), self.size, "buffer")?;
        if !self.buffer.addr().is_multiple_of(GLS_ALIGNMENT) {
            return Err(Failure::Argument(Code::GlsMisaligned, "buffer"));
        }
        if self.size < needed {
            return Err(Failure::Core(Code::GlsTooSmall, Error::MemoryTooSmall { needed, given: self.size }));
        }
        // SAFETY: the caller vouches for the buffer, and it is that large.
        unsafe { self.buffer.cast::<u8>().write_bytes(0, needed) };
        Ok(())
    }

    unsafe fn make(&self) -> Result<(Engine, Metric), Failure> {
        if self.problem.reserved[0] == TAG {
            // SAFETY: only `gls_set_day` writes the tag, and with it the link. The caller vouches for the day.
            unsafe {
                let link = self.problem.reserved[1..=LINK_WORDS].as_ptr().cast::<Link>().read_unaligned();
                return (link.make)(self, link.day);
            }
        }
        let (Self { buffer, problem, .. }, layout) = (self, Layout::of(self.max_customers, self.footprint)?);
        // SAFETY: the parts are aligned, lie apart within the buffer, and are valid once zeroed.
        let (points, demands, memory) = unsafe {
            self.clear(layout.end)?;
            let nodes = problem.customers as usize + 1;
            (
                slice::from_raw_parts_mut(buffer.byte_add(layout.points).cast(), nodes),
                slice::from_raw_parts_mut(buffer.byte_add(layout.demands).cast(), nodes),
                slice::from_raw_parts_mut(buffer.byte_add(layout.memory).cast(), layout.end - layout.memory),
            )
        };
        // SAFETY: the caller vouches for the problem's arrays.
        let (problem, metric) = unsafe { problem.convert(points, demands) }?;
        let solver = Solver::new(&problem, self.max_customers, layout.footprint, self.seed, memory);
        Ok((Engine::Plain(solver.map_err(Failure::invalid)?), metric))
    }
}

/// Where each part of the buffer begins, and where the last ends.
struct Layout {
    footprint: gls_core::Footprint,
    points: usize,
    demands: usize,
    memory: usize,
    end: usize,
}

impl Layout {
    fn of(max_customers: usize, footprint: u32) -> Result<Self, Failure> {
        check_count(max_customers, gls_core::Problem::MAX_CUSTOMERS)?;
        let footprint = footprint_of(footprint)?;
        let points = size_of::<Handle>().next_multiple_of(GLS_ALIGNMENT);
        let demands = points + (max_customers + 1) * size_of::<Point>();
        let memory = demands + (max_customers + 1) * size_of::<u32>();
        let end = memory.saturating_add(Solver::bytes_needed(max_customers, footprint));
        Ok(Self { footprint, points, demands, memory, end })
    }
}

/// The size of the buffer that gls_init needs, or 0 if it would refuse these arguments. `footprint` is a
/// gls_footprint. Later versions may need more, so ask at run time.
#[unsafe(no_mangle)]
pub extern "C" fn gls_bytes_needed(max_customers: u32, footprint: u32) -> usize {
    Layout::of(max_customers as usize, footprint).map_or(0, |layout| layout.end)
}

/// Makes a solver in `buffer` and stores it in `*solver`, or stores null there and returns an error.
///
/// `max_customers` is at least the problem's number, and leaves room for gls_add. Coordinates and demands are
/// copied. The buffer and a matrix must stay where they are, untouched, for as long as the solver is used. None
/// of the other arguments may lie in the buffer, and a solver that was there is lost. For a day, see
/// gls_set_day.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_init(
    solver: *mut *mut Handle,
    buffer: *mut c_void,
    size: usize,
    problem: *const Problem,
    max_customers: u32,
    footprint: u32,
    seed: u64,
    why: *mut Why,
) -> Code {
    let init = || {
        // SAFETY: the caller vouches for both pointers.
        let solver = unsafe { output(solver, 1, "solver") }?[0].write(ptr::null_mut());
        // SAFETY: as above.
        let problem = &unsafe { input(problem, 1, "problem") }?[0];
        let request =
            Request { buffer, size, problem, max_customers: max_customers as usize, footprint, seed };
        // SAFETY: the caller vouches for the buffer, and for all that the problem points to.
        let (engine, metric) = unsafe { request.make() }?;
        let handle = buffer.cast::<Handle>();
        let whole = Handle { seal: Handle::seal(handle), metric, refusal: Refusal::NONE, solver: engine };
        // SAFETY: the buffer begins with aligned room for a handle.
        unsafe { handle.write(whole) };
        *solver = handle;
        Ok(Code::GlsOk)
    };
    // SAFETY: the caller vouches for `why`.
    unsafe { report(why, init()) }
}
