//! Unit vectors stored as colours.

use super::bytes::{Image, Texel};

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
pub fn with_z(texel: Texel) -> Texel {
    [texel[0], texel[1], to_texel(direction(texel, 2), 0)[2], texel[3]]
}

impl Image {
    /// Gives a normal map of two channels its blue again: the positive Z that makes each pixel a unit vector.
    pub fn rebuild_normal_z(&mut self) {
        self.pixels_mut().iter_mut().for_each(|texel| *texel = with_z(*texel));
    }
}
