//! Roles, targets and grades.

use crate::common::{Random, asset, asset_path, crop, image, pixel};
use texnodal::{
    AlphaMode, ColorSpace, Concern, Container, Encoded, ErrorKind, Format, Grade, HdrImage, Image, Packaging,
    Progress, Recipe, Reference, Role, Route, Source, Target, Texture,
};

fn recipe(settings: &str) -> Recipe {
    let mut recipe = Recipe::default();
    for setting in settings.split_whitespace() {
        let (name, value) = setting.split_once('=').unwrap();
        recipe.set(name, value).unwrap();
    }
    recipe
}

fn run<'a>(settings: &str, source: impl Into<Source<'a>>) -> Encoded {
    recipe(settings).run([source], &Progress::new()).unwrap_or_else(|error| panic!("{settings}: {error}"))
}

fn file_of(encoded: &Encoded) -> Vec<u8> {
    let mut file = Vec::new();
    encoded.texture.write_to(&mut file, encoded.packaging).unwrap();
    file
}

fn concerns(encoded: &Encoded) -> Vec<Concern> {
    encoded.warnings.iter().map(|warning| warning.concern).collect()
}

fn grey(width: u32, height: u32) -> Image {
    let brick = crop("brick", width, height);
    image(width, height, |x, y| [0, 0, 0, 4].map(|c| *pixel(&brick, x, y).get(c).unwrap_or(&255)))
}

fn source_for(role: Role, width: u32, height: u32) -> Image {
    match role {
        Role::Normal => crop("brick_normal", width, height),
        Role::Cutout | Role::Data => crop("foliage", width, height),
        Role::Mask => grey(width, height),
        _ => crop("brick", width, height),
    }
}

fn is_whole_blocks(texture: &Texture) -> bool {
    let (across, down) = texture.block_size();
    texture.width().is_multiple_of(across) && texture.height().is_multiple_of(down)
}

#[test]
fn every_role_loads_on_every_target_at_any_size() {
    for (&role, &target) in
        Role::ALL.iter().flat_map(|role| Target::ALL.iter().map(move |target| (role, target)))
    {
        for (width, height) in [(64, 64), (45, 70), (1, 1)] {
            let encoded = run(&format!("role={role} target={target}"), source_for(role, width, height));
            let texture = Texture::from_bytes(&file_of(&encoded)).unwrap();
            let what = format!("{role} for {target} at {width}x{height}: {texture:?}");
            let formats: &[Format] = match (target, role) {
                (Target::Tnx, _) => &[Format::Avq],
                (_, Role::Ui) if width % 4 != 0 => &[Format::Rgba8],
                (Target::Desktop, Role::Normal) => &[Format::Bc5],
                (Target::Desktop, Role::Mask) => &[Format::Bc4],
                (Target::Desktop, _) => &[Format::Bc7],
                (Target::Phone, _) => &[Format::Astc],
                _ => &[Format::Uastc, Format::Etc1s],
            };
            assert!(formats.contains(&texture.format()), "{what}");
            assert!(
                target == Target::Tnx || texture.format() == Format::Rgba8 || is_whole_blocks(&texture),
                "{what}"
            );
            let is_linear = matches!(role, Role::Normal | Role::Data | Role::Mask);
            assert_eq!(texture.color_space() == ColorSpace::Linear, is_linear, "{what}");
            assert_eq!(texture.is_normal_map(), role == Role::Normal, "{what}");
            let longest = texture.width().max(texture.height());
            assert_eq!(texture.levels(), if role == Role::Ui { 1 } else { longest.ilog2() + 1 }, "{what}");
            assert!(role != Role::Ui || (texture.width(), texture.height()) == (width, height), "{what}");
            assert!(texture.width() < width + 4 && texture.height() < height + 4, "{what}");
            let has_zstd = target != Target::Tnx && texture.format() != Format::Etc1s;
            assert_eq!(encoded.packaging.container() == Container::Ktx2Zstd, has_zstd, "{what}");
            assert!(
                concerns(&encoded)
                    .iter()
                    .all(|concern| matches!(concern, Concern::PoorResult { level: Some(_), .. })),
                "{what}"
            );
        }
    }
}

