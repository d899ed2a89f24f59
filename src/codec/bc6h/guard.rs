//! Keeps every texel near its block's values.
//!
//! The search works on the bit patterns of half floats, which are nearly logarithms. In a block that reaches down to
//! zero, or through it, those span many stops. An endpoint that lies a few stops beyond the brightest texel then looks
//! cheap, although it decodes to many times that texel's value. So a block that may have such a texel is decoded and
//! checked. If it has one, its endpoints are pulled into the box of its values, which every blend of them then stays in.

use crate::runtime::codec::bc6h::block::{Fields, decode, index_bits, widened};
use crate::runtime::codec::bc6h::modes::MODES;
use crate::runtime::codec::bptc::partition;
use crate::runtime::image::{HALF_SIGN, HalfTexel, HdrImage, to_floats};
use std::array::from_fn;

/// A texel may be off by the spread of its own channel and this share of the block's largest value, which is about what
/// the modes of middling precision round by. It may never be off by more than the spread of all channels.
pub(super) const ROUNDING_SHARE: f32 = 1.0 / 16.0;

/// The places in [`MODES`] of the modes of one subset. The last stores any two endpoints, and the others finer ones that
/// are near each other.
const ONE_SUBSET: std::ops::Range<usize> = 0..4;

/// The values of one block.
pub(super) struct Block {
    texels: [[f32; 4]; 16],
    /// For each channel, its least and its greatest value, as signed bit patterns of half floats.
    bounds: [[i32; 2]; 3],
    /// For each channel, how far off a texel may be.
    limits: [f32; 3],
    is_signed: bool,
}

impl Block {
    /// Block `number` of an image, in row order. Beyond the image, the edge repeats.
    pub(super) fn new(image: &HdrImage, number: usize, is_signed: bool) -> Self {
        let (size, columns) = (image.size(), image.size().columns());
        let (left, top) = (4 * (number % columns), 4 * (number / columns));
        let halves: [HalfTexel; 16] = from_fn(|t| image.row(top + t / 4)[(left + t % 4).min(size.width - 1)]);
        let bounds: [[i32; 2]; 3] = from_fn(|c| {
            let patterns = halves.map(|texel| signed_pattern(texel[c]));
            patterns.iter().fold([i32::MAX, i32::MIN], |[least, most], &own| [least.min(own), most.max(own)])
        });
        let values = bounds.map(|ends| ends.map(value_of));
        let [least, most] =
            values.iter().fold([f32::MAX, f32::MIN], |[a, b], ends| [a.min(ends[0]), b.max(ends[1])]);
        let limits =
            values.map(|[low, high]| (high - low + ROUNDING_SHARE * most.max(-least)).min(most - least));
        Self { texels: halves.map(to_floats), bounds, limits, is_signed }
    }

    /// Checks the block that the search has `found`, whose bits are `packed`. Returns those bits if no texel strays in it,
    /// and otherwise the bits of the mended block that is nearest.
    pub(super) fn guarded(&self, found: &Fields, packed: [u32; 4]) -> [u32; 4] {
        if self.faults(&packed).0 == 0.0 {
            return packed;
        }
        let diagonals = ONE_SUBSET.flat_map(|mode| self.diagonals(mode));
        let mended = [self.within_bounds(found)]
            .into_iter()
            .chain(diagonals)
            .map(|fields| self.reindexed(fields).pack());
        let scored = mended.chain([packed]).map(|bits| (self.faults(&bits), bits));
        scored
            .min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map_or(packed, |best| best.1)
    }

    /// The most by which a value passes its limit, and the sum of the texels' errors.
    fn faults(&self, bits: &[u32; 4]) -> (f32, f32) {
        let (mut excess, mut error) = (0.0_f32, 0.0);
        for (decoded, source) in decode(bits, self.is_signed).map(to_floats).iter().zip(&self.texels) {
            excess = (0..3).fold(excess, |most, c| most.max((decoded[c] - source[c]).abs() - self.limits[c]));
            error += error_between(decoded, source);
        }
        (excess, error)
    }

