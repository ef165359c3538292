use super::*;
use crate::{Rounding, instance_text};

const CLEAN: &str = "\
NAME : tiny
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 30 40
3 -5 12
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
";

#[test]
fn the_hash_of_a_known_instance_never_changes() {
    assert_eq!(read(CLEAN).unwrap().problem().content_hash(), 7_864_803_127_131_490_108);
}

#[test]
fn layout_and_name_make_no_difference() {
    let shuffled = "demand_section:\n3 7\n1 0\n2 4\n-1\n\n# a remark\ncapacity=1e1\nComment: a: b\nCOMMENT more\n\
        node_coord_section\n3\t-5.0\t1.2E1 # last\n2 +30 40\n1 -0 0\nEdge_Weight_Type\teuc_2d\ndimension 3.0";
    let from_zero = "EDGE_WEIGHT_TYPE:\"EUC_2D\"\nCAPACITY:10\nNODE_COORD_SECTION\n0 0 0\n1 30 40\n2 −5 12\n\
        DEMAND_SECTION\n0 0\n1 4\n2 7\nDEPOT_SECTION 0 -1";
    let depot_last = "DIMENSION 3\nEDGE_WEIGHT_TYPE EUC_2D\nCAPACITY 10\nNODE_COORD_SECTION\n1 30 40\n2 -5 12\n\
        3 0 0\nDEMAND_SECTION\n1 4\n2 7\n3 0\nDEPOT_SECTION\n3";
    for file in [shuffled, from_zero, depot_last] {
        let instance = read(file).unwrap();
        assert_eq!(
            instance.problem().content_hash(),
            read(CLEAN).unwrap().problem().content_hash(),
            "{file}"
        );
        assert_eq!(instance.warnings, []);
    }
}

#[test]
fn every_part_of_the_problem_changes_the_hash() {
    let changes = [
        ("tiny", "tiny"),
        ("30 40", "30 41"),
        ("3 7", "3 6"),
        (": 10", ": 11"),
        ("EUC_2D", "EXACT_2D"),
        ("EUC_2D", "MAN_2D"),
        ("EOF", "VEHICLES : 2"),
        ("EOF", "DISTANCE : 200"),
        ("EOF", "DISTANCE : 200\nSERVICE_TIME : 1"),
    ];
    let hashes = changes.map(|(old, new)| read(CLEAN.replace(old, new)).unwrap().problem().content_hash());
    assert_eq!(std::collections::BTreeSet::from(hashes).len(), changes.len());
}

#[test]
fn each_weight_type_has_its_own_cost() {
    // The ATT pair opens TSPLIB's att48, and the GEO pair its burma14.
    let cases = [
        ("EUC_2D", ["0 0", "1.5 2"], 3),
        ("EUC_2D", ["0 0", "1 1"], 1),
        ("CEIL_2D", ["0 0", "1 1"], 2),
        ("CEIL_2D", ["0 0", "3 4"], 5),
        ("MAN_2D", ["0 0", "3 -4.2"], 7),
        ("MAX_2D", ["0 0", "3 -4.6"], 5),
        ("ATT", ["6734 1453", "2233 10"], 1495),
        ("GEO", ["16.47 96.10", "16.47 94.44"], 153),
        ("GREAT_CIRCLE", ["0 0", "1 0"], 111_195),
    ];
    for (name, places, cost) in cases {
        let instance = read(with_places(&format!("EDGE_WEIGHT_TYPE : {name}"), &places)).unwrap();
        assert_eq!(costs(&instance), [0.0, cost.into(), cost.into(), 0.0], "{name}");
        assert_eq!(instance.plain().cost(0, 1), cost, "{name}");
    }
    let exact = read(with_places("EDGE_WEIGHT_TYPE : EXACT_2D", &["0 0", "1 1"])).unwrap();
    assert_eq!(costs(&exact)[1], 2_f64.sqrt());
}

