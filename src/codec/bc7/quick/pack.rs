//! Packs a block a lane, to the bits that `layout.rs` describes.

use crate::codec::line::Lines;
use crate::codec::pairs::{self, Pairs};
use crate::runtime::codec::bc7::layout::{MODES, Mode};
use crate::runtime::codec::bptc::{Parity, partition};
use crate::runtime::simd::{I, ONES, Simd, each};

/// A partition of two subsets for each lane.
pub(super) struct Split<S: Simd> {
    pub number: I<S>,
    /// As in [`SHAPES`](crate::runtime::codec::bptc::SHAPES).
    pub shape: I<S>,
    /// The second subset's.
    pub anchor: I<S>,
}

impl<S: Simd> Split<S> {
    #[inline(always)]
    pub(super) fn first(s: S) -> Self {
        let (shape, [_, anchor, _]) = partition(2, 0);
        Self { number: I::splat(s, 0), shape: I::splat(s, shape as i32), anchor: I::splat(s, anchor as i32) }
    }
}

/// An endpoint's channels as they are stored, widened to 8 bits.
type End<S> = [I<S>; 4];

/// Lines that have been turned round wherever an anchor's index would have its top bit set.
pub(super) struct Anchored<S: Simd, const N: usize, const C: usize> {
    pub ends: [[[I<S>; C]; 2]; N],
    pub indices: Indices<S>,
}

#[derive(Clone, Copy)]
pub(super) struct Indices<S: Simd> {
    /// Those of texels 0 to 7, and of 8 to 15. With two subsets, the second anchor's top bit has been taken out.
    halves: [I<S>; 2],
    bits: usize,
}

impl<S: Simd, const C: usize> Anchored<S, 1, C> {
    #[inline(always)]
    pub(super) fn whole(lines: &Lines<S, 1, C>, bits: u32) -> Self {
        let bits = bits as usize;
        let halves = pairs::packed(&lines.places, bits);
        let (turn, all) = (halves[0].bit(bits - 1), (u32::MAX >> (32 - 8 * bits)) as i32);
        let ends =
            each!(e in 2 => each!(c in C => lines.ends[0][1 - e][c].when(turn, lines.ends[0][e][c]).int()));
        Self {
            ends: [ends],
            indices: Indices { halves: each!(i in 2 => (halves[i] ^ all).when(turn, halves[i])), bits },
        }
    }
}

impl<S: Simd, const C: usize> Anchored<S, 2, C> {
    /// `second` is all ones for the texels of the second subset.
    #[inline(always)]
    pub(super) fn split(lines: &Lines<S, 2, C>, bits: u32, second: &Pairs<S>, anchor: I<S>) -> Self {
        let bits = bits as usize;
        let halves = pairs::packed(&lines.places, bits);
        let (is_early, top_bit) =
            (anchor.lt(8), ((anchor & 7) * bits as i32 + (bits as i32 - 1)).power_of_two());
        let turns = [halves[0].bit(bits - 1), !(halves[0].when(is_early, halves[1]) & top_bit).eq(0)];
        let seconds = pairs::packed(&each!(i in 8 => second[i] & (((1 << bits) - 1) * ONES)), bits);
        let [early, late] = each!(i in 2 => {
            let firsts = seconds[i] ^ ((1 << (8 * bits)) - 1);
            halves[i] ^ firsts.when(turns[0], 0) ^ seconds[i].when(turns[1], 0)
        });
        let halves = [
            closed_up(early | ((late & 1) << (8 * bits)), top_bit).when(is_early, early),
            (late >> 1).when(is_early, closed_up(late, top_bit)),
        ];
        let ends = each!(k in 2 => each!(e in 2 => each!(c in C => {
            lines.ends[k][1 - e][c].when(turns[k], lines.ends[k][e][c]).int()
        })));
        Self { ends, indices: Indices { halves, bits } }
    }
}

/// `word` without one `bit`, and the bits above it moved down.
#[inline(always)]
fn closed_up<S: Simd>(word: I<S>, bit: I<S>) -> I<S> {
    (word & (bit - 1)) | ((word >> 1) & -bit)
}

impl<S: Simd, const N: usize, const C: usize> Anchored<S, N, C> {
    /// The block of a mode with one set of indices. Three channels are opaque.
    #[inline(always)]
    pub(super) fn block(&self, mode: usize, partition: I<S>) -> [I<S>; 4] {
        let mut writer = Writer::new(mode, partition);
        writer.put(partition, writer.mode.partition_bits);
        let full = partition.all(255);
        let ends = each!(k in N => each!(e in 2 => each!(c in 4 => if c < C { self.ends[k][e][c % C] } else { full })));
        writer.put_ends(&ends);
        writer.put_indices(self.indices);
        writer.words
    }
}

/// The block of mode 4 or 5, from the `indices` of its colour and of its alpha.
#[inline(always)]
pub(super) fn block_of_two_sets<S: Simd>(
    mode: usize,
    rotation: I<S>,
    ends: [End<S>; 2],
    indices: [Indices<S>; 2],
) -> [I<S>; 4] {
    let (mut writer, selection) =
        (Writer::new(mode, rotation), usize::from(indices[0].bits > indices[1].bits));
    writer.put(rotation, writer.mode.rotation_bits);
    writer.put(rotation.all(selection as i32), writer.mode.selection_bits);
    writer.put_ends(&[ends]);
    writer.put_indices(indices[selection]);
    writer.put_indices(indices[1 - selection]);
    writer.words
}

/// Every place that it writes to is a constant once it is inlined.
struct Writer<S: Simd> {
    mode: Mode,
    words: [I<S>; 4],
    used: usize,
}

impl<S: Simd> Writer<S> {
    #[inline(always)]
    fn new(mode: usize, any: I<S>) -> Self {
        Self {
            mode: MODES[mode],
            words: [any.all(1 << mode), any.all(0), any.all(0), any.all(0)],
            used: mode + 1,
        }
    }

    /// `value` must fit the `bits`.
    #[inline(always)]
    fn put(&mut self, value: I<S>, bits: u32) {
        let (word, shift) = (self.used / 32, self.used % 32);
        self.used += bits as usize;
        if bits > 0 {
            self.words[word] |= value << shift;
        }
        if shift + bits as usize > 32 {
            self.words[word + 1] |= value.shift_unsigned(32 - shift);
        }
    }

    #[inline(always)]
    fn put_ends<const N: usize>(&mut self, ends: &[[End<S>; 2]; N]) {
        for channel in 0..4 {
            let bits = self.mode.channel_bits(channel);
            for end in ends.as_flattened() {
                self.put(end[channel] >> (8 - bits as usize), bits);
            }
        }
        for (i, end) in ends.as_flattened().iter().enumerate() {
            if self.mode.parity == Parity::Each || self.mode.parity == Parity::Shared && i % 2 == 0 {
                self.put((end[0] >> (8 - self.mode.precision() as usize)) & 1, 1);
            }
        }
    }

    #[inline(always)]
    fn put_indices(&mut self, Indices { halves: [early, late], bits }: Indices<S>) {
        let width = bits as u32;
        self.put(early & ((1 << (bits - 1)) - 1), width - 1);
        self.put(early.shift_unsigned(bits), 7 * width);
        self.put(late, 8 * width + 1 - self.mode.subsets as u32);
    }
}
