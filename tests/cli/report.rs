//! `report` on made-up campaigns, whose right answers can be seen at a glance.

#[path = "../../host/examples/synthetic_campaign/store.rs"]
mod store;

use std::fs;

use gls_core::Variant;
use serde_json::{Value, json};

use crate::support::{Run, Scratch};

const VARIANTS: [&str; 3] = ["all:fi:vnd:strong", "all:bi:vnd:strong", "all:fi:queue:knn-10+depot"];
const QUICK: &str = VARIANTS[0];
const SLOW: &str = VARIANTS[1];
const POOR: &str = VARIANTS[2];

type Descent = Option<(u64, u64, f64)>;

/// A campaign in the folder `c`. `descent` gets the positions of the instance, variant and start.
fn campaign_of(
    instances: &[(String, &str)],
    variants: usize,
    descent: impl Fn(usize, usize, u32) -> Descent,
) -> Scratch {
    let scratch = Scratch::new();
    let variants: Vec<Variant> = VARIANTS[..variants].iter().map(|name| name.parse().unwrap()).collect();
    store::store_campaign(&scratch.path("c"), instances, &variants, 4, |instance, variant, start| {
        descent(instance, variants.iter().position(|known| known == variant).unwrap(), start)
    })
    .unwrap();
    scratch
}

fn numbered(count: usize, set_of: fn(usize) -> &'static str) -> Vec<(String, &'static str)> {
    (0..count).map(|index| (format!("i{index}"), set_of(index))).collect()
}

fn campaign(descent: impl Fn(usize, usize, u32) -> Descent) -> Scratch {
    campaign_of(&numbered(6, |_| "s"), 3, descent)
}

/// QUICK and SLOW succeed from starts 0 and 2, and SLOW takes more work but fewer seconds. POOR takes the
/// least work and ends 2% above the target.
fn usual(_: usize, variant: usize, start: u32) -> Descent {
    let cost = if variant == 2 { 1020 } else { [1010, 1011, 1000, 1500][start as usize] };
    Some((cost, [10, 30, 1][variant], [2.0, 1.0, 5.0][variant]))
}

fn report(scratch: &Scratch, flags: &[&str]) -> Run {
    scratch.run(&[&["report", "c"], flags].concat()).exits(0)
}

fn json_of(scratch: &Scratch, flags: &[&str]) -> Value {
    report(scratch, &[flags, &["--json"]].concat()).json()
}

#[test]
fn each_option_changes_the_verdict() {
    let scratch = campaign(usual);
    let plain = json_of(&scratch, &[]);
    assert_eq!(plain["time_to_success"]["i5"], json!({QUICK: 15.0, SLOW: 45.0, POOR: null}));
    assert_eq!((&plain["pareto"], &plain["complete"]), (&json!([QUICK]), &json!(true)));
    // Six tests at 1/64 each do not survive the correction.
    assert_eq!(plain["pareto_holm"], json!(VARIANTS));

    assert_eq!(json_of(&scratch, &["--clock", "time"])["pareto"], json!([SLOW]));
    assert_eq!(json_of(&scratch, &["--gamma", "2"])["pareto"], json!([POOR]));
    assert_eq!(json_of(&scratch, &["--gamma", "0"])["time_to_success"]["i0"][QUICK], 30.0);
    assert_eq!(json_of(&scratch, &["--unsolved", "drop"])["pareto"], json!([QUICK, POOR]));
    assert_eq!(json_of(&scratch, &["--alpha", "0.01"])["pareto"], json!(VARIANTS));
}

#[test]
fn the_summary_and_the_files_tell_the_result() {
    let scratch = campaign(usual);
    let words = summary(&scratch, &[]);
    assert!(
        words.contains("1 of the 3 variants forms the Pareto set") && words.contains("The sample is thin")
    );
    assert!(words.contains("pivoting rule fi 100% * 0% 7.51% 3500 bi 0% 100% * 13.03% 1000"), "{words}");

    let row = format!(",1000.0,2.0,0.0,false,true,1,{QUICK},0.015625,30,1.0,true\n");
    assert!(scratch.read("c/report/all/variants.csv").contains(&row));
    assert!(scratch.read("c/report/all/heuristics.csv").contains("random-insertion,18,12,0.5,6,6\n"));
    assert!(scratch.read("c/report/all/profiles-by-rule.svg").contains(">bi (0)<"));
    assert!(scratch.read("c/report/measures.csv").contains("\ni0,file,"));
}