#[test]
fn a_higher_grade_is_better_and_larger_and_a_flat_map_is_tiny() {
    let flat = image(256, 256, |_, _| [128, 128, 255, 255]);
    for target in Target::ALL {
        let each = Grade::ALL
            .iter()
            .map(|grade| run(&format!("target={target} grade={grade}"), crop("brick", 120, 120)));
        let figures: Vec<_> =
            each.map(|encoded| (file_of(&encoded).len(), encoded.report.score.decibels())).collect();
        assert!(figures.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{target}: {figures:?}");
        let encoded = run(&format!("role=normal target={target} grade=high"), &flat);
        assert!(
            file_of(&encoded).len() < 4500 && encoded.report.angular_error_degrees < Some(0.5),
            "{target}"
        );
    }
}

#[test]
fn a_smooth_picture_gets_a_higher_psnr_than_a_busy_one() {
    let mut random = Random(3);
    let noise = image(96, 96, |_, _| random.rgb());
    let waves =
        image(96, 96, |x, y| [(x * x + y * y) / 80, 60 + x * y / 70, 90, 255].map(|value| value as u8));
    let [busy, smooth] = [noise, waves].map(|image| run("target=tnx", image).report.score.decibels());
    assert!((32.0..35.0).contains(&busy) && smooth > 43.0, "{busy} and {smooth}");
}

#[test]
fn any_option_that_is_given_wins() {
    let brick = crop("brick", 62, 62);
    let texture = |settings: &str| run(settings, &brick).texture;
    assert_eq!(texture("target=desktop format=bc1").format(), Format::Bc1);
    assert_eq!(texture("target=web format=uastc grade=small").format(), Format::Uastc);
    assert_eq!(texture("target=desktop mipmaps=false").levels(), 1);
    assert_eq!(texture("target=desktop mip_levels=3").levels(), 3);
    assert_eq!(texture("target=desktop role=ui mipmaps=true").levels(), 6);
    assert_eq!(texture("target=desktop role=data color_space=srgb").color_space(), ColorSpace::Srgb);
    assert_eq!(texture("target=desktop resize=32x16").width(), 32);
    let blocks = texture("target=phone block=10x5");
    assert_eq!((blocks.block_size(), blocks.width(), blocks.height()), ((10, 5), 70, 65));
    assert_eq!(texture("target=desktop rdo=0"), texture("format=bc7 mipmaps=true resize=mult4"));
    assert_eq!(texture("target=tnx bits=6"), texture("format=avq mipmaps=true bits=6"));
    assert_eq!(texture("target=desktop method=estimate").format(), Format::Bc7);
    assert_eq!(run("target=desktop zstd=false", &brick).packaging, Packaging::Ktx2(None));
    assert_eq!(run("target=desktop container=dds", &brick).packaging, Container::Dds.into());
    assert_eq!(run("target=phone container=astc", &brick).texture.levels(), 1);
    let promised = run("target=phone target_psnr=36", &brick);
    assert!(promised.report.score.decibels() >= 36.0 && is_whole_blocks(&promised.texture));
    // An option of the target's main format does not stop it from choosing another.
    assert_eq!(run("target=desktop role=mask metric=perceptual", grey(8, 8)).texture.format(), Format::Bc4);
    assert_eq!(texture("target=desktop role=ui rdo=5").format(), Format::Rgba8);
}

#[test]
fn options_that_cannot_be_met_are_refused() {
    for (settings, cause) in [
        ("grade=high", "`grade` needs a `target`"),
        ("target=desktop block=4x4", "`block` does not apply to bc7"),
        ("target=web container=tnx", ".tnx cannot hold uastc"),
        ("target=tnx zstd=9", "cannot hold avq"),
        ("role=normal color_space=srgb", "contradicts"),
    ] {
        let error = recipe(settings).validate().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause),
            "{settings}: {error}"
        );
    }
    let missed = recipe("target=phone target_psnr=59").run([crop("brick", 32, 32)], &Progress::new());
    assert_eq!(missed.unwrap_err().kind(), ErrorKind::TargetMissed);
}

#[test]
fn alpha_is_kept_or_its_loss_is_told() {
    let foliage = asset("foliage");
    let share = |image: &Image| {
        image.pixels().iter().filter(|texel| texel[3] >= 128).count() as f64 / image.pixels().len() as f64
    };
    for target in Target::ALL {
        let texture = run(&format!("role=cutout target={target} grade=small max_size=128"), &foliage).texture;
        let [first, small] = [0, 3].map(|level| share(&texture.decode(level, 0).unwrap()));
        assert!(
            (first - small).abs() < 0.02 && texture.alpha_mode() == AlphaMode::Straight,
            "{target}: {first}, {small}"
        );
    }
    let with_height = image(8, 8, |x, _| [128, 128, 255, 30 * x as u8]);
    let texture = run("role=normal target=desktop", &with_height).texture;
    assert_eq!((texture.format(), texture.alpha_mode()), (Format::Bc7, AlphaMode::Data));
    assert!(concerns(&run("role=mask target=web", &with_height)).contains(&Concern::MoreThanMask));
    assert!(
        !concerns(&run("role=mask target=web swizzle=aaa1", &with_height)).contains(&Concern::MoreThanMask)
    );
}

#[test]
fn pixel_art_that_blocks_cannot_hold_is_left_uncompressed() {
    let mut random = Random(1);
    let confetti = image(16, 16, |_, _| random.rgb());
    for target in [Target::Desktop, Target::Phone, Target::Web] {
        assert_eq!(
            run(&format!("role=ui target={target}"), &confetti).texture.decode(0, 0).unwrap(),
            confetti
        );
    }
}

