//! Images that Bevy's asset processor compresses.

use crate::common::{Folder, assert_alike, asset, brick, encoded, meta};
use bevy::image::{ImageAddressMode, ImageLoaderSettings, ImageSampler};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy_texnodal::{TnxProcessor, TnxRecipeProcessor, TnxStandardLoader};
use texnodal::{ColorSpace, Container, Format, Texture};

fn add_png(folder: &Folder, name: &str, image: &texnodal::Image, processor: &str, settings: &str) {
    folder.write(name, image.to_png().unwrap());
    folder.write(
        &format!("{name}.meta"),
        meta(&format!("Process(processor: \"{processor}\", settings: ({settings}))")),
    );
}

#[test]
fn every_processed_png_draws_what_the_plain_one_does() {
    let folder = Folder::new();
    let as_png = "format: FromExtension, is_srgb: true, sampler: Default, asset_usage: (\"MAIN_WORLD | RENDER_WORLD\")";
    folder.write("plain.png", brick().to_png().unwrap());
    folder.write(
        "plain.png.meta",
        meta(&format!("Load(loader: \"bevy_image::image_loader::ImageLoader\", settings: ({as_png}))")),
    );
    folder.write("usual.png", brick().to_png().unwrap());
    add_png(&folder, "bc7.png", &brick(), "TnxProcessor<TnxImageLoader>", "format: \"bc7\"");
    add_png(&folder, "small.png", &brick(), "TnxProcessor<TnxTextureLoader>", "format: \"cd8\"");
    let named = r#"options: {"format": "bc1:best", "quality": "fast", "mip-levels": "3"}"#;
    add_png(&folder, "named.png", &brick(), "TnxRecipeProcessor<TnxImageLoader>", named);

    let mut stage =
        folder.stage(AssetMode::Processed, |app| _ = app.set_default_asset_processor::<TnxProcessor>("png"));
    let truth = stage.draw_image("plain.png").unwrap();
    assert!(
        truth.pixels().iter().filter(|[r, _, b, _]| r / 3 > b / 2).count() > 5_000,
        "the cube shows bricks"
    );
    for name in ["usual.png", "bc7.png"] {
        assert_alike(name, &truth, &stage.draw_image(name).unwrap(), 36.0);
    }
    assert_alike("small.png", &truth, &stage.draw_in_place("small.png").unwrap(), 36.0);
    let open = |name| Texture::open(folder.processed(name)).unwrap();
    let formats = ["usual.png", "bc7.png", "small.png"].map(|name| open(name).format());
    assert_eq!(formats, [Format::Avq, Format::Bc7, Format::Cd8]);
    assert!(
        std::fs::read(folder.processed("bc7.png")).unwrap()
            == encoded(Format::Bc7).to_bytes(Container::Ktx2).unwrap()
    );
    stage.load::<Image>("named.png").unwrap();
    assert!(
        open("named.png") == texnodal::encode(&brick(), &"bc1:fast:mip_levels=3".parse().unwrap()).unwrap()
    );
}

#[test]
fn roles_and_targets_apply_and_astc_comes_in_whole_blocks() {
    let folder = Folder::new();
    let square =
        |side| texnodal::Image::from_fn(side, side, |x, y| [x as u8 * 4, y as u8 * 4, 0, 255]).unwrap();
    let cases = [
        ("astc.png", square(32), r#""format": "astc""#, (Format::Astc, (4, 4), 32, 6)),
        ("sixes.png", square(36), r#""format": "astc""#, (Format::Astc, (6, 6), 36, 6)),
        ("eights.png", square(32), r#""format": "astc", "block": "8x8""#, (Format::Astc, (8, 8), 32, 6)),
        (
            "normal.png",
            asset("brick_normal"),
            r#""target": "desktop", "role": "auto""#,
            (Format::Bc5, (4, 4), 256, 9),
        ),
        ("button.png", square(32), r#""role": "ui""#, (Format::Avq, (4, 4), 32, 1)),
    ];
    for (name, image, options, _) in &cases {
        add_png(
            &folder,
            name,
            image,
            "TnxRecipeProcessor<TnxImageLoader>",
            &format!("options: {{{options}}}"),
        );
    }
    let mut stage = folder.stage(AssetMode::Processed, |_| {});
    for (name, _, _, (format, block, side, levels)) in cases {
        let (image, texture) =
            (stage.load::<Image>(name).unwrap(), Texture::open(folder.processed(name)).unwrap());
        assert_eq!((texture.format(), texture.width(), texture.levels()), (format, side, levels), "{name}");
        assert!(format != Format::Astc || texture.block_size() == block, "{name}: {texture:?}");
        assert!(stage.get(&image).texture_descriptor.format.is_compressed(), "{name}");
    }
}

#[test]
fn the_standard_loader_keeps_what_gltf_says_of_an_image() {
    let folder = Folder::new();
    for name in ["wall.gltf", "brick.png", "brick_normal.png", "foliage.png"] {
        std::fs::copy(format!("../assets/{name}"), folder.source(name)).unwrap();
    }
    add_png(
        &folder,
        "data.png",
        &brick(),
        "TnxRecipeProcessor<TnxStandardLoader>",
        r#"options: {"role": "data"}"#,
    );
    folder.write("sheet.png", brick().to_png().unwrap());
    let mut stage = folder.stage(AssetMode::Processed, |app| {
        app.set_default_asset_processor::<TnxRecipeProcessor<TnxStandardLoader>>("png");
    });
    let _model = stage.load::<Gltf>("wall.gltf").unwrap();
    for (name, format, wrap) in [
        ("brick.png", TextureFormat::Bc7RgbaUnormSrgb, ImageAddressMode::Repeat),
        ("brick_normal.png", TextureFormat::Bc7RgbaUnorm, ImageAddressMode::Repeat),
        ("foliage.png", TextureFormat::Bc7RgbaUnormSrgb, ImageAddressMode::ClampToEdge),
    ] {
        let image: &Image = stage.get(&stage.server().get_handle(name).unwrap());
        assert_eq!(image.texture_descriptor.format, format, "{name}");
        assert!(
            matches!(&image.sampler, ImageSampler::Descriptor(sampler) if sampler.address_mode_u == wrap),
            "{name}"
        );
    }

    // With no settings, the file's own colour space holds.
    let data = stage.load::<Image>("data.png").unwrap();
    assert_eq!(Texture::open(folder.processed("data.png")).unwrap().color_space(), ColorSpace::Linear);
    assert_eq!(stage.get(&data).texture_descriptor.format, TextureFormat::Bc7RgbaUnorm);

    let in_rows = |settings: &mut ImageLoaderSettings| {
        settings.array_layout = Some(bevy::image::ImageArrayLayout::RowCount { rows: 2 });
    };
    let sheet = stage.server().load_builder().with_settings(in_rows).load::<Image>("sheet.png");
    let error = stage.wait_for(&sheet).unwrap_err().to_string();
    assert!(error.contains("sheet.png") && error.contains("as an array"), "{error}");
}
