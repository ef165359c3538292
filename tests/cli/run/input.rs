//! What `run` takes as instances and arguments.

use super::*;

fn instance(name: &str, headers: &str, customers: u32) -> String {
    let nodes = |line: fn(u32) -> String| (1..=customers + 1).map(line).collect::<String>();
    format!(
        "NAME : {name}\nTYPE : CVRP\nDIMENSION : {}\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 2\n{headers}\n\
         NODE_COORD_SECTION\n{}DEMAND_SECTION\n{}DEPOT_SECTION\n1\n-1\nEOF\n",
        customers + 1,
        nodes(|id| format!("{id} {} {}\n", id * 10, id * id % 7)),
        nodes(|id| format!("{id} {}\n", u32::from(id > 1))),
    )
}

#[test]
fn a_folder_yields_its_instances_with_their_set_and_solutions() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("mine")).unwrap();
    scratch.write("mine/one.vrp", instance("one", "", 2)).write("mine/one.sol", "Route #1: 1 2\n");
    scratch.write("mine/x.VRP", instance("X-n4-k2", "", 3)).write("mine/x.sol", "Route #1: 1\n");
    scratch.write("mine/README.md", "notes");
    run(&scratch, &format!("mine mine/one.vrp mine/one.sol {VARIANTS} --starts 1 --out out"))
        .exits(0)
        .says("the solution beside it is left out");
    let folder = Folder::open(&scratch.path("out")).unwrap();
    let sets: Vec<_> = folder.manifest().instances.iter().map(|entry| (&*entry.name, &*entry.set)).collect();
    assert_eq!(sets, [("one", "mine"), ("X-n4-k2", "X")]);
    assert_eq!([0, 1].map(|index| folder.best_known_path(index).exists()), [true, false]);
}

#[test]
fn any_name_is_kept_as_text_and_makes_a_safe_path() {
    let scratch = Scratch::new();
    let long = "é".repeat(300);
    let names = ["../../up", "<script>", "=1+1", "a_b%", "a_b?", "A_B", "_hidden", &long];
    for (customers, name) in (0..).zip(names) {
        scratch.write(&format!("{customers}.vrp"), instance(name, "", customers));
    }
    run(&scratch, &format!(". {VARIANTS} --starts 1 --out out")).exits(0);
    let folder = Folder::open(&scratch.path("out")).unwrap();
    let entries = &folder.manifest().instances;
    assert_eq!(entries.iter().map(|entry| &entry.name).collect::<Vec<_>>(), names);
    let stems: Vec<_> = entries.iter().map(|entry| &entry.stem).collect();
    assert_eq!(stems, ["up", "script", "1_1", "a_b", "a_b-2", "A_B-3", "hidden", "instance"]);
    assert_eq!(results(&scratch.path("out")).len(), names.len() * 3);
}

#[test]
fn a_fleet_limit_and_repeated_starts_are_mentioned() {
    let scratch = Scratch::new();
    scratch.write("tiny.vrp", instance("tiny", "VEHICLES : 1", 3));
    let arguments = format!("tiny.vrp {VARIANTS} --starts 100 --out out --json");
    let [fresh, resumed] = [(); 2].map(|()| {
        run(&scratch, &arguments)
            .exits(0)
            .says("leaves the fleet free")
            .says("repeats of earlier starts were kept")
    });
    // Three customers have only seven solutions for each of the five heuristics.
    let repeats = &fresh.json()["run"]["repeated_starts"]["tiny"];
    assert!((65..=95).contains(&repeats.as_u64().unwrap()), "{repeats}");
    assert_eq!(&resumed.json()["run"]["repeated_starts"]["tiny"], repeats);
}

#[test]
fn bad_input_is_named_before_anything_is_written() {
    let scratch = scratch();
    fs::create_dir(scratch.path("empty")).unwrap();
    scratch
        .write("twin.vrp", instance("ties-n31", "", 3))
        .write("far.vrp", instance("far", "DISTANCE : 30", 3));
    for (arguments, cause) in [
        ("a.vrp absent.vrp", "absent.vrp"),
        ("empty", "empty holds no .vrp or .csv file"),
        ("a.vrp twin.vrp", "a.vrp and twin.vrp are different instances, both named"),
        ("a.vrp far.vrp", "customer 2"),
        ("--variant all:fi:vnd:mild", "unknown strength"),
        ("--variant extra", "`extras`"),
        ("--shard 3/3", "I from 0 to N-1"),
        ("--starts 0", "--starts"),
        ("--threads 0", "--threads"),
    ] {
        run(&scratch, &format!("{arguments} --out out")).exits(2).says(cause);
        assert!(!scratch.path("out").exists(), "{arguments}");
    }
    run(&scratch, "a.vrp --out b.vrp").exits(2).says("b.vrp");
}
