//! Each new variant, with its name or its fields.

use std::fmt::{Debug, Display};
use std::str::FromStr;
use texnodal::*;

/// Checks that each variant is listed in `all`, and has its name in every direction.
fn named<T: Copy + Debug + Display + FromStr + PartialEq>(
    all: &[T],
    name_of: fn(T) -> &'static str,
    variants: &[(T, &str)],
) {
    for &(variant, name) in variants {
        assert!(all.contains(&variant), "{name}");
        assert_eq!(
            (name_of(variant), variant.to_string().as_str(), name.parse().ok()),
            (name, name, Some(variant))
        );
    }
}

#[test]
fn named_choices() {
    use Role::{Color, Cutout, Data, Mask, Normal, Ui};
    use Target::{Desktop, Phone, Tnx, Web};
    named(Format::ALL, Format::name, &[(Format::Uastc, "uastc"), (Format::Etc1s, "etc1s")]);
    named(Filter::ALL, Filter::name, &[(Filter::Quad, "quad")]);
    let roles = [
        (Color, "color"),
        (Cutout, "cutout"),
        (Normal, "normal"),
        (Data, "data"),
        (Mask, "mask"),
        (Ui, "ui"),
    ];
    named(Role::ALL, Role::name, &roles);
    named(Target::ALL, Target::name, &[(Tnx, "tnx"), (Desktop, "desktop"), (Phone, "phone"), (Web, "web")]);
    named(
        Grade::ALL,
        Grade::name,
        &[(Grade::Small, "small"), (Grade::Medium, "medium"), (Grade::High, "high")],
    );
    let components =
        [(Component::Red, "r"), (Component::Green, "g"), (Component::Blue, "b"), (Component::Alpha, "a")];
    named(Component::ALL, Component::name, &components);
    named(
        ModelContainer::ALL,
        ModelContainer::name,
        &[(ModelContainer::Glb, "glb"), (ModelContainer::Gltf, "gltf")],
    );
}

#[test]
fn names_and_defaults() {
    assert_eq!((Grade::default(), Arrangement::default()), (Grade::Medium, Arrangement::AsSource));
    assert_eq!((Score::Psnr(1.0).name(), Score::Mpsnr(1.0).name()), ("psnr", "mpsnr"));
    assert_eq!(DrawOptions::new(), DrawOptions::new().rebuilds_z(false).reads_only_red(false).padding(false));
    assert_eq!(DeviceFormats::new(), DeviceFormats::new().bc(false).astc(false));
}

#[test]
fn a_recipe_takes_the_flags_of_encode_by_name() {
    let settings = [
        ("role", "auto"),
        ("target", "web"),
        ("grade", "small"),
        ("format", "bc7:fast"),
        ("rdo", "20"),
        ("zstd", "9"),
        ("dds_header", "legacy"),
        ("array", "true"),
        ("cubemap", "true"),
        ("exr_layer", "Combined"),
        ("undeclared_alpha", "true"),
        ("premultiplied", "true"),
        ("mip_levels", "3"),
        ("wrap_v", "mirror"),
    ];
    for (name, value) in settings {
        let mut recipe = Recipe::default();
        recipe.set(name, value).unwrap();
        assert_ne!(recipe, Recipe::default(), "{name}");
    }
}

const _: [BlockSize; 14] = {
    use BlockSize::*;
    [B4x4, B5x4, B5x5, B6x5, B6x6, B8x5, B8x6, B10x5, B10x6, B8x8, B10x8, B10x10, B12x10, B12x12]
};
const _: Container = Container::Ktx1;
const _: fn(u64) -> Warning = Warning::SignedIntegers;
const _: [Route; 4] = [Route::Encoded, Route::Streamed, Route::Copied, Route::Transcoded];
const _: [Measure; 3] = [Measure::Psnr, Measure::Mpsnr, Measure::Angle];
const _: [Arrangement; 5] = {
    use Arrangement::*;
    [AsSource, Array, Cube, CubeFromEquirect, CubeArray]
};

const _: fn(Concern) = |concern| {
    use Concern::*;
    match concern {
        Source(warning) => is::<Warning>(warning),
        Rounded(format) | OnlyRedOfImage(format) | OnlyRedOfTexture(format) | HiddenColorLost(format) => {
            is::<Format>(format)
        }
        NotColor(role) => is::<Role>(role),
        PremultipliedNotRecorded(container) => is::<Container>(container),
        Enlarged(size) | StretchedPanorama(size) => is::<(u32, u32)>(size),
        TextureKept(number) | MatchesNothing(number) => is::<usize>(number),
        NotWholeBlocks { format, size, block, .. } => {
            is::<(Format, (u32, u32), (u32, u32))>((format, size, block))
        }
        OverSize { asked, bytes, .. } => is::<[u64; 2]>([asked, bytes]),
        TargetOutOfReach { decibels, bits, .. } => is::<[f64; 2]>([decibels, bits]),
        PoorResult { format, block, decibels, level, layer, .. } => {
            is::<(Format, (u32, u32), f64, [Option<u32>; 2])>((format, block, decibels, [level, layer]));
        }
        AlphaLeaks { format, share, largest, .. } => is::<(Format, f64, u8)>((format, share, largest)),
        CoverageDrifts { format, drift, .. } => is::<(Format, f64)>((format, drift)),
        MoreThanMask | ChannelNotNamed | LinearNotRecorded | ArrayNotRecorded | ChangedOutputKept => {}
        _ => {}
    }
};

/// Has the compiler check a value's type.
fn is<T>(_: T) {}
