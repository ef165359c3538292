//! Vehicle routing without `std`, an allocator or a clock.
//!
//! ```
//! use gls_core::{Footprint, Metric, Point, Problem, Solver, Status, Storage};
//! use static_cell::ConstStaticCell;
//!
//! const BYTES: usize = Solver::bytes_needed(100, Footprint::Small);
//! static MEMORY: ConstStaticCell<Storage<BYTES>> = ConstStaticCell::new(Storage::new());
//!
//! // The depot comes first.
//! let points = [(0.0, 0.0), (0.0, 30.0), (40.0, 30.0), (-50.0, 0.0)].map(|(x, y)| Point::new(x, y));
//! let problem = Problem::from_points(&points, Metric::Euclidean, &[0, 4, 5, 8], 10)?;
//! let mut solver = Solver::new(&problem, 100, Footprint::Small, 1, MEMORY.take())?;
//! solver.set_iterations(1000);
//! while solver.step(10_000) == Status::Running {
//!     // Feed the watchdog, or stop here: the best routes so far are always ready.
//! }
//! assert_eq!((solver.cost(), solver.routes().count()), (Some(220), 2));
//! # Ok::<(), gls_core::Error>(())
//! ```
//!
//! [`Solver`] finds good routes within a budget, and re-plans when orders change. [`DaySolver`] does the same
//! for a [`Day`], which may have time windows, a mixed fleet, several depots, pickups and optional stops.
//! [`Descent`] runs one granular local search of any [`Variant`]. All work in memory that the caller lends, and
//! advance in steps of bounded effort. The same seed gives the same routes on every platform.
//!
//! The feature `std` lets the crate find AVX2 and AVX-512 at run time. Turn it on wherever `std` is there.
//!
//! All that this reference shows will keep working in later versions. These may still change: the solver's routes
//! for a given seed, what `bytes_needed` returns, the work in a unit of effort, the sizes of types, and the wording
//! of messages.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "std")]
extern crate std;

mod arcs;
mod bits;
mod descent;
mod effort;
mod error;
#[cfg_attr(
    not(any(
        target_arch = "x86",
        target_arch = "x86_64",
        target_arch = "aarch64",
        target_feature = "simd128"
    )),
    allow(unused, reason = "without vector instructions nothing calls the kernel")
)]
mod filter;
mod memory;
mod moves;
mod problem;
mod random;
mod routes;
mod solver;
mod target;
mod trace;
mod variant;

pub use descent::{Descent, Engine};
pub use effort::Status;
pub use error::Error;
pub use filter::Simd;
pub use memory::Storage;
pub use problem::day::{Day, LOAD_KINDS, Stop, Vehicle, Window};
pub use problem::{LengthLimit, Metric, Point, Problem};
pub use solver::{Call, DayRoute, DaySolver, Footprint, Infeasible, Reason, Route, Solver};
#[cfg(feature = "std")]
#[doc(hidden)]
pub use solver::{Hand, Preparation, Teammate, Visitor};
pub use variant::{Operator, Operators, ParseVariantError, Rule, Scheme, Sparsification, Variant};

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

// Callers may rely on these, and a new field could take them away unseen.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Descent<'_>, Solver<'_>, DaySolver<'_>, Day<'_>, Problem<'_>, Variant, Engine, Error)>(
    );
};
