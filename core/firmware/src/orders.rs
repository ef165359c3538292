//! Made-up orders, which are the same on every processor.

use gls_core::Point;

pub const DEPOT: Point = Point::new(500.0, 500.0);

/// A source of orders, from its seed.
pub struct Orders(pub u32);

impl Orders {
    /// A place in a square of side 1,000 around the depot, and a demand from 1 to 40.
    pub const fn receive(&mut self) -> (Point, u32) {
        (Point::new(self.below(1000) as f64, self.below(1000) as f64), 1 + self.below(40))
    }

    pub const fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 16) % bound
    }
}
