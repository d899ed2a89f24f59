//! The options that take one of a few names.

/// Declares a public enum whose variants have names on the command line.
macro_rules! choices {
    ($(#[$meta:meta])* $Enum:ident, $what:literal { $($(#[$doc:meta])* $Variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $Enum { $($(#[$doc])* $Variant,)+ }

        impl $Enum {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$Variant),+];

            /// The name on the command line and in JSON, which [`str::parse`] also reads.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$Variant => $name,)+ }
            }
        }

        impl std::fmt::Display for $Enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $Enum {
            type Err = $crate::error::Error;

            fn from_str(text: &str) -> $crate::error::Result<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(text)).ok_or_else(|| {
                    let names = [$($name),+].join(", ");
                    $crate::error::error!(InvalidArgument, "unknown {} \"{text}\": choose from {names}", $what)
                })
            }
        }
    };
}

pub(crate) use choices;

choices! {
    /// How long a format's tuned encoder searches.
    #[derive(Default)]
    Quality, "quality" {
        /// For iteration and for large batches.
        Fast = "fast",
        /// Most of the quality of `Best` in a fraction of its time.
        #[default]
        Balanced = "balanced",
        /// For final builds.
        Best = "best",
    }
}

choices! {
    /// A published algorithm, to use in place of a format's tuned encoder.
    Method, "method" {
        /// `cd`, `cd8`: Ivanov and Kuzmin's priority queue of nodes.
        Greedy = "greedy",
        /// `cd`, `cd8`: iterated conditional modes with deterministic annealing.
        Icm = "icm",
        /// `vq`: the generalized Lloyd algorithm.
        Gla = "gla",
        /// `vq`: Dekker's one-dimensional Kohonen map.
        NeuQuant = "neuquant",
        /// `bc7`, `astc`: Krajcevski and Manocha's partitions from superpixels.
        SegTc = "segtc",
        /// `bc7`: fits the partitions that a cheap estimate ranks first, as FasTC does.
        Estimate = "estimate",
        /// `bc7`: fits every mode, partition and rotation. `astc`: fits every pattern of two and three partitions.
        Exhaustive = "exhaustive",
    }
}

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
    /// What the encoder does with an image's alpha.
    #[derive(Default)]
    Alpha, "alpha treatment" {
        /// Alpha is opacity. Colour under transparent texels is replaced by nearby visible colour.
        #[default]
        Straight = "straight",
        /// Alpha is opacity, and colour is multiplied by it, in linear light.
        Premultiply = "premultiply",
        /// Alpha is a fourth, independent channel.
        Data = "data",
        /// Alpha is dropped.
        Ignore = "ignore",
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
    /// Which variant of one of our own formats a texture has, whatever its image holds.
    Channels, "set of channels" {
        /// The variant for opaque images. An image with alpha is an error.
        Rgb = "rgb",
        /// The variant with alpha, also for an opaque image.
        Rgba = "rgba",
    }
}

choices! {
    /// The width of an index of `vq`.
    IndexBits, "index width" {
        /// For up to 256 entries.
        Eight = "8",
        /// For more. A smaller codebook is padded to 257.
        Sixteen = "16",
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
    pub(crate) const fn size(self) -> (usize, usize) {
        match self {
            Self::T2x2 => (2, 2),
            Self::T4x1 => (4, 1),
            Self::T1x1 => (1, 1),
            Self::T4x2 => (4, 2),
        }
    }

    pub(crate) const fn texels(self) -> usize {
        self.size().0 * self.size().1
    }

    /// For texel `t` of a 4x4 block: the tile that holds it, and its place in that tile, both in row order.
    pub(crate) const fn locate(self, t: usize) -> (usize, usize) {
        let ((w, h), x, y) = (self.size(), t % 4, t / 4);
        (y / h * (4 / w) + x / w, y % h * w + x % w)
    }

    /// The number that stands for the tile in a file: its width and height, a byte each.
    pub(crate) const fn code(self) -> u32 {
        (self.size().0 | self.size().1 << 8) as u32
    }
}

choices! {
    /// The error that an encoder minimises.
    #[derive(Default)]
    Metric, "metric" {
        /// Euclidean distance in RGB, which gives the best PSNR.
        #[default]
        Rgb = "rgb",
        /// `cd`, `cd8`: RGB with the squares weighted by Rec. 601 luma.
        Weighted = "weighted",
        /// `cd`, `cd8`: CIE L\*u\*v\*.
        Luv = "luv",
        /// `avq`, `bc1`, `bc3`, `bc7`, `astc`: counts errors in brightness for more than in hue, which gives the best SSIM.
        /// `avq` also counts them for more where the picture is quiet.
        Perceptual = "perceptual",
    }
}

choices! {
    /// Which cell [`Method::Gla`] splits to replace an empty one.
    #[derive(Default)]
    Split, "split rule" {
        /// The cell whose farthest vector is farthest, which keeps rare colours.
        #[default]
        Extent = "extent",
        /// The fullest cell.
        Population = "population",
    }
}

choices! {
    /// How [`Method::SegTc`] relabels two partitions before it counts their differences.
    #[derive(Default)]
    Matching, "matching" {
        /// The best one-to-one relabelling.
        #[default]
        Exact = "exact",
        /// Labels are numbered in order of first appearance.
        Approximate = "approximate",
    }
}

choices! {
    /// The filter that makes each mip level from the one before.
    #[derive(Default)]
    MipFilter, "mip filter" {
        /// The plain mean, which never rings.
        #[default]
        Box = "box",
        /// A tent: softer, with less aliasing.
        Triangle = "triangle",
        /// The Mitchell-Netravali cubic.
        Mitchell = "mitchell",
        /// Three-lobed Lanczos: the sharpest, and it rings.
        Lanczos = "lanczos",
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
    pub(crate) fn apply(self, position: i64, size: usize) -> usize {
        let size = size as i64;
        (match self {
            Self::Repeat => position.rem_euclid(size),
            Self::Mirror => position.rem_euclid(2 * size).min((-1 - position).rem_euclid(2 * size)),
            Self::Clamp => position.clamp(0, size - 1),
        }) as usize
    }
}
