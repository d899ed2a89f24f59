//! Decodes a row of blocks: the CPU twin of `shaders/avq.wgsl`.
//!
//! One pass copies each texel's entry out of its codebook, and a second adds the nodes' colours, a texel a lane.

use super::bits::{bits_from, low_bits};
use super::class::{Base, Class, MIDDLE, NEGATE, mirror, place, z_order};
use super::geometry::{GROUP, WHOLE_WEIGHT};
use super::reader::Reader;
use crate::codec::blocks::DecodedBlock;
use crate::simd::{F, I, Simd, each, lanes, simd};

/// What the second pass needs to know of a block, besides the entries that the first pass copied.
#[derive(Clone, Copy, Default)]
struct Code {
    gain: f32,
    /// A bit for each texel, along the Z curve, whose entry is subtracted.
    negated: i32,
    mask: u32,
    is_on_nodes: bool,
}

/// For each of the four nodes around a block, its share of each texel.
type Shares = [[f32; 16]; 4];

/// For each texel in row order, the bit of its number along the Z curve.
const Z_BITS: [i32; 16] = each!(i in 16 => 1 << z_order(i % 4, i / 4));

/// For each texel along the Z curve, its number in row order.
const IN_ROWS: [usize; 16] = each!(t in 16 => 4 * place(t).1 + place(t).0);

#[simd]
pub(super) fn decode_blocks<S: Simd>(s: S, reader: &Reader, row: usize, out: &mut [DecodedBlock]) {
    let codes = read_codes(reader, row, out);
    let (shift, last) = (reader.geometry.grid_shift, out.len() - 1);
    let nodes = [node_row(reader, (4 * row) >> shift), node_row(reader, ((4 * row) >> shift) + 1)];
    // A cell is at most two blocks wide.
    let shares = [0, 1, last].map(|column| shares(reader, column, row));
    for (column, (block, code)) in out.iter_mut().zip(&codes).enumerate() {
        let cell = if code.is_on_nodes { (4 * column) >> shift } else { nodes[0].len() - 2 };
        let pairs = each!(i in 2 => &nodes[i][cell..cell + 2]);
        let corners = each!(i in 4 => &pairs[i / 2][i % 2]);
        let shares = &shares[if column == last { 2 } else { column % 2 }];
        match reader.geometry.alpha {
            true => blend::<S, true>(s, reader, corners, shares, code, block),
            false => blend::<S, false>(s, reader, corners, shares, code, block),
        }
    }
}

/// The colours of a row of nodes, then two of [`MIDDLE`] for the blocks that ignore them. Each has a half for rounding.
#[inline(always)]
fn node_row(reader: &Reader, row: usize) -> Vec<[f32; 4]> {
    let (geometry, size) = (reader.geometry, reader.surface.size);
    let (words, width) = (&reader.surface.words[geometry.nodes_start(size)..], geometry.grid(size).width);
    let mut colors = vec![[MIDDLE + 0.5; 4]; width + 2];
    for (number, color) in (row * width..).zip(&mut colors[..width]) {
        let exact = reader.header.axes.color(bits_from(words, number * geometry.node_bits as usize));
        *color = each!(c in 4 => exact[c] + 0.5);
    }
    colors
}

fn shares(reader: &Reader, column: usize, row: usize) -> Shares {
    let size = reader.surface.size;
    let along = |block: usize, side| {
        let far = each!(i in 4 => reader.geometry.weight(4 * block + i, side) as f32 / WHOLE_WEIGHT as f32);
        [far.map(|weight| 1.0 - weight), far]
    };
    let (across, down) = (along(column, size.width), along(row, size.height));
    each!(node in 4 => each!(i in 16 => across[node % 2][i % 4] * down[node / 2][i / 4]))
}

