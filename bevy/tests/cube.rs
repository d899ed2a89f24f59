//! The example's scene on a device, from each kind of file, against the same scene from the PNG.

#[path = "../examples/cube/stage.rs"]
mod stage;

use bevy::image::CompressedImageFormats;
use bevy::prelude::*;
use bevy::render::render_resource::{TextureFormat, TextureViewDimension};
use bevy_texnodal::{TnxImageLoader, TnxProcessor};
use texnodal::{Container, EncodeOptions, Encoder, Format, Progress, Texture};

fn brick() -> texnodal::Image {
    texnodal::Image::from_file_bytes(include_bytes!("../../assets/brick.png")).unwrap()
}

fn encoded(format: Format) -> Texture {
    texnodal::encode(&brick(), &EncodeOptions::new(format).mipmaps(true)).unwrap()
}

fn meta(action: &str) -> String {
    format!("(meta_format_version: \"1.0\", asset: {action})")
}

#[test]
fn every_way_draws_what_the_png_does() {
    let folder = tempfile::tempdir().unwrap();
    let (source, processed) = (folder.path().join("source"), folder.path().join("processed"));
    std::fs::create_dir(&source).unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(source.join(name), bytes).unwrap();
    for name in ["plain.png", "usual.png", "bc7.png", "small.png", "named.png"] {
        write(name, &brick().to_png().unwrap());
    }
    let loading =
        |loader: &str, settings: &str| meta(&format!("Load(loader: \"{loader}\", settings: ({settings}))"));
    let processing = |loader: &str, settings: &str| {
        meta(&format!("Process(processor: \"TnxProcessor<{loader}>\", settings: ({settings}))"))
    };
    let as_png = "format: FromExtension, is_srgb: true, sampler: Default, asset_usage: (\"MAIN_WORLD | RENDER_WORLD\")";
    write("plain.png.meta", loading("bevy_image::image_loader::ImageLoader", as_png).as_bytes());
    write("bc7.png.meta", processing("TnxImageLoader", "format: \"bc7\"").as_bytes());
    write("small.png.meta", processing("TnxTextureLoader", "format: \"cd8\"").as_bytes());
    let named = r#"(options: {"format": "bc1:best", "quality": "fast", "mip-levels": "3"})"#;
    write(
        "named.png.meta",
        meta(&format!("Process(processor: \"TnxRecipeProcessor<TnxImageLoader>\", settings: {named})"))
            .as_bytes(),
    );
    let bc7 = encoded(Format::Bc7);
    for (name, container) in
        [("bc7.dds", Container::Dds), ("bc7.ktx2", Container::Ktx2), ("zstd.ktx2", Container::Ktx2Zstd)]
    {
        write(name, &bc7.to_bytes(container).unwrap());
    }
    write("bc1.dds", &encoded(Format::Bc1).to_bytes(Container::Dds).unwrap());
    write("bc6h.ktx2", &encoded(Format::Bc6h).to_bytes(Container::Ktx2).unwrap());

    // Files in this source are not processed, and have no .meta file.
    let raw = folder.path().join("raw");
    std::fs::create_dir(&raw).unwrap();
    let avq = encoded(Format::Avq).to_bytes(Container::Tnx).unwrap();
    std::fs::write(raw.join("brick.tnx"), &avq).unwrap();
    let flipped = texnodal::encode(&brick(), &EncodeOptions::new(Format::Bc7).flip_y(true)).unwrap();
    flipped.save(raw.join("flipped.tnx")).unwrap();
    std::fs::write(raw.join("cut.tnx"), &avq[..999]).unwrap();

    let [file_path, processed_file_path] =
        [&source, &processed].map(|path| path.to_string_lossy().into_owned());
    let assets = AssetPlugin { mode: AssetMode::Processed, file_path, processed_file_path, ..default() };
    let mut stage =
        stage::Stage::new(assets, |app| _ = app.set_default_asset_processor::<TnxProcessor>("png"));
    let truth = stage.draw_image("plain.png").unwrap();
    assert!(
        truth.pixels().iter().filter(|[r, _, b, _]| r / 3 > b / 2).count() > 30_000,
        "the cube shows bricks"
    );
    let assert_alike = |name: &str, frame: Result<texnodal::Image>| {
        let psnr = texnodal::psnr(&truth, &frame.unwrap()).unwrap();
        println!("{name}: {psnr:.1} dB");
        assert!(psnr > 36.0, "{name}: {psnr} dB");
    };
    for name in ["usual.png", "bc7.png", "bc7.dds", "bc7.ktx2", "zstd.ktx2", "bc1.dds", "bc6h.ktx2"] {
        assert_alike(name, stage.draw_image(name));
    }
    assert_alike("small.png", stage.draw_in_place("small.png"));
    let formats = ["usual.png", "bc7.png", "small.png"]
        .map(|name| Texture::open(processed.join(name)).unwrap().format());
    assert_eq!(formats, [Format::Avq, Format::Bc7, Format::Cd8]);
    assert!(std::fs::read(processed.join("bc7.png")).unwrap() == bc7.to_bytes(Container::Ktx2).unwrap());
    stage.load::<Image>("named.png").unwrap();
    let as_named = texnodal::encode(&brick(), &"bc1:fast:mip_levels=3".parse().unwrap()).unwrap();
    assert!(Texture::open(processed.join("named.png")).unwrap() == as_named);
    drop(stage);

    let mut stage =
        stage::Stage::new(AssetPlugin { file_path: raw.to_string_lossy().into(), ..default() }, |_| {});
    assert_alike("as an image", stage.draw_image("brick.tnx"));
    assert_alike("in place", stage.draw_in_place("brick.tnx"));
    assert!(texnodal::psnr(&truth, &stage.draw_image("flipped.tnx").unwrap()).unwrap() < 30.0);
    let image = stage.load::<Image>("brick.tnx").unwrap();
    let descriptor = &stage.app.world().resource::<Assets<Image>>().get(&image).unwrap().texture_descriptor;
    assert_eq!((descriptor.format, descriptor.mip_level_count), (TextureFormat::Bc7RgbaUnormSrgb, 9));
    let error = stage.draw_image("cut.tnx").unwrap_err().to_string();
    assert!(error.contains("cut.tnx") && error.contains("truncated"), "{error}");
}

