//! The bits of BC7, and the CPU twin of `shaders/bc7.wgsl`.
//!
//! From the lowest bit up, a block has: its mode in unary; partition, rotation and index selection;
//! endpoints, channel by channel; p-bits; and one or two sets of indices. The index of each subset's anchor
//! texel lacks its top bit, which is zero.

use crate::codec::blocks::DecodedBlock;
use crate::codec::bptc::{self, Parity, partition};
use crate::codec::fixed::Fixed;
use crate::simd::each;

pub const LAYOUT: Fixed<4> = Fixed { variant: 0, decode, tables: || bptc::wgsl() + &mode_tables() };

/// The widths of a mode's fields.
#[derive(Clone, Copy)]
pub struct Mode {
    pub subsets: usize,
    pub partition_bits: u32,
    pub rotation_bits: u32,
    pub selection_bits: u32,
    /// Bits of a colour channel and of alpha, without the p-bit.
    color_bits: u32,
    pub alpha_bits: u32,
    pub parity: Parity,
    /// Bits of the first and second set of indices.
    pub index_bits: [u32; 2],
}

pub const MODES: [Mode; 8] = {
    const fn mode(
        subsets: usize,
        [partition_bits, rotation_bits, selection_bits]: [u32; 3],
        [color_bits, alpha_bits]: [u32; 2],
        parity: Parity,
        index_bits: [u32; 2],
    ) -> Mode {
        Mode {
            subsets,
            partition_bits,
            rotation_bits,
            selection_bits,
            color_bits,
            alpha_bits,
            parity,
            index_bits,
        }
    }
    [
        mode(3, [4, 0, 0], [4, 0], Parity::Each, [3, 0]),
        mode(2, [6, 0, 0], [6, 0], Parity::Shared, [3, 0]),
        mode(3, [6, 0, 0], [5, 0], Parity::Free, [2, 0]),
        mode(2, [6, 0, 0], [7, 0], Parity::Each, [2, 0]),
        mode(1, [0, 2, 1], [5, 6], Parity::Free, [2, 3]),
        mode(1, [0, 2, 0], [7, 8], Parity::Free, [2, 2]),
        mode(1, [0, 0, 0], [7, 7], Parity::Each, [4, 0]),
        mode(2, [6, 0, 0], [5, 5], Parity::Each, [2, 0]),
    ]
};

impl Mode {
    /// The bits of a colour channel, with the p-bit.
    pub const fn precision(&self) -> u32 {
        self.color_bits + !matches!(self.parity, Parity::Free) as u32
    }

    pub const fn channel_bits(&self, channel: usize) -> u32 {
        if channel < 3 { self.color_bits } else { self.alpha_bits }
    }

    /// How many p-bits a block has.
    const fn p_bits(&self) -> u32 {
        match self.parity {
            Parity::Free => 0,
            Parity::Shared => self.subsets as u32,
            Parity::Each | Parity::Odd => 2 * self.subsets as u32,
        }
    }
}

/// The columns of [`MODES`] as WGSL constants, each with a nibble for each mode.
fn mode_tables() -> String {
    let table = |name: &str, entry: fn(u32, &Mode) -> u32| {
        let nibbles: u32 = (0..).zip(&MODES).map(|(number, mode)| entry(number, mode) << (4 * number)).sum();
        format!("const tnx_mode_{name} = {nibbles:#010x}u;\n")
    };
    [
        table("subsets", |_, mode| mode.subsets as u32),
        table("partition_bits", |_, mode| mode.partition_bits),
        table("color_start", |number, mode| {
            number + 1 + mode.partition_bits + mode.rotation_bits + mode.selection_bits
        }),
        table("color_bits", |_, mode| mode.color_bits),
        table("alpha_bits", |_, mode| mode.alpha_bits),
        table("p_bits", |_, mode| mode.p_bits()),
        table("index_bits", |_, mode| mode.index_bits[0]),
        table("second_bits", |_, mode| mode.index_bits[1]),
    ]
    .concat()
}

/// The fields of a block, before they are packed.
#[derive(Clone, Copy, Default)]
pub struct Fields {
    pub mode: u8,
    pub partition: u8,
    /// The colour channel, counting from 1, that trades places with alpha.
    pub rotation: u8,
    /// Whether colour takes the second set of indices, and alpha the first.
    pub selection: bool,
    /// Each subset's two endpoints, widened to 8 bits, as little-endian RGBA before rotation.
    pub ends: [[u32; 2]; 3],
    /// Four bits a texel: for colour, and in modes 4 and 5 for alpha. An anchor may have its top bit set.
    pub indices: [u64; 2],
}

/// Calls a function that is generic over the mode's number.
macro_rules! for_mode {
    ($mode:expr, $function:ident $arguments:tt) => {
        match $mode {
            0 => $function::<0> $arguments,
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            3 => $function::<3> $arguments,
            4 => $function::<4> $arguments,
            5 => $function::<5> $arguments,
            6 => $function::<6> $arguments,
            _ => $function::<7> $arguments,
        }
    };
}

