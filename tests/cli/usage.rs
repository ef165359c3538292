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
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command(&["descend", &fixture("descents/ties-n31.vrp"), "--output", "s.sol"]);
    assert_eq!(Run::from(command.stdout(writer).output().unwrap()).exits(0).stderr, "");
    assert!(scratch.read("s.sol").starts_with("Route #1"));
}

#[test]
fn exit_codes_tell_a_failed_check_from_bad_input() {
    let (scratch, instance) = (Scratch::new(), fixture("descents/ties-n31.vrp"));
    scratch.run(&["check", &instance, &fixture("descents/ties-n31.start.sol")]).exits(0).prints("174");
    scratch.write("short.sol", "Route #1: 1\n").run(&["check", &instance, "short.sol"]).exits(1);
    scratch.run(&["check", &instance, "absent.sol"]).exits(2).says("cannot read absent.sol");
    scratch.run(&["chekc"]).exits(2).says("check");
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let scratch = Scratch::new();
    let help = scratch.run(&["--help"]).exits(0).stdout;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.contains(&"descend"), "{help}");
    for command in commands {
        scratch.run(&[command, "--help"]).exits(0).prints("Example").prints(&format!("  gls-host {command}"));
    }
}

#[test]
fn no_color_wins_over_forced_colour() {
    let scratch = Scratch::new();
    let is_coloured = |no_color| {
        let mut command = scratch.command(&["descend", "absent.vrp"]);
        command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output().unwrap().stderr.contains(&0x1b)
    };
    assert!(is_coloured("") && !is_coloured("1"));
}
