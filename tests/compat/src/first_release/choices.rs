//! Each variant of each enum, with its name and its number.

use texnodal::*;

/// Checks that the variants are the first of `ALL`, in order, and have these names.
macro_rules! check {
    ($Enum:ident: $($Variant:ident = $name:literal),+) => {{
        let all: &'static [$Enum] = $Enum::ALL;
        for (number, (variant, name)) in [$(($Enum::$Variant, $name)),+].into_iter().enumerate() {
            assert_eq!((all[number], variant as usize), (variant, number));
            assert_eq!((variant.name(), variant.to_string().as_str()), (name, name));
            assert_eq!(name.parse::<$Enum>().map_err(|error: Error| error.kind()), Ok(variant));
        }
        const _: &str = $Enum::ALL[0].name();
    }};
}

#[test]
fn named_choices() {
    check!(Format: Nvq = "nvq", Cd = "cd", Cd8 = "cd8", Vq = "vq", Bc1 = "bc1", Bc3 = "bc3", Bc4 = "bc4",
        Bc5 = "bc5", Bc7 = "bc7");
    check!(Quality: Fast = "fast", Balanced = "balanced", Best = "best");
    check!(Method: Greedy = "greedy", Icm = "icm", Gla = "gla", NeuQuant = "neuquant", SegTc = "segtc",
        Estimate = "estimate", Exhaustive = "exhaustive");
    check!(ColorSpace: Srgb = "srgb", Linear = "linear");
    check!(Alpha: Straight = "straight", Premultiply = "premultiply", Data = "data", Ignore = "ignore");
    check!(AlphaMode: Opaque = "opaque", Straight = "straight", Premultiplied = "premultiplied", Data = "data");
    check!(Shape: Single = "single", Array = "array", Cube = "cube");
    check!(ColorType: Rgb565 = "rgb565", Rgba8888 = "rgba8888");
    check!(Tile: T2x2 = "2x2", T4x1 = "4x1", T1x1 = "1x1", T4x2 = "4x2");
    check!(Metric: Rgb = "rgb", Weighted = "weighted", Luv = "luv");
    check!(Split: Extent = "extent", Population = "population");
    check!(Matching: Exact = "exact", Approximate = "approximate");
    check!(MipFilter: Box = "box", Triangle = "triangle", Mitchell = "mitchell", Lanczos = "lanczos");
    check!(Wrap: Repeat = "repeat", Mirror = "mirror", Clamp = "clamp");
    check!(Filter: Nearest = "nearest", Bilinear = "bilinear", Trilinear = "trilinear", Anisotropic = "anisotropic");
}

#[test]
fn other_enums() {
    use ErrorKind::*;
    let kinds =
        [Io, Malformed, Unsupported, TooLarge, InvalidArgument, AlphaLoss, TargetMissed, Device, Cancelled];
    assert!(kinds.into_iter().enumerate().all(|(number, kind)| kind as usize == number));
    let containers = [Container::Tnx, Container::Dds, Container::Ktx2, Container::Ktx2Zstd];
    assert_eq!(containers.map(Container::extension), ["tnx", "dds", "ktx2", "ktx2"]);
    assert_eq!(
        ["3x5", "mult4", "pow2"].map(|text| text.parse::<Resize>().unwrap()),
        [Resize::Exact(3_u32, 5_u32), Resize::MultipleOf4, Resize::PowerOfTwo]
    );
    let warnings = [Warning::ColorProfile, Warning::Gamma(1.0_f64), Warning::Animation];
    assert!(warnings.iter().all(|warning| !warning.to_string().is_empty()));
}

#[test]
fn defaults() {
    assert_eq!(
        <(Quality, Alpha, Tile, Metric)>::default(),
        (Quality::Balanced, Alpha::Straight, Tile::T2x2, Metric::Rgb)
    );
    assert_eq!(
        <(Split, Matching, MipFilter, Filter)>::default(),
        (Split::Extent, Matching::Exact, MipFilter::Box, Filter::Trilinear)
    );
    assert_eq!(EncodeOptions::default(), EncodeOptions::new(Format::Nvq));
    let sampler = SamplerOptions::new().filter(Filter::Trilinear).wrap(Wrap::Repeat).max_anisotropy(16);
    assert_eq!(SamplerOptions::default(), sampler);
    assert_eq!((MAX_SIZE, MAX_LAYERS), (16384_u32, 2048_u32));
}
