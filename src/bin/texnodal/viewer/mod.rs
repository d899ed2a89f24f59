//! `texnodal view`: a window that shows two textures through the sampler's own shaders.

mod app;
mod classes;
mod loaded;
mod look;
mod panel;
mod render;
mod session;
mod side;
mod source;
mod state;
mod stroke;

use crate::device::{adapters, device_descriptor};
use crate::error::{Result, error};
use crate::input::Input;
use crate::settings::Settings;
use crate::variant::Variant;
use eframe::egui_wgpu::{WgpuSetup, WgpuSetupCreateNew};
use session::Session;
use side::Choice;
use source::Source;
use std::path::Path;

/// Shows `input`. The last of `variants`, or `other`, is side B.
pub(crate) fn run(
    input: &Path,
    other: Option<&Path>,
    variants: Vec<Variant>,
    settings: Settings,
) -> Result<()> {
    let unavailable = |cause: &dyn std::fmt::Display| {
        error!(
            Device,
            "cannot open a window ({cause}): try texnodal compare {} --report out.html",
            input.display()
        )
    };
    // Files are read first, so that a bad one is an error on the terminal.
    let source = Source::open(input, settings)?;
    other.map(Input::open).transpose()?;
    let mut choices: Vec<Choice> = variants
        .into_iter()
        .map(Choice::Encoded)
        .chain(other.map(|path| Choice::File(path.into())))
        .collect();
    let is_texture = source.reference.texture().is_some();
    let b = match choices.pop() {
        Some(choice) => choice,
        None => {
            let usual = source.variants.iter().find(|variant| variant.label == "nvq");
            Choice::Encoded(usual.unwrap_or(&source.variants[0]).clone())
        }
    };
    let a = choices.pop().unwrap_or(if is_texture { Choice::File(input.into()) } else { Choice::Source });

    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    if cfg!(all(unix, not(target_vendor = "apple"))) && !has_display {
        return Err(unavailable(&"there is no display"));
    }
    if adapters().is_empty() {
        return Err(unavailable(&"no GPU adapter was found"));
    }
    let mut options = eframe::NativeOptions::default();
    options.viewport = options
        .viewport
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([640.0, 400.0])
        .with_drag_and_drop(true);
    options.dithering = false;
    let setup = WgpuSetupCreateNew {
        device_descriptor: std::sync::Arc::new(device_descriptor),
        ..WgpuSetupCreateNew::without_display_handle()
    };
    options.wgpu_options.wgpu_setup = WgpuSetup::CreateNew(setup);
    let create = |context: &eframe::CreationContext| {
        let gpu = context.wgpu_render_state.clone().ok_or("no wgpu device")?;
        let session = Session::new(gpu.device.clone(), source, [a, b]);
        Ok(Box::new(app::App::new(gpu, session)) as Box<dyn eframe::App>)
    };
    eframe::run_native("texnodal", options, Box::new(create)).map_err(|cause| unavailable(&cause))
}
