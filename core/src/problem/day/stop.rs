//! What a stop asks for.

/// How many kinds of load there can be, such as kilograms and pallets.
pub const LOAD_KINDS: usize = 4;

/// A span of time with both its ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// Its first moment.
    pub open: u32,
    /// Its last moment. `u32::MAX` means that it never closes.
    pub close: u32,
}

impl Window {
    /// Any time.
    pub const ALWAYS: Self = Self::new(0, u32::MAX);

    /// From `open` to `close`.
    pub const fn new(open: u32, close: u32) -> Self {
        Self { open, close }
    }
}

/// One node of a [`Day`](crate::Day). Make it with [`new`](Self::new), and set the fields that you need. A
/// depot may have a window, and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// What is aboard from the route's start until this stop.
    pub delivery: [u32; LOAD_KINDS],
    /// What is aboard from this stop until the route's end.
    pub pickup: [u32; LOAD_KINDS],
    /// How long the service takes.
    pub service_time: u32,
    /// When the service must begin. A vehicle that is early waits.
    pub window: Window,
    /// One bit for each skill. Only a vehicle that has them all may come.
    pub skills: u64,
    /// What it costs to leave the stop out. With `None` it is required.
    pub prize: Option<u64>,
}

impl Stop {
    /// A required stop that has no load, takes no time and is always open.
    pub const fn new() -> Self {
        let none = [0; LOAD_KINDS];
        Self { delivery: none, pickup: none, service_time: 0, window: Window::ALWAYS, skills: 0, prize: None }
    }

    pub(crate) fn demand(&self) -> u32 {
        self.delivery[0].max(self.pickup[0])
    }
}

impl Default for Stop {
    fn default() -> Self {
        Self::new()
    }
}
