//! The options of an encode. Each is declared once, in `declared.rs`, and everything else here reads that table.

mod by_name;
mod choices;
mod declaration;
mod declare;
mod declared;
mod implied;
mod info;
mod resize;
mod rules;
mod validate;
mod value;

pub(crate) use by_name::FORMAT;
pub use choices::{Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Quality, Split};
pub use declared::EncodeOptions;
pub(crate) use declared::{Picture, Tuning};
pub use info::OptionInfo;
pub use resize::Resize;
pub(crate) use value::parse_switch;
