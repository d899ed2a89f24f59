//! The error of a normal map, as an angle.

use crate::runtime::image::normals::direction;
use crate::runtime::image::{Image, Texel};
use crate::runtime::texture::Texture;
use crate::runtime::values::Swizzle;

/// The mean angle between the source's normals and those of level 0, in degrees. Both have been through `packing`.
pub(crate) fn mean_angular_error(layers: &[&Image], texture: &Texture, packing: Option<Swizzle>) -> f64 {
    // Of several copies of an axis, green is stored best.
    let place_of = |axis: usize| match packing {
        Some(swizzle) => swizzle.places_of(axis).min_by_key(|&place| place != 1),
        None => Some(axis),
    };
    let places = [0, 1, 2].map(place_of);
    let normal = |texel: Texel, channels: usize| {
        let [x, y, z] = places.map(|place| place.filter(|&place| place < channels).map(|place| texel[place]));
        direction([x.unwrap_or(128), y.unwrap_or(128), z.unwrap_or(0), 0], 2 + usize::from(z.is_some()))
    };
    let angle = |(&source, &decoded): (&Texel, &Texel)| {
        let (a, b) = (normal(source, 4), normal(decoded, texture.descriptor().channels));
        // From the chord, since the cosine of a small angle has no precision left.
        let chord = (0..3).map(|c| (a[c] - b[c]) * (a[c] - b[c])).sum::<f32>().sqrt();
        f64::from(2.0 * (chord / 2.0).min(1.0).asin())
    };
    let sums = super::pairs::by_bands(layers, texture, |source, decoded| {
        source.iter().zip(decoded).map(angle).sum::<f64>()
    });
    (sums.iter().sum::<f64>() / (layers.len() * layers[0].size().texels()) as f64).to_degrees()
}
