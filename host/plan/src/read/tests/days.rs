//! Sheets with windows, several loads, depots and a fleet.

use super::*;
use crate::{ALWAYS, DayOptions, Vehicle};

const HOUR: f64 = 3600.0;
const STOPS: &str = "name,type,lat,lon,kg,crates,skills\nEast,depot,51,7.1,,,\nMill,,51.1,7,20,2,Cooling\nWest,depot,51,6.9,,,";

fn at_speed() -> ReadOptions {
    ReadOptions { day: DayOptions { speed: Some(36.0), ..DayOptions::default() }, ..ReadOptions::default() }
}

fn day(instance: &Instance) -> &Problem {
    assert!(!instance.is_plain());
    instance.problem()
}

/// A sheet with one stop, which has these further columns.
fn stop_with(headings: &str, cells: &str) -> Result<Instance> {
    read_with(format!("name;lat;lon;{headings}\nYard;51;7\nMill;51.1;7;{cells}"), &at_speed())
}

fn with_fleet(stops: &str, fleet: &str) -> Result<Instance> {
    read_files([Some(stops.as_bytes()), None, None, Some(fleet.as_bytes())], &at_speed())
}

#[test]
fn a_window_is_read_however_it_is_written() {
    let forms = [
        ("open;close", "8:30;14:00"),
        ("Earliest;Latest", "08:30:00;14:00:00"),
        ("from;to", "8:30am;2 PM"),
        ("readyTime (min);dueTime (min)", "510;840"),
        ("tw_start_s;tw_end_s", "30600;50400"),
        ("von;bis", "8.30;14 Uhr"),
        ("open (h);close (h)", "8,5;14"),
        ("Time window start;Time window end", "2026-03-01T08:30:00+01:00;2026-03-01T14:00:00.000+01:00"),
        ("deliver after;deliver by", "1.3.2026 8h30;1.3.2026 14h"),
        ("window", "08:30-14:00"),
        ("Opening hours", "8:30 – 2pm"),
        ("Zeitfenster", "von 8:30 bis 14:00"),
        ("time slot", "０８：３０～１４：００"),
    ];
    for (headings, cells) in forms {
        assert_eq!(
            day(&quiet(stop_with(headings, cells))).stop(1).task.window,
            [8.5 * HOUR, 14.0 * HOUR],
            "{headings}"
        );
    }
    let others = [
        ("window", "1-3pm", [13.0, 15.0]),
        ("window", "11-1pm", [11.0, 13.0]),
        ("window", "before noon", [0.0, 12.0]),
        ("window", "14:00-", [14.0, f64::INFINITY]),
        ("open;close", "22:00;00:00", [22.0, 24.0]),
        ("open;close", "2026-03-01 22:00;2026-03-02 02:00", [22.0, 26.0]),
    ];
    for (headings, cells, hours) in others {
        assert_eq!(
            day(&quiet(stop_with(headings, cells))).stop(1).task.window,
            hours.map(|it| it * HOUR),
            "{cells}"
        );
    }
}

#[test]
fn a_service_time_is_read_however_it_is_written() {
    for (heading, cell) in [
        ("service (min)", "15"),
        ("Service", "15 min"),
        ("duration_s", "900"),
        ("Stop time", "0:15"),
        ("service (h)", "0,25"),
    ] {
        assert_eq!(day(&quiet(stop_with(heading, cell))).stop(1).task.service_time, 900.0, "{heading}");
    }
}

#[test]
fn times_without_a_unit_are_guessed_aloud_or_refused() {
    let instance = stop_with("window;service", "8-12;15").unwrap();
    assert_eq!(
        (day(&instance).stop(1).task.window, day(&instance).stop(1).task.service_time),
        ([8.0 * HOUR, 12.0 * HOUR], 900.0)
    );
    assert_warns(&instance, "Unit \"window\"=h");
    assert_warns(&instance, "Unit \"service\"=min");
    let cases = [
        ("open;close", "480;720", "could be hours, minutes or seconds"),
        ("service", "300", "Unit \"service\"=min"),
        ("time", "10:30", "Column close=\"time\""),
        ("window", "8:00-10:00, 14:00-16:00", "several windows"),
        ("window", "9:00-5:00", "line 3: this span of time ends before it begins"),
        ("close", "25:61", "expected a time such as"),
        ("open;close", "3/1/26 8:00;3/2/26 9:00", "another date"),
    ];
    cases
        .into_iter()
        .for_each(|(headings, cells, expected)| assert_refused(stop_with(headings, cells), expected));
    let units = vec![("close".to_owned(), "min".to_owned())];
    let options = ReadOptions { sheet: SheetOptions { units, ..SheetOptions::default() }, ..at_speed() };
    assert_eq!(
        day(&quiet(read_with("lat,lon,close\n51,7,\n51,7.1,720", &options))).stop(1).task.window,
        [0.0, 12.0 * HOUR]
    );
}

#[test]
fn bare_times_on_a_plane_are_in_the_unit_of_the_distances() {
    let instance =
        quiet(sheet("id,x,y,demand,ready time,due date,service time\n0,0,0,0,0,900,0\n1,3,4,1,20,80,90"));
    assert_eq!((day(&instance).has_clock, day(&instance).stop(1).task.window), (false, [20.0, 80.0]));
}

