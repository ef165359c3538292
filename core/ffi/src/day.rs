//! A day as C states it: stops with windows, and kinds of vehicle.

use gls_core::Window;

use crate::code::{Code, Failure};

/// For a 32-bit limit, count or closing time that there is not, a route without a depot at one end, and a
/// missing road.
pub const GLS_NONE: u32 = 0xffff_ffff;
/// For a 64-bit limit that there is not, and for the prize of a required stop.
pub const GLS_NONE64: u64 = 0xffff_ffff_ffff_ffff;

/// One node of a day. Begin with gls_default_stop. A depot may have a window, and nothing else.
#[repr(C)]
pub struct Stop {
    /// Four kinds of load that are aboard from the route's start, and four that stay aboard until its end.
    pub delivery: [u32; 4],
    pub pickup: [u32; 4],
    pub service_time: u32,
    /// The service must begin between these two times, both included. A vehicle that is early waits.
    pub open: u32,
    pub close: u32,
    /// Must be all zeros.
    pub reserved: [u32; 5],
    /// One bit for each skill. Only a vehicle that has them all may come.
    pub skills: u64,
    /// What it costs to leave the stop out.
    pub prize: u64,
}

/// One kind of vehicle. Begin with gls_default_vehicle.
#[repr(C)]
pub struct Vehicle {
    /// How many there are. Each makes at most one route.
    pub count: u32,
    /// For each kind of load, the most that may be aboard at any time.
    pub capacity: [u32; 4],
    /// The depots that it leaves and returns to.
    pub start: u32,
    pub end: u32,
    /// It leaves and returns between these two times, and within the windows of its depots.
    pub shift_begins: u32,
    pub shift_ends: u32,
    pub max_stops: u32,
    /// The cost of each unit of distance, of time spent driving, and of time from leaving to returning.
    pub cost_per_distance: u32,
    pub cost_per_travel_time: u32,
    pub cost_per_duration: u32,
    /// Must be all zeros.
    pub reserved: [u32; 7],
    /// From leaving to returning, waiting included.
    pub max_duration: u64,
    pub max_distance: u64,
    /// One bit for each skill that it has.
    pub skills: u64,
    /// What it costs to use it at all.
    pub fixed_cost: u64,
}

/// What a day adds to a gls_problem. All that you do not use must be zero.
#[repr(C)]
pub struct Day {
    /// sizeof(gls_day), by which later versions will know which fields you have.
    pub size: u32,
    /// The first so many nodes are depots.
    pub depots: u32,
    /// One for each node.
    pub stops: *const Stop,
    pub vehicles: *const Vehicle,
    /// The travel time from each node to each, in the form of the problem's matrix. It must stay where it is,
    /// as that must.
    pub travel_times: *const u32,
    /// The number of `vehicles`.
    pub vehicle_kinds: u32,
    /// Or else vehicles cover this distance in this time. With neither, travel times equal distances.
    pub speed_distance: u32,
    pub speed_time: u32,
    /// 1 if required stops may be left out when not all can be served. The solver then serves as many as it can.
    pub partial: u32,
}

/// A required stop that has no load, takes no time and is always open.
#[unsafe(no_mangle)]
pub extern "C" fn gls_default_stop() -> Stop {
    Stop {
        delivery: [0; _],
        pickup: [0; _],
        service_time: 0,
        open: 0,
        close: GLS_NONE,
        reserved: [0; _],
        skills: 0,
        prize: GLS_NONE64,
    }
}

/// As many vehicles as needed, from depot 0 and back, without limits, at a cost of 1 for each unit of distance.
#[unsafe(no_mangle)]
pub extern "C" fn gls_default_vehicle() -> Vehicle {
    Vehicle {
        count: GLS_NONE,
        capacity: [GLS_NONE; _],
        start: 0,
        end: 0,
        shift_begins: 0,
        shift_ends: GLS_NONE,
        max_stops: GLS_NONE,
        cost_per_distance: 1,
        cost_per_travel_time: 0,
        cost_per_duration: 0,
        reserved: [0; _],
        max_duration: GLS_NONE64,
        max_distance: GLS_NONE64,
        skills: 0,
        fixed_cost: 0,
    }
}

/// A program that sets a later version's field must not get routes that ignore it.
pub(crate) fn check_reserved(words: &[u32]) -> Result<(), Failure> {
    if words.iter().all(|&word| word == 0) {
        Ok(())
    } else {
        Err(Failure::Argument(Code::GlsBadArgument, "reserved"))
    }
}

fn some(number: u32) -> Option<u32> {
    (number != GLS_NONE).then_some(number)
}

fn some64(number: u64) -> Option<u64> {
    (number != GLS_NONE64).then_some(number)
}

impl Stop {
    pub(crate) fn convert(&self) -> Result<gls_core::Stop, Failure> {
        check_reserved(&self.reserved)?;
        let mut stop = gls_core::Stop::new();
        (stop.delivery, stop.pickup, stop.service_time) = (self.delivery, self.pickup, self.service_time);
        (stop.window, stop.skills, stop.prize) =
            (Window::new(self.open, self.close), self.skills, some64(self.prize));
        Ok(stop)
    }
}

impl Vehicle {
    pub(crate) fn convert(&self) -> Result<gls_core::Vehicle, Failure> {
        check_reserved(&self.reserved)?;
        let mut vehicle = gls_core::Vehicle::new();
        (vehicle.count, vehicle.capacity) = (some(self.count), self.capacity.map(some));
        (vehicle.start, vehicle.end) = (some(self.start), some(self.end));
        (vehicle.shift, vehicle.max_stops) =
            (Window::new(self.shift_begins, self.shift_ends), some(self.max_stops));
        (vehicle.max_duration, vehicle.max_distance) = (some64(self.max_duration), some64(self.max_distance));
        (vehicle.skills, vehicle.fixed_cost, vehicle.cost_per_distance) =
            (self.skills, self.fixed_cost, self.cost_per_distance);
        (vehicle.cost_per_travel_time, vehicle.cost_per_duration) =
            (self.cost_per_travel_time, self.cost_per_duration);
        Ok(vehicle)
    }
}
