//! The constants of the error model, by which `rank` and `plan` estimate a candidate without fitting it.
//!
//! They decide only which candidates are tried. A fitted block is always judged by its true error, so a poor value
//! costs a little quality and never gives a wrong block. Each starts from the reasoning beside it, and was then tuned by
//! trial, not by a fitting program.
//!
//! None is critical. On the twelve photographs of `docs/benchmarks.md`, at `balanced` with blocks of 4x4, 6x6 and 8x8,
//! raising or lowering any one by a quarter moves the mean PSNR by under 0.03 dB. [`ALPHA_NOISE`] was checked in the same
//! way on that page's textures with alpha.

/// For grey, scaled and free endpoints: how many channels' worth of quantization noise reaches a texel, of the three
/// that there are. A texel averages the noise of its two endpoints, and its weight makes up for the noise along the line.
pub(super) const NOISE: [f32; 3] = [0.6, 1.3, 1.1];

/// The same for a pair of alpha endpoints.
pub(super) const ALPHA_NOISE: f32 = 0.5;

/// The share of the colour error of grey or scaled endpoints that is left, once the weights are refitted to them.
pub(super) const MISFIT_LEFT: f32 = 0.8;

/// Storing endpoints as a base and an offset halves the step of all three channels, which would leave a quarter of the
/// noise. The form does not always turn out to fit, so a little more is expected.
pub(super) const OFFSET_NOISE: f32 = 0.3;

/// An offset reaches 32. Endpoints that are a little further apart are clamped at little cost.
pub(super) const OFFSET_REACH: f32 = 34.0;

/// Blue contraction halves the step of red and green, which would leave half of the noise of the three channels.
pub(super) const CONTRACTED_NOISE: f32 = 0.55;

/// A contracted value must lie within 127.5 of the middle of a byte. One that is a little further is clamped.
pub(super) const CONTRACTION_REACH: f32 = 130.0;

/// Each richer hue costs this much more noise, so that the simpler one wins a tie. Any small value does.
pub(super) const TIE_BREAK: f32 = 0.01;

/// However much a coarse grid smooths the weights, their line is taken to keep this share of its squared length.
pub(super) const LEAST_KEPT: f32 = 0.1;

/// The share of the weights' quantization noise that is left when neighbouring grid points round to make up for each
/// other.
pub(super) const ROUNDING_LEFT: f32 = 0.85;

/// A range of `n` weights has `n - 1` steps between its endpoints. Least squares draws the endpoints in, which leaves the
/// outermost texels about a third of a step beyond each. So the texels span `n` less this many steps.
pub(super) const STEPS_LOST: f32 = 0.35;
