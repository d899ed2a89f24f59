//! Resizes images in linear light, weighting colour by opacity.

use super::area;
use crate::options::MipFilter;
use crate::runtime::error::{Result, error};
use crate::runtime::image::{FROM_LINEAR, Image, Size, TO_LINEAR, Texel, normals};
use crate::runtime::values::Wrap;
use fast_image_resize as fir;
use rayon::prelude::*;

/// A texel in the space where averaging is right.
type Wide = [u16; 4];

/// A filter, and how many texels it reaches.
type Kernel = (fir::FilterType, f64);

/// Rows of output that one task makes.
const BAND: usize = 32;

/// How an image's values are to be averaged.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub srgb: bool,
    /// Alpha is opacity, and colour has not been multiplied by it.
    pub weighted: bool,
    pub normals: bool,
}

impl Space {
    fn widen(self, texel: Texel) -> Wide {
        let mut wide = texel.map(|value| u16::from(value) * 257);
        for c in 0..3 {
            let light = if self.srgb { TO_LINEAR[usize::from(texel[c])] } else { wide[c] };
            wide[c] = if self.weighted {
                ((u32::from(light) * u32::from(texel[3]) + 127) / 255) as u16
            } else {
                light
            };
        }
        wide
    }

    fn narrow(self, wide: Wide) -> Texel {
        let to_byte = |value: u16| ((u32::from(value) + 128) / 257) as u8;
        let scale = if self.weighted { 65535.0 / f32::from(wide[3].max(1)) } else { 1.0 };
        let color = [0, 1, 2].map(|c| (f32::from(wide[c]) * scale + 0.5) as u16);
        if self.normals {
            return normals::to_texel(color.map(|value| f32::from(value) / 32767.5 - 1.0), to_byte(wide[3]));
        }
        let [r, g, b] =
            color.map(|value| if self.srgb { FROM_LINEAR[usize::from(value)] } else { to_byte(value) });
        [r, g, b, to_byte(wide[3])]
    }

    /// Multiplies colour by alpha, in linear light.
    pub(super) fn premultiply(self, texel: Texel) -> Texel {
        Self { weighted: false, ..self }.narrow(Self { weighted: true, ..self }.widen(texel))
    }
}

/// An image of four independent linear channels, at another `size`.
pub(crate) fn resized_data(image: &Image, size: Size, wrap: [Wrap; 2]) -> Result<Image> {
    let space = Space { srgb: false, weighted: false, normals: false };
    Ok(Canvas::Original(image).resize(size, MipFilter::Lanczos, wrap, space)?.to_image(space))
}

/// How to resample.
#[derive(Clone)]
struct Resampler {
    filter: MipFilter,
    /// Across and down.
    wrap: [Wrap; 2],
    space: Space,
    /// It picks its own instruction set. Its sums are in integers, so all give the same bytes.
    resizer: fir::Resizer,
}

/// An image to resample: the original, or a result, which keeps 16 bits a channel for the next step.
pub(super) enum Canvas<'a> {
    Original(&'a Image),
    Resampled(Size, Vec<Wide>),
}