#[test]
fn light_stays_light_and_a_mask_in_floats_is_a_mask() {
    let light = |scale: f32, alpha| {
        HdrImage::from_fn(18, 18, |x, _| [x as f32 * scale, x as f32 * scale, x as f32 * scale, alpha])
            .unwrap()
    };
    for (target, format) in [
        ("tnx", Format::Bc6h),
        ("desktop", Format::Bc6h),
        ("phone", Format::Rgba16f),
        ("web", Format::Rgba16f),
    ] {
        let texture = run(&format!("role=auto target={target}"), light(2.0, 1.0)).texture;
        assert!(texture.format() == format && texture.levels() == 5, "{target}: {texture:?}");
    }
    for target in ["desktop", "tnx"] {
        assert_eq!(run(&format!("target={target}"), light(2.0, 1.0)).texture.width(), 20);
    }
    assert_eq!(run("target=desktop", light(2.0, 0.5)).texture.format(), Format::Rgba16f);
    assert_eq!(run("role=mask target=desktop", light(0.05, 1.0)).texture.format(), Format::Bc4);
    assert_eq!(run("role=mask target=desktop", light(2.0, 1.0)).texture.format(), Format::Bc6h);
    let sky =
        run("target=phone from_equirect=true", image(112, 56, |_, y| [90, 160, 255 - y as u8, 255])).texture;
    assert!(sky.layers() == 6 && is_whole_blocks(&sky), "{sky:?}");
}

#[test]
fn a_texture_that_the_target_loads_keeps_its_blocks_unless_a_grade_is_named() {
    let first = run("role=cutout target=web", crop("foliage", 32, 32)).texture;
    let again = run("role=cutout target=web", &first);
    assert_eq!((again.report.route, &again.texture), (Route::Copied, &first));
    assert_eq!(run("role=cutout target=web grade=small", &first).report.route, Route::Encoded);
    let normals = run("role=normal target=phone", crop("brick_normal", 30, 30)).texture;
    let moved = run("role=auto target=desktop", &normals).texture;
    assert!(moved.format() == Format::Bc5 && is_whole_blocks(&moved) && moved.levels() > 4, "{moved:?}");
}

#[test]
fn a_role_is_guessed_from_a_name_that_the_texels_agree_with() {
    let [color, normals, mask, leaves] =
        [Role::Color, Role::Normal, Role::Mask, Role::Cutout].map(|role| source_for(role, 64, 64));
    for (name, image, role) in [
        ("Bricks076_1K-JPG_NormalGL.jpg", &normals, Role::Normal),
        ("chair_nor_gl_1k.jpg", &normals, Role::Normal),
        ("1234.png", &normals, Role::Normal),
        ("button_normal.png", &color, Role::Color),
        ("chair_arm_1k.jpg", &color, Role::Data),
        ("robot_arm.png", &color, Role::Color),
        ("MetalPartsMat_OcclusionRoughMetal.png", &color, Role::Data),
        ("material_metallicRoughness.png", &color, Role::Data),
        ("metallic_paint_albedo.png", &mask, Role::Color),
        ("Bricks_AmbientOcclusion.jpg", &mask, Role::Mask),
        ("height.png", &mask, Role::Mask),
        ("gas_mask.png", &color, Role::Color),
        ("rough_stone.png", &mask, Role::Color),
        ("hud_icons.png", &color, Role::Ui),
        ("oak_leaves_color.png", &leaves, Role::Cutout),
        ("leaves.png", &color, Role::Color),
    ] {
        assert_eq!(
            run("role=auto format=bc7:fast", Source::from(image).named(name)).role,
            Some(role),
            "{name}"
        );
    }
}

#[test]
fn a_map_that_is_taken_for_colour_by_default_gets_a_warning() {
    let normals = asset_path("brick_normal");
    let named = |name| Source::from(grey(8, 8)).named(name);
    assert_eq!(concerns(&run("format=bc7:fast", &normals)), [Concern::NotColor(Role::Normal)]);
    assert_eq!(concerns(&run("format=bc7:fast", asset("brick_normal"))), [Concern::NotColor(Role::Normal)]);
    assert_eq!(
        concerns(&run("target=desktop", named("wall_roughness.png"))),
        [Concern::NotColor(Role::Mask)]
    );
    for settings in ["role=color", "normal_map=true", "color_space=linear", "color_space=srgb", "format=bc5"]
    {
        assert_eq!(concerns(&run(&format!("format=bc7:fast {settings}"), &normals)), [], "{settings}");
    }
    assert_eq!(concerns(&run("format=bc7:fast", named("rough_stone.png"))), []);
}

#[test]
fn a_comparison_tries_the_very_texture_that_a_recipe_makes() {
    let image = crop("brick_normal", 50, 50);
    let reference = Reference::open(&image).unwrap();
    for target in Target::ALL {
        let settings = format!("role=auto target={target} grade=small");
        let options = reference.options_of(&recipe(&settings), &Progress::new()).unwrap();
        assert_eq!(
            reference.encode(&options, &Progress::new()).unwrap().texture(),
            Some(&run(&settings, &image).texture)
        );
    }
}
