//! An app with no window that draws a lit cube.

use bevy::asset::RecursiveDependencyLoadState;
use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;
use bevy::render::render_resource::{CachedPipelineState, PipelineCache, TextureFormat};
use bevy::render::settings::WgpuSettings;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{Render, RenderApp, RenderPlugin, RenderSystems};
use bevy::shader::ShaderCacheError;
use bevy_texnodal::{TexnodalPlugin, TnxExtension, TnxMaterial};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(300);
/// A new entity takes a few frames to show, and a few more to cast a shadow. Each screenshot takes at least two.
const SETTLED_REPEATS: u32 = 3;

/// Magnifies the texture, so that one with mips looks like a PNG, which has none.
fn close_up() -> StandardMaterial {
    StandardMaterial { uv_transform: bevy::math::Affine2::from_scale(Vec2::splat(0.3)), ..default() }
}

#[derive(Resource)]
struct Captured(Vec<u8>);

pub struct Stage {
    pub app: App,
    target: Handle<Image>,
    pub mesh: Handle<Mesh>,
    side: u32,
    pipelines: Arc<PipelineNews>,
}

impl Stage {
    /// `configure` may add to the app before it starts.
    pub fn new(
        side: u32,
        assets: AssetPlugin,
        device: WgpuSettings,
        configure: impl FnOnce(&mut App),
    ) -> Self {
        let window = WindowPlugin {
            primary_window: None,
            exit_condition: bevy::window::ExitCondition::DontExit,
            ..default()
        };
        let render = RenderPlugin {
            render_creation: device.into(),
            synchronous_pipeline_compilation: true,
            ..default()
        };
        let mut app = App::new();
        app.add_plugins((DefaultPlugins.set(assets).set(window).set(render), TexnodalPlugin))
            .insert_resource(ClearColor(Color::BLACK))
            .insert_resource(DirectionalLightShadowMap { size: 512 });
        configure(&mut app);
        let pipelines = watch_pipelines(&mut app);
        app.finish();
        app.cleanup();
        let world = app.world_mut();
        let target =
            world.add_asset(Image::new_target_texture(side, side, TextureFormat::Rgba8UnormSrgb, None));
        let [eye, sun] = [Vec3::new(0.9, 0.8, 1.6), Vec3::new(1.0, 2.0, 3.0)]
            .map(|at| Transform::from_translation(at).looking_at(Vec3::ZERO, Vec3::Y));
        world.spawn((
            Camera3d::default(),
            RenderTarget::from(target.clone()),
            Tonemapping::None,
            Msaa::Off,
            eye,
        ));
        let cascades =
            CascadeShadowConfigBuilder { num_cascades: 1, maximum_distance: 5.0, ..default() }.build();
        world.spawn((
            DirectionalLight { illuminance: 3000.0, shadow_maps_enabled: true, ..default() },
            cascades,
            sun,
        ));
        let mesh = Mesh::from(Cuboid::default())
            .with_generated_tangents()
            .expect("a cuboid has normals and coordinates");
        Self { mesh: world.add_asset(mesh), target, side, pipelines, app }
    }

    /// With `StandardMaterial`, which takes the file as an `Image`.
    pub fn draw_image(&mut self, path: &str) -> Result<texnodal::Image> {
        let material = StandardMaterial { base_color_texture: Some(self.load(path)?), ..close_up() };
        self.draw(material)
    }

    pub fn draw_in_place(&mut self, path: &str) -> Result<texnodal::Image> {
        let material = TnxMaterial { base: close_up(), extension: TnxExtension::new(self.load(path)?) };
        self.draw(material)
    }

    pub fn load<A: Asset>(&mut self, path: &str) -> Result<Handle<A>> {
        let handle = self.app.world().resource::<AssetServer>().load(path.to_owned());
        self.wait_for(&handle).map(|()| handle)
    }

