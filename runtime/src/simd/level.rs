//! Which instruction set is in use.

use crate::error::{Result, error};
use fearless_simd::Level;
use std::sync::LazyLock;

static LEVEL: LazyLock<Result<Level, String>> = LazyLock::new(|| match std::env::var("TEXNODAL_SIMD") {
    Ok(name) if !name.is_empty() => named_level(&name).ok_or(name),
    _ => Ok(Level::new()),
});

fn named_level(name: &str) -> Option<Level> {
    let best = Level::new();
    match name {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "sse2" => best.as_sse2().map(Level::Sse2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "sse4.2" => best.as_sse4_2().map(Level::Sse4_2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "avx2" => best.as_avx2().map(Level::Avx2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "avx512" => best.as_avx512().map(Level::Avx512),
        #[cfg(target_arch = "aarch64")]
        "neon" => best.as_neon().map(Level::Neon),
        "auto" => Some(best),
        _ => None,
    }
}

/// Fails if `TEXNODAL_SIMD` names a level that cannot run here.
pub fn check_level() -> Result<()> {
    LEVEL.as_ref().map(drop).map_err(|name| {
        error!(
            InvalidArgument,
            "TEXNODAL_SIMD={name} is not available on this processor; the names are auto, sse2, sse4.2, \
             avx2, avx512 and neon"
        )
    })
}

/// The level in use.
pub fn current_level() -> Level {
    LEVEL.as_ref().copied().unwrap_or_else(|_| Level::new())
}

/// Evaluates an expression with `$s` bound to the token of the level in use.
#[doc(hidden)]
#[macro_export]
macro_rules! __texnodal_with_simd {
    ($s:ident => $body:expr) => {
        fearless_simd::dispatch!($crate::internal::simd::current_level(), $s => $body)
    };
}

pub use __texnodal_with_simd as with_simd;
