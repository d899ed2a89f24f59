//! Normal maps of more than 8 bits, whose components go from -1 to 1 as their values go from 0 to 1.

use crate::runtime::image::{HdrImage, to_floats, to_halves};

/// Turns the map from one convention for Y to the other.
pub(crate) fn invert_green(image: &mut HdrImage) {
    image.recolor(|texel| {
        let [r, g, b, a] = to_floats(texel);
        to_halves([r, 1.0 - g, b, a])
    });
}

/// Makes each vector of unit length. In a map with no blue at all, Z is first computed from X and Y.
pub(crate) fn normalise(image: &mut HdrImage) {
    let lacks_z = image.halves().iter().all(|texel| texel[2] == 0);
    image.recolor(|texel| {
        let [r, g, b, alpha] = to_floats(texel);
        let [x, y, z] = [r, g, b].map(|value| 2.0 * value - 1.0);
        let z = if lacks_z { (1.0 - x * x - y * y).max(0.0).sqrt() } else { z };
        let length = (x * x + y * y + z * z).sqrt();
        // A vector with no direction points straight out.
        let [r, g, b] =
            if length > 0.0 { [x, y, z].map(|value| 0.5 * value / length + 0.5) } else { [0.5, 0.5, 1.0] };
        to_halves([r, g, b, alpha])
    });
}
