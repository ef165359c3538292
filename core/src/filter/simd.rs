//! The choice of instruction set.

use fearless_simd::{Fallback, Level};

/// An instruction set that this processor has. All of them give the same results.
#[derive(Clone, Copy, Debug)]
pub struct Simd(pub(crate) Level);

impl Simd {
    /// Plain loops, for processors with none of the others.
    pub const SCALAR: Self = Self(Level::Fallback(Fallback::new()));

    /// The fastest one. With the `std` feature that is found at run time; without, it is the best that the
    /// compiler was told to assume.
    pub fn best() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }

    /// All that [`best`](Self::best) implies, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let best = Self::best().0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let vectors = [
            best.as_sse2().map(Level::Sse2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let vectors = [Some(best).filter(|best| !matches!(best, Level::Fallback(_)))];
        [Self::SCALAR].into_iter().chain(vectors.into_iter().flatten().map(Self))
    }

    /// `scalar`, `sse2`, `avx2`, `avx512`, `neon` or `simd128`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) | Level::Sse4_2(_) => "sse2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Level::WasmSimd128(_) => "simd128",
            _ => "scalar",
        }
    }
}

impl PartialEq for Simd {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Simd {}

/// Runs the body with `$simd` bound to the instruction set's token, compiled for that set.
///
/// Unlike the library's own dispatch, this compiles no SSE4.2 copy.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $body:expr) => {{
        use fearless_simd::Simd as _;
        macro_rules! using {
            ($token:expr) => {{
                let $simd = $token;
                $simd.vectorize(
                    #[inline(always)]
                    || $body,
                )
            }};
        }
        match $level.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx512(token) => using!(token),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx2(token) => using!(token),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level @ (fearless_simd::Level::Sse2(_) | fearless_simd::Level::Sse4_2(_))
                if let Some(token) = level.as_sse2() =>
            {
                using!(token)
            }
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon(token) => using!(token),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            fearless_simd::Level::WasmSimd128(token) => using!(token),
            _ => using!(fearless_simd::Fallback::new()),
        }
    }};
}
pub(crate) use with_simd;
