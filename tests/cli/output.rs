//! `--output`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, Scratch, fixture};

const STOPS: &str =
    "name,lat,lon,demand\nYard,50,6,0\n=1+1,50.01,6,1.5\n\"<b>A & \"\"B\"\"</b>\",50.01,6.01,2\n";
const MARKUP: &str = "<b>A & \"B\"</b>";

fn descend_to(scratch: &Scratch, files: &[&str]) -> Run {
    scratch.write("stops.csv", STOPS).write("start.sol", "Route #1: 1 2");
    let mut args = vec!["descend", "stops.csv", "--capacity", "5", "--start", "start.sol"];
    args.extend(files.iter().flat_map(|file| ["--output", file]));
    scratch.run(&args)
}

#[test]
fn names_stay_text_in_every_format() {
    let scratch = Scratch::new();
    let run = descend_to(&scratch, &["r.sol", "r.json", "r.CSV", "r.geojson", "r.svg"]).exits(0);
    let parsed = |name| serde_json::from_str::<Value>(&scratch.read(name)).unwrap();

    assert_eq!(run.stdout, format!("Route #1: 1 2\nCost 3149\n# 1: Yard -> =1+1 -> {MARKUP} -> Yard\n"));
    assert_eq!(scratch.read("r.sol"), run.stdout);
    assert_eq!(parsed("r.json")["stops"], json!([["=1+1", MARKUP]]));
    assert_eq!(
        scratch.read("r.CSV"),
        "route,order,stop,load\n1,1,'=1+1,1.5\n1,2,\"<b>A & \"\"B\"\"</b>\",3.5\n"
    );
    let features = &parsed("r.geojson")["features"];
    assert_eq!(
        features[0]["geometry"]["coordinates"],
        json!([[6.0, 50.0], [6.0, 50.01], [6.01, 50.01], [6.0, 50.0]])
    );
    assert_eq!(features[3]["properties"], json!({ "stop": MARKUP, "route": 1, "order": 2, "demand": 2 }));
    let picture = scratch.read("r.svg");
    assert!(picture.contains("&lt;b&gt;A &amp; \"B\"&lt;/b&gt;") && !picture.contains("<b>"));

    for file in ["r.sol", "r.json", "r.CSV"] {
        scratch.run(&["check", "stops.csv", file, "--capacity", "5"]).exits(0).prints("3149");
    }
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_search() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("folder.sol")).unwrap();
    let cases = [
        ("r.docx", "ends in .sol, .json"),
        ("absent/r.sol", "cannot write absent/r.sol"),
        ("folder.sol", "cannot write folder.sol"),
        ("./stops.csv", "would replace the input"),
    ];
    for (file, expected) in cases {
        assert_eq!(descend_to(&scratch, &[file]).exits(2).says(expected).stdout, "");
    }
    assert_eq!(scratch.read("stops.csv"), STOPS);
    scratch
        .run(&["descend", &fixture("formats/limits.vrp"), "--output", "r.geojson"])
        .exits(2)
        .says("latitude");
    scratch
        .run(&["descend", &fixture("formats/one-way.vrp"), "--output", "r.svg"])
        .exits(2)
        .says("coordinates");
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::new();
    scratch.write("real.sol", "old");
    fs::set_permissions(scratch.path("real.sol"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.sol", scratch.path("link.sol")).unwrap();
    let early_reader = fs::File::open(scratch.path("real.sol")).unwrap();

    let run = descend_to(&scratch, &["link.sol"]).exits(0);
    assert_eq!(std::io::read_to_string(early_reader).unwrap(), "old");
    assert_eq!(scratch.read("real.sol"), run.stdout);
    assert_eq!(fs::metadata(scratch.path("real.sol")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(scratch.path(".")).unwrap().count(), 4, "no draft is left behind");
}
