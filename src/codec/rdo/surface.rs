//! One image, as the units that stand for it.

use super::color::Space;
use super::grid::Grid;
use super::part::{Kind, Target};
use super::syntax::{AstcLine, Bc1, Bc4, Bc7Mode6, UastcLine};
use crate::codec::reading::load_block;
use crate::runtime::format::Format;
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::texture::Description;
use crate::runtime::values::{AlphaMode, BlockSize};
use crate::source::{AlphaPromise, Bounds};

/// One unit of each block.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// Its place in the kinds.
    pub kind: usize,
    /// The one channel that it holds, if it holds only one.
    pub channel: Option<usize>,
}

/// What the blocks of a format are made of.
pub(super) struct Anatomy {
    pub kinds: Vec<Kind>,
    pub parts: Vec<Part>,
    /// Whether every texel's alpha must be exactly the source's, as in a cut-out in BC1 or an opaque image in BC3.
    has_exact_alpha: bool,
}

impl Anatomy {
    pub(super) fn new(
        format: Format,
        block: BlockSize,
        description: Description,
        is_perceptual: bool,
    ) -> Self {
        let is_opaque = description.alpha == AlphaMode::Opaque;
        let space =
            |channels| if is_perceptual { Space::perceptual(channels) } else { Space::plain(channels) };
        let (square, channels) = (|| Grid::new(Size::new(4, 4)), if is_opaque { 3 } else { 4 });
        let bc4 = || Kind::new(Bc4::new(), Space::plain(1), square(), false);
        let (whole, one) =
            (|kind| Part { kind, channel: None }, |channel| Part { kind: 0, channel: Some(channel) });
        let (kinds, parts) = match format {
            Format::Bc1 => (vec![Kind::new(Bc1::new(false), space(3), square(), is_opaque)], vec![whole(0)]),
            Format::Bc3 => {
                (vec![bc4(), Kind::new(Bc1::new(true), space(3), square(), false)], vec![one(3), whole(1)])
            }
            Format::Bc4 => (vec![bc4()], vec![one(0)]),
            Format::Bc5 => (vec![bc4()], vec![one(0), one(1)]),
            Format::Bc7 => {
                (vec![Kind::new(Bc7Mode6::new(), space(channels), square(), is_opaque)], vec![whole(0)])
            }
            Format::Uastc => {
                (vec![Kind::new(UastcLine::new(), space(channels), square(), is_opaque)], vec![whole(0)])
            }
            _ => {
                let grid = Grid::new(Size::new(block.width(), block.height()));
                (
                    vec![Kind::new(
                        AstcLine::new(block, description.color_space),
                        space(channels),
                        grid,
                        is_opaque,
                    )],
                    vec![whole(0)],
                )
            }
        };
        Self { kinds, parts, has_exact_alpha: format == if is_opaque { Format::Bc3 } else { Format::Bc1 } }
    }

    pub(super) fn footprint(&self) -> Size {
        self.kinds[0].grid.footprint
    }
}

pub(super) struct Surface<'a> {
    pub anatomy: &'a Anatomy,
    pub image: &'a Image,
    promise: Option<AlphaPromise>,
    /// The blocks across and down.
    pub blocks: Size,
}

impl<'a> Surface<'a> {
    pub(super) fn new(anatomy: &'a Anatomy, image: &'a Image, promise: Option<AlphaPromise>) -> Self {
        Self { anatomy, image, promise, blocks: image.size().in_blocks(anatomy.footprint()) }
    }

    /// Replaces `texels` with those of a block.
    pub(super) fn load_block(&self, block: usize, texels: &mut Vec<Texel>) {
        load_block(self.image, self.anatomy.footprint(), block, texels);
    }

    /// Loads the texels and bounds of one `part` of a block.
    pub(super) fn load(&self, block: usize, part: Part, Target { texels, bounds, .. }: &mut Target) {
        self.load_block(block, texels);
        bounds.clear();
        if self.anatomy.has_exact_alpha {
            bounds.extend(
                texels
                    .iter()
                    .map(|&[.., alpha]| Bounds { low: [0, 0, 0, alpha], high: [255, 255, 255, alpha] }),
            );
        } else if let Some(promise) = self.promise {
            let is_opaque = texels.iter().all(|texel| texel[3] == 255);
            bounds.extend(texels.iter().map(|&texel| promise.of_texel(texel, is_opaque)));
        }
        if let Some(channel) = part.channel {
            let as_red = |texel: Texel| [texel[channel], 0, 0, 0];
            texels.iter_mut().for_each(|texel| *texel = as_red(*texel));
            bounds
                .iter_mut()
                .for_each(|bounds| *bounds = Bounds { low: as_red(bounds.low), high: as_red(bounds.high) });
        } else if self.anatomy.parts.len() > 1 {
            // The other part has the alpha.
            bounds.iter_mut().for_each(|bounds| (bounds.low[3], bounds.high[3]) = (0, 255));
        }
    }
}
