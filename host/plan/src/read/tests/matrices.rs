use super::*;

const STOPS: &str = "id,name,demand\n7,Yard,0\n8,Mill,1\n9,Inn,1";
const COSTS: [f64; 9] = [0.0, 1.5, 2.0, 3.0, 0.0, f64::INFINITY, 5.0, 6.0, 0.0];

#[test]
fn every_form_of_a_matrix_gives_the_same_costs() {
    let forms = [
        "0,1.5,2\n3,0,inf\n5,6,0",
        "0.0e+00 1.5e+00 2.0e+00\n3.0e+00 0.0e+00 inf\n5.0e+00 6.0e+00 0.0e+00",
        "Road km\n\n;1,5;2\n3;;1e12\n5;6;",
        "0\t1.5\t2\n3\t0\tn/a\n5\t6\t0",
        ",Yard,Mill,Inn\nYard,0,1.5,2\nMill,3,0,null\nInn,5,6,0",
        "from/to,9,7,8\n8,inf,3,-\n9,-,5,6\n7,2,-,1.5",
        "Inn,Yard,Mill\n0,5,6\n2,0,1.5\ninf,3,0",
        "Inn,0,5,6\nYard,2,0,1.5\nMill,inf,3,0",
        "Yard,Mill,Inn\nYard,0,1.5,2\nMill,3,0,NA\nInn,5,6,0",
        ",Farm,yard,mill,inn\nFarm,0,9,9,9\nYard,9,0,1.5,2\nMill,9,3,0,inf\nInn,9,5,6,0",
        ",Yard,Mill,Inn\nYard,0,1.5,2\nMill,3,0,inf\nInn,5,6,0\nTotal,8,7.5,2",
        "from,to,km\nInn,Mill,6\nYard,Mill,1.5\nYard,Inn,2\nMill,Yard,3\nMill,Inn,inf\nInn,Yard,5\nInn,Farm,1",
        "Trips\nDuration (h);Origin ID;Destination ID;Distance\n1;9;8;6\n1;7;8;1,5\n1;7;9;2\n1;8;7;3\n1;8;9;-\n1;9;7;5",
        "０,１．５,２\n３,０,-1\n５,６,０",
        "0,1.5,2\n3,0,99999\n5,6,0",
        "[[0, 1.5, 2], [3, 0, null], [5, 6, 0]]",
        r#"[{"from":7,"to":8,"km":1.5},{"from":7,"to":9,"km":2},{"from":8,"to":7,"km":3},{"from":8,"to":9,"km":null},
            {"from":9,"to":7,"km":5},{"from":9,"to":8,"km":6}]"#,
        r#"{"code":"Ok","durations":[[0,9,9],[9,0,9],[9,9,0]],"distances":[[0,1.5,2],[3,0,null],[5,6,0]]}"#,
        r#"{"code":"Ok","durations":[[0,1.5,2],[3,0,null],[5,6,0]]}"#,
    ];
    for matrix in forms {
        assert_eq!(costs(&with_roads(STOPS, matrix).expect(matrix)), COSTS, "{matrix}");
    }
    let from_pandas = ",0,1,2\n0,0,1.5,2\n1,3,0,inf\n2,5,6,0";
    assert_eq!(costs(&with_roads("name,demand\na,0\nb,1\nc,1", from_pandas).unwrap()), COSTS);
}

#[test]
fn an_unlabelled_matrix_is_in_the_order_of_the_sheet_wherever_the_depot_is() {
    let instance =
        with_roads("name,depot,demand\nMill,,1\nYard,x,0\nInn,,1", "0,3,inf\n1.5,0,2\n6,5,0").unwrap();
    assert_eq!(costs(&instance), COSTS);
}

