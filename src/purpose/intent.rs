//! [`Purpose`], and what its role says of the picture: its colour space, its alpha and its mips.

use super::names::{Grade, Role, Target};
use crate::options::{Alpha, EncodeOptions, Picture};
use crate::runtime::image::MAX_SIZE;
use crate::runtime::values::{ColorSpace, Swizzle};

/// The cutoff of an alpha test in glTF and in most engines, unless a material says otherwise.
const USUAL_CUTOFF: f32 = 0.5;

/// Enough levels for the whole chain of any texture. Unlike `mipmaps`, this keeps the mips that a source has.
const ALL_LEVELS: u32 = MAX_SIZE.ilog2() + 1;

/// What a recipe has been told of its texture's use. Each part may be left open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Purpose {
    pub role: Option<Role>,
    /// Whether the role is to be guessed from the first source.
    pub guesses_role: bool,
    pub target: Option<Target>,
    pub grade: Option<Grade>,
    /// Whether `mipmaps` has been turned off by name. In the options, off is the same as not given.
    pub omits_mips: bool,
    /// Whether the texels are to stay near-exact and are never to be resampled, as in the role `ui`, whatever the role.
    pub is_exact: bool,
}

impl Purpose {
    /// The role that was named, or else the one that the options imply.
    pub(crate) fn role_for(self, picture: &Picture) -> Role {
        match self.role {
            _ if picture.normal_map => Role::Normal,
            Some(role) => role,
            None if picture.color_space == Some(ColorSpace::Linear) => Role::Data,
            None => Role::Color,
        }
    }

    /// Says how many levels there are to be, unless the options do. Some containers hold only one.
    pub(crate) fn fill_in_mips(self, picture: &mut Picture, container_holds_mips: bool) {
        let has_purpose = self.role.is_some() || self.guesses_role || self.target.is_some();
        if has_purpose && !picture.mipmaps {
            let wants_mips = container_holds_mips && !self.omits_mips && self.role != Some(Role::Ui);
            picture.mip_levels.get_or_insert(if wants_mips { ALL_LEVELS } else { 1 });
        }
    }

    /// Says what the values of an 8-bit picture mean, as far as the options leave that open.
    pub(crate) fn fill_in_meaning(self, options: &mut EncodeOptions) {
        let (can_be_srgb, picture) = (!options.is_always_linear(), &mut options.picture);
        match self.role {
            Some(Role::Color | Role::Cutout) if can_be_srgb => {
                picture.color_space.get_or_insert(ColorSpace::Srgb);
            }
            Some(Role::Data | Role::Mask) => {
                picture.color_space.get_or_insert(ColorSpace::Linear);
            }
            _ => {}
        }
        match self.role {
            Some(Role::Cutout) if picture.alpha != Some(Alpha::Ignore) => {
                picture.alpha_coverage.get_or_insert(USUAL_CUTOFF);
            }
            Some(Role::Normal) => picture.normal_map = true,
            Some(Role::Data) if !picture.premultiplied => {
                picture.alpha.get_or_insert(Alpha::Data);
            }
            Some(Role::Mask) => {
                picture.swizzle.get_or_insert_with(red_as_grey);
            }
            _ => {}
        }
    }
}

/// Grey is what the formats of three channels compress best.
pub(crate) fn red_as_grey() -> Swizzle {
    "rrr1".parse().expect("it is a swizzle")
}
