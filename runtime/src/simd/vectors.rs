//! The vector types, which wrap those of fearless_simd.

use fearless_simd::prelude::*;
use std::ops;

/// The most lanes that any level has.
pub const MAX_LANES: usize = 16;

/// One value for each of [`MAX_LANES`] lanes, on one cache line.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [i32; MAX_LANES]);

/// `array::from_fn` without a closure: `each!(i in 4 => a[i] + b[i])`.
#[doc(hidden)]
#[macro_export]
macro_rules! __texnodal_each {
    ($i:ident in $n:expr => $value:expr) => {{
        let $i = 0usize;
        let mut array = [$value; $n];
        let mut $i = 1usize;
        while $i < $n {
            array[$i] = $value;
            $i += 1;
        }
        array
    }};
}

pub use __texnodal_each as each;

/// How many lanes `F<S>`, `I<S>` and `M<S>` have.
#[inline(always)]
pub const fn lanes<S: Simd>() -> usize {
    S::i32s::LEN
}

/// An `f32` a lane.
#[derive(Clone, Copy)]
pub struct F<S: Simd>(S::f32s);

/// An `i32` a lane, or a pair of `i16`.
#[derive(Clone, Copy)]
pub struct I<S: Simd>(S::i32s);

/// A `bool` a lane.
#[derive(Clone, Copy)]
pub struct M<S: Simd>(S::mask32s);

/// A vector, or a scalar that stands for the same value in every lane.
pub trait Operand<V>: Copy {
    fn beside(self, other: V) -> V;
}

macro_rules! operators {
    ($V:ident: $($Op:ident $op:ident $Assign:ident $assign:ident),*) => {$(
        impl<S: Simd, T: Operand<Self>> ops::$Op<T> for $V<S> {
            type Output = Self;
            #[inline(always)]
            fn $op(self, other: T) -> Self {
                Self(ops::$Op::$op(self.0, other.beside(self).0))
            }
        }
        impl<S: Simd, T: Operand<Self>> ops::$Assign<T> for $V<S> {
            #[inline(always)]
            fn $assign(&mut self, other: T) {
                *self = ops::$Op::$op(*self, other);
            }
        }
    )*};
}

macro_rules! lanewise {
    ($Out:ident: $($name:ident = $inner:ident),*) => {$(
        #[inline(always)]
        pub fn $name(self, other: impl Operand<Self>) -> $Out<S> {
            $Out(self.0.$inner(other.beside(self).0))
        }
    )*};
}

macro_rules! vector {
    ($V:ident, $inner:ident, $scalar:ty) => {
        impl<S: Simd> Operand<$V<S>> for $V<S> {
            #[inline(always)]
            fn beside(self, _: Self) -> Self {
                self
            }
        }
        impl<S: Simd> Operand<$V<S>> for $scalar {
            #[inline(always)]
            fn beside(self, other: $V<S>) -> $V<S> {
                $V::splat(other.0.token(), self)
            }
        }
        impl<S: Simd> $V<S> {
            #[inline(always)]
            pub fn splat(s: S, value: $scalar) -> Self {
                Self(S::$inner::splat(s, value))
            }
        }
    };
}

