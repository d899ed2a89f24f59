//! [`TrialLevel`]: one decoded level of a trial, with its sizes, its scores and its pictures.

use super::any_image::AnyImage;
use super::basis::{Basis, Measure};
use crate::container::basis_lz::{self, Packed};
use crate::container::compress_with_zstd;
use crate::encode::{Encoder, HdrEncoder};
use crate::metrics::{Angles, Scores, Scoring, Tally, check_same_size, mpsnr_of_pairs};
use crate::pipeline::{Ready, Score};
use crate::runtime::container::ZstdLevel;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::normals::{Axes, looks_like_normals};
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::{Description, TexelType, Texture};
use crate::runtime::values::{AlphaMode, ColorSpace};
use std::borrow::Cow;

/// The level of Zstandard at which a download is measured. It is what `--zstd` writes by default.
const DOWNLOAD_LEVEL: u32 = 19;

/// Which part of a trial a level is, and the bytes that hold it.
#[derive(Debug)]
pub(super) struct Extent<'a> {
    pub level: u32,
    pub is_resized: bool,
    /// The layers of the subject, all of which are in its bytes.
    pub own_layers: u32,
    pub in_memory: Held<'a>,
    pub downloaded: Held<'a>,
}

/// How one level is held.
#[derive(Clone, Debug)]
pub(super) enum Held<'a> {
    /// As these parts of a buffer or a file.
    Plain(Vec<&'a [u8]>),
    /// In so many bytes of BasisLZ, which need no further compression.
    BasisLz(u64),
}

impl<'a> Held<'a> {
    /// A codebook counts as a part of level 0.
    pub(super) fn of(texture: &'a Texture, level: u32) -> Result<Self> {
        if texture.format() != Format::Etc1s {
            return Ok(Self::Plain(texture.parts_of_level(level)));
        }
        let Packed { global, levels } = basis_lz::pack(texture)?;
        Ok(Self::BasisLz((levels[level as usize].len() + if level == 0 { global.len() } else { 0 }) as u64))
    }
}

/// One layer of a source of 8 bits.
#[derive(Debug)]
struct BytePair<'a> {
    /// What the texture should hold.
    reference: &'a Image,
    /// For a normal map, the same before any swizzle.
    normals: &'a Image,
    decoded: Image,
}

#[derive(Debug)]
enum Pairs<'a> {
    /// With where a normal map holds its axes.
    Bytes(Vec<BytePair<'a>>, Option<Axes>),
    /// With whether negative values count.
    Halves(Vec<(&'a HdrImage, HdrImage)>, bool),
}

/// The first layer of a level as a person should see it. One channel is grey, and a normal map has its X, Y and Z.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pictures {
    /// What it should have been.
    pub reference: AnyImage,
    /// What it is.
    pub decoded: AnyImage,
    /// Whether the colour of `decoded` has been multiplied by its alpha.
    pub is_premultiplied: bool,
    /// What the values of an image of 8 bits mean.
    pub color_space: ColorSpace,
}

/// One decoded level of a [`Trial`](crate::Trial). Each figure is computed when it is asked for.
#[derive(Debug)]
pub struct TrialLevel<'a> {
    pairs: Pairs<'a>,
    scoring: Scoring,
    expected: Description,
    is_premultiplied: bool,
    extent: Extent<'a>,
}

impl<'a> TrialLevel<'a> {
    /// From the `decoded` layers of a `texture`, or of a plain image if there is none.
    pub(super) fn new(
        ready: &'a Ready,
        texture: Option<&Texture>,
        decoded: Vec<AnyImage>,
        extent: Extent<'a>,
    ) -> Result<Self> {
        let expected = ready.description();
        decoded.iter().try_for_each(|image| check_same_size(expected.size(extent.level), image.size()))?;
        let descriptor = texture.map_or(Format::Rgba8.descriptor(), Texture::descriptor);
        let pairs = match ready {
            Ready::Bytes { encoder, .. } => {
                Pairs::of_bytes(encoder, extent.level, descriptor.channels, decoded)?
            }
            Ready::Halves(encoder) => Pairs::of_halves(encoder, extent.level, texture, decoded)?,
        };
        Ok(Self {
            pairs,
            scoring: Scoring::of_stored(descriptor, expected.alpha),
            expected,
            is_premultiplied: texture.map_or(expected.alpha, Texture::alpha_mode) == AlphaMode::Premultiplied,
            extent,
        })
    }

