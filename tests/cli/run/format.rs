//! The folders `fixtures/campaign-v*` were written by the first program with their format, and must never be made
//! anew: every later one has to read them, and to add to them the results that the first would have added.

use super::*;

fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

#[test]
fn format_version_1_opens_and_is_extended_with_wall_time() {
    let scratch = opens_and_can_be_extended("campaign-v1", "wall");
    // So the program that began it can still read it.
    let manifest = scratch.read("old/manifest.json");
    assert!(manifest.contains("\"format_version\": 1,") && !manifest.contains("timing"));
    assert!(scratch.read("old/report/index.html").contains("a busy machine"));
}

#[cfg(unix)]
#[test]
fn format_version_2_opens_and_is_extended_with_cpu_time() {
    let scratch = opens_and_can_be_extended("campaign-v2", "cpu");
    let unit = "descents/ties-n31/v0000-s000000.parquet";
    fs::copy(fixture(&format!("campaign-v1/{unit}")), scratch.path("old").join(unit)).unwrap();
    run(&scratch, "--out old").exits(0).says("from another campaign").prints("Ran 3 descents");
}

fn opens_and_can_be_extended(name: &str, timing: &str) -> Scratch {
    let scratch = scratch();
    copy(Path::new(&fixture(name)), &scratch.path("old"));
    assert_eq!(results(&scratch.path("old")).len(), 2 * 3 * 5);
    assert!(!run(&scratch, "--out old").exits(0).prints("Nothing to run").stderr.contains("damaged"));

    let json = run_json(&scratch, "--out old --starts 6");
    assert_eq!((&json["run"]["descents"], &json["timing"]), (&(2 * 3).into(), &timing.into()));
    let variants =
        "--variant all:fi:vnd:weak --variant 2/rel:r-10-fi:composite:strong --variant all:bi:vnd:medium";
    run(&scratch, &format!("a.vrp b.vrp {variants} --starts 6 --out new")).exits(0);
    assert_same_campaign(&scratch, "old", "new");
    scratch
}
