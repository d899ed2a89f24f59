//! `TnxMaterial` against `StandardMaterial` with the same texels, under each way of drawing.

use crate::common::{Folder, assert_alike, assert_unlike, asset, brick, tnx};
use crate::stage::Stage;
use bevy::camera::visibility::VisibilityRange;
use bevy::core_pipeline::oit::OrderIndependentTransparencySettings;
use bevy::core_pipeline::prepass::{DeferredPrepass, DepthPrepass, MotionVectorPrepass, NormalPrepass};
use bevy::material::OpaqueRendererMethod;
use bevy::mesh::{UvChannel, VertexAttributeValues};
use bevy::pbr::ScreenSpaceAmbientOcclusion;
use bevy::pbr::decal::{ForwardDecal, ForwardDecalMaterial, ForwardDecalMaterialExt};
use bevy::prelude::*;
use bevy_texnodal::{TnxExtension, TnxMaterial, TnxTexture, TnxTextureSettings};

/// Two frames from the same texels differ only by the rounding of the two filters, and at the edges of cut-outs.
const ALIKE: f64 = 45.0;

/// The textures are in BC formats, so that an `Image` has the very texels that are sampled in place.
fn scene(folder: &Folder) -> Stage {
    let stripes = |x: u32, period: u32| if x % period < period / 2 { 40 } else { 250 };
    let packed =
        texnodal::Image::from_fn(64, 64, |x, y| [stripes(x, 16), stripes(y, 32), stripes(x + y, 64), 255]);
    folder.write("color.tnx", tnx(&brick(), "bc1:fast"));
    folder.write("normal.tnx", tnx(&asset("brick_normal"), "bc5:normal_map"));
    folder.write("packed.tnx", tnx(&packed.unwrap(), "bc1:fast:color_space=linear"));
    folder.write("glow.tnx", tnx(&asset("flowers"), "bc1:fast"));
    folder.write("leaves.tnx", tnx(&asset("foliage"), "bc3:fast"));
    let mut stage = folder.stage(AssetMode::Unprocessed, |_| {});
    let world = stage.app.world_mut();
    world.insert_resource(GlobalAmbientLight { brightness: 500.0, ..default() });
    let floor = Mesh3d(world.add_asset(Plane3d::new(Vec3::Y, Vec2::splat(4.0))));
    let paint = MeshMaterial3d::<StandardMaterial>(world.add_asset(Color::WHITE));
    world.spawn((floor, paint, Transform::from_xyz(0.0, -0.5, 0.0)));
    stage
}

/// The same material twice: with images, and with maps that are sampled in place.
#[derive(Clone)]
struct Twins {
    standard: StandardMaterial,
    in_place: TnxMaterial,
}

impl Twins {
    fn new(stage: &mut Stage, base: StandardMaterial, color: &str) -> Self {
        Self {
            standard: StandardMaterial {
                base_color_texture: Some(stage.load(color).unwrap()),
                ..base.clone()
            },
            in_place: TnxMaterial { base, extension: TnxExtension::new(stage.load_bilinear(color)) },
        }
    }

    fn leaves(stage: &mut Stage, alpha_mode: AlphaMode) -> Self {
        Self::new(
            stage,
            StandardMaterial { alpha_mode, cull_mode: None, double_sided: true, ..default() },
            "leaves.tnx",
        )
    }

    fn with_every_map(stage: &mut Stage) -> Self {
        let glow = LinearRgba::rgb(0.2, 0.2, 0.2);
        let base = StandardMaterial { metallic: 0.8, perceptual_roughness: 1.0, emissive: glow, ..default() };
        let Self { standard, in_place } = Self::new(stage, base, "color.tnx");
        let [normal, packed, glow] = ["normal.tnx", "packed.tnx", "glow.tnx"];
        let standard = StandardMaterial {
            normal_map_texture: stage.load(normal).ok(),
            metallic_roughness_texture: stage.load(packed).ok(),
            occlusion_texture: stage.load(packed).ok(),
            emissive_texture: stage.load(glow).ok(),
            ..standard
        };
        let [normal, packed, glow] = [normal, packed, glow].map(|name| stage.load_bilinear(name));
        let extension = in_place.extension.with_normal_map(normal).with_emissive(glow);
        let extension = extension.with_metallic_roughness(packed.clone()).with_occlusion(packed);
        Self { standard, in_place: TnxMaterial { extension, ..in_place } }
    }

