//! The properties of a texture that take one of a few names.

use super::choices::choices;

choices! {
    /// What a texture's colour values mean.
    ColorSpace, "colour space" {
        /// sRGB-encoded light, which is made linear before it is filtered.
        Srgb = "srgb",
        /// Linear light or plain data, which is filtered as it is.
        Linear = "linear",
    }
}

choices! {
    /// What a texture's alpha means.
    AlphaMode, "alpha mode" {
        /// There is none: it is 255, or in a file from elsewhere, to be ignored.
        Opaque = "opaque",
        /// Opacity, which colour has not been multiplied by.
        Straight = "straight",
        /// Opacity, which colour has been multiplied by.
        Premultiplied = "premultiplied",
        /// A fourth, independent channel.
        Data = "data",
    }
}

choices! {
    /// How much of an image's alpha a format can store.
    AlphaSupport, "alpha support" {
        /// None: the image must be opaque.
        None = "none",
        /// Only 0 and 255, and a transparent texel is black.
        CutOut = "cut-out",
        /// Any value.
        Full = "full",
    }
}

choices! {
    /// How a texture's layers are arranged.
    Shape, "shape" {
        /// One layer.
        Single = "single",
        /// Any number of layers.
        Array = "array",
        /// Six square faces, in the order +X, -X, +Y, -Y, +Z, -Z, for each of one or more cubes.
        Cube = "cube",
    }
}

choices! {
    /// How a node of `cd` or `cd8`, or a texel of a `vq` codebook, is stored.
    ColorType, "colour type" {
        /// 16 bits, opaque.
        Rgb565 = "rgb565",
        /// 32 bits.
        Rgba8888 = "rgba8888",
    }
}

choices! {
    /// The texels that one codebook index covers.
    #[derive(Default)]
    Tile, "tile" {
        /// 2x2 texels, in `vq` and `nvq`.
        #[default]
        T2x2 = "2x2",
        /// 4x1 texels, in `vq`.
        T4x1 = "4x1",
        /// One texel, in `vq`: a palette.
        T1x1 = "1x1",
        /// 4x2 texels, in `nvq`.
        T4x2 = "4x2",
    }
}

impl Tile {
    /// Width and height.
    #[doc(hidden)]
    pub const fn size(self) -> (usize, usize) {
        match self {
            Self::T2x2 => (2, 2),
            Self::T4x1 => (4, 1),
            Self::T1x1 => (1, 1),
            Self::T4x2 => (4, 2),
        }
    }

    #[doc(hidden)]
    pub const fn texels(self) -> usize {
        self.size().0 * self.size().1
    }

    /// For texel `t` of a 4x4 block: the tile that holds it, and its place in that tile, both in row order.
    #[doc(hidden)]
    pub const fn locate(self, t: usize) -> (usize, usize) {
        let ((w, h), x, y) = (self.size(), t % 4, t / 4);
        (y / h * (4 / w) + x / w, y % h * w + x % w)
    }

    /// The number that stands for the tile in a file: its width and height, a byte each.
    #[doc(hidden)]
    pub const fn code(self) -> u32 {
        (self.size().0 | self.size().1 << 8) as u32
    }
}

choices! {
    /// What lies beyond a texture's edges.
    Wrap, "wrap mode" {
        /// The texture again.
        Repeat = "repeat",
        /// The texture's mirror image.
        Mirror = "mirror",
        /// The texel at the edge.
        Clamp = "clamp",
    }
}

impl Wrap {
    /// The texel that `position` stands for, along an axis of `size` texels.
    #[doc(hidden)]
    pub fn apply(self, position: i64, size: usize) -> usize {
        let size = size as i64;
        (match self {
            Self::Repeat => position.rem_euclid(size),
            Self::Mirror => position.rem_euclid(2 * size).min((-1 - position).rem_euclid(2 * size)),
            Self::Clamp => position.clamp(0, size - 1),
        }) as usize
    }
}
