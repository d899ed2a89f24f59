//! Chooses the smallest of a target's formats that is good enough for one picture.
//!
//! Each candidate but the last is tried. A trial is as cheap as it can be while it still tells the quality: it is of
//! level 0 alone, at the fastest setting and without `rdo`.

use super::findings::FAINTEST_LEAK;
use super::layers::Layers;
use super::ready::Ready;
use super::recipe::Recipe;
use crate::metrics::{lowest_of_layers, smoothness};
use crate::options::{Alpha, EncodeOptions, Picture, Quality, Resize, Tuning};
use crate::progress::Progress;
use crate::purpose::{Candidate, Traits, tuned};
use crate::runtime::container::Container;
use crate::runtime::error::{Result, error};
use crate::runtime::format::Format;
use crate::runtime::image::Size;
use crate::runtime::texture::Texture;
use crate::source::target_size;

/// A block is passed over if a side would have to be stretched by more than one part in this many to fit it. So a small
/// texture is resampled only when no block fits.
const MOST_STRETCH: usize = 32;

pub(crate) struct Choice {
    pub options: EncodeOptions,
    /// The finished texture, if the trial that decided was that very encode.
    pub texture: Option<Texture>,
}

/// The options with which `layers` are to be encoded. Without a target they are the layers' own.
pub(crate) fn choose(layers: &Layers, recipe: &Recipe, progress: &Progress) -> Result<Choice> {
    // Looking for alpha can read every texel, so it is done only when there is a target.
    let traits = recipe
        .get_target()
        .and_then(|_| recipe.traits(&layers.options.picture, layers.range, layers.has_alpha()));
    let Some(traits) = traits else {
        return Ok(Choice { options: layers.options.clone(), texture: None });
    };
    let chooser = Chooser { layers, recipe, traits, psnr: traits.psnr(smoothness_of(layers)) };
    let mut candidates = chooser.candidates();
    // The `target_psnr` of ASTC is a promise, so even the last block is tried for it.
    let promised = recipe.options.tuning.target_psnr.filter(|_| candidates[0].format == Format::Astc);
    let last = candidates.pop_if(|_| promised.is_none());
    for candidate in candidates {
        let (options, least_psnr) = (chooser.options_of(candidate), promised.unwrap_or(candidate.least_psnr));
        let trial = if promised.is_some() { options.clone() } else { chooser.trial_of(&options) };
        if let Some(texture) = attempt(layers, &trial, least_psnr, &progress.aside())? {
            return Ok(Choice { texture: (trial == options).then_some(texture), options });
        }
    }
    let missed = || error!(TargetMissed, "no block of astc reaches {} dB", promised.unwrap_or_default());
    Ok(Choice { options: chooser.options_of(last.ok_or_else(missed)?), texture: None })
}

/// That of the smoothest layer, which is the one that needs the highest PSNR.
fn smoothness_of(layers: &Layers) -> f64 {
    let is_opacity = matches!(layers.options.picture.effective_alpha(), Alpha::Straight | Alpha::Premultiply);
    layers.bytes.iter().map(|layer| smoothness(&layer.levels[0], is_opacity)).fold(0.0, f64::max)
}

/// Encodes the layers, and gives the texture if level 0 is good enough and its alpha does not leak.
fn attempt(
    layers: &Layers,
    options: &EncodeOptions,
    least_psnr: f64,
    progress: &Progress,
) -> Result<Option<Texture>> {
    let mut ready = Ready::new(layers.borrowed().with_options(options.clone()), &mut Vec::new())?;
    let texture = ready.encode(progress)?;
    let Ready::Bytes { encoder, .. } = &ready else { return Ok(Some(texture)) };
    let images: Vec<_> =
        (0..texture.layers()).map(|layer| encoder.reference(0, layer)).collect::<Result<_>>()?;
    let is_good = lowest_of_layers(&images, &texture) >= least_psnr
        && encoder.alpha_leak(&texture)?.largest <= FAINTEST_LEAK;
    Ok(is_good.then_some(texture))
}

struct Chooser<'a> {
    layers: &'a Layers<'a>,
    recipe: &'a Recipe,
    traits: Traits,
    /// What the grade asks of this picture.
    psnr: f64,
}

impl Chooser<'_> {
    /// The table's candidates, without those whose blocks do not fit the picture. The last always stays.
    fn candidates(&self) -> Vec<Candidate> {
        let mut candidates = self.traits.candidates(self.recipe.named_format(), self.psnr);
        if let Some(block) = self.recipe.options.tuning.block {
            candidates.dedup_by_key(|candidate| candidate.format);
            candidates
                .iter_mut()
                .filter(|each| each.block.is_some())
                .for_each(|each| each.block = Some(block));
        }
        let last = candidates.pop();
        candidates.retain(|&candidate| self.fits(&self.options_of(candidate)));
        candidates.into_iter().chain(last).collect()
    }

    /// Whether the picture comes to whole blocks, and has been stretched little for that.
    fn fits(&self, options: &EncodeOptions) -> bool {
        let block = options.descriptor().footprint;
        let (before, after) =
            (self.size(&self.layers.options.picture, block), self.size(&options.picture, block));
        let is_near = |before: usize, after: usize| before.abs_diff(after) * MOST_STRETCH <= before;
        // Every candidate for the web has blocks of 4x4, so none would be stretched less than another.
        let is_least_block = block == Size::new(4, 4);
        is_whole(after, block)
            && (is_least_block || is_near(before.width, after.width) && is_near(before.height, after.height))
    }

    fn size(&self, picture: &Picture, block: Size) -> Size {
        target_size(self.layers.size(), picture, block)
    }

    /// The options that were given, with the table's for the rest.
    fn options_of(&self, Candidate { format, block, .. }: Candidate) -> EncodeOptions {
        let mut options = self.recipe.given_options_in(format);
        options.picture = self.layers.options.picture.clone();
        options.tuning.signed |= format == self.layers.options.format && self.layers.options.tuning.signed;
        options.tuning.block = block;
        let mut options = self.with_grade(options);
        let block = options.descriptor().footprint;
        let may_resize = Container::Ktx2.holds(format) && !self.traits.is_exact;
        if may_resize && !is_whole(self.size(&options.picture, block), block) {
            options.picture.resize.get_or_insert(Resize::WholeBlocks);
        }
        options
    }

    fn with_grade(&self, mut options: EncodeOptions) -> EncodeOptions {
        let tuning = &mut options.tuning;
        match options.format {
            // The block has been chosen for it, and `rdo` would fall short of it again.
            Format::Astc if tuning.target_psnr.take().is_some() => return options,
            Format::Avq if tuning.bits.is_none() => _ = tuning.target_psnr.get_or_insert(self.psnr),
            _ => {}
        }
        tuned(options, self.traits)
    }

    /// The options of the trial that tells whether these `options` are good enough.
    fn trial_of(&self, options: &EncodeOptions) -> EncodeOptions {
        let mut trial = options.clone();
        if options.format == Format::Etc1s {
            // It is judged at the grade's own `rdo`. Otherwise asking for a smaller file could give the larger `uastc`.
            trial.tuning.rdo = None;
            trial = tuned(trial, self.traits);
        } else if !self.traits.is_exact {
            trial.tuning =
                Tuning { quality: Some(Quality::Fast), block: options.tuning.block, ..Tuning::default() };
            (trial.picture.mipmaps, trial.picture.mip_levels) = (false, Some(1));
        }
        trial
    }
}

fn is_whole(size: Size, block: Size) -> bool {
    size.width.is_multiple_of(block.width) && size.height.is_multiple_of(block.height)
}
