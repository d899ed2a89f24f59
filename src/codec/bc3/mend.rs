//! Keeps each texel of a block of alpha on its side of a cutoff, of which the line fitter knows nothing.

use crate::runtime::codec::bc4::layout::decode_values;
use crate::runtime::image::Texel;
use crate::source::AlphaPromise;

/// A one in each of the sixteen indices.
const INDEX_ONES: u64 = 0x2492_4924_9249;

/// `alpha` as it is if it keeps the promise. Otherwise with other indices, or with the extreme texels as its ends.
pub(super) fn keep_promise(alpha: [u32; 2], texels: &[Texel; 16], promise: AlphaPromise) -> [u32; 2] {
    let bounds = promise.of_block(texels);
    let admits = |t: usize, value: u32| bounds[t].alpha_miss(value as u8) == 0;
    if decode_values(alpha).into_iter().enumerate().all(|(t, value)| admits(t, value)) {
        return alpha;
    }
    let indexed = |ends: u64| {
        let palette: [u32; 8] = std::array::from_fn(|index| {
            decode_values(bytemuck::cast(ends | (index as u64 * INDEX_ONES) << 16))[0]
        });
        (0..16).try_fold((0, ends), |(error, block), t| {
            let misses = (0..8)
                .filter(|&i| admits(t, palette[i]))
                .map(|i| (palette[i].abs_diff(texels[t][3].into()), i));
            misses.min().map(|(miss, index)| (error + miss * miss, block | (index as u64) << (16 + 3 * t)))
        })
    };
    let (lowest, highest) =
        texels.iter().fold((255, 0), |(low, high), texel| (texel[3].min(low), texel[3].max(high)));
    let ends = [u64::from(alpha[0] & 0xffff), u64::from(highest) | u64::from(lowest) << 8];
    ends.into_iter().filter_map(indexed).min().map_or(alpha, |(_, block)| bytemuck::cast(block))
}
