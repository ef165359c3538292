//! The search against recorded descents and against a brute-force reading of its definition.

mod brute_force;
mod cases;
mod definitions;
mod descents;
mod recorded;
mod replanning;
mod solver;

use gls_core::{Engine, Simd};

fn engines() -> impl Iterator<Item = Engine> {
    [Engine::Literal, Engine::Lean].into_iter().chain(Simd::available().map(Engine::Fast))
}
