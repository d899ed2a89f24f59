//! Replaces some lanes of vectors that are kept in memory.
//!
//! The compiler turns `*slot = value.when(mask, *slot)` into a masked store. With AVX2, AMD's processors take many times
//! as long for that as for a load, a blend and a plain store.

use super::vectors::{F, I, M};
use fearless_simd::Simd;

/// The lanes to replace, as bits that the compiler cannot trace back to a mask.
#[derive(Clone, Copy)]
pub struct Blend<S: Simd>(I<S>);

impl<S: Simd> Blend<S> {
    /// This passes the mask through memory, so it pays only if several vectors follow.
    #[inline(always)]
    pub fn new(s: S, mask: M<S>) -> Self {
        Self(std::hint::black_box(I::splat(s, -1).when(mask, 0)))
    }

    /// Replaces those lanes of `slot` by the same of `value`.
    #[inline(always)]
    pub fn put(self, slot: &mut F<S>, value: F<S>) {
        let mut bits = slot.bits();
        self.put_int(&mut bits, value.bits());
        *slot = bits.bits_as_float();
    }

    /// The same for integers.
    #[inline(always)]
    pub fn put_int(self, slot: &mut I<S>, value: I<S>) {
        *slot ^= (*slot ^ value) & self.0;
    }
}
