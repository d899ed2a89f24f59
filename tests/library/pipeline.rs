//! A recipe, from sources to a texture with its warnings and its report.

use crate::common::*;
use texnodal::*;

fn recipe(entry: &str) -> Recipe {
    Recipe::new(entry.parse().unwrap())
}

fn run<'a>(recipe: &Recipe, source: impl Into<Source<'a>>) -> Encoded {
    recipe.run([source], &Progress::new()).unwrap()
}

fn concerns(encoded: &Encoded) -> Vec<Concern> {
    encoded.warnings.iter().map(|warning| warning.concern).collect()
}

#[test]
fn a_file_its_bytes_and_its_image_give_what_the_encoder_does() {
    let (path, image, recipe) = (asset_path("brick"), asset("brick"), recipe("bc1:mipmaps"));
    let encoder = Encoder::new(&image, &options(Format::Bc1).mipmaps(true)).unwrap();
    let (texture, bytes) = (encoder.encode(&Progress::new()).unwrap(), std::fs::read(&path).unwrap());
    for source in [Source::file(path), Source::bytes(&bytes), Source::from(&image)] {
        let Encoded { texture: made, warnings, report, .. } = run(&recipe, source);
        assert!(made == texture && warnings.is_empty() && !report.encode_time.is_zero());
        assert_eq!(
            (report.score, report.route),
            (Score::Psnr(encoder.psnr(&texture).unwrap()), Route::Encoded)
        );
    }
}

#[test]
fn an_open_format_goes_by_the_container_and_the_source() {
    let (image, light) = (crop("brick", 12, 12), hdr::scene(8, 8));
    let open = |container: Container| Recipe::default().packaging(container.into());
    let mut normals = open(Container::Dds);
    normals.set("normal_map", "true").unwrap();
    for (recipe, format) in [
        (Recipe::default(), Format::Nvq),
        (open(Container::Ktx2), Format::Bc7),
        (open(Container::Astc), Format::Astc),
        (normals, Format::Bc5),
    ] {
        assert_eq!(run(&recipe, &image).texture.format(), format);
    }
    let encoded = run(&Recipe::default(), &light);
    assert!(encoded.texture == hdr::compress(&light, &options(Format::Bc6h)));
    assert!(matches!(encoded.report.score, Score::Mpsnr(decibels) if decibels > 20.0));
    let clipped = recipe("bc7").run([&light], &Progress::new()).unwrap_err();
    assert!(clipped.to_string().contains("would clip"), "{clipped}");
}

#[test]
fn blocks_are_copied_unless_an_option_would_change_them() {
    let texture = compress(&crop("foliage", 32, 16), &options(Format::Bc7).mipmaps(true));
    for entry in ["bc7", "bc7:best:mipmaps", "bc7:mip_levels=9", "bc7:max_size=32", "bc7:alpha=straight"] {
        let (progress, source) = (Progress::new(), [&texture]);
        let encoded = recipe(entry).run(source, &progress).unwrap();
        assert!(encoded.texture == texture, "{entry}");
        assert_eq!((encoded.report.route, progress.fraction()), (Route::Copied, 1.0), "{entry}");
    }
    for entry in [
        "bc3",
        "bc7:flip_y",
        "bc7:mip_levels=2",
        "bc7:max_size=31",
        "bc7:color_space=linear:mipmaps",
        "bc7:premultiplied",
    ] {
        let encoded = run(&recipe(entry), &texture);
        assert!(encoded.report.route == Route::Encoded && encoded.texture != texture, "{entry}");
    }
}

#[test]
fn a_large_png_is_streamed_to_the_same_blocks() {
    let (folder, image) = (tempfile::tempdir().unwrap(), crop("brick", 1024, 512));
    let path = folder.path().join("large.png");
    image.save_png(&path).unwrap();
    for (entry, route) in [
        ("bc1:fast", Route::Streamed),
        ("bc1:fast:mip_levels=1", Route::Streamed),
        ("bc1:fast:flip_y", Route::Encoded),
    ] {
        let (from_file, from_memory) = (run(&recipe(entry), &path), run(&recipe(entry), &image));
        assert!(from_file.texture == from_memory.texture, "{entry}");
        assert_eq!(
            (from_file.report.route, from_file.report.score),
            (route, from_memory.report.score),
            "{entry}"
        );
    }
}

#[test]
fn faces_go_by_their_names_in_any_order() {
    let cube = recipe("rgba8").arrangement(Arrangement::Cube);
    let face = |number: usize| {
        let name = ["px", "nx", "py", "ny", "pz", "nz"][number];
        Source::from(image(2, 2, |_, _| [number as u8, 0, 0, 255])).named(format!("sky_{name}.png"))
    };
    for order in [[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0], [1, 2, 3, 4, 5, 0], [3, 5, 0, 1, 2, 4]] {
        let texture = cube.run(order.map(face), &Progress::new()).unwrap().texture;
        assert_eq!(
            [0, 1, 2, 3, 4, 5].map(|layer| texture.texel(0, 0, 0, layer).unwrap()[0]),
            [0, 1, 2, 3, 4, 5]
        );
    }
}

