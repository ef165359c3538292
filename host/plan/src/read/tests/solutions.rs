use super::*;
use crate::read::{Solution, parse_solution};

fn solution(content: &str) -> Result<Solution> {
    let instance = sheet("name,x,y,demand\nYard,0,0,0\nMill,1,1,1\n=Inn,2,2,1\nFarm,3,3,1")?;
    parse_solution(&source(content)?, &instance)
}

#[test]
fn every_format_gives_the_same_routes() {
    let forms = [
        ("Route #1: 3 1\nRoute #2: 2\nCost 17\n# 1: Yard -> Farm", Some(17.0)),
        ("cost: 1.75e1\nROUTE #1 3\t1\nroute 7: 0, 2, 0\nRoutes 2\nTime 3.5", Some(17.5)),
        ("Instance name : t\nAuthors : K\nSolution\nRoute 1 : 3 1 \nRoute 2 : 2 ", None),
        (
            "t, Cost: 0_17\nThe tours traveled by the 2 salesmen are:\n1 4 2 1 (#2)  Cost: 9\n1 3 1 (#1)  Cost: 8",
            Some(17.0),
        ),
        (
            "NAME : t.tour\nCOMMENT : Length = 17\nTYPE : TOUR\nDIMENSION : 5\nTOUR_SECTION\n1\n4\n2\n5\n3\n-1\nEOF",
            Some(17.0),
        ),
        (r#"{"cost": 17, "routes": [[3, 1], [2]], "moves": 4}"#, Some(17.0)),
        ("route;order;stop;load\n2;1;'=Inn;1\n1;2;Mill;2\n1;1;Farm;1", None),
    ];
    for (content, cost) in forms {
        let solution = solution(content).expect(content);
        assert_eq!(solution.routes, [vec![3, 1], vec![2]], "{content}");
        assert_eq!(solution.stated_cost.map(|stated| stated.value), cost, "{content}");
    }
}

#[test]
fn both_numberings_are_understood_where_the_depot_is_not_first() {
    let instance = sheet("name,type,x,y,demand\na,,1,1,1\nb,,2,2,1\nYard,depot,0,0,0\nc,,3,3,1").unwrap();
    for content in ["Route #1: 3 1 2", "Route #1: 3 0 1", "3 4 1 2 3 (#3)"] {
        assert_eq!(
            parse_solution(&source(content).unwrap(), &instance).unwrap().routes,
            [[3, 1, 2]],
            "{content}"
        );
    }
}

#[test]
fn a_stated_cost_is_compared_to_the_decimals_that_it_has() {
    let agrees = |stated: &str, cost: f64| {
        solution(&format!("Route #1: 1\nCost {stated}")).unwrap().stated_cost.unwrap().agrees_with(cost)
    };
    assert!(agrees("555.43", 555.4349) && agrees("555.4", 555.43) && agrees("784.0", 784.0));
    assert!(!agrees("555.43", 555.4351) && !agrees("555", 555.43) && !agrees("784", f64::INFINITY));
    assert!(!agrees("4000000000001", 4e12));
}

#[test]
fn broken_solutions_are_refused() {
    let cases = [
        ("Route #1: 1\nRoute #2: 2 x", "line 2: expected a customer number"),
        ("Route #1: 1 -2", "line 1: expected a customer number"),
        ("Route #1: 99999999999", "too large"),
        ("Route 1 2 3", "line 1: expected a route such as"),
        ("Route #1: 1\n2 3", "line 2: expected a route such as"),
        ("Route #1: 1\nCost 1,5", "line 2: expected the cost"),
        ("Route #1: 1\nCost 1\nRoute #1: 1\nCost 2", "line 4: expected one cost"),
        ("hello", "found none"),
        (r#"{"routes": [["Mill"]]}"#, "lists of customer numbers"),
        ("route,order,stop\n1,1,Pub", "line 2: expected a customer of the instance"),
    ];
    for (content, expected) in cases {
        assert_refused(solution(content), expected);
    }
}
