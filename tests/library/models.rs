//! What becomes of a glTF model's textures, and of all else in it.

use crate::common::{Random, crop, image};
use crate::gltf::{Glb, png};
use serde_json::{Value, json};
use texnodal::{
    AlphaMode, ColorSpace, Concern, ErrorKind, Format, Image, ModelRecipe, Progress, Recipe, Role, Route,
    Target, Texture,
};

const BASE_COLOR: &str = "/materials/0/pbrMetallicRoughness/baseColorTexture";

fn compress(model: &Glb, recipe: &ModelRecipe) -> Glb {
    Glb::from_bytes(&recipe.run_on_bytes(&model.to_bytes(), &Progress::new()).unwrap().to_glb().unwrap())
}

fn texture_in(model: &Glb, slot: &str) -> Texture {
    Texture::from_bytes(model.image(model.drawn(slot))).unwrap()
}

fn slot(index: usize) -> Value {
    json!({ "index": index })
}

fn with_base_color(texture: Value) -> Glb {
    Glb::new(
        json!({ "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": slot(0) } }], "textures": [texture] }),
    )
}

#[test]
fn each_slot_gives_its_role() {
    let slots = [
        ("", "emissiveTexture", Format::Bc7, ColorSpace::Srgb, AlphaMode::Opaque),
        ("", "normalTexture", Format::Bc5, ColorSpace::Linear, AlphaMode::Opaque),
        ("", "occlusionTexture", Format::Bc4, ColorSpace::Linear, AlphaMode::Opaque),
        ("clearcoat", "clearcoatNormalTexture", Format::Bc5, ColorSpace::Linear, AlphaMode::Opaque),
        ("clearcoat", "clearcoatRoughnessTexture", Format::Bc7, ColorSpace::Linear, AlphaMode::Opaque),
        ("transmission", "transmissionTexture", Format::Bc4, ColorSpace::Linear, AlphaMode::Opaque),
        ("volume", "thicknessTexture", Format::Bc7, ColorSpace::Linear, AlphaMode::Opaque),
        ("sheen", "sheenColorTexture", Format::Bc7, ColorSpace::Srgb, AlphaMode::Opaque),
        ("sheen", "sheenRoughnessTexture", Format::Bc7, ColorSpace::Linear, AlphaMode::Data),
        ("specular", "specularTexture", Format::Bc7, ColorSpace::Linear, AlphaMode::Data),
        (
            "pbrSpecularGlossiness",
            "specularGlossinessTexture",
            Format::Bc7,
            ColorSpace::Srgb,
            AlphaMode::Data,
        ),
    ];
    for (extension, name, format, color_space, alpha) in slots {
        let (mut material, mut pointer) = (json!({ name: slot(0) }), format!("/{name}"));
        if !extension.is_empty() {
            material = json!({ "extensions": { format!("KHR_materials_{extension}"): material } });
            pointer = format!("/extensions/KHR_materials_{extension}{pointer}");
        }
        let model = Glb::new(json!({ "materials": [material], "textures": [{ "source": 0 }] }));
        let result =
            compress(&model.with_images(&[&crop("foliage", 64, 64)]), &ModelRecipe::new(Target::Desktop));
        let texture = texture_in(&result, &format!("/materials/0{pointer}"));
        assert_eq!(
            (texture.format(), texture.color_space(), texture.alpha_mode()),
            (format, color_space, alpha),
            "{name}"
        );
        assert_eq!(result.json["images"][0]["mimeType"], "image/ktx2");
        assert!(result.json["extensionsUsed"].is_null());
    }
}