macro_rules! number {
    ($V:ident, $inner:ident, $scalar:ty) => {
        vector!($V, $inner, $scalar);
        operators!($V: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
        impl<S: Simd> ops::Neg for $V<S> {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }
        impl<S: Simd> $V<S> {
            lanewise!($V: min = min, max = max);
            lanewise!(M: lt = simd_lt, gt = simd_gt, eq = simd_eq);

            /// Loads the first values of `slice`.
            #[inline(always)]
            pub fn load(s: S, slice: &[$scalar]) -> Self {
                Self(S::$inner::from_slice(s, &slice[..lanes::<S>()]))
            }
            /// Stores to the start of `slice`.
            #[inline(always)]
            pub fn store(self, slice: &mut [$scalar]) {
                self.0.store_slice(&mut slice[..lanes::<S>()]);
            }
            #[inline(always)]
            pub fn lane(&self, lane: usize) -> $scalar {
                self.0.as_slice()[lane]
            }
            /// `value` in every lane.
            #[inline(always)]
            pub fn all(self, value: $scalar) -> Self {
                value.beside(self)
            }
            /// `self` where `mask` is set, else `other`.
            #[inline(always)]
            pub fn when(self, mask: M<S>, other: impl Operand<Self>) -> Self {
                Self(mask.0.select(self.0, other.beside(self).0))
            }
            /// Adds `other` in the lanes of `mask`.
            #[inline(always)]
            pub fn add_when(&mut self, mask: M<S>, other: impl Operand<Self>) {
                *self = (*self + other).when(mask, *self);
            }
        }
    };
}

number!(F, f32s, f32);
number!(I, i32s, i32);
vector!(M, mask32s, bool);
operators!(F: Div div DivAssign div_assign);
operators!(I: BitAnd bitand BitAndAssign bitand_assign, BitOr bitor BitOrAssign bitor_assign);
operators!(I: BitXor bitxor BitXorAssign bitxor_assign);
operators!(M: BitAnd bitand BitAndAssign bitand_assign, BitOr bitor BitOrAssign bitor_assign);

impl<S: Simd> F<S> {
    /// `self * factor + addend`. The product and the sum must both be exact in `f32`.
    #[inline(always)]
    pub fn exact_mul_add(self, factor: impl Operand<Self>, addend: impl Operand<Self>) -> Self {
        Self(self.0.mul_add(factor.beside(self).0, addend.beside(self).0))
    }
    #[inline(always)]
    pub fn clamp(self, low: f32, high: f32) -> Self {
        self.max(low).min(high)
    }
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    pub fn recip(self) -> Self {
        self.all(1.0) / self
    }
    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }
    /// Rounds to the nearest whole number, ties to even.
    #[inline(always)]
    pub fn round(self) -> Self {
        Self(self.0.round_ties_even())
    }
    /// Truncates. The value must fit an `i32`.
    #[inline(always)]
    pub fn int(self) -> I<S> {
        I(self.0.to_int())
    }
    /// The bit pattern, which sorts as the value does where that is positive.
    #[inline(always)]
    pub fn bits(self) -> I<S> {
        I(self.0.bitcast())
    }
}

/// The dot product, summed from the first channel and never fused.
#[inline(always)]
pub fn dot<S: Simd, const C: usize>(a: &[F<S>; C], b: &[F<S>; C]) -> F<S> {
    let mut sum = a[0] * b[0];
    for c in 1..C {
        sum += a[c] * b[c];
    }
    sum
}

