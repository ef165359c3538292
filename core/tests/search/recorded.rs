//! The descents in `fixtures/descents`. An independent implementation made `expected.tsv`. Version 0.1.0 made
//! `promised.tsv`, for variants beyond the paper's: stored campaigns rest on those results, so it never changes.

use gls_core::{Descent, Metric, Point, Problem, Variant};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../fixtures/descents/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn numbers(line: &str) -> Vec<i32> {
    line.split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

fn reproduces_all_rows_of(name: &str) {
    let instance = fixture(&format!("{name}.vrp"));
    let rows = |width| instance.lines().map(numbers).filter(move |row| row.len() == width);
    let points: Vec<_> = rows(3).map(|row| Point::new(row[1].into(), row[2].into())).collect();
    let demands: Vec<_> = rows(2).map(|row| row[1] as u32).collect();
    let capacity = numbers(instance.lines().find(|line| line.starts_with("CAPACITY")).unwrap())[0] as u32;
    let problem = Problem::from_points(&points, Metric::Euclidean, &demands, capacity).unwrap();
    let start: Vec<_> = fixture(&format!("{name}.start.sol"))
        .lines()
        .filter(|line| line.starts_with("Route"))
        .map(|line| numbers(line).into_iter().map(i32::unsigned_abs).collect::<Vec<_>>())
        .collect();

    let table = fixture("expected.tsv") + &fixture("promised.tsv");
    let expected: Vec<_> = table.lines().filter(|line| line.starts_with(name)).collect();
    assert_eq!(expected.len(), (1224 + 27) / 3);
    for engine in crate::engines() {
        for row in &expected {
            let variant: Variant = row.split('\t').nth(1).unwrap().parse().unwrap();
            let mut memory = vec![0xa5; Descent::bytes_needed(problem.customers(), &variant, engine)];
            let mut descent = Descent::new(&problem, &variant, engine, &mut memory).unwrap();
            descent.start(&variant, &start, 0).unwrap();
            descent.run();
            let found =
                format!("{name}\t{variant}\t{}\t{}\t{}", descent.cost(), descent.moves(), descent.work());
            assert_eq!(&found, row, "{engine:?}");
        }
    }
}

#[test]
fn with_many_ties() {
    reproduces_all_rows_of("ties-n31");
}

#[test]
fn with_short_routes() {
    reproduces_all_rows_of("short-n81");
}

#[test]
fn with_long_routes() {
    reproduces_all_rows_of("long-n151");
}
