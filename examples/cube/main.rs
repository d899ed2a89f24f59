//! A spinning cube over a receding floor, textured straight from a compressed storage buffer.
//!
//! `cargo run --example cube -- [TEXTURE|IMAGE] [--filter FILTER] [--png OUT.png]`
//!
//! An image is first compressed as `avq` to a `.tnx` file in the current folder, unless one is there. With no file it
//! draws `assets/brick.png`. With `--png` it draws one frame and opens no window. The filter is trilinear, or any
//! other, such as `stochastic`.

mod scene;
mod snapshot;

use scene::Scene;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;
use texnodal::{Container, EncodeOptions, Filter, Format, Image, Texture, Wrap};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: cube [TEXTURE|IMAGE] [--filter FILTER] [--png OUT.png]";

fn main() -> std::process::ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(std::process::ExitCode::FAILURE, |()| std::process::ExitCode::SUCCESS)
}

fn run() -> Result<()> {
    let (mut path, mut png, mut filter) = (None, None, Filter::Trilinear);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--png") => png = Some(arguments.next().ok_or(USAGE)?),
            Some("--filter") => filter = arguments.next().ok_or(USAGE)?.to_string_lossy().parse()?,
            _ if path.is_none() => path = Some(argument),
            _ => return Err(USAGE.into()),
        }
    }
    let texture = match path.as_deref().map(Path::new) {
        Some(path) if Container::from_path(path).is_ok() => Texture::open(path)?,
        Some(path) => {
            let (texture, name) = (compress(&Image::open(path)?)?, path.with_extension("tnx"));
            let file = Path::new(name.file_name().unwrap_or_default());
            if !file.exists() {
                texture.save(file)?;
                println!("{}: {:.2} bits a texel", file.display(), texture.bits_per_texel());
            }
            texture
        }
        None => compress(&Image::from_file_bytes(include_bytes!("../../assets/brick.png"))?)?,
    };
    if let Some(png) = png {
        return Ok(snapshot::render(&texture, filter)?.save_png(png)?);
    }
    let mut app = App { texture, filter, start: Instant::now(), graphics: None };
    EventLoop::new()?.run_app(&mut app)?;
    app.graphics.transpose().map(drop)
}

fn compress(image: &Image) -> texnodal::Result<Texture> {
    texnodal::encode(image, &EncodeOptions::new(Format::Avq).mipmaps(true).wrap(Wrap::Repeat))
}

struct App {
    texture: Texture,
    filter: Filter,
    start: Instant,
    graphics: Option<Result<Graphics>>,
}

struct Graphics {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    scene: Scene,
}

impl Graphics {
    fn new(events: &ActiveEventLoop, texture: &Texture, filter: Filter) -> Result<Self> {
        let window =
            Arc::new(events.create_window(Window::default_attributes().with_title("texnodal cube"))?);
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(
            Box::new(events.owned_display_handle()),
        ));
        let surface = instance.create_surface(window.clone())?;
        let options =
            wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let size = window.inner_size();
        let mut config = surface
            .get_default_config(&adapter, size.width, size.height)
            .ok_or("the adapter cannot draw to the window")?;
        // Samples are linear light, so the surface must encode them.
        config.format = config.format.add_srgb_suffix();
        surface.configure(&device, &config);
        let scene = Scene::new(&device, texture, filter, config.format)?;
        Ok(Self { window, surface, config, device, queue, scene })
    }

    fn reconfigure(&mut self) {
        let size = self.window.inner_size();
        (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
        self.surface.configure(&self.device, &self.config);
    }
}

impl winit::application::ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.graphics.insert(Graphics::new(events, &self.texture, self.filter)).is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Ok(graphics)) = &mut self.graphics else { return };
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Resized(_) => graphics.reconfigure(),
            WindowEvent::RedrawRequested => {
                use wgpu::CurrentSurfaceTexture::{Suboptimal, Success};
                if let Success(frame) | Suboptimal(frame) = graphics.surface.get_current_texture() {
                    graphics.scene.draw(
                        &graphics.device,
                        &graphics.queue,
                        &frame.texture,
                        self.start.elapsed().as_secs_f32(),
                    );
                    graphics.queue.present(frame);
                } else {
                    graphics.reconfigure();
                }
                graphics.window.request_redraw();
            }
            _ => {}
        }
    }
}