#[test]
fn the_sampler_and_the_alpha_mode_decide_the_mips() {
    let foliage = crop("foliage", 64, 64);
    for (material, sampler, settings) in [
        (json!({}), json!({}), "role=color alpha=ignore wrap=repeat"),
        (
            json!({ "alphaMode": "BLEND" }),
            json!({ "wrapS": 33071, "wrapT": 33648 }),
            "role=color wrap=clamp,mirror",
        ),
        (json!({ "alphaMode": "MASK" }), json!({}), "role=cutout wrap=repeat"),
        (
            json!({ "alphaMode": "MASK", "alphaCutoff": 0.1 }),
            json!({}),
            "role=cutout wrap=repeat alpha_coverage=0.2",
        ),
        (json!({}), json!({ "minFilter": 9729 }), "role=color alpha=ignore mipmaps=false"),
    ] {
        let mut model = with_base_color(json!({ "source": 0, "sampler": 0 })).with_images(&[&foliage]);
        model.push("samplers", sampler);
        material
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| model.json["materials"][0][key] = value.clone());
        if material["alphaCutoff"].is_number() {
            model.json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"] = json!([1, 1, 1, 0.5]);
        }
        // This filter reaches beyond the edges, so the wrapping shows.
        let (mut of_model, mut alone) =
            (ModelRecipe::new(Target::Desktop), Recipe::default().target(Target::Desktop));
        of_model.set("mip_filter", "lanczos").unwrap();
        for (name, value) in
            settings.split(' ').chain(["mip_filter=lanczos"]).filter_map(|word| word.split_once('='))
        {
            alone.set(name, value).unwrap();
        }
        let expected = alone.run([&foliage], &Progress::new()).unwrap().texture;
        assert_eq!(texture_in(&compress(&model, &of_model), BASE_COLOR), expected, "{settings}");
    }
}

#[test]
fn an_image_in_two_roles_is_encoded_for_each_and_a_shared_one_once() {
    let model = Glb::new(json!({
        "materials": [
            { "pbrMetallicRoughness": { "baseColorTexture": slot(0), "metallicRoughnessTexture": slot(0) }, "occlusionTexture": slot(1) },
            { "pbrMetallicRoughness": { "baseColorTexture": { "index": 1, "texCoord": 1 } }, "alphaMode": "MASK" },
        ],
        "textures": [{ "source": 0, "name": "first" }, { "source": 0, "sampler": 0 }],
        "samplers": [{}],
    }));
    let result = compress(&model.with_images(&[&crop("brick", 64, 64)]), &ModelRecipe::new(Target::Web));
    let [color, packed, occlusion, cutout] = [
        BASE_COLOR,
        "/materials/0/pbrMetallicRoughness/metallicRoughnessTexture",
        "/materials/0/occlusionTexture",
        "/materials/1/pbrMetallicRoughness/baseColorTexture",
    ];
    assert_eq!(result.json["images"].as_array().unwrap().len(), 2);
    assert_eq!((result.drawn(color), result.drawn(packed)), (result.drawn(cutout), result.drawn(occlusion)));
    assert_eq!(
        [color, packed].map(|slot| texture_in(&result, slot).color_space()),
        [ColorSpace::Srgb, ColorSpace::Linear]
    );
    assert_eq!(
        (&result.texture(packed)["name"], &result.texture(occlusion)["sampler"]),
        (&json!("first"), &json!(0))
    );
    assert_eq!(result.json.pointer(cutout).unwrap()["texCoord"], 1);
    for list in ["extensionsUsed", "extensionsRequired"] {
        assert_eq!(result.json[list], json!(["KHR_texture_basisu"]));
    }
}