#[test]
fn a_matrix_that_does_not_fit_the_stops_is_refused() {
    let cases = [
        (",7,8\n7,0,5200\n8,5200,0", "found no \"9\""),
        ("km,Yard,Mill\nYard,0,5\nMill,5,0", "found no \"inn\""),
        ("from,to,km\n7,8,1\n8,7,1\n7,9,1\n8,9,1", "from \"Inn\" (line 4) to \"Yard\" (line 2), found none"),
        ("0,1\n1,0", "expected 3 rows of 3 costs"),
        ("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0", "expected 3 rows of 3 costs"),
        ("0,1,2,3\n1,0,2,3\n1,2,0,3", "expected 3 rows of 3 costs"),
        (
            "0,1,2\n1,0\n1,2,0",
            "line 2: expected a cost from \"Mill\" (line 3) to \"Inn\" (line 4), found none",
        ),
        ("0,1,2\n1,0,2,5\n1,2,0", "line 2: expected 3 cells"),
        ("0,1,2\n1,0,-2\n1,2,0", "line 2: expected a cost"),
        (",Yard,Mill,Pub\nYard,0,1,2\nMill,3,0,4\nPub,5,6,0", "found no \"inn\""),
        (",Yard,Mill,Inn\nYard,0,1,2\nMill,3,0,4\nPub,5,6,0", "found no \"inn\""),
        ("from,to,km\nYard,Mill,1", "expected trips from and to \"Inn\""),
        (
            r#"{"code":"TooBig","message":"Too many table coordinates"}"#,
            "answered \"TooBig\": \"Too many table",
        ),
        (r#"{"distances":[[0,1,2]]}"#, "expected 3 rows and columns"),
        (r#"{"distances":[[0,1,2],[1,0,-2],[1,2,0]]}"#, "row 2, column 3"),
        ("{\n\"distances\": [", "line 2: expected a matrix, or the reply"),
    ];
    for (matrix, expected) in cases {
        assert_refused(with_roads(STOPS, matrix), expected);
    }
}

#[test]
fn an_osrm_table_in_another_order_is_pointed_out() {
    let stops = "name,lat,lon,demand\na,50.7,6.0,0\nb,50.8,6.1,1";
    let reply = |first, second| {
        format!(r#"{{"distances":[[0,9],[9,0]],"sources":[{{"location":{first}}},{{"location":{second}}}]}}"#)
    };
    assert_eq!(with_roads(stops, &reply("[6.0001,50.7]", "[6.1,50.8]")).unwrap().warnings, []);
    assert_warns(&with_roads(stops, &reply("[6.1,50.8]", "[6.0,50.7]")).unwrap(), "in this order?");
}

#[test]
fn half_a_matrix_gives_both_directions() {
    let halves = [
        "0,1,2\n,0,3\n,,0",
        "0,1,2\n0,0,3\n0,0,0",
        "0\n1,0\n2,3,0",
        "0,0,0\n1,0,0\n2,3,0",
        ",Yard,Mill,Inn\nYard,,,\nMill,1,,\nInn,2,3,",
        ",Yard,Mill,Inn\nYard,,1,2\nMill,,,3\nInn,,,",
        "from,to,km\nYard,Mill,1\nInn,Yard,2\nMill,Inn,3",
        "[[0,1,2],[0,0,3],[0,0,0]]",
    ];
    for matrix in halves {
        let instance = with_roads(STOPS, matrix).expect(matrix);
        assert_eq!(costs(&instance), [0.0, 1.0, 2.0, 1.0, 0.0, 3.0, 2.0, 3.0, 0.0], "{matrix}");
        assert!(
            warnings(&instance).iter().chain(&instance.origin.notes).any(|it| it.contains("the way back"))
        );
    }
}

/// What a matrix holds, from the indices of two stops and the straight metres between them.
type Entry = fn(usize, usize, f64) -> f64;

/// Stops strewn over a town, and their matrix.
fn town(count: usize, entry: Entry) -> (String, String) {
    let place =
        |stop: usize| [51.0 + (stop * stop % 97) as f64 / 600.0, 7.0 + (stop * 37 % 89) as f64 / 400.0];
    let rows =
        (0..count).map(|stop| format!("S{stop},{},{},{}\n", place(stop)[0], place(stop)[1], stop.min(1)));
    let metres = |from, to| crate::Formula::GreatCircle.unrounded(place(from), place(to));
    let row = |from| {
        Vec::from_iter((0..count).map(|to| entry(from, to, metres(from, to)).to_string())).join(",") + "\n"
    };
    (format!("name,lat,lon,demand\n{}", String::from_iter(rows)), (0..count).map(row).collect())
}

#[test]
fn sound_roads_get_no_warning() {
    let roads: [Entry; 4] = [
        |from, to, metres| (metres * (1.1 + ((from * 7 + to * 3) % 10) as f64 / 15.0)).round(),
        // Minutes, with slow streets at both ends and a fast road between.
        |_, _, metres| (metres.min(2000.0) / 300.0 + metres / 1500.0).ceil(),
        // A river with one distant bridge.
        |from, to, metres| (1.3 * metres + if from % 2 != to % 2 { 20_000.0 } else { 0.0 }).round(),
        |_, _, metres| (metres * 0.013).round() / 10.0,
    ];
    for (entry, count) in roads.into_iter().flat_map(|entry| [4, 9, 60].map(|count| (entry, count))) {
        let (stops, matrix) = town(count, entry);
        quiet(with_roads(&stops, &matrix));
    }
}

#[test]
fn a_matrix_that_is_wrong_about_a_stop_names_it() {
    let (stops, matrix) = town(30, |_, _, metres| (1.3 * metres).round());
    let swapped = Vec::from_iter(stops.lines());
    let swapped =
        [&swapped[..2], &swapped[8..9], &swapped[3..8], &swapped[2..3], &swapped[9..]].concat().join("\n");
    let warning = &warnings(&with_roads(&swapped, &matrix).unwrap())[0];
    assert!(["contradicts", "\"S1\"", "\"S7\""].iter().all(|part| warning.contains(part)), "{warning}");
    let faults: [(Entry, &str); 3] = [
        (|from, _, metres| if from == 5 { 0.0 } else { metres.round() }, "only zeros from or to \"S5\""),
        (|_, to, metres| if to == 6 { 0.0 } else { metres.round() }, "only zeros from or to \"S6\""),
        (
            |from, to, metres| if (from, to) == (2, 8) { 0.0 } else { metres.round() },
            "from \"S2\" (line 4) to \"S8\"",
        ),
    ];
    for (entry, expected) in faults {
        assert_warns(&with_roads(&stops, &town(30, entry).1).unwrap(), expected);
    }
}

#[test]
fn the_study_keeps_a_marker_as_a_cost_and_says_so() {
    let options = ReadOptions { keeps_markers: true, ..sheet_options() };
    let instance =
        read_files([Some(STOPS.as_bytes()), Some(b"0,1,2\n3,0,99999\n5,6,0"), None, None], &options).unwrap();
    assert_eq!(costs(&instance)[5], 99_999.0);
    assert_warns(&instance, "counts as a cost");
}

#[test]
fn a_matrix_may_have_the_repeated_depot_or_not() {
    for matrix in ["0,1.5,2\n3,0,inf\n5,6,0", "0,1.5,2,0\n3,0,inf,3\n5,6,0,5\n0,1.5,2,0"] {
        assert_eq!(costs(&with_roads("name,demand\nYard,0\nMill,1\nInn,1\nYard,0", matrix).unwrap()), COSTS);
    }
}
