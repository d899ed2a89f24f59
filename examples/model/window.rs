//! The window, its keys and its title.

use crate::Result;
use crate::scene::{Gpu, Scene, status};
use crate::way::{Models, Way};
use std::sync::Arc;
use std::time::{Duration, Instant};
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

/// Where the camera starts, and how far an arrow key turns it, in radians.
pub const FIRST_ANGLE: f32 = 0.4;
const TURN: f32 = 0.1;

/// A title that changed with every frame could not be read.
const TITLE_INTERVAL: Duration = Duration::from_millis(500);

const KEYS: &str = "1 to 6: in place, T: transcoded, O: original";

pub fn run(models: &Models, way: Way) -> Result<()> {
    let mut app = App { models, first_way: way, view: None };
    EventLoop::new()?.run_app(&mut app)?;
    app.view.transpose().map(drop)
}

struct App<'a> {
    models: &'a Models,
    first_way: Way,
    view: Option<Result<View>>,
}

struct View {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    gpu: Gpu,
    way: Way,
    scene: Scene,
    angle: f32,
    titled: Instant,
}

impl View {
    fn new(events: &ActiveEventLoop, models: &Models, way: Way) -> Result<Self> {
        let window = Arc::new(events.create_window(Window::default_attributes().with_title("texnodal"))?);
        let display = Box::new(events.owned_display_handle());
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let surface = instance.create_surface(window.clone())?;
        let options =
            wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (gpu, size) = (Gpu::new(&adapter)?, window.inner_size());
        let config = surface.get_default_config(&adapter, size.width, size.height);
        let mut config = config.ok_or("the adapter cannot draw to the window")?;
        // The shader gives linear light, so the surface must encode it.
        config.format = config.format.add_srgb_suffix();
        surface.configure(&gpu.device, &config);
        let scene = Scene::new(&gpu, models.for_way(way)?, way, config.format)?;
        Ok(Self { window, surface, config, gpu, way, scene, angle: FIRST_ANGLE, titled: Instant::now() })
    }

    fn fit_to_window(&mut self) {
        let size = self.window.inner_size();
        (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
        self.surface.configure(&self.gpu.device, &self.config);
    }

    fn press(&mut self, key: Key<&str>, models: &Models) -> Result<()> {
        match key {
            Key::Named(NamedKey::ArrowLeft) => self.angle += TURN,
            Key::Named(NamedKey::ArrowRight) => self.angle -= TURN,
            Key::Character(key) => {
                if let Some(way) = Way::of_key(key).filter(|&way| way != self.way) {
                    self.scene = Scene::new(&self.gpu, models.for_way(way)?, way, self.config.format)?;
                    self.way = way;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        use wgpu::CurrentSurfaceTexture::{Suboptimal, Success};
        self.window.request_redraw();
        let (Success(frame) | Suboptimal(frame)) = self.surface.get_current_texture() else {
            self.fit_to_window();
            return Ok(());
        };
        let time = self.scene.draw(&frame.texture, self.angle)?;
        self.gpu.queue.present(frame);
        if self.titled.elapsed() > TITLE_INTERVAL {
            self.window
                .set_title(&format!("{} ({KEYS}) - texnodal", status(self.way, self.scene.memory, time)));
            self.titled = Instant::now();
        }
        Ok(())
    }
}

impl winit::application::ApplicationHandler for App<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.view.insert(View::new(events, self.models, self.first_way)).is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Ok(view)) = &mut self.view else { return };
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Resized(_) => view.fit_to_window(),
            WindowEvent::KeyboardInput { event: KeyEvent { logical_key, state, .. }, .. }
                if state.is_pressed() =>
            {
                // The old way is still there to be drawn.
                if let Err(error) = view.press(logical_key.as_ref(), self.models) {
                    eprintln!("error: {error}");
                }
            }
            WindowEvent::RedrawRequested => {
                if let Err(error) = view.redraw() {
                    self.view = Some(Err(error));
                    events.exit();
                }
            }
            _ => {}
        }
    }
}
