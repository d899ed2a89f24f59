//! Packs the exact texels of the report's pictures, for `page/texels.js` to unpack.
//!
//! PNG would not do. A browser multiplies a picture's colour by its alpha, which loses what is hidden, and reads only 8
//! bits of it. And all the pictures of a report are nearly the same, which PNG cannot use.
//!
//! So each sample is stored as its difference from a prediction, which is either the same sample of an earlier picture
//! or made from its neighbours. Red and blue also have green's difference taken from theirs, since errors are mostly in
//! brightness. The differences are laid out in planes, one for each byte of each channel, and deflated.

use base64::Engine;
use miniz_oxide::deflate::core::{self as deflate, CompressionStrategy, CompressorOxide, TDEFLFlush};
use serde_json::{Value, json};
use texnodal::AnyImage;

/// An image of either range as four whole numbers for each texel.
#[derive(PartialEq)]
pub(super) struct Samples {
    width: usize,
    /// How many bytes a sample has: 1, or 2 for a half float.
    depth: usize,
    texels: Vec<[u16; 4]>,
}

impl From<&AnyImage> for Samples {
    fn from(image: &AnyImage) -> Self {
        match image {
            AnyImage::Standard(image) => Self {
                width: image.width() as usize,
                depth: 1,
                texels: image.pixels().iter().map(|texel| texel.map(u16::from)).collect(),
            },
            AnyImage::Hdr(light) => {
                Self { width: light.width() as usize, depth: 2, texels: light.halves().to_vec() }
            }
        }
    }
}

impl Samples {
    /// The smaller of its two packings. `base` is an earlier picture, with its place in the page's list.
    pub(super) fn packed(&self, base: Option<(usize, &Self)>) -> Value {
        let shape = |samples: &Self| (samples.width, samples.depth, samples.texels.len());
        let base = base.filter(|(_, base)| shape(base) == shape(self));
        let (alone, on_base) = rayon::join(
            || self.deflated(|at| self.predicted_from_neighbours(at)),
            || base.map(|(_, base)| self.deflated(|at| base.texels[at])),
        );
        let (bytes, base) = match (alone, on_base) {
            (alone, Some(on_base)) if on_base.len() < alone.len() => (on_base, base.map(|(place, _)| place)),
            (alone, _) => (alone, None),
        };
        json!({
            "width": self.width,
            "height": self.texels.len() / self.width,
            "depth": self.depth,
            "base": base,
            "data": base64::engine::general_purpose::STANDARD.encode(bytes),
        })
    }

    /// The median predictor of JPEG-LS. Beyond the image's edges all is 0.
    fn predicted_from_neighbours(&self, at: usize) -> [u16; 4] {
        let (has_left, has_above) = (!at.is_multiple_of(self.width), at >= self.width);
        let back =
            |is_there: bool, distance: usize| if is_there { self.texels[at - distance] } else { [0; 4] };
        let neighbours =
            [back(has_left, 1), back(has_above, self.width), back(has_left && has_above, self.width + 1)];
        std::array::from_fn(|c| {
            let [left, above, corner] = neighbours.map(|texel| i32::from(texel[c]));
            (left + above - corner).clamp(left.min(above), left.max(above)) as u16
        })
    }

    fn deflated(&self, predict: impl Fn(usize) -> [u16; 4]) -> Vec<u8> {
        let count = self.texels.len();
        let mut planes = vec![0; 4 * self.depth * count];
        for (at, texel) in self.texels.iter().enumerate() {
            let predicted = predict(at);
            let [red, green, blue, alpha] = [0, 1, 2, 3].map(|c| texel[c].wrapping_sub(predicted[c]));
            for (c, difference) in
                [red.wrapping_sub(green), green, blue.wrapping_sub(green), alpha].into_iter().enumerate()
            {
                for byte in 0..self.depth {
                    planes[(c * self.depth + byte) * count + at] = difference.to_le_bytes()[byte];
                }
            }
        }
        zlib_of_noise(&planes)
    }
}

/// Deflates with no matches but runs. In noise any other match costs more than its literals, by a fifth in all.
fn zlib_of_noise(bytes: &[u8]) -> Vec<u8> {
    let (level, window_bits, mut packed) = (6, 15, Vec::new());
    let flags =
        deflate::create_comp_flags_from_zip_params(level, window_bits, CompressionStrategy::RLE as i32);
    // It fails only if this function returns false.
    deflate::compress_to_output(&mut CompressorOxide::new(flags), bytes, TDEFLFlush::Finish, |part| {
        packed.extend_from_slice(part);
        true
    });
    packed
}
