//! What is shown of each texel, and what it is shown over.

/// In the order in which `view.wgsl` numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Show {
    Blended,
    Color,
    Red,
    Green,
    Blue,
    Alpha,
    AlphaTest,
    Lit,
}

pub(super) const SHOWS: [(Show, &str); 8] = [
    (Show::Blended, "colour and alpha"),
    (Show::Color, "colour without alpha"),
    (Show::Red, "red"),
    (Show::Green, "green"),
    (Show::Blue, "blue"),
    (Show::Alpha, "alpha"),
    (Show::AlphaTest, "alpha test"),
    (Show::Lit, "lit normal map"),
];

/// Each backdrop's name, and the colours of its two kinds of square in sRGB.
pub(super) const BACKDROPS: [(&str, [[f32; 3]; 2]); 5] = [
    ("checks", [[0.4; 3], [0.6; 3]]),
    ("black", [[0.0; 3]; 2]),
    ("grey", [[0.5; 3]; 2]),
    ("white", [[1.0; 3]; 2]),
    ("magenta", [[1.0, 0.0, 1.0]; 2]),
];

/// A light that is lower than this many degrees leaves a flat surface black.
pub(super) const LOWEST_LIGHT: f32 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Look {
    pub show: Show,
    /// A place in [`BACKDROPS`].
    pub backdrop: usize,
    /// The least alpha that passes the test.
    pub cutoff: f32,
    /// Where the light comes from, in degrees: anticlockwise from the right, and above the surface.
    pub azimuth: f32,
    pub elevation: f32,
}

impl Default for Look {
    /// The light is at the upper left, where people expect it.
    fn default() -> Self {
        Self { show: Show::Blended, backdrop: 0, cutoff: 0.5, azimuth: 135.0, elevation: 40.0 }
    }
}

impl Look {
    /// The unit vector towards the light, with Y up as in glTF.
    pub(super) fn light(self) -> [f32; 3] {
        let (around, above) = (self.azimuth.to_radians(), self.elevation.to_radians());
        [around.cos() * above.cos(), around.sin() * above.cos(), above.sin()]
    }

    /// Puts the light over a point of a disc of radius 1, with Y down. It is overhead at the middle, and low at the rim.
    pub(super) fn place_light(&mut self, [x, y]: [f32; 2]) {
        self.azimuth = (-y).atan2(x).to_degrees().rem_euclid(360.0);
        self.elevation = (90.0 * (1.0 - x.hypot(y))).max(LOWEST_LIGHT);
    }
}
