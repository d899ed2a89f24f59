//! Draws the view into a texture, and again only when something has changed.

use super::loaded::Loaded;
use super::look::BACKDROPS;
use super::state::{Mode, View};
use crate::error::{Result, error};
use crate::screen::{self, Screen};
use eframe::egui::TextureId;
use eframe::egui_wgpu::RenderState;
use std::collections::HashMap;
use std::sync::Arc;
use texnodal::{AlphaMode, ColorSpace, Image, SamplerOptions, Wrap, read_texture};
use wgpu::TextureUsages;
use wgpu::util::DeviceExt;

/// `View` in `view.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Uniform {
    viewport: [f32; 2],
    center: [f32; 2],
    size: [f32; 2],
    zoom: f32,
    split: f32,
    pane_width: f32,
    amplify: f32,
    level: f32,
    layer: u32,
    show: u32,
    grid: u32,
    plane: u32,
    tags: u32,
    block: [f32; 2],
    gain: f32,
    cutoff: f32,
    backdrop: [[f32; 4]; 2],
    light: [f32; 3],
    padding: f32,
}

impl Uniform {
    fn new(view: &View, sides: &[Arc<Loaded>; 2]) -> Self {
        let [a, b] = sides.each_ref().map(|side| tags_of(side));
        let block = sides.iter().rev().map(|side| side.texture.block_size()).find(|&size| size != (1, 1));
        Self {
            viewport: view.extent.viewport,
            center: view.center,
            size: view.extent.size,
            zoom: view.zoom,
            split: view.split(),
            pane_width: view.pane_width(),
            amplify: if view.mode == Mode::Difference { view.amplify } else { 0.0 },
            level: view.level.map_or(-1.0, |level| level as f32),
            layer: view.layer,
            show: view.look.show as u32,
            grid: view.grid.into(),
            plane: view.plane.into(),
            tags: a | b << 16,
            block: <[u32; 2]>::from(block.unwrap_or((4, 4))).map(|side| side as f32),
            gain: view.exposure.exp2(),
            cutoff: view.look.cutoff,
            backdrop: BACKDROPS[view.look.backdrop].1.map(|[r, g, b]| [r, g, b, 1.0]),
            light: view.look.light(),
            padding: 0.0,
        }
    }
}

/// A side's half of `tags` in `view.wgsl`.
fn tags_of(Loaded { texture, normals, .. }: &Loaded) -> u32 {
    const NOT_STORED: u32 = 4;
    let [x, y, z] = normals.unwrap_or_default().map(|channel| channel.unwrap_or(NOT_STORED));
    let flags = [
        texture.color_space() == ColorSpace::Srgb,
        texture.alpha_mode() == AlphaMode::Premultiplied,
        texture.format().channels() == 1,
        texture.format().is_hdr() && normals.is_none(),
        normals.is_some(),
    ];
    (0..).zip(flags).map(|(bit, flag)| u32::from(flag) << bit).sum::<u32>() | x << 5 | y << 8 | z << 11
}

pub(super) struct Renderer {
    gpu: RenderState,
    /// By their WGSL.
    pipelines: HashMap<String, Screen>,
    target: Option<(wgpu::Texture, TextureId)>,
    drawn: Option<(View, [Arc<Loaded>; 2])>,
}

impl Renderer {
    pub(super) fn new(gpu: RenderState) -> Self {
        Self { gpu, pipelines: HashMap::new(), target: None, drawn: None }
    }

    /// The texture that shows `view`.
    pub(super) fn draw(&mut self, view: &View, sides: [Arc<Loaded>; 2]) -> Result<TextureId> {
        let (target, id) = self.target_for(view);
        if self
            .drawn
            .as_ref()
            .is_some_and(|(old, loaded)| old == view && (0..2).all(|i| Arc::ptr_eq(&loaded[i], &sides[i])))
        {
            return Ok(id);
        }
        let RenderState { device, queue, .. } = &self.gpu;
        let sampler = SamplerOptions::new().filter(view.filter).wrap(if view.plane {
            Wrap::Repeat
        } else {
            Wrap::Clamp
        });
        let wgsl = include_str!("view.wgsl").to_owned()
            + &sides[0].on_gpu.sampler_wgsl_with("a", 0, 0, sampler)?
            + &sides[1].on_gpu.sampler_wgsl_with("b", 0, 1, sampler)?;
        let screen = self.pipelines.entry(wgsl).or_insert_with_key(|wgsl| Screen::new(device, wgsl));
        let (uniform, usage) = (Uniform::new(view, &sides), wgpu::BufferUsages::UNIFORM);
        let uniform = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::bytes_of(&uniform),
            usage,
        });
        let entries = [
            sides[0].on_gpu.binding(0),
            sides[1].on_gpu.binding(1),
            wgpu::BindGroupEntry { binding: 2, resource: uniform.as_entire_binding() },
        ];
        let mut commands = device.create_command_encoder(&Default::default());
        screen.draw(device, &mut commands, &entries, &target, None);
        queue.submit([commands.finish()]);
        self.drawn = Some((*view, sides));
        Ok(id)
    }

    fn target_for(&mut self, view: &View) -> (wgpu::Texture, TextureId) {
        let [width, height] = view.extent.viewport.map(|side| side as u32);
        let mut egui = self.gpu.renderer.write();
        if let Some((_, id)) =
            self.target.take_if(|(texture, _)| (texture.width(), texture.height()) != (width, height))
        {
            egui.free_texture(&id);
        }
        let create = || {
            let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
            let texture = screen::target(&self.gpu.device, (width, height), usage);
            let id = egui.register_native_texture(
                &self.gpu.device,
                &texture.create_view(&Default::default()),
                wgpu::FilterMode::Nearest,
            );
            (texture, id)
        };
        self.target.get_or_insert_with(create).clone()
    }

    /// What was last drawn.
    pub(super) fn picture(&self) -> Result<Image> {
        let (texture, _) =
            self.target.as_ref().ok_or_else(|| error!(InvalidArgument, "nothing has been drawn yet"))?;
        Ok(read_texture(&self.gpu.device, &self.gpu.queue, texture)?)
    }
}