impl<S: Simd> I<S> {
    /// Loads four bytes a lane.
    #[inline(always)]
    pub fn load_texels(s: S, texels: &[[u8; 4]]) -> Self {
        Self(S::u8s::from_slice(s, texels[..lanes::<S>()].as_flattened()).bitcast())
    }
    /// 0, 1, 2, ...
    #[inline(always)]
    pub fn lane_numbers(s: S) -> Self {
        Self::load(s, &const { each!(i in MAX_LANES => i as i32) })
    }
    #[inline(always)]
    pub fn float(self) -> F<S> {
        F(self.0.to_float())
    }
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }
    /// The float with this bit pattern.
    #[inline(always)]
    pub fn bits_as_float(self) -> F<S> {
        F(self.0.bitcast())
    }
    /// Byte `index` of each lane.
    #[inline(always)]
    pub fn byte(self, index: usize) -> Self {
        (self >> (8 * index)) & 0xff
    }
    /// Byte `index` of each lane, as an `i8`.
    #[inline(always)]
    pub fn signed_byte(self, index: usize) -> Self {
        (self << (24 - 8 * index)) >> 24
    }
    /// Whether bit `index` is set.
    #[inline(always)]
    pub fn bit(self, index: usize) -> M<S> {
        (self & (1 << index)).eq(1 << index)
    }
    /// The dot product of two pairs of `i16`.
    #[inline(always)]
    pub fn dot_pairs(self, other: impl Operand<Self>) -> Self {
        Self(self.0.bitcast::<S::i16s>().pairwise_dot_product(other.beside(self).0.bitcast::<S::i16s>()))
    }
    /// Adds two pairs of `i16`.
    #[inline(always)]
    pub fn add_pairs(self, other: Self) -> Self {
        Self((self.0.bitcast::<S::i16s>() + other.0.bitcast::<S::i16s>()).bitcast())
    }
    /// Subtracts two pairs of `i16`.
    #[inline(always)]
    pub fn sub_pairs(self, other: Self) -> Self {
        Self((self.0.bitcast::<S::i16s>() - other.0.bitcast::<S::i16s>()).bitcast())
    }
    /// Shifts both `i16` of each pair right.
    #[inline(always)]
    pub fn shift_pairs(self, bits: u32) -> Self {
        Self((self.0.bitcast::<S::i16s>() >> bits).bitcast())
    }
    /// Multiplies both `i16` of each pair.
    #[inline(always)]
    pub fn scale_pairs(self, factor: i16) -> Self {
        Self((self.0.bitcast::<S::i16s>() * factor).bitcast())
    }
    /// Multiplies two pairs of `i16`.
    #[inline(always)]
    pub fn mul_pairs(self, other: Self) -> Self {
        Self((self.0.bitcast::<S::i16s>() * other.0.bitcast::<S::i16s>()).bitcast())
    }
    /// For each `i16` of two pairs, -1 if that of `self` is the greater, and otherwise 0.
    #[inline(always)]
    pub fn gt_pairs(self, other: Self) -> Self {
        let (ours, theirs) = (self.0.bitcast::<S::i16s>(), other.0.bitcast::<S::i16s>());
        let [set, clear] = [S::i16s::splat(ours.token(), -1), S::i16s::splat(ours.token(), 0)];
        Self(ours.simd_gt(theirs).select(set, clear).bitcast())
    }
    /// The lesser of each `i16` of two pairs.
    #[inline(always)]
    pub fn min_pairs(self, other: Self) -> Self {
        Self(self.0.bitcast::<S::i16s>().min(other.0.bitcast::<S::i16s>()).bitcast())
    }
    /// The greater of each `i16` of two pairs.
    #[inline(always)]
    pub fn max_pairs(self, other: Self) -> Self {
        Self(self.0.bitcast::<S::i16s>().max(other.0.bitcast::<S::i16s>()).bitcast())
    }
    /// Shifts right as if there were no sign.
    #[inline(always)]
    pub fn shift_unsigned(self, bits: usize) -> Self {
        Self((self.0.bitcast::<S::u32s>() >> bits as u32).bitcast())
    }
    /// 2 to the power of each lane, from 0 to 30.
    #[inline(always)]
    pub fn power_of_two(self) -> Self {
        ((self + 127) << 23).bits_as_float().int()
    }
    /// The exact quotient by a positive `divisor`, rounded towards zero. Both must be within ±2^30.
    #[inline(always)]
    pub fn divided_by(self, divisor: Self) -> Self {
        // A float has too few bits for a large quotient, so what it misses is divided again.
        let (magnitude, share) = (self.abs(), divisor.float().recip());
        let rough = (magnitude.float() * share).int();
        let near = rough + ((magnitude - rough * divisor).float() * share).floor().int();
        self.quotient_near(divisor, near)
    }
    /// The same in fewer steps, for a quotient within ±2^20.
    #[inline(always)]
    pub fn short_quotient(self, divisor: Self) -> Self {
        self.quotient_near(divisor, (self.abs().float() * divisor.float().recip()).int())
    }
    /// From a magnitude that is at most 1 off.
    #[inline(always)]
    fn quotient_near(self, divisor: Self, near: Self) -> Self {
        let rest = self.abs() - near * divisor;
        let quotient = (near - 1).when(rest.lt(0), near.when(rest.lt(divisor), near + 1));
        (-quotient).when(self.lt(0), quotient)
    }
    /// Pairs `self`, as the low `i16`, with `high`.
    #[inline(always)]
    pub fn pair(self, high: Self) -> Self {
        (self & 0xffff) | (high << 16)
    }
    /// The high `i16` of `self`, as the low one, with that of `other`.
    #[inline(always)]
    pub fn high_halves(self, other: Self) -> Self {
        self.shift_unsigned(16) | (other & !0xffff)
    }
    /// Lanes from `self` and `other` in turn: the first half of them, and the second.
    #[inline(always)]
    pub fn interleave(self, other: Self) -> (Self, Self) {
        let (first, second) = self.0.interleave(other.0);
        (Self(first), Self(second))
    }
    /// The even lanes of `self` then `next`, and their odd lanes.
    #[inline(always)]
    pub fn deinterleave(self, next: Self) -> (Self, Self) {
        let (even, odd) = self.0.deinterleave(next.0);
        (Self(even), Self(odd))
    }
}

/// A pair of `i16` that are both 1.
pub const ONES: i32 = 0x0001_0001;

/// A pair of `i16` whose halves are both `value`.
#[inline(always)]
pub fn twice<S: Simd>(value: I<S>) -> I<S> {
    value.pair(value)
}

impl<S: Simd> ops::Shl<usize> for I<S> {
    type Output = Self;
    #[inline(always)]
    fn shl(self, bits: usize) -> Self {
        Self(self.0 << bits as u32)
    }
}

impl<S: Simd> ops::Shr<usize> for I<S> {
    type Output = Self;
    #[inline(always)]
    fn shr(self, bits: usize) -> Self {
        Self(self.0 >> bits as u32)
    }
}

impl<S: Simd> ops::Not for M<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<S: Simd> M<S> {
    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.any_true()
    }
    /// The lanes that are set, in order.
    #[inline(always)]
    pub fn set_lanes(self) -> impl Iterator<Item = usize> {
        set_bits(self.0.to_bitmask())
    }
}

/// The positions of the bits that are set, in order.
#[inline(always)]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (bits != 0).then(|| {
            let position = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            position
        })
    })
}