    fn changed(mut self, change: impl Fn(&mut StandardMaterial)) -> Self {
        change(&mut self.standard);
        change(&mut self.in_place.base);
        self
    }

    /// Draws the cube both ways, with `more` components, and gives the frame that both show.
    #[track_caller]
    fn assert_alike(&self, name: &str, stage: &mut Stage, more: impl Bundle + Clone) -> texnodal::Image {
        let cubes = (stage.cube(self.standard.clone()), stage.cube(self.in_place.clone()));
        let truth = stage.frame_with((cubes.0, more.clone())).unwrap();
        assert_alike(name, &truth, &stage.frame_with((cubes.1, more)).unwrap(), ALIKE);
        truth
    }
}

impl Stage {
    /// The textures have no mips, and this filter compiles sooner.
    fn load_bilinear(&mut self, name: &str) -> Handle<TnxTexture> {
        let bilinear = |settings: &mut TnxTextureSettings| settings.filter = texnodal::Filter::Bilinear;
        let texture = self.server().load_builder().with_settings(bilinear).load(name.to_owned());
        self.wait_for(&texture).map(|()| texture).unwrap()
    }

    fn add_to_camera(&mut self, components: impl Bundle) {
        self.camera().insert(components);
    }

    fn camera(&mut self) -> EntityWorldMut<'_> {
        let world = self.app.world_mut();
        let camera = world.query_filtered::<Entity, With<Camera3d>>().single(world).unwrap();
        world.entity_mut(camera)
    }
}

#[test]
fn each_map_does_what_an_image_does() {
    let folder = Folder::new();
    let stage = &mut scene(&folder);
    let (bare, twins) = (stage.settled_frame().unwrap(), Twins::with_every_map(stage));
    let truth = twins.assert_alike("every map", stage, ());
    let removals: [fn(&mut TnxExtension); 5] = [
        |maps| maps.texture = Handle::default(),
        |maps| maps.normal_map_texture = None,
        |maps| maps.metallic_roughness_texture = None,
        |maps| maps.occlusion_texture = None,
        |maps| maps.emissive_texture = None,
    ];
    for (index, remove) in removals.into_iter().enumerate() {
        let mut material = twins.in_place.clone();
        remove(&mut material.extension);
        let cube = stage.cube(material);
        let frame = stage.frame_with(cube).unwrap();
        assert_unlike(&format!("without map {index}"), &truth, &frame, ALIKE);
        assert_unlike(&format!("still a cube without map {index}"), &bare, &frame, 25.0);
    }

    // At other coordinates, occlusion needs a sampler of its own.
    let mut mesh = Mesh::from(Cuboid::default()).with_generated_tangents().unwrap();
    let Some(VertexAttributeValues::Float32x2(first)) = mesh.attribute(Mesh::ATTRIBUTE_UV_0) else {
        panic!()
    };
    mesh.insert_attribute(Mesh::ATTRIBUTE_UV_1, first.iter().map(|&[u, v]| [v, u]).collect::<Vec<_>>());
    stage.mesh = stage.app.world_mut().add_asset(mesh);
    let turned = twins.changed(|material| material.occlusion_channel = UvChannel::Uv1);
    assert_unlike(
        "second coordinates matter",
        &truth,
        &turned.assert_alike("second coordinates", stage, ()),
        ALIKE,
    );
}

