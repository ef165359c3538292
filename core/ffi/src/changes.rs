//! Changes to the orders.

use gls_core::{Error, Stop};

use crate::code::{Code, Failure, Why};
use crate::engine::{Engine, on_either};
use crate::handle::Handle;
use crate::pointers::output;

pub(crate) unsafe fn change(
    solver: *mut Handle,
    why: *mut Why,
    change: impl FnOnce(&mut Engine) -> Result<(), Error>,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |handle| {
            change(&mut handle.solver).map(|()| Code::GlsOk).map_err(Failure::refused)
        })
    }
}

fn delivery(demand: u32) -> Stop {
    let mut stop = Stop::new();
    stop.delivery[0] = demand;
    stop
}

/// Adds a customer by its coordinates, and stores its number, the lowest free one, in `*customer`.
///
/// After this change or any of the next three, a plan is still feasible, and gls_step improves it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_add(
    solver: *mut Handle,
    x: f64,
    y: f64,
    demand: u32,
    customer: *mut u32,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |Handle { solver, metric, .. }| {
            let customer = output(customer, 1, "customer")?;
            let added = match solver {
                Engine::Plain(solver) => solver.add(metric.point([x, y]), demand),
                Engine::Day(solver) => solver.add(metric.point([x, y]), &delivery(demand)),
            };
            customer[0].write(added.map_err(Failure::refused)?);
            Ok(Code::GlsOk)
        })
    }
}

/// Takes a customer out of the plan. It refuses a locked one. Under a length limit it may find no room, if
/// the way past the customer is longer than the way through it. Setting the demand to 0 always works.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_cancel(solver: *mut Handle, customer: u32, why: *mut Why) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe { change(solver, why, |solver| on_either!(solver, cancel(customer))) }
}

/// Brings a cancelled customer back. With a matrix, this is the way to add one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_restore(solver: *mut Handle, customer: u32, demand: u32, why: *mut Why) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        change(solver, why, |solver| match solver {
            Engine::Plain(solver) => solver.restore(customer, demand),
            Engine::Day(solver) => solver.restore(customer, &delivery(demand)),
        })
    }
}

/// Changes a customer's demand. It is not for a day.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_set_demand(
    solver: *mut Handle,
    customer: u32,
    demand: u32,
    why: *mut Why,
) -> Code {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        Handle::call(solver, why, |handle| match &mut handle.solver {
            Engine::Plain(solver) => {
                solver.set_demand(customer, demand).map(|()| Code::GlsOk).map_err(Failure::refused)
            }
            Engine::Day(_) => {
                Err(Failure::Argument(Code::GlsBadArgument, "on a day, cancel the stop and restore it"))
            }
        })
    }
}