    /// Runs the app until an asset has loaded, with all that it depends on.
    pub fn wait_for<A: Asset>(&mut self, handle: &Handle<A>) -> Result {
        use RecursiveDependencyLoadState::{Failed, Loaded};
        self.run_until(|world| {
            match world.resource::<AssetServer>().recursive_dependency_load_state(handle) {
                Failed(error) => Some(Err(error.into())),
                Loaded => Some(Ok(())),
                _ => None,
            }
        })?
    }

    pub fn run_until<T>(&mut self, mut result: impl FnMut(&mut World) -> Option<T>) -> Result<T> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            self.app.update();
            if self.app.should_exit().is_some() {
                return Err("the renderer has failed: see the log".into());
            }
            if let Some(result) = result(self.app.world_mut()) {
                return Ok(result);
            }
        }
        Err("the app has made no progress".into())
    }

    fn screenshot(&mut self) -> Result<texnodal::Image> {
        let keep = |shot: On<ScreenshotCaptured>, mut commands: Commands| {
            commands.insert_resource(Captured(shot.image.data.clone().unwrap_or_default()));
        };
        self.app.world_mut().spawn(Screenshot::image(self.target.clone())).observe(keep);
        let Captured(bytes) = self.run_until(|world| world.remove_resource())?;
        Ok(texnodal::Image::new(self.side, self.side, bytes)?)
    }

    /// Draws until every pipeline has been compiled and the picture stays the same.
    pub fn settled_frame(&mut self) -> Result<texnodal::Image> {
        let (start, mut frame, mut repeats) = (Instant::now(), self.screenshot()?, 0);
        while start.elapsed() < PATIENCE {
            let last = std::mem::replace(&mut frame, self.screenshot()?);
            if self.pipelines.has_failed.load(Ordering::Relaxed) {
                return Err("a shader does not compile: see the log".into());
            }
            let was_compiling = self.pipelines.was_waiting.swap(false, Ordering::Relaxed);
            repeats = if frame == last && !was_compiling { repeats + 1 } else { 0 };
            if repeats == SETTLED_REPEATS {
                return Ok(frame);
            }
        }
        Err("the picture keeps changing".into())
    }

    /// The frame with one more entity in it.
    pub fn frame_with(&mut self, entity: impl Bundle) -> Result<texnodal::Image> {
        let entity = self.app.world_mut().spawn(entity).id();
        let frame = self.settled_frame();
        self.app.world_mut().despawn(entity);
        frame
    }

    /// The cube in this material.
    pub fn cube<M: Material>(&mut self, material: M) -> (Mesh3d, MeshMaterial3d<M>) {
        (Mesh3d(self.mesh.clone()), MeshMaterial3d(self.app.world_mut().add_asset(material)))
    }

    fn draw(&mut self, material: impl Material) -> Result<texnodal::Image> {
        let cube = self.cube(material);
        self.frame_with(cube)
    }
}

/// What the renderer, which has a thread of its own, tells of its pipelines.
#[derive(Default)]
struct PipelineNews {
    was_waiting: AtomicBool,
    has_failed: AtomicBool,
}

fn watch_pipelines(app: &mut App) -> Arc<PipelineNews> {
    let news = Arc::new(PipelineNews::default());
    let shared = news.clone();
    let watch = move |cache: Res<PipelineCache>| {
        use ShaderCacheError::{CreateShaderModule, ProcessShaderError};
        let has_failed = cache.pipelines().any(|pipeline| {
            matches!(pipeline.state, CachedPipelineState::Err(ProcessShaderError(_) | CreateShaderModule(_)))
        });
        shared.has_failed.fetch_or(has_failed, Ordering::Relaxed);
        shared.was_waiting.fetch_or(cache.waiting_pipelines().next().is_some(), Ordering::Relaxed);
    };
    app.sub_app_mut(RenderApp).add_systems(Render, watch.in_set(RenderSystems::Cleanup));
    news
}
