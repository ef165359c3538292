//! However a campaign is stopped, split or extended, it ends with the same results.

use std::process::{Child, Stdio};
use std::time::Duration;

use super::*;

/// Long enough to be stopped midway.
const LONG: &str = "b.vrp --starts 6";

fn spawn(scratch: &Scratch, arguments: &str) -> Child {
    let mut command = scratch.command(&words(&format!("run {arguments}")));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn spawn_until_first_file(scratch: &Scratch, out: &str) -> Child {
    let mut child = spawn(scratch, &format!("{LONG} --threads 1 --out {out}"));
    while !unit_files(&scratch.path(out)).iter().any(|file| file.extension().unwrap_or_default() == "parquet")
    {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child
}

#[track_caller]
fn assert_resumes(scratch: &Scratch, arguments: &str, out: &str) {
    let total =
        run_json(scratch, &format!("{arguments} --out undisturbed"))["run"]["descents"].as_u64().unwrap();
    let kept = results(&scratch.path(out)).len() as u64;
    assert!(0 < kept && kept < total, "{kept} of {total}");
    assert_eq!(run_json(scratch, &format!("{arguments} --out {out}"))["run"]["descents"], total - kept);
    assert_same_campaign(scratch, out, "undisturbed");
}

#[test]
fn a_killed_campaign_resumes() {
    let scratch = scratch();
    let mut child = spawn_until_first_file(&scratch, "killed");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_resumes(&scratch, LONG, "killed");
}

#[cfg(unix)]
#[test]
fn a_terminated_campaign_stores_what_it_has_and_resumes() {
    let scratch = scratch();
    let child = spawn_until_first_file(&scratch, "stopped");
    let kill = format!("kill -TERM {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    Run::from(child.wait_with_output().unwrap()).exits(130).says("the same command carries on");
    assert_resumes(&scratch, LONG, "stopped");
}

/// A limit on the size of files fails a write midway, as a full disk does. Later units are larger.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_only_whole_files() {
    let scratch = scratch();
    let arguments = format!("a.vrp {VARIANTS} --starts 1000");
    let limited = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" run {arguments} --out full");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &limited, env!("CARGO_BIN_EXE_gls-host")]).current_dir(scratch.path(""));
    Run::from(shell.output().unwrap()).exits(2).says("cannot write full/descents/").says("carry on");
    assert!(unit_files(&scratch.path("full")).iter().all(|file| file.extension().unwrap() == "parquet"));
    assert_resumes(&scratch, &arguments, "full");
}

#[test]
fn shards_start_together_and_split_a_campaign_and_its_extension_evenly() {
    let scratch = scratch();
    let extended = format!("a.vrp b.vrp {VARIANTS} --variant 2*/ex:3-si:vnd:weak --starts 45");
    for (arguments, new) in [(&format!("a.vrp {VARIANTS} --starts 21"), 63), (&extended, 360 - 63)] {
        let shard = |index| spawn(&scratch, &format!("{arguments} --out shards --shard {index}/3 --json"));
        let counts = [0, 1, 2].map(shard).map(|child| {
            Run::from(child.wait_with_output().unwrap()).exits(0).json()["run"]["descents"].as_u64().unwrap()
        });
        assert_eq!(counts.iter().sum::<u64>(), new);
        assert!(counts.iter().all(|&count| count >= new / 4), "{counts:?}");
    }
    run(&scratch, &format!("{extended} --out whole")).exits(0);
    assert_same_campaign(&scratch, "shards", "whole");
}

#[test]
fn a_shard_does_the_same_part_whatever_is_done_already() {
    let scratch = scratch();
    let shard = |out, index| {
        let json =
            run_json(&scratch, &format!("a.vrp b.vrp {VARIANTS} --starts 9 --out {out} --shard {index}/2"));
        json["run"]["descents"].as_u64().unwrap()
    };
    let (first, second) = (shard("out", 0), shard("out", 1));
    assert_eq!((shard("reversed", 1), shard("reversed", 1), shard("reversed", 0)), (second, 0, first));
    assert_eq!(first + second, 2 * 3 * 9);
}

