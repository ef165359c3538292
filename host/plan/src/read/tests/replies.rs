//! The shapes and units here are those of each service's documentation.

use super::*;
use crate::{CostUnit, DayOptions, Travel};

const STOPS: &str = "name,lat,lon,demand,close\nYard,50.70,6.0,0,\nMill,50.71,6.0,1,12:00";

#[test]
fn every_service_gives_distances_and_durations_in_its_own_unit() {
    let replies = [
        (r#"{"code":"Ok","distances":[[0,1500],[2000,0]],"durations":[[0,90],[120,0]]}"#, 1.0),
        (r#"{"distances":[[0,1500],[2000,0]],"durations":[[0,90],[120,0]],"metadata":{"query":{}}}"#, 1.0),
        (
            r#"{"distances":[[0,1.5],[2,0]],"durations":[[0,90],[120,0]],"metadata":{"query":{"units":"km"}}}"#,
            1e3,
        ),
        (
            r#"{"distances":[[0,1.5],[2,0]],"durations":[[0,90],[120,0]],"metadata":{"query":{"units":"mi"}}}"#,
            1609.344,
        ),
        (
            r#"{"distances":[[0,1500],[2000,0]],"times":[[0,90],[120,0]],"weights":[[0,7],[7,0]],"info":{}}"#,
            1.0,
        ),
        (
            r#"{"status":"finished","solution":{"distances":[[0,1500],[2000,0]],"times":[[0,90],[120,0]]}}"#,
            1.0,
        ),
        (
            r#"{"sources_to_targets":{"distances":[[0,1.5],[2,0]],"durations":[[0,90],[120,0]]},"units":"miles"}"#,
            1609.344,
        ),
        (
            r#"{"sources":[[{"lat":50.7,"lon":6.0},{"lat":50.71,"lon":6.0}]],"units":"kilometers","sources_to_targets":[
                [{"from_index":0,"to_index":0,"distance":0,"time":0},{"from_index":0,"to_index":1,"distance":1.5,"time":90}],
                [{"from_index":1,"to_index":0,"distance":2,"time":120},{"from_index":1,"to_index":1,"distance":0,"time":0}]]}"#,
            1e3,
        ),
        (
            r#"{"status":"OK","rows":[
                {"elements":[{"status":"ZERO_RESULTS"},{"distance":{"text":"0.9 mi","value":1500},"duration":{"value":90}}]},
                {"elements":[{"distance":{"value":2000},"duration":{"value":99},"duration_in_traffic":{"value":120}},{}]}]}"#,
            1.0,
        ),
        (
            r#"[{"originIndex":1,"status":{},"distanceMeters":2000,"duration":"120s","condition":"ROUTE_EXISTS"},
                {"destinationIndex":1,"distanceMeters":1500,"duration":"90s"},{"duration":"0s"}]"#,
            1.0,
        ),
        ("from,to,km,minutes\nYard,Mill,1.5,1.5\nMill,Yard,2,2", 1e3),
        ("from,to,distance (m),time\nYard,Mill,1500,0:01:30\nMill,Yard,2000,0:02:00", 1.0),
    ];
    for (reply, metres) in replies {
        let instance = quiet(with_roads(STOPS, reply));
        let problem = instance.problem();
        assert_eq!(problem.cost_unit, Some(CostUnit::Metres(metres)), "{reply}");
        assert_eq!(
            costs(&instance),
            [0.0, 1.5, 2.0, 0.0].map(|km| if metres == 1.0 { 1000.0 * km } else { km })
        );
        assert_eq!(*problem.travel(), Travel::Matrix(vec![0.0, 90.0, 120.0, 0.0].into()), "{reply}");
    }
}

#[test]
fn a_reply_with_durations_leaves_a_plain_sheet_plain() {
    let reply = r#"{"code":"Ok","distances":[[0,1500],[2000,0]],"durations":[[0,90],[120,0]]}"#;
    assert!(quiet(with_roads("name,demand\na,0\nb,1", reply)).is_plain());
}

#[test]
fn each_service_has_its_word_for_no_road_and_for_an_error() {
    let stops = "name,demand\na,0\nb,1";
    let without_road = [
        r#"{"sources_to_targets":[[{"from_index":0,"to_index":1,"distance":null,"time":null}],
            [{"from_index":1,"to_index":0,"distance":2,"time":9}]]}"#,
        r#"{"rows":[{"elements":[{},{"status":"NOT_FOUND"}]},{"elements":[{"distance":{"value":2}},{}]}]}"#,
        r#"[{"destinationIndex":1,"condition":"ROUTE_NOT_FOUND"},{"originIndex":1,"distanceMeters":2}]"#,
    ];
    for reply in without_road {
        assert_eq!(costs(&with_roads(stops, reply).unwrap()), [0.0, f64::INFINITY, 2.0, 0.0], "{reply}");
    }
    let errors = [
        r#"{"error":{"code":6004,"message":"Too many"},"info":{}}"#,
        r#"{"error_code":150,"error":"Too many","status_code":400,"status":"Bad Request"}"#,
        r#"{"message":"Too many","hints":[]}"#,
        r#"{"status":"MAX_ELEMENTS_EXCEEDED","error_message":"Too many","rows":[]}"#,
        r#"[{"error":{"code":400,"message":"Too many"}}]"#,
    ];
    errors.into_iter().for_each(|reply| assert_refused(with_roads(stops, reply), "\"Too many\""));
}

#[test]
fn the_unit_of_a_bare_matrix_follows_from_the_coordinates_or_the_flag() {
    let read = |distances: &str, durations: &str, units: &[(&str, &str)]| {
        let units = units.iter().map(|&(what, unit)| (what.to_owned(), unit.to_owned())).collect();
        let day = DayOptions { max_distance: crate::Measure::distance("30km"), ..DayOptions::default() };
        let options =
            ReadOptions { sheet: SheetOptions { units, ..SheetOptions::default() }, day, ..sheet_options() };
        read_files(
            [Some(STOPS.as_bytes()), Some(distances.as_bytes()), Some(durations.as_bytes()), None],
            &options,
        )
    };
    for (instance, limit) in [
        (read("0,1500\n1500,0", "0,90\n120,0", &[]), 30_000.0),
        (read("0,1.5\n1.5,0", "0,1.5\n2,0", &[]), 30.0),
        (read("0,3\n3,0", "min,Yard,Mill\nYard,0,1.5\nMill,2,0", &[("distances", "km")]), 30.0),
    ] {
        let day = quiet(instance).problem().clone();
        assert_eq!(
            (day.travel().clone(), day.vehicles[0].max_distance),
            (Travel::Matrix(vec![0.0, 90.0, 120.0, 0.0].into()), limit)
        );
    }
    assert_refused(read("0,150\n150,0", "0,90\n120,0", &[]), "Unit distances=km");
    assert_refused(read("0,1500\n1500,0", "0,90000\n90000,0", &[]), "Unit durations=s");
}
