//! The error of a normal map, as an angle.

use crate::source::normals::direction;
use crate::source::{Image, Texel};
use crate::texture::Texture;

/// The mean angle between the source's normals and those of level 0, in degrees.
pub(crate) fn mean_angular_error(layers: &[&Image], texture: &Texture) -> f64 {
    let channels = texture.descriptor.channels;
    let angle = |(&source, &decoded): (&Texel, &Texel)| {
        let (a, b) = (direction(source, 3), direction(decoded, channels));
        // From the chord, since the cosine of a small angle has no precision left.
        let chord = (0..3).map(|c| (a[c] - b[c]) * (a[c] - b[c])).sum::<f32>().sqrt();
        f64::from(2.0 * (chord / 2.0).min(1.0).asin())
    };
    let sums = super::pairs::by_bands(layers, texture, |source, decoded| {
        source.iter().zip(decoded).map(angle).sum::<f64>()
    });
    (sums.iter().sum::<f64>() / (layers.len() * layers[0].size().texels()) as f64).to_degrees()
}
