//! Instances after the generator of Uchoa, Pecin, Pessoa, Poggi, Vidal and Subramanian (2017).

use anyhow::{Result, ensure};
use clap::ValueEnum;
use gls_plan::Instance;

use super::check_customers;
use super::grid::{Grid, Place};
use crate::study::random::{Random, mix};

/// A cluster's density falls by a factor of e over this distance.
const CLUSTER_DECAY: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Depot {
    /// In the middle
    Central,
    /// In a corner
    Eccentric,
    /// Anywhere
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Positions {
    /// Uniform
    Random,
    /// In three to eight clusters
    Clustered,
    /// Half of each
    RandomClustered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Demands {
    /// All 1
    Unit,
    /// Small and varied
    #[value(name = "1-10")]
    SmallVaried,
    /// Small and alike
    #[value(name = "5-10")]
    SmallAlike,
    /// Large and varied
    #[value(name = "1-100")]
    LargeVaried,
    /// Large and alike
    #[value(name = "50-100")]
    LargeAlike,
    /// 51 to 100 in two opposite quadrants, 1 to 50 in the others
    Quadrant,
    /// 1 to 10 for 70% to 95% of the customers, 50 to 100 for the rest
    ManySmall,
}

/// What to generate. The seed chooses whatever is left open.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct XOptions {
    /// Where the depot lies [default: chosen by the seed]
    #[arg(long)]
    pub depot: Option<Depot>,
    /// Where the customers lie [default: chosen by the seed]
    #[arg(long)]
    pub positions: Option<Positions>,
    /// What the customers demand [default: chosen by the seed]
    #[arg(long)]
    pub demands: Option<Demands>,
    /// Mean number of customers that fill a vehicle [default: 3 to 25, chosen by the seed]
    #[arg(long, value_name = "R")]
    pub route_size: Option<f64>,
}

pub fn x_style(customers: usize, options: &XOptions, seed: u64) -> Result<Instance> {
    check_customers(customers)?;
    let random = &mut Random::new(mix(seed, customers as u64));
    // All four are drawn even if given, so that giving one leaves the others as they were.
    let depot = options.depot.unwrap_or(any(random));
    let positions = options.positions.unwrap_or(any(random));
    let demands = options.demands.unwrap_or(any(random));
    let route_size = options.route_size.unwrap_or(triangular(3.0, 6.0, 25.0, random));
    ensure!((1.0..=1e6).contains(&route_size), "the route size must be from 1 to 1000000, not {route_size}");

    let grid = lay_out(customers, depot, positions, random);
    let demands = demands.draw(&grid, random);
    let total: u32 = demands.iter().sum();
    let largest = demands.iter().copied().max().unwrap_or(1);
    let capacity = largest.max((route_size * f64::from(total) / customers as f64).ceil() as u32);
    let name = format!("X-style-n{}-k{}-s{seed}", customers + 1, total.div_ceil(capacity));
    grid.into_instance(name, &demands, capacity)
}

fn any<T: ValueEnum>(random: &mut Random) -> T {
    T::value_variants()[random.index(T::value_variants().len())].clone()
}

fn triangular(low: f64, mode: f64, high: f64, random: &mut Random) -> f64 {
    let (share, width) = (random.fraction(), high - low);
    if share * width < mode - low {
        low + (share * width * (mode - low)).sqrt()
    } else {
        high - ((1.0 - share) * width * (high - mode)).sqrt()
    }
}

fn lay_out(customers: usize, depot: Depot, positions: Positions, random: &mut Random) -> Grid {
    let mut grid = Grid::for_customers(customers);
    match depot {
        Depot::Central => grid.take(grid.centre()),
        Depot::Eccentric => grid.take([0, 0]),
        Depot::Random => grid.scatter(1, random, |_| 1.0),
    }
    let clustered = match positions {
        Positions::Random => 0,
        Positions::Clustered => customers,
        Positions::RandomClustered => customers / 2,
    };
    let clusters = clustered.min(random.between(3, 8) as usize);
    grid.scatter(clusters, random, |_| 1.0);
    let (centres, decay) = (grid.places[1..].to_vec(), grid.scaled(CLUSTER_DECAY));
    grid.scatter(clustered - clusters, random, |place| {
        // libm's exponential, unlike the platform's, gives the same bits everywhere.
        centres.iter().map(|&centre| libm::exp(-distance(place, centre) / decay)).sum()
    });
    grid.scatter(customers - clustered, random, |_| 1.0);
    grid
}

fn distance(from: Place, to: Place) -> f64 {
    let [dx, dy] = [0, 1].map(|axis| f64::from(from[axis].abs_diff(to[axis])));
    (dx * dx + dy * dy).sqrt()
}

impl Demands {
    fn draw(self, grid: &Grid, random: &mut Random) -> Vec<u32> {
        let (customers, [mid_x, mid_y]) = (&grid.places[1..], grid.centre());
        let mut small_left = (customers.len() as f64 * (0.7 + 0.25 * random.fraction())).round() as usize;
        let draw = |(index, &[x, y]): (usize, &Place)| {
            let (low, high) = match self {
                Self::Unit => (1, 1),
                Self::SmallVaried => (1, 10),
                Self::SmallAlike => (5, 10),
                Self::LargeVaried => (1, 100),
                Self::LargeAlike => (50, 100),
                Self::Quadrant if (x < mid_x) == (y < mid_y) => (51, 100),
                Self::Quadrant => (1, 50),
                Self::ManySmall if random.index(customers.len() - index) < small_left => {
                    small_left -= 1;
                    (1, 10)
                }
                Self::ManySmall => (50, 100),
            };
            random.between(low, high)
        };
        customers.iter().enumerate().map(draw).collect()
    }
}
