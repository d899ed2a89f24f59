//! Files that are loaded as they are.

use crate::common::{Folder, assert_alike, assert_unlike, brick, encoded, meta, tnx};
use bevy::image::{CompressedImageFormats, ImageLoaderSettings};
use bevy::prelude::*;
use bevy::render::render_resource::{TextureFormat, TextureViewDimension};
use bevy_texnodal::{TnxExtension, TnxImageLoader, TnxMaterial, TnxTexture};
use texnodal::{Container, EncodeOptions, Encoder, Format, Progress, Texture};

#[test]
fn every_kind_of_file_draws_what_the_png_does() {
    let (folder, bc7) = (Folder::new(), encoded(Format::Bc7));
    folder.write("plain.png", brick().to_png().unwrap());
    folder.write("bc7.dds", bc7.to_bytes(Container::Dds).unwrap());
    folder.write("bc7.ktx2", bc7.to_bytes(Container::Ktx2).unwrap());
    folder.write("zstd.ktx2", bc7.to_bytes(Container::Ktx2Zstd).unwrap());
    folder.write("bc1.dds", encoded(Format::Bc1).to_bytes(Container::Dds).unwrap());
    folder.write("bc6h.ktx2", encoded(Format::Bc6h).to_bytes(Container::Ktx2).unwrap());
    let avq = tnx(&brick(), "avq:mipmaps");
    folder.write("brick.tnx", &avq);
    folder.write("cut.tnx", &avq[..999]);
    folder.write("flipped.tnx", tnx(&brick(), "bc7:flip_y"));

    let mut stage = folder.stage(AssetMode::Unprocessed, |_| {});
    let truth = stage.draw_image("plain.png").unwrap();
    assert!(
        truth.pixels().iter().filter(|[r, _, b, _]| r / 3 > b / 2).count() > 5_000,
        "the cube shows bricks"
    );
    for name in ["bc7.dds", "bc7.ktx2", "zstd.ktx2", "bc1.dds", "bc6h.ktx2", "brick.tnx"] {
        assert_alike(name, &truth, &stage.draw_image(name).unwrap(), 36.0);
    }
    assert_alike("in place", &truth, &stage.draw_in_place("brick.tnx").unwrap(), 36.0);
    assert_unlike("flipped", &truth, &stage.draw_image("flipped.tnx").unwrap(), 30.0);
    let image = stage.load::<Image>("brick.tnx").unwrap();
    let descriptor = &stage.get(&image).texture_descriptor;
    assert_eq!((descriptor.format, descriptor.mip_level_count), (TextureFormat::Bc7RgbaUnormSrgb, 9));
    let error = stage.draw_image("cut.tnx").unwrap_err().to_string();
    assert!(error.contains("cut.tnx") && error.contains("truncated"), "{error}");
}

#[test]
fn a_name_in_capitals_loads_as_it_does_without_the_plugin() {
    let folder = Folder::new();
    folder.write("photo.PNG", brick().to_png().unwrap());
    folder.write("brick.TNX", tnx(&brick(), "bc7"));
    folder.write("cut.TNX", &tnx(&brick(), "bc7")[..999]);
    folder.write("nameless", "no image");
    let mut stage = folder.stage(AssetMode::Unprocessed, |_| {});
    let as_data = |settings: &mut ImageLoaderSettings| settings.is_srgb = false;
    let photo = stage.server().load_builder().with_settings(as_data).load::<Image>("photo.PNG");
    stage.wait_for(&photo).unwrap();
    assert_eq!(stage.get(&photo).texture_descriptor.format, TextureFormat::Rgba8Unorm);
    let ours = stage.load::<Image>("brick.TNX").unwrap();
    assert_eq!(stage.get(&ours).texture_descriptor.format, TextureFormat::Bc7RgbaUnormSrgb);
    for (name, cause) in [("cut.TNX", "truncated"), ("nameless", "not a texture")] {
        let error = stage.load::<Image>(name).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(cause), "{error}");
    }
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
fn the_label_gives_a_texture_to_sample_in_place_in_either_mode() {
    for mode in [AssetMode::Unprocessed, AssetMode::Processed] {
        let folder = Folder::new();
        folder.write("brick.tnx", tnx(&brick(), "cd8:mipmaps"));
        folder.write("named.tnx", tnx(&brick(), "cd8:mipmaps"));
        folder.write(
            "named.tnx.meta",
            meta("Load(loader: \"bevy_texnodal::in_place::TnxTextureLoader\", settings: ())"),
        );
        let mut stage = folder.stage(mode, |_| {});
        let truth = stage.draw_image("brick.tnx").unwrap();
        for name in ["brick.tnx#InPlace", "named.tnx#InPlace", "named.tnx"] {
            assert_alike(name, &truth, &stage.draw_in_place(name).unwrap(), 40.0);
        }
    }
}

#[test]
fn a_reloaded_file_is_drawn_when_its_size_has_changed() {
    let folder = Folder::new();
    let flat = |side, color| tnx(&texnodal::Image::from_fn(side, side, |_, _| color).unwrap(), "bc1");
    folder.write("paint.tnx", flat(8, [255, 0, 0, 255]));
    let mut stage = folder.stage(AssetMode::Unprocessed, |_| {});
    let texture = stage.load::<TnxTexture>("paint.tnx").unwrap();
    let base = StandardMaterial { unlit: true, ..default() };
    let cube = stage.cube(TnxMaterial { base, extension: TnxExtension::new(texture) });
    stage.app.world_mut().spawn(cube);
    let middle = |frame: texnodal::Image| frame.pixels()[(frame.width() * (frame.height() + 1) / 2) as usize];
    assert_eq!(middle(stage.settled_frame().unwrap()), [255, 0, 0, 255]);

    folder.write("paint.tnx", flat(16, [0, 0, 255, 255]));
    let mut events = stage.app.world().resource::<Messages<AssetEvent<TnxTexture>>>().get_cursor_current();
    stage.server().reload("paint.tnx");
    let is_change = |event: &AssetEvent<TnxTexture>| matches!(event, AssetEvent::Modified { .. });
    stage.run_until(|world| events.read(world.resource()).any(is_change).then_some(())).unwrap();
    assert_eq!(middle(stage.settled_frame().unwrap()), [0, 0, 255, 255]);
}
