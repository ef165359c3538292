//! Making a day's solver in the caller's buffer: the handle, the solver, then points, stops and vehicles, then
//! the core's memory.

use core::mem::MaybeUninit;
use core::slice;

use gls_core::{DaySolver, Error, Point};

use crate::code::{Code, Failure, report};
use crate::day::{Day, check_reserved};
use crate::engine::Engine;
use crate::handle::{GLS_ALIGNMENT, Handle, LINK_WORDS, Link, Request, TAG, footprint_of};
use crate::pointers::{check, input};
use crate::problem::{Map, Metric, Problem, check_count};

/// Makes the problem a day, by a note in its `reserved` words. gls_init then reads `*day`, so that must still
/// be there.
///
/// The problem gives the distances, and its `customers` is one less than the number of nodes, depots included.
/// Its `demands`, `capacity`, `max_routes`, `max_length` and `service_time` must be zero. A matrix may hold
/// GLS_NONE for a missing road.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gls_set_day(problem: *mut Problem, day: *const Day) -> Code {
    let set = || {
        check(problem, 1, "problem")?;
        check(day, 1, "day")?;
        // SAFETY: the caller vouches for the problem, and the link fits in its reserved words.
        unsafe {
            let reserved = &mut (*problem).reserved;
            reserved[0] = TAG;
            reserved[1..=LINK_WORDS].as_mut_ptr().cast::<Link>().write_unaligned(Link { day, make });
        }
        Ok(Code::GlsOk)
    };
    // SAFETY: there is no `why` to write.
    unsafe { report(core::ptr::null_mut(), set()) }
}

/// Where each part of the buffer begins, and where the last ends.
struct Layout {
    solver: usize,
    points: usize,
    stops: usize,
    vehicles: usize,
    memory: usize,
    end: usize,
}

const _: () = assert!(align_of::<(DaySolver<'_>, gls_core::Stop, gls_core::Vehicle)>() <= GLS_ALIGNMENT);

impl Layout {
    fn of(max_customers: usize, kinds: usize, footprint: u32) -> Result<Self, Failure> {
        check_count(max_customers, gls_core::Problem::MAX_CUSTOMERS)?;
        if !(1..=gls_core::Day::MAX_VEHICLE_KINDS).contains(&kinds) {
            return Err(Failure::invalid(Error::VehicleKinds { kinds }));
        }
        let (nodes, mut end) = (max_customers + 1, 0_usize);
        let sizes = [
            size_of::<Handle>(),
            size_of::<DaySolver<'_>>(),
            nodes * size_of::<Point>(),
            nodes * size_of::<gls_core::Stop>(),
            kinds * size_of::<gls_core::Vehicle>(),
        ];
        let [solver, points, stops, vehicles, memory] = sizes.map(|size| {
            end += size.next_multiple_of(GLS_ALIGNMENT);
            end
        });
        let end = memory.saturating_add(DaySolver::bytes_needed(nodes, kinds, footprint_of(footprint)?));
        Ok(Self { solver, points, stops, vehicles, memory, end })
    }
}

/// The size of the buffer that gls_init needs for a day, or 0 if it would refuse these arguments.
#[unsafe(no_mangle)]
pub extern "C" fn gls_day_bytes_needed(max_customers: u32, vehicle_kinds: u32, footprint: u32) -> usize {
    Layout::of(max_customers as usize, vehicle_kinds as usize, footprint).map_or(0, |layout| layout.end)
}

/// Converts the items into the buffer at this offset, which must have room for them.
unsafe fn convert_all<C, T>(
    request: &Request<'_>,
    offset: usize,
    items: &[C],
    convert: fn(&C) -> Result<T, Failure>,
) -> Result<&'static [T], Failure> {
    // SAFETY: the caller vouches for the room.
    let slots = unsafe {
        slice::from_raw_parts_mut(request.buffer.byte_add(offset).cast::<MaybeUninit<T>>(), items.len())
    };
    for (slot, item) in slots.iter_mut().zip(items) {
        slot.write(convert(item)?);
    }
    // SAFETY: each slot has just been written.
    Ok(unsafe { slots.assume_init_ref() })
}

unsafe fn make(request: &Request<'_>, day: *const Day) -> Result<(Engine, Metric), Failure> {
    let (problem, bad) = (request.problem, |name| Err(Failure::Argument(Code::GlsBadArgument, name)));
    // SAFETY: the caller vouches for the day, which begins with its size in every version.
    if unsafe { input(day.cast::<u32>(), 1, "day") }?[0] as usize != size_of::<Day>() {
        return bad("size");
    }
    // SAFETY: it has the size of this version's.
    let day = &unsafe { input(day, 1, "day") }?[0];
    check_reserved(&problem.reserved[1 + LINK_WORDS..])?;
    if !problem.demands.is_null()
        || problem.max_length != 0
        || problem.capacity | problem.max_routes | problem.service_time != 0
    {
        return bad("a day takes its loads and limits from its stops and vehicles");
    }
    check_count(problem.customers as usize, gls_core::Problem::MAX_CUSTOMERS)?;
    let (nodes, kinds) = (problem.customers as usize + 1, day.vehicle_kinds as usize);
    let layout = Layout::of(request.max_customers, kinds, request.footprint)?;
    // SAFETY: the caller vouches for the buffer and the arrays. The parts of the layout are aligned and lie
    // apart in the buffer.
    let (points, stops, vehicles, memory) = unsafe {
        request.clear(layout.end)?;
        (
            slice::from_raw_parts_mut(request.buffer.byte_add(layout.points).cast(), nodes),
            convert_all(request, layout.stops, input(day.stops, nodes, "stops")?, crate::day::Stop::convert)?,
            convert_all(
                request,
                layout.vehicles,
                input(day.vehicles, kinds, "vehicles")?,
                crate::day::Vehicle::convert,
            )?,
            slice::from_raw_parts_mut(
                request.buffer.byte_add(layout.memory).cast(),
                layout.end - layout.memory,
            ),
        )
    };
    // SAFETY: the caller vouches for the problem's arrays.
    let (map, metric) = unsafe { problem.map(points) }?;
    let mut core = match map {
        Map::Points(points, metric) => {
            gls_core::Day::from_points(points, metric, day.depots as usize, stops, vehicles)
        }
        Map::Matrix(matrix) => gls_core::Day::from_matrix(matrix, day.depots as usize, stops, vehicles),
    };
    match (day.travel_times.is_null(), day.speed_distance, day.speed_time, day.partial) {
        (.., 2..) => return bad("partial"),
        (true, 0, 0, _) => {}
        (true, distance @ 1.., time @ 1.., _) => core = core.and_then(|core| core.with_speed(distance, time)),
        (false, 0, 0, _) => {
            check_count(nodes - 1, gls_core::Problem::MAX_MATRIX_CUSTOMERS)?;
            // SAFETY: the header asks for a square matrix that outlives the solver.
            let times = unsafe { input(day.travel_times, nodes * nodes, "travel_times") }?;
            core = core.and_then(|core| core.with_travel_times(times));
        }
        _ => return bad("give both parts of a speed, or travel times, or neither"),
    }
    let core = core.map_err(Failure::invalid)?.with_partial(day.partial == 1);
    let solver = DaySolver::new(
        &core,
        request.max_customers + 1,
        footprint_of(request.footprint)?,
        request.seed,
        memory,
    );
    // SAFETY: the layout has aligned room for it there.
    let place =
        unsafe { &mut *request.buffer.byte_add(layout.solver).cast::<MaybeUninit<DaySolver<'static>>>() };
    Ok((Engine::Day(place.write(solver.map_err(Failure::invalid)?)), metric))
}
