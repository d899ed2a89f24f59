//! The texture's blocks as the encoder sees them: their texels, and which of their errors count.

use crate::codec::flat::{flat_colors, only_color};
use crate::codec::interface::Job;
use crate::runtime::codec::avq::class::{place, z_order};
use crate::runtime::codec::avq::geometry::AlphaKind;
use crate::runtime::image::normals::with_z;
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::each;
use crate::runtime::values::AlphaMode;
use rayon::prelude::*;

/// How much the colour of a wholly hidden block counts. Filtering shows it only beside a block that is not.
const HIDDEN_IMPORTANCE: f32 = 1.0 / 32.0;

/// How much the error of a block of a flat area counts when it picks a class, since one step there shows as a seam. Its
/// pull on nodes and codebooks is as usual: a stronger one costs the detail around it several dB.
const FLAT_STRICTNESS: f32 = 64.0;

/// In a mip, an error in a block's mean alpha counts this many times more. Such errors do not average out with distance,
/// but make a fence or a bush grow solid or fade away. At a target of 40 dB, this keeps a level's mean alpha within 2.
const ALPHA_DRIFT: f32 = 24.0;

/// The most colours of flat areas.
const MOST_FLATS: usize = 8;

/// One block of one surface.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub surface: u16,
    pub column: u16,
    pub row: u16,
}

/// Which of a block's errors count. The sets have a bit for each texel, along the Z curve.
#[derive(Clone, Copy)]
pub(super) struct Cares {
    /// Those whose colour and whose alpha the code decides.
    pub color: u16,
    pub alpha: u16,
    /// Those that count in PSNR.
    pub scored: u16,
    /// What its error is multiplied by.
    pub importance: f32,
    /// A further factor, for the choice of its class only.
    pub strictness: f32,
    /// What the square of the sum of its errors in alpha is multiplied by, before it is added to its other errors.
    pub alpha_drift: f32,
}

/// Which texels of a block show. Alpha 0 and 255 are stored in this way, apart from the code, so that they are exact.
#[derive(Clone, Copy)]
pub(super) struct Mask {
    shown: u16,
    /// Whether all of those have alpha 255.
    solid: bool,
}

impl Mask {
    /// Of texels in row order.
    #[inline(always)]
    pub(super) fn new(texels: &[Texel; 16]) -> Self {
        let shown = set_of(|x, y| texels[4 * y + x][3] > 0);
        Self { shown, solid: shown == set_of(|x, y| texels[4 * y + x][3] == 255) }
    }

    pub(super) fn kind(self) -> AlphaKind {
        match self.shown {
            0 => AlphaKind::Clear,
            u16::MAX if self.solid => AlphaKind::Solid,
            u16::MAX => AlphaKind::Graded,
            _ => AlphaKind::Masked,
        }
    }

    /// As it is stored for [`AlphaKind::Masked`].
    pub(super) fn bits(self) -> u32 {
        u32::from(self.shown) | u32::from(self.solid) << 16
    }
}

pub(super) struct Source<'a> {
    /// The values that the codes are to give.
    pub images: &'a [&'a Image],
    /// For a normal map whose Z is rebuilt and not stored, the images with their true Z.
    pub with_z: Option<&'a [&'a Image]>,
    /// How many of the images are level 0.
    pub layers: u32,
    pub alpha: AlphaMode,
    /// 3, or 4 if any alpha is between 0 and 255.
    pub channels: usize,
    /// The colour of every hidden texel, if they all have the same.
    pub hidden_color: Option<u32>,
    /// What the errors of all levels but the first are multiplied by.
    pub mip_importance: f32,
    /// The colours of flat areas, the commonest first.
    pub flats: Vec<Texel>,
}

