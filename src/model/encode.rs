//! Encodes one image of a model for one of its roles.

use super::document::{Bytes, SourceImage};
use super::plan::Job;
use super::texture::{Cost, ModelTexture, gpu_bytes_of};
use crate::options::Picture;
use crate::pipeline::{Content, Recipe, Source, blame};
use crate::progress::Progress;
use crate::purpose::{Role, Target, red_as_grey};
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use crate::source::{ImageType, Reading};

/// A colour image of no more texels than 32x32 is usually a palette. Each of its texels colours a whole part of the model,
/// so an error in one is plain to see.
const PALETTE_TEXELS: usize = 32 * 32;

/// What a job has made.
pub(super) struct Made {
    pub texture: ModelTexture,
    /// The file that takes the image's place.
    pub file: Bytes,
}

/// Whether a file is of a type that glTF takes with no extension.
pub(super) fn is_plain(file: &[u8]) -> bool {
    matches!(ImageType::sniff(file), Ok(ImageType::Png | ImageType::Jpeg))
}

pub(super) fn encode(job: &Job, image: &SourceImage, given: &Recipe, progress: &Progress) -> Result<Made> {
    let source = Source::bytes(&image.bytes).named(&image.label);
    let look = |content: &Content| (recipe_for(job, content, given), gpu_bytes_of_source(content, job));
    let (source, (recipe, gpu_bytes)) = source.peek(&Reading::default(), look)?;
    let encoded = recipe.run([source], progress)?;
    let file = match given.get_target() {
        Some(Target::Web) if !encoded.texture.format().is_basis() => plain_file_of(&encoded.texture, image),
        _ => {
            let mut file = Vec::new();
            encoded.texture.write_to(&mut file, encoded.packaging).map(|()| file.into())
        }
    };
    let file: Bytes = file.map_err(|error| blame(error, Some(&image.label)))?;
    let texture = ModelTexture {
        image: job.image,
        name: image.label.clone(),
        role: job.role,
        before: Cost { download_bytes: image.bytes.len() as u64, gpu_bytes },
        after: Cost { download_bytes: file.len() as u64, gpu_bytes: gpu_bytes_of(&encoded.texture) },
        encoded,
    };
    Ok(Made { texture, file })
}

/// The recipe that was `given`, with what the model says of this image for the options that it leaves open.
fn recipe_for(job: &Job, content: &Content, given: &Recipe) -> Recipe {
    let mut recipe = given.clone().role(job.role);
    if let Content::Texture(texture) = content
        && recipe.options_to_copy(texture).is_some_and(|options| options.are_met_by(texture))
    {
        return recipe;
    }
    let is_palette = job.role == Role::Color && content.size().texels() <= PALETTE_TEXELS;
    recipe.purpose.is_exact = job.sampling.is_nearest || is_palette;
    recipe.purpose.omits_mips |= !job.sampling.has_mips;
    fill_in(&mut recipe.options.picture, job);
    recipe
}

fn fill_in(picture: &mut Picture, job: &Job) {
    if picture.wrap.is_none() {
        picture.wrap = Some(job.sampling.wrap[0]);
        picture.wrap_v.get_or_insert(job.sampling.wrap[1]);
    }
    if picture.alpha.is_none() && !picture.premultiplied {
        picture.alpha = Some(job.alpha);
        picture.alpha_coverage = picture.alpha_coverage.or(job.cutoff);
    }
    // The slot is known to read only red, so there is no need to warn that the other channels are dropped.
    if job.role == Role::Mask {
        picture.swizzle.get_or_insert_with(red_as_grey);
    }
}

/// Standard glTF has no uncompressed KTX2, so such a texture is a PNG file, or its source if that has the same texels.
fn plain_file_of(texture: &Texture, source: &SourceImage) -> Result<Bytes> {
    ensure!(
        texture.format() == Format::Rgba8,
        Unsupported,
        "the image is high dynamic range, which standard glTF cannot hold"
    );
    let image = texture.decode(0, 0)?;
    let is_same = is_plain(&source.bytes) && Image::from_file_bytes(&source.bytes)? == image;
    if is_same { Ok(source.bytes.clone()) } else { png_of(&image) }
}

/// An image of any type as one that glTF takes with no extension.
pub(super) fn fallback_of(image: &SourceImage) -> Result<Bytes> {
    if is_plain(&image.bytes) {
        return Ok(image.bytes.clone());
    }
    let convert = || match Source::bytes(&image.bytes).read(&Reading::default())?.0 {
        Content::Image { image, .. } => png_of(&image),
        Content::Hdr { image, .. } => png_of(&image.exposed(0.0)),
        Content::Texture(texture) => png_of(&texture.decode(0, 0)?),
    };
    convert().map_err(|error| error.in_file(&image.label))
}

fn png_of(image: &Image) -> Result<Bytes> {
    image.to_png().map(Bytes::from)
}

/// An engine gives a plain image four bytes a texel, and makes its mips if the sampler uses them.
fn gpu_bytes_of_source(content: &Content, job: &Job) -> u64 {
    let size = content.size();
    match content {
        Content::Texture(texture) => gpu_bytes_of(texture),
        _ => {
            let levels = if job.sampling.has_mips { size.full_levels() } else { 1 };
            (0..levels).map(|level| 4 * size.level(level).texels() as u64).sum()
        }
    }
}
