//! What `texnodal model` writes, drawn beside its source.

use crate::common::{Folder, assert_alike, assert_unlike, asset, brick, tnx};
use crate::stage::Stage;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::settings::{WgpuLimits, WgpuSettings};
use bevy_texnodal::{TnxMaterial, TnxModelPlugin};
use serde_json::{Value, json};
use texnodal::{Filter, Grade, ModelRecipe, Progress, Target};

/// What compression leaves of the picture.
const ALIKE: f64 = 32.0;

/// Our wall, but with its bricks repeated and its bush mirrored, which gets a material of its own in Bevy.
fn folder_with_wall() -> Folder {
    let folder = Folder::new();
    let mut wall: Value = serde_json::from_slice(include_bytes!("../../../assets/wall.gltf")).unwrap();
    let shifted = json!({ "KHR_texture_transform": { "offset": [0.5, 0.5], "scale": [0.6, 0.6] } });
    wall["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"] = shifted;
    wall["extensionsUsed"] = json!(["KHR_texture_transform"]);
    wall["nodes"][1]["scale"][0] = json!(-0.6);
    folder.write("wall.gltf", wall.to_string());
    for name in ["brick", "brick_normal", "foliage"] {
        let small = texnodal::encode(&asset(name), &"rgba8:max_size=64".parse().unwrap());
        folder.write(&format!("{name}.png"), small.unwrap().decode(0, 0).unwrap().to_png().unwrap());
    }
    folder
}

fn compress(folder: &Folder, target: Target, name: &str) {
    let recipe = ModelRecipe::new(target).grade(Grade::High);
    recipe.run(folder.source("wall.gltf"), &Progress::new()).unwrap().save(folder.source(name)).unwrap();
}

/// A scene's components must be registered. Bevy's feature that does so by itself would add minutes to the build.
fn register_components(app: &mut App) {
    use bevy::camera::{primitives::Aabb, visibility::VisibilityClass};
    use bevy::gltf::{GltfMaterialName, GltfMeshName, GltfSceneName};
    app.register_type::<(Transform, GlobalTransform, TransformTreeChanged, Children, ChildOf, Name)>()
        .register_type::<(Visibility, InheritedVisibility, ViewVisibility, VisibilityClass, Aabb, Mesh3d)>()
        .register_type::<(GltfMaterialName, GltfMeshName, GltfSceneName)>();
}

fn frame_of(stage: &mut Stage, name: &str) -> texnodal::Image {
    register_components(&mut stage.app);
    let scene = stage.load(&format!("{name}#Scene0")).unwrap();
    stage.frame_with((WorldAssetRoot(scene), Transform::from_scale(Vec3::splat(0.7)))).unwrap()
}

#[test]
fn a_model_for_any_target_is_drawn_like_its_source() {
    let folder = folder_with_wall();
    let models = [
        (Target::Tnx, "tnx.glb"),
        (Target::Tnx, "a b/tnx 1.gltf"),
        (Target::Desktop, "desktop.gltf"),
        (Target::Phone, "phone.glb"),
        (Target::Web, "web.glb"),
    ];
    let stage =
        &mut folder.stage(AssetMode::Unprocessed, |app| _ = app.add_plugins(TnxModelPlugin::default()));
    let truth = frame_of(stage, "wall.gltf");
    assert_unlike("the wall shows", &stage.settled_frame().unwrap(), &truth, 15.0);
    for (target, name) in models {
        compress(&folder, target, name);
        assert_alike(&name.replace('/', " "), &truth, &frame_of(stage, name), ALIKE);
        let formats = [0, 1].map(|index| {
            let image = stage.load::<Image>(&format!("{name}#Texture{index}")).unwrap();
            stage.get(&image).texture_descriptor.format
        });
        assert_eq!(formats, [TextureFormat::Bc7RgbaUnormSrgb, TextureFormat::Bc5RgUnorm], "{name}");
    }
}

