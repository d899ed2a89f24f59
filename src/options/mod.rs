//! The values that options take, and the two groups in which the lower layers get them. They know no format.

mod block_size;
mod choices;
mod groups;
mod values;

pub use block_size::BlockSize;
pub(crate) use choices::choices;
pub use choices::{
    Alpha, AlphaMode, AlphaSupport, Channels, ColorSpace, ColorType, IndexBits, Matching, Method, Metric,
    MipFilter, Quality, Shape, Split, Tile, Wrap,
};
pub(crate) use groups::{Picture, Tuning};
pub use values::{Pattern, Resize, Swizzle};