impl Canvas<'_> {
    fn size(&self) -> Size {
        match self {
            Self::Original(image) => image.size(),
            Self::Resampled(size, _) => *size,
        }
    }

    pub(super) fn to_image(&self, space: Space) -> Image {
        match self {
            Self::Original(image) => (*image).clone(),
            Self::Resampled(size, wide) => {
                let mut image = Image::blank(*size);
                let pairs = image.pixels_mut().par_iter_mut().zip(wide).with_min_len(4096);
                pairs.for_each(|(out, &wide)| *out = space.narrow(wide));
                image
            }
        }
    }

    pub(super) fn resize(
        &self,
        to: Size,
        filter: MipFilter,
        wrap: [Wrap; 2],
        space: Space,
    ) -> Result<Canvas<'static>> {
        self.resize_by(to, &Resampler { filter, wrap, space, resizer: fir::Resizer::new() })
    }

    fn resize_by(&self, to: Size, resampler: &Resampler) -> Result<Canvas<'static>> {
        let from = self.size();
        // A filter's reach grows with the scale, so a large reduction starts with plain halving.
        let halve = |from: usize, to: usize| if from > 6 * to { from / 2 } else { from };
        let half = Size { width: halve(from.width, to.width), height: halve(from.height, to.height) };
        if half != from {
            return self.area_means(half, resampler.space).resize_by(to, resampler);
        }
        let kernel = match resampler.filter {
            MipFilter::Box => return Ok(self.area_means(to, resampler.space)),
            MipFilter::Triangle => (fir::FilterType::Bilinear, 1.0),
            MipFilter::Mitchell => (fir::FilterType::Mitchell, 2.0),
            MipFilter::Lanczos => (fir::FilterType::Lanczos3, 3.0),
        };
        let mut wide = vec![[0; 4]; to.texels()];
        let bands = wide.par_chunks_mut(BAND * to.width).enumerate();
        bands.try_for_each(|(band, out)| self.resize_band(to, band * BAND, resampler, kernel, out))?;
        Ok(Canvas::Resampled(to, wide))
    }

    fn area_means(&self, to: Size, space: Space) -> Canvas<'static> {
        let add_row = |y: usize, weight: u32, sums: &mut [[u32; 4]]| {
            let add = |(sum, wide): (&mut [u32; 4], Wide)| {
                *sum = std::array::from_fn(|c| sum[c] + weight * u32::from(wide[c]));
            };
            match self {
                Self::Original(image) => {
                    sums.iter_mut().zip(image.row(y).iter().map(|&texel| space.widen(texel))).for_each(add);
                }
                Self::Resampled(size, wide) => {
                    sums.iter_mut().zip(wide[y * size.width..].iter().copied()).for_each(add);
                }
            }
        };
        Canvas::Resampled(to, area::shrink(self.size(), to, add_row))
    }

    /// Makes the rows of the output from `top` on, out of a copy of the source with a wrapped margin.
    fn resize_band(
        &self,
        to: Size,
        top: usize,
        resampler: &Resampler,
        (kind, reach): Kernel,
        out: &mut [Wide],
    ) -> Result<()> {
        let Resampler { wrap, space, mut resizer, .. } = resampler.clone();
        let (from, rows) = (self.size(), out.len() / to.width);
        let scale = [from.width as f64 / to.width as f64, from.height as f64 / to.height as f64];
        let margin = scale.map(|scale| (reach * scale.max(1.0)).ceil() as i64 + 1);
        let (start, span) = (top as f64 * scale[1], rows as f64 * scale[1]);
        let lines = start as i64 - margin[1]..(start + span) as i64 + 1 + margin[1];
        let columns: Vec<usize> =
            (-margin[0]..from.width as i64 + margin[0]).map(|x| wrap[0].apply(x, from.width)).collect();
        let mut padded: Vec<Wide> = Vec::with_capacity(columns.len() * lines.clone().count());
        for y in lines.clone().map(|y| wrap[1].apply(y, from.height)) {
            match self {
                Self::Original(image) => padded.extend(columns.iter().map(|&x| space.widen(image.row(y)[x]))),
                Self::Resampled(_, wide) => padded.extend(columns.iter().map(|&x| wide[y * from.width + x])),
            }
        }
        let options =
            fir::ResizeOptions::new().resize_alg(fir::ResizeAlg::Convolution(kind)).use_alpha(false);
        let options = options.crop(margin[0] as f64, start - lines.start as f64, from.width as f64, span);
        let failed = |cause: &dyn std::fmt::Display| error!(InvalidArgument, "cannot resample: {cause}");
        let (width, height) = (columns.len() as u32, lines.count() as u32);
        let source = fir::images::TypedImageRef::<fir::pixels::U16x4>::from_buffer(
            width,
            height,
            bytemuck::cast_slice(&padded),
        );
        let target =
            fir::images::TypedImage::from_buffer(to.width as u32, rows as u32, bytemuck::cast_slice_mut(out));
        let (source, mut target) = (source.map_err(|e| failed(&e))?, target.map_err(|e| failed(&e))?);
        resizer.resize_typed(&source, &mut target, &options).map_err(|e| failed(&e))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fir::CpuExtensions;

    #[cfg(target_arch = "x86_64")]
    const VECTOR_LEVELS: &[CpuExtensions] = &[CpuExtensions::Sse4_1, CpuExtensions::Avx2];
    #[cfg(target_arch = "aarch64")]
    const VECTOR_LEVELS: &[CpuExtensions] = &[CpuExtensions::Neon];

    fn resized(image: &Image, to: Size, filter: MipFilter, level: CpuExtensions) -> Vec<Wide> {
        assert!(level.is_supported());
        let mut resizer = fir::Resizer::new();
        // SAFETY: the processor has these instructions, as asserted above. The crate has no safe way to force them.
        unsafe { resizer.set_cpu_extensions(level) };
        let space = Space { srgb: true, weighted: true, normals: false };
        match Canvas::Original(image)
            .resize_by(to, &Resampler { filter, wrap: [Wrap::Repeat; 2], space, resizer })
        {
            Ok(Canvas::Resampled(_, wide)) => wide,
            _ => panic!("nothing was resampled"),
        }
    }

    #[test]
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    fn results_do_not_depend_on_the_resizers_instruction_set() {
        let levels: Vec<_> = VECTOR_LEVELS.iter().filter(|level| level.is_supported()).collect();
        assert!(!levels.is_empty());
        let noise = |x: usize, y: usize| {
            ((y * 977 + x) as u32).wrapping_pow(2).wrapping_mul(0x9e37_79b1).to_be_bytes()
        };
        let image = Image::generate(Size::new(131, 77), noise);
        for to in [Size::new(65, 38), Size::new(200, 90), Size::new(9, 5), Size::new(1, 1)] {
            for &filter in MipFilter::ALL {
                let plain = resized(&image, to, filter, CpuExtensions::None);
                for &&level in &levels {
                    assert!(resized(&image, to, filter, level) == plain, "{to:?} {filter} {level:?}");
                }
            }
        }
    }
}
