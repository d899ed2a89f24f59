//! The options that take one of a few names.

use crate::runtime::values::choices;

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