#[test]
fn an_image_is_in_the_best_form_that_the_device_has() {
    let load =
        |formats, texture: &Texture| TnxImageLoader::new(formats).to_image(texture, &default()).unwrap();
    let [bc, astc, none] =
        [CompressedImageFormats::BC, CompressedImageFormats::ASTC_LDR, CompressedImageFormats::NONE];
    let odd = texnodal::encode(&brick(), &EncodeOptions::new(Format::Cd).max_size(30)).unwrap();
    let normals = |format| texnodal::encode(&brick(), &EncodeOptions::new(format).normal_map(true)).unwrap();
    for (formats, texture, expected) in [
        (bc | astc, encoded(Format::Cd), "Bc7RgbaUnormSrgb"),
        (astc, encoded(Format::Cd), "Astc { block: B4x4, channel: UnormSrgb }"),
        (none, encoded(Format::Cd), "Rgba8UnormSrgb"),
        (bc | astc, encoded(Format::Uastc), "Astc { block: B4x4, channel: UnormSrgb }"),
        (bc | astc, encoded(Format::Etc1s), "Bc7RgbaUnormSrgb"),
        (bc, odd, "Rgba8UnormSrgb"),
        (bc, encoded(Format::Bc5), "Bc5RgUnorm"),
        (astc, encoded(Format::Bc1), "Astc { block: B4x4, channel: UnormSrgb }"),
        (bc, encoded(Format::Astc), "Bc7RgbaUnormSrgb"),
        (bc, normals(Format::Bc5), "Bc5RgUnorm"),
        (bc, normals(Format::Avq), "Bc7RgbaUnorm"),
        (bc, encoded(Format::Bc6h), "Bc6hRgbUfloat"),
        (astc, encoded(Format::Bc6h), "Rgba16Float"),
    ] {
        assert_eq!(
            format!("{:?}", load(formats, &texture).texture_descriptor.format),
            expected,
            "{texture:?}"
        );
    }
    let facing_us = texnodal::Image::from_fn(6, 6, |_, _| [128, 128, 255, 255]).unwrap();
    let not_whole_blocks =
        texnodal::encode(&facing_us, &EncodeOptions::new(Format::Bc5).normal_map(true)).unwrap();
    assert_eq!(load(bc, &not_whole_blocks).data.unwrap()[..3], [128, 128, 255], "it is given its Z");
    let faces =
        [0, 1, 2, 3, 4, 5].map(|face| texnodal::Image::from_fn(2, 2, |_, _| [face, 0, 0, 255]).unwrap());
    let cube = Encoder::cube(faces, &EncodeOptions::new(Format::Rgba8).mipmaps(true))
        .unwrap()
        .encode(&Progress::new())
        .unwrap();
    let image = load(none, &cube);
    assert_eq!(image.texture_view_descriptor.unwrap().dimension, Some(TextureViewDimension::Cube));
    assert!(image.data.unwrap().iter().step_by(4).copied().eq((0..6).flat_map(|face| [face; 5])));
}

#[test]
fn the_main_readme_shows_lines_that_are_compiled_here() {
    // Marked `rs`, the sample is no doctest of the main crate, which lacks Bevy.
    let (_, sample) = include_str!("../../README.md").split_once("```rs\n").unwrap();
    assert!(include_str!("../README.md").contains(sample.split_once("```").unwrap().0));
}