    /// What its figure was taken on, and so which other trials it can be ranked with.
    pub fn basis(&self) -> Basis {
        let (mut checksum, rgb) = (crc32fast::Hasher::new(), Scoring::plain(false));
        let (measure, scoring, layers) = match &self.pairs {
            Pairs::Bytes(pairs, axes) => {
                // Of a grey source, red alone has the same PSNR as all three.
                let is_grey =
                    |pair: &BytePair| pair.reference.pixels().iter().all(|&[r, g, b, _]| r == g && g == b);
                let is_all = axes.is_some() || self.scoring.channels() == 1 && pairs.iter().all(is_grey);
                let scoring = if is_all { rgb } else { self.scoring };
                for image in pairs.iter().map(|pair| pair.normals) {
                    let counted: Vec<_> =
                        image.pixels().iter().map(|&texel| scoring.counted(texel)).collect();
                    checksum.update(counted.as_flattened());
                }
                (if axes.is_some() { Measure::Angle } else { Measure::Psnr }, scoring, pairs.len())
            }
            Pairs::Halves(pairs, _) => {
                for (reference, _) in pairs {
                    let colors: Vec<_> = reference.halves().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
                    checksum.update(bytemuck::cast_slice(&colors));
                }
                (Measure::Mpsnr, rgb, pairs.len())
            }
        };
        let (Extent { level, is_resized, own_layers, .. }, size) =
            (&self.extent, self.expected.size(self.extent.level));
        Basis {
            measure,
            scoring,
            level: *level,
            size: (size.width as u32, size.height as u32),
            layers: layers as u32,
            omits_layers: self.expected.layers != *own_layers,
            is_resized: *is_resized,
            picture: checksum.finalize(),
        }
    }

    /// Its size in memory, in all its layers. A codebook counts as a part of level 0. For a plain image it is the size
    /// of the file, and for `etc1s`, which is kept as BasisLZ until it is transcoded, the size of that.
    pub fn bytes(&self) -> u64 {
        match &self.extent.in_memory {
            Held::Plain(parts) => parts.iter().map(|part| part.len() as u64).sum(),
            Held::BasisLz(bytes) => *bytes,
        }
    }

    /// The size of the same after Zstandard at level 19, which is what a user would download. BasisLZ is left as it is.
    pub fn download_bytes(&self) -> Result<u64> {
        Ok(match &self.extent.downloaded {
            Held::Plain(parts) => {
                compress_with_zstd(&parts.concat(), ZstdLevel::new(DOWNLOAD_LEVEL)?)?.len() as u64
            }
            Held::BasisLz(bytes) => *bytes,
        })
    }

    /// The number of texels that those bytes hold.
    pub fn texels(&self) -> u64 {
        self.expected.size(self.extent.level).texels() as u64 * u64::from(self.extent.own_layers)
    }

    /// The bits of a texel without compression: 8 for each channel that is scored, or 16 in high dynamic range.
    pub fn plain_bits(&self) -> u32 {
        match self.pairs {
            Pairs::Bytes(..) => 8 * self.scoring.channels(),
            Pairs::Halves(..) => 16 * self.scoring.channels().max(3),
        }
    }

    /// The PSNR or mPSNR, over the channels as they are stored.
    pub fn score(&self) -> Score {
        match &self.pairs {
            Pairs::Bytes(pairs, _) => {
                let pairs: Vec<_> = pairs.iter().map(|pair| (pair.reference, &pair.decoded)).collect();
                Score::Psnr(Tally::of_pairs(&pairs, self.scoring).psnr())
            }
            Pairs::Halves(pairs, is_signed) => {
                let pairs: Vec<_> = pairs.iter().map(|(reference, decoded)| (*reference, decoded)).collect();
                Score::Mpsnr(mpsnr_of_pairs(&pairs, *is_signed).expect("the sizes have been checked"))
            }
        }
    }

    /// The PSNR with SSIM and the rest, for a source of 8 bits.
    pub fn scores(&self) -> Option<Scores> {
        self.with_shown_pairs(|pairs| Some(self.scoring.measure_pairs(pairs)))
    }

    /// The PSNR of alpha alone, if it counts. In high dynamic range it is rounded to 8 bits first.
    pub fn alpha_psnr(&self) -> Option<f64> {
        let of_alpha = |reference: &Image, decoded: &Image| {
            let [all, colors] =
                [true, false].map(|alpha| Tally::of_images(reference, decoded, Scoring::plain(alpha)));
            all.beyond(colors)
        };
        let tallies: Vec<Tally> = match &self.pairs {
            _ if self.scoring.channels() < 4 => return None,
            Pairs::Bytes(pairs, _) => {
                pairs.iter().map(|pair| of_alpha(pair.reference, &pair.decoded)).collect()
            }
            Pairs::Halves(pairs, _) => {
                pairs.iter().map(|(a, b)| of_alpha(&a.exposed(0.0), &b.exposed(0.0))).collect()
            }
        };
        tallies.into_iter().reduce(Tally::merge).map(Tally::psnr)
    }

