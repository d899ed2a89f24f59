//! The API of the first release.

mod behaviour;
mod choices;
mod signatures;
mod traits;
