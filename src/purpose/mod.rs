//! What a texture is for and where it will be drawn, and the options that follow from those.

mod guess;
mod names;
mod picture;
mod table;

pub(crate) use guess::{guess_role, is_nearly_grey, role_by_name, words_in_name};
pub use names::{Grade, Role, Target};
#[cfg(feature = "model")]
pub(crate) use picture::red_as_grey;
pub(crate) use table::{Candidate, Traits, is_written_by, tuned, usual_format};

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