#[test]
fn all_else_passes_through() {
    let mut model = with_base_color(json!({ "source": 0, "extras": [1] }));
    let (mut random, unknown) = (Random(5), png(&crop("flowers", 9, 9)));
    let mut noise = |length: usize| (0..length).map(|_| random.bits() as u8).collect::<Vec<_>>();
    model.add_view(&noise(37));
    model.add_image(&png(&crop("brick", 64, 64)));
    let (draco, meshopt) = (model.add_view(&noise(101)), model.append(&noise(50)));
    model.add_image(&unknown);
    model.add_view(&noise(16));
    model.push(
        "buffers",
        json!({ "byteLength": 400, "extensions": { "EXT_meshopt_compression": { "fallback": true } } }),
    );
    let span = json!({ "buffer": 0, "byteOffset": meshopt, "byteLength": 50, "byteStride": 4, "count": 100, "mode": "ATTRIBUTES" });
    model.push(
        "bufferViews",
        json!({ "buffer": 1, "byteLength": 400, "extensions": { "EXT_meshopt_compression": span } }),
    );
    model.push("textures", json!({ "source": 1 }));
    model.json["materials"][0]["extensions"] = json!({ "ACME_toon": { "rampTexture": slot(1) } });
    model.push("meshes", json!({ "primitives": [{ "extensions": { "KHR_draco_mesh_compression": { "bufferView": draco } } }] }));
    model.push("animations", json!({ "channels": [], "extras": { "z": 0.1 + 0.2, "a": u64::MAX, "tiny": 1.2345678901234567e-300 } }));
    model.json["extensionsUsed"] = json!(["EXT_meshopt_compression", "ACME_toon"]);

    let mut file = model.to_bytes();
    file.extend(b"\x04\0\0\0ACMEmore");
    let length = file.len() as u32;
    file[8..12].copy_from_slice(&length.to_le_bytes());
    let compressed = ModelRecipe::new(Target::Phone).run_on_bytes(&file, &Progress::new()).unwrap();
    let written = compressed.to_glb().unwrap();
    let result = Glb::from_bytes(&written);
    assert!(written.ends_with(b"ACMEmore"));
    for key in ["asset", "materials", "textures", "meshes", "animations", "extensionsUsed"] {
        assert_eq!(result.json[key].to_string(), model.json[key].to_string(), "{key}");
    }
    for pointer in
        ["0", "2", "4", "5/extensions/EXT_meshopt_compression"].map(|path| format!("/bufferViews/{path}"))
    {
        let (old, new) = (model.json.pointer(&pointer).unwrap(), result.json.pointer(&pointer).unwrap());
        assert_eq!(
            (result.span(new), new["byteOffset"].as_u64().unwrap() % 4),
            (model.span(old), 0),
            "{pointer}"
        );
    }
    assert_eq!(
        (&result.json["buffers"][1], &result.json["bufferViews"][5]["buffer"]),
        (&model.json["buffers"][1], &json!(1))
    );
    assert_eq!(result.image(&json!(1)), unknown);
    assert!(compressed.warnings().iter().any(|warning| warning.concern == Concern::TextureKept(1)));
    assert!(
        result.data.len() < 300 + compressed.after().download_bytes as usize,
        "the old image is still there"
    );
}

#[test]
fn webp_and_ktx2_are_read_and_a_fallback_is_a_plain_image() {
    let (brick, mut webp) = (crop("brick", 64, 64), Vec::new());
    let encoder = ::image::codecs::webp::WebPEncoder::new_lossless(&mut webp);
    encoder.encode(brick.pixels().as_flattened(), 64, 64, ::image::ExtendedColorType::Rgba8).unwrap();
    let mut model = with_base_color(json!({ "extensions": { "EXT_texture_webp": { "source": 0 } } }));
    model.add_image(&webp);
    (model.json["extensionsUsed"], model.json["extensionsRequired"]) =
        (json!(["EXT_texture_webp"]), json!(["EXT_texture_webp"]));

    let web = compress(&model, &ModelRecipe::new(Target::Web).fallback(true));
    assert_eq!(
        (&web.json["extensionsUsed"], &web.json["extensionsRequired"]),
        (&json!(["KHR_texture_basisu"]), &Value::Null)
    );
    assert_eq!(web.image(&web.texture(BASE_COLOR)["source"]), png(&brick));

    // Compressing it again loses nothing more, and drops the fallback that is not asked for.
    let again = ModelRecipe::new(Target::Web).run_on_bytes(&web.to_bytes(), &Progress::new()).unwrap();
    assert_eq!(again.textures()[0].encoded.report.route, Route::Copied);
    assert_eq!(again.after(), again.textures()[0].after);

    let tnx = compress(&web, &ModelRecipe::new(Target::Tnx));
    assert_eq!(
        (texture_in(&tnx, BASE_COLOR).format(), &tnx.json["extensionsUsed"]),
        (Format::Avq, &Value::Null)
    );
    assert!(texnodal::psnr(&brick, &texture_in(&tnx, BASE_COLOR).decode(0, 0).unwrap()).unwrap() > 30.0);
}

