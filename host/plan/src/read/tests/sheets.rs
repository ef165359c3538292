use super::*;
use crate::messages::{Cause, SheetError, Unsettled, Warning};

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
        "name,x,y,weight\n,,,[kg]\nYard,0,0,0\nMill,1.5,2,1.2 t\nInn,-3,4,2.25 kg",
        "ｎａｍｅ,ｘ,ｙ,ｄｅｍａｎｄ\nYard,０,０,０\nMill,１．５,２,１２００\nInn,－３,４,２．２５",
        "name,x,y,demand\nMill,1.5,2,1200\nInn,-3,4,2.25\nYard,0,0,",
        "name,x,y,demand\nYard,0,0,0\nMill,1.5,2,'1200\nSubtotal north,,,1200\nInn,-3,4,2.25\nYard,0,0,0\n,,,1202.25",
        "name,x,y,demand,Depot?\nMill,1.5,2,1200,no\nYard,0,0,0,TRUE\nInn,-3,4,2.25,N",
        "name,x,y,demand,type\nYard,0,0,0,start\nMill,1.5,2,1200,\nInn,-3,4,2.25,\nBack,0,0,0,end",
        "name,ship to,x,y,demand,Amount Due,delivery date\nYard,,0,0,0,,\nMill,a,1.5,2,1200,9,2026-03-01\nInn,b,-3,4,2.25,8,",
        "name,type,x,y,demand\nMill,shop,1.5,2,1200\nYard,Depot,0,0,0\nInn,shop,-3,4,2.25",
    ];
    let clean = sheet(CLEAN).unwrap();
    assert_eq!(costs(&clean)[..3], [0.0, 2.5, 5.0]);
    assert_eq!(Vec::from_iter(clean.problem().demands()), [0.0, 1200.0, 2.25]);
    assert_eq!(clean.warnings, []);
    for content in sheets {
        assert_eq!(essence(&sheet(content).unwrap()), essence(&clean), "{content}");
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
    let with_depot = |depot: &str| {
        sheet_with(content, SheetOptions { depots: vec![depot.to_owned()], ..SheetOptions::default() })
    };
    for depot in ["Yard", "yard", "8"] {
        assert_eq!(essence(&with_depot(depot).unwrap()), essence(&sheet(CLEAN).unwrap()));
    }
    assert_warns(&with_depot("Inn").unwrap(), "its demand of 2.25 needs no vehicle");
    assert_refused(with_depot("Farm"), "no stop has that name or id");
    assert_refused(
        sheet(content.replace("Yard", "Farm")),
        "line 2: the first row is the depot, but \"Mill\" (line 2) has demand 1200",
    );
}

#[test]
fn stops_that_share_a_name_are_told_apart_or_pointed_out() {
    let instance = sheet("id,name,x,y,demand\n1,,0,0,0\n2,Inn,1,1,1\n3,Inn,2,2,1\n4,Total,3,3,1").unwrap();
    assert_eq!(instance.problem().stop_names, ["1", "Inn (2)", "Inn (3)", "Total"]);
    let chain =
        quiet(sheet("name,x,y,demand,address\nYard,0,0,0,\nInn,1,1,1,Quay\nInn,2,2,1,Hill\nInn,2,2,3,Hill"));
    assert_eq!(chain.problem().stop_names, ["Yard", "Inn", "Inn", "Inn"]);
    assert_eq!(chain.origin.labels, ["Yard", "Inn (Quay)", "Inn (Hill) (line 4)", "Inn (Hill) (line 5)"]);
    assert_warns(&sheet(format!("{CLEAN}Inn,-3,4,2.25")).unwrap(), "\"Inn\" (line 5) repeats line 4");
}