#[test]
fn all_nine_matrix_layouts_give_the_same_costs() {
    let layouts = [
        ("FULL_MATRIX", "99 1 2 3 1 -1 4\n5 2 4 inf 6 3 5 6 x"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_ROW", "1 2\n3 4\n5 6\n-1"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ];
    let expected = [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0].map(f64::from);
    for (layout, numbers) in layouts {
        let instance = read(with_matrix(&format!("EDGE_WEIGHT_FORMAT : {layout}"), 4, numbers)).unwrap();
        assert_eq!(costs(&instance), expected, "{layout}");
    }
}

#[test]
fn a_matrix_beats_coordinates_and_follows_the_depot() {
    let file = "EDGE_WEIGHT_TYPE EUC_2D\nCAPACITY 9\nNODE_COORD_SECTION\n1 0 0\n2 0 0\n3 0 0\n\
        EDGE_WEIGHT_SECTION\n0 12 13\n21 0 23\n31 32 0\nDEMAND_SECTION\n1 5\n2 0\n3 6\nDEPOT_SECTION\n2";
    let instance = read(file).unwrap();
    assert_eq!(costs(&instance), [0, 21, 23, 12, 0, 13, 32, 31, 0].map(f64::from));
    assert_eq!(instance.plain().demands(), [0, 5, 6]);
    assert_eq!(instance.problem().stop_names, ["node 2", "node 1", "node 3"]);
}

#[test]
fn limits_reach_the_search_even_after_eof() {
    let instance = read(format!("{CLEAN}VEHICLES : 2\nDISTANCE : 120.5\nSERVICE_TIME : 3\nthanks")).unwrap();
    assert_eq!(instance.plain().max_routes(), Some(2));
    assert_eq!(instance.plain().length_limit(), Some(gls_core::LengthLimit::new(120, 3)));
    assert_warns(&instance, "line 21 comes after EOF");
}

#[test]
fn mistakes_are_named_with_their_line() {
    let cases = [
        ("2 30 40", "2 30 forty", "line 8: expected a coordinate"),
        ("2 30 40", "2 30 nan", "line 8: expected a coordinate"),
        ("2 30 40", "2 30 1e300", "line 8: expected a coordinate"),
        ("2 30 40", "2 30", "line 8: expected a node id and two coordinates"),
        ("2 30 40", "2 30,5 40", "line 8: found \"30,5\": write numbers with a decimal point"),
        ("2 30 40", "3 30 40", "line 9: node 3 was already listed on line 8"),
        ("2 30 40", "4 30 40", "line 8: expected a node id from 1 to 3"),
        ("2 30 40\n", "", "line 6: node 2 is missing"),
        ("3 7", "3 11", "line 13: customer 2 (node 3) has demand 11, above the capacity of 10"),
        ("3 7", "3 -7", "line 13: the demand \"-7\" is negative: a pickup"),
        ("3 7", "3 7 2", "line 13: expected a node id and one demand"),
        ("1 0\n2 4", "1 1\n2 4", "line 11: the depot, node 1, has demand 1"),
        (": 10", ": 0", "line 5: expected a capacity"),
        ("CAPACITY : 10\n", "", "there is no CAPACITY"),
        ("EOF", "CAPACITY : 9", "line 17: CAPACITY was already given on line 5"),
        ("EOF", "VEHICLES : 0", "line 17: expected at least 1 vehicle"),
        ("EUC_2D", "EUC_3D", "line 4: expected EDGE_WEIGHT_TYPE EUC_2D"),
        ("EUC_2D", "EXPLICIT", "there is no EDGE_WEIGHT_SECTION"),
        (": 3", ": 4000000000", "line 3: DIMENSION 4000000000 is too large: the limit is 1000000"),
        (": 3", ": 1000000", "line 6: node 4 is missing"),
        (": 3", ": 0", "line 3: expected at least one node"),
    ];
    for (old, new, expected) in cases {
        assert_refused(read(CLEAN.replace(old, new)), expected);
    }
    assert_refused(read(with_matrix("", 2, "0 1 1")), "expected 4 numbers for 2 nodes as FULL_MATRIX");
    assert_refused(read(with_matrix("", 2, "0 1 1 0 5")), "found 5");
    assert_refused(read(with_matrix("", 2, "0 1\n-1 0")), "line 4: expected a cost");
    assert_refused(
        read(with_matrix("", 2, "0").replace("N : 2", "N : 15002")),
        "15000 customers with a matrix",
    );
}

#[test]
fn constraints_that_we_do_not_model_are_refused_by_name() {
    let cases = [
        (": CVRP", ": CVRPTW", "line 2: TYPE is CVRPTW, but there is no TIME_WINDOW_SECTION"),
        (": CVRP", ": PDPTW", "shipments from one stop to another are not supported"),
        (": CVRP", ": TSP", "found \"TSP\""),
        ("EOF", "RELEASE_TIME_SECTION\n1 0", "line 17: release times are not supported"),
        ("EOF", "EOF\nRELEASE_TIME_SECTION\n1 0", "line 18: release times are not supported"),
        ("EOF", "TIME_WINDOW_SECTION\n1 0 9", "line 17: node 2 is missing"),
        ("EOF", "MAX_STOPS : 2", "unknown keyword \"MAX_STOPS\""),
    ];
    for (old, new, expected) in cases {
        assert_refused(read(CLEAN.replace(old, new)), expected);
    }
    assert_refused(
        read("C101\nCUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME\n0 40 50 0 0"),
        "the number of vehicles",
    );
}

#[test]
fn what_we_write_reads_back_as_the_same_problem() {
    let limits = "VEHICLES : 2\nDISTANCE : 1e7\nSERVICE_TIME : 0.25";
    let mut files = vec![with_matrix(limits, 3, "0 1.25 inf 3 0 4 5 6 0")];
    for name in ["EUC_2D", "EXACT_2D", "CEIL_2D", "ATT", "MAN_2D", "MAX_2D", "GEO", "GREAT_CIRCLE"] {
        files
            .push(with_places(&format!("EDGE_WEIGHT_TYPE : {name}\n{limits}"), &["0.1 0.2", "-3 14.000001"]));
    }
    for file in files {
        for rounding in [Some(Rounding::Nearest), Some(Rounding::None)] {
            let instance = read_with(&file, &ReadOptions { rounding, ..ReadOptions::default() }).unwrap();
            let copy = read(instance_text(&instance, Some("two\nlines"))).unwrap();
            assert_eq!(copy.problem(), instance.problem());
        }
    }
}
