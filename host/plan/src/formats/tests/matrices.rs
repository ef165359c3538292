use super::*;

const STOPS: &str = "id,name,demand\n7,Yard,0\n8,Mill,1\n9,Inn,1";
const COSTS: [f64; 9] = [0.0, 1.5, 2.0, 3.0, 0.0, f64::INFINITY, 5.0, 6.0, 0.0];

fn with_roads(stops: &str, matrix: &str) -> Result<Instance> {
    parse_instance(&text(stops)?, Some(&text(matrix)?), &sheet_options())
}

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
        ("0,1\n1,0", "expected 3 rows of 3 costs"),
        ("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0", "expected 3 rows of 3 costs"),
        ("0,1,2,3\n1,0,2,3\n1,2,0,3", "expected 3 rows of 3 costs"),
        ("0,1,2\n1,0\n1,2,0", "line 2: expected a cost to each of the 3 stops, found an empty cell"),
        ("0,1,2\n1,0,2,5\n1,2,0", "line 2: expected 3 cells"),
        ("0,1,2\n1,0,-2\n1,2,0", "line 2: expected a cost"),
        (",Yard,Mill,Pub\nYard,0,1,2\nMill,3,0,4\nPub,5,6,0", "found no \"inn\""),
        (",Yard,Mill,Inn\nYard,0,1,2\nMill,3,0,4\nPub,5,6,0", "found no \"inn\""),
        ("from,to,km\nYard,Mill,1", "expected a row from \"yard\" to \"inn\""),
        (r#"{"code":"TooBig","message":"Too many table coordinates"}"#, "OSRM answered \"TooBig\""),
        (r#"{"distances":[[0,1,2]]}"#, "expected 3 rows and columns"),
        (r#"{"distances":[[0,1,2],[1,0,-2],[1,2,0]]}"#, "row 2, column 3"),
        ("{\n\"distances\": [", "line 2: expected the reply of OSRM's table service"),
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
    assert_eq!(with_roads(stops, &reply("[6.0001,50.7]", "[6.1,50.8]")).unwrap().warnings, [""; 0]);
    assert_warns(&with_roads(stops, &reply("[6.1,50.8]", "[6.0,50.7]")).unwrap(), "in this order?");
}