#[test]
fn doubtful_sheets_are_read_with_a_warning() {
    assert_warns(&sheet("name,x,y,demand,floor\na,0,0,0,5").unwrap(), "columns not used: \"floor\"");
    assert_warns(&sheet("name,x,y,demand\na,6.08,50.77,0\nb,6.1,50.8,1").unwrap(), "look like degrees");
    assert_warns(&sheet(format!("{CLEAN}Depot 2,9,9,0")).unwrap(), "taken for a depot by its name");
    let cases = [
        ("name,x,y\na,0,0\nb,1,1", "each stop counts as 1"),
        ("name,x,y,demand,amount\na,0,0,0,\nb,1,1,1,30", "columns not used: \"amount\""),
        ("name,x,y,demand,date\na,0,0,0,1.3.2026\nb,1,1,1,2.3.2026", "columns not used: \"date\""),
        ("name,x,y,demand,notes\na,0,0,0,\nb,1,1,1,not after 10am", "\"notes\" names a time on line 3"),
        ("name,x,y,demand,type\na,0,0,0,\nb,1,1,1,swap", "\"swap\" in the column \"type\""),
        ("name,x,y,demand,type\na,0,0,0,\nb,1,1,1,warehouse", "may be a depot: \"b\""),
        ("name,x,y,demand\na,0,0,0\nb,1,1,1.200\nc,2,2,2.500", "are read as fractions"),
        ("name,x,y,demand\na,0,0,0\nb,1,1,1\nTotal,,,7", "taken for a total, not a stop: line 4"),
        ("name,lat,lon,kg\na,50.7,6.1,0\nb,50.8,6.2,1\nc,6.1,50.8,1", "swapped for \"c\""),
        ("name,lat,lon,kg\na,50.7,6.1,0\nb,50.8,6.2,1\nc,50.8,-6.2,1", "far from all other stops: \"c\""),
        ("name,lat,lon,kg\na,50.7,6.1,0\nb,0,0,1", "in the Atlantic, for \"b\""),
        ("name,lat,lon,kg\na,-73.9,40.7,0\nb,-73.8,40.8,1", "near a pole"),
    ];
    cases.into_iter().for_each(|(content, expected)| assert_warns(&sheet(content).expect(content), expected));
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
        ("name,x,y,kg\na,0,0,0\nb,1,1,800\nc,2,2,1.200", "line 4: \"1.200\" could be 1.2 or 1200"),
        ("name,x,y,kg\na,0,0,0\nb,1,1,800\nc,2,2,1.234", "could be 1.234 or 1234"),
        ("name;lat;lon;kg\na;5.5;6.5;0\nb;5.6;6.6;1.234", "pass Decimal"),
        ("name,x,y,kg\na,0,0,0\nb,1,1,3 pallets", "another unit"),
        (
            "name,x,y,demand\na,0,0,0\nb,1,1,3 pallets\nc,1,1,3 boxes",
            "line 4: \"3 boxes\" is in another unit",
        ),
        ("name,lat,lon,demand\na,120,30,0", "swapped?"),
        ("name,x,y,demand,depot\na,0,0,0,North\nb,1,1,1,South", "Tying a stop to a depot"),
        ("name,x,demand\na,0,0", "both x and y"),
        ("name,demand\na,0", "or road costs from Matrix"),
        ("name,x,y,demand", "expected stops below this header"),
        ("a,0,0,0\nb,1,1,1", "line 1: expected a CVRPLIB instance"),
        ("name,x,y,weight,volume\na,0,0,0,0\nb,1,1,1,1", "are 2 loads, and Capacity is one number"),
        ("name,x,y,demand,Due Date\na,0,0,0,9:00", "the column \"Due Date\" needs travel times"),
        ("name,lat,lon,demand,tw_end\na,0,0,0,540", "needs travel times"),
        ("name,x,y,demand,open,open 2\na,0,0,0,5,9", "several windows are not supported"),
        ("name,x,y,demand,break time\na,0,0,0,5", "line 2: breaks are not supported"),
        ("name,x,y,demand,type\na,0,0,0,reload", "reloading and shipments are not supported"),
        ("name,lat,lon,pickup lat,demand\na,1,1,2,0", "shipments from one stop to another are not supported"),
        ("name,x,y,demand,skills\na,0,0,0,\nb,1,1,1,crane", "which Fleet must list"),
    ];
    for (content, expected) in cases {
        assert_refused(sheet(content), expected);
    }
    assert_refused(read(CLEAN), "needs Capacity");
}

#[test]
fn degrees_are_read_however_they_are_written() {
    let clean = quiet(sheet("name,lat,lon,kg\na,50.5,-6.25,0\nb,50.6,-6.3,1"));
    for content in [
        "name,X (lon),Y (lat),kg\na,-6.25,50.5,0\nb,-6.3,50.6,1",
        "name;lat;lon;kg\na;50°30'N;6°15'00\"W;0\nb;N 50,6;6,3° W;1",
        "name,GPS,kg\na,\"50.5, -6.25\",0\nb,\"(50.6,-6.3)\",1",
        "name,lon/lat,kg\na,-6.25 50.5,0\nb,-6.3 50.6,1",
    ] {
        assert_eq!(quiet(sheet(content)).problem(), clean.problem(), "{content}");
    }
}

#[test]
fn flags_settle_what_is_in_doubt() {
    let content = "Wer;Rechts;Hoch;Stk;kg;Etage\nYard;0;0;0;0;1\nMill;1,5;2;1.200;7;2\nInn;-3;4;2,25;8;3";
    let named = columns(&[("x", "rechts"), ("y", "Hoch"), ("load", "Stk"), ("ignore", "Etage")]);
    assert_eq!(essence(&quiet(sheet_with(content, named))), essence(&sheet(CLEAN).unwrap()));
    assert_refused(sheet_with(CLEAN, columns(&[("load", "Stk")])), "but the headings are \"name\", \"x\"");
    assert_refused(sheet_with(CLEAN, columns(&[("count", "demand")])), "cannot have a column for count");
    for (mark, demand) in [(crate::DecimalMark::Point, 1.2), (crate::DecimalMark::Comma, 1200.0)] {
        let options = SheetOptions { decimal_mark: Some(mark), ..SheetOptions::default() };
        assert_eq!(
            quiet(sheet_with("name;x;y;kg\na;0;0;0\nb;1;1;1.200", options)).problem().stop(1).delivery[0],
            demand
        );
    }
}

#[test]
fn a_stop_may_be_called_total_or_depot() {
    let content = "name,x,y,demand\nYard,0,0,0\na,1,1,1\nb,2,2,1\nTotal,7,3,2\nHome Depot,4,4,1";
    assert_eq!(quiet(sheet(content)).customers(), 4);
}

#[test]
fn a_program_can_tell_errors_and_warnings_apart_without_their_text() {
    let stops = "name,x,y,kg\nYard,0,0,0\nMill,3,4,6000";
    assert!(matches!(*read(stops).unwrap_err().cause, Cause::Unsettled(Unsettled::NoCapacity)));
    let error = sheet(stops).unwrap_err();
    assert!(matches!(*error.cause, Cause::Sheet(SheetError::AboveCapacity { demand: 6000.0, .. })));
    assert_eq!(error.line, Some(3));
    assert_eq!(sheet("name,x,y\nYard,0,0\nMill,3,4").unwrap().warnings, [Warning::NoDemands]);
}
