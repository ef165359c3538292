//! Costs from coordinates.

use bytemuck::{Pod, Zeroable};

/// A place in the plane or on the globe.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Point(pub(crate) [f64; 3]);

impl Point {
    /// A point in the plane. Costs are whole numbers, so scale the coordinates until a unit is small enough.
    pub const fn new(x: f64, y: f64) -> Self {
        Self([x, y, 0.0])
    }

    /// A point on the globe, from decimal degrees, for [`Metric::GreatCircle`] and [`Metric::Geo`].
    pub fn on_globe(latitude: f64, longitude: f64) -> Self {
        // Kept as a unit vector, so that a distance takes one arcsine and nearness in space is nearness on
        // the globe.
        let (north, ring) = libm::sincos(latitude.to_radians());
        let (east, front) = libm::sincos(longitude.to_radians());
        Self([ring * front, ring * east, north])
    }
}

/// How two [`Point`]s give the cost of an arc. The names in capitals are TSPLIB's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line, rounded to the nearest whole number: `EUC_2D`.
    Euclidean,
    /// The straight line, rounded up: `CEIL_2D`.
    Ceiling,
    /// The straight line divided by √10, rounded up: `ATT`.
    Att,
    /// |Δx| + |Δy|, rounded to the nearest whole number: `MAN_2D`.
    Manhattan,
    /// The larger of |Δx| and |Δy|, rounded to the nearest whole number: `MAX_2D`.
    Maximum,
    /// The shortest way over a sphere, rounded to the nearest whole number.
    GreatCircle {
        /// The sphere's radius in units of cost: 6,371,008.8 for metres on Earth.
        radius: f64,
    },
    /// Whole kilometres over a sphere of radius 6378.388, plus one: `GEO`.
    Geo,
}

impl Metric {
    /// The cost before its fraction is cut off. It never falls when a difference grows.
    #[inline]
    pub(crate) fn measure(self, [dx, dy, dz]: [f64; 3]) -> f64 {
        match self {
            Self::Euclidean => libm::sqrt(dx * dx + dy * dy) + 0.5,
            _ => self.measure_rare([dx, dy, dz]),
        }
    }

    // Out of line, so that the common case stays small enough to inline everywhere.
    #[inline(never)]
    fn measure_rare(self, [dx, dy, dz]: [f64; 3]) -> f64 {
        let square = dx * dx + dy * dy;
        let angle = || 2.0 * libm::asin((libm::sqrt(square + dz * dz) / 2.0).min(1.0));
        match self {
            Self::Euclidean => libm::sqrt(square) + 0.5,
            Self::Ceiling => libm::ceil(libm::sqrt(square)),
            Self::Att => libm::ceil(libm::sqrt(square / 10.0)),
            Self::Manhattan => dx.abs() + dy.abs() + 0.5,
            Self::Maximum => dx.abs().max(dy.abs()) + 0.5,
            Self::GreatCircle { radius } => radius * angle() + 0.5,
            Self::Geo => 6378.388 * angle() + 1.0,
        }
    }

    #[inline]
    pub(crate) fn cost(self, Point(from): &Point, Point(to): &Point) -> u32 {
        self.measure([from[0] - to[0], from[1] - to[1], from[2] - to[2]]) as u32
    }
}

/// The smallest box around some points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

impl Extent {
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let mut extent = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };
        for Point(point) in points {
            for (axis, &coordinate) in point.iter().enumerate() {
                extent.low[axis] = extent.low[axis].min(coordinate);
                extent.high[axis] = extent.high[axis].max(coordinate);
            }
        }
        extent
    }

    pub fn sides(&self) -> [f64; 3] {
        [0, 1, 2].map(|axis| self.high[axis] - self.low[axis])
    }
}
