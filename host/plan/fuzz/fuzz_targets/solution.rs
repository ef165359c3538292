//! A solution file for a fixed instance, whose depot is not its first node.
#![no_main]

use std::sync::LazyLock;

use gls_plan::{Instance, ReadOptions, check, parse_instance, parse_solution};
use gls_plan_fuzz::text;

static INSTANCE: LazyLock<Instance> = LazyLock::new(|| {
    let sheet = text(b"name,x,y,demand\na,1,2,3\nb,4,5.5,6\ndepot,0,0,0\n=c,7,8,9").unwrap();
    let options = ReadOptions { capacity: Some(10.0), ..ReadOptions::default() };
    parse_instance(&sheet.into(), &options).unwrap()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(Ok(solution)) = text(data).map(|text| parse_solution(&text, &INSTANCE)) else { return };
    let verdict = check(&INSTANCE, &solution.routes);
    if let Some(stated) = solution.stated_cost {
        stated.rounding_that_explains(&INSTANCE, &solution.routes);
    }
    let mut visits = solution.routes.concat();
    visits.sort_unstable();
    let overloaded = solution.routes.iter().any(|route| route.contains(&3) && route.len() > 1);
    assert_eq!(verdict.is_feasible(), visits == [1, 2, 3] && !overloaded);
});
