use super::*;

const CLEAN: &str = "name,x,y,demand\nYard,0,0,0\nMill,1.5,2,1200\nInn,-3,4,2.25\n";

#[test]
fn ordinary_sheets_give_the_same_problem_and_names() {
    let sheets = [
        "Name;X;Y;Demand\nYard;0;0;\nMill;1,5;2;1.200\nInn;-3;4;2,25",
        "sep=;\nKunde;X-Koordinate;Y-Koordinate;Menge (kg)\nYard;0;0;0\nMill;1,500;2;1 200\nInn;-3;4;2,25",
        "stop\tx\ty\tquantity\nYard\t0\t0\t0\nMill\t1.5\t2\t1,200\nInn\t-3\t4\t2.25",
        "Tuesday, north\n,,,\n\nName,X,Y,Demand,\n,,,\nYard,0,0,0,\n\nMill,1.5,2,1.2e3,\nInn,-3,4,2.25,\n,,,",
        "weight_kg , ycoord , xcoord , customerName\n0, 0, 0, \"Yard\"\n\"1,200.0\", 2, 1.5, Mill\n2.25,4,-3,Inn",
        ",id,name,x,y,demand,ready time\n0,7,Yard,0,0,0,\n1,8,Mill,1.5,2,1200,0\n2,9,Inn,-3,4,2.25,",
        "name,x,y,demand,note\nYard,0,0,0,\"gate 2,\nring\"\nname,x,y,demand,note\nMill,1.5,2,1200\nInn,-3,4,2.25",
        "Baustelle|x|y|load\nYard|0|0|0\nMill|1.5|2|1200\nInn|-3|4|2.25\nTotal|-1.5|6|1202.25",
        "name,type,x,y,demand\nMill,shop,1.5,2,1200\nYard,Depot,0,0,0\nInn,shop,-3,4,2.25",
    ];
    let clean = sheet(CLEAN).unwrap();
    assert_eq!(costs(&clean)[..3], [0.0, 2.5, 5.0]);
    assert_eq!(clean.description().demands, [0.0, 1200.0, 2.25]);
    assert_eq!(clean.warnings, [""; 0]);
    for content in sheets {
        assert_eq!(sheet(content).unwrap().description(), clean.description(), "{content}");
    }
}

#[test]
fn latitude_and_longitude_give_great_circle_metres() {
    // One degree of a great circle is 111,195 m, and at 60° north a degree of longitude is half of that.
    let instance = sheet("id;Lng;Lat;qty\na;179,500;60;0\nb;-179,500;60°;1\nc;179,500;61;1").unwrap();
    assert_eq!(costs(&instance)[..3], [0.0, 55_597.0, 111_195.0]);
}

#[test]
fn the_depot_is_found_by_name_or_id() {
    let content = "id,name,x,y,demand\n7,Mill,1.5,2,1200\n8,Yard,0,0,0\n9,Inn,-3,4,2.25";
    let with_depot =
        |depot: &str| read_with(content, &ReadOptions { depot: Some(depot.to_owned()), ..sheet_options() });
    for depot in ["Yard", "yard", "8"] {
        assert_eq!(with_depot(depot).unwrap().description(), sheet(CLEAN).unwrap().description());
    }
    assert_warns(&with_depot("Inn").unwrap(), "its demand of 2.25 needs no vehicle");
    assert_refused(with_depot("Farm"), "no stop has that name or id");
    assert_refused(sheet(content), "line 2: the first row is the depot, but \"Mill\" has demand 1200");
}

#[test]
fn stops_that_share_a_name_are_told_apart_or_pointed_out() {
    let instance = sheet("id,name,x,y,demand\n1,,0,0,0\n2,Inn,1,1,1\n3,Inn,2,2,1\n4,Total,3,3,1").unwrap();
    assert_eq!(instance.description().stop_names, ["1", "Inn (2)", "Inn (3)", "Total"]);
    assert_warns(&sheet(CLEAN.replace("Mill", "Inn")).unwrap(), "lines 3 and 4 are both called \"Inn\"");
}

#[test]
fn doubtful_sheets_are_read_with_a_warning() {
    assert_warns(&sheet("name,x,y,demand,phone\na,0,0,0,555").unwrap(), "columns not used: \"phone\"");
    assert_warns(&sheet("name,x,y,demand\na,6.08,50.77,0\nb,6.1,50.8,1").unwrap(), "look like degrees");
    assert_warns(&sheet(format!("{CLEAN}Depot 2,9,9,0")).unwrap(), "there is only one depot");
}

#[test]
fn ambiguous_and_broken_sheets_are_refused() {
    let cases = [
        ("name;x;y;demand\na;0;0;0\nb;1;1;1.200", "line 3: \"1.200\" could be 1.2 or 1200"),
        ("name,x,y,demand\na,0,0,0\nb,1,1,\"1,200\"", "line 3: \"1,200\" could be 1.2 or 1200"),
        ("name;x;y;demand\na;0.5;0;0\nb;1;1;1,200", "line 3: \"1,200\" could be 1.2 or 1200"),
        ("name,x,y,demand\n\n\na,0,0,0\n\nb,1,5,2,5,3", "line 6: expected 4 cells as in the header, found 6"),
        ("name,x,y,demand\na,0,0,0\nb,1,1,", "line 3: expected a demand for \"b\""),
        ("name,x,y,demand\na,0,0,0\nb,1,,1", "line 3: expected a coordinate"),
        ("name,x,y,demand\na,0,0,0\nb,1,1,1 2", "line 3: expected a demand"),
        ("name,x,y,demand\na,0,0,0\nb,1,1,5001", "line 3: \"b\" has demand 5001, above the capacity of 5000"),
        ("name,lat,lon,demand\na,120,30,0", "line 2: expected a latitude"),
        ("name,x,y,demand,note\na,0,0,0,\"open\nb,1,1,1,\nc,2,2,1,", "line 2: a quote opens on this line"),
        ("name,x,y\na,0,0", "line 1: expected a column called demand"),
        ("name,x,demand\na,0,0", "both x and y"),
        ("name,demand\na,0", "or road costs from --matrix"),
        ("name,x,y,demand", "expected stops below this header"),
        ("a,0,0,0\nb,1,1,1", "line 1: expected a CVRPLIB instance"),
        ("name,x,y,weight,volume\na,0,0,0,0", "several capacities are not supported"),
        ("name,x,y,demand,Due Date\na,0,0,0,9:00", "line 2: time windows are not supported"),
        ("name,x,y,demand,tw_end\na,0,0,0,540", "time windows are not supported"),
        ("name,x,y,demand,service_time\na,0,0,0,5", "service times are not supported"),
        ("name,x,y,demand,pickup quantity\na,0,0,0,5", "pickups are not supported"),
        ("name,x,y,demand,is_depot\na,0,0,0,1\nb,1,1,0,yes", "line 3: several depots are not supported"),
    ];
    for (content, expected) in cases {
        assert_refused(sheet(content), expected);
    }
    assert_refused(read(CLEAN), "needs --capacity");
}
