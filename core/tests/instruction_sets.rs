//! Vector instructions change no result. This is small enough to run for another processor under an emulator.

mod scattered;

use gls_core::{Descent, Engine, Footprint, Simd, Solver, Variant};
use scattered::{Scattered, one_route_each};

#[cfg(target_arch = "aarch64")]
#[test]
fn neon_is_in_use() {
    assert_eq!(Simd::available().map(Simd::name).collect::<Vec<_>>(), ["scalar", "neon"]);
    assert_eq!(Simd::best().name(), "neon");
}

#[test]
fn each_makes_the_scalar_descent() {
    let instance = Scattered::new(80);
    let further = ["all:fi:queue:knn-10", "all:bi:vnd:knn-5+depot"].map(|text| text.parse().unwrap());
    // 37 shares no factor with the number of rules, schemes or strengths, so all of them come up.
    for variant in Variant::of_paper().step_by(37).chain(further) {
        for problem in instance.problems() {
            let outcome = |simd| {
                let engine = Engine::Fast(simd);
                let mut memory = vec![0; Descent::bytes_needed(problem.customers(), &variant, engine)];
                let mut descent = Descent::new(&problem, &variant, engine, &mut memory).unwrap();
                descent.start(&variant, one_route_each(&problem), 0).unwrap();
                descent.run();
                let routes: Vec<_> = descent.routes().map(<[u32]>::to_vec).collect();
                (routes, descent.cost(), descent.moves(), descent.work())
            };
            let scalar = outcome(Simd::SCALAR);
            assert!(scalar.2 > 0);
            Simd::available()
                .skip(1)
                .for_each(|simd| assert_eq!(outcome(simd), scalar, "{variant} {simd:?}"));
        }
    }
}

/// The solver picks its own instruction set, so `core/cross-check` compares what this prints on two processors.
#[test]
fn the_solver_repeats_itself() {
    let instance = Scattered::new(80);
    for problem in instance.problems() {
        let plan = |filling| {
            let mut memory = vec![filling; Solver::bytes_needed(problem.customers(), Footprint::Full)];
            let mut solver =
                Solver::new(&problem, problem.customers(), Footprint::Full, 1, &mut memory).unwrap();
            solver.set_iterations(2000);
            solver.run();
            (solver.cost().unwrap(), solver.routes().map(Vec::from_iter).collect::<Vec<_>>())
        };
        let first = plan(0);
        assert_eq!(plan(0xff), first);
        println!("plan {first:?}");
    }
}