    /// For a normal map, how far its normals are off, whatever channels store them.
    pub fn angles(&self) -> Option<Angles> {
        let Pairs::Bytes(pairs, Some(axes)) = &self.pairs else { return None };
        let pairs: Vec<_> = pairs.iter().map(|pair| (pair.normals, &pair.decoded)).collect();
        Some(Angles::of_pairs(&pairs, *axes))
    }

    /// The mean [`Scoring::ssimulacra2`] of its layers. There is none for a normal map, in high dynamic range, or under
    /// 8x8 texels. It needs the feature `ssimulacra2`.
    #[cfg(feature = "ssimulacra2")]
    pub fn ssimulacra2(&self) -> Option<f64> {
        let Pairs::Bytes(_, None) = self.pairs else { return None };
        self.with_shown_pairs(|pairs| self.scoring.ssimulacra2_of_pairs(pairs))
    }

    /// Its first layer, to look at.
    pub fn pictures(&self) -> Pictures {
        let [reference, decoded] = match &self.pairs {
            Pairs::Halves(pairs, _) => [pairs[0].0.clone(), pairs[0].1.clone()].map(AnyImage::Hdr),
            Pairs::Bytes(pairs, axes) => {
                pairs[0].pictures(*axes, self.scoring.channels()).map(AnyImage::Standard)
            }
        };
        let (is_premultiplied, color_space) = (self.is_premultiplied, self.expected.color_space);
        Pictures { reference, decoded, is_premultiplied, color_space }
    }

    /// Calls `score` with each layer's reference and decoded image, both without the channels that are not stored.
    fn with_shown_pairs<T>(&self, score: impl FnOnce(&[(&Image, &Image)]) -> Option<T>) -> Option<T> {
        let Pairs::Bytes(pairs, _) = &self.pairs else { return None };
        let shown = |image| {
            let mut image: Cow<Image> = Cow::Borrowed(image);
            if self.scoring.channels() < 3 {
                show_channels(image.to_mut(), self.scoring.channels());
            }
            image
        };
        let images: Vec<_> = pairs.iter().map(|pair| (shown(pair.reference), shown(&pair.decoded))).collect();
        score(&images.iter().map(|(reference, decoded)| (&**reference, &**decoded)).collect::<Vec<_>>())
    }
}

impl<'a> Pairs<'a> {
    fn of_bytes(encoder: &'a Encoder, level: u32, channels: usize, decoded: Vec<AnyImage>) -> Result<Self> {
        let pair = |(layer, decoded): (u32, AnyImage)| {
            Ok(BytePair {
                reference: encoder.reference(level, layer)?,
                normals: encoder.normals(level, layer)?,
                decoded: decoded.into_bytes(encoder.description().color_space),
            })
        };
        let axes = encoder.options().picture.normal_map.then(|| encoder.axes_in(channels));
        Ok(Self::Bytes((0..).zip(decoded).map(pair).collect::<Result<_>>()?, axes))
    }

    fn of_halves(
        encoder: &'a HdrEncoder,
        level: u32,
        texture: Option<&Texture>,
        decoded: Vec<AnyImage>,
    ) -> Result<Self> {
        let color_space = texture.map_or(ColorSpace::Srgb, Texture::color_space);
        let pair = |(layer, decoded): (u32, AnyImage)| {
            Ok((encoder.reference(level, layer)?, decoded.into_light(color_space)))
        };
        let pairs: Vec<_> = (0..).zip(decoded).map(pair).collect::<Result<_>>()?;
        let has_negatives = || pairs[0].1.pixels().any(|[r, g, b, _]| r.min(g).min(b) < 0.0);
        let is_signed =
            texture.map_or_else(has_negatives, |texture| texture.descriptor().texel == TexelType::SignedHalf);
        Ok(Self::Halves(pairs, is_signed))
    }
}

impl BytePair<'_> {
    /// The reference and the decoded image, of which so many `channels` are scored.
    fn pictures(&self, axes: Option<Axes>, channels: u32) -> [Image; 2] {
        let mut images = [self.normals.clone(), self.decoded.clone()];
        match axes {
            Some(axes) => images[1].pixels_mut().iter_mut().for_each(|texel| *texel = axes.unpack(*texel)),
            // Nobody said that this is a normal map, but without its Z it would not look like its source.
            None if channels == 2 && looks_like_normals(self.reference) => images[1].rebuild_normal_z(),
            None => images.iter_mut().for_each(|image| show_channels(image, channels)),
        }
        images
    }
}

/// Leaves what a format of so many `channels` keeps of an image. One channel becomes grey, not red.
pub(super) fn show_channels(image: &mut Image, channels: u32) {
    match channels {
        1 => image.pixels_mut().iter_mut().for_each(|texel| *texel = [texel[0], texel[0], texel[0], 255]),
        2 => image.pixels_mut().iter_mut().for_each(|texel| texel[2] = 0),
        _ => {}
    }
}