#[test]
fn an_image_that_is_no_longer_drawn_keeps_its_index_and_costs_nothing() {
    let mut model =
        with_base_color(json!({ "source": 0, "extensions": { "EXT_texture_webp": { "source": 1 } } }));
    model = model.with_images(&[&crop("flowers", 64, 64), &crop("brick", 64, 64)]);
    let result = compress(&model, &ModelRecipe::new(Target::Desktop));
    assert_eq!((result.drawn(BASE_COLOR), result.image(&json!(0))), (&json!(1), result.image(&json!(1))));
    assert!(result.data.len() < result.image(&json!(1)).len() + 32);
}

#[test]
fn a_palette_and_pixel_art_stay_exact() {
    let mut random = Random(2);
    let (palette, art) = (image(5, 3, |_, _| random.rgb()), image(40, 40, |_, _| random.rgb()));
    for (image, sampler) in [(palette, json!({})), (art, json!({ "magFilter": 9728 }))] {
        let mut model = with_base_color(json!({ "source": 0, "sampler": 0 })).with_images(&[&image]);
        model.push("samplers", sampler);
        let web = compress(&model, &ModelRecipe::new(Target::Web).fallback(true));
        assert_eq!(
            (&web.json["textures"], &web.json["extensionsUsed"]),
            (&model.json["textures"], &Value::Null)
        );
        assert_eq!(Image::from_file_bytes(web.image(&json!(0))).unwrap(), image);
        let phone = texture_in(&compress(&model, &ModelRecipe::new(Target::Phone)), BASE_COLOR);
        assert!(phone.decode(0, 0).unwrap() == image && phone.levels() > 1);
    }
}

#[test]
fn the_costs_are_those_of_the_files_and_of_their_levels() {
    let (brick, recipe) = (crop("brick", 64, 64), ModelRecipe::new(Target::Desktop));
    let model = with_base_color(json!({ "source": 0 })).with_images(&[&brick]).to_bytes();
    let compressed = recipe.run_on_bytes(&model, &Progress::new()).unwrap();
    let (before, after, result) =
        (compressed.before(), compressed.after(), Glb::from_bytes(&compressed.to_glb().unwrap()));
    assert_eq!(
        (before.download_bytes as usize, after.download_bytes as usize),
        (png(&brick).len(), result.image(&json!(0)).len())
    );
    assert_eq!((before.gpu_bytes, after.gpu_bytes), (4 * 5461, 16 * (341 + 2)));
    assert_eq!(compressed.textures()[0].role, Role::Color);
    let cancelled = Progress::new();
    cancelled.cancel();
    assert_eq!(recipe.run_on_bytes(&model, &cancelled).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_damaged_model_says_what_is_wrong() {
    let sound = with_base_color(json!({ "source": 0 })).with_images(&[&crop("brick", 4, 4)]);
    let recipe = ModelRecipe::new(Target::Desktop);
    let cause_of = |file: &[u8]| recipe.run_on_bytes(file, &Progress::new()).unwrap_err().to_string();
    for (pointer, value, cause) in [
        ("/asset/version", json!("1.0"), "glTF 1.0 is not supported"),
        ("/textures/0/source", json!(1), "the source of texture 0 is 1, but the model has 1 images"),
        ("/textures/0", json!([]), "textures is not a list of objects"),
        (
            &format!("{BASE_COLOR}/index"),
            json!(-1),
            "the index of the baseColorTexture of material 0 is not a whole number",
        ),
        ("/bufferViews/0/byteOffset", json!(8), "buffer view 0 reaches beyond the end of buffer 0"),
        ("/bufferViews/0/byteLength", json!(40), "the model (image 0): "),
        ("/buffers/0/byteLength", json!(100_000), "buffer 0 should have 100000 bytes"),
        ("/images/0", json!({ "uri": "data:image/png;base64,@" }), "image 0: its data URI is damaged"),
        ("/images/0", json!({ "uri": "wall.png" }), "a model in memory must hold all its data"),
    ] {
        let mut model = sound.clone();
        *model.json.pointer_mut(pointer).unwrap() = value;
        assert!(cause_of(&model.to_bytes()).contains(cause), "{pointer}: {}", cause_of(&model.to_bytes()));
    }
    let file = sound.to_bytes();
    (0..file.len()).for_each(|length| assert!(!cause_of(&file[..length]).is_empty()));
}
