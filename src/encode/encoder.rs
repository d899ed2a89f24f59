//! From images to a [`Texture`]: prepares the levels, then hands them to the format's encoder.

use super::options::EncodeOptions;
use super::smallest::{ENCODES, encode_smallest};
use crate::codec::Job;
use crate::error::{Result, ensure};
use crate::metrics::{AlphaLeak, Scoring, Tally, mean_angular_error};
use crate::options::{Alpha, AlphaMode, AlphaSupport, Channels, Shape, Swizzle};
use crate::progress::Progress;
use crate::source::{Arranged, Destination, Image, build_levels};
use crate::texture::{Description, Figure, MAX_LAYERS, Texture};
use std::borrow::Cow;

/// Compresses an image, on the current rayon thread pool.
///
/// The same image and options give the same bytes at every thread count and SIMD level. For arrays, cube
/// maps, progress and cancellation, see [`Encoder`].
///
/// ```
/// use texnodal::{EncodeOptions, Format, Image};
/// let image = Image::open("assets/brick.png")?;
/// let texture = texnodal::encode(&image, &EncodeOptions::new(Format::Nvq).mipmaps(true))?;
/// assert!(texture.bits_per_texel() < 4.0);
/// assert!(texnodal::psnr(&image, &texture.decode(0, 0)?)? > 35.0);
/// # Ok::<(), texnodal::Error>(())
/// ```
pub fn encode(image: &Image, options: &EncodeOptions) -> Result<Texture> {
    Encoder::new(image, options)?.encode(&Progress::new())
}

/// Images that are ready to be compressed: resized, with their mip levels, and with alpha treated.
///
/// It takes images by value or by reference. By value saves a copy when an option changes them.
///
/// ```
/// use texnodal::{EncodeOptions, Encoder, Format, Image, Progress};
/// let layers = [Image::open("assets/brick.png")?, Image::open("assets/flowers.png")?];
/// let encoder = Encoder::array(layers, &EncodeOptions::new(Format::Bc1).max_size(128))?;
/// let progress = Progress::new(); // another thread may watch or cancel it
/// let texture = encoder.encode(&progress)?;
/// assert_eq!((texture.layers(), texture.width(), progress.fraction()), (2, 128, 1.0));
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Debug)]
pub struct Encoder<'a> {
    /// For each layer, its levels.
    layers: Vec<Vec<Cow<'a, Image>>>,
    description: Description,
    options: EncodeOptions,
    /// The swizzle that a normal map has had since it was renormalised.
    packing: Option<Swizzle>,
}

impl<'a> From<&'a Image> for Cow<'a, Image> {
    fn from(image: &'a Image) -> Self {
        Cow::Borrowed(image)
    }
}

impl From<Image> for Cow<'_, Image> {
    fn from(image: Image) -> Self {
        Cow::Owned(image)
    }
}

impl<'a> Encoder<'a> {
    /// Prepares one image.
    pub fn new(image: impl Into<Cow<'a, Image>>, options: &EncodeOptions) -> Result<Self> {
        Self::with_shape([image], Shape::Single, options)
    }

    /// Prepares the layers of an array, which must come to one size.
    pub fn array(
        layers: impl IntoIterator<Item: Into<Cow<'a, Image>>>,
        options: &EncodeOptions,
    ) -> Result<Self> {
        Self::with_shape(layers, Shape::Array, options)
    }

