//! How many times each block's error counts.
//!
//! Detail hides error, and a smooth area shows it as patches. So under the perceptual metric a block counts for more the
//! less it varies. The constants were tuned by trial, for SSIMULACRA 2 at equal size on the Kodak photographs.

use super::color::Color;
use super::part::mean_of;
use crate::codec::interface::Job;
use crate::codec::reading::load_block;
use crate::codec::weighting::LUMA;
use crate::options::Metric;
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::values::{AlphaMode, ColorSpace};
use rayon::prelude::*;

/// A block with this variance counts once, and the floor keeps a flat one from counting without end.
const USUAL_VARIANCE: f32 = 60.0;
const VARIANCE_FLOOR: f32 = 2.0;

/// The power of the variance by which importance falls. The mean angle is a mean of roots, and so favours smooth blocks too.
const PERCEPTUAL_POWER: f32 = 0.33;
const ANGULAR_POWER: f32 = 0.2;

/// An area of one colour is copied from its first block, so that block's error is repeated many times.
const IN_FLAT_AREA: f32 = 32.0;

/// The colour of a clear block among clear blocks is not even seen through filtering.
const HIDDEN: f32 = 0.02;

/// Where Z is computed, its square is taken to be at least this. An error in a flatter normal moves Z without bound.
const LEAST_SQUARED_Z: f32 = 0.1;

/// What the error is meant to follow.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::codec) enum Aim {
    Plain,
    Perceptual,
    Angles,
}

impl Aim {
    /// The metric of a job that trades error for bits is perceptual by default in sRGB.
    pub(in crate::codec) fn of(job: &Job) -> Self {
        let is_color = job.description.color_space == ColorSpace::Srgb;
        match job.options.metric.unwrap_or(if is_color { Metric::Perceptual } else { Metric::Rgb }) {
            Metric::Perceptual => Self::Perceptual,
            _ if job.description.normals.is_some() => Self::Angles,
            _ => Self::Plain,
        }
    }
}

/// What is known of one block by itself.
#[derive(Clone, Copy)]
struct Traits {
    /// The variance of its brightness, or for a normal map that of its channels.
    variance: f32,
    /// How many times the square of an error in X or Y shows in the square of the angle.
    leverage: f32,
    /// Its colour, if it has only one.
    flat: Option<Texel>,
    is_clear: bool,
}

impl Traits {
    fn of(texels: &[Texel], aim: Aim, computes_z: bool) -> Self {
        let (mean, count) = (mean_of(texels), texels.len() as f32);
        let square = |&texel: &Texel| match (aim, Color::from(texel) - mean) {
            (Aim::Angles, difference) => difference.squared(),
            (_, difference) => difference.dot(Color(LUMA)) * difference.dot(Color(LUMA)),
        };
        let leverage = |&[x, y, ..]: &Texel| {
            let [x, y] = [x, y].map(|value| f32::from(value) / 127.5 - 1.0);
            0.5 + 0.5 / (1.0 - x * x - y * y).max(LEAST_SQUARED_Z)
        };
        Self {
            variance: texels.iter().map(square).sum::<f32>() / count,
            leverage: if computes_z { texels.iter().map(leverage).sum::<f32>() / count } else { 1.0 },
            flat: texels.iter().all(|&texel| texel == texels[0]).then_some(texels[0]),
            is_clear: texels.iter().all(|texel| texel[3] == 0),
        }
    }
}

/// For each block of one of a job's images, in row order.
pub(in crate::codec) fn importances(job: &Job, image: &Image) -> Vec<f32> {
    let (footprint, aim) = (job.descriptor.footprint, Aim::of(job));
    let Size { width, height } = image.size().in_blocks(footprint);
    let (blocks, computes_z) = (0..width * height, aim == Aim::Angles && job.descriptor.channels < 3);
    // Alpha 0 hides colour where alpha is straight opacity.
    let hides = job.description.alpha == AlphaMode::Straight;
    let traits_of = |texels: &mut Vec<Texel>, block| {
        load_block(image, footprint, block, texels);
        Traits::of(texels, aim, computes_z)
    };
    let traits: Vec<Traits> = blocks.clone().into_par_iter().map_init(Vec::new, traits_of).collect();
    let importance = |block: usize| {
        let (x, y, own) = (block % width, block / width, traits[block]);
        let beside = [
            (x.saturating_sub(1), y),
            ((x + 1).min(width - 1), y),
            (x, y.saturating_sub(1)),
            (x, (y + 1).min(height - 1)),
        ];
        let neighbours = beside.map(|(x, y)| traits[y * width + x]);
        if hides && own.is_clear && neighbours.iter().all(|other| other.is_clear) {
            return HIDDEN;
        }
        // An edge hides nothing in the smooth area beside it.
        let smoothest = neighbours.iter().fold(own.variance, |least, other| least.min(other.variance));
        let by_variance = |variance: f32, power| {
            libm::powf((USUAL_VARIANCE + VARIANCE_FLOOR) / (variance + VARIANCE_FLOOR), power)
        };
        let is_in_flat_area =
            own.flat.is_some() && neighbours.iter().filter(|other| other.flat == own.flat).count() > 1;
        match aim {
            _ if is_in_flat_area => IN_FLAT_AREA,
            Aim::Plain => 1.0,
            Aim::Perceptual => by_variance(own.variance.midpoint(smoothest), PERCEPTUAL_POWER),
            Aim::Angles => by_variance(own.variance, ANGULAR_POWER) * own.leverage,
        }
    };
    blocks.into_par_iter().map(importance).collect()
}
