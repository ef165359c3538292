//! Routes as a dispatcher sees them, and their locked stops.

use crate::code::{Code, Failure, Why};
use crate::engine::{Route, on_either};
use crate::handle::Handle;
use crate::pointers::{input, output};
use crate::search::cost_of;

/// Describes the routes of the best plan so far, in the order of gls_routes. The number of customers is always
/// enough `room`. `*count` gets the number of routes, also with GLS_TOO_SMALL. Without a plan it returns what
/// gls_cost does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_plan(
    solver: *mut Handle,
    routes: *mut Route,
    room: usize,
    count: *mut usize,
    why: *mut Why,
) -> Code {
    let read = |Handle { solver, .. }: &mut Handle| {
        // SAFETY: the caller vouches for the pointers.
        let (routes, count) = unsafe { (output(routes, room, "routes")?, output(count, 1, "count")?) };
        let count = count[0].write(0);
        solver.each_entry(&mut |stop| *count += usize::from(stop == 0));
        if *count > room {
            return Err(Failure::Argument(Code::GlsTooSmall, "room"));
        }
        cost_of(solver)?;
        let (mut slots, mut offset) = (routes.iter_mut(), 0);
        solver.each_route(&mut |route| {
            offset += slots.next().map_or(0, |slot| slot.write(Route { offset, ..route }).customers + 1);
        });
        Ok(Code::GlsOk)
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe { Handle::call(solver, why, read) }
}

/// Says that the route with this `id` begins with these stops, in this order: those that its vehicle has served or
/// is driving to. Nothing will move them or go before them. Give all of them each time. If the search has moved
/// them since you read the plan, this moves them back. It returns GLS_NO_PLAN while there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_lock(
    solver: *mut Handle,
    id: u32,
    stops: *const u32,
    length: usize,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |Handle { solver, .. }| {
            let stops = input(stops, length, "stops")?;
            cost_of(solver)?;
            on_either!(solver, lock(id, stops)).map(|()| Code::GlsOk).map_err(Failure::refused)
        })
    }
}

/// Frees a locked customer, and those that are locked after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_unlock(solver: *mut Handle, customer: u32, why: *mut Why) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe { crate::changes::change(solver, why, |solver| on_either!(solver, unlock(customer))) }
}