impl<'a> Source<'a> {
    /// `without_z` is the same job with a constant blue, if Z is to be rebuilt.
    pub(super) fn new(job: &'a Job, without_z: Option<&'a Job>) -> Self {
        let stored = without_z.unwrap_or(job);
        let mut source = Self {
            images: &stored.images,
            with_z: without_z.map(|_| &job.images[..]),
            layers: job.description.layers,
            alpha: job.description.alpha,
            channels: 3,
            hidden_color: None,
            mip_importance: 1.0,
            flats: flat_colors(stored, MOST_FLATS),
        };
        if !job.is_opaque() {
            let texels = || job.images.par_iter().flat_map(|image| image.pixels().par_chunks(1 << 16));
            source.channels +=
                usize::from(texels().any(|run| run.iter().any(|texel| !matches!(texel[3], 0 | 255))));
            let first = job.images.iter().flat_map(|image| image.pixels()).find(|texel| texel[3] == 0);
            let is_only =
                |first: &&Texel| texels().all(|run| run.iter().all(|texel| texel[3] > 0 || texel == *first));
            // A decoder rebuilds the Z of a hidden texel too.
            let decodes_as_itself = |texel: &&Texel| without_z.is_none() || with_z(**texel) == **texel;
            source.hidden_color =
                first.filter(is_only).filter(decodes_as_itself).map(|&texel| u32::from_le_bytes(texel));
        }
        source
    }

    /// Each block of each surface, in the order of the file.
    pub(super) fn spots(&self) -> impl Iterator<Item = Spot> {
        (0..).zip(self.images).flat_map(|(surface, image)| {
            let (columns, rows) = (image.size().columns() as u16, image.size().rows() as u16);
            (0..rows).flat_map(move |row| (0..columns).map(move |column| Spot { surface, column, row }))
        })
    }

    /// Whether a block is neither of one colour nor wholly hidden.
    pub(super) fn has_detail(&self, spot: Spot) -> bool {
        let texels = self.texels(spot);
        only_color(&texels).is_none() && self.cares(spot, &texels).scored != 0
    }

    /// A block's texels in row order.
    #[inline(always)]
    pub(super) fn texels(&self, spot: Spot) -> [Texel; 16] {
        let (image, x, y) =
            (self.images[usize::from(spot.surface)], 4 * usize::from(spot.column), 4 * usize::from(spot.row));
        let (width, height) = (image.size().width, image.size().height);
        if x + 4 > width || y + 4 > height {
            return image.block(x / 4, y / 4);
        }
        // A row at a time, as one value.
        let rows = each!(i in 4 => bytemuck::pod_read_unaligned::<u128>(image.pixels()[(y + i) * width + x..][..4].as_flattened()));
        bytemuck::cast(rows)
    }

    /// For the block at `spot`, which has these `texels`.
    #[inline(always)]
    pub(super) fn cares(&self, spot: Spot, texels: &[Texel; 16]) -> Cares {
        let size = self.images[usize::from(spot.surface)].size();
        let (across, down) =
            (size.width - 4 * usize::from(spot.column), size.height - 4 * usize::from(spot.row));
        let inside = if across >= 4 && down >= 4 { u16::MAX } else { set_of(|x, y| x < across && y < down) };
        let is_mip = u32::from(spot.surface) >= self.layers;
        let is_flat = self.flats.contains(&texels[0]) && only_color(texels).is_some();
        let importance = if is_mip { self.mip_importance } else { 1.0 };
        let strictness = if is_flat { FLAT_STRICTNESS } else { 1.0 };
        if self.alpha == AlphaMode::Opaque {
            return Cares {
                color: inside,
                alpha: 0,
                scored: inside,
                importance,
                strictness,
                alpha_drift: 0.0,
            };
        }
        let Mask { shown, solid } = Mask::new(texels);
        let (hidden_is_given, hidden_is_unseen) =
            (self.hidden_color.is_some(), self.alpha == AlphaMode::Straight);
        Cares {
            color: if hidden_is_given { inside & shown } else { inside },
            alpha: if solid { 0 } else { inside & shown },
            scored: if hidden_is_given || hidden_is_unseen { inside & shown } else { inside },
            importance: importance * if hidden_is_unseen && shown == 0 { HIDDEN_IMPORTANCE } else { 1.0 },
            strictness,
            alpha_drift: if is_mip { ALPHA_DRIFT / inside.count_ones() as f32 } else { 0.0 },
        }
    }
}

/// Texels in row order, along the Z curve.
pub(super) fn along_z_curve(texels: [Texel; 16]) -> [Texel; 16] {
    std::array::from_fn(|t| texels[4 * place(t).1 + place(t).0])
}

/// The texels whose column and row pass a `test`.
#[inline(always)]
fn set_of(test: impl Fn(usize, usize) -> bool) -> u16 {
    (0..16).fold(0, |set, t| set | u16::from(test(t % 4, t / 4)) << z_order(t % 4, t / 4))
}
