//! Plans the demands of 100 known sites by one descent, with a variant from the paper.
#![cfg_attr(target_os = "none", no_std, no_main)]

use gls_core::{
    Descent, Engine, Error, Metric, Operators, Point, Problem, Rule, Scheme, Sparsification, Status, Storage,
    Variant,
};
use gls_firmware::{DEPOT, Orders, Output, SLICE};
use static_cell::{ConstStaticCell, StaticCell};

const CUSTOMERS: usize = 100;
const CAPACITY: u32 = 200;
const SEED: u32 = 1;
/// `all:fi:composite:strong`, without the flash that parsing it would take.
const VARIANT: Variant = Variant::new(Operators::ALL, Rule::First, Scheme::Composite, Sparsification::STRONG);
/// The host takes the reference, so that a match means something.
const ENGINE: Engine = if cfg!(target_os = "none") { Engine::Lean } else { Engine::Literal };

/// A descent only borrows its points, so sites that never change can stay in flash.
static SITES: [Point; CUSTOMERS + 1] = {
    let (mut sites, mut orders, mut customer) = ([DEPOT; _], Orders(SEED), 1);
    while customer <= CUSTOMERS {
        sites[customer] = orders.receive().0;
        customer += 1;
    }
    sites
};
static DEMANDS: ConstStaticCell<[u32; CUSTOMERS + 1]> = ConstStaticCell::new([0; _]);
static MEMORY: ConstStaticCell<Storage<{ Descent::bytes_needed(CUSTOMERS, &VARIANT, ENGINE) }>> =
    ConstStaticCell::new(Storage::new());
static DESCENT: StaticCell<Result<Descent, Error>> = StaticCell::new();

#[cfg_attr(target_os = "none", cortex_m_rt::entry)]
fn main() -> ! {
    gls_firmware::run(|out| descend(new_descent()?, out))
}

/// It is not inlined, so that its stack is free again for the search.
#[inline(never)]
fn new_descent() -> Option<&'static mut Descent<'static>> {
    let (demands, mut orders) = (DEMANDS.take(), Orders(SEED));
    demands[1..].fill_with(|| orders.receive().1);
    let problem = Problem::from_points(&SITES, Metric::Euclidean, demands, CAPACITY).ok()?;
    let room = DESCENT.uninit();
    room.write(Descent::new(&problem, &VARIANT, ENGINE, MEMORY.take())).as_mut().ok()
}

#[inline(never)]
fn descend(descent: &mut Descent, out: &mut Output) -> Option<()> {
    let one_route_each = (1..CUSTOMERS as u32 + 1).map(|customer| [customer]);
    descent.start(&VARIANT, one_route_each, SEED.into()).ok()?;
    while descent.step(SLICE) == Status::Running {}
    out.plan("descent", descent.cost(), descent.routes().map(|route| route.iter().copied()));
    Some(())
}
