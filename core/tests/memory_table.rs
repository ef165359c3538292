//! The table of memory against size in `docs/embedding.md` is what `bytes_needed` returns.

use gls_core::{Descent, Engine, Footprint, Solver};

fn kibibytes(bytes: usize) -> String {
    let digits = bytes.div_ceil(1024).to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

fn row(name: &str, bytes_needed: impl Fn(usize) -> usize) -> String {
    let cells = [20, 50, 100, 200, 1000, 10_000].map(|customers| kibibytes(bytes_needed(customers)));
    format!("| {name} | {} |\n", cells.join(" | "))
}

#[test]
fn the_documented_sizes_are_true() {
    let mut table = "| KiB for this many customers | 20 | 50 | 100 | 200 | 1,000 | 10,000 |\n".to_owned();
    table += "| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n";
    for footprint in [Footprint::Small, Footprint::Full] {
        table +=
            &row(&format!("solver, `{footprint:?}`"), |customers| Solver::bytes_needed(customers, footprint));
    }
    for text in ["all:fi:queue:knn-10", "all:fi:composite:strong", "all:fi:composite:weak"] {
        let variant = text.parse().unwrap();
        for (name, engine) in [("Lean", Engine::Lean), ("Fast", Engine::default())] {
            table += &row(&format!("`{text}`, `{name}`"), |customers| {
                Descent::bytes_needed(customers, &variant, engine)
            });
        }
    }
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/embedding.md")).unwrap();
    assert!(page.contains(&table), "docs/embedding.md should hold this table:\n\n{table}");
}
