//! Picks the form in which a device's own sampler is to draw a texture, and makes it on the CPU.

use crate::error::Result;
use crate::format::Format;
use crate::image::normals::with_z;
use crate::image::{Size, Texel};
use crate::texture::{Description, Texture};
use crate::values::{AlphaMode, ColorSpace, Shape};
use std::borrow::Cow;

/// What the caller's shader can do, which may allow a better or a smaller texture. By default it does nothing special.
///
/// ```
/// let for_a_normal_map = texnodal_runtime::DrawOptions::new().rebuilds_z(true).padding(true);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct DrawOptions {
    rebuilds_z: bool,
    reads_only_red: bool,
    padding: bool,
}

impl DrawOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says that the shader can work out a normal's Z from its X and Y. A normal map may then become BC5, which is more
    /// exact than BC7 at the same size.
    pub fn rebuilds_z(self, rebuilds_z: bool) -> Self {
        Self { rebuilds_z, ..self }
    }

    /// Says that the shader reads only red. A linear texture with no alpha may then become BC4, at half the size of BC7.
    pub fn reads_only_red(self, reads_only_red: bool) -> Self {
        Self { reads_only_red, ..self }
    }

    /// Says that the shader multiplies its coordinates by a scale, and does not wrap them. A texture whose sides are not
    /// whole blocks is then padded on the right and below, and stays compressed. A cube map is never padded.
    pub fn padding(self, padding: bool) -> Self {
        Self { padding, ..self }
    }
}

/// The families of compressed formats that a device's sampler reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct DeviceFormats {
    bc: bool,
    astc: bool,
}

impl DeviceFormats {
    /// A device with none.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says whether it has BC1 to BC7.
    pub fn bc(self, bc: bool) -> Self {
        Self { bc, ..self }
    }

    /// Says whether it has ASTC.
    pub fn astc(self, astc: bool) -> Self {
        Self { astc, ..self }
    }

    fn has(self, format: Format) -> bool {
        match format {
            Format::Rgba8 | Format::Rgba16f => true,
            Format::Astc => self.astc,
            _ => self.bc && format.is_native(),
        }
    }
}

/// A texture in a form that a device's own sampler draws, and what a shader must know of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawable<T> {
    /// The texture, with all its levels and layers.
    pub texture: T,
    /// What texture coordinates are to be multiplied by. It is 1 unless the texture has been [padded](DrawOptions::padding).
    pub uv_scale: [f32; 2],
    /// Whether it is a normal map whose blue is not its Z, so that the shader has to [rebuild](DrawOptions::rebuilds_z) that.
    pub lacks_z: bool,
}

/// What is to become of one texture on one device.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub format: Format,
    /// It is larger than the texture's if that is to be padded.
    size: Size,
    /// Whether a normal map of two channels is to be given its Z first.
    adds_z: bool,
}

impl Plan {
    pub(crate) fn new(texture: &Texture, device: DeviceFormats, options: DrawOptions) -> Self {
        let (own, description) = (texture.format(), texture.description);
        let adds_z = description.is_plain_normal_map() && own.channels() == 2 && !options.rebuilds_z;
        let in_blocks_of = |format: Format| {
            let block =
                if format == own { texture.descriptor.footprint } else { format.descriptors()[0].footprint };
            let Size { width, height } = description.size(0);
            let size = Size {
                width: width.next_multiple_of(block.width),
                height: height.next_multiple_of(block.height),
            };
            let may_pad = options.padding && description.shape != Shape::Cube;
            (may_pad || size == description.size(0)).then_some(Self { format, size, adds_z })
        };
        let kept = (!adds_z).then_some(own);
        let formats = kept.into_iter().chain(transcoding_targets(texture, options));
        let plain = if own.is_hdr() { Format::Rgba16f } else { Format::Rgba8 };
        let best = formats.filter(|&format| device.has(format)).find_map(in_blocks_of);
        best.unwrap_or(Self { format: plain, size: description.size(0), adds_z })
    }

    /// Whether all that it does to `texture` is what a compute shader's transcoding does.
    #[cfg(any(feature = "gpu", feature = "wgpu-31"))]
    pub(crate) fn only_transcodes(self, texture: &Texture) -> bool {
        let is_changed = self.format != texture.format() && self.format.is_transcode_target();
        is_changed && !self.adds_z && self.size == texture.description.size(0)
    }

