//! From images to a [`Texture`]: prepares the levels, then hands them to the format's encoder.

use super::describe::{check_layer_count, describe};
use super::layer::Layer;
use super::prepared::{Prepared, run_job};
use super::segmentation::Segmentation;
use super::smallest::{ENCODES, encode_smallest};
use crate::codec::{Job, codec_of, rdo};
use crate::metrics::{AlphaLeak, Angles, PsnrTarget, Scoring, SurfaceScore, Tally, score_surfaces};
use crate::options::{Alpha, EncodeOptions, Method};
use crate::progress::Progress;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::image::normals::Axes;
use crate::runtime::texture::{Description, Figure, Texture};
use crate::runtime::values::{AlphaMode, ColorSpace, Shape, Swizzle};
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
    prepared: Prepared<'a, Image>,
    /// The swizzle that a normal map has had since it was renormalised.
    packing: Option<Swizzle>,
    /// For each layer, its levels before that swizzle, if there is one.
    unswizzled: Vec<Vec<Cow<'a, Image>>>,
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
        Self::with_levels(layers.into_iter().map(|image| [image]), shape, options)
    }

    /// Prepares layers that bring their own mip levels, largest first, each half the size of the one before, rounded down.
    /// With [`mipmaps`](EncodeOptions::mipmaps), the rest of the chain is made from the last.
    ///
    /// ```
    /// use texnodal::{EncodeOptions, Encoder, Format, Image, Progress, Shape};
    /// let levels = [Image::from_fn(8, 4, |_, _| [255; 4])?, Image::from_fn(4, 2, |_, _| [255, 0, 0, 255])?];
    /// let encoder = Encoder::with_levels([levels], Shape::Single, &EncodeOptions::new(Format::Bc1))?;
    /// assert_eq!(encoder.encode(&Progress::new())?.texel(0, 0, 1, 0)?, [255, 0, 0, 255]);
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn with_levels(
        layers: impl IntoIterator<Item: IntoIterator<Item: Into<Cow<'a, Image>>>>,
        shape: Shape,
        options: &EncodeOptions,
    ) -> Result<Self> {
        Self::prepare(
            layers.into_iter().map(|levels| levels.into_iter().map(Into::into).collect()).collect(),
            shape,
            options,
        )
    }

    fn prepare(images: Vec<Vec<Cow<'a, Image>>>, shape: Shape, options: &EncodeOptions) -> Result<Self> {
        options.validate()?;
        check_layer_count(images.len(), shape)?;
        let layers: Vec<_> =
            images.into_iter().map(|levels| Layer::prepare(levels, options)).collect::<Result<_>>()?;
        let (packing, has_alpha) = (layers[0].packing, layers.iter().any(|layer| layer.has_alpha));
        let (layers, unswizzled): (Vec<_>, _) =
            layers.into_iter().map(|layer| (layer.levels.stored, layer.levels.unswizzled)).unzip();
        let extents: Vec<_> = layers.iter().map(|levels| (levels[0].size(), levels.len())).collect();
        let keeps_axes = |&swizzle: &Swizzle| Axes::new(swizzle, options.descriptor().channels).has_x_and_y();
        let normals = options.picture.normal_map.then(|| packing.unwrap_or(Swizzle::RGBA)).filter(keeps_axes);
        let description = Description { normals, ..describe(&extents, shape, has_alpha, options)? };
        Ok(Self { prepared: Prepared { layers, description, options: options.clone() }, packing, unswizzled })
    }

    /// Compresses the images, on the current rayon thread pool.
    pub fn encode(&self, progress: &Progress) -> Result<Texture> {
        self.run(&self.prepared.job(progress))
    }

    /// Finds the superpixels of [`Method::SegTc`](crate::Method::SegTc), which the options must name.
    pub fn segment(&self, progress: &Progress) -> Result<Segmentation> {
        let labels = self.prepared.job(progress).all_superpixels()?.map(Cow::into_owned);
        labels
            .map(Segmentation)
            .ok_or_else(|| error!(InvalidArgument, "a segmentation needs `method = segtc`"))
    }

    /// [`encode`](Self::encode), with the superpixels that an encoder of the same images has found.
    pub fn encode_segmented(
        &self,
        Segmentation(labels): &Segmentation,
        progress: &Progress,
    ) -> Result<Texture> {
        let job = Job { segmentation: Some(labels), ..self.prepared.job(progress) };
        ensure!(
            job.options.method == Some(Method::SegTc),
            InvalidArgument,
            "a segmentation needs `method = segtc`"
        );
        let is_alike =
            labels.iter().map(|labels| labels.size).eq(job.images.iter().map(|image| image.size()));
        ensure!(
            is_alike,
            InvalidArgument,
            "the segmentation is of other sizes, levels or layers than the encoder's"
        );
        self.run(&job)
    }

    pub(crate) fn options(&self) -> &EncodeOptions {
        &self.prepared.options
    }

    pub(crate) fn description(&self) -> Description {
        self.prepared.description
    }

    fn run(&self, job: &Job) -> Result<Texture> {
        match &self.prepared.options {
            options if options.auto => run_job(job, encode_smallest, ENCODES),
            options if options.optimises_blocks() => run_job(job, rdo::encode, rdo::encodes(&options.tuning)),
            options => run_job(job, codec_of(options.format).encode, 1),
        }
    }

    /// The uncompressed image that one layer of one level stands for.
    pub fn reference(&self, level: u32, layer: u32) -> Result<&Image> {
        self.prepared.reference(level, layer)
    }

    /// The PSNR of level 0 of a texture that this encoder made, in dB.
    ///
    /// It is taken as in [`psnr`](crate::psnr), over the channels that the format stores. Where alpha is
    /// opacity, the colour under transparent texels is left out of both the error and the count of samples.
    pub fn psnr(&self, texture: &Texture) -> Result<f64> {
        self.check_made(texture)?;
        let texture = &*self.in_bytes(texture)?;
        Ok(Tally::of_texture(&self.prepared.level(0), texture, Scoring::of(texture)).psnr())
    }

    /// The layer and level with the lowest PSNR, in a texture that this encoder made.
    ///
    /// Each is scored alone, over the 4x4 blocks in which something shows. Mips of fewer texels than 8x8 are left out.
    pub fn worst_surface(&self, texture: &Texture) -> Result<SurfaceScore> {
        Ok(self.scores(texture)?.1)
    }

    /// Both [`psnr`](Self::psnr) and [`worst_surface`](Self::worst_surface), from one decoding.
    pub(crate) fn scores(&self, texture: &Texture) -> Result<(f64, SurfaceScore)> {
        self.check_made(texture)?;
        Ok(score_surfaces(&self.prepared.images(), &*self.in_bytes(texture)?))
    }

    /// Whether a texture that this encoder made reaches the `target` in every layer and level.
    pub(crate) fn has_met(&self, target: PsnrTarget, texture: &Texture) -> bool {
        target.is_met(&self.prepared.images(), texture)
    }

    /// The mean angle, in degrees, between the normals of level 0 of a texture that this encoder made and their
    /// source's.
    pub fn angular_error(&self, texture: &Texture) -> Result<f64> {
        self.check_made(texture)?;
        let (texture, layers) = (self.in_bytes(texture)?, 0..texture.layers());
        let normals: Vec<_> = layers.map(|layer| self.normals(0, layer)).collect::<Result<_>>()?;
        Ok(Angles::of_texture(&normals, &texture, self.axes_in(texture.descriptor().channels)).mean)
    }

    /// The [`reference`](Self::reference) of a normal map, with X, Y and Z in red, green and blue.
    pub(crate) fn normals(&self, level: u32, layer: u32) -> Result<&Image> {
        let stored = self.reference(level, layer)?;
        Ok(self.unswizzled[layer as usize].get(level as usize).map_or(stored, Cow::as_ref))
    }

    /// Where a texture of so many `channels` holds the axes of these images' normals.
    pub(crate) fn axes_in(&self, channels: usize) -> Axes {
        Axes::new(self.packing.unwrap_or(Swizzle::RGBA), channels)
    }

    /// How far a texture that this encoder made is from keeping clear texels clear, solid ones solid, and its coverage.
    pub fn alpha_leak(&self, texture: &Texture) -> Result<AlphaLeak> {
        self.check_made(texture)?;
        let mut leak = AlphaLeak::default();
        for (level, layer) in
            texture.levels_and_layers().filter(|_| self.prepared.description.alpha != AlphaMode::Opaque)
        {
            let (reference, threshold) =
                (self.reference(level, layer)?, self.prepared.options.picture.alpha_threshold());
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
        let (theirs, ours) = (texture.format(), self.prepared.options.format);
        ensure!(
            theirs == ours || self.prepared.options.auto,
            InvalidArgument,
            "the texture is {theirs}, but the encoder's format is {ours}"
        );
        let mut figures = texture.figures();
        if let Some(explain) = codec_of(theirs).explain {
            figures.extend(explain(&self.prepared.layers[0][0], &self.prepared.options.tuning, texture));
        }
        Ok(figures)
    }

    fn check_made(&self, texture: &Texture) -> Result<()> {
        let extent = |d: Description| (d.width, d.height, d.layers);
        let same = extent(texture.description()) == extent(self.prepared.description);
        ensure!(same, InvalidArgument, "the texture's size or layers differ from the encoder's");
        Ok(())
    }

    /// A texture that decodes to values like those of the images. An HDR format's own picture is sRGB, even of data.
    fn in_bytes<'b>(&self, texture: &'b Texture) -> Result<Cow<'b, Texture>> {
        if !texture.format().is_hdr() || self.prepared.description.color_space == ColorSpace::Srgb {
            return Ok(Cow::Borrowed(texture));
        }
        let image = |level, layer| Ok(texture.decode_hdr(level, layer)?.to_image(1.0, ColorSpace::Linear));
        let levels =
            |layer| (0..texture.levels()).map(|level| image(level, layer)).collect::<Result<Vec<_>>>();
        let layers: Vec<_> = (0..texture.layers()).map(levels).collect::<Result<_>>()?;
        let as_they_are = EncodeOptions::new(Format::Rgba8).alpha(Alpha::Data);
        let mut plain = Encoder::with_levels(layers, Shape::Array, &as_they_are)?.encode(&Progress::new())?;
        plain.relabel_alpha(texture.alpha_mode());
        Ok(Cow::Owned(plain))
    }
}
