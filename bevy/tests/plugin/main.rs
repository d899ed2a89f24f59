//! The plugin in whole apps, which draw on a device with no window.

#[path = "../../examples/cube/stage.rs"]
mod stage;

mod common;
mod loading;
mod material;
mod models;
mod processing;
#[path = "../../../tests/compat/clients/third_release/bevy.rs"]
mod third_release;
