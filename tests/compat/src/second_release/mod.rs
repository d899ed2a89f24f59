//! What the second release adds.

mod choices;
mod gpu;
mod signatures;
mod traits;
