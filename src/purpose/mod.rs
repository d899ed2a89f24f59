//! What a texture is for and where it will be drawn, and the options that follow from those.

mod guess;
mod intent;
mod names;
mod table;

pub(crate) use guess::{guess_role, is_nearly_grey, role_by_name, words_in_name};
pub(crate) use intent::Purpose;
#[cfg(feature = "model")]
pub(crate) use intent::red_as_grey;
pub use names::{Grade, Role, Target};
pub(crate) use table::{Candidate, Traits, is_written_by, tuned, usual_format};
