//! The C library as a C programmer meets it. `GLS_C_RUNNER` names a command, such as valgrind, to run under.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Cargo puts the libraries beside this test.
fn compile_and_run(source: &str, library: &str) -> String {
    let (source, library) = (in_package(source), env::current_exe().unwrap().with_file_name(library));
    let name =
        format!("{}-{}", source.file_stem().unwrap().display(), library.extension().unwrap().display());
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut compiler = Command::new(env::var_os("CC").unwrap_or("cc".into()));
    compiler.args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-I"]).arg(in_package("include"));
    output_of(compiler.args([source, library]).args(["-lpthread", "-ldl", "-lm", "-o"]).arg(&program));

    let runner = env::var("GLS_C_RUNNER").unwrap_or_default();
    output_of(Command::new("env").args(runner.split_whitespace()).arg(program))
}

fn shared_library() -> String {
    format!("libgls.{}", env::consts::DLL_EXTENSION)
}

#[test]
fn the_header_matches_the_source() {
    let config = cbindgen::Config::from_file(in_package("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(in_package("src/lib.rs"));
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    let path = in_package("include/gls.h");
    if env::var_os("GLS_WRITE_HEADER").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(fs::read(path).unwrap() == header, "gls.h is out of date: run this test with GLS_WRITE_HEADER=1");
}

#[test]
fn the_example_finds_the_optima_with_either_library() {
    for library in ["libgls.a", &shared_library()] {
        let output = compile_and_run("examples/plan.c", library);
        let (routes, remarks): (Vec<_>, Vec<_>) = output.lines().partition(|line| line.starts_with(' '));
        // Two rectangles of 30 by 40. The late order then costs 30 + 50 instead of 40.
        let refusal = "refused: customer 2 has demand 11, above the capacity of 10";
        assert_eq!(remarks, ["cost 280", "added customer 7", "cost 320", refusal]);
        let mut visits: Vec<_> = routes[2..].iter().flat_map(|route| route.split_whitespace()).collect();
        visits.sort_unstable();
        assert_eq!(visits, ["1", "2", "3", "4", "5", "6", "7"]);
    }
}

#[test]
fn every_function_keeps_to_the_header() {
    assert_eq!(compile_and_run("../../tests/c/calls.c", &shared_library()), "all checks passed\n");
}

#[test]
fn every_function_of_a_day_keeps_to_the_header() {
    assert_eq!(compile_and_run("../../tests/c/day_calls.c", &shared_library()), "all checks passed\n");
}

#[test]
fn the_example_of_a_day_keeps_its_windows() {
    // 120 for the triangle, 200 for the dear vehicle and 25 for the prize. The late order makes the triangle a
    // rectangle.
    let expected = "\
cost 345
vehicle kind 0 leaves at 70: 1 at 100 2 at 140
vehicle kind 1 leaves at 0: 3 at 50
4 is left out for reason 5
cost 365
vehicle kind 0 leaves at 80: 1 at 110 2 at 150 5 at 200
vehicle kind 1 leaves at 0: 3 at 50
4 is left out for reason 5
";
    assert_eq!(compile_and_run("examples/day.c", "libgls.a"), expected);
}