#[test]
fn warnings_are_typed_and_name_their_source() {
    let noise = {
        let mut random = Random(1);
        image(10, 8, |_, _| random.rgb())
    };
    let encoded = run(&recipe("bc4"), Source::from(&noise).named("noise.png"));
    let (format, size, block) = (Format::Bc4, (10, 8), (4, 4));
    assert_eq!(
        concerns(&encoded)[..2],
        [Concern::NotWholeBlocks { format, size, block }, Concern::OnlyRedOfImage(format)]
    );
    assert!(encoded.warnings[1].to_string().starts_with("noise.png: bc4 keeps only the red"));
    assert!(
        matches!(concerns(&run(&recipe("cd"), &noise))[..], [Concern::PoorResult { decibels, .. }] if decibels < 30.0)
    );

    let negative = hdr::light(8, 8, |_, _| [-1.0, 1.0, 1.0, 1.0]);
    let encoded = run(&recipe("bc6h").arrangement(Arrangement::CubeFromEquirect), &negative);
    assert_eq!(
        concerns(&encoded),
        [Concern::StretchedPanorama((8, 8)), Concern::Source(Warning::Negative(64))]
    );
}

#[test]
fn a_warning_is_told_before_the_failure_that_it_explains() {
    let (clear, mut told) = (image(4, 4, |_, _| [9, 9, 9, 0]).to_png().unwrap(), Vec::new());
    let result = recipe("bc5")
        .run_and_tell([Source::bytes(&clear)], &Progress::new(), |warning| told.push(warning.concern));
    assert_eq!(
        (result.unwrap_err().kind(), told),
        (ErrorKind::AlphaLoss, vec![Concern::Source(Warning::NothingVisible)])
    );
}

#[test]
fn bad_sources_get_errors_that_name_them() {
    let (image, light) = (crop("brick", 8, 8), hdr::scene(8, 8));
    let array = Recipe::default().arrangement(Arrangement::Array);
    for (recipe, sources, words) in [
        (&recipe("bc1"), vec![], "there is no source"),
        (&recipe("bc1"), vec![(&image).into(), (&image).into()], "2 sources make one texture only as"),
        (&recipe("bc1"), vec![Source::bytes(b"words").named("a.png")], "a.png: not an image"),
        (&array, vec![(&image).into(), "gone.png".into()], "gone.png: "),
        (
            &array,
            vec![(&image).into(), Source::from(&light).named("b.exr")],
            "only one of source 0 and b.exr",
        ),
        (&recipe("avq").packaging(Container::Dds.into()), vec!["gone.png".into()], ".dds cannot hold avq"),
    ] {
        let error = recipe.run(sources, &Progress::new()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn light_is_budgeted_for_where_no_format_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = |head: &[u8]| {
        let path = folder.path().join("input");
        std::fs::write(&path, head).unwrap();
        Recipe::default().packaging(Container::Dds.into()).workload(&[path])
    };
    let [light, plain] =
        [&b"#?RADIANCE\n"[..], b"\x89PNG\r\n\x1a\n"].map(bytes).map(|load| load.bytes / load.texels);
    assert_eq!(light, 2 * plain);
}

#[test]
fn zstandard_and_auto_are_budgeted_for() {
    let bytes = |recipe: Recipe| recipe.workload(&[asset_path("brick")]).bytes;
    // A level of 64 KiB takes Zstandard over a mebibyte of tables.
    assert!(bytes(recipe("bc7").packaging(Container::Ktx2Zstd.into())) > bytes(recipe("bc7")) + (1 << 20));
    assert!(bytes(recipe("auto")) > bytes(recipe("avq")) && bytes(recipe("avq")) > 8 << 20);
}

#[test]
fn given_levels_of_light_are_kept_and_the_chain_goes_on_from_the_last() {
    let flat = |side: u32, value: f32| hdr::light(side, side, |_, _| [value, value, value, 1.0]);
    let prepare = |levels: Vec<HdrImage>| {
        HdrEncoder::with_levels([levels], Shape::Single, &options(Format::Rgba16f).mipmaps(true))
    };
    let encoder = prepare(vec![flat(8, 900.0), flat(4, f32::INFINITY), flat(2, 3.0)]).unwrap();
    let texture = encoder.encode(&Progress::new()).unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|level| texture.hdr_texel(0, 0, level, 0).unwrap()[0]),
        [900.0, 65504.0, 3.0, 3.0]
    );
    assert_eq!(encoder.warnings(), [Warning::Clamped(48)]);
    for (levels, words) in
        [(vec![], "at least one level"), (vec![flat(8, 1.0), flat(3, 1.0)], "level 1 must be 4x4")]
    {
        assert!(prepare(levels).unwrap_err().to_string().contains(words), "{words}");
    }
}