/// The text of the summary, without its line breaks.
fn summary(scratch: &Scratch, flags: &[&str]) -> String {
    report(scratch, flags).stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_answer_claims_only_what_both_clocks_show() {
    let text = summary(&campaign(usual), &[]);
    for expected in [
        "may not be the best. A test, by both counted work and measured seconds, finds that it reaches good routes sooner than 1 of the 2 other designs.",
        &format!("By seconds alone, {SLOW} is faster"),
        "disagree on the pivoting rule: “fi” leads by work, and “bi” by seconds",
    ] {
        assert!(text.starts_with(&format!("Use {QUICK}.")) && text.contains(expected), "{text}");
    }
    // One test at 1/64 passes at this level, but not as one of two.
    let text = summary(&campaign(usual), &["--alpha", "0.02"]);
    assert!(text.contains("only a guess") && text.contains("allowing for that leaves 0"), "{text}");
    let agreeing = campaign_of(&numbered(6, |_| "s"), 2, |_, variant, start| {
        usual(0, variant, start).map(|(cost, work, _)| (cost + variant as u64, work, work as f64))
    });
    let text = summary(&agreeing, &["--gamma", "0"]);
    assert!(
        text.contains("This is clear") && text.contains("clearly favour its pivoting rule “fi”"),
        "{text}"
    );
    assert!(text.contains("clearly ends at the lowest cost with the pivoting rule “fi”"), "{text}");
    assert!(!text.contains("disagree") && !text.contains("flatters"), "{text}");
}

#[test]
fn among_equals_the_variant_that_ends_lowest_is_recommended() {
    let scratch = campaign(|_, variant, start| {
        Some((if start == 0 { 1000 } else { [1200, 1100, 1300][variant] }, 1, 1.0))
    });
    let json = json_of(&scratch, &[]);
    assert_eq!((&json["pareto"], &json["recommended"]), (&json!(VARIANTS), &json!(SLOW)));
    assert!(summary(&scratch, &[]).contains("only a guess"));
    assert!(scratch.read("c/report/all/variants.csv").contains(&format!("{SLOW},1.0,0.075,1000.0,")));
}

#[test]
fn the_price_of_work_is_measured() {
    // A unit of work takes 0.2 s with `fi`, and a sixth of that with `bi`.
    let text = summary(&campaign_of(&numbered(6, |_| "s"), 2, usual), &[]);
    assert!(
        text.contains("flatters the pivoting rule “fi”: a unit of work takes 6.0 times as long"),
        "{text}"
    );
}

#[test]
fn targets_stand_beside_the_best_known_costs() {
    let scratch = campaign(usual);
    let best_known =
        scratch.run(&["check", "c/instances/i0.vrp", "c/instances/i0.sol", "--json"]).exits(0).json();
    let best_known = best_known["cost"].as_f64().unwrap();
    let gap = 1000.0 / best_known - 1.0;
    assert!(summary(&scratch, &[]).contains(&format!("the target lies {:.2}% above its cost", 100.0 * gap)));
    assert!(scratch.read("c/report/all/instances.csv").contains(&format!(",1000.0,{best_known:?},{gap:?},")));
}

#[test]
fn each_set_has_its_own_pareto_set() {
    let instances = numbered(12, |index| if index < 6 { "X" } else { "../all" });
    let scratch =
        campaign_of(&instances, 2, |instance, variant, start| usual(0, variant ^ (instance / 6), start));
    let json = json_of(&scratch, &[]);
    assert_eq!(json["pareto"], json!([QUICK, SLOW]));
    assert_eq!(
        [&json["sets"]["X"]["pareto"], &json["sets"]["../all"]["pareto"]],
        [&json!([QUICK]), &json!([SLOW])]
    );
    assert!(scratch.read("c/report/set_2/pareto.csv").contains(SLOW));
}

#[test]
fn a_cycle_is_reported_as_one() {
    // Each variant beats the next on two instances of three, and those where it fails are left out.
    let scratch = campaign_of(&numbered(15, |_| "s"), 3, |instance, variant, _| {
        let place = (variant + instance) % 3;
        Some((if place == 2 { 2000 } else { 1000 }, place as u64 + 1, 1.0))
    });
    assert_eq!(json_of(&scratch, &["--unsolved", "drop"])["cycles"].as_array().unwrap().len(), 1);
    report(&scratch, &["--unsolved", "drop"]).prints("Every variant is dominated").prints(POOR);
}

#[test]
fn an_incomplete_campaign_counts_only_the_starts_that_all_have_finished() {
    let scratch = campaign(|instance, variant, start| match (instance, variant, start) {
        (_, 2, _) | (0, 1, 1) | (1, 0, _) => None,
        // Would make every other run fail, had the other variant had this start too.
        (0, 0, 1) => Some((1, 1, 1.0)),
        _ => usual(instance, variant, start),
    });
    let run = report(&scratch, &["--json"]).says("incomplete: 43 of 72").says(POOR).says("has finished: i1.");
    let json = run.json();
    assert_eq!(json["time_to_success"]["i0"], json!({QUICK: 10.0, SLOW: 30.0}));
    assert_eq!(json["starts"], json!({"i0": 3, "i2": 4, "i3": 4, "i4": 4, "i5": 4}));
    assert_eq!(json["complete"], false);
    assert!(scratch.read("c/report/all/instances.csv").contains("\"0, 2 to 3\""));
    assert!(scratch.read("c/report/index.html").contains("The campaign is incomplete"));
}

#[test]
fn damaged_files_are_named_and_the_rest_is_used() {
    let scratch = campaign(usual);
    let unit = fs::read_dir(scratch.path("c/descents/i3")).unwrap().next().unwrap().unwrap();
    fs::write(unit.path(), "PAR1").unwrap();
    scratch.write("c/instances/i4.vrp", "");
    let run = report(&scratch, &["--json"]).says(unit.file_name().to_str().unwrap());
    assert_eq!(run.json()["starts"]["i3"], 3);
    assert!(scratch.read("c/report/index.html").contains("i4 is not measured"));
}

#[test]
fn one_variant_or_one_instance_gets_a_report_that_says_so() {
    report(&campaign_of(&numbered(6, |_| "s"), 1, usual), &[]).prints("only one variant");
    report(&campaign_of(&numbered(1, |_| "s"), 3, usual), &[]).prints("too thin for any verdict");
}

#[test]
fn hostile_names_stay_text() {
    let instances = ["<script>", "=1+1", "a_b%"].map(|name| (name.to_owned(), "<b>&"));
    let scratch = campaign_of(&instances, 3, usual);
    report(&scratch, &["--out", "r"]);
    assert_eq!(scratch.read("r/index.html").matches("<script>").count(), 1);
    for file in ["r/index.html", "r/all/profiles.svg"] {
        assert!(scratch.read(file).contains("&#60;b&#62;&#38;") && !scratch.read(file).contains("<b>"));
    }
    for stem in ["r/all/instances", "r/measures"] {
        assert!(scratch.read(&format!("{stem}.csv")).contains("\n'=1+1,"));
        assert!(scratch.read(&format!("{stem}.tex")).contains("\na\\_b\\% & "));
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let scratch = campaign(|instance, variant, start| {
        let noise = (instance as u64 * 7 + variant as u64 * 3 + u64::from(start)).pow(3) % 23;
        Some((1000 + noise, 1 + noise * variant as u64, 1.0))
    });
    let page_with = |threads| {
        Run::from(scratch.command(&["report", "c"]).env("RAYON_NUM_THREADS", threads).output().unwrap())
            .exits(0);
        scratch.read("c/report/index.html")
    };
    assert!(page_with("1") == page_with("3"));
}

#[test]
fn bad_input_is_named() {
    let scratch = campaign(|_, _, _| None);
    scratch.run(&["report", "c"]).exits(2).says("too incomplete");
    scratch.run(&["report", "nowhere"]).exits(2).says("nowhere is no campaign folder");
    for [flag, value] in [["--gamma", "-1"], ["--gamma", "nan"], ["--alpha", "0"], ["--alpha", "5"]] {
        scratch.run(&["report", "c", flag, value]).exits(2).says(flag).says("expected");
    }
    let scratch = campaign(usual);
    scratch.write("file", "").run(&["report", "c", "--out", "file"]).exits(2).prints(QUICK).says("not saved");
}
