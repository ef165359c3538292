//! The search against recorded descents and against a brute-force reading of its definition.

mod areas;
mod brute_force;
mod budgets;
mod cases;
mod days;
mod definitions;
mod descents;
mod dispatching;
mod planted;
mod random_days;
mod recorded;
mod replanning;
#[path = "../shapes/mod.rs"]
mod shapes;
mod solver;

use gls_core::{Engine, Simd};

fn engines() -> impl Iterator<Item = Engine> {
    [Engine::Literal, Engine::Lean].into_iter().chain(Simd::available().map(Engine::Fast))
}