    /// Prepares the square faces of a cube map, in the order +X, -X, +Y, -Y, +Z, -Z.
    pub fn cube(faces: [impl Into<Cow<'a, Image>>; 6], options: &EncodeOptions) -> Result<Self> {
        Self::with_shape(faces, Shape::Cube, options)
    }

    /// Prepares layers of any shape: one, an array, or the faces of one or more cubes.
    pub fn with_shape(
        layers: impl IntoIterator<Item: Into<Cow<'a, Image>>>,
        shape: Shape,
        options: &EncodeOptions,
    ) -> Result<Self> {
        Self::prepare(layers.into_iter().map(Into::into).collect(), shape, options)
    }

    fn prepare(images: Vec<Cow<'a, Image>>, shape: Shape, options: &EncodeOptions) -> Result<Self> {
        options.validate()?;
        let count = images.len();
        ensure!(
            shape != Shape::Single || count == 1,
            InvalidArgument,
            "a single texture has one layer, not {count}"
        );
        ensure!(
            shape != Shape::Cube || count.is_multiple_of(6),
            InvalidArgument,
            "a cube map needs six faces, not {count}"
        );
        ensure!(count > 0, InvalidArgument, "an array needs at least one layer");
        ensure!(
            count <= MAX_LAYERS as usize,
            TooLarge,
            "{count} layers are beyond the limit of {MAX_LAYERS}"
        );
        let arranged: Vec<_> =
            images.into_iter().map(|image| Arranged::new(image, &options.picture)).collect();
        let packing = arranged[0].packing;
        let prepared: Vec<_> =
            arranged.into_iter().map(|image| prepare_layer(image, options)).collect::<Result<_>>()?;
        let (layers, has_alpha): (Vec<_>, Vec<_>) = prepared.into_iter().unzip();
        let (width, height) = (layers[0][0].width(), layers[0][0].height());
        for (layer, levels) in layers.iter().enumerate() {
            let (w, h) = (levels[0].width(), levels[0].height());
            ensure!(
                (w, h) == (width, height),
                InvalidArgument,
                "layer {layer} is {w}x{h}, but layer 0 is {width}x{height}: give them one size, or use `resize`"
            );
        }
        let square = shape != Shape::Cube || width == height;
        ensure!(square, InvalidArgument, "a cube map needs square faces, not {width}x{height}");
        let alpha = match options.picture.effective_alpha() {
            _ if !has_alpha.contains(&true) => AlphaMode::Opaque,
            Alpha::Data if !options.picture.premultiplied => AlphaMode::Data,
            // A cut-out format's transparent texel is black, and that filters without a fringe only as premultiplied.
            Alpha::Straight if options.format.alpha_support() != AlphaSupport::CutOut => AlphaMode::Straight,
            _ => AlphaMode::Premultiplied,
        };
        let (levels, color_space) = (layers[0].len() as u32, options.effective_color_space());
        let description =
            Description { width, height, levels, layers: count as u32, shape, color_space, alpha };
        Ok(Self { layers, description, options: options.clone(), packing })
    }

    /// Compresses the images, on the current rayon thread pool.
    pub fn encode(&self, progress: &Progress) -> Result<Texture> {
        let levels = 0..self.description.levels as usize;
        let images = levels.flat_map(|level| self.layers.iter().map(move |layer| &*layer[level])).collect();
        let job = Job {
            descriptor: self.options.format.descriptor(),
            images,
            description: self.description,
            options: &self.options.tuning,
            alpha_threshold: self.options.picture.alpha_threshold(),
            progress,
        };
        progress.start(job.blocks() * if self.options.auto { ENCODES } else { 1 });
        progress.advance(0.0)?;
        let texture = if self.options.auto {
            encode_smallest(&job)?
        } else {
            (self.options.format.codec().encode)(&job)?
        };
        progress.finish();
        Ok(texture)
    }

    /// The uncompressed image that one layer of one level stands for.
    pub fn reference(&self, level: u32, layer: u32) -> Result<&Image> {
        self.description.check_surface(level, layer)?;
        Ok(&self.layers[layer as usize][level as usize])
    }

    /// The PSNR of level 0 of a texture that this encoder made, in dB.
    ///
    /// It is taken as in [`psnr`](crate::psnr), over the channels that the format stores. Where alpha is
    /// opacity, the colour under transparent texels is left out of both the error and the count of samples.
    pub fn psnr(&self, texture: &Texture) -> Result<f64> {
        self.check_made(texture)?;
        Ok(Tally::of_texture(&self.first_level(), texture, Scoring::of(texture)).psnr())
    }

    /// The mean angle, in degrees, between the normals of level 0 of a texture that this encoder made and their
    /// source's.
    pub fn angular_error(&self, texture: &Texture) -> Result<f64> {
        self.check_made(texture)?;
        Ok(mean_angular_error(&self.first_level(), texture, self.packing))
    }

    /// How far a texture that this encoder made is from keeping clear texels clear, solid ones solid, and its coverage.
    pub fn alpha_leak(&self, texture: &Texture) -> Result<AlphaLeak> {
        self.check_made(texture)?;
        let mut leak = AlphaLeak::default();
        for (level, layer) in
            texture.levels_and_layers().filter(|_| self.description.alpha != AlphaMode::Opaque)
        {
            let (reference, threshold) =
                (self.reference(level, layer)?, self.options.picture.alpha_threshold());
            if level == 0 {
                leak.add_ends(reference, texture, layer);
            }
            if let Some(threshold) = threshold {
                leak.add_coverage(reference, &texture.decode(level, layer)?, threshold);
            }
        }
        Ok(leak)
    }

    /// The [`figures`](Texture::figures) of a texture that this encoder made, and pictures of how it got there.
    pub fn figures<'b>(&'b self, texture: &'b Texture) -> Result<Vec<Figure<'b>>> {
        self.check_made(texture)?;
        let (theirs, ours) = (texture.format(), self.options.format);
        ensure!(
            theirs == ours || self.options.auto,
            InvalidArgument,
            "the texture is {theirs}, but the encoder's format is {ours}"
        );
        let mut figures = texture.figures();
        if let Some(explain) = theirs.codec().explain {
            figures.extend(explain(&self.layers[0][0], &self.options.tuning, texture));
        }
        Ok(figures)
    }

    fn check_made(&self, texture: &Texture) -> Result<()> {
        let extent = |d: Description| (d.width, d.height, d.layers);
        let same = extent(texture.description) == extent(self.description);
        ensure!(same, InvalidArgument, "the texture's size or layers differ from the encoder's");
        Ok(())
    }

    fn first_level(&self) -> Vec<&Image> {
        self.layers.iter().map(|levels| &*levels[0]).collect()
    }
}

/// The levels of one layer, largest first, and whether they have alpha.
fn prepare_layer<'a>(image: Arranged<'a>, options: &EncodeOptions) -> Result<(Vec<Cow<'a, Image>>, bool)> {
    let has_alpha = image.has_alpha();
    if has_alpha {
        check_alpha_fits(&image, options)?;
    }
    let (descriptor, color_space) = (options.format.descriptor(), options.effective_color_space());
    let destination = Destination { color_space, alpha: descriptor.alpha, footprint: descriptor.footprint };
    Ok((build_levels(image, has_alpha, &options.picture, destination)?, has_alpha))
}

fn check_alpha_fits(image: &Arranged, options: &EncodeOptions) -> Result<()> {
    let format = options.format;
    ensure!(
        options.tuning.channels != Some(Channels::Rgb),
        AlphaLoss,
        "the image has alpha, which `channels = rgb` cannot store: use `channels = rgba` or `alpha = ignore`"
    );
    ensure!(
        format.alpha_support() != AlphaSupport::None,
        AlphaLoss,
        "the image has alpha, which {format} cannot store: use bc3 or bc7, or `alpha = ignore`"
    );
    ensure!(
        format.alpha_support() != AlphaSupport::CutOut || !image.has_soft_alpha(),
        AlphaLoss,
        "the image has soft alpha, and {format} stores only 0 or 255: use bc3 or bc7, or `alpha = ignore`"
    );
    Ok(())
}
