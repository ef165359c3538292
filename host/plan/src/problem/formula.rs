//! Distances between coordinates, in real numbers.

/// The Earth's mean radius in metres.
pub const EARTH_RADIUS: f64 = 6_371_008.8;
/// TSPLIB's radius in kilometres.
pub const GEO_RADIUS: f64 = 6378.388;

/// How two pairs of coordinates give a cost. The numbers go into the content hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Formula {
    Euclidean = 1,
    Ceiling = 2,
    Att = 3,
    Manhattan = 4,
    Maximum = 5,
    /// TSPLIB's kilometres, from latitude and longitude written as degrees.minutes.
    Geo = 6,
    /// Metres, from latitude and longitude in decimal degrees.
    GreatCircle = 7,
}

impl Formula {
    /// The values of VRPLIB's `EDGE_WEIGHT_TYPE` for them. `GREAT_CIRCLE` is our own, so that
    /// any instance can be written and read back.
    pub const NAMES: [(&str, Self); 8] = [
        ("EUC_2D", Self::Euclidean),
        ("EXACT_2D", Self::Euclidean),
        ("CEIL_2D", Self::Ceiling),
        ("ATT", Self::Att),
        ("MAN_2D", Self::Manhattan),
        ("MAX_2D", Self::Maximum),
        ("GEO", Self::Geo),
        ("GREAT_CIRCLE", Self::GreatCircle),
    ];

    /// Whether it takes latitudes and longitudes.
    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Geo | Self::GreatCircle)
    }

    pub fn unrounded(self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let (dx, dy) = (from[0] - to[0], from[1] - to[1]);
        match self {
            Self::Euclidean | Self::Ceiling => (dx * dx + dy * dy).sqrt(),
            Self::Att => ((dx * dx + dy * dy) / 10.0).sqrt(),
            Self::Manhattan => dx.abs() + dy.abs(),
            Self::Maximum => dx.abs().max(dy.abs()),
            Self::Geo => GEO_RADIUS * central_angle(from.map(geo_radians), to.map(geo_radians)),
            Self::GreatCircle => {
                EARTH_RADIUS * central_angle(from.map(f64::to_radians), to.map(f64::to_radians))
            }
        }
    }

    pub(super) fn round(self, distance: f64) -> f64 {
        match self {
            Self::Ceiling | Self::Att => distance.ceil(),
            Self::Geo => (distance + 1.0).floor(),
            _ => (distance + 0.5).floor(),
        }
    }
}

pub(super) fn decimal_degrees(degrees_and_minutes: f64) -> f64 {
    degrees_and_minutes.trunc() + degrees_and_minutes.fract() * 5.0 / 3.0
}

#[expect(clippy::approx_constant, reason = "TSPLIB's published costs rest on this value of π")]
pub fn geo_radians(degrees_and_minutes: f64) -> f64 {
    3.141592 * decimal_degrees(degrees_and_minutes) / 180.0
}

/// The haversine formula, through libm so that every platform gets the same bits.
fn central_angle(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [north, east] = [0, 1].map(|axis| libm::sin((from[axis] - to[axis]) / 2.0));
    let haversine = north * north + libm::cos(from[0]) * libm::cos(to[0]) * (east * east);
    2.0 * libm::asin(haversine.clamp(0.0, 1.0).sqrt())
}
