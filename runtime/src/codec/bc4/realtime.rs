//! The twin of `shaders/transcode/rgtc.wgsl`: one channel as a block of eight values.

use crate::codec::blocks::BlockLanes;
use crate::codec::realtime::{Bits, Ramp, RowEncoder, row_encoder};
use crate::simd::Simd;
use texnodal_shaders as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::transcode::RAMP, wgsl::transcode::RGTC, wgsl::transcode::BC4];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(2, encode_channels::<S, 1>);

/// A block for each of the first channels.
#[inline(always)]
pub(in crate::codec) fn encode_channels<S: Simd, const CHANNELS: usize>(
    s: S,
    block: &BlockLanes<S>,
) -> Bits<S> {
    let mut bits = Bits::new(s);
    for channel in 0..CHANNELS {
        let ramp = Ramp::new(block, channel, 7);
        bits.put(ramp.high | (ramp.low << 8), 16);
        for place in ramp.places {
            // From the lowest up, the indices are 1, 7, 6, 5, 4, 3, 2 and 0.
            let index = (-place + 8) & 7;
            bits.put((index ^ 1).when(index.lt(2), index), 3);
        }
    }
    bits
}
