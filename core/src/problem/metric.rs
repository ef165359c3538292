//! Costs from coordinates.

use bytemuck::{Pod, Zeroable};

/// Both ways round correctly, and so agree. The standard library's is one instruction, inlined.
#[inline(always)]
fn sqrt(value: f64) -> f64 {
    #[cfg(feature = "std")]
    return value.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(value)
}

/// A place in the plane or on the globe.
///
/// Its size and layout may change. The `bytemuck` traits let the solver keep points in lent memory, and are not
/// part of the promised interface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Point(pub(crate) [f64; 3]);

impl Point {
    /// A point in the plane, for any metric but those of the globe. Costs are whole numbers, so scale the
    /// coordinates until a unit is small enough.
    pub const fn new(x: f64, y: f64) -> Self {
        Self([x, y, 0.0])
    }

    /// A point on the globe, from decimal degrees, for [`Metric::GreatCircle`] and [`Metric::Geo`].
    pub fn on_globe(latitude: f64, longitude: f64) -> Self {
        // Kept as a unit vector, so that a distance takes one arcsine and nearness in space is nearness on
        // the globe.
        let (north, ring) = libm::sincos(latitude.to_radians());
        let (east, front) = libm::sincos(longitude.to_radians());
        // The sign of the zero tells a point on the equator from one in the plane.
        Self([ring * front, ring * east, if north == 0.0 { -0.0 } else { north }])
    }

    pub(crate) fn suits(&self, metric: Metric) -> bool {
        (self.0[2].to_bits() != 0) == matches!(metric, Metric::GreatCircle { .. } | Metric::Geo)
    }

    /// Its place in space: x, y and 0 in the plane, and a unit vector on the globe.
    pub const fn coordinates(&self) -> [f64; 3] {
        self.0
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> [f64; 3] {
        [self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]]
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
    /// The straight line, rounded down. With coordinates times ten, this is the rule of the DIMACS challenge.
    Floor,
}

impl Metric {
    #[inline(always)]
    pub(crate) fn measure(self, [dx, dy, dz]: [f64; 3]) -> f64 {
        let square = dx * dx + dy * dy;
        let angle = || 2.0 * libm::asin((sqrt(square + dz * dz) / 2.0).min(1.0));
        match self {
            Self::Euclidean => sqrt(square) + 0.5,
            // `ceil` is a slow call on processors that have no instruction for it.
            Self::Ceiling => {
                let root = sqrt(square);
                let whole = root as i64 as f64;
                whole + f64::from(u8::from(whole < root))
            }
            // A whole distance between scaled decimal coordinates may come out a hair too small.
            Self::Floor => sqrt(square) + 1e-7,
            Self::Att => libm::ceil(sqrt(square / 10.0)),
            Self::Manhattan => dx.abs() + dy.abs() + 0.5,
            Self::Maximum => dx.abs().max(dy.abs()) + 0.5,
            Self::GreatCircle { radius } => radius * angle() + 0.5,
            Self::Geo => 6378.388 * angle() + 1.0,
        }
    }
}

/// A metric, with a pointer to its formula unless that is the straight line. Firmware that names only
/// [`Metric::Euclidean`] then links none of the other formulas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruler {
    pub metric: Metric,
    rare_formula: Option<fn(Metric, &[f64; 3]) -> f64>,
}

impl Ruler {
    pub const EUCLIDEAN: Self = Self { metric: Metric::Euclidean, rare_formula: None };

    #[inline(always)]
    pub fn of(metric: Metric) -> Self {
        match metric {
            Metric::Euclidean => Self::EUCLIDEAN,
            _ => Self { metric, rare_formula: Some(|metric, offset| metric.measure(*offset)) },
        }
    }

    /// The cost before its fraction is cut off. It never falls when a difference grows.
    #[inline(always)]
    pub fn measure(&self, offset: [f64; 3]) -> f64 {
        self.rare_formula
            .map_or_else(|| Metric::Euclidean.measure(offset), |formula| formula(self.metric, &offset))
    }

    #[inline(always)]
    pub fn cost(&self, from: &Point, to: &Point) -> u32 {
        if self.rare_formula.is_none() {
            self.measure(from.minus(to)) as u32
        } else {
            self.rare_cost(from, to)
        }
    }

    /// Out of line, so that the common case stays small enough to inline everywhere.
    #[cold]
    #[inline(never)]
    fn rare_cost(&self, from: &Point, to: &Point) -> u32 {
        // `GEO` charges 1 between two nodes in one place, but a node is still no way from itself.
        let formula = self.rare_formula.filter(|_| !core::ptr::eq(from, to));
        formula.map_or(0, |formula| formula(self.metric, &from.minus(to)) as u32)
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
