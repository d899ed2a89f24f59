//! What the third release adds.

#![expect(clippy::type_complexity, reason = "the types are what is checked")]

mod choices;
mod drawing;
mod judging;
mod models;
mod recipes;
mod traits;
mod wgsl;
