//! Searching, and reading the plan.

use core::ptr;

use gls_core::Status;

use crate::code::{Code, Failure, Why, report};
use crate::engine::{Engine, on_either};
use crate::handle::Handle;
use crate::pointers::{input, output};

/// Goes on from these feasible routes, and never ends with worse. `stops` is laid out as by gls_routes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_start_from(
    solver: *mut Handle,
    stops: *const u32,
    length: usize,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |handle| {
            let stops = input(stops, length, "stops")?;
            let outcome = match &mut handle.solver {
                Engine::Plain(solver) => solver.start_from(stops.split(|&stop| stop == 0)),
                Engine::Day(solver) => solver.start_from(stops, &[]),
            };
            outcome.map(|()| Code::GlsOk).map_err(Failure::refused)
        })
    }
}

/// Says how many more iterations to search for. With 0, as at first, the search ends at a local optimum.
/// With UINT64_MAX it has no end, and the plan is good whenever you stop.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_set_iterations(solver: *mut Handle, remaining: u64) -> Code {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        Handle::call(solver, ptr::null_mut(), |handle| {
            on_either!(&mut handle.solver, set_iterations(remaining));
            Ok(Code::GlsOk)
        })
    }
}

/// Stores the number of iterations made so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_iterations(solver: *const Handle, iterations: *mut u64) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let read = |handle: &Handle| {
            output(iterations, 1, "iterations")?[0].write(on_either!(&handle.solver, iterations()));
            Ok(Code::GlsOk)
        };
        report(ptr::null_mut(), Handle::open(solver).and_then(read))
    }
}

/// Searches for about this much effort, where a unit is what it takes to price one move. Returns GLS_RUNNING
/// until the search has ended, and then GLS_OK. However the effort is sliced, the routes are the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_step(solver: *mut Handle, effort: u64) -> Code {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        Handle::call(solver, ptr::null_mut(), |handle| match on_either!(&mut handle.solver, step(effort)) {
            Status::Running => Ok(Code::GlsRunning),
            Status::Done => Ok(Code::GlsOk),
        })
    }
}

pub(crate) fn cost_of(solver: &Engine) -> Result<u64, Failure> {
    on_either!(solver, cost()).ok_or_else(|| {
        on_either!(solver, infeasibility()).map_or(Failure::Plain(Code::GlsNoPlan), Failure::Infeasible)
    })
}

/// Stores the cost of the best plan so far, or returns GLS_NO_PLAN or GLS_INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_cost(solver: *const Handle, cost: *mut u64, why: *mut Why) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let read = |handle: &Handle| {
            output(cost, 1, "cost")?[0].write(cost_of(&handle.solver)?);
            Ok(Code::GlsOk)
        };
        report(why, Handle::open(solver).and_then(read))
    }
}

/// Stores the best plan so far in `stops`: each route's customers and then a 0, as in {3, 1, 0, 2, 0}. Twice
/// the number of customers is always enough `room`. `*length` gets the number of entries, also with
/// GLS_TOO_SMALL. Without a plan it returns what gls_cost does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_routes(
    solver: *const Handle,
    stops: *mut u32,
    room: usize,
    length: *mut usize,
    why: *mut Why,
) -> Code {
    let read = |Handle { solver, .. }: &Handle| {
        // SAFETY: the caller vouches for the pointers.
        let (stops, length) = unsafe { (output(stops, room, "stops")?, output(length, 1, "length")?) };
        let length = length[0].write(0);
        solver.each_entry(&mut |_| *length += 1);
        if *length > room {
            return Err(Failure::Argument(Code::GlsTooSmall, "room"));
        }
        cost_of(solver)?;
        let mut slots = stops.iter_mut();
        solver.each_entry(&mut |stop| _ = slots.next().map(|slot| slot.write(stop)));
        Ok(Code::GlsOk)
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe { report(why, Handle::open(solver).and_then(read)) }
}