    pub(crate) fn on_cpu(self, texture: &Texture) -> Result<Cow<'_, Texture>> {
        let mut result =
            if self.adds_z { Cow::Owned(with_blue_as_z(texture)?) } else { Cow::Borrowed(texture) };
        if result.format() != self.format {
            let is_compressed = self.format.is_transcode_target();
            result = Cow::Owned(if is_compressed {
                result.transcode(self.format)?
            } else {
                result.decompress()?
            });
        }
        if self.size == texture.description.size(0) {
            Ok(result)
        } else {
            padded(&result, self.size).map(Cow::Owned)
        }
    }

    /// The `result` that has been made of `source`, with what a shader must know.
    pub(crate) fn drawable<T>(self, source: &Texture, result: T) -> Drawable<T> {
        let own = source.description.size(0);
        let has_two_channels = self.format.channels() == 2 || source.format().channels() == 2 && !self.adds_z;
        Drawable {
            texture: result,
            uv_scale: [
                own.width as f32 / self.size.width as f32,
                own.height as f32 / self.size.height as f32,
            ],
            lacks_z: source.description.is_plain_normal_map() && has_two_channels,
        }
    }
}

/// The formats that a texture may be transcoded to, from the best.
fn transcoding_targets(texture: &Texture, options: DrawOptions) -> Vec<Format> {
    let (own, description) = (texture.format(), texture.description);
    // BC4 and BC5 have neither alpha nor sRGB.
    let is_plain_data =
        description.alpha == AlphaMode::Opaque && description.color_space == ColorSpace::Linear;
    let targets = [
        (Format::Bc4, is_plain_data && options.reads_only_red),
        (Format::Bc5, is_plain_data && options.rebuilds_z && description.is_plain_normal_map()),
        // ASTC holds `uastc` with no loss.
        (Format::Astc, own == Format::Uastc),
        (Format::Bc7, true),
        (Format::Astc, true),
    ];
    // Transcoding to its own format would only copy a texture's blocks, and so cannot change their size.
    let suits = |&(target, is_suited): &(Format, bool)| is_suited && target != own && !own.is_hdr();
    targets.into_iter().filter(suits).map(|(target, _)| target).collect()
}

/// A normal map of two channels as `rgba8`, with its Z in blue.
fn with_blue_as_z(texture: &Texture) -> Result<Texture> {
    let mut plain = texture.decompress()?;
    for (level, layer) in texture.levels_and_layers() {
        let texels: &mut [Texel] = bytemuck::cast_slice_mut(plain.surface_mut(level, layer));
        texels.iter_mut().for_each(|texel| *texel = with_z(*texel));
    }
    Ok(plain)
}

/// A texture of plain blocks at a larger `size`. Where a level gains a column or a row of blocks, its last is repeated.
fn padded(texture: &Texture, size: Size) -> Result<Texture> {
    let description =
        Description { width: size.width as u32, height: size.height as u32, ..texture.description };
    let mut result = Texture::blank(texture.descriptor, texture.layout.clone(), description)?;
    for (level, layer) in texture.levels_and_layers() {
        let [old, new] = [texture.description, description]
            .map(|each| each.size(level).in_blocks(texture.descriptor.footprint));
        let blocks = texture.surface(level, layer).words;
        let words = blocks.len() / old.texels();
        for (place, block) in result.surface_mut(level, layer).chunks_mut(words).enumerate() {
            let (column, row) =
                ((place % new.width).min(old.width - 1), (place / new.width).min(old.height - 1));
            block.copy_from_slice(&blocks[(row * old.width + column) * words..][..words]);
        }
    }
    Ok(result)
}

impl Texture {
    /// The texture in the best format that such a `device` draws in hardware, for an engine that uploads textures itself.
    /// On wgpu, `Uploader` does the same and uploads it.
    ///
    /// A texture keeps its own blocks if the device has their format. Otherwise it is transcoded to BC7 or ASTC 4x4, or to
    /// BC5 or BC4 if the `options` allow that. It is decompressed only if nothing else will do.
    ///
    /// ```
    /// use texnodal_runtime::{DeviceFormats, DrawOptions, Format, Texture};
    /// # std::env::set_current_dir("../tests/frozen/v1")?;
    /// let small = Texture::open("cd.tnx")?;
    /// let drawable = small.for_device(DeviceFormats::new().bc(true), DrawOptions::new().padding(true))?;
    /// assert_eq!((drawable.texture.format(), small.width(), drawable.texture.width()), (Format::Bc7, 45, 48));
    /// assert_eq!(drawable.uv_scale[0], 45.0 / 48.0);
    /// # Ok::<(), texnodal_runtime::Error>(())
    /// ```
    pub fn for_device(&self, device: DeviceFormats, options: DrawOptions) -> Result<Drawable<Cow<'_, Self>>> {
        let plan = Plan::new(self, device, options);
        Ok(plan.drawable(self, plan.on_cpu(self)?))
    }
}
