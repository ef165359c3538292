//! What all commands have in common.

use crate::support::{Run, Scratch, fixture, words};

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Scratch::new().run(&["completions", shell]).exits(0).prints("check").prints("rounding");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_a_flag() {
    let script = Scratch::new().run(&["completions", "bash"]).exits(0).stdout;
    let typing = r#"COMP_WORDS=(gls-host solve --time) COMP_CWORD=2
        registered=($(complete -p gls-host))
        "${registered[-2]}" gls-host --time solve
        echo "${COMPREPLY[@]}""#;
    let output = std::process::Command::new("bash").args(["-c", &(script + typing)]).output().unwrap();
    assert_eq!(Run::from(output).exits(0).stdout, "--time-limit\n");
}

#[test]
fn a_closed_pipe_ends_quietly_and_files_are_still_written() {
    let scratch = Scratch::new();
    scratch.write("a.vrp", std::fs::read(fixture("descents/ties-n31.vrp")).unwrap());
    // Later commands read what earlier ones wrote.
    for line in [
        "descend a.vrp --output first.sol",
        "solve a.vrp --iterations 100 --start first.sol --output a.sol",
        "check a.vrp a.sol",
        "inspect a.vrp",
        "run a.vrp --starts 1 --variant all:fi:vnd:weak --out study",
        "report study --out again",
        "generate x --customers 20",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = scratch.command(&words(line)).stdout(writer).output().unwrap();
        // What `solve` understood comes before any output.
        let stderr = Run::from(output).exits(0).stderr;
        assert_eq!(stderr.rsplit("from the coordinates\n").next(), Some(""), "{line}");
    }
    assert!(scratch.path("again/index.html").exists());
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
fn no_color_wins_over_forced_colour() {
    let scratch = Scratch::new();
    for line in ["descend absent.vrp", "chekc", "--help"] {
        let is_coloured = |no_color| {
            let mut command = scratch.command(&words(line));
            command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
            let output = command.output().unwrap();
            [output.stdout, output.stderr].concat().contains(&0x1b)
        };
        assert!(is_coloured("") && !is_coloured("1"), "{line}");
    }
}
