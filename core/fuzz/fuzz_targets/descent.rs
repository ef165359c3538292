//! Every engine, in any slicing and any memory, makes the literal engine's descent, and is feasible all along.
#![no_main]

use gls_core::{Descent, Engine, Error, Simd, Status, Variant};
use gls_core_fuzz::{Choices, Memory, Model, Routes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut Choices::new(bytes);
    let engines: Vec<_> = [Engine::Lean].into_iter().chain(Simd::available().map(Engine::Fast)).collect();
    let engine = choices.among(&engines);
    let (queue, strength) = (choices.one_in(3), strength(choices));
    let variants = [(); 2].map(|()| variant(choices, queue, strength));
    let Some((model, mut start)) = Model::draw(choices) else { return };
    model.perhaps_spoil(&mut start, choices);
    let (problem, seed) = (model.problem().unwrap(), choices.within(0..=u64::MAX));
    let bytes_needed = |engine| Descent::bytes_needed(problem.customers(), &variants[0], engine);

    let needed = bytes_needed(engine);
    let mut memory = Memory::new(choices, needed);
    let given = choices.below(needed);
    let refusal = Descent::new(&problem, &variants[0], engine, &mut memory.lend()[..given]).err();
    assert_eq!(refusal, Some(Error::MemoryTooSmall { needed, given }));

    let mut descent = Descent::new(&problem, &variants[0], engine, memory.lend()).unwrap();
    let mut literal_memory = vec![0; bytes_needed(Engine::Literal)];
    let mut literal = Descent::new(&problem, &variants[0], Engine::Literal, &mut literal_memory).unwrap();
    descent.set_up(choices.effort());
    if choices.one_in(2) {
        // Nothing of an abandoned descent may leak into the next.
        advance(&mut descent, &model, &variants[1], &model.routes(choices), choices);
    }

    let feasible = model.cost_of(&start).is_some();
    assert_eq!(literal.start(&variants[0], &start, seed).is_ok(), feasible);
    let before = outcome(&descent);
    assert_eq!(descent.start(&variants[0], &start, seed).is_ok(), feasible);
    if !feasible {
        return assert_eq!(outcome(&descent), before, "a refused start changed something");
    }
    literal.run();
    finish_in_slices(&mut descent, &model, choices);
    assert_eq!(outcome(&descent), outcome(&literal), "{engine:?} {} {model:?} {start:?}", variants[0]);

    let optimum = routes(&descent);
    literal.start(&variants[0], &optimum, seed).unwrap();
    literal.run();
    assert_eq!(literal.moves(), 0, "not a local optimum: {} {model:?} {start:?}", variants[0]);
});

fn strength(choices: &mut Choices) -> (&'static str, &'static str) {
    let arcs =
        ["strong", "weak", "medium", "1", "0.000000001/0.4/0.41/0.9", "knn-1", "knn-4", "knn-10", "knn-255"];
    (choices.among(&arcs), choices.among(&["", "", "+depot"]))
}

fn variant(choices: &mut Choices, queue: bool, (arcs, depot): (&str, &str)) -> Variant {
    let chosen = if choices.one_in(2) { 127 } else { choices.within(1..=127) };
    let names = ["2", "2*", "rel", "ex", "strel", "stex", "stexi"];
    let operators: Vec<_> = (0..7).filter(|bit| chosen >> bit & 1 != 0).map(|bit| names[bit]).collect();
    let rule = choices.among(&["fi", "bi", "2-fi", "10-fi", "r-4-fi", "3-si", "r-4294967295-fi"]);
    let scheme = if queue { "queue" } else { choices.among(&["composite", "vnd"]) };
    format!("{}:{rule}:{scheme}:{arcs}{depot}", operators.join("/")).parse().unwrap()
}

fn advance(descent: &mut Descent, model: &Model, variant: &Variant, start: &Routes, choices: &mut Choices) {
    assert_eq!(descent.start(variant, start, 0).is_ok(), model.cost_of(start).is_some());
    descent.step(choices.effort());
}

fn finish_in_slices(descent: &mut Descent, model: &Model, choices: &mut Choices) {
    let (mut effort, mut cost) = (choices.effort(), descent.cost());
    assert_eq!(model.cost_of(&routes(descent)), Some(cost));
    for steps in 0.. {
        let status = descent.step(effort);
        if descent.cost() != cost || status == Status::Done {
            assert!(descent.cost() <= cost);
            cost = descent.cost();
            assert_eq!(model.cost_of(&routes(descent)), Some(cost));
        }
        if status == Status::Done {
            return;
        }
        // Growing steps keep a long descent from taking all the fuzzer's time.
        effort = effort.saturating_add(steps / 64);
    }
}

fn routes(descent: &Descent) -> Routes {
    descent.routes().map(<[u32]>::to_vec).collect()
}

fn outcome(descent: &Descent) -> (Routes, u64, u64, u64) {
    (routes(descent), descent.cost(), descent.moves(), descent.work())
}
