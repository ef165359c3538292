//! What all commands have in common.

use crate::support::{Run, Scratch, fixture};

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Scratch::new().run(&["completions", shell]).exits(0).prints("check").prints("rounding");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::from(Scratch::new().command(&["completions", "bash"]).stdout(writer).output().unwrap());
    assert_eq!(run.exits(0).stderr, "");
}

#[test]
fn exit_codes_tell_a_failed_check_from_bad_input() {
    let (scratch, instance) = (Scratch::new(), fixture("descents/ties-n31.vrp"));
    scratch.run(&["check", &instance, &fixture("descents/ties-n31.start.sol")]).exits(0).prints("174");
    scratch.write("short.sol", "Route #1: 1\n").run(&["check", &instance, "short.sol"]).exits(1);
    scratch.run(&["check", &instance, "absent.sol"]).exits(2).says("cannot read absent.sol");
    scratch.run(&["chekc"]).exits(2).says("check");
}
