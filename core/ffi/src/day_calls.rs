//! The calls that only a day has. On another problem they return GLS_BAD_ARGUMENT.

use core::mem::MaybeUninit;

use crate::code::{Code, Failure, Why};
use crate::day::Stop;
use crate::engine::{DayCalls, Engine};
use crate::handle::Handle;
use crate::pointers::{input, output};
use crate::search::cost_of;

/// A vehicle's time at one stop.
#[repr(C)]
pub struct Call {
    pub stop: u32,
    /// Zero, for now.
    pub reserved: u32,
    /// When the vehicle gets there, when the service begins, and when it ends.
    pub arrival: u64,
    pub start: u64,
    pub departure: u64,
    /// What is aboard afterwards.
    pub load: [u64; 4],
}

/// Why a plan leaves a stop out. The first four are proofs that no plan can serve it. More may be added.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Reason {
    /// No vehicle has all the skills that it needs.
    GlsReasonNoSkills = 1,
    /// It is too heavy for every vehicle that has its skills.
    GlsReasonTooHeavy = 2,
    /// No roads lead to it and back.
    GlsReasonNoRoad = 3,
    /// Even the shortest way to it and back breaks its window, or a limit of each vehicle.
    GlsReasonOutOfReach = 4,
    /// Serving it would cost more than its prize.
    GlsReasonNotWorthPrize = 5,
    /// The vehicles are busy with other stops.
    GlsReasonNoRoom = 6,
}

/// A stop that the plan leaves out.
#[repr(C)]
pub struct Unserved {
    pub stop: u32,
    pub reason: Reason,
}

fn day_of(engine: &mut Engine) -> Result<&mut dyn DayCalls, Failure> {
    match engine {
        Engine::Day(solver) => Ok(*solver),
        Engine::Plain(_) => Err(Failure::Argument(Code::GlsBadArgument, "the problem has no day")),
    }
}

/// Stores as many of the items that `list` shows as there is room for, and the number of them all.
unsafe fn store<T>(
    engine: &mut Engine,
    items: *mut T,
    room: usize,
    count: *mut usize,
    list: impl FnOnce(&mut dyn DayCalls, &mut dyn FnMut(T)),
) -> Result<Code, Failure> {
    // SAFETY: the caller vouches for the pointers.
    let (items, count): (&mut [MaybeUninit<T>], _) =
        unsafe { (output(items, room, "the list")?, output(count, 1, "count")?) };
    let count = count[0].write(0);
    list(day_of(engine)?, &mut |item| {
        if let Some(slot) = items.get_mut(*count) {
            slot.write(item);
        }
        *count += 1;
    });
    cost_of(engine)?;
    if *count > room { Err(Failure::Argument(Code::GlsTooSmall, "room")) } else { Ok(Code::GlsOk) }
}

/// Stores the times at each stop of the best plan so far, in the order of gls_routes but without its zeros.
/// `*count` gets their number, also with GLS_TOO_SMALL. It counts as a call of gls_plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_timetable(
    solver: *mut Handle,
    calls: *mut Call,
    room: usize,
    count: *mut usize,
    why: *mut Why,
) -> Code {
    let list = |solver: &mut dyn DayCalls, see: &mut dyn FnMut(Call)| {
        solver.each_call(&mut |gls_core::Call { stop, arrival, start, departure, load, .. }| {
            see(Call { stop, reserved: 0, arrival, start, departure, load })
        });
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe { Handle::call(solver, why, |handle| store(&mut handle.solver, calls, room, count, list)) }
}

/// Stores the stops that the best plan so far leaves out, in ascending order. `*count` gets their number, also
/// with GLS_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_unserved_stops(
    solver: *mut Handle,
    stops: *mut Unserved,
    room: usize,
    count: *mut usize,
    why: *mut Why,
) -> Code {
    let list = |solver: &mut dyn DayCalls, see: &mut dyn FnMut(Unserved)| {
        solver.each_unserved(&mut |stop, reason| {
            let reason = match reason {
                gls_core::Reason::NoSkills => Reason::GlsReasonNoSkills,
                gls_core::Reason::TooHeavy => Reason::GlsReasonTooHeavy,
                gls_core::Reason::NoRoad => Reason::GlsReasonNoRoad,
                gls_core::Reason::OutOfReach => Reason::GlsReasonOutOfReach,
                gls_core::Reason::NotWorthPrize => Reason::GlsReasonNotWorthPrize,
                _ => Reason::GlsReasonNoRoom,
            };
            see(Unserved { stop, reason });
        });
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe { Handle::call(solver, why, |handle| store(&mut handle.solver, stops, room, count, list)) }
}

/// As gls_start_from, which gives every route the first kind of vehicle. Here `vehicles` has the kind of each
/// of the `routes`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_start_day_from(
    solver: *mut Handle,
    stops: *const u32,
    length: usize,
    vehicles: *const u32,
    routes: usize,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |handle| {
            let (stops, vehicles) = (input(stops, length, "stops")?, input(vehicles, routes, "vehicles")?);
            if stops.split_inclusive(|&stop| stop == 0).count() != routes {
                return Err(Failure::Argument(Code::GlsBadArgument, "routes"));
            }
            day_of(&mut handle.solver)?
                .start_from(stops, vehicles)
                .map(|()| Code::GlsOk)
                .map_err(Failure::refused)
        })
    }
}

/// As gls_add, with all that a stop of a day can have. An optional stop is always accepted, and may be left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_add_stop(
    solver: *mut Handle,
    x: f64,
    y: f64,
    stop: *const Stop,
    customer: *mut u32,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |Handle { solver, metric, .. }| {
            let (stop, customer) = (input(stop, 1, "stop")?[0].convert()?, output(customer, 1, "customer")?);
            customer[0].write(day_of(solver)?.add(metric.point([x, y]), &stop).map_err(Failure::refused)?);
            Ok(Code::GlsOk)
        })
    }
}

/// As gls_restore, with all that a stop of a day can have. To change a stop, cancel it and restore it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_restore_stop(
    solver: *mut Handle,
    customer: u32,
    stop: *const Stop,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |handle| {
            let stop = input(stop, 1, "stop")?[0].convert()?;
            day_of(&mut handle.solver)?
                .restore(customer, &stop)
                .map(|()| Code::GlsOk)
                .map_err(Failure::refused)
        })
    }
}