#[test]
fn cut_outs_and_normals_reach_shadows_prepasses_and_the_deferred_renderer() {
    let folder = Folder::new();
    let stage = &mut scene(&folder);
    let (leaves, bricks) = (Twins::leaves(stage, AlphaMode::Mask(0.5)), Twins::with_every_map(stage));
    leaves.assert_alike("a cut-out and its shadow", stage, ());

    stage.add_to_camera((DepthPrepass, NormalPrepass));
    leaves.assert_alike("a cut-out after prepasses", stage, ());
    let truth = bricks.assert_alike("normals from a prepass", stage, ());
    let mut mixed = bricks.in_place.clone();
    (mixed.base.normal_map_texture, mixed.extension.normal_map_texture) =
        (bricks.standard.normal_map_texture.clone(), None);
    let cube = stage.cube(mixed);
    assert_alike("an image's normals from a prepass", &truth, &stage.frame_with(cube).unwrap(), ALIKE);

    stage.add_to_camera(DeferredPrepass);
    for (name, twins) in [("a deferred cut-out", leaves), ("every map, deferred", bricks)] {
        twins
            .changed(|material| material.opaque_render_method = OpaqueRendererMethod::Deferred)
            .assert_alike(name, stage, ());
    }
}

/// Mesa 22.3's software driver crashes on any long shader that writes motion, so this prepass gets no map to sample.
#[test]
fn it_is_drawn_after_a_prepass_for_motion() {
    let folder = Folder::new();
    let stage = &mut scene(&folder);
    stage.add_to_camera((DepthPrepass, MotionVectorPrepass));
    Twins::new(stage, default(), "color.tnx").assert_alike("after a prepass for motion", stage, ());
}

#[test]
fn screen_space_occlusion_sees_the_maps() {
    let folder = Folder::new();
    let stage = &mut scene(&folder);
    let twins = Twins::with_every_map(stage);
    let cube = stage.cube(twins.standard.clone());
    let without = stage.frame_with(cube).unwrap();
    stage.add_to_camera(ScreenSpaceAmbientOcclusion::default());
    assert_unlike(
        "occlusion matters",
        &without,
        &twins.assert_alike("screen-space occlusion", stage, ()),
        ALIKE,
    );
}

#[test]
fn transparency_fading_and_decals_work() {
    let folder = Folder::new();
    let stage = &mut scene(&folder);
    let bricks = Twins::new(stage, default(), "color.tnx");
    let whole = bricks.assert_alike("opaque", stage, ());
    // The camera is 2 from the cube, so that is half faded.
    let fading = VisibilityRange { start_margin: 0.0..0.0, end_margin: 1.0..3.0, use_aabb: false };
    assert_unlike("fading matters", &whole, &bricks.assert_alike("fading", stage, fading), ALIKE);

    let glass = bricks.changed(|material| {
        (material.alpha_mode, material.cull_mode) = (AlphaMode::Blend, None);
        material.base_color.set_alpha(0.6);
    });
    let unsorted = glass.assert_alike("blended", stage, ());
    stage.add_to_camera(OrderIndependentTransparencySettings::default());
    assert_unlike("sorting matters", &unsorted, &glass.assert_alike("order-independent", stage, ()), ALIKE);
    stage.camera().remove::<OrderIndependentTransparencySettings>();

    stage.add_to_camera(DepthPrepass);
    let (bare, leaves) = (stage.settled_frame().unwrap(), Twins::leaves(stage, AlphaMode::Blend));
    let truth = decal_frame(stage, leaves.standard);
    assert_unlike("the decal shows", &bare, &truth, ALIKE);
    assert_alike("a decal", &truth, &decal_frame(stage, leaves.in_place), ALIKE);

    stage.add_to_camera(Msaa::Sample4);
    Twins::leaves(stage, AlphaMode::AlphaToCoverage).assert_alike("alpha to coverage", stage, ());
}

fn decal_frame<M: Material>(stage: &mut Stage, base: M) -> texnodal::Image {
    let material =
        ForwardDecalMaterial { base, extension: ForwardDecalMaterialExt { depth_fade_factor: 1.0 } };
    let material = MeshMaterial3d::<ForwardDecalMaterial<M>>(stage.app.world_mut().add_asset(material));
    stage
        .frame_with((
            ForwardDecal,
            material,
            Transform::from_xyz(0.0, -0.3, 0.0).with_scale(Vec3::splat(1.5)),
        ))
        .unwrap()
}
