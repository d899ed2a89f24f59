//! The sampler state that is compiled into WGSL.

use crate::values::{Wrap, choices};

choices! {
    /// How a sampler blends texels.
    #[derive(Default)]
    Filter, "filter" {
        /// The nearest texel of the nearest level.
        Nearest = "nearest",
        /// Four texels of the nearest level.
        Bilinear = "bilinear",
        /// Four texels from each of two levels.
        #[default]
        Trilinear = "trilinear",
        /// Several trilinear samples along the pixel's footprint.
        Anisotropic = "anisotropic",
        /// One texel, picked with the probability of its anisotropic weight. It is noisy, and right on average, so it
        /// suits a renderer with temporal anti-aliasing.
        Stochastic = "stochastic",
        /// One texel, blended with those of the other three pixels of its 2x2 quad. It is nearly bilinear where a texture
        /// is magnified. Its samples take derivatives, so they are only for uniform control flow in a fragment shader.
        Quad = "quad",
    }
}

/// The sampler state that is compiled into a texture's WGSL. The default is trilinear and repeating.
///
/// ```
/// use texnodal_runtime::{Filter, SamplerOptions, Wrap};
/// let for_a_floor = SamplerOptions::new().filter(Filter::Anisotropic).max_anisotropy(8).wrap(Wrap::Mirror);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[non_exhaustive]
pub struct SamplerOptions {
    filter: Filter,
    wrap: [Wrap; 2],
    max_anisotropy: u32,
    specialized: bool,
}

impl Default for SamplerOptions {
    fn default() -> Self {
        Self { filter: Filter::default(), wrap: [Wrap::Repeat; 2], max_anisotropy: 16, specialized: false }
    }
}

impl SamplerOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the filter.
    pub fn filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// Sets the address mode of both axes.
    pub fn wrap(self, wrap: Wrap) -> Self {
        self.wrap_uv(wrap, wrap)
    }

    /// Sets the address mode of each axis.
    pub fn wrap_uv(self, u: Wrap, v: Wrap) -> Self {
        Self { wrap: [u, v], ..self }
    }

    /// Sets the most samples that [`Filter::Anisotropic`] takes and the two filters of one texel pick from, held
    /// between 1 and the default of 16.
    pub fn max_anisotropy(self, samples: u32) -> Self {
        Self { max_anisotropy: samples.clamp(1, 16), ..self }
    }

    /// Compiles the texture's colour space and header in. That makes `avq` and `nvq` cheaper to sample, and the WGSL
    /// good for that one texture only.
    pub fn specialized(self, specialized: bool) -> Self {
        Self { specialized, ..self }
    }

    /// The filter.
    pub fn get_filter(self) -> Filter {
        self.filter
    }

    /// The address mode of each axis.
    pub fn get_wrap_uv(self) -> (Wrap, Wrap) {
        self.wrap.into()
    }

    /// The most samples along a pixel's footprint.
    pub fn get_max_anisotropy(self) -> u32 {
        self.max_anisotropy
    }

    /// Whether [`specialized`](Self::specialized) is on.
    pub fn get_specialized(self) -> bool {
        self.specialized
    }
}
