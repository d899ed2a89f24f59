//! What the search proposes for a block.

use crate::runtime::codec::astc::endpoints::EndpointMode;
use crate::runtime::codec::astc::partitions::MAX_PARTS;

/// How a block's texels and channels are shared out among lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape {
    pub parts: u8,
    /// The channel with a plane of weights of its own.
    pub apart: Option<u8>,
    pub seed: u16,
}

impl Shape {
    pub(super) const WHOLE: Self = Self { parts: 1, apart: None, seed: 0 };

    pub(super) fn parts(self) -> usize {
        self.parts.into()
    }

    pub(super) fn planes(self) -> usize {
        1 + usize::from(self.apart.is_some())
    }

    pub(super) fn plane_of(self, channel: usize) -> usize {
        usize::from(self.apart == Some(channel as u8))
    }

    /// Shapes can share a vector if this is the same. It is under 32.
    pub(super) fn family(self) -> usize {
        5 * (self.parts() - 1) + self.apart.map_or(0, |channel| usize::from(channel) + 1)
    }
}

/// What a partition's ends store of colour, in one, two or three pairs of values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Hue {
    #[default]
    Grey,
    /// The darker end is a fraction of the brighter.
    Scaled,
    Free,
}

impl Hue {
    pub(super) const ALL: [Self; 3] = [Self::Grey, Self::Scaled, Self::Free];
}

/// What a partition's ends store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Kind {
    pub hue: Hue,
    pub has_alpha: bool,
}

impl Kind {
    /// The most that `class + 1` pairs of values can store.
    pub(super) fn of_class(class: usize, needs_alpha: bool) -> Self {
        let has_alpha = needs_alpha || class == 3;
        Self { hue: Hue::ALL[class.saturating_sub(has_alpha.into())], has_alpha }
    }

    pub(super) fn endpoint_mode(self, is_offset: bool) -> EndpointMode {
        match (self.hue, self.has_alpha, is_offset) {
            (Hue::Grey, false, _) => EndpointMode::GREY,
            (Hue::Grey, true, _) => EndpointMode::GREY_ALPHA,
            (Hue::Scaled, false, _) => EndpointMode::SCALED,
            (Hue::Scaled, true, _) => EndpointMode::SCALED_ALPHA,
            (Hue::Free, false, false) => EndpointMode::RGB,
            (Hue::Free, false, true) => EndpointMode::RGB_OFFSET,
            (Hue::Free, true, false) => EndpointMode::RGBA,
            (Hue::Free, true, true) => EndpointMode::RGBA_OFFSET,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Candidate {
    /// The block's number in its run.
    pub block: u16,
    pub shape: Shape,
    /// Its place among the plan's modes of as many planes.
    pub mode: u16,
    pub kinds: [Kind; MAX_PARTS],
    /// The sum of squared errors that a fit should come to.
    pub estimate: f32,
}

impl Candidate {
    pub(super) fn kinds(&self) -> &[Kind] {
        &self.kinds[..self.shape.parts()]
    }

    pub(super) fn is_mixed(&self) -> bool {
        self.kinds().iter().any(|&kind| kind != self.kinds[0])
    }

    pub(super) fn color_values(&self) -> usize {
        self.kinds().iter().map(|kind| kind.endpoint_mode(false).values()).sum()
    }
}