impl Fields {
    pub fn pack(&self) -> [u32; 4] {
        bytemuck::cast(for_mode!(self.mode, pack_mode(*self)))
    }
}

pub const NIBBLE_ONES: u64 = 0x1111_1111_1111_1111;

/// A one in the nibble of each texel of `subset`.
#[inline(always)]
fn members(shape: u32, subset: usize) -> u64 {
    let mut spread = u64::from(shape);
    for (shift, mask) in [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 3 * NIBBLE_ONES),
    ] {
        spread = (spread | spread << shift) & mask;
    }
    [!(spread | spread >> 1), spread, spread >> 1][subset] & NIBBLE_ONES
}

/// Packs sixteen nibbles together, keeping the low `bits` of each.
#[inline(always)]
fn compact(mut indices: u64, bits: u32) -> u64 {
    for (count, low) in
        [(1, 0x0f0f_0f0f_0f0f_0f0f), (2, 0x00ff_00ff_00ff_00ff), (4, 0x0000_ffff_0000_ffff), (8, 0xffff_ffff)]
    {
        indices = indices & low | (indices & !low) >> (count * (4 - bits));
    }
    indices
}

/// The anchors after the first, in texel order.
#[inline(always)]
fn later_anchors(subsets: usize, anchors: [usize; 3]) -> impl DoubleEndedIterator<Item = u32> {
    let sorted =
        if subsets == 3 { [anchors[1].min(anchors[2]), anchors[1].max(anchors[2])] } else { [anchors[1], 0] };
    sorted.into_iter().take(subsets - 1).map(|anchor| anchor as u32)
}

fn pack_mode<const MODE: usize>(mut fields: Fields) -> u128 {
    let mode = const { MODES[MODE] };
    let ((shape, anchors), sets) =
        (partition(mode.subsets, fields.partition.into()), if mode.index_bits[1] > 0 { 2 } else { 1 });
    // An anchor's top bit is not stored. Where it is set, the endpoints are swapped and the indices inverted.
    for set in 0..sets {
        let bits = mode.index_bits[set ^ usize::from(fields.selection)];
        let channels = if sets == 1 { u32::MAX } else { [0x00ff_ffff, 0xff00_0000][set] };
        for subset in 0..mode.subsets {
            let turn = fields.indices[set] >> (4 * anchors[subset] as u32 + bits - 1) & 1;
            fields.indices[set] ^= members(shape, subset) * (((1 << bits) - 1) * turn);
            let difference = (fields.ends[subset][0] ^ fields.ends[subset][1]) & (channels * turn as u32);
            fields.ends[subset] = fields.ends[subset].map(|end| end ^ difference);
        }
    }
    let (mut block, mut used) = (0_u128, 0);
    let mut put = |value: u64, bits: u32| {
        block |= u128::from(value) << (used % 128);
        used += bits;
    };
    put(1 << MODE, MODE as u32 + 1);
    put(fields.partition.into(), mode.partition_bits);
    put(fields.rotation.into(), mode.rotation_bits);
    put(fields.selection.into(), mode.selection_bits);
    let ends = &fields.ends.as_flattened()[..2 * mode.subsets];
    for channel in 0..4 {
        let bits = mode.channel_bits(channel);
        ends.iter().for_each(|end| put(u64::from(end.to_le_bytes()[channel]) >> (8 - bits), bits));
    }
    for (i, end) in ends.iter().enumerate() {
        if mode.parity == Parity::Each || mode.parity == Parity::Shared && i % 2 == 0 {
            put((end >> (8 - mode.precision()) & 1).into(), 1);
        }
    }
    for set in 0..sets {
        let bits = mode.index_bits[set];
        let mut indices = compact(fields.indices[set ^ usize::from(fields.selection)], bits);
        for anchor in later_anchors(mode.subsets, anchors).rev().chain([0]) {
            let below = (1 << (anchor * bits + bits - 1)) - 1;
            indices = indices & below | indices >> 1 & !below;
        }
        put(indices, 16 * bits - mode.subsets as u32);
    }
    block
}

/// The second endpoint's weight in 64ths, by bits of index less two, then by index.
pub const WEIGHTS: [[u8; 16]; 3] = [
    [0, 21, 43, 64, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 9, 18, 27, 37, 46, 55, 64, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64],
];

/// In the decoder an endpoint is a word of four 16-bit lanes. This has a one in each.
const LANES: u64 = 0x0001_0001_0001_0001;

pub fn decode(block: &[u32; 4]) -> DecodedBlock {
    match block[0].trailing_zeros() {
        // The reserved mode.
        8.. => [0; 16],
        mode => for_mode!(mode, decode_mode(bytemuck::cast(*block))),
    }
}

