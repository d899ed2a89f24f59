//! What is known of a texture before any model is trained, and decides how many are.

use super::anchors::Window;
use super::palette::Art;
use super::scene::Member;
use super::source::Source;
use crate::codec::interface::Job;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::image::Texel;

/// The bits that a node is assumed to take until lambda is known and the lattice is chosen.
const USUAL_NODE_BITS: u32 = 16;

/// A texture of up to this many blocks, which is 128x128 texels and their mips, trains in a few milliseconds.
const MOST_TINY_BLOCKS: u64 = 1400;

/// One of up to this many, which is about 440x440 texels, gives too few samples for steady training.
const MOST_SMALL_BLOCKS: u64 = 12_000;

/// A texture is taken to be computed, and free of noise, if this share of its blocks are planes. No photograph of
/// `docs/benchmarks.md` has 1%.
const PLANAR_SHARE: f32 = 0.2;

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub blocks: u64,
    /// Whether training can be trusted to give a better model for a larger size. It can on a large photograph, whose
    /// noise hides the effects of rounding.
    pub is_steady: bool,
    /// A node for each 8x8 texels, and one for each 4x4.
    pub coarse: Geometry,
    pub fine: Geometry,
    /// Nodes of no bits, if a palette can hold all of level 0.
    pub bare: Option<Geometry>,
}

impl Outlook {
    pub(super) fn new(job: &Job, source: &Source, sample: &[Member], art: Option<&Art>) -> Self {
        let blocks = job.blocks() as u64;
        let coarse = Geometry { alpha: job.stores_alpha(), node_bits: USUAL_NODE_BITS, grid_shift: 3 };
        let bare = art.is_some_and(|art| art.is_complete).then_some(Geometry { node_bits: 0, ..coarse });
        let planes = || sample.iter().filter(|member| is_plane(&source.texels(member.spot))).count();
        let is_steady = blocks > MOST_SMALL_BLOCKS
            && art.is_none()
            && (planes() as f32) < PLANAR_SHARE * sample.len() as f32;
        Self { blocks, is_steady, coarse, fine: Geometry { grid_shift: 2, ..coarse }, bare }
    }

    pub(super) fn is_tiny(self) -> bool {
        self.blocks <= MOST_TINY_BLOCKS
    }

    pub(super) fn is_small(self) -> bool {
        self.blocks <= MOST_SMALL_BLOCKS
    }

    /// The anchors that compete for a size. The smaller a texture is, the more erratic is its training, and the less
    /// another model costs.
    pub(super) fn window_for_size(self) -> Window {
        Window { below: 1 + u32::from(self.is_small()) + u32::from(self.is_tiny()), above: 1 }
    }

    /// The anchors that compete for a quality, around the smallest file so far. They include those that a request for a
    /// slightly smaller size would take.
    pub(super) fn window_for_quality(self) -> Window {
        let Window { below, above } = self.window_for_size();
        Window {
            below: below + 1 + u32::from(self.is_tiny()),
            above: above + u32::from(self.is_small()) + u32::from(self.is_tiny()),
        }
    }

    /// About how many models a search trains. It only paces the progress bar.
    pub(super) fn usual_models(self) -> u32 {
        let Window { below, above } = self.window_for_size();
        if self.is_steady { 1 } else { (below + above) * (2 + u32::from(self.bare.is_some())) }
    }
}

/// Whether a block's rows and columns are straight ramps in every channel, but for rounding.
fn is_plane(texels: &[Texel; 16]) -> bool {
    let is_straight = |first: usize, step: usize| {
        let [a, b, c] = [0, 1, 2].map(|along| texels[first + along * step].map(i32::from));
        (0..4).all(|channel| (a[channel] - 2 * b[channel] + c[channel]).abs() <= 1)
    };
    (0..8).all(|t| is_straight(t / 2 * 4 + t % 2, 1) && is_straight(t, 4))
}
