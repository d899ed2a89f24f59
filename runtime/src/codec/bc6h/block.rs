//! The bits of a BC6H block, and the CPU twin of `shaders/bc6h.wgsl`.
//!
//! From the lowest bit up, a block has: its mode; endpoints, scattered as the mode says; with two subsets, a partition;
//! and indices. The index of each subset's anchor texel lacks its top bit, which is zero. Endpoints are widened to 16
//! bits, blended as integers, and scaled so that the result is the bit pattern of a finite half float.

use super::modes::{MODES, Mode};
use crate::codec::bptc::partition;
use crate::image::{HALF_ONE, HALF_SIGN, HalfTexel};
use std::array::from_fn;

const PARTITION_START: u32 = 77;

const BLACK: [HalfTexel; 16] = [[0, 0, 0, HALF_ONE]; 16];

/// A block, with its endpoints in full.
#[derive(Clone, Copy)]
pub struct Fields {
    /// The place in [`MODES`].
    pub mode: usize,
    pub partition: usize,
    /// Two for each subset.
    pub ends: [[i32; 3]; 4],
    /// [`index_bits`] for each texel, anchors too.
    pub indices: u64,
}

pub const fn index_bits(subsets: usize) -> u32 {
    if subsets == 1 { 4 } else { 3 }
}

/// A copy of a function for each mode, in which the compiler knows where every field lies.
macro_rules! by_mode {
    ($f:ident) => {
        [
            $f::<0>, $f::<1>, $f::<2>, $f::<3>, $f::<4>, $f::<5>, $f::<6>, $f::<7>, $f::<8>, $f::<9>,
            $f::<10>, $f::<11>, $f::<12>, $f::<13>,
        ]
    };
}

/// Writes `$body` out for each run of a mode, which the compiler does not do for a loop so long.
macro_rules! for_runs {
    ($run:ident in $MODE:ident => $body:block) => {
        for_runs!($run, $MODE, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)
    };
    ($run:ident, $MODE:ident, $body:block, $($number:literal)*) => {{$(
        let $run = const { MODES[$MODE].runs[$number] };
        $body
    )*}};
}

impl Fields {
    pub fn pack(&self) -> [u32; 4] {
        const PACKERS: [fn(&Fields) -> u128; MODES.len()] = by_mode!(pack_mode);
        bytemuck::cast(PACKERS[self.mode](self))
    }
}

fn pack_mode<const MODE: usize>(fields: &Fields) -> u128 {
    let mode = const { &MODES[MODE] };
    let mut block = u128::from(mode.number);
    for_runs!(run in MODE => {
        let base = if mode.has_deltas() && run.end > 0 { fields.ends[0][run.channel] } else { 0 };
        let value = (fields.ends[run.end][run.channel] - base) >> run.in_value & low_bits(run.bits);
        block |= (value as u128) << run.in_block;
    });
    let (bits, mut indices) = (index_bits(mode.subsets), fields.indices);
    for &anchor in partition(mode.subsets, fields.partition).1[..mode.subsets].iter().rev() {
        let below = (1 << (bits * anchor as u32 + bits - 1)) - 1;
        indices = indices & below | indices >> 1 & !below;
    }
    let partition = if mode.subsets == 2 { fields.partition as u128 } else { 0 };
    block | partition << PARTITION_START | u128::from(indices) << indices_start(mode)
}

fn indices_start(mode: &Mode) -> u32 {
    128 - (16 * index_bits(mode.subsets) - mode.subsets as u32)
}

fn low_bits(bits: u32) -> i32 {
    (1 << bits) - 1
}

fn sign_extended(value: i32, bits: u32) -> i32 {
    value << (32 - bits) >> (32 - bits)
}

/// The endpoints of a block, widened.
fn ends_of<const MODE: usize>(block: u128, is_signed: bool) -> [[i32; 3]; 4] {
    let (mode, mut stored) = (const { &MODES[MODE] }, [[0; 3]; 4]);
    for_runs!(run in MODE => {
        stored[run.end][run.channel] |= ((block >> run.in_block) as i32 & low_bits(run.bits)) << run.in_value;
    });
    full_ends(stored, mode, is_signed)
}

fn full_ends(stored: [[i32; 3]; 4], mode: &Mode, is_signed: bool) -> [[i32; 3]; 4] {
    from_fn(|end| {
        from_fn(|c| {
            let code = match mode.has_deltas() && end > 0 {
                true => {
                    (stored[0][c] + sign_extended(stored[end][c], mode.widths[c])) & low_bits(mode.precision)
                }
                false => stored[end][c],
            };
            widened(
                if is_signed { sign_extended(code, mode.precision) } else { code },
                mode.precision,
                is_signed,
            )
        })
    })
}

/// Unquantizes an endpoint to 16 bits. A code stands for the middle of its interval, except that the first and last
/// codes stand for the ends of the range.
pub fn widened(code: i32, precision: u32, is_signed: bool) -> i32 {
    let magnitude = match code.abs() {
        magnitude if magnitude == 0 || precision == 16 => magnitude,
        magnitude if magnitude >= low_bits(precision - u32::from(is_signed)) => {
            0xffff >> u32::from(is_signed)
        }
        magnitude => (2 * magnitude + 1) << (15 - precision),
    };
    magnitude * code.signum()
}

/// The texels in row order. A reserved mode is black.
pub fn decode(words: &[u32; 4], is_signed: bool) -> [HalfTexel; 16] {
    type Reader = fn(u128, bool) -> [[i32; 3]; 4];
    const READERS: [Reader; MODES.len()] = by_mode!(ends_of);
    let (block, number): (u128, u32) =
        (bytemuck::cast(*words), words[0] & if words[0] & 2 == 0 { 1 } else { 31 });
    let Some(place) = MODES.iter().position(|mode| mode.number == number) else { return BLACK };
    let (mode, ends) = (&MODES[place], READERS[place](block, is_signed));
    let (shape, anchors) = partition(mode.subsets, (block >> PARTITION_START) as usize % 32);
    let (bits, mut indices) = (index_bits(mode.subsets), (block >> indices_start(mode)) as u64);
    // The step between weights, in 256ths. That is precise enough for the products to round to the specification's
    // table.
    let weight_step = (64 * 256 + low_bits(bits) / 2) / low_bits(bits);
    let mut texels = BLACK;
    for (t, texel) in texels.iter_mut().enumerate() {
        let subset = (shape >> (2 * t) & 1) as usize;
        let own_bits = bits - u32::from(t == anchors[subset]);
        let weight = ((indices as i32 & low_bits(own_bits)) * weight_step + 128) >> 8;
        indices >>= own_bits;
        for c in 0..3 {
            let blend = (ends[2 * subset][c] * (64 - weight) + ends[2 * subset + 1][c] * weight + 32) >> 6;
            let magnitude = ((blend.abs() * 31) >> if is_signed { 5 } else { 6 }) as u16;
            texel[c] = if blend < 0 && magnitude > 0 { magnitude | HALF_SIGN } else { magnitude };
        }
    }
    texels
}
