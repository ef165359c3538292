//! `fixtures/campaign-v1` was written by version 0.1.0, and must never be made anew: every later version
//! has to read it, and to add to it the results that 0.1.0 would have added.

use super::*;

fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

#[test]
fn format_version_1_opens_and_can_be_extended() {
    let scratch = scratch();
    copy(Path::new(&fixture("campaign-v1")), &scratch.path("old"));
    assert_eq!(results(&scratch.path("old")).len(), 2 * 3 * 5);
    assert!(!run(&scratch, "--out old").exits(0).prints("Nothing to run").stderr.contains("damaged"));

    assert_eq!(run_json(&scratch, "--out old --starts 6")["run"]["descents"], 2 * 3);
    let variants =
        "--variant all:fi:vnd:weak --variant 2/rel:r-10-fi:composite:strong --variant all:bi:vnd:medium";
    run(&scratch, &format!("a.vrp b.vrp {variants} --starts 6 --out new")).exits(0);
    assert_same_campaign(&scratch, "old", "new");
}
