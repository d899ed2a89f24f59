//! Even steps from the lowest value of one channel to its highest, both of which are then exact. The twin of
//! `shaders/transcode/ramp.wgsl`.

use crate::codec::blocks::BlockLanes;
use crate::simd::{I, Simd, each};

pub(in crate::codec) struct Ramp<S: Simd> {
    pub low: I<S>,
    pub high: I<S>,
    pub places: [I<S>; 16],
}

impl<S: Simd> Ramp<S> {
    #[inline(always)]
    pub(in crate::codec) fn new(block: &BlockLanes<S>, channel: usize, steps: i32) -> Self {
        let values = each!(t in 16 => block[t].byte(channel));
        let (mut low, mut high) = (values[0], values[0]);
        for value in values {
            (low, high) = (low.min(value), high.max(value));
        }
        let scale = low.all(steps << 16).short_quotient((high - low).max(1));
        Self { low, high, places: each!(t in 16 => ((values[t] - low) * scale + 0x8000) >> 16) }
    }
}
