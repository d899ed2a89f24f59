//! Compresses the textures of a glTF model, and passes all else through.
//!
//! The model is kept as JSON and never as typed glTF, so that what we do not know survives. Images, textures and buffer
//! views keep their indices, since an unknown extension may refer to them.
//!
//! | File | Job |
//! |---|---|
//! | `document.rs`, `uri.rs` | Read the JSON, the buffers and the images |
//! | `slots.rs`, `plan.rs` | Find what the materials use each image for, and so which encodes are needed |
//! | `encode.rs` | Run one of those |
//! | `rewrite.rs` | Point the textures at the results |
//! | `buffers.rs`, `output.rs` | Lay out the buffers and images as a `.glb` file, or a `.gltf` file and those beside it |

mod buffers;
mod compressed;
mod document;
mod encode;
mod fields;
mod output;
mod plan;
mod recipe;
mod rewrite;
mod slots;
mod texture;
mod uri;

pub use compressed::{CompressedModel, SavedModel};
pub use output::ModelContainer;
pub use recipe::ModelRecipe;
pub use texture::{Cost, ModelTexture};
#[cfg(feature = "project")]
pub(crate) use {recipe::NOT_FOR_MODELS, uri::without_dots};
