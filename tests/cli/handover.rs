//! The forms in which a plan goes to people. `tests/plan` opens the page in a browser and the workbook in openpyxl.

use serde_json::json;

use crate::support::{Scratch, fixture, words};

const SHEET: &str = "id,name,lat,lon,kg,close,Order,phone\n\
    1,Yard,51,7,0,,,\n2,=1+1,51.1,7,5,9:00,A-7,+44 20\n3,<b>Müller</b>,51.2,7,4,10:00,-5,=cmd";
const SOLVE: &str = "solve a.csv --capacity 9 --speed 60 --shift 8:00-12:00 --iterations 100";

fn solve(flags: &str) -> (Scratch, crate::support::Run) {
    let scratch = Scratch::new();
    let run = scratch.write("a.csv", SHEET).run(&words(&format!("{SOLVE} {flags}"))).exits(0);
    (scratch, run)
}

#[test]
fn the_csv_carries_the_planners_columns_as_text_and_has_a_mark_only_on_request() {
    let (scratch, _) = solve("--open -o plan.csv");
    let expected = "route,order,stop,load,arrival,start,departure,id,Order (sheet),phone\n\
        1,1,'=1+1,5,08:11:07,08:11:07,08:11:07,2,A-7,'+44 20\n\
        1,2,<b>Müller</b>,9,08:22:14,08:22:14,08:22:14,3,-5,'=cmd\n";
    assert_eq!(scratch.read("plan.csv"), expected);
    assert_eq!(solve("--open -o plan.csv --bom").0.read("plan.csv"), format!("\u{feff}{expected}"));
}

#[test]
fn text_has_names_kilometres_and_clock_times_but_a_pipe_gets_the_solution() {
    let expected = "\
Route 1
  2 stops, 22.2 km, 08:00 to 08:22 (22 min), 9 of 9 kg
    08:00  Yard
    08:11  =1+1           11.1 km  deliver 5 kg  until 09:00
    08:22  <b>Müller</b>  11.1 km  deliver 4 kg  until 10:00

Routes 1 · Stops 2 · Distance 22.2 km · Time on the road 22 min
";
    assert_eq!(solve("--open --format text").1.stdout, expected);
    assert!(solve("--open").1.stdout.starts_with("Route #1: 1 2\nCost 22240\n"));
}

#[test]
fn check_reads_every_list_that_solve_writes_though_stops_share_names() {
    for name in ["stops", "chain"] {
        let (scratch, file) = (Scratch::new(), fixture(&format!("inputs/shared-names/{name}.csv")));
        let run = |line: &str| {
            scratch
                .run(&[&words(line)[..1], &[&file[..], "--capacity=15"], &words(line)[1..]].concat())
                .exits(0)
        };
        let routes = run("solve --iterations=100 -o a.csv -o a.xlsx --json").json()["routes"].clone();
        scratch.write("a.json", run("solve --iterations=100 --format=vroom").stdout);
        for written in ["a.csv", "a.xlsx", "a.json"] {
            assert_eq!(run(&format!("check {written} --json")).json()["routes"], routes, "{written}");
        }
    }
    let chain = fixture("inputs/shared-names/chain.csv");
    Scratch::new()
        .run(&["solve", &chain, "--capacity=15", "--iterations=0", "--format=text"])
        .prints("Acme (3 High St)");
}

#[test]
fn geojson_cuts_lines_at_the_antimeridian() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "name,lat,lon,kg\na,-16,179.5,0\nb,-18,-178.5,1");
    scratch.run(&words("solve a.csv --capacity 1 --iterations 0 -o a.geojson")).exits(0);
    let written: serde_json::Value = serde_json::from_str(&scratch.read("a.geojson")).unwrap();
    let pieces = json!([
        [[179.5, -16.0], [180.0, -16.5]],
        [[-180.0, -16.5], [-178.5, -18.0], [-180.0, -16.5]],
        [[180.0, -16.5], [179.5, -16.0]]
    ]);
    assert_eq!(
        written["features"][0]["geometry"],
        json!({ "type": "MultiLineString", "coordinates": pieces })
    );
}

#[test]
fn vrooms_form_also_serves_files_and_errors() {
    let (scratch, run) = solve("--format vroom -o plan.json");
    assert_eq!(
        (scratch.read("plan.json"), &run.json()["summary"]["distance"]),
        (run.stdout.clone(), &json!(44479))
    );
    let error = scratch.run(&words("solve none.json --format vroom")).exits(2).json();
    assert!(error["code"] == 2 && error["error"].as_str().unwrap().contains("cannot read none.json"));
}