#[test]
fn different_commands_at_once_neither_lose_nor_double_a_row() {
    let scratch = scratch();
    run(&scratch, &format!("a.vrp {VARIANTS} --starts 1 --out out")).exits(0);
    let each = words(VARIANTS).into_iter().skip(1).step_by(2).chain(["ex:fi:vnd:weak"]);
    let start = |variant| spawn(&scratch, &format!("a.vrp b.vrp --variant {variant} --starts 35 --out out"));
    for child in each.map(start).collect::<Vec<_>>() {
        Run::from(child.wait_with_output().unwrap()).exits(0);
    }
    run(&scratch, &format!("a.vrp b.vrp {VARIANTS} --variant ex:fi:vnd:weak --starts 35 --out whole"))
        .exits(0);
    assert_same_campaign(&scratch, "out", "whole");
}

#[test]
fn starts_variants_and_instances_can_be_added() {
    let scratch = scratch();
    let descents =
        |arguments: &str| run_json(&scratch, &format!("{arguments} --out out"))["run"]["descents"].clone();
    // 17 ends in the middle of a unit.
    assert_eq!(descents("a.vrp --variant all:fi:vnd:weak --starts 17"), 17);
    assert_eq!(descents("a.vrp --variant all:fi:vnd:weak --starts 19"), 2);
    assert_eq!(descents(VARIANTS), 2 * 19);
    assert_eq!(descents("b.vrp --variant all:fi:vnd:weak --starts 3"), 3);
    run(&scratch, &format!("a.vrp b.vrp {VARIANTS} --starts 19 --out whole")).exits(0);

    // The folder needs the files no more.
    ["a.vrp", "b.vrp"].into_iter().for_each(|name| fs::remove_file(scratch.path(name)).unwrap());
    assert_eq!(descents(""), 3 * 19 - 3);
    assert_same_campaign(&scratch, "out", "whole");
}

#[test]
fn flags_that_are_left_out_are_the_folders() {
    let scratch = scratch();
    let settings = "--seed 5 --engine literal --rounding none --starts 3";
    run(&scratch, &format!("a.vrp --variant all:fi:vnd:weak {settings} --out out")).exits(0);
    run(&scratch, "--out out").exits(0).prints("Nothing to run");
    run(&scratch, &format!("{VARIANTS} --out out")).exits(0);
    let json = run_json(&scratch, "b.vrp --out out");
    assert_eq!((&json["run"]["descents"], &json["complete"]), (&(3 * 3).into(), &true.into()));
    run(&scratch, &format!("a.vrp b.vrp {VARIANTS} {settings} --out whole")).exits(0);
    assert_same_campaign(&scratch, "out", "whole");
}

#[test]
fn the_advice_on_an_incomplete_campaign_finishes_it() {
    let scratch = scratch();
    run(&scratch, &format!("a.vrp {VARIANTS} --starts 2 --seed 5 --out out")).exits(0);
    run(&scratch, "b.vrp --variant all:fi:vnd:weak --out out").exits(0);
    scratch.run(&["report", "out"]).exits(0).says("To finish it, run: gls-host run --out out\n");
    assert_eq!(run_json(&scratch, "--out out")["complete"], true);
}

#[test]
fn the_same_command_twice_at_once_shares_the_work() {
    let scratch = scratch();
    let both = [(); 2].map(|()| spawn(&scratch, &format!("{LONG} --threads 1 --out out --json")));
    let jsons = both.map(|child| Run::from(child.wait_with_output().unwrap()).exits(0).json());
    let count = |json: &Value, key| json["run"][key].as_u64().unwrap();
    assert_eq!(count(&jsons[0], "descents") + count(&jsons[1], "descents"), 510 * 6);
    for json in &jsons {
        assert_eq!(count(json, "descents") + count(json, "reused_descents"), 510 * 6);
        assert_eq!(json["complete"], true);
    }
}

