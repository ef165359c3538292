//! Problems and variants: what is accepted, and what it means.

use std::collections::HashSet;

use gls_core::{Error, Metric, ParseVariantError, Point, Problem, Variant};

#[test]
fn the_paper_has_510_variants_whose_names_read_back() {
    assert_eq!(Variant::of_paper().collect::<HashSet<_>>().len(), 510);
    for variant in Variant::of_paper() {
        assert_eq!(variant.to_string().parse(), Ok(variant));
    }
}

#[test]
fn each_variant_has_one_name() {
    for (written, name) in [
        ("rel/2/rel:r-7-fi:queue:knn-20+depot", "2/rel:r-7-fi:queue:knn-20+depot"),
        ("2/2*/rel/ex/strel/stex/stexi:bi:vnd:0.2,0.05,.1", "all:bi:vnd:medium"),
        ("2*:4-si:composite:1.0/0.000000001/0.250", "2*:4-si:composite:0.000000001/0.25/1"),
        ("2:fi:vnd:strong+depot-.3/0/1.0", "2:fi:vnd:strong+depot-0/0.3/1"),
        ("2:fi:vnd:strong+depot-0.3/0.3/0.3", "2:fi:vnd:strong+depot-0.3"),
        ("2:fi:vnd:strong+depot-0.025/0.05/0.1", "2:fi:vnd:strong"),
        ("2:fi:vnd:strong+depot-1", "2:fi:vnd:strong+depot"),
    ] {
        assert_eq!(written.parse::<Variant>().unwrap().to_string(), name);
    }
}

#[test]
fn a_bad_variant_names_its_bad_part() {
    use ParseVariantError::*;
    let strengths = ["", "0", "1.5", "0.1/0.1", "knn-0", "knn-256", "99999999999", "-0.1", "+depot"];
    let others = [
        ("all:fi:vnd", Form),
        ("all:fi:vnd:weak:", Form),
        (":fi:vnd:weak", Operators),
        ("2/3:fi:vnd:weak", Operators),
        ("all:0-fi:vnd:weak", Rule),
        ("all:r-3-si:vnd:weak", Rule),
        ("all:fi:tabu:weak", Scheme),
        ("all:fi:vnd:weak+depot-", DepotFactors),
        ("all:fi:vnd:weak+depot-0.1/0.2", DepotFactors),
        ("all:fi:vnd:weak+depot-1.1", DepotFactors),
        ("all:fi:vnd:weak+depot+depot-0.3", DepotFactors),
        ("all:fi:vnd:knn-10+depot-0.3", DepotFactors),
        ("all:fi:queue:weak+depot-0.3", DepotFactors),
    ];
    let strengths = strengths.map(|strength| (format!("all:fi:vnd:{strength}"), Sparsification));
    for (text, error) in others.map(|(text, error)| (text.to_owned(), error)).into_iter().chain(strengths) {
        assert_eq!(text.parse::<Variant>(), Err(error), "{text}");
    }
}

#[test]
fn each_metric_rounds_its_own_way() {
    let cost =
        |points: &[Point], metric| Problem::from_points(points, metric, &[0, 0], 1).unwrap().cost(0, 1);
    let plane = [Point::new(-10.0, 0.0), Point::new(20.0, 40.3)];
    let metrics = [Metric::Euclidean, Metric::Ceiling, Metric::Att, Metric::Manhattan, Metric::Maximum];
    assert_eq!(metrics.map(|metric| cost(&plane, metric)), [50, 51, 16, 70, 40]);
    let across_the_date_line = [Point::on_globe(0.0, 135.0), Point::on_globe(0.0, -135.0)];
    assert_eq!(cost(&across_the_date_line, Metric::GreatCircle { radius: 1000.0 }), 1571);
    assert_eq!(cost(&across_the_date_line, Metric::Geo), 10_020);
    let one_place = [Point::on_globe(50.0, 6.0); 2];
    let problem = Problem::from_points(&one_place, Metric::Geo, &[0, 0], 1).unwrap();
    assert_eq!([problem.cost(0, 1), problem.cost(1, 1)], [1, 0]);
}

#[test]
fn a_bad_problem_names_its_fault() {
    let with_point = |x| {
        Problem::from_points(&[Point::new(0.0, 0.0), Point::new(x, 0.0)], Metric::Euclidean, &[0, 1], 1).err()
    };
    assert_eq!(with_point(f64::NAN), Some(Error::BadCoordinate { node: 1 }));
    assert_eq!(with_point(4_294_967_295.0), None);
    assert_eq!(with_point(4_294_967_296.0), Some(Error::CostTooLarge));
    let with =
        |matrix: &[u32], demands: &[u32], capacity| Problem::from_matrix(matrix, demands, capacity).err();
    assert_eq!(with(&[], &[], 1), Some(Error::NoDepot));
    assert_eq!(with(&[0; 3], &[0, 1], 1), Some(Error::SizeMismatch { expected: 4, found: 3 }));
    assert_eq!(with(&[0, 1, 1, 9], &[0, 1], 1), Some(Error::NonZeroDiagonal { node: 1 }));
    assert_eq!(with(&[0; 4], &[1, 1], 1), Some(Error::DepotHasDemand { demand: 1 }));
    assert_eq!(
        with(&[0; 4], &[0, 2], 1),
        Some(Error::DemandAboveCapacity { customer: 1, demand: 2, capacity: 1 })
    );
    assert_eq!(with(&[0; 4], &[0, 2], u32::MAX), Some(Error::CapacityTooLarge { capacity: u32::MAX }));
}
