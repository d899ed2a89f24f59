//! Small typed values that describe a texture. They know no format.

mod block_size;
mod choices;
mod named;
mod pattern;
mod swizzle;

pub use block_size::BlockSize;
pub use choices::choices;
pub use named::{AlphaMode, AlphaSupport, ColorSpace, ColorType, Shape, Tile, Wrap};
pub use pattern::Pattern;
pub use swizzle::Swizzle;
