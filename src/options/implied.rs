//! What follows from several options together, and from the defaults of those that are not given.

use super::choices::Alpha;
use super::declared::{EncodeOptions, OPTIONS, Picture};
use super::rules::Wanted;
use crate::runtime::format::Format;
use crate::runtime::texture::{Descriptor, Texture};
use crate::runtime::values::{ColorSpace, Wrap};

impl EncodeOptions {
    pub(super) fn wanted(&self) -> Wanted {
        if self.auto { Wanted::Auto } else { Wanted::Of(self.format) }
    }

    /// The name of the format, or `auto`.
    pub(crate) fn format_name(&self) -> &'static str {
        self.wanted().name()
    }

    pub(crate) fn descriptor(&self) -> &'static Descriptor {
        self.format.descriptor_for(self.tuning.block, self.tuning.signed)
    }

    /// Whether the values can only be data, and never light in sRGB.
    pub(crate) fn is_always_linear(&self) -> bool {
        self.picture.normal_map || self.format.channels() < 3
    }

    /// Whether they say what the values mean, whatever a source says.
    pub(crate) fn settle_color_space(&self) -> bool {
        self.is_always_linear() || self.picture.color_space.is_some()
    }

    pub(crate) fn effective_color_space(&self) -> ColorSpace {
        let default = if self.is_always_linear() { ColorSpace::Linear } else { ColorSpace::Srgb };
        self.picture.color_space.unwrap_or(default)
    }

    /// Takes away the options that apply to the format `other` and not to their own.
    pub(crate) fn clear_those_only_for(&mut self, other: Format) {
        let own = self.wanted();
        for option in
            OPTIONS.iter().filter(|option| option.is_taken_by(Wanted::Of(other)) && !option.is_taken_by(own))
        {
            option.clear(self);
        }
    }

    /// Whether every option lets each band of an opaque image be encoded as an image of its own.
    pub(crate) fn allow_bands(&self) -> bool {
        let has_one_level = self.picture.most_levels() == 1;
        OPTIONS.iter().all(|option| option.allows_bands(self, has_one_level))
    }

    /// Whether `texture` is of the format that is asked for, and no option would change it.
    pub(crate) fn are_met_by(&self, texture: &Texture) -> bool {
        let has_right_levels = match self.picture.mip_levels {
            Some(most) => texture.levels() == most.min(texture.description().size(0).full_levels()),
            // A chain that its author has cut short counts as mips too.
            None => texture.levels() > 1,
        };
        self.wanted() == Wanted::Of(texture.format())
            && OPTIONS.iter().all(|option| option.is_met_by(self, texture, has_right_levels))
    }
}

impl Picture {
    /// The most levels that are to be made, counting the first.
    pub(crate) fn most_levels(&self) -> u32 {
        self.mip_levels.unwrap_or(if self.mipmaps { u32::MAX } else { 1 })
    }

    /// Whether an option asks for new mips, or says how they are to be made, so that a source's own are not used.
    pub(crate) fn rebuilds_mips(&self) -> bool {
        let says_how =
            self.mip_filter.is_some() || self.wrap.or(self.wrap_v).is_some() || self.alpha_coverage.is_some();
        self.mipmaps || says_how || self.resize.is_some()
    }

    /// The lowest alpha that passes the test whose coverage is kept.
    pub(crate) fn alpha_threshold(&self) -> Option<u8> {
        self.alpha_coverage.map(|cutoff| (cutoff * 255.0).ceil() as u8)
    }

    /// The wrap modes across and down.
    pub(crate) fn wraps(&self) -> [Wrap; 2] {
        let across = self.wrap.unwrap_or(Wrap::Clamp);
        [across, self.wrap_v.unwrap_or(across)]
    }

    /// A normal map's alpha is height or roughness, never opacity. Premultiplied values pass through, as data does.
    pub(crate) fn effective_alpha(&self) -> Alpha {
        match self.alpha {
            Some(Alpha::Ignore) => Alpha::Ignore,
            _ if self.premultiplied => Alpha::Data,
            None if self.normal_map => Alpha::Data,
            alpha => alpha.unwrap_or_default(),
        }
    }
}
