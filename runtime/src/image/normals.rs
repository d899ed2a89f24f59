//! Unit vectors stored as colours.

use super::bytes::{Image, Texel};
use crate::values::Swizzle;

fn signed(value: u8) -> f32 {
    f32::from(value) / 127.5 - 1.0
}

/// `vector` at length 1; straight up if it has no direction.
fn unit(vector: [f32; 3]) -> [f32; 3] {
    let length = vector.iter().map(|v| v * v).sum::<f32>().sqrt();
    if length < 0.01 { [0.0, 0.0, 1.0] } else { vector.map(|v| v / length) }
}

/// The direction that a texel stands for. With two channels, Z is the positive root.
pub fn direction(texel: Texel, channels: usize) -> [f32; 3] {
    let (x, y) = (signed(texel[0]), signed(texel[1]));
    unit([x, y, if channels < 3 { (1.0 - x * x - y * y).max(0.0).sqrt() } else { signed(texel[2]) }])
}

/// The texel for a vector of any length.
pub fn to_texel(vector: [f32; 3], alpha: u8) -> Texel {
    let [x, y, z] = unit(vector).map(|v| (v * 127.5 + 128.0) as u8);
    [x, y, z, alpha]
}

/// The texel with the blue that makes its red and green a unit vector.
///
/// In 255ths, X and Y are odd, so the square of Z is a whole number that leaves 7 when divided by 8. Its root is then
/// never within 0.001 of a point at which blue would round otherwise. So a GPU's less exact root gives the same byte.
#[inline(always)]
pub fn with_z([red, green, _, alpha]: Texel) -> Texel {
    let [x, y] = [2.0 * f32::from(red) - 255.0, 2.0 * f32::from(green) - 255.0];
    let z = (255.0 * 255.0 - x * x - y * y).max(1.0).sqrt();
    [red, green, (0.5 * z + 128.0) as u8, alpha]
}

/// The texel at length 1. One that is as near to that as rounding to bytes allows is left as it is.
pub fn normalised(texel: Texel) -> Texel {
    // Rounding moves each of three components by up to half a step, of which there are 127.5 to the unit.
    const ROUNDING: f32 = 0.5 * 1.733 / 127.5;
    let vector = [texel[0], texel[1], texel[2]].map(signed);
    let length = vector.iter().map(|v| v * v).sum::<f32>().sqrt();
    if (length - 1.0).abs() <= ROUNDING { texel } else { to_texel(vector, texel[3]) }
}

/// Whether an image looks like a normal map in tangent space: nearly all its texels are unit vectors that point out of
/// the surface, and their mean points straight out. Pale blue paint can pass the first test, but rarely the second.
pub fn looks_like_normals(image: &Image) -> bool {
    // Enough for a share to be right to about 1%. It is a prime, so that the samples do not line up with a pattern.
    const SAMPLES: usize = 4093;
    // JPEG and resampling leave normals this much too short or too long.
    const LENGTHS: std::ops::Range<f32> = 0.85..1.15;
    let texels = image.pixels();
    let vectors = (0..SAMPLES)
        .map(|sample| texels[(sample as u64 * texels.len() as u64 / SAMPLES as u64) as usize])
        .map(|texel| texel.map(signed));
    let (mut others, mut sum) = (0, [0.0; 2]);
    for [x, y, z, _] in vectors {
        others += usize::from(z <= -0.1 || !LENGTHS.contains(&(x * x + y * y + z * z).sqrt()));
        // Most pictures stop here soon, which matters in a batch of icons.
        if others > SAMPLES.div_ceil(10) {
            return false;
        }
        sum = [sum[0] + x, sum[1] + y];
    }
    sum.iter().all(|sum| sum.abs() < 0.15 * SAMPLES as f32)
}

/// Which channel of a texture holds each of a normal's X, Y and Z, and the alpha that came with it.
#[derive(Clone, Copy, Debug)]
pub struct Axes([Option<usize>; 4]);

impl Axes {
    /// For normals that went through `swizzle`, and of which the first so many `channels` were then stored.
    pub fn new(swizzle: Swizzle, channels: usize) -> Self {
        // Of several copies of an axis, the one in green is stored best.
        let place_of =
            |axis| swizzle.places_of(axis).filter(|&place| place < channels).min_by_key(|&place| place != 1);
        Self([0, 1, 2, 3].map(place_of))
    }

    /// Whether enough is stored to tell a direction.
    pub fn has_x_and_y(self) -> bool {
        self.0[0].is_some() && self.0[1].is_some()
    }

    /// The swizzle that brings each axis back to its own channel. A Z that is not stored becomes 0.
    pub fn unpacking(self) -> Swizzle {
        let sources =
            [0, 1, 2, 3].map(|axis| self.0[axis].map_or(if axis == 3 { 5 } else { 4 }, |place| place as u8));
        Swizzle::from_sources(sources).expect("each is a channel or a constant")
    }

    /// The direction that a stored texel stands for.
    pub fn direction(self, stored: Texel) -> [f32; 3] {
        direction(self.gather(stored), 2 + usize::from(self.0[2].is_some()))
    }

    /// A stored texel with X, Y and Z in red, green and blue.
    pub fn unpack(self, stored: Texel) -> Texel {
        if self.0[2].is_some() { self.gather(stored) } else { with_z(self.gather(stored)) }
    }

    /// An axis that is not stored counts as 0, which is 128 as a byte.
    fn gather(self, stored: Texel) -> Texel {
        std::array::from_fn(|axis| self.0[axis].map_or([128, 128, 128, 255][axis], |place| stored[place]))
    }
}

impl Image {
    /// Undoes the [swizzle](crate::Texture::normal_swizzle) through which a normal map was stored. X, Y and Z return to
    /// red, green and blue, and Z is computed if the swizzle dropped it.
    pub fn unswizzle_normals(&mut self, swizzle: Swizzle) {
        let axes = Axes::new(swizzle, 4);
        self.pixels_mut().iter_mut().for_each(|texel| *texel = axes.unpack(*texel));
    }

    /// Gives a normal map of two channels its blue again: the positive Z that makes each pixel a unit vector.
    pub fn rebuild_normal_z(&mut self) {
        self.pixels_mut().iter_mut().for_each(|texel| *texel = with_z(*texel));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn z_is_the_nearest_byte_and_far_from_a_tie() {
        for [red, green] in (0..=u16::MAX).map(u16::to_le_bytes) {
            let [x, y] = [red, green].map(|value| f64::from(value) / 127.5 - 1.0);
            let square = 1.0 - x * x - y * y;
            let blue = square.max(0.0).sqrt() * 127.5 + 128.0;
            assert_eq!(with_z([red, green, 7, 9]), [red, green, blue as u8, 9]);
            assert!(square < 0.0 || (blue - blue.round()).abs() > 0.0005, "{red}, {green}");
        }
    }
}