fn decode_mode<const MODE: usize>(block: u128) -> DecodedBlock {
    let (mode, mut used) = (const { MODES[MODE] }, MODE as u32 + 1);
    let mut take = |bits: u32| {
        used += bits;
        (block >> ((used - bits) % 128)) as u64 & ((1 << bits) - 1)
    };
    let (shape, anchors) = partition(mode.subsets, take(mode.partition_bits) as usize);
    let (rotation, selection) = (take(mode.rotation_bits), take(mode.selection_bits) as usize);
    let mut ends = [0_u64; 8];
    for channel in 0..4 {
        let bits = mode.channel_bits(channel);
        ends[..2 * mode.subsets]
            .iter_mut()
            .for_each(|end| *end |= take(bits) << (16 * channel as u32 + 8 - bits));
    }
    const ALPHA: u64 = 0xffff << 48;
    let mut p_bit = 0;
    for (i, end) in ends[..2 * mode.subsets].iter_mut().enumerate() {
        if mode.parity == Parity::Each || mode.parity == Parity::Shared && i % 2 == 0 {
            p_bit = take(1);
        }
        *end |= (p_bit * LANES) << (8 - mode.precision());
        let alpha_precision = if mode.rotation_bits > 0 { mode.alpha_bits } else { mode.precision() };
        *end |= ((*end & !ALPHA) >> mode.precision() | (*end & ALPHA) >> alpha_precision) & (255 * LANES);
        *end |= if mode.alpha_bits == 0 { 255 << 48 } else { 0 };
    }
    let indices = each!(set in 2 => match mode.index_bits[set] {
        0 => 0,
        bits => with_anchors(take(16 * bits - mode.subsets as u32), bits, mode.subsets, anchors),
    });
    let index = |set: usize, t: usize| {
        let bits = mode.index_bits[set];
        (indices[set] >> (t as u32 * bits) & ((1 << bits) - 1)) as usize
    };
    if mode.rotation_bits == 0 {
        let mut colors = [0; 32];
        for (subset, colors) in colors.chunks_mut(1 << mode.index_bits[0]).take(mode.subsets).enumerate() {
            fill_line(colors, [ends[2 * subset], ends[2 * subset + 1]]);
        }
        let subset = |t: usize| (shape >> (2 * t) & 3) as usize;
        return each!(t in 16 => colors[(subset(t) << mode.index_bits[0] | index(0, t)) % 32]);
    }
    // The channel apart trades places with alpha, and each set of indices gets the channels that it serves.
    let shift = 16 * ((rotation + 3) % 4);
    let apart = 0xffff << shift;
    let line = each!(e in 2 => {
        let difference = (ends[e] >> shift ^ ends[e] >> 48) & 0xffff;
        ends[e] ^ (difference << shift | difference << 48)
    });
    let first = if selection == 0 { !apart } else { apart };
    let mut colors = [[0; 8]; 2];
    for (set, channels) in [first, !first].into_iter().enumerate() {
        fill_line(&mut colors[set][..1 << mode.index_bits[set]], line.map(|end| end & channels));
    }
    each!(t in 16 => colors[0][index(0, t)] | colors[1][index(1, t)])
}

/// Gives the anchors' indices their top bits back.
#[inline(always)]
fn with_anchors(mut indices: u64, bits: u32, subsets: usize, anchors: [usize; 3]) -> u64 {
    for anchor in [0].into_iter().chain(later_anchors(subsets, anchors)) {
        let below = (1 << (anchor * bits + bits - 1)) - 1;
        indices = indices & below | (indices & !below) << 1;
    }
    indices
}

/// The 4, 8 or 16 `colors` between two endpoints.
#[inline(always)]
fn fill_line(colors: &mut [u32], ends: [u64; 2]) {
    match colors.len() {
        4 => colors.copy_from_slice(&line_of::<4>(ends)),
        8 => colors.copy_from_slice(&line_of::<8>(ends)),
        _ => colors.copy_from_slice(&line_of::<16>(ends)),
    }
}

/// It is written as one loop over flat arrays of a fixed length, so that the compiler vectorizes it.
#[inline(always)]
fn line_of<const N: usize>(ends: [u64; 2]) -> [u32; N] {
    let weights = const { each!(i in N => WEIGHTS[N.ilog2() as usize - 2][i] as u64 * LANES) };
    let words = [weights, [ends[0]; N], [ends[1]; N]];
    let [weights, from, to] = each!(i in 3 => bytemuck::cast_slice::<_, u16>(&words[i]));
    let mut colors = [0; N];
    for (i, byte) in bytemuck::cast_slice_mut::<_, u8>(&mut colors).iter_mut().enumerate() {
        *byte = ((from[i] * (64 - weights[i]) + to[i] * weights[i] + 32) >> 6) as u8;
    }
    colors
}