    /// The least and the greatest code of a `mode` that decode to within the bounds of channel `c`. If none does, both
    /// are the one that holds the middle of the bounds.
    fn codes_within(&self, mode: usize, c: usize) -> [i32; 2] {
        let (precision, [low, high]) = (MODES[mode].precision, self.bounds[c]);
        let code_of = |pattern: i32| {
            ((((pattern.abs() << self.scale_shift()) + 30) / 31) >> (16 - precision)) * pattern.signum()
        };
        let decoded = |code: i32| self.pattern_of(widened(code, precision, self.is_signed));
        let least = code_of(low) + i32::from(decoded(code_of(low)) < low);
        let most = code_of(high) - i32::from(decoded(code_of(high)) > high);
        if least <= most { [least, most] } else { [code_of(low.midpoint(high)); 2] }
    }

    /// Clamping never widens a difference, so the endpoints still fit their mode.
    fn within_bounds(&self, found: &Fields) -> Fields {
        let codes: [[i32; 2]; 3] = from_fn(|c| self.codes_within(found.mode, c));
        Fields { ends: found.ends.map(|end| from_fn(|c| end[c].clamp(codes[c][0], codes[c][1]))), ..*found }
    }

    /// The lines from each corner of the box to the opposite one, if the `mode` can store them.
    fn diagonals(&self, mode: usize) -> impl Iterator<Item = Fields> {
        let codes: [[i32; 2]; 3] = from_fn(|c| self.codes_within(mode, c));
        let fits = |c: usize| {
            !MODES[mode].has_deltas() || codes[c][1] - codes[c][0] < 1 << (MODES[mode].widths[c] - 1)
        };
        (0..if (0..3).all(fits) { 8 } else { 0 }).map(move |corner: usize| Fields {
            mode,
            partition: 0,
            ends: from_fn(|end| from_fn(|c| codes[c][(corner >> c ^ end) & 1])),
            indices: 0,
        })
    }

    /// Gives each texel the index whose colour is nearest.
    fn reindexed(&self, fields: Fields) -> Fields {
        let mode = &MODES[fields.mode];
        let ((shape, anchors), bits) = (partition(mode.subsets, fields.partition), index_bits(mode.subsets));
        let ends = fields.ends.map(|end| end.map(|code| widened(code, mode.precision, self.is_signed)));
        let color = |subset: usize, index: i32| {
            let weight = (128 * index / ((1 << bits) - 1) + 1) / 2;
            let blend =
                |c: usize| (ends[2 * subset][c] * (64 - weight) + ends[2 * subset + 1][c] * weight + 32) >> 6;
            from_fn(|c| if c < 3 { value_of(self.pattern_of(blend(c))) } else { 0.0 })
        };
        let palettes: [[[f32; 4]; 16]; 2] =
            from_fn(|subset| from_fn(|index| color(subset, index as i32 % (1 << bits))));
        let index_of = |t: usize| {
            let subset = (shape >> (2 * t) & 1) as usize;
            let errors = palettes[subset].map(|color| error_between(&color, &self.texels[t]));
            // An anchor's index lacks its top bit.
            let choices = 0..1_usize << (bits - u32::from(t == anchors[subset]));
            (choices.min_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0) as u64)
                << (bits as usize * t)
        };
        Fields { indices: (0..16).map(index_of).sum(), ..fields }
    }

    /// The decoder multiplies a blend by 31, and shifts it right by this.
    fn scale_shift(&self) -> u32 {
        if self.is_signed { 5 } else { 6 }
    }

    fn pattern_of(&self, blend: i32) -> i32 {
        ((blend.abs() * 31) >> self.scale_shift()) * blend.signum()
    }
}

/// The bits of a half float as a number that sorts as its value does.
fn signed_pattern(half: u16) -> i32 {
    i32::from(half & !HALF_SIGN) * if half & HALF_SIGN == 0 { 1 } else { -1 }
}

fn value_of(pattern: i32) -> f32 {
    to_floats([pattern.unsigned_abs() as u16; 4])[0].copysign(pattern as f32)
}

/// The squared difference of two colours' square roots, which is about how a display shows it.
fn error_between(a: &[f32; 4], b: &[f32; 4]) -> f32 {
    let root = |value: f32| value.abs().sqrt().copysign(value);
    (0..3).map(|c| (root(a[c]) - root(b[c])) * (root(a[c]) - root(b[c]))).sum()
}