#[test]
fn a_pickup_may_be_a_type_a_mark_or_a_column() {
    for columns in [
        "kg,type\na,0,0\nb,1,1,8,Collection",
        "kg,pickup\na,0,0\nb,1,1,8,yes",
        "weight (t),pickup kg\na,0,0\nb,1,1,0,8000",
        "pickup\na,0,0\nb,1,1,8",
    ] {
        let stop = day(&quiet(sheet(format!("name,x,y,{columns}")))).stop(1);
        assert_eq!((stop.delivery[0], stop.pickup[0]), (0.0, 8.0), "{columns}");
    }
}

#[test]
fn each_load_can_get_its_capacity_from_a_flag() {
    let capacities = vec![("pallets".to_owned(), 6.0), ("t".to_owned(), 1.5)];
    let options = ReadOptions {
        sheet: SheetOptions { capacities, ..SheetOptions::default() },
        ..ReadOptions::default()
    };
    let instance = quiet(read_with("name,x,y,kg,pallets\na,0,0,,\nb,1,1,20,2", &options));
    assert_eq!(day(&instance).vehicles[0].capacity[..2], [1500.0, 6.0]);
}

#[test]
fn a_fleet_is_read_however_it_is_written() {
    let expected = Vehicle {
        name: Some("Van".to_owned()),
        count: Some(2),
        capacity: [1500.0, 6.0, f64::INFINITY, f64::INFINITY],
        start: Some(1),
        end: None,
        shift: [7.0 * HOUR, 17.0 * HOUR],
        max_duration: 6.0 * HOUR,
        max_distance: 200_000.0,
        max_stops: Some(9),
        skills: 1,
        fixed_cost: 40.0,
        cost_per_distance: 0.0005,
        cost_per_travel_time: 0.0,
        cost_per_duration: 0.01,
    };
    let fleets = [
        "name,count,kg,crates,start,end,shift,max duration (h),max distance (km),max stops,skills,fixed cost,cost per km,cost per hour\n\
         Van,2,1500,6,West,none,07:00-17:00,6,200,9,cooling,40,0.5,36",
        "Our vans\n\nVehicle;Number;Max crates;Payload (t);Start depot;End depot;Start;End;Max hours;Range;Max jobs;Skills;Cost per day;Cost/km;Hourly rate\n\
         Van;2;6;1,5;west;last stop;7am;5pm;6;200 km;9;crane, COOLING;€40;0,50 €;36\nTotal;2",
    ];
    for fleet in fleets {
        assert_eq!(
            day(&quiet(with_fleet(STOPS, fleet))).vehicles,
            std::slice::from_ref(&expected),
            "{fleet}"
        );
    }
}

#[test]
fn a_column_that_both_sheets_have_is_a_load_and_the_fleet_may_name_the_depot() {
    let instance =
        quiet(with_fleet("name,lat,lon,Rollis\nMill,51.1,7,3\nFarm,51,7,", "name,Rollis,depot\nVan,8,Farm"));
    assert_eq!(instance.problem().stop_names, ["Farm", "Mill"]);
    assert_eq!((day(&instance).stop(1).delivery[0], day(&instance).vehicles[0].capacity[0]), (3.0, 8.0));
}

#[test]
fn vehicles_without_a_depot_or_a_count_stand_at_each_depot() {
    let instance = quiet(with_fleet(STOPS, "name,kg,crates,skills\nVan,900,6,cooling"));
    let kinds = Vec::from_iter(day(&instance).vehicles.iter().map(|kind| (kind.start, kind.end, kind.shift)));
    assert_eq!(kinds, [(Some(0), Some(0), ALWAYS), (Some(1), Some(1), ALWAYS)]);
}

#[test]
fn a_doubtful_fleet_gets_a_warning_or_is_refused() {
    let warned = [
        ("name,kg,skills\nVan,900,cooling", "no column for \"crates\""),
        ("name,kg,crates\nVan,900,6", "\"cooling\", which no vehicle has"),
        ("name,kg,crates\nVan 1,900,6", "no column called count"),
        ("name,kg,crates,fixed cost\nVan,900,6,40", "each m driven costs 1"),
        ("name,kg,crates,cost per km,cost per hour\nVan,9,6,1,20\nBike,9,6,,20", "is empty on line 3"),
        ("name,kg,crates,height\nVan,900,6,3", "columns not used in the fleet: \"height\""),
    ];
    warned
        .into_iter()
        .for_each(|(fleet, expected)| assert_warns(&with_fleet(STOPS, fleet).expect(fleet), expected));
    let refused = [
        ("name,kg,boxes\nVan,900,6", "the stops have \"crates\" and the fleet has \"boxes\""),
        ("name,count,kg\nVan,2,900", "there are 2 depots"),
        ("name,kg,start\nVan,900,North", "line 2: expected the name or id of a depot"),
        ("name,kg,break\nVan,900,30", "breaks are not supported"),
        ("name,kg,max distance\nVan,900,30", "needs a unit of distance"),
        ("name,kg,cost per km\nVan,900,1\nBike,50,", "line 3: this vehicle has no cost"),
        ("name,kg,count\nVan,900,1.5", "expected a number of vehicles"),
        ("name,kg", "expected vehicles below this header"),
    ];
    refused.into_iter().for_each(|(fleet, expected)| assert_refused(with_fleet(STOPS, fleet), expected));
}
