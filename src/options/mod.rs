//! The values that options take, and the two groups in which the lower layers get them. They know no format.

mod choices;
mod groups;
mod resize;

pub use choices::{Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Quality, Split};
pub(crate) use groups::{Picture, Tuning};
pub use resize::Resize;
