//! What a recipe takes for the things that it has not been told: the format, the container and a purpose's options.

use super::recipe::{Range, Recipe};
use super::source::Content;
use crate::options::{EncodeOptions, Picture};
use crate::purpose::{Role, Target, Traits, guess_role, is_written_by, tuned, usual_format};
use crate::runtime::container::{Container, Packaging};
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::runtime::values::ColorSpace;
use crate::source::Reading;
use std::path::Path;

impl Recipe {
    /// The format, if one has been named.
    pub(crate) fn named_format(&self) -> Option<Format> {
        self.names_format.then_some(self.options.format)
    }

    /// The same recipe, with its role guessed from a source of this `name` and `content` if it is to be. A texture says
    /// what it is by its own tags, so it gets none.
    pub(crate) fn with_guessed_role(&self, name: Option<&Path>, content: &Content) -> Self {
        let role = match content {
            _ if !self.purpose.guesses_role => None,
            // An option that says what the values mean is surer than a name.
            _ if self.options.picture.normal_map => Some(Role::Normal),
            _ if self.options.picture.color_space == Some(ColorSpace::Srgb) => Some(Role::Color),
            Content::Image { image, .. } => Some(guess_role(name, image)),
            Content::Hdr { image, .. } => Some(guess_role(name, &image.to_image(1.0, ColorSpace::Linear))),
            Content::Texture(_) => None,
        };
        role.map_or(self.clone(), |role| self.clone().role(role))
    }

    /// The container, without its settings.
    pub(super) fn settled_container(&self) -> Container {
        let preferred = match self.purpose.target {
            Some(Target::Tnx) => [Container::Tnx, Container::Ktx2],
            None if !self.names_format => [Container::Tnx, Container::Ktx2],
            _ => [Container::Ktx2, Container::Tnx],
        };
        let is_possible = self.named_format().is_none_or(|format| preferred[0].holds(format));
        self.file.implied_container().unwrap_or(if is_possible { preferred[0] } else { preferred[1] })
    }

    /// The kind of file for a texture that has turned out to be of this `format`.
    pub(super) fn packaging_for(&self, format: Format) -> Packaging {
        let has_target = self.purpose.target.is_some();
        match self.settled_container() {
            // `etc1s` has a compression of its own. A level that was given is for the formats that were not chosen.
            Container::Ktx2 if format == Format::Etc1s && !self.names_format => Packaging::Ktx2(None),
            container => self.file.packaging(container, has_target && Container::Ktx2Zstd.holds(format)),
        }
    }

    /// What the decoders of its sources are told.
    pub(crate) fn reading(&self) -> Reading {
        let options = self.options_for(Range::Standard);
        Reading {
            unrounded: options.keep_unrounded_values().then(|| options.effective_color_space()),
            ..self.reading.clone()
        }
    }

    /// Whether a source of floats can be encoded as light of any brightness.
    pub(super) fn takes_high_range(&self) -> bool {
        let EncodeOptions { format, picture, .. } = self.options_for(Range::High);
        let needs_bytes = picture.normal_map || picture.invert_green || picture.alpha_coverage.is_some();
        let is_light = matches!(self.purpose.role, None | Some(Role::Color)) || self.names_format;
        format.is_hdr() && !needs_bytes && is_light && self.packaging_for(format).check_holds(format).is_ok()
    }

    /// What the table is told of a texture with this `picture`, if there is a target.
    pub(super) fn traits(&self, picture: &Picture, range: Range, has_alpha: bool) -> Option<Traits> {
        Some(Traits {
            target: self.purpose.target?,
            role: self.purpose.role_for(picture),
            grade: self.purpose.grade.unwrap_or_default(),
            is_exact: self.purpose.is_exact || self.purpose.role == Some(Role::Ui),
            is_hdr: range == Range::High || self.options.tuning.signed,
            has_alpha,
        })
    }

    /// The options for sources of this `range`, as far as they can be settled before a picture has been seen.
    pub(super) fn options_for(&self, range: Range) -> EncodeOptions {
        let is_normal_map = self.options.picture.normal_map || self.purpose.role == Some(Role::Normal);
        let traits = self.traits(&self.options.picture, range, false);
        let format = match (traits, self.settled_container()) {
            _ if self.names_format => self.options.format,
            (Some(traits), _) => usual_format(traits),
            _ if range == Range::High || self.options.tuning.signed => Format::Bc6h,
            (_, Container::Tnx) => Format::Nvq,
            (_, Container::Astc) => Format::Astc,
            _ if is_normal_map => Format::Bc5,
            _ if self.purpose.role == Some(Role::Mask) => Format::Bc4,
            _ => Format::Bc7,
        };
        let options = self.with_role(self.given_options_in(format), range);
        match traits {
            Some(traits) => tuned(options, traits),
            None => options,
        }
    }

    /// The options that were given, in this `format`.
    ///
    /// An option for a target is meant for its main format, as `rdo` is for `bc7`. It is left out where the table has
    /// chosen another that does not take it, so that one set of options serves a whole folder.
    pub(super) fn given_options_in(&self, format: Format) -> EncodeOptions {
        let mut options = EncodeOptions { format, ..self.options.clone() };
        let traits = self.traits(&options.picture, Range::Standard, false).filter(|_| !self.names_format);
        if let Some(traits) = traits {
            options.clear_those_only_for(usual_format(Traits { role: Role::Color, is_hdr: false, ..traits }));
        }
        options
    }

    fn with_role(&self, mut options: EncodeOptions, range: Range) -> EncodeOptions {
        self.purpose.fill_in_mips(&mut options.picture, self.settled_container() != Container::Astc);
        if range == Range::Standard || self.purpose.role == Some(Role::Normal) {
            self.purpose.fill_in_meaning(&mut options);
        }
        options
    }

    /// The options that `texture` must meet for its blocks to be copied, if it is one that the target loads already. A
    /// grade asks for a new encode.
    pub(crate) fn options_to_copy(&self, texture: &Texture) -> Option<EncodeOptions> {
        let format = texture.format();
        let is_open = self.purpose.grade.is_none() && self.named_format().is_none_or(|named| named == format);
        let (across, down) = texture.block_size();
        let is_whole_blocks = texture.width().is_multiple_of(across) && texture.height().is_multiple_of(down);
        if !(is_open && is_whole_blocks && is_written_by(self.purpose.target?, format)) {
            return None;
        }
        let range = if format.is_hdr() { Range::High } else { Range::Standard };
        let mut options = self.with_role(self.given_options_in(format), range);
        // A file does not record whether the role's defaults for these went into it.
        options.picture.alpha_coverage = self.options.picture.alpha_coverage;
        options.picture.swizzle = self.options.picture.swizzle;
        Some(options)
    }
}
