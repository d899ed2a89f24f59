//! The plugin in whole apps, which draw on a device with no window.

#[path = "../../examples/cube/stage.rs"]
mod stage;

mod common;
mod loading;
mod material;
mod models;
mod processing;