#[test]
fn a_unit_that_another_command_gives_up_is_taken_over() {
    let scratch = scratch();
    run(&scratch, &format!("a.vrp {VARIANTS} --starts 1 --out out")).exits(0);
    let claim = fs::File::create(scratch.path("out/.locks/0-0-1")).unwrap();
    claim.lock().unwrap();
    let child = spawn(&scratch, "--starts 3 --out out");
    while results(&scratch.path("out")).len() < 2 * 3 {
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(results(&scratch.path("out")).keys().all(|&(_, _, start)| start != 1));
    drop(claim);
    Run::from(child.wait_with_output().unwrap()).exits(0).prints("Ran 6 descents");
}

#[test]
fn damaged_files_are_named_and_redone() {
    let scratch = scratch();
    let arguments = format!("a.vrp {VARIANTS} --starts 5 --out out");
    run(&scratch, &arguments).exits(0);
    let before = results(&scratch.path("out"));
    let files = unit_files(&scratch.path("out"));
    let mut bytes = fs::read(&files[0]).unwrap();
    bytes[200] ^= 1;
    fs::write(&files[0], &bytes).unwrap();
    fs::write(&files[1], "").unwrap();
    fs::copy(&files[4], &files[2]).unwrap();
    scratch.write("out/instances/ties-n31.vrp", scratch.read("a.vrp").replace("CAPACITY", "COMMENT"));
    run(&scratch, "--out out").exits(2).says("or pass --capacity");
    scratch.write("out/instances/ties-n31.vrp", "NAME");
    run(&scratch, "--out out").exits(2).says("ties-n31.vrp is damaged");

    let mut again =
        run(&scratch, &arguments).exits(0).prints("Ran 9 descents").says("ties-n31.vrp is damaged");
    for file in &files[..3] {
        again = again.says(&format!("{} is damaged", file.file_name().unwrap().display()));
    }
    assert_eq!(results(&scratch.path("out")), before);
    assert!(!run(&scratch, "--out out").exits(0).stderr.contains("damaged"));
}

#[test]
fn other_settings_are_refused_with_the_difference() {
    let scratch = scratch();
    let arguments = format!("{VARIANTS} --starts 2 --out out");
    run(&scratch, &format!("a.vrp {arguments} --seed 3")).exits(0);
    let state = || (scratch.read("out/manifest.json"), results(&scratch.path("out")));
    let before = state();
    scratch.write("changed.vrp", scratch.read("a.vrp").replace("CAPACITY : ", "CAPACITY : 1"));
    for (other, difference) in [
        ("b.vrp --seed 4", "--seed 3, not 4"),
        ("b.vrp --seed 3 --engine literal", "--engine fast, not literal"),
        ("b.vrp --seed 3 --rounding none", "not --rounding none"),
        ("b.vrp changed.vrp --seed 3", "another instance named \"ties-n31\""),
    ] {
        run(&scratch, &format!("{other} {arguments}")).exits(2).says(difference);
        assert_eq!(state(), before);
    }
    run(&scratch, &format!("a.vrp {arguments} --seed 3 --rounding nearest"))
        .exits(0)
        .prints("Nothing to run");
}

#[test]
fn a_folder_that_cannot_be_understood_is_left_alone() {
    let scratch = scratch();
    fs::create_dir(scratch.path("instances")).unwrap();
    run(&scratch, "a.vrp --out .").exits(2).says("holds `instances` but no manifest.json");
    for (manifest, cause) in [("{\"format_version\": 3}", "format version 3"), ("{", "manifest.json")] {
        scratch.write("manifest.json", manifest);
        run(&scratch, "a.vrp --out .").exits(2).says(cause);
        assert_eq!(scratch.read("manifest.json"), manifest);
    }
}