#[test]
fn stock_bevy_draws_a_model_for_the_desktop() {
    let folder = folder_with_wall();
    compress(&folder, Target::Desktop, "desktop.glb");
    let stage = &mut folder.stage(AssetMode::Unprocessed, |_| {});
    assert_alike("stock Bevy", &frame_of(stage, "wall.gltf"), &frame_of(stage, "desktop.glb"), ALIKE);
}

#[test]
fn a_model_is_sampled_in_place_also_when_assets_are_processed() {
    let folder = folder_with_wall();
    compress(&folder, Target::Tnx, "tnx.gltf");
    let plugin = TnxModelPlugin::in_place(Filter::Bilinear);
    let stage = &mut folder.stage(AssetMode::Processed, |app| _ = app.add_plugins(plugin));
    assert_alike("a model in place", &frame_of(stage, "wall.gltf"), &frame_of(stage, "tnx.gltf"), ALIKE);
    let material = stage.load::<TnxMaterial>("tnx.gltf#Material0/tnx").unwrap();
    let TnxMaterial { base, extension } = stage.get(&material);
    assert!(
        base.base_color_texture.is_none()
            && base.normal_map_texture.is_none()
            && extension.normal_map_texture.is_some()
    );
    let image = stage.load::<Image>("tnx.gltf#Texture0").unwrap();
    assert_eq!(stage.get(&image).size(), UVec2::ONE, "nothing has been transcoded");
}

#[test]
fn a_device_with_few_storage_buffers_gets_the_other_maps_as_images() {
    let folder = folder_with_wall();
    compress(&folder, Target::Tnx, "tnx.glb");
    let limits = WgpuLimits {
        max_storage_buffers_per_shader_stage: 10,
        max_sampled_textures_per_shader_stage: 32,
        ..default()
    };
    let device = WgpuSettings { constrained_limits: Some(limits), ..default() };
    let plugin = TnxModelPlugin::in_place(Filter::Bilinear);
    let stage = &mut folder.stage_on(device, AssetMode::Unprocessed, |app| _ = app.add_plugins(plugin));
    assert_alike("with few buffers", &frame_of(stage, "wall.gltf"), &frame_of(stage, "tnx.glb"), ALIKE);
    let material = stage.load::<TnxMaterial>("tnx.glb#Material0/tnx").unwrap();
    let TnxMaterial { base, extension } = stage.get(&material);
    assert!(
        base.base_color_texture.is_none()
            && base.normal_map_texture.is_some()
            && extension.normal_map_texture.is_none()
    );
}

#[test]
fn a_damaged_model_is_an_error_that_names_the_image() {
    let folder = folder_with_wall();
    let image = |name: &str, image: Value| {
        let views = json!([{ "buffer": 0, "byteOffset": u64::MAX, "byteLength": 9 }]);
        let model = json!({
            "asset": { "version": "2.0" }, "textures": [{ "source": 0 }], "images": [image],
            "bufferViews": views, "buffers": [{ "uri": "brick.png", "byteLength": 9 }],
        });
        folder.write(name, model.to_string());
    };
    folder.write("short.tnx", &tnx(&brick(), "bc1")[..99]);
    image("missing.gltf", json!({ "uri": "gone.tnx" }));
    image("cut.gltf", json!({ "uri": "short.tnx" }));
    image("beyond.gltf", json!({ "bufferView": 0, "mimeType": "image/ktx2" }));
    folder.write("list.gltf", "[1]");
    let stage =
        &mut folder.stage(AssetMode::Unprocessed, |app| _ = app.add_plugins(TnxModelPlugin::default()));
    for (name, cause) in [
        ("missing.gltf", "gone.tnx: "),
        ("cut.gltf", "short.tnx: the file is truncated"),
        ("beyond.gltf", "image 0: it lies beyond its buffer"),
        ("list.gltf", "invalid"),
    ] {
        let error = stage.load::<Gltf>(name).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(cause), "{error}");
    }
}
