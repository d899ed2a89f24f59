//! Vectors of the processor's own width, chosen at run time.
//!
//! Encoders give each lane its own block or node. Their output must not depend on the number of lanes or
//! on the instruction set, so kernels keep three rules:
//!
//! - A lane's result never depends on another lane. Work may be skipped when no lane needs it.
//! - Sums across lanes are taken in integers, or block by block in an order that no lane count changes.
//! - [`F::exact_mul_add`] is only for values that `f32` holds exactly, where fusing changes nothing.
//!
//! Whatever touches a vector is `#[inline(always)]`, or `#[simd]` where it is too large to inline: other
//! code is compiled without the wide instructions and runs several times slower. That includes the
//! closures of `array::map`, hence [`each!`].

mod blend;
mod level;
mod records;
mod vectors;

pub use blend::Blend;
pub use fearless_simd::Simd;
pub use fearless_simd_macros::simd;
pub use level::{check_level, current_level, with_simd};
pub use records::{load_records, store_records};
pub use vectors::{F, I, Line, M, MAX_LANES, ONES, dot, each, lanes, set_bits, twice};