/// Fills each block of `out` with its texels' entries.
#[inline(always)]
fn read_codes(reader: &Reader, row: usize, out: &mut [DecodedBlock]) -> Vec<Code> {
    let (first, shared) = (row * reader.surface.size.columns(), reader.surface.shared);
    let (group, earlier) = (first / GROUP, (1 << (first % GROUP)) - 1);
    let mut position = reader.record(group)[0] as usize + reader.length(group, earlier);
    let mut codes = vec![Code::default(); out.len()];
    for (block, (entries, code)) in (first..).zip(out.iter_mut().zip(&mut codes)) {
        let (mask, class) = (reader.mask(block, &mut position), &reader.header.classes[reader.class(block)]);
        let negated = match class.tile_shift {
            // With a gain of 0 the entries do not matter, so none is copied.
            _ if class.gain == 0 => 0,
            0 => copy_tiles::<1>(shared, class, position, entries),
            1 => copy_tiles::<2>(shared, class, position, entries),
            2 => copy_tiles::<4>(shared, class, position, entries),
            3 => copy_tiles::<8>(shared, class, position, entries),
            _ => copy_tiles::<16>(shared, class, position, entries),
        };
        *code = Code { gain: class.factor(), negated, mask, is_on_nodes: class.base() == Base::Nodes };
        position += class.bits() as usize;
    }
    codes
}

/// Copies the entries of the code at `position`, whose tiles have so many `TEXELS`. Returns [`Code::negated`].
#[inline(always)]
fn copy_tiles<const TEXELS: usize>(
    shared: &[u32],
    class: &Class,
    position: usize,
    out: &mut DecodedBlock,
) -> i32 {
    let mut negated = 0;
    for tile in 0..16 / TEXELS {
        let (first, bits) =
            (tile * TEXELS, bits_from(shared, position + tile * usize::from(class.index_bits)));
        if TEXELS == 1 && class.base() == Base::Literal {
            out[IN_ROWS[first]] = bits;
            continue;
        }
        let index = low_bits(bits, class.index_bits) << class.lacking;
        let (entry, within) = (class.entry(index), (1 << class.entry_shift) - 1);
        let entry = &shared[entry..=entry + within];
        for t in 0..TEXELS {
            out[IN_ROWS[first + t]] = entry[(t ^ mirror(index)) & within];
        }
        negated |= (i32::from(index & NEGATE != 0) * ((1 << TEXELS) - 1)) << first;
    }
    negated
}

/// Turns a block's entries into its texels.
#[inline(always)]
fn blend<S: Simd, const ALPHA: bool>(
    s: S,
    reader: &Reader,
    corners: [&[f32; 4]; 4],
    shares: &Shares,
    code: &Code,
    block: &mut DecodedBlock,
) {
    let block: &mut [i32; 16] = bytemuck::cast_mut(block);
    for first in (0..16).step_by(lanes::<S>()) {
        let (entries, z_bits) = (I::load(s, &block[first..]), I::load(s, &Z_BITS[first..]));
        let gains = F::splat(s, code.gain).when((z_bits & code.negated).eq(0), -code.gain);
        let mut texels = I::splat(s, if !ALPHA || code.mask >> 16 & 1 == 1 { -1 << 24 } else { 0 });
        for c in 0..3 + usize::from(ALPHA) {
            let mut color = F::load(s, &shares[0][first..]) * corners[0][c];
            for node in 1..4 {
                color = F::load(s, &shares[node][first..]).exact_mul_add(corners[node][c], color);
            }
            // This sum is exact unless it is far outside 0 to 255, where the clamp hides any rounding.
            let sum = entries.signed_byte(c).float().exact_mul_add(gains, color);
            texels |= sum.clamp(0.0, 255.0).int() << (8 * c);
        }
        if ALPHA {
            let hidden = texels & reader.header.hidden_keep as i32 | reader.header.hidden_fill as i32;
            texels = hidden.when((z_bits & code.mask as i32).eq(0), texels);
        }
        texels.store(&mut block[first..]);
    }
}
