//! Plans 50 stops with time windows, for two kinds of vehicle, and then takes a late order.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
mod board;
mod output;
#[path = "day_plans.rs"]
mod plans;

#[cfg(not(target_os = "none"))]
fn main() {
    let out = &mut output::Output(&mut |text| print!("{}", String::from_utf8_lossy(text)));
    plans::Planner::new().print_plans(out).expect("the orders can be planned");
}
