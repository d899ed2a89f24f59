//! An app with no window that draws a lit cube.

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy_texnodal::{TexnodalPlugin, TnxExtension, TnxMaterial};
use std::time::{Duration, Instant};

const SIDE: u32 = 384;
const PATIENCE: Duration = Duration::from_secs(300);

/// Magnifies the texture, so that one with mips looks like a PNG, which has none.
fn close_up() -> StandardMaterial {
    StandardMaterial { uv_transform: bevy::math::Affine2::from_scale(Vec2::splat(0.3)), ..default() }
}

#[derive(Resource)]
struct Captured(Vec<u8>);

pub struct Stage {
    pub app: App,
    target: Handle<Image>,
    mesh: Handle<Mesh>,
}

impl Stage {
    /// `configure` may add to the app before it starts.
    pub fn new(assets: AssetPlugin, configure: impl FnOnce(&mut App)) -> Self {
        let window = WindowPlugin {
            primary_window: None,
            exit_condition: bevy::window::ExitCondition::DontExit,
            ..default()
        };
        let render = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
        let mut app = App::new();
        app.add_plugins((DefaultPlugins.set(assets).set(window).set(render), TexnodalPlugin))
            .insert_resource(ClearColor(Color::BLACK));
        configure(&mut app);
        app.finish();
        app.cleanup();
        let world = app.world_mut();
        let target =
            world.add_asset(Image::new_target_texture(SIDE, SIDE, TextureFormat::Rgba8UnormSrgb, None));
        let [eye, sun] = [Vec3::new(0.9, 0.8, 1.6), Vec3::new(1.0, 2.0, 3.0)]
            .map(|at| Transform::from_translation(at).looking_at(Vec3::ZERO, Vec3::Y));
        world.spawn((
            Camera3d::default(),
            RenderTarget::from(target.clone()),
            Tonemapping::None,
            Msaa::Off,
            eye,
        ));
        world.spawn((DirectionalLight { illuminance: 3000.0, shadow_maps_enabled: true, ..default() }, sun));
        Self { mesh: world.add_asset(Cuboid::default()), target, app }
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
        let server = self.app.world().resource::<AssetServer>().clone();
        let handle = server.load(path.to_owned());
        self.run_until(|_| match server.load_state(&handle) {
            bevy::asset::LoadState::Failed(error) => Some(Err(error)),
            state => state.is_loaded().then_some(Ok(())),
        })??;
        Ok(handle)
    }

    fn run_until<T>(&mut self, mut result: impl FnMut(&mut World) -> Option<T>) -> Result<T> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            self.app.update();
            if let Some(result) = result(self.app.world_mut()) {
                return Ok(result);
            }
        }
        Err("the app has made no progress".into())
    }

    /// Draws until the cube shows, or until it has gone.
    fn frame(&mut self, has_cube: bool) -> Result<texnodal::Image> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            let keep = |shot: On<ScreenshotCaptured>, mut commands: Commands| {
                commands.insert_resource(Captured(shot.image.data.clone().unwrap_or_default()));
            };
            self.app.world_mut().spawn(Screenshot::image(self.target.clone())).observe(keep);
            let frame = texnodal::Image::new(
                SIDE,
                SIDE,
                self.run_until(|world| world.remove_resource::<Captured>())?.0,
            )?;
            if frame.pixels().iter().any(|pixel| pixel[..3] != [0; 3]) == has_cube {
                return Ok(frame);
            }
        }
        Err("the cube was never drawn".into())
    }

    fn draw(&mut self, material: impl Material) -> Result<texnodal::Image> {
        fn spawn<M: Material>(world: &mut World, mesh: Handle<Mesh>, material: M) -> Entity {
            let material = MeshMaterial3d::<M>(world.add_asset(material));
            world.spawn((Mesh3d(mesh), material)).id()
        }
        let cube = spawn(self.app.world_mut(), self.mesh.clone(), material);
        // The first frame that shows it may have no shadows yet.
        let frame = self.frame(true).and_then(|_| self.frame(true))?;
        self.app.world_mut().despawn(cube);
        self.frame(false).map(|_| frame)
    }
}
